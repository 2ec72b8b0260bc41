"""Templates filled with synthetic data, and what each should then show, by `tests.independent`."""

import math
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from tests import independent
from tests.independent import AL, TI, chen_dfr, fan_life, miner, n95
from tests.published import (
    CHEN_FILLED,
    CHEN_LAP,
    YAO_370,
    YAO_500,
    ZHOU_ALPHA,
    ZHOU_BETA,
    ZHOU_EPSILON,
    ZHOU_STRESS,
)
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling

NONE = "—"
PASS, FAIL, REVIEW = "通过 PASS", "不通过 FAIL", "待复核 REVIEW"


class Scenario(NamedTuple):
    """`expected` maps out_ names to a number, or to words that the cell must contain.

    `alone` is what differs with no add-in.
    """

    template: str
    entries: dict
    expected: dict
    alone: dict | None = None
    refused: bool = False
    # An import would have sized the tables to fit.
    typed_only: bool = False


def named(entries):
    return {f"in_{name}": value for name, value in entries.items()}


def write(template, entries, path, lang="both", *, over_example=False):
    """With no cached results. Over the example, a shorter list leaves the example's other rows."""
    filling = TEMPLATES[template].example() if over_example else Filling()
    for name, value in named(entries).items():
        filling.entries[name] = (
            value + filling.column(name)[len(value) :] if isinstance(value, list) else value
        )
    TEMPLATES[template].write(path, filling, lang)
    return path


def mismatches(expected, get):
    wrong = {}
    for name, wanted in expected.items():
        got = get(f"out_{name}")
        if isinstance(wanted, str):
            holds = wanted == got or (wanted != NONE and isinstance(got, str) and wanted in got)
        else:
            holds = isinstance(got, float) and math.isclose(got, wanted, rel_tol=1e-6)
        if not holds:
            wrong[name] = (got, wanted)
    return wrong


random = np.random.default_rng(6)
SIXTY = np.round(2e5 * random.weibull(3, 60)).tolist()
SHORT = np.round(3e4 * random.weibull(3, 60)).tolist()
FIVE = [181000, 240500, 152300, 301200, 210900]
FOURTH_SURVIVED = [1, 1, 1, 0, 1]
STATUSES = ["failed", "断裂", None, "越出", 1]
KSI = 6.894757293168361
AGREE = {"agreement": "agree"}
STOPPED = {"dfr": NONE}


