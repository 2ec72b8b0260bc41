"""The values that pass between VBA and Python.

In: what pywin32 makes of VBA's variants. A range is a tuple of rows, and an error value is its
COM status, a negative integer. Out: one flat list, [rows, columns, reason, values...], with 0 rows
for a single value. COM cannot carry a cell error back, so an integer stands for one.
"""

import datetime
import math

from xl_fatigue.cells.errors import OUTSIDE_MODEL, UNREADABLE, CellError, Result, Value

Reply = list[int | float | str]

# Error numbers that Excel does not use. VBA sends one in place of a range that it will not read.
SEVERAL_AREAS = 2901
TOO_LARGE = 2902

# Every Excel since 2016 can show these.
_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
}
_CODES = {number: code for code, number in _NUMBERS.items()} | {2045: "#SPILL!", 2050: "#CALC!"}
_VBA_ERROR = 0x800A0000
_REASONS_SHOWN = 3


def error_number(value: object) -> int | None:
    """The number given to CVErr, if `value` is an error. Excel's numbers are all floats."""
    if isinstance(value, int) and value < 0 and value & 0xFFFF0000 == _VBA_ERROR:
        return value & 0xFFFF
    return None


def argument(value: object) -> object:
    """One argument, as `xl_fatigue.call` takes it."""
    if not isinstance(value, tuple):
        return _entry(value)
    # An array that a formula computes has one dimension when it is a single row.
    rows = value if value and isinstance(value[0], tuple) else (value,)
    return [[entry if type(entry) is float else _entry(entry) for entry in row] for row in rows]


def _entry(value: object) -> object:
    if isinstance(value, datetime.datetime):
        return datetime.datetime.combine(value.date(), value.time())
    number = error_number(value)
    return value if number is None else CellError(_CODES.get(number, UNREADABLE))


def reply(result: Result, remark: str = "") -> Reply:
    """The `remark` takes the place of the reason, if there is no error."""
    if isinstance(result, list):
        rows, columns = len(result), len(result[0])
        values = [value for row in result for value in row]
    else:
        rows, columns, values = 0, 0, [result]
    reasons = dict.fromkeys(value.message or value.code for value in values if isinstance(value, CellError))
    return [rows, columns, "\n".join(list(reasons)[:_REASONS_SHOWN]) or remark, *map(_encoded, values)]


def _encoded(value: Value) -> int | float | str:
    if isinstance(value, CellError):
        return _NUMBERS.get(value.code, _NUMBERS[UNREADABLE])
    if isinstance(value, str):
        return str(value)
    return float(value) if math.isfinite(value) else _NUMBERS[OUTSIDE_MODEL]
