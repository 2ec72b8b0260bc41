"""What goes into a new workbook, and how much room its tables get."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from xl_fatigue.text import Text

# By the name of the cell or column. A Text is written in the workbook's language.
Entries: TypeAlias = dict[str, object]
Rows: TypeAlias = Literal["specimens", "spectrum", "readings", "details"]

USUAL_ROWS: dict[Rows, int] = {"specimens": 60, "spectrum": 500, "readings": 1000, "details": 500}
MOST_ROWS: dict[Rows, int] = {"specimens": 2000, "spectrum": 20_000, "readings": 20_000, "details": 500}


class Finding(NamedTuple):
    """A doubt that an import or an upgrade leaves. It stands until it is accepted, or `test` fails."""

    words: Text
    test: str = "TRUE"


@dataclass
class Filling:
    entries: Entries = field(default_factory=dict)
    # Columns of a file that we do not know, by header, for the table that has the entry named.
    extras: dict[str, list[tuple[str, list[object]]]] = field(default_factory=dict)
    notes: list[Text] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    is_example: bool = False
    # The room that was asked for.
    rows: dict[Rows, int] = field(default_factory=dict)

    def column(self, name: str) -> list[object]:
        cells = self.entries.get(name)
        return cells if isinstance(cells, list) else []

    def room(self, kind: Rows, name: str) -> int:
        """Rows for the table that has this entry: the data, with room to spare."""
        filled = len(self.column(name))
        spare = min(filled + max(20, filled // 10), MOST_ROWS[kind]) if filled else 0
        return max(self.rows.get(kind, USUAL_ROWS[kind]), spare, filled)
