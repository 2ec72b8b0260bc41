"""A sound filling of each template, which draws no doubt. Apart from Chen's lives, all is synthetic."""

from tests import independent
from tests.published import CHEN_LAP

LIVES = [183420, 241870, 152310, 208650, 274930, 197440]
SHORT, LONG = [life // 4 for life in LIVES], [life * 2 + 1 for life in LIVES]
FLIGHT = {
    "labels": ["GAG", "gust", "turn"],
    "s_max": [130, 100, 90],
    "s_min": [-20, 60, 70],
    "cycles": [1, 8, 60],
}
AL = {"material": "Al", "s_t": 1.3}


def readings(seed, **options):
    columns = independent.synthetic_readings(seed, **{"each": 5, "readings": 6} | options)
    return dict(zip(("specimen", "stress", "t", "a"), columns, strict=True))


CLEAN = {
    "dfr_single": AL | {"s_max": 120, "lives": LIVES, "target": 100},
    "dfr_two_point": AL | {"s_max_1": 175, "s_max_2": 105, "lives_1": SHORT, "lives_2": LONG, "target": 100},
    "dfr_compare": AL | {"s_max_1": 140, "s_max_2": 105, "lives_1": LIVES, "lives_2": CHEN_LAP},
    "sn_curve": AL | {"lives": SHORT + LONG, "stresses": [175] * 6 + [105] * 6, "target": 100},
    "detail_life": {"material": "Al", "base": 150, "blocks": 40000} | FLIGHT,
    "detail_table": {"material": "Al", "blocks": 40000, "scales": [1, 0.8], "bases": [150, 140]} | FLIGHT,
    "dfr_strength": {
        "material": "Al",
        "dfr": 120,
        "n0": 1e4,
        "r0": 0,
        "slope": 3,
        "a0": 0.7,
        "q": 1.5,
        "a": 0.3,
    },
    "eifs": readings(1)
    | {"time_unit": "hours", "a_r": 0.9, "x_u": 0.6, "allowed": 0.5}
    | {"design_stress": 125, "repair_size": 0.8, "design_life": 1000},
}