def _single():
    settings = {"material": "Al", "s_max": 120, "ratio": 0.1, "s_t": 1.3}

    def dfr(lives, failed=None):
        return chen_dfr(n95(lives, 4, 1.3, failed), 120, 0.1, AL)

    def scenario(entries, expected, alone=None, refused=False):
        return Scenario("dfr_single", settings | entries, expected, alone, refused)

    def moved(life, stress):
        return life * fan_life(100, 120, 0.1, AL) / fan_life(100, stress, 0.1, AL)

    def pooled_until(count):
        return dfr([moved(FIVE[0], 130), FIVE[1], moved(count, 110), count], [1, 1, 0, 0])

    printed = independent.beta(CHEN_LAP, 4) / (1.3 * 1.15 * 2.1)
    running = [*FIVE[:2], 50000, None, 260000]
    run_to = optimize.brentq(
        lambda count: dfr([*FIVE[:2], count, count, 260000], [1, 1, 0, 0, 0]) - 112, 1, 26e4
    )
    # Wald's boundary for two failures, with θ = 0.4 in N^α.
    bound = (sum(life**4 for life in FIVE) / ((math.log(20) - 2 * math.log(0.4)) / 0.6)) ** 0.25
    sequential = stats.weibull_min.ppf(0.05, 4, scale=bound) / 1.3
    surplus = (fan_life(108, 120, 0.1, AL) / fan_life(100, 120, 0.1, AL)) ** 4
    survivor = {"dfr": dfr(FIVE, FOURTH_SURVIVED), "beta": independent.beta(FIVE, 4, FOURTH_SURVIVED)}
    return {
        "full": scenario(
            {"material": "TC4", "s_max": 370, "ratio": 0.06, "s_t": 1, "lives": SIXTY, "target": 100},
            {
                "dfr": chen_dfr(n95(SIXTY, 3), 370, 0.06, TI),
                "n95_95": n95(SIXTY, 3),
                "n": 60,
                "verdict": PASS,
                **AGREE,
            },
        ),
        "half": scenario(
            {"material": None, "lives": FIVE[:2], "target": 10},
            {"status": "Material", "verdict": NONE, **STOPPED},
        ),
        "runouts": scenario(
            {
                "lives": [*FIVE, None, 77, "slipped"],
                "failed": [*STATUSES, None, "invalid", "无效"],
                "target": 200,
            },
            {**survivor, "failures": 4, "verdict": FAIL, "counted": "2 marked invalid", **AGREE},
        ),
        "marked": scenario({"lives": [*FIVE[:2], "152300", ">301200", FIVE[4]]}, survivor | AGREE),
        "no failure": scenario(
            {"lives": FIVE, "failed": ["runout"] * 5}, {"dfr": dfr(FIVE, [0] * 5), "beta": NONE, **AGREE}
        ),
        "running": scenario(
            {"lives": running, "failed": [None, None, "running", "进行中", "running"], "target": 112},
            {
                "run_to": run_to,
                "dfr": dfr([*FIVE[:2], 50000, 260000], [1, 1, 0, 0]),
                "verdict": "Not yet",
                **AGREE,
            },
        ),
        "met so far": scenario(
            {"lives": FIVE, "failed": ["running"], "target": 90}, {"verdict": "Met so far", "run_to": NONE}
        ),
        "planning": scenario(
            {"failed": ["running"] * 3, "target": 105},
            {
                "run_to": optimize.brentq(lambda count: dfr([count] * 3, [0] * 3) - 105, 1, 1e6),
                "verdict": NONE,
                **STOPPED,
            },
        ),
        "pooled": scenario(
            {
                "lives": [*FIVE[:2], 9000, 9000],
                "stresses": [130, None, 110, 120],
                "failed": [1, 1, "running", "running"],
                "target": 115,
            },
            {
                "dfr": pooled_until(9000),
                "run_to": optimize.brentq(lambda count: pooled_until(count) - 115, 1, 1e6),
                "warnings": "pooled",
                **AGREE,
            },
        ),
        "custom": scenario(
            {"material": "custom", "alpha": 2.5, "s": 1.8, "s_m0": 900, "lives": FIVE},
            {"dfr": chen_dfr(n95(FIVE, 2.5, 1.3), 120, 0.1, (2.5, 1.8, 900)), **AGREE},
        ),
        "handbook": scenario(
            {"s_max": 105, "ratio": 0.06, "lives": CHEN_LAP, "s_c": "handbook", "s_r": 2.1},
            {"n95_95": printed, "dfr_handbook": chen_dfr(printed, 105, 0.06, AL), **AGREE},
        ),
        "text": scenario(
            {"lives": ["18.1万", "240,500", *FIVE[2:]], "material": "7050-T7451", "target": 90},
            {"dfr": dfr(FIVE), "verdict": PASS, **AGREE},
        ),
        "units": scenario(
            {"lives": [n / 1e4 for n in FIVE], "life_unit": "万", "stress_unit": "ksi", "s_max": 120 / KSI},
            {"dfr": dfr(FIVE) / KSI, "n95_95": n95(FIVE, 4, 1.3), "doubts": 0, **AGREE},
        ),
        "sequential": scenario(
            {"plan": "sequential", "lives": FIVE, "failed": [1, 1, "running", 0, 0], "target": 95},
            {"dfr": chen_dfr(sequential, 120, 0.1, AL), "verdict": PASS, **AGREE},
        ),
        "chance": scenario(
            {"planned": 6, "expected": 108, "target": 100},
            {"pass_chance": stats.chi2.sf(stats.chi2.ppf(0.95, 12) / surplus, 12), **STOPPED},
        ),
        "awaited": scenario(
            {"lives": FIVE, "ids": list("ABCDEF"), "target": 10},
            {"dfr": dfr(FIVE), "verdict": "Data missing"},
        ),
        "refuting life": scenario(
            {"lives": [*FIVE, 10000000]}, {"status": "10000000", **STOPPED}, refused=True
        ),
        "typo": scenario(
            {"lives": [FIVE[0], "24O500", *FIVE[2:]], "target": 10},
            {"status": "row 8", "verdict": NONE, **STOPPED},
            refused=True,
        ),
        "word on top": scenario(
            {"lives": ["lost", *FIVE]}, {"status": "row 7: The life is not", **STOPPED}, refused=True
        ),
        "status typo": scenario(
            {"lives": FIVE, "failed": [None, "?"]}, {"status": "row 8", **STOPPED}, refused=True
        ),
        "error cell": scenario({"lives": [*FIVE, "#DIV/0!"]}, {"status": "row 12", **STOPPED}, refused=True),
        "life missing": scenario(
            {"lives": FIVE, "failed": ["failed"] * 6}, {"status": "Enter the life", **STOPPED}, refused=True
        ),
        "out of range": scenario(
            {"lives": FIVE, "s_t": 0.5}, {"status": "S_T” cannot be used", **STOPPED}, refused=True
        ),
        "no handbook factor": scenario(
            {"lives": FIVE[:2], "s_c": "handbook"}, {"status": "no such S_C", **STOPPED}, refused=True
        ),
    }


