"""The public Python names. The package loads them on first use."""

from xl_fatigue.cells.calling import call
from xl_fatigue.cells.errors import CellError
from xl_fatigue.method.checks import ModelError
from xl_fatigue.method.dfr import design, rating, sn_curve, spectrum, stress_life
from xl_fatigue.method.dfr.counting import spectrum_count
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.method.eifs import bounds, crack, distribution, levels
from xl_fatigue.method.eifs import fit as flaw_fit
from xl_fatigue.method.eifs.review import eifs_check
from xl_fatigue.method.life import comparison, fit, known_shape, lognormal, sequential
from xl_fatigue.method.life.review import life_check
from xl_fatigue.method.materials import ALUMINIUM, TITANIUM, Material
from xl_fatigue.method.reviewing import warning

life_compare = warning(comparison.life_compare)
life_fit = warning(fit.life_fit)
life_fit_bound = warning(fit.life_fit_bound)
life_beta = warning(known_shape.life_beta)
life_bound = warning(known_shape.life_bound)
life_sc = warning(known_shape.life_sc)
life_sr = warning(known_shape.life_sr)
n9595 = warning(known_shape.n9595)
life_lognormal = warning(lognormal.life_lognormal)
life_sequential = warning(sequential.life_sequential)
crack_life = warning(design.crack_life)
dfr_at_crack = warning(design.dfr_at_crack)
dfr_at_reliability = warning(design.dfr_at_reliability)
dfr_detail = warning(design.dfr_detail)
dfr_knee_life = warning(design.dfr_knee_life)
dfr_limit_stress = warning(design.dfr_limit_stress)
dfr_compare = warning(rating.dfr_compare)
dfr_pass_chance = warning(rating.dfr_pass_chance)
dfr_pooled = warning(rating.dfr_pooled)
dfr_run_to = warning(rating.dfr_run_to)
dfr_sequential = warning(rating.dfr_sequential)
dfr_single = warning(rating.dfr_single)
dfr_two_point = warning(rating.dfr_two_point)
sn_dfr = warning(sn_curve.sn_dfr)
sn_fit = warning(sn_curve.sn_fit)
sn_life = warning(sn_curve.sn_life)
dfr_blocks = warning(spectrum.dfr_blocks)
dfr_damage = warning(spectrum.dfr_damage)
dfr_margin = warning(spectrum.dfr_margin)
dfr_required = warning(spectrum.dfr_required)
dfr_from_life = warning(stress_life.dfr_from_life)
dfr_life = warning(stress_life.dfr_life)
dfr_ratio = warning(stress_life.dfr_ratio)
dfr_stress = warning(stress_life.dfr_stress)
eifs_95_95 = warning(bounds.eifs_95_95)
eifs_life_bound = warning(bounds.eifs_life_bound)
crack_q = warning(crack.crack_q)
crack_q_at = warning(crack.crack_q_at)
crack_q_fit = warning(crack.crack_q_fit)
crack_ttci = warning(crack.crack_ttci)
eifs_95 = warning(distribution.eifs_95)
eifs_bound = warning(distribution.eifs_bound)
eifs_cdf = warning(distribution.eifs_cdf)
eifs_exceedance = warning(distribution.eifs_exceedance)
eifs_life = warning(distribution.eifs_life)
eifs_pool = warning(distribution.eifs_pool)
eifs_levels = warning(levels.eifs_levels)
eifs_specimens = warning(levels.eifs_specimens)
eifs_fit = warning(flaw_fit.eifs_fit)

__all__ = [
    "ALUMINIUM",
    "TITANIUM",
    "CellError",
    "DoubtWarning",
    "Material",
    "ModelError",
    "call",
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
