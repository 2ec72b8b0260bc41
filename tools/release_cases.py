"""The calls that `record_release` makes. Lives are from the papers; the other data are synthetic.

A function has one case or more, each with its arguments by name. The recorder varies the form of every
argument that a case gives, and skips a case that the release is too old for. So for a new argument, add a
case, and leave the old one. A record keeps its own copy of its cases.
"""

CHEN = [229846, 340122, 267432, 195697, 342748, 191576]
FAN = [240465, 276790, 180772, 172956, 222721, 370022]
YAO_500 = [29898, 36202, 17956, 15620, 14636, 11689]
YAO_370 = [214969, 411161, 274221, 209280, 258086, 476715]
FAILED = [1, 0, 1, 1, 1, 1]

AL = {"material": "Al"}
OWN = {"material": [3.5, 1.9, 400]}
LIVES = {"lives": CHEN}
CENSORED = {"lives": FAN, "failed": FAILED}
S_T = {"s_t": 1.3}
LEVELS = {"reliability": 0.9, "confidence": 0.8}
LOAD = {"s_max": 105.0, "ratio": 0.1}
MIXED = {"s_max": [105, 105, 110, 110, 100, 100], "ratio": [0.1, 0.1, 0.06, 0.06, 0, 0]}
FACTORS = {"s_c": 1.2, "s_r": 2.2}
HANDBOOK = {"s_c": "handbook", "s_r": "handbook"}
GROUPS = {"lives_1": CHEN, "lives_2": FAN}
STATUSES = {"failed_1": FAILED[::-1], "failed_2": FAILED}
TWO_LOADS = {"s_max_1": 105.0, "ratio_1": 0.1, "s_max_2": 120.0, "ratio_2": 0.2}
TWO_POINTS = {"lives_1": YAO_500, "s_max_1": 500.0, "lives_2": YAO_370, "s_max_2": 370.0, "material": "Ti"}
RUN_TO = {"target_dfr": 110.0, "lives": CHEN[:3], "running": [120000, 50000, 0]} | LOAD
CHANCE = {"n": 10.0, "true_dfr": 105.0, "target_dfr": 100.0}
CURVE = {"lives": YAO_500 + YAO_370, "s_max": [500] * 6 + [370] * 6, "ratio": 0.06}
CURVE_CENSORED = CURVE | {"material": "Ti", "failed": [1] * 11 + [0]}
AT = {"at_s_max": 400.0, "at_ratio": 0.06}
DFR = {"dfr": 130.0}
LIFE = {"life": 2e5}
REFERENCE = {"n0": 1e4, "r0": 0.1}
LIMIT = {"limit": 50.0, "limit_ratio": -1.0}
CRACK = {"a": 0.3, "a0": 0.7, "q": 2.0}
FLIGHT = {"s_max": [130, 100, 90], "s_min": [-20, 60, 70], "cycles": [1, 8, 60]} | AL
BLOCKS = {"blocks": 6e4}
FLAWS = {"x_u": 0.5, "alpha": 2.84, "q_beta": 6.739}
ONE_CRACK = {"t": [2000, 3000, 4100], "a": [0.5, 1, 2]}
RATES = {"stresses": [100, 200, 400], "qs": [1e-4, 5e-4, 16e-4]}
READINGS = {
    "specimen": list("AABBCCDDEEFF"),
    "stress": [120] * 6 + [150] * 6,
    "t": [2000, 4100, 3000, 5000, 5200, 7000, 900, 2000, 1500, 2400, 2300, 3500],
    "a": [0.5, 2] * 6,
}
FOUR_READINGS = {
    "specimen": list("AAAABBBB"),
    "stress": [120] * 8,
    "t": [1000, 2000, 3000, 4000] * 2,
    "a": [0.25, 0.5, 1.1, 2.3, 0.3, 0.4, 0.6, 1.2],
}
SIZES = {"a_r": 1.0, "x_u": 0.5}
SERVICE = {"a_repair": 1.0, "design_stress": 130.0}


def _spectrum(given, *more):
    return [
        given | FLIGHT,
        given | {"s_max": 130.0, "s_min": -20.0, "cycles": 10.0} | OWN,
        *(given | FLIGHT | extra for extra in ({"limit": 40.0}, {"scale": 1.1}, *more)),
    ]


def _on_the_line(given):
    return [given | AL, given | OWN | REFERENCE]


def _in_cells(name, first, *rest):
    """`call` takes its cells by position, in the order in which they stand here."""
    return {"name": name, "cells": first} | {f"cells_{k}": cells for k, cells in enumerate(rest, 2)}


