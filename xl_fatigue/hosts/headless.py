"""The released name of `xl_fatigue.headless`."""

from xl_fatigue.headless import UNCALCULATED, Calculation, Problem, evaluate, recalculate, save

__all__ = ["UNCALCULATED", "Calculation", "Problem", "evaluate", "recalculate", "save"]
