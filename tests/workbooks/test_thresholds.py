"""Each doubt's threshold as docs/doubts.md states it, from either side, in the formulas and in Python."""

import math
import re

import numpy as np
import pytest
from scipy import optimize, stats

from tests.independent import AL, chen_dfr, fan_life, miner, n95
from tests.published import CHEN_LAP, ROOT
from tests.workbooks.clean import CLEAN, LIVES, LONG, SHORT, readings
from tests.workbooks.test_verdicts import setting
from tests.workbooks.typing_in import Typed, by_the_functions, in_turn
from xl_fatigue import CellError, call
from xl_fatigue.cells.calling import examine
from xl_fatigue.method.catalog import DOUBTS
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling

SUM = sum(float(life) ** 4 for life in LIVES)
OWN = {"material": "custom", "alpha": 4, "s": 2, "s_m0": 310}
UNROUND = [200001 + 3011 * k + k**3 for k in range(31)]


def around(boundary):
    """The values on either side. Of each pair in the table, the first draws no doubt."""
    return boundary * 0.999, boundary * 1.001


def under(boundary):
    return around(boundary)[::-1]


def solved(function, goal, low, high):
    return optimize.brentq(lambda x: function(x) - goal, low, high)


def long_life(chance):
    """The life that the six outlive with this chance."""
    return (SUM * (chance ** (-1 / 6) - 1)) ** 0.25


def short_life(others, size, power):
    """The first of `size` failures, at the 1% level."""
    return solved(lambda life: 1 - (1 - size * life**4 / (others + life**4)) ** power, 0.01, 1, 1e5)


def spread(power):
    return [2e5 * (life / 2e5) ** power for life in LIVES]


def scatter_chance(power):
    """Φ(r*) for α = 4, from the profile likelihood by numerical derivatives."""
    logs = np.log(np.array(spread(power)) / 2e5)

    def height(alpha):
        return 6 * math.log(alpha) - 6 * math.log(np.exp(alpha * logs).sum()) + alpha * logs.sum()

    best, h = optimize.minimize_scalar(lambda a: -height(a), bounds=(0.5, 9), options={"xatol": 1e-9}).x, 1e-3
    information = (2 * height(best) - height(best + h) - height(best - h)) / h**2
    rho = -math.sqrt(2 * (height(best) - height(4)))
    q = (height(4 + h) - height(4 - h)) / (2 * h) / math.sqrt(information) * (4 / best) ** 2
    return stats.norm.cdf(rho + math.log(q / rho) / rho)


def times(factor):
    return {"lives": [life * factor for life in LIVES]}


def load_for(life, dfr=150, ratio=0.06):
    return solved(lambda stress: fan_life(dfr, stress, ratio, AL), life, 1, 500)


def share_of(life, ratio=0.06):
    """A spectrum in which a row of this life does a share of the damage. The other row's life is 1e5."""
    high = load_for(life, ratio=ratio)
    return lambda share: {
        **{"s_max": [high, 150], "s_min": [ratio * high, 9], "labels": [], "blocks": 1},
        "cycles": [share * life, (1 - share) * 1e5],
    }


def only_row(life):
    return {"s_max": [load_for(life)], "s_min": [0.06 * load_for(life)], "cycles": [1], "labels": []}


def second_level(power):
    return {"s_max_2": 175 * (n95(SHORT, 4) / n95(LONG, 4)) ** (1 / power)}


def sloping(power):
    """Two levels with the same scatter, so that the fitted power is this one."""
    amplitudes = [0.47 * stress / (1 - 0.53 * stress / 310) for stress in (175, 105)]
    return {"lives": SHORT + [life * (amplitudes[0] / amplitudes[1]) ** power for life in SHORT]}


def lowest_fifth(share):
    """One runout at the lowest stress, and two failures at this share of the range of ln A."""
    low, high = (0.47 * stress / (1 - 0.53 * stress / 310) for stress in (105, 175))
    between = low * (high / low) ** share
    stress = between / (0.47 + 0.53 * between / 310)
    return {
        "lives": [*SHORT, 4e5, *LONG[:2]],
        "stresses": [175] * 6 + [105, stress, stress],
        "failed": [1] * 6 + [0, 1, 1],
    }