def _two_point():
    settings = {"material": "Ti", "s_t": 1, "s_max_1": 480, "s_max_2": 350, "lives_1": SHORT, "lives_2": FIVE}

    def cutoffs(lives, failed=None):
        lives = [n95(SHORT, 3), n95(lives, 3, 1, failed)]
        return {
            "dfr": math.exp(np.polyval(np.polyfit(np.log(lives), np.log([480, 350]), 1), math.log(1e5))),
            "dfr_linear": np.polyval(np.polyfit(lives, [480, 350], 1), 1e5),
            "dfr_single_2": chen_dfr(lives[1], 350, 0.06, TI),
            **AGREE,
        }

    def scenario(entries, expected, refused=False):
        return Scenario("dfr_two_point", settings | entries, expected, refused=refused)

    return {
        "full": scenario({"lives_2": SIXTY}, cutoffs(SIXTY) | {"warnings": "do not bracket"}),
        "runouts": scenario({"failed_2": STATUSES}, cutoffs(FIVE, FOURTH_SURVIVED)),
        "half": scenario(
            {"lives_2": [], "s_max_2": None},
            {"n95_95_1": n95(SHORT, 3), "status": "one level are still missing", **STOPPED},
        ),
        "swapped": scenario({"s_max_1": 300}, {"status": "does not fall", **STOPPED}, refused=True),
        "typo": scenario({"lives_2": [*FIVE, "1e5x"]}, {"status": "row 12", **STOPPED}, refused=True),
    }


