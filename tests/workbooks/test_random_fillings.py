"""The templates' formulas and the functions, on the same seeded random entries: results and doubts agree."""

import re

import numpy as np
import pytest

from tests.workbooks.clean import CLEAN, readings
from tests.workbooks.typing_in import Typed, by_the_functions, in_turn
from xl_fatigue.method.catalog import DOUBTS
from xl_fatigue.workbooks.catalog import TEMPLATES


def log(random, beta, suffix="", size=None):
    """Often with too much scatter, round figures, survivors, a repeat or a mean."""
    size = size or random.integers(2, 10)
    step = random.choice([1, 1000])
    lives = (np.ceil(beta * random.weibull(random.uniform(2, 5), size) / step) * step).tolist()
    lives[-1] = random.choice(
        [lives[-1], lives[0], np.mean(lives[:-1]), lives[-1] / 8], p=[0.7, 0.1, 0.1, 0.1]
    )
    return {f"lives{suffix}": lives, f"failed{suffix}": [1, *(int(k > 0.2) for k in random.random(size - 1))]}


def spectrum(random):
    high = random.uniform(20, 260, random.integers(1, 7)).round(1)
    return {
        "labels": [],
        "s_max": high.tolist(),
        "s_min": (high * random.uniform(-1.5, 0.7, high.size)).round(1).tolist(),
        "cycles": random.integers(1, 99, high.size).tolist(),
        "blocks": 10 ** random.uniform(2, 4),
        "frf": random.choice([1, 1.5]),
    }


def filling(template, random):
    def stress(usual):
        return round(usual * random.lognormal(0, 0.3))

    if template == "dfr_single":
        lives = log(random, 10 ** random.uniform(3.8, 6.5))
        own = {"stresses": [120, *(stress(110) for _ in lives["lives"][1:])]}
        return (
            lives
            | {
                "material": random.choice(["Al", "Ti"]).item(),
                "plan": random.choice(["fixed", "sequential"]).item(),
            }
            | {"ratio": random.choice([0.06, 0.1, -1.2]), "target": None, "s_t": random.choice([1, 1.3, 2.5])}
            | (own if random.random() < 0.3 else {"s_max": stress(100)})
        )
    if template == "dfr_two_point":
        return log(random, 6e4, "_1") | log(random, 4e5, "_2") | {"s_max_1": 140 + stress(40), "target": None}
    if template == "dfr_compare":
        return (
            log(random, 2e5, "_1")
            | log(random, 2e5, "_2")
            | {"s_max_1": stress(110), "ratio_2": random.choice([0.1, -2])}
        )
    if template == "sn_curve":
        stresses = np.tile([175, 140, 105], 4)
        lives = log(random, 1e6, size=12)
        bend = random.choice([0, 25]) * np.log(stresses / 140) ** 2
        lives["lives"] = (lives["lives"] * (stresses / 100) ** -4.0 * np.exp(bend)).round().tolist()
        return lives | {"stresses": stresses.tolist(), "at_stress": stress(130), "target": None}
    if template == "detail_life":
        limit = {"limit": 60} if random.random() < 0.3 else {}
        return (
            spectrum(random)
            | {"base": stress(150), "factor_a": random.choice([0.9, 1.2, 2.1]), "cutoff": 250}
            | limit
        )
    if template == "detail_table":
        return spectrum(random) | {
            "bases": [stress(150), stress(150)],
            "scales": random.uniform(0.5, 1.2, 2).tolist(),
        }
    if template == "dfr_strength":
        return {
            "dfr": stress(70),
            "n0": 10 ** random.uniform(3, 7),
            "r0": random.choice([-1, 0, 0.5]),
            "a": random.uniform(0, 1),
        }
    return readings(random.integers(999), each=4, noise=0.04) | {
        "design_stress": stress(135),
        "repair_size": random.uniform(0.8, 1.7),
        "x_u": random.choice([None, 0.9]),
        "holes": random.choice([1, 20]),
    }


@pytest.mark.parametrize("template", in_turn(TEMPLATES, str))
def test_they_agree(template):
    random, seen, compared = np.random.default_rng(19), set(), 0
    for _ in range({"dfr_single": 40, "sn_curve": 8, "eifs": 6}.get(template, 14)):
        entries = CLEAN[template] | filling(template, random)
        sheet, (results, doubts) = Typed(template, entries), by_the_functions(template, entries)
        if "counts for at most" in sheet["warnings"]:
            # A template limits a long runout, and the functions do not.
            assert [name for name in sheet.doubts if name.startswith(("long_life", "short_life", "refuting"))]
            continue
        if not all(isinstance(result, float) for result in results.values()):
            assert "—" in map(sheet.__getitem__, results)
            continue
        assert {name: sheet[name] for name in results} == pytest.approx(results, rel=1e-8), entries
        assert {re.sub(r"_([12]|n0)$", "", name) for name in sheet.doubts} & DOUBTS.keys() == doubts, entries
        seen, compared = seen | doubts, compared + 1
    assert len(seen) >= 2 and compared >= 5
