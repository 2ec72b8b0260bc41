"""What is declared about one argument of a cell function."""

from dataclasses import dataclass
from typing import Literal

from xl_fatigue.text import Text

Quantity = Literal["life", "stress", "length", "time", "plain"]
# How an argument is read. A "table" column is read by its function, together with the columns it pairs with.
Kind = Literal["number", "factor", "word", "material", "table"]
# Help that follows these words is about cells only, so Python's docstrings end before them.
IN_A_SHEET = Text("In a sheet", "在表格中")


@dataclass(frozen=True)
class Parameter:
    name: str
    help: Text
    quantity: Quantity = "plain"
    optional: bool = False
    # Hosts that pass a skipped argument as 0 must not take such a 0 for an omission.
    zero_is_legal: bool = False
    kind: Kind = "number"
    # The result depends on its being in cycles or mm; for a material, on its name meaning MPa.
    fixes_unit: bool = False
