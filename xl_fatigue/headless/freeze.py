"""What else a copy for reviewers needs, once the cells that call our functions are constants."""

import re
from collections.abc import Callable

from xl_fatigue.cells.errors import UNCALCULATED, CellError
from xl_fatigue.formula.own_functions import all_calls, own_calls
from xl_fatigue.formula.parser import parse
from xl_fatigue.formula.sheet import Area, Formula
from xl_fatigue.formula.values import Scalar
from xl_fatigue.headless.calculation import Calculation, Shown
from xl_fatigue.xlsx.package import Package, part_key, relationships_part
from xl_fatigue.xlsx.sheet_patch import Update, Updates
from xl_fatigue.xlsx.sheet_xml import Element, scan_elements
from xl_fatigue.xlsx.splice import Span, escaped, spliced

_LINK_NUMBER = re.compile(rb"\[[1-9][0-9]*\]")
_LONGEST_STRING = 255
_LONGEST_FORMULA = 8192


class Draft:
    """A package with some parts replaced or dropped."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self.changed: dict[str, bytes | None] = {}

    def xml(self, part: str) -> bytes:
        return self.changed.get(part_key(part)) or self.package.xml(part)

    def put(self, part: str, xml: bytes | None) -> None:
        self.changed[part_key(part)] = xml

    def remove_elements(
        self, part: str, name: str, unwanted: Callable[[Element], object], depth: int = 2
    ) -> None:
        xml = self.xml(part)
        edits = [
            Span(xml, element).removed() for element in scan_elements(xml, name, depth) if unwanted(element)
        ]
        if edits:
            self.put(part, spliced(xml, edits))

    def drop_workbook_parts(self, kind: str) -> None:
        workbook = self.package.workbook_part
        links = {key: link for key, link in self.package.relationships(workbook).items() if link.kind == kind}
        parts = {part_key(link.target) for link in links.values()}
        self.remove_elements(
            relationships_part(workbook), "Relationship", lambda link: link.attributes.get("Id") in links
        )
        self.remove_elements(
            "[Content_Types].xml",
            "Override",
            lambda entry: part_key(entry.attributes.get("PartName", "")) in parts,
        )
        for part in parts:
            self.changed |= dict.fromkeys((part, relationships_part(part)))


def formulas_to_freeze(calculation: Calculation) -> set[Formula]:
    frozen, book = set(calculation.own_formulas), calculation.book
    if any(formula.spills for formula in frozen):
        # A reference such as B2# would be #REF! once B2 no longer spills.
        frozen |= {
            formula
            for formula in book.formulas()
            if "ANCHORARRAY" in all_calls(formula.tree, book, formula.area.sheet)
        }
    return frozen


def entries_to_keep(calculation: Calculation) -> dict[str, Updates]:
    """What a template keeps of its entries, by the sheet's part. A frozen copy keeps what it has."""
    places, kept = calculation.places("xlf_"), dict[str, Updates]()

    def keep(area: Area, row: int, column: int, value: Scalar) -> None:
        if value is not None:
            kept.setdefault(area.sheet.part, {}).setdefault(row, {})[column] = Update(value, frozen=True)

    flag = places.get("xlf_frozen")
    if flag and not calculation.shown(flag):
        keep(flag, flag.top, flag.left, True)
        for name, entries in places.items():
            if "_entries_" in name and entries and (copy := places[name.replace("_entries_", "_frozen_")]):
                for (row, column), cell in zip(copy.positions(), entries.positions(), strict=False):
                    value = calculation.shown(Area(entries.sheet, *cell, *cell))
                    assert not isinstance(value, list)
                    keep(copy, row, column, value)
    return kept


def finish_freezing(draft: Draft, calculation: Calculation) -> None:
    book = calculation.book
    _freeze_names(draft, calculation)
    for table in book.tables.values():
        for name in ("calculatedColumnFormula", "totalsRowFormula"):
            draft.remove_elements(
                table.part, name, lambda formula: own_calls(parse(formula.text), book, None), depth=4
            )
    if calculation.own_formulas:
        # Excel offers to repair a file whose chain lists a cell with no formula. It builds a new one.
        draft.drop_workbook_parts("calcChain")
    _drop_links_to_add_ins(draft)


def _freeze_names(draft: Draft, calculation: Calculation) -> None:
    part, book = draft.package.workbook_part, calculation.book
    xml, edits = draft.xml(part), []
    for element in scan_elements(xml, "definedName", depth=3):
        local = element.attributes.get("localSheetId")
        scope = None if local is None else book.listed_sheets[int(local)]
        defined = book.find_name(element.attributes.get("name", ""), scope)
        if defined and own_calls(defined.tree, book, scope):
            edits.append(Span(xml, element).rewritten(escaped(_constant(calculation.value_of(defined)))))
    if edits:
        draft.put(part, spliced(xml, edits))


def _constant(value: Shown) -> str:
    if not isinstance(value, list):
        return _literal(value)
    text = "{" + ";".join(",".join(map(_literal, row)) for row in value) + "}"
    return text if len(text) <= _LONGEST_FORMULA else "#N/A"


def _literal(value: Scalar) -> str:
    if isinstance(value, CellError):
        return "#N/A" if value.code == UNCALCULATED else value.code
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"' if len(value) <= _LONGEST_STRING else "#N/A"
    return '""' if value is None else str(value).upper()


def _drop_links_to_add_ins(draft: Draft) -> None:
    """Spare the reviewer a prompt to update links. Links are numbered, so all go or none does."""
    package = draft.package
    links = package.related(package.workbook_part, "externalLink")
    targets = [link.target for part in links for link in package.relationships(part).values()]
    if not targets or not all(target.lower().endswith((".xlam", ".xla")) for target in targets):
        return
    plain = {part_key(part) for part in links + package.related(package.workbook_part, "sharedStrings")}
    parts = [key for member in package.members if (key := part_key(member.filename)).endswith(".xml")]
    if not any(_LINK_NUMBER.search(draft.xml(part)) for part in parts if part not in plain):
        draft.remove_elements(package.workbook_part, "externalReferences", lambda _: True)
        draft.drop_workbook_parts("externalLink")
