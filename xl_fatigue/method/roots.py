"""Finding a root. Importing `scipy.optimize` would double the time to a first result."""

import math
from collections.abc import Callable


def root_from(
    function: Callable[[float], float], start: float, step: float, at_start: float, doublings: int = 12
) -> float:
    """Where `function` first changes sign, stepping out from `start` and doubling the step; NaN if nowhere.

    The root is closed in on by false position with Anderson and Björck's scaling, to 1e-10 of the step.
    """
    near, at_near = start, at_start
    for doubling in range(doublings + 1):
        far = start + step * 2.0**doubling
        at_far = function(far)
        if at_far * at_near <= 0:
            break
        near, at_near = far, at_far
    else:
        return math.nan
    for _ in range(100):
        move = at_far * (near - far) / (at_far - at_near)
        if not abs(move) > 1e-10 * abs(step):
            return far + move
        at_new = function(far + move)
        if at_new * at_far < 0:
            near, at_near = far, at_far
        else:
            at_near *= 1 - at_new / at_far if abs(at_new) < abs(at_far) else 0.5
        far, at_far = far + move, at_new
    return math.nan
