"""The public Python names. The package loads them on first use."""

from xl_fatigue.cells.calling import call
from xl_fatigue.cells.errors import CellError
from xl_fatigue.method.checks import ModelError
from xl_fatigue.method.dfr.design import (
    crack_life,
    dfr_at_crack,
    dfr_at_reliability,
    dfr_detail,
    dfr_knee_life,
    dfr_limit_stress,
)
from xl_fatigue.method.dfr.rating import dfr_pooled, dfr_run_to, dfr_single, dfr_two_point
from xl_fatigue.method.dfr.spectrum import dfr_blocks, dfr_damage, dfr_margin, dfr_required, spectrum_count
from xl_fatigue.method.dfr.stress_life import dfr_from_life, dfr_life, dfr_ratio, dfr_stress
from xl_fatigue.method.eifs.crack import crack_q, crack_q_at, crack_q_fit, crack_ttci
from xl_fatigue.method.eifs.distribution import (
    eifs_95,
    eifs_bound,
    eifs_cdf,
    eifs_exceedance,
    eifs_life,
    eifs_pool,
)
from xl_fatigue.method.eifs.fit import eifs_check, eifs_fit
from xl_fatigue.method.eifs.levels import eifs_levels, eifs_specimens
from xl_fatigue.method.life.doubts import life_check
from xl_fatigue.method.life.fit import life_fit, life_fit_bound
from xl_fatigue.method.life.known_shape import life_beta, life_bound, life_sc, life_sr, n9595
from xl_fatigue.method.materials import ALUMINIUM, TITANIUM, Material

__all__ = [
    "ALUMINIUM",
    "TITANIUM",
    "CellError",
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
    "dfr_damage",
    "dfr_detail",
    "dfr_from_life",
    "dfr_knee_life",
    "dfr_life",
    "dfr_limit_stress",
    "dfr_margin",
    "dfr_pooled",
    "dfr_ratio",
    "dfr_required",
    "dfr_run_to",
    "dfr_single",
    "dfr_stress",
    "dfr_two_point",
    "eifs_95",
    "eifs_bound",
    "eifs_cdf",
    "eifs_check",
    "eifs_exceedance",
    "eifs_fit",
    "eifs_levels",
    "eifs_life",
    "eifs_pool",
    "eifs_specimens",
    "life_beta",
    "life_bound",
    "life_check",
    "life_fit",
    "life_fit_bound",
    "life_sc",
    "life_sr",
    "n9595",
    "spectrum_count",
]