def _detail():
    rows = np.round(random.uniform((60, -40, 0), (140, 50, 3), (500, 3)), 1).tolist()
    flight = [(130, -20, 1), (100, 60, 8), (90, 70, 60)]

    def scenario(spectrum, entries, expected, refused=False):
        columns = dict(zip(("s_max", "s_min", "cycles"), map(list, zip(*spectrum, strict=True)), strict=True))
        settings = {"material": "Al", "base": 130, "factor_a": 0.9, "factor_other": 1.2}
        return Scenario("detail_life", settings | columns | entries, expected, refused=refused)

    required = optimize.brentq(lambda dfr: 1 / miner(dfr, rows, AL) - 300 * 1.5, 20, 400)
    tested = n95(FIVE, 4, 1.3, FOURTH_SURVIVED)
    return {
        "full": scenario(
            rows,
            {"blocks": 300, "frf": 1.5},
            {
                "dfr": 140.4,
                "life": 1 / miner(140.4, rows, AL),
                "required": required,
                "margin": 140.4 / required - 1,
                "against_test": NONE,
                **AGREE,
            },
        ),
        "runouts": scenario(
            flight,
            {"cutoff": 135, "limit": 60, "blocks": 1e6, "lives": FIVE, "failed": STATUSES, "s_t": 1.3}
            | {"accept_few_failures": "Synthetic"},
            {
                "dfr": 135,
                "life": 1 / miner(135, flight[:1], AL),
                "tested": tested,
                "verdict": FAIL,
                "against_test": "Conservative",
                "warnings": "capped",
                **AGREE,
            },
        ),
        "half": scenario(
            [(130, -20, 1), (100, 60, None)],
            {"blocks": 1},
            {"status": "row 8: A stress", "verdict": NONE, "life": NONE},
            True,
        ),
        "no required life": scenario(
            flight,
            {},
            {"life": 1 / miner(140.4, flight, AL), "verdict": NONE, "warnings": "required life is missing"},
        ),
        "typo": scenario(
            [*flight, ("1OO", 0, 1)], {"blocks": 1}, {"status": "row 10", "verdict": NONE, "life": NONE}, True
        ),
        "typo in a factor": scenario(
            flight, {"factor_a": "o.g", "blocks": 1}, {"status": "hole filling", "verdict": NONE}, True
        ),
        "limit above the DFR": scenario(
            flight, {"limit": 250, "blocks": 1}, {"status": "fatigue limit", "verdict": NONE}, True
        ),
    }


def _strength():
    settings = {"material": "Ti", "n0": 1e6, "r0": -1, "reliability": 0.99}
    k = (math.log(0.99) / math.log(0.95)) ** (1 / 3)

    def dfrs(dfr, life=1e6):
        return optimize.brentq(lambda stress: fan_life(dfr, stress, -1, TI) - life, 1, 600)

    def scenario(entries, expected, refused=False):
        return Scenario("dfr_strength", settings | entries, expected, refused=refused)

    tested = chen_dfr(n95(FIVE, 3, 1, FOURTH_SURVIVED), 300, 0.06, TI)
    share = math.log(2.4) / math.log(3)
    return {
        "full": scenario(
            {"dfr": 250, "slope": 4, "limit": 110, "limit_ratio": 0.1, "a0": 1, "q": 2, "a": 0.4},
            {
                "dfrs": dfrs(250),
                "dfrsr": dfrs(250, 1e6 / k),
                "dfrr": chen_dfr(1e5 * k, 250, 0.06, TI),
                "dfrr_power": 250 * k**0.25,
                "knee": fan_life(250, 110, 0.1, TI),
                "limit_r0": dfrs(250, fan_life(250, 110, 0.1, TI)),
                "crack_share": share,
                "at_crack": 250 * share**0.25,
                **AGREE,
            },
        ),
        "runouts": scenario(
            {"s_max": 300, "lives": FIVE, "failed": STATUSES},
            {"dfr": tested, "dfrs": dfrs(tested), "knee": NONE, **AGREE},
        ),
        "half": scenario({"dfr": 250, "limit": 110}, {"status": "Ratio of that limit", "dfrs": NONE}),
        "two sources": scenario(
            {"dfr": 250, "s_max": 300, "lives": FIVE}, {"status": "Clear one", "dfrs": NONE}, True
        ),
        "typo": scenario({"dfr": "25O"}, {"dfrs": NONE}, True),
    }


