"""The public Python names. The package loads them on first use."""

from xl_fatigue.cells.calling import call
from xl_fatigue.cells.errors import CellError
from xl_fatigue.cells.scripting import public
from xl_fatigue.method.checks import ModelError
from xl_fatigue.method.dfr import counting, design, rating, sn_curve, spectrum, stress_life
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.method.eifs import bounds, crack, distribution, exponent, levels
from xl_fatigue.method.eifs import fit as flaw_fit
from xl_fatigue.method.eifs import review as flaw_review
from xl_fatigue.method.life import comparison, fit, known_shape, lognormal, sequential
from xl_fatigue.method.life import review as life_review
from xl_fatigue.method.materials import ALUMINIUM, TITANIUM, Material

life_compare = public(comparison.life_compare)
life_fit = public(fit.life_fit)
life_fit_bound = public(fit.life_fit_bound)
life_beta = public(known_shape.life_beta)
life_bound = public(known_shape.life_bound)
life_sc = public(known_shape.life_sc)
life_sr = public(known_shape.life_sr)
n9595 = public(known_shape.n9595)
life_check = public(life_review.life_check)
life_lognormal = public(lognormal.life_lognormal)
life_sequential = public(sequential.life_sequential)
spectrum_count = public(counting.spectrum_count)
crack_life = public(design.crack_life)
dfr_at_crack = public(design.dfr_at_crack)
dfr_at_reliability = public(design.dfr_at_reliability)
dfr_detail = public(design.dfr_detail)
dfr_knee_life = public(design.dfr_knee_life)
dfr_limit_stress = public(design.dfr_limit_stress)
dfr_compare = public(rating.dfr_compare)
dfr_pass_chance = public(rating.dfr_pass_chance)
dfr_pooled = public(rating.dfr_pooled)
dfr_run_to = public(rating.dfr_run_to)
dfr_sequential = public(rating.dfr_sequential)
dfr_single = public(rating.dfr_single)
dfr_two_point = public(rating.dfr_two_point)
sn_dfr = public(sn_curve.sn_dfr)
sn_fit = public(sn_curve.sn_fit)
sn_life = public(sn_curve.sn_life)
dfr_blocks = public(spectrum.dfr_blocks)
dfr_damage = public(spectrum.dfr_damage)
dfr_margin = public(spectrum.dfr_margin)
dfr_required = public(spectrum.dfr_required)
dfr_from_life = public(stress_life.dfr_from_life)
dfr_life = public(stress_life.dfr_life)
dfr_ratio = public(stress_life.dfr_ratio)
dfr_stress = public(stress_life.dfr_stress)
eifs_95_95 = public(bounds.eifs_95_95)
eifs_life_bound = public(bounds.eifs_life_bound)
crack_b = public(exponent.crack_b)
crack_q = public(crack.crack_q)
crack_q_at = public(crack.crack_q_at)
crack_q_fit = public(crack.crack_q_fit)
crack_ttci = public(crack.crack_ttci)
eifs_95 = public(distribution.eifs_95)
eifs_bound = public(distribution.eifs_bound)
eifs_cdf = public(distribution.eifs_cdf)
eifs_exceedance = public(distribution.eifs_exceedance)
eifs_life = public(distribution.eifs_life)
eifs_pool = public(distribution.eifs_pool)
eifs_levels = public(levels.eifs_levels)
eifs_specimens = public(levels.eifs_specimens)
eifs_check = public(flaw_review.eifs_check)
eifs_fit = public(flaw_fit.eifs_fit)
eifs_95_fit = public(flaw_fit.eifs_95_fit)

__all__ = [
    "ALUMINIUM",
    "TITANIUM",
    "CellError",
    "DoubtWarning",
    "Material",
    "ModelError",
    "call",
    "crack_b",
    "crack_life",
    "crack_q",
    "crack_q_at",
    "crack_q_fit",
    "crack_ttci",
    "dfr_at_crack",
    "dfr_at_reliability",
    "dfr_blocks",
    "dfr_compare",
    "dfr_damage",
    "dfr_detail",
    "dfr_from_life",
    "dfr_knee_life",
    "dfr_life",
    "dfr_limit_stress",
    "dfr_margin",
    "dfr_pass_chance",
    "dfr_pooled",
    "dfr_ratio",
    "dfr_required",
    "dfr_run_to",
    "dfr_sequential",
    "dfr_single",
    "dfr_stress",
    "dfr_two_point",
    "eifs_95",
    "eifs_95_95",
    "eifs_95_fit",
    "eifs_bound",
    "eifs_cdf",
    "eifs_check",
    "eifs_exceedance",
    "eifs_fit",
    "eifs_levels",
    "eifs_life",
    "eifs_life_bound",
    "eifs_pool",
    "eifs_specimens",
    "life_beta",
    "life_bound",
    "life_check",
    "life_compare",
    "life_fit",
    "life_fit_bound",
    "life_lognormal",
    "life_sc",
    "life_sequential",
    "life_sr",
    "n9595",
    "sn_dfr",
    "sn_fit",
    "sn_life",
    "spectrum_count",
]
