"""Regression of log life with survivors, and its bounds by the modified likelihood root r*.

    ln N = b0 + b1·x + σW

W is smallest-extreme-value (Weibull lives, σ = 1/α) or normal. With τ = 1/σ and θ = τb, each residual
z = τ·ln N − θ0 − θ1·x is linear in the parameters, and the likelihood is concave in them.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xl_fatigue.method.checks import Array, OutsideModel, TooLittleData
from xl_fatigue.method.life.sample import Sample
from xl_fatigue.method.roots import root_from
from xl_fatigue.text import Text

# An estimated σ needs this many failures more than the line has coefficients.
SPARE_FAILURES = 3

_FEW = Text(
    "This fit needs {needed} failures, and the data have {failures} so far. Test more specimens.",
    "该拟合至少需要 {needed} 个破坏数据，目前有 {failures} 个。请增加试件。",
)
_ONE_STRESS = Text(
    "All failures are at one stress, so there is no slope to fit. Test at another stress too.",
    "所有破坏都在同一应力下，无法拟合斜率。请在其他应力下补做试验。",
)
_NO_SCATTER = Text(
    "The failures have no scatter to fit. Check for copied or calculated entries.",
    "破坏数据没有可拟合的分散性。请检查是否为复制或计算得到的数。",
)
NO_ROOT = Text(
    "The data are too few to give this bound. Test more specimens, over a wider range of stress.",
    "数据不足以给出该置信限。请增加试件，并扩大应力范围。",
)


def _extreme_value(z: Array, failed: Array) -> tuple[float, Array, Array]:
    """The log likelihood of the residuals, its slope in each, and minus its curvature in each."""
    hazard = np.exp(z)
    return float(failed.dot(z) - np.add.reduce(hazard)), failed - hazard, hazard


def _normal(z: Array, failed: Array) -> tuple[float, Array, Array]:
    from scipy.special import log_ndtr

    log_density, log_survival = -z * z / 2, log_ndtr(-z)
    hazard = np.exp(log_density - log_survival) / math.sqrt(math.tau)
    return (
        float(np.where(failed, log_density, log_survival).sum()),
        -np.where(failed, z, hazard),
        np.where(failed, 1.0, hazard * (hazard - z)),
    )


def _solve(matrix: list[list[float]], vector: list[float]) -> tuple[list[float], float]:
    """The solution and the determinant, for a positive definite matrix. At this size numpy is slower."""
    if not vector:
        return [], 1.0
    (pivot, *row), first = matrix[0], vector[0]
    if not pivot > 0:
        raise OutsideModel(NO_ROOT, "lives")
    shares = [entry / pivot for entry in row]
    rest, determinant = _solve(
        [
            [a - share * b for a, b in zip(line[1:], row, strict=True)]
            for line, share in zip(matrix[1:], shares, strict=True)
        ],
        [entry - share * first for entry, share in zip(vector[1:], shares, strict=True)],
    )
    return [first / pivot - sum(map(float.__mul__, shares, rest)), *rest], determinant * pivot


class _Maximum(NamedTuple):
    log_likelihood: float
    tau: float
    thetas: list[float]
    information: float  # the determinant of minus the Hessian
    slopes: Array  # of the log likelihood, in each residual


class Regression:
    """The maximum-likelihood line. With no `x` it is one sample, and with no `sigma` that is estimated."""

    def __init__(self, tested: Sample, x: Array | None, *, normal: bool, sigma: float | None = None) -> None:
        self.normal, self.failures, self._known = normal, tested.failures, sigma is not None
        self._failed = tested.failed.astype(float)
        self._coefficients = 1 if x is None else 2
        needed = self._coefficients + (0 if self._known else SPARE_FAILURES)
        if self.failures < needed:
            raise TooLittleData(_FEW.format(needed=needed, failures=self.failures), "lives")
        logs, ones = np.log(tested.lives), np.ones(tested.lives.size)
        # Centred on the failures, where their least-squares line passes.
        self._y_centre = float(self._failed.dot(logs)) / self.failures
        self._x_centre = 0.0 if x is None else float(self._failed.dot(x)) / self.failures
        self._y, self._x = logs - self._y_centre, 0 * ones if x is None else x - self._x_centre
        spread = float(self._failed.dot(self._x * self._x))
        if x is not None and spread < 1e-18:
            raise TooLittleData(_ONE_STRESS, "s_max")
        slope = float(self._failed.dot(self._x * self._y)) / (spread or 1)
        residuals = self._y - slope * self._x
        if not self._known and self._failed.dot(np.abs(residuals)) < 1e-9:
            raise OutsideModel(_NO_SCATTER, "lives")
        tau = 1 / (sigma or float(np.abs(residuals).max()))
        start = [tau * max(float(residuals.max()) - 1 / tau, 0), tau * slope]
        self._best = self._maximise(self._y, [-ones, -self._x][: self._coefficients], 0.0, tau, start)
        self.sigma = 1 / self._best.tau
        self._level, self.slope = (theta * self.sigma for theta in [*self._best.thetas, 0.0][:2])
        self.intercept = self._y_centre + self._level - self.slope * self._x_centre

    def _maximise(
        self, y: Array, columns: list[Array], shift: float, tau: float, thetas: list[float]
    ) -> _Maximum:
        """Newton's method with step halving, on z = τ·y + Σ θ·column + shift."""
        law, failed, count = _normal if self.normal else _extreme_value, self._failed, self.failures
        free = not self._known
        design = np.array([y] * free + columns)
        offset = shift if free else tau * y + shift
        point = ([tau] * free + thetas)[: len(design)]
        step, best = [0.0] * len(point), -math.inf
        for _ in range(300):
            trial = [value + change for value, change in zip(point, step, strict=True)]
            tau = trial[0] if free else tau
            height, slopes, weights = law(np.dot(trial, design) + offset, failed)
            height = height + count * math.log(tau) if tau > 0 else -math.inf
            if not height >= best - 1e-9:
                step = [change / 2 for change in step]
                continue
            point, best = trial, height
            gradient, matrix = design.dot(slopes).tolist(), (design * weights).dot(design.T).tolist()
            if free:
                gradient[0] += count / tau
                matrix[0][0] += count / (tau * tau)
            step, information = _solve(matrix, gradient)
            if sum(map(float.__mul__, step, gradient)) < 1e-14:
                return _Maximum(height, tau, point[free:], information, slopes)
        raise OutsideModel(NO_ROOT, "lives")

    def _root(self, held: _Maximum, gap: float, score: float) -> float:
        """r*, given the fit with one quantity held `gap` below its estimate, and the score in it."""
        best = self._best
        rho = math.copysign(math.sqrt(2 * max(best.log_likelihood - held.log_likelihood, 0)), gap)
        q = (
            score
            * (held.tau / best.tau) ** (self._coefficients + 1)
            * math.sqrt(held.information / best.information)
        )
        return rho + math.log(q / rho) / rho if abs(rho) >= 0.05 and q * rho > 0 else rho

    def _start(self, y: Array) -> float:
        """A τ at which no residual of the held line overflows."""
        return self._best.tau if self._known else min(self._best.tau, 3 / float(np.abs(y).max()))

    def quantile(self, reliability: float) -> float:
        """The value of W that this share of lives exceeds."""
        from scipy.special import ndtri

        return -float(ndtri(reliability)) if self.normal else math.log(-math.log(reliability))

    def log_life(self, x: float, reliability: float) -> float:
        return self.intercept + self.slope * x + self.sigma * self.quantile(reliability)

    def root_at_life(self, log_life: float, x: float, reliability: float) -> float:
        """r* for the claim that this is the log life at x. It rises as the claim falls."""
        y, across = self._y + (self._y_centre - log_life), self._x + (self._x_centre - x)
        gap, w = self.log_life(x, reliability) - log_life, self.quantile(reliability)
        # The held line starts tilted towards the data.
        slope = self.slope + gap * float(across.sum()) / (float(across.dot(across)) or 1)
        tau = self._start(y - slope * across)
        held = self._maximise(y, [-across][: self._coefficients - 1], w, tau, [tau * slope])
        return self._root(held, gap, -float(held.slopes.sum()))

    def root_at_slope(self, slope: float) -> float:
        """r* for the claim that this is b1. It rises as the claim falls."""
        y = self._y - slope * self._x
        tau = self._start(y - self._level)
        # For Weibull lives this is the best level at that τ.
        level = float(np.logaddexp.reduce(tau * y)) - math.log(self.failures)
        held = self._maximise(y, [np.full(y.size, -1.0)], 0.0, tau, [level])
        return self._root(held, self.slope - slope, -float(held.slopes.dot(self._x)))

    def chance_of_bend(self) -> float:
        """The p of a term in x², for a fit whose σ is estimated. It needs failures at three values of x.

        Read as the F that it equals for complete normal samples, the likelihood ratio holds in small ones.
        """
        from scipy.special import fdtrc

        best, freedom = self._best, self.failures - 3
        columns = [np.full(self._x.size, -1.0), -self._x, -((self._x / np.ptp(self._x)) ** 2)]
        try:
            bent = self._maximise(self._y, columns, 0.0, best.tau, [*best.thetas, 0.0])
        except OutsideModel:
            # The failures lie exactly on a bent line.
            return 0.0
        gain = max(bent.log_likelihood - best.log_likelihood, 0)
        return float(fdtrc(1, freedom, freedom * math.expm1(2 * gain / self.failures)))

    def root_of_growing_scatter(self) -> float:
        """The root of the likelihood ratio for σ·exp(−γx) in place of an estimated σ; 0 unless γ > 0."""
        best, x = self._best, self._x

        def refitted(gamma: float) -> tuple[float, float]:
            """The log likelihood, and its slope in γ. Weights add no term: the failures' x sum to 0."""
            weights = np.exp(gamma * x)
            tau, *thetas = (value / float(weights.max()) for value in (best.tau, *best.thetas))
            fit = self._maximise(weights * self._y, [-weights, -weights * x], 0.0, tau, thetas)
            z = weights * (fit.tau * self._y - fit.thetas[0] - fit.thetas[1] * x)
            return fit.log_likelihood, float(fit.slopes.dot(z * x))

        step, rise = 0.5 / float(np.ptp(x)), refitted(0.0)[1]
        if rise <= 0:
            return 0.0
        gamma = root_from(lambda gamma: refitted(gamma)[1], 0.0, step, rise, doublings=3)
        gain = refitted(8 * step if math.isnan(gamma) else gamma)[0] - best.log_likelihood
        return math.sqrt(2 * max(gain, 0))

    def guarded(self, confidence: float) -> float:
        """The r* of a lower bound. The 1/r is our own guard, chosen by simulation."""
        from scipy.special import ndtri

        return float(ndtri(confidence)) + 1 / self.failures

    def lower_life(self, x: float, reliability: float, confidence: float) -> float:
        """The lower confidence bound on the life at x."""
        goal, estimate = self.guarded(confidence), self.log_life(x, reliability)
        bound = reach(lambda held: self.root_at_life(held, x, reliability), goal, estimate, -self.sigma / 2)
        if math.isnan(bound):
            raise OutsideModel(NO_ROOT, "lives")
        return math.exp(bound)

    def slope_limit(self, goal: float) -> float:
        """The b1 at which r* is `goal`; NaN if there is none."""
        error = self.sigma / math.sqrt(float(self._failed.dot(self._x * self._x)))
        return reach(self.root_at_slope, goal, self.slope, -1.25 * abs(goal) * error)


def reach(root: Callable[[float], float], goal: float, estimate: float, step: float) -> float:
    """Where r* reaches `goal`. It is 0 at the estimate, and rises in the direction of `step`."""
    return root_from(lambda held: root(held) - goal, estimate, step * math.copysign(1, goal), -goal)
