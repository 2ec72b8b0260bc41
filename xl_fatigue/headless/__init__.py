"""Recalculation with no spreadsheet program: what `xl-fatigue eval` and `xl-fatigue calc` run on."""

from xl_fatigue.cells.errors import UNCALCULATED
from xl_fatigue.headless.calculation import Calculation, Problem, evaluate, recalculate
from xl_fatigue.headless.saving import save

__all__ = ["UNCALCULATED", "Calculation", "Problem", "evaluate", "recalculate", "save"]