def cracks(log_size):
    """Fifteen cracks with five readings each, at which ln a is given by the share of the way, −1 to 1."""
    rows = [
        (
            f"{stress}-{k}",
            stress,
            (1e9 / stress**2.5) * (1 + 0.3 * k + 0.07 * k * k + 0.2 * step),
            0.9 * math.exp(log_size(step)),
        )
        for stress in (120, 135, 155)
        for k in range(5)
        for step in (-1, -0.5, 0, 0.5, 1)
    ]
    return dict(zip(("specimen", "stress", "t", "a"), map(list, zip(*rows, strict=True)), strict=True)) | {
        "x_u": 0.9
    }


def with_exponent(b):
    return cracks(lambda step: -math.log(1 - (b - 1) * 0.6 * step) / (b - 1))


def flaw(entries, b):
    return call("EIFS_95_95", *(entries[name] for name in ("specimen", "stress", "t", "a")), 0.9, b)


def ground_air_ground(share):
    gusts = [(130, 60, 1), (40, -20, 1)]
    added = miner(150, [(130, -20, 1)], AL) - max(miner(150, [gust], AL) for gust in gusts)
    count = added / miner(150, gusts, AL) / share
    return {"s_max": [130, 40], "s_min": [60, -20], "cycles": [count, count], "labels": []}


def beside_a_gust(life):
    """The most severe row has this life, and does little of the damage."""
    high = load_for(life)
    return {"s_max": [high, 40], "s_min": [0.06 * high, 10], "cycles": [1, 1000], "labels": []}


def widened(power):
    """The lives at the lower stress, with the spread of their logs times this."""
    return [4e5 * (life / 4e5) ** power for life in LONG]


def root_of_growing_scatter(power):
    """With two levels, it is the likelihood ratio of a Weibull shape for each against one for both."""

    def height(*levels):
        def of(alpha):
            scales = [np.mean(np.power(lives, alpha)) ** (1 / alpha) for lives in levels]
            return sum(map(np.sum, map(stats.weibull_min.logpdf, levels, [alpha] * 2, [0] * 2, scales)))

        return -optimize.minimize_scalar(lambda alpha: -of(alpha), bounds=(0.3, 20)).fun

    return math.sqrt(2 * (height(SHORT) + height(widened(power)) - height(SHORT, widened(power))))


