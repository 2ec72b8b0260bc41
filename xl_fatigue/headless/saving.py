"""Saving a recalculated workbook. Only the results and the charts' copies of them change."""

import io
import re
import zipfile
from functools import partial
from html import unescape
from pathlib import Path

from xl_fatigue.files import writing
from xl_fatigue.formula.nodes import Reference
from xl_fatigue.formula.parser import parse
from xl_fatigue.formula.sheet import DefinedName
from xl_fatigue.formula.values import Scalar
from xl_fatigue.headless.calculation import Calculation, Progress, calculate
from xl_fatigue.headless.chart_caches import refreshed
from xl_fatigue.headless.freeze import Draft, entries_to_keep, finish_freezing, formulas_to_freeze
from xl_fatigue.text import Text
from xl_fatigue.xlsx.addresses import address
from xl_fatigue.xlsx.package import Package, part_key
from xl_fatigue.xlsx.sheet_patch import Update, Updates, patch_sheet

_WRITING = Text("Writing", "正在写入")


def save(
    calculation: Calculation,
    path: Path,
    *,
    values_only: bool = False,
    replace: bool = False,
    progress: Progress = lambda stage, share: None,
) -> None:
    """With `values_only`, every formula that calls our functions is replaced by its result."""
    kept = entries_to_keep(calculation) if values_only else {}
    try:
        content = _patched(calculation, values_only, kept, progress)
    except (ValueError, LookupError) as fault:
        raise calculation.package.damaged(fault) from fault
    if kept:
        # A frozen template says that it is one, so its results are calculated once more.
        content = _patched(calculate(Package(path, content), progress), False, {}, progress)
    with writing(path, replace=replace) as file:
        file.write_bytes(content)


def packed(draft: Draft, *, dated: bool) -> bytes:
    """Without its dates, a workbook that is built twice has the same bytes."""
    package = draft.package
    for name in () if dated else ("created", "modified"):
        draft.remove_elements("docProps/core.xml", name, lambda _: True)
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for member in package.members:
            key = part_key(member.filename)
            content = draft.changed[key] if key in draft.changed else package.read(member.filename)
            if content is not None:
                entry = zipfile.ZipInfo(member.filename, member.date_time)
                archive.writestr(entry, content, member.compress_type)
    return file.getvalue()


def _plotted(calculation: Calculation, reference: bytes) -> list[Scalar] | None:
    tree = parse(unescape(reference.decode()))
    if not isinstance(tree, Reference) or (tree.sheet or "").lower() not in calculation.book.sheets:
        return None
    values = calculation.value_of(DefinedName("", None, tree))
    return [value for row in values for value in row] if isinstance(values, list) else [values]


def _patched(
    calculation: Calculation, values_only: bool, kept: dict[str, Updates], progress: Progress
) -> bytes:
    draft, sheets = Draft(calculation.package), calculation.book.sheets.values()
    to_freeze = formulas_to_freeze(calculation) if values_only else set()
    for done, sheet in enumerate(sheets):
        updates = kept.get(sheet.part, {})
        for formula in sheet.formulas:
            frozen = formula in to_freeze
            if calculation.is_new and not (frozen or formula.is_array or formula.failure):
                continue
            for row, column in formula.area.positions():
                updates.setdefault(row, {})[column] = Update(calculation.result(formula, row, column), frozen)

        def on_row(share: float, done: int = done) -> None:
            progress(_WRITING, (done + share) / len(sheets))

        if updates:
            last_cell = address(sheet.last_row, sheet.last_column)
            draft.put(sheet.part, patch_sheet(draft.xml(sheet.part), last_cell, updates, on_row))
    for member in calculation.package.members:
        if re.fullmatch(r"xl/charts/chart[^/]*\.xml", part_key(member.filename)):
            draft.put(member.filename, refreshed(draft.xml(member.filename), partial(_plotted, calculation)))
    if values_only:
        finish_freezing(draft, calculation)
    return packed(draft, dated=not calculation.is_new)
