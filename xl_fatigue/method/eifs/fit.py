"""The general EIFS distribution from readings, with a_r and x_u chosen for the best fit."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from xl_fatigue.method.checks import Array, OutsideModel, positive
from xl_fatigue.method.eifs.crack import specimens
from xl_fatigue.method.eifs.distribution import eifs_95
from xl_fatigue.method.eifs.levels import Level, level_rows, levels_of, rank_regression
from xl_fatigue.text import Text

# The error has a kink at every reading and several minima, which defeats a gradient search.
# So a grid is scanned, and its best few minima are closed in on together.
_SCAN_POINTS = 120
_MAX_KINKS = 400
_MINIMA_KEPT = 6
_ZOOM = np.linspace(-1, 1, 9)
# x_u's place runs from this, just above the largest EIFS, to 1, at a_r.
_LOWEST_PLACE = 0.01
_PLACES = np.linspace(_LOWEST_PLACE, 1, 12)
_VALUES_AT_ONCE = 200_000

_X_U_TOO_LARGE = Text(
    "x_u is above the largest crack reading, {largest:g}, "
    "so no a_r can be chosen above it. Choose a smaller x_u.",
    "x_u 大于最大判读值 {largest:g}，无法选取比它大的 a_r。请减小 x_u。",
)


class EifsFit(NamedTuple):
    a_r: float
    x_u: float
    alpha: float
    q_beta: float
    squared_error: float


class _Trials:
    """The specimens' EIFS at many trial values of a_r."""

    def __init__(self, levels: list[Level], log_a_r: Array) -> None:
        self.log_a_r = log_a_r
        # Largest EIFS first, so that ln(x_u / EIFS) rises.
        self.by_level = [-np.sort(-level.log_eifs(log_a_r)) for level in levels]
        self.pooled = -np.sort(-np.concatenate(self.by_level, axis=1))

    def log_x_u(self, place: Array) -> Array:
        """Cubed, since the error changes fastest just above the largest EIFS."""
        largest = self.pooled[:, :1]
        return self.log_a_r[:, None] - (self.log_a_r[:, None] - largest) * (1 - place**3)

    def errors(self, log_x_u: Array) -> Array:
        """The squared error for each a_r (row) and x_u (column); infinite where the pair is not allowed."""
        pieces = min(len(log_x_u), 1 + log_x_u.size * self.pooled.shape[1] // _VALUES_AT_ONCE)
        edges = np.linspace(0, len(log_x_u), pieces + 1).astype(int)
        with np.errstate(all="ignore"):
            error = np.concatenate([self._errors(log_x_u, slice(*edges[k : k + 2])) for k in range(pieces)])
        allowed = (log_x_u > self.pooled[:, :1]) & (log_x_u <= self.log_a_r[:, None]) & np.isfinite(error)
        return np.where(allowed, error, np.inf)

    def _errors(self, log_x_u: Array, rows: slice) -> Array:
        upper = log_x_u[rows, :, None]
        fits = [rank_regression(np.log(upper - level[rows, None, :])) for level in self.by_level]
        alpha, q_beta = np.mean(fits, axis=0)
        log_depth = np.log((upper - self.pooled[rows, None, :]) / q_beta[..., None])
        total = self.pooled.shape[1]
        miss = np.exp(-np.exp(alpha[..., None] * log_depth)) - np.arange(total, 0, -1) / (total + 1)
        return np.asarray(np.einsum("...i,...i", miss, miss))


def _best_x_u(levels: list[Level], log_a_r: Array, x_u: float | None, zooms: int) -> tuple[Array, Array]:
    """For each a_r: the least error, and the ln x_u that gives it."""
    trials, rows = _Trials(levels, log_a_r), np.arange(log_a_r.size)
    if x_u is not None:
        fixed = np.full(log_a_r.size, math.log(x_u))
        return trials.errors(fixed[:, None])[:, 0], fixed
    places, step = np.tile(_PLACES, (log_a_r.size, 1)), _PLACES[1] - _PLACES[0]
    for _ in range(zooms + 1):
        log_x_u = trials.log_x_u(places)
        errors = trials.errors(log_x_u)
        best = errors.argmin(axis=1)
        places = np.clip(places[rows, best][:, None] + step * _ZOOM, _LOWEST_PLACE, 1)
        step /= 4
    return errors[rows, best], log_x_u[rows, best]


def _best_a_r(levels: list[Level], x_u: float | None) -> float:
    kinks = np.unique(np.concatenate([curve.log_a for level in levels for curve in level.curves]))
    if x_u is not None:
        if math.log(x_u) > kinks[-1] + 1e-15:
            raise OutsideModel(_X_U_TOO_LARGE.format(largest=math.exp(kinks[-1])), "x_u", {None: x_u})
        kinks = np.unique(np.maximum(kinks, math.log(x_u)))
    even = np.linspace(kinks[0], kinks[-1], _SCAN_POINTS)
    grid = np.unique(np.concatenate([even, kinks[:: math.ceil(kinks.size / _MAX_KINKS)]]))
    errors, _ = _best_x_u(levels, grid, x_u, zooms=2)
    if np.isinf(errors).all():
        return float(grid[-1])
    padded = np.concatenate([[np.inf], errors, [np.inf]])
    minima = np.flatnonzero((errors <= padded[:-2]) & (errors <= padded[2:]))
    kept = minima[np.argsort(errors[minima], kind="stable")[:_MINIMA_KEPT]]
    centres = grid[kept]
    reach = np.maximum(
        centres - grid[np.maximum(kept - 1, 0)], grid[np.minimum(kept + 1, grid.size - 1)] - centres
    )
    # The first rounds tell the minima apart; the later ones polish the winner alone.
    for keep, zooms in [(_MINIMA_KEPT, 3), (2, 3), (1, 4)] + [(1, 5)] * 3:
        around = np.clip(centres[:, None] + reach[:, None] * _ZOOM, grid[0], grid[-1])
        errors = _best_x_u(levels, around.ravel(), x_u, zooms)[0].reshape(around.shape)
        kept = np.argsort(errors.min(axis=1), kind="stable")[:keep]
        centres, reach = around[kept, errors[kept].argmin(axis=1)], reach[kept] / 4
    return float(centres[0])


def _fit(levels: list[Level], a_r: float | None, x_u: float | None) -> EifsFit:
    x_u = None if x_u is None else float(positive("x_u", x_u))
    if a_r is None:
        a_r = max(math.exp(_best_a_r(levels, x_u)), x_u or 0.0)
    log_a_r = np.log(positive("a_r", a_r)).reshape(1)
    if x_u is None:
        error, log_x_u = _best_x_u(levels, log_a_r, None, zooms=10)
        # With no x_u allowed, level_rows names the specimen at fault.
        x_u = a_r if np.isinf(error[0]) or log_x_u[0] >= log_a_r[0] else min(math.exp(log_x_u[0]), a_r)
    rows = level_rows(levels, a_r, x_u)
    error = _Trials(levels, log_a_r).errors(np.minimum(math.log(x_u), log_a_r)[:, None])
    alpha, q_beta = np.mean([(row.alpha, row.q * row.beta) for row in rows], axis=0).tolist()
    return EifsFit(float(a_r), float(x_u), alpha, q_beta, float(error[0, 0]))


def eifs_fit(
    specimen: Sequence[Hashable],
    stress: ArrayLike,
    t: ArrayLike,
    a: ArrayLike,
    a_r: float | None = None,
    x_u: float | None = None,
) -> EifsFit:
    """The general α and Qβ. A size not given is chosen to minimise Σ (F(EIFS) − k / (N + 1))².

    a_r stays between the smallest and the largest reading, and largest EIFS < x_u ≤ a_r.
    """
    return _fit(levels_of(specimens(specimen, stress, t, a)), a_r, x_u)


def eifs_95_fit(
    specimen: Sequence[Hashable],
    stress: ArrayLike,
    t: ArrayLike,
    a: ArrayLike,
    a_r: float | None = None,
    x_u: float | None = None,
) -> float:
    """Zhou's eq. 16 with the x_u, α and Qβ of `eifs_fit`. It has no confidence term."""
    fitted = eifs_fit(specimen, stress, t, a, a_r, x_u)
    return float(eifs_95(fitted.x_u, fitted.alpha, fitted.q_beta))


def at_lowest_x_u(levels: list[Level], fit: EifsFit) -> bool:
    """Whether the search ended with x_u just above the largest EIFS."""
    return bool(math.log(fit.x_u) - _Trials(levels, np.log([fit.a_r])).pooled.max() < 1e-4)