def _eifs():
    service = {
        "time_unit": "hours",
        "a_r": 1.0,
        "x_u": 0.6,
        "design_stress": 120,
        "repair_size": 0.8,
        "design_life": 5000,
    }
    needs_addin = {"status": "needs the xl_fatigue add-in", "verdict_flaw": NONE, "verdict_life": NONE}
    withheld = {"eifs_95": NONE, "verdict_flaw": NONE, "verdict_life": NONE}

    def scenario(readings, entries, expected, refused=False, typed_only=False):
        columns = dict(zip(("specimen", "stress", "t", "a"), readings, strict=True))
        alone = None if "source" in entries else needs_addin
        return Scenario("eifs", service | columns | entries, expected, alone, refused, typed_only)

    def expected(readings):
        levels, _, (alpha, q_beta, _) = independent.zhou(*readings, 1.0, 0.6)
        stress, _, rates = np.array(levels).T[:3]
        q = (
            math.exp(np.polyval(np.polyfit(np.log(stress), np.log(rates), 1), math.log(120)))
            if len(levels) > 2
            else rates[0]
        )
        depth = stats.weibull_min(alpha, scale=q_beta)
        return {
            "alpha": alpha,
            "q_beta": q_beta,
            "eifs_95": 0.6 * math.exp(-depth.ppf(0.05)),
            "life": (depth.ppf(0.05) + math.log(0.8 / 0.6)) / q,
            "exceedance": depth.cdf(math.log(0.6 / 0.8) + q * 5000),
        }

    full = independent.synthetic_readings(2, each=25, readings=10, stresses=(110, 125, 140, 155))
    one = independent.synthetic_readings(3, each=6, readings=4, stresses=(120,))
    merged = [
        [value if row % 4 == 0 else None for row, value in enumerate(column)] for column in one[:2]
    ] + one[2:]
    table_3 = {
        "level_stress": ZHOU_STRESS,
        "level_alpha": ZHOU_ALPHA,
        "level_beta": ZHOU_BETA,
        "level_epsilon": ZHOU_EPSILON,
    }
    q_beta = np.mean(math.log(0.9 / 0.5) * np.divide(ZHOU_BETA, ZHOU_EPSILON))
    depth = stats.weibull_min.ppf(0.05, np.mean(ZHOU_ALPHA), scale=q_beta)
    return {
        "full": scenario(full, {}, expected(full) | {"verdict_flaw": PASS, "verdict_life": PASS}),
        "one level": scenario(
            merged, {"allowed": 0.001}, expected(one) | {"verdict_flaw": FAIL, "gamma": NONE}
        ),
        "optimised": scenario(one, {"a_r": None, "x_u": None}, {"warnings": "less than 95% confidence"}),
        "no Q": scenario(
            merged,
            {"design_stress": 100},
            {"life": NONE, "verdict_life": NONE, "warnings": "needs three levels"},
        ),
        "half": scenario(
            [column[:8] for column in one], {}, {"status": "level 120 has only 2", **withheld}, True
        ),
        "typo": scenario(
            [*one[:3], ["O.3", *one[3][1:]]], {}, {"status": "row 7 of this sheet", **withheld}, True
        ),
        "too many": scenario(
            independent.synthetic_readings(4, each=34, readings=2),
            {},
            {"status": "room for 100 specimens", **withheld},
            True,
            typed_only=True,
        ),
        "table 3": scenario(
            [[]] * 4,
            {
                "source": "levels",
                "a_r": 0.9,
                "x_u": 0.5,
                "design_stress": 105.11,
                "design_life": 12000,
                **table_3,
            },
            {
                "eifs_95": 0.5 * math.exp(-depth),
                "life": (depth + math.log(1.6)) / 0.000249487602,
                "verdict_life": FAIL,
            },
        ),
    }


def _compare():
    settings = {"material": "Al", "s_t": 1.3, "s_max_1": 105, "s_max_2": 105, "lives_2": CHEN_LAP}

    def scenario(entries, expected, refused=False):
        return Scenario("dfr_compare", settings | entries, expected, refused=refused)

    def ratio(lives, quantile):
        """Of the true DFRs, at the likeliest pair of β whose fourth powers are in the ratio of F."""
        first, second = (sum(float(life) ** 4 for life in group) for group in (lives, CHEN_LAP))
        power = first / second / (stats.f.ppf(quantile, 12, 12) if quantile else 1)
        beta = ((first / power + second) / 12) ** 0.25
        one, two = (stats.weibull_min.ppf(0.05, 4, scale=b) / 1.3 for b in (beta * power**0.25, beta))
        return chen_dfr(one, 105, 0.06, AL) / chen_dfr(two, 105, 0.06, AL)

    limits = {
        "ratio": ratio(CHEN_FILLED, None),
        "lower": ratio(CHEN_FILLED, 0.95),
        "upper": ratio(CHEN_FILLED, 0.05),
    }
    return {
        "full": scenario(
            {"lives_1": CHEN_FILLED},
            {
                "dfr_1": chen_dfr(n95(CHEN_FILLED, 4, 1.3), 105, 0.06, AL),
                "conclusion": "not shown to differ",
                **limits,
                **AGREE,
            },
        ),
        "better": scenario({"lives_1": CHEN_FILLED, "s_max_1": 175}, {"verdict": "Better", **AGREE}),
        "worse": scenario({"lives_1": CHEN_FILLED, "s_max_1": 80}, {"verdict": "Worse"}),
        "no worse": scenario({"lives_1": CHEN_FILLED, "margin": 0.1}, {"conclusion": "more than 10%"}),
        "pasted twice": scenario({"lives_1": CHEN_FILLED * 2, "s_max_1": 175}, {"verdict": REVIEW}),
        "typo": scenario({"lives_1": ["2587l6"]}, {"status": "row 7", "verdict": NONE}, True),
    }


