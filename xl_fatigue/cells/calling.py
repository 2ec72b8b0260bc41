"""The one door through which every host calls a function."""

from xl_fatigue.cells.errors import Result
from xl_fatigue.cells.evaluation import call_found
from xl_fatigue.cells.registry import find
from xl_fatigue.method.doubts import DoubtWarning
from xl_fatigue.method.reviewing import distinct


def call(name: str, *cells: object) -> Result:
    """Call a cell function. It never raises on bad data.

    Arguments are numbers, text, booleans, None (a blank), CellError, flat lists, lists of rows, numpy arrays,
    or a pandas Series or DataFrame. A masked value is a blank, and so are NaN, NA and NaT in pandas.
    The result is a float, text, a CellError, or a list of rows of those.
    """
    return call_found(find, name, cells)


def examine(name: str, *cells: object) -> tuple[Result, list[DoubtWarning]]:
    """As `call`, with the doubts about the result."""
    doubts: list[DoubtWarning] = []
    return call_found(find, name, cells, doubts), distinct(doubts)