# The doubt, and after a comma the case; the template; its entries for a value; and a value on either side.
THRESHOLDS = {
    "few_failures": ("dfr_single", lambda r: {"failed": [1] * r + [0] * (6 - r)}, lambda: (5, 4)),
    "few_specimens": ("dfr_single", lambda n: {"plan": "sequential", "lives": LIVES[:n]}, lambda: (3, 2)),
    "wide_scatter": (
        "dfr_single",
        lambda power: {"lives": spread(power)},
        lambda: around(solved(scatter_chance, 0.05, 1.7, 3)),
    ),
    "long_life": ("dfr_single", lambda life: {"lives": [*LIVES, life]}, lambda: around(long_life(0.01 / 7))),
    "short_life": (
        "dfr_single",
        lambda life: {"lives": [*LIVES, life]},
        lambda: under(short_life(SUM, 7, 6)),
    ),
    "short_life, first failure": (
        *("dfr_single", lambda life: {"lives": [life, 3e5, 3e5], "failed": [1, 0, 0]}),
        lambda: under(short_life(2 * 3e5**4, 3, 1)),
    ),
    "refuting_runout": (
        "dfr_single",
        lambda life: {"lives": [*LIVES, f">{life:.0f}"]},
        lambda: around(long_life(1e-9)),
    ),
    "repeats, round": (
        "dfr_single",
        lambda k: {"lives": [2e5 + 7e3 * max(j, k) ** 1.1 // 100 * 100 for j in range(8)]},
        lambda: (1, 2),
    ),
    "repeats, a quarter": (
        "dfr_single",
        lambda n: {"lives": [2e5 + 7e3 * max(j, 2) for j in range(n)]},
        lambda: (9, 8),
    ),
    "repeats, exactly": (
        "dfr_single",
        lambda n: {"lives": [UNROUND[0], *UNROUND[: n - 1]]},
        lambda: (21, 20),
    ),
    "mean_as_life": (
        "dfr_single",
        lambda off: {"lives": [*LIVES, np.mean(LIVES) + off]},
        lambda: under(0.5 * 7 / 6),
    ),
    "mean_as_life, short": (
        *("dfr_single", lambda off: {"lives": [*(life / 100 for life in LIVES), 2030.45 * (1 + off)]}),
        lambda: under(5e-5),
    ),
    "mean_as_life, many": (
        "dfr_single",
        lambda n: {"lives": [*UNROUND[: n - 1], np.mean(UNROUND[: n - 1])]},
        lambda: (31, 30),
    ),
    "handbook_survivors": (
        "dfr_single",
        lambda last: {"failed": [1] * 5 + [last], "s_c": "handbook"},
        lambda: (1, 0),
    ),
    "low_factor, S_C": (
        "dfr_single",
        setting("s_c"),
        lambda: under(0.98 * (stats.chi2.ppf(0.95, 12) / 12) ** 0.25),
    ),
    "low_factor, S_R": ("dfr_single", setting("s_r"), lambda: under(0.98 * (-math.log(0.95)) ** -0.25)),
    "odd_factor, S_T": ("dfr_single", setting("s_t"), lambda: around(2)),
    "odd_factor, low": ("detail_life", setting("factor_a"), lambda: under(0.5)),
    "odd_factor, high": ("detail_life", setting("factor_a"), lambda: around(2)),
    "off_the_line, short": ("dfr_single", times, lambda: under(3500 / n95(LIVES, 4, 1.3))),
    "off_the_line, long": ("dfr_single", times, lambda: around(3.5e6 / n95(LIVES, 4, 1.3))),
    "off_the_line_n0": ("dfr_strength", setting("n0"), lambda: under(3500)),
    "damage_off_the_line, short": ("detail_life", share_of(3000), lambda: around(0.1)),
    "damage_off_the_line, long": ("detail_life", beside_a_gust, lambda: around(3.5e6)),
    "damage_off_the_line, short end": ("detail_life", only_row, lambda: under(3500)),
    "damage_off_the_line, long end": ("detail_life", only_row, lambda: around(3.5e6)),
    "odd_stress, low": ("dfr_strength", setting("dfr"), lambda: under(0.15 * 310)),
    "odd_stress, high": ("dfr_strength", setting("dfr"), lambda: around(1.5 * 310)),
    "odd_stress, of the DFR": (
        *("dfr_single", lambda stress: {"s_max": stress, "target": None}),
        lambda: under(solved(lambda s: chen_dfr(n95(LIVES, 4, 1.3), s, 0.06, AL), 46.5, 20, 99)),
    ),
    **{
        f"odd_material, {name} {end}": (
            "dfr_single",
            lambda value, name=name: OWN | {"s_max": 15, "target": None, name: value},
            lambda end=end, side=side: side(end),
        )
        for name, ends in {"alpha": (2, 6), "s": (1.3, 2.6), "s_m0": (25, 2500)}.items()
        for end, side in zip(ends, (under, around), strict=True)
    },
    "compression": ("dfr_single", setting("ratio"), lambda: around(-1)),
    "compression, spectrum": ("detail_life", share_of(1e5, -1.01), lambda: around(0.5)),
    "limit_above_required": (
        *("detail_life", lambda limit: only_row(5e4) | {"limit": limit, "blocks": 2e4}),
        lambda: around(chen_dfr(2e4, load_for(5e4), 0.06, AL)),
    ),
    "not_bracketed": (
        *("dfr_two_point", setting("s_t")),
        lambda: around(n95(LONG, 4) / 1e5 * (n95(LONG, 4) / n95(SHORT, 4)) ** 0.15),
    ),
    "not_bracketed, long lives": (
        *(
            "dfr_two_point",
            lambda k: {f"lives_{n}": [k * one for one in lives] for n, lives in ((1, SHORT), (2, LONG))},
        ),
        lambda: around(1e5 / n95(SHORT, 4, 1.3) * (n95(LONG, 4) / n95(SHORT, 4)) ** 0.15),
    ),
    "repeats, in both groups": (
        "dfr_compare",
        lambda k: {"lives_1": CHEN_LAP[:k] + LIVES[k:]},
        lambda: (2, 3),
    ),
    "growing_scatter": (
        *("sn_curve", lambda power: {"lives": SHORT + widened(power)}),
        lambda: around(solved(root_of_growing_scatter, 1.96, 1.2, 5)),
    ),
    "b_assumed": ("eifs", lambda count: readings(1, readings=count), lambda: (3, 2)),
    "allowed_above_a_r": ("eifs", setting("allowed"), lambda: around(0.9)),
    "odd_slope, flat": ("dfr_two_point", second_level, lambda: under(1.5)),
    "odd_slope, steep": ("dfr_two_point", second_level, lambda: around(20)),
    "odd_slope, fitted": ("sn_curve", sloping, lambda: under(1.5)),
    "extrapolated, above": ("sn_curve", setting("at_stress"), lambda: around(175 * 1.15)),
    "extrapolated, below": ("sn_curve", setting("at_stress"), lambda: under(105 * 0.85)),
    "extrapolated, design": ("eifs", setting("design_stress"), lambda: under(120 * 0.85)),
    "near_the_limit": ("sn_curve", lowest_fifth, lambda: around(0.2)),
    "near_the_limit, half": ("sn_curve", lambda k: {"failed": [1] * (12 - k) + [0] * k}, lambda: (2, 3)),
    "beyond_a0": ("dfr_strength", setting("a"), lambda: around(0.7)),
    "large_crack": ("dfr_strength", setting("a0"), lambda: around(50)),
    "large_crack, repair": ("eifs", setting("repair_size"), lambda: around(50)),
    "not_exponential": (
        "eifs",
        lambda k: cracks(lambda step: 0.5 * step * (k if step > 0 else 1)),
        lambda: around(1.3),
    ),
    "extended_ttci": (
        "eifs",
        lambda size: cracks(lambda step: 0.5 * step) | {"repair_size": size},
        lambda: around(0.9 * math.exp(0.5)),
    ),
    "growth_exponent": (
        *("eifs", with_exponent),
        lambda: around(
            solved(lambda b: flaw(with_exponent(b), b) / flaw(with_exponent(b), 1), 1.1, 1.001, 1.9)
        ),
    ),
    "fails_at_fitted_b": (
        "eifs",
        lambda size: with_exponent(1.05) | {"allowed": size},
        lambda: under(flaw(with_exponent(1.05), 1.05)),
    ),
    "low_reliability": ("eifs", setting("reliability"), lambda: under(0.9)),
    "odd_scale, low": ("detail_table", lambda scale: {"scales": [1, scale]}, lambda: under(0.2)),
    "odd_scale, high": (
        *("detail_table", lambda scale: {"scales": [1, scale], "s_max": [30, 20, 10], "s_min": [-4, 6, 7]}),
        lambda: around(5),
    ),
    "no_ground_air_ground": ("detail_life", ground_air_ground, lambda: around(0.1)),
    "stopped_early": ("dfr_single", setting("runout", failed=[1] * 4 + [0, 1]), lambda: around(LIVES[4])),
    "unconservative": (
        *("detail_life", setting("s_t", lives=LONG)),
        lambda: around(n95(LONG, 4) * miner(150, [(130, -20, 1), (100, 60, 8), (90, 70, 60)], AL)),
    ),
    "dragged_series": (
        "dfr_single",
        lambda n: {"stresses": [120 + k * (k < n) for k in range(6)]},
        lambda: (2, 3),
    ),
    "dragged_series, details": (
        *("detail_table", lambda n: {"scales": [1, 0.8, 0.7], "bases": [150, 151, 149 + n]}),
        lambda: (2, 3),
    ),
    "row_apart_test": (
        "dfr_single",
        lambda gap: {"lives": [*LIVES[:5], *[None] * gap, LIVES[5]]},
        lambda: (1, 2),
    ),
    "like_runouts, one": ("dfr_single", lambda life: {"lives": [*LONG[:4], life]}, lambda: (490000, 500000)),
    "like_runouts, two": (
        "dfr_single",
        lambda life: {"lives": [*LIVES, life, life]},
        lambda: (291000, 290000),
    ),
}
# These have no figure for a threshold, or are tested below.
OTHERS = {"not_checked", "wide_log_scatter", "refuting_life", "linear_axes", "not_straight", "x_u_on_bound"}


@pytest.mark.parametrize("case", in_turn(THRESHOLDS, lambda name: THRESHOLDS[name][0]))
def test_either_side(case):
    (template, entries, sides), doubt = THRESHOLDS[case], case.partition(",")[0]
    fillings = [CLEAN[template] | entries(value) for value in sides()]
    assert [doubt in Typed(template, filling).doubts for filling in fillings] == [False, True]
    if (doubt := doubt.removesuffix("_n0")) in DOUBTS:
        assert [doubt in by_the_functions(template, filling)[1] for filling in fillings] == [False, True]


def test_the_table_has_every_doubt_with_a_threshold():
    tried = {case.partition(",")[0] for case in THRESHOLDS}
    assert DOUBTS.keys() - tried == OTHERS


@pytest.mark.xdist_group("dfr_single")
@pytest.mark.parametrize("long_lives", [1, 2])
def test_a_failure_that_refutes_alpha_is_refused(long_lives):
    for life, refused in zip(around(long_life(1e-9)), (False, True), strict=True):
        entries = CLEAN["dfr_single"] | {"lives": [*LIVES, *(life + k for k in range(long_lives))]}
        assert ("refutes" in Typed("dfr_single", entries)["status"]) == refused
        assert isinstance(by_the_functions("dfr_single", entries)[0]["dfr"], CellError) == refused


def doubted(*cells):
    return {doubt.name for doubt in examine(*cells)[1]}


def test_the_level_of_the_test_of_a_bend():
    """For complete lognormal lives it is the F test of a term in x²."""
    x = np.repeat(np.log([100, 150, 225]), 6)

    def lives(bend):
        return np.tile(LIVES, 3) * np.exp(-4 * (x - x[6]) + bend * (x - x[6]) ** 2)

    def chance(bend):
        line, curve = (np.polyfit(x, np.log(lives(bend)), degree, full=True)[1][0] for degree in (1, 2))
        return stats.f.sf(15 * (line / curve - 1), 1, 15)

    found = [
        "not_straight" in doubted("SN_FIT", lives(bend), np.exp(x), 0.06, None, None, "lognormal")
        for bend in around(solved(chance, 0.005, 0.01, 9))
    ]
    assert found == [False, True]


def test_the_level_of_the_test_of_a_given_sigma():
    sigma = np.log10(LIVES).std(ddof=1) * math.sqrt(5 / stats.chi2.ppf(0.95, 5))
    assert ["wide_log_scatter" in doubted("LIFE_LOGNORMAL", LIVES, one) for one in under(sigma)] == [
        False,
        True,
    ]


@pytest.mark.parametrize("template", TEMPLATES)
def test_the_manual_has_every_doubt_of_a_template(template):

    manual = (ROOT / "docs" / "doubts.md").read_text("utf-8")
    names = {re.sub(r"_([12]|n0)$", "", doubt.name) for doubt in TEMPLATES[template].layout(Filling()).doubts}
    assert not [name for name in names if f"`{name}`" not in manual]
