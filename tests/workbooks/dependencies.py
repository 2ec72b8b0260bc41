"""The formulas of a workbook, and the cells that each refers to in any branch, by openpyxl's tokenizer."""

import re
from functools import cache

from openpyxl.formula import Tokenizer
from openpyxl.utils.cell import get_column_letter, range_boundaries


def formulas_of(book):
    for sheet in book:
        for cell in sheet._cells.values():
            if cell.data_type == "f":
                yield (
                    sheet.title,
                    getattr(cell.value, "ref", cell.coordinate),
                    getattr(cell.value, "text", cell.value),
                )


def kinds_of_formula(book):
    """One of each column's, as tokens."""
    kinds = {re.sub(r"(?<=\$[A-Z])([A-Z]?)\d+", r"\1", text): text for *_, text in formulas_of(book)}
    return [Tokenizer(text).items for text in kinds.values()]


@cache
def cells_of(sheet, address):
    left, top, right, bottom = range_boundaries(address.replace("$", ""))
    return [
        (sheet, f"{get_column_letter(x)}{y}") for x in range(left, right + 1) for y in range(top, bottom + 1)
    ]


def dependency_graph(book):
    """Nodes are cells, ranges and defined names. A name that is not defined raises."""
    graph = {}

    def needs(text, sheet):
        found = []
        for reference in (token.value for token in Tokenizer(text).items if token.subtype == "RANGE"):
            other, _, cells = reference.rpartition("!")
            node = (
                reference if reference in book.defined_names else ("range", other.strip("'") or sheet, cells)
            )
            if node != reference:
                graph[node] = cells_of(*node[1:])
            found.append(node)
        return found

    for name, defined in book.defined_names.items():
        graph[name] = needs(f"={defined.attr_text}", None)
    for sheet, address, text in formulas_of(book):
        graph |= dict.fromkeys(cells_of(sheet, address), needs(text.replace("):INDEX(", "),INDEX("), sheet))
    return graph
