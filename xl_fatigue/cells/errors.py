"""Cell errors: what a host shows as #N/A, #VALUE! or #NUM!."""

from dataclasses import dataclass

from xl_fatigue.text import Text

TOO_LITTLE_DATA = "#N/A"
UNREADABLE = "#VALUE!"
OUTSIDE_MODEL = "#NUM!"
# Stands for a cell that `calc` did not calculate. It is not one of Excel's.
UNCALCULATED = "#UNCALCULATED"


@dataclass(frozen=True)
class CellError:
    """An error value. Hosts pass one in for an error cell, and get one back for a refused call."""

    code: str
    message: str = ""

    def __str__(self) -> str:
        return f"{self.code} {self.message}".rstrip()


Value = float | str | CellError
Result = Value | list[list[Value]]


class Refused(Exception):
    """Ends a call with this error. It never leaves `call`."""

    def __init__(self, error: CellError) -> None:
        super().__init__(error)
        self.error = error


def out_of_range() -> CellError:
    why = Text(
        "The result is too large or too small to be calculated. Check the sizes and units of the entries.",
        "结果过大或过小，无法计算。请检查输入的数量级和单位。",
    )
    return CellError(OUTSIDE_MODEL, str(why))