CASES = {
    "n9595": [LIVES | AL, LIVES | AL | HANDBOOK, CENSORED | {"material": 3.0} | S_T | FACTORS],
    "life_beta": [LIVES | AL, CENSORED | OWN],
    "life_bound": [LIVES | AL | LEVELS, CENSORED | OWN | LEVELS | S_T],
    "life_sc": [{"n": 10.0} | AL, {"n": 10.0, "material": 3.0, "confidence": 0.9}],
    "life_sr": [AL, {"material": 3.0, "reliability": 0.9}],
    "life_fit": [LIVES, CENSORED],
    "life_fit_bound": [LIVES | LEVELS, CENSORED | LEVELS],
    "life_check": [LIVES | AL, {"lives": CHEN[:3], "failed": FAILED[:3]} | AL | S_T],
    "life_sequential": [LIVES | AL, CENSORED | OWN | S_T],
    "life_lognormal": [LIVES, CENSORED, CENSORED | {"sigma": 0.14} | S_T | LEVELS],
    "life_compare": [GROUPS | AL, GROUPS | OWN | STATUSES | {"confidence": 0.8}],
    "dfr_single": [LIVES | LOAD | AL, CENSORED | LOAD | OWN | S_T | FACTORS],
    "dfr_two_point": [TWO_POINTS, TWO_POINTS | {"axes": "semilog"} | S_T | STATUSES | FACTORS],
    "dfr_pooled": [LIVES | LOAD | AL, CENSORED | MIXED | OWN | S_T],
    "dfr_sequential": [LIVES | LOAD | AL, CENSORED | MIXED | OWN | S_T],
    "dfr_run_to": [
        RUN_TO | AL,
        RUN_TO | OWN | S_T | {"failed": FAILED[:3]},
        RUN_TO | AL | {"plan": "sequential"},
    ],
    "dfr_pass_chance": [CHANCE | AL, CHANCE | OWN | {"plan": "sequential"}],
    "dfr_compare": [GROUPS | TWO_LOADS | AL, GROUPS | TWO_LOADS | OWN | S_T | STATUSES | {"confidence": 0.8}],
    "sn_fit": [CURVE, CURVE_CENSORED | {"scatter": "lognormal"}],
    "sn_life": [AT | CURVE, AT | CURVE_CENSORED | S_T | {"scatter": "known"}],
    "sn_dfr": [CURVE | {"material": "Ti"}, CURVE_CENSORED | S_T | {"scatter": "known"}],
    "dfr_from_life": _on_the_line(LIFE | LOAD),
    "dfr_life": _on_the_line(DFR | LOAD),
    "dfr_stress": _on_the_line(DFR | LIFE | {"ratio": 0.1}),
    "dfr_ratio": _on_the_line(DFR | LIFE | {"s_max": 105.0}),
    "dfr_knee_life": _on_the_line({"dfr": 200.0} | LIMIT),
    "dfr_limit_stress": [LIMIT | {"ratio": 0.1} | AL],
    "dfr_detail": [{"base": 120.0, "factors": 1.1}, {"base": 120.0, "factors": [0.9, 1.2], "cutoff": 125.0}],
    "dfr_at_reliability": [DFR | {"reliability": 0.99} | AL, DFR | {"reliability": 0.99, "slope": 3.0} | OWN],
    "dfr_at_crack": [DFR | CRACK | {"slope": 3.0}],
    "crack_life": [{"life_0": 1e5} | CRACK, {"life_0": 1e5, "form": "origin"} | CRACK],
    "spectrum_count": [{"history": [0, 5, 2, 4, 1]}, {"history": [0, 5, 2, 4, 1], "mode": "once"}],
    "dfr_damage": _spectrum(DFR),
    "dfr_blocks": _spectrum(DFR),
    "dfr_required": _spectrum(BLOCKS, {"frf": 2.0}),
    "dfr_margin": _spectrum(DFR | BLOCKS, {"frf": 2.0}),
    "eifs_95": [FLAWS, FLAWS | {"probability": 0.9}],
    "eifs_bound": [
        {"eifs": [0.05, 0.02, 0.01, 0.004, 0.001], "x_u": 0.5} | levels
        for levels in ({}, {"probability": 0.9, "confidence": 0.8})
    ],
    "eifs_cdf": [{"x": 0.127} | FLAWS],
    "eifs_life": [{"a": 0.8, "q": 2e-4} | FLAWS | level for level in ({}, {"reliability": 0.9})],
    "eifs_exceedance": [{"a": 0.8, "t": 1e4, "q": 2e-4} | FLAWS],
    "eifs_pool": [
        {"alpha": [4.2, 2.27, 2.04], "beta": [12024, 9593, 24812], "epsilon": [1089, 981, 1828]} | SIZES
    ],
    "crack_q": [ONE_CRACK],
    "crack_ttci": [ONE_CRACK | {"a_r": 1.5}],
    "crack_q_fit": [RATES],
    "crack_q_at": [{"stress": 150.0} | RATES],
    "eifs_specimens": [READINGS | {"a_r": 1.0}, READINGS | {"stress": 120.0, "a_r": 1.0}],
    "eifs_levels": [READINGS | SIZES],
    "eifs_fit": [READINGS | SIZES, READINGS | {"a_r": 1.0}],
    "eifs_95_fit": [READINGS | SIZES, READINGS | {"a_r": 1.0}],
    "eifs_check": [READINGS | SIZES, READINGS | {"a_r": 3.0, "x_u": 0.5}],
    "eifs_95_95": [READINGS | {"a_r": 1.0}, READINGS | {"a_r": 1.0, "b": 1.2}],
    "crack_b": [FOUR_READINGS],
    "eifs_life_bound": [READINGS | SERVICE, READINGS | SERVICE | LEVELS],
    "call": [
        _in_cells("N95_95", FAN, "Al", 1.3, FAILED),
        _in_cells("N9595", ["life", "229,846", None, ">500000"], "铝合金"),
        _in_cells("DFR_LIFE", 130.0, [105, 700], 0.1, "Al"),
        _in_cells("EIFS_LEVELS", *READINGS.values(), *SIZES.values()),
    ],
}
