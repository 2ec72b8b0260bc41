"""Two groups of Weibull lives with one known shape."""

import math
from typing import NamedTuple

from numpy.typing import ArrayLike

from xl_fatigue.method.checks import TooLittleData, probability, renaming
from xl_fatigue.method.life.sample import Sample, power_norm, sample
from xl_fatigue.method.materials import MaterialLike, shape
from xl_fatigue.text import Text

# Two-sided, so that each limit is a 95% bound.
INTERVAL = 0.90

_NO_FAILURE = Text(
    "No specimen has failed in either group, so the groups cannot be compared yet. Continue the test.",
    "两组都还没有破坏，无法比较。请继续试验。",
)


class Comparison(NamedTuple):
    """A figure that is unbounded is infinite."""

    ratio: float
    lower: float
    upper: float
    p: float


def group(number: int, lives: ArrayLike, failed: ArrayLike | None) -> Sample:
    with renaming(lives=f"lives_{number}", failed=f"failed_{number}"):
        return sample(lives, failed)


def _one_side(u: float, first: Sample, second: Sample, level: float) -> tuple[float, float]:
    """The lower bound on (β1/β2)^α, and the chance of so high a u if the two are equal."""
    from scipy.special import fdtrc, fdtri

    if not second.failures:
        return 0.0, 1.0
    k, r = first.failures + first.censored, second.failures
    return u * r / k / float(fdtri(2 * k, 2 * r, level)), float(fdtrc(2 * k, 2 * r, u * r / k))


def life_compare(
    lives_1: ArrayLike,
    lives_2: ArrayLike,
    material: MaterialLike,
    failed_1: ArrayLike | None = None,
    failed_2: ArrayLike | None = None,
    confidence: float = INTERVAL,
) -> Comparison:
    """β1/β2, its two-sided interval, and the p of no difference. The ratio of the sums of N^α is F.

    >>> round(life_compare([2, 4], [1, 2], "Al").ratio, 9)
    2.0
    """
    alpha, first, second = shape(material), group(1, lives_1, failed_1), group(2, lives_2, failed_2)
    if not first.failures + second.failures:
        raise TooLittleData(_NO_FAILURE, "lives_1")
    level = (1 + float(probability("confidence", confidence))) / 2
    u = (power_norm(first.lives, alpha) / power_norm(second.lives, alpha)) ** alpha
    (lower, p_above), (inverse, p_below) = (
        _one_side(u, first, second, level),
        _one_side(1 / u, second, first, level),
    )
    ratio, upper = (u * second.failures / first.failures, 1 / inverse) if first.failures else (math.inf,) * 2
    return Comparison(
        ratio ** (1 / alpha), lower ** (1 / alpha), upper ** (1 / alpha), min(1.0, 2 * p_above, 2 * p_below)
    )
