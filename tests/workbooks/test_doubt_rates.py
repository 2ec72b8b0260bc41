"""How often a template doubts a sound campaign of an ordinary design. All data are synthetic.

docs/validation.md gives the rates, which `-s` prints.
"""

import math
from collections import Counter

import numpy as np
import pytest

from tests.independent import AL, fan_life
from tests.workbooks.clean import readings
from tests.workbooks.typing_in import Typed, in_turn
from xl_fatigue.workbooks.catalog import TEMPLATES

ELEMENTS = {"material": "Al", "s_t": 1.3}


def lives(random, s_max, count=6):
    """Of aluminium elements whose true DFR is 120 MPa."""
    beta = fan_life(120, s_max, 0.06, AL) * 1.3 / (-math.log(0.95)) ** (1 / 4)
    return np.round(beta * random.weibull(4, count)).tolist()


def six(random):
    return ELEMENTS | {"s_max": 120, "lives": lives(random, 120)}


def two(random, first, second):
    loads = {"s_max_1": first, "s_max_2": second}
    return ELEMENTS | loads | {"lives_1": lives(random, first), "lives_2": lives(random, second)}


def four_by_four(random):
    stresses = [stress for stress in (170, 145, 120, 100) for _ in range(4)]
    return ELEMENTS | {"stresses": stresses, "lives": [lives(random, stress, 1)[0] for stress in stresses]}


def zhous_design(random):
    """x_u is left to the fit."""
    found = readings(random, each=8, readings=8, stresses=(121.208, 134.676, 154.877), noise=0.03)
    service = {"design_stress": 105.11, "repair_size": 0.8, "design_life": 10000}
    return found | service | {"time_unit": "hours", "a_r": 0.9}


def transport(random):
    """One flight: its ground-air-ground cycle, gusts that get rarer as they grow, and taxiing."""
    level, ground = random.uniform(60, 90), -random.uniform(10, 35)
    step, often = random.uniform(0.08, 0.14) * level, random.uniform(100, 1000)
    gusts = [(level + k * step, level - k * step, often / 8 ** (k - 1)) for k in range(1, 8)]
    peak = max(high for high, _, cycles in gusts if cycles >= 1)
    rows = [(peak, 1.3 * ground, 1), *gusts, (0.7 * ground, 1.3 * ground, 10)]
    loads = dict(zip(("s_max", "s_min", "cycles"), map(list, zip(*rows, strict=True)), strict=True))
    return {"material": "Al", "blocks": 20000, "frf": 1.5} | loads


# A campaign for each template, and the share of them that may draw a doubt.
CAMPAIGNS = {
    "dfr_single": (six, 0.08),
    "dfr_strength": (six, 0.08),
    "dfr_two_point": (lambda random: two(random, 145, 100), 0.2),
    "dfr_compare": (lambda random: two(random, 120, 120), 0.2),
    "sn_curve": (four_by_four, 0.2),
    "eifs": (zhous_design, 0.2),
    "detail_life": (lambda random: transport(random) | {"base": random.uniform(110, 170)}, 0.2),
    "detail_table": (
        lambda random: transport(random) | {"bases": [*random.uniform(110, 170, 3)], "scales": [1, 0.9, 0.8]},
        0.2,
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("template", in_turn(TEMPLATES))
def test_sound_campaigns_are_seldom_doubted(template):
    (campaign, most), random, found = CAMPAIGNS[template], np.random.default_rng(28), []
    for _ in range(400 if most < 0.1 else 200):
        sheet = Typed(template, campaign(random))
        assert sheet.named("ready") is True
        found.append(sheet.doubts)
    rate = np.mean([bool(doubts) for doubts in found])
    print(template, f"{rate:.1%}", Counter(name for doubts in found for name in doubts))
    assert rate < most