def _sn_curve():
    lives, stresses = YAO_500 + YAO_370, [500] * 6 + [370] * 6
    failed = [1] * 11 + [0]

    def minus_log_likelihood(point):
        at_500, slope, alpha = point
        weibull = stats.weibull_min(alpha, scale=np.exp(at_500 + slope * np.log(np.divide(stresses, 500))))
        return -np.where(failed, weibull.logpdf(lives), weibull.logsf(lives)).sum()

    fit = optimize.minimize(minus_log_likelihood, [10, -8, 3], method="Nelder-Mead", tol=1e-9).x
    needs_addin = {"status": "needs the xl_fatigue add-in", "slope": NONE}

    def scenario(entries, expected, refused=False):
        given = {"lives": lives, "stresses": stresses, "s_t": 1}
        return Scenario("sn_curve", given | entries, expected, needs_addin, refused)

    return {
        "full": scenario({"failed": failed}, {"slope": fit[1], "fitted_alpha": fit[2], "failures": 11}),
        # Yao's lives give S = 1.52; see docs/method.md.
        "titanium": scenario({"material": "Ti", "target": 300}, {"s_fits": "not fit", "verdict": PASS}),
        "one stress": scenario({"stresses": [500] * 12}, {"slope": NONE, "verdict": NONE}, True),
    }


def _detail_table():
    flight = [(130, -20, 1), (100, 60, 8), (90, 70, 60)]
    scales = np.round(np.random.default_rng(7).uniform(0.7, 1.2, 40), 3).tolist()
    settings = {"material": "Al", "blocks": 40000, "frf": 1.5, "scales": scales, "bases": [130] * 40}
    settings |= dict(zip(("s_max", "s_min", "cycles"), map(list, zip(*flight, strict=True)), strict=True))

    def blocks(dfr, scale):
        return 1 / miner(dfr, [(scale * high, scale * low, count) for high, low, count in flight], AL)

    def margin(dfr, scale):
        return dfr / optimize.brentq(lambda required: blocks(required, scale) - 60000, 20, 400) - 1

    def scenario(entries, expected, refused=False):
        return Scenario("detail_table", settings | entries, expected, refused=refused)

    failing = sum(margin(130, scale) < 0 for scale in scales)
    return {
        "full": scenario(
            {},
            {
                "margin": margin(130, max(scales)),
                "life": blocks(130, max(scales)),
                "failing": failing,
                "verdict": FAIL,
                **AGREE,
            },
        ),
        "factor and cutoff": scenario(
            {"scales": [1, 1], "bases": [150, 150], "factors_u": [1.1, 1.2], "cutoffs": [None, 160]},
            {"margin": margin(160, 1), "verdict": PASS, **AGREE},
        ),
        "factor in percent": scenario(
            {"scales": [0.5], "bases": [130], "factors_a": [2.5]}, {"verdict": REVIEW}
        ),
        "no scale": scenario({"scales": scales[:-1]}, {"status": "row 46", "verdict": NONE}, True),
    }


SCENARIOS = {
    f"{scenario.template}, {name}": scenario
    for group in (_single, _two_point, _detail, _strength, _eifs, _compare, _sn_curve, _detail_table)
    for name, scenario in group().items()
}
