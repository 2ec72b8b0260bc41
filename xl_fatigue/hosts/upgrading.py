"""Carrying the entries of a format 1 workbook into today's template. The old file is only read."""

import re
from contextlib import suppress
from pathlib import Path

from xl_fatigue.cells.errors import CellError
from xl_fatigue.cells.numbers import read_life, read_number, word_key
from xl_fatigue.files import WRITTEN
from xl_fatigue.formula.sheet import Area
from xl_fatigue.hosts.creating import DOUBT, check_name, write_filled
from xl_fatigue.hosts.headless import Calculation, recalculate
from xl_fatigue.hosts.headless.report import readable
from xl_fatigue.method.checks import ModelError, Unreadable
from xl_fatigue.method.materials import ALUMINIUM, constants
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.kit.filling import Filling, Finding
from xl_fatigue.workbooks.kit.words import Lang
from xl_fatigue.workbooks.parts.material import ALUMINIUM_NAMES, TITANIUM_NAMES
from xl_fatigue.xlsx.addresses import address, qualified

_FACTORS = " ".join(f"factor_{key}" for key in ["a", "b", "c", "d", "e", "f", "u", "eta", "r_c", "other"])
# Each template's settings as format 1 lists them from B5 down, and the row of its test number.
_FORMAT_1 = {
    "eifs": ("source a_r x_u design_stress repair_size design_life reliability allowed", 24),
    "detail_life": (f"material alpha s s_m0 base {_FACTORS} cutoff limit blocks frf s_t s_c s_r", 32),
    "dfr_two_point": ("material alpha s s_m0 s_max_1 s_max_2 s_t s_c s_r", 21),
    "dfr_single": ("material alpha s s_m0 s_max ratio s_t s_c s_r target", 21),
    "dfr_strength": (
        "material alpha s s_m0 dfr s_max ratio s_t s_c s_r n0 r0 reliability slope limit limit_ratio a0 q a",
        29,
    ),
}
_FIRST_ROW, _COLUMN = 5, 2
_OUR_SHEETS = re.compile(".* (Report|Working|Add-in|Checks|Plot data|Tables)")
_TEXTS = re.compile(
    r"in_(ids|labels|locations|remarks|dates?|specimen|failed|test|detail|laboratory|note)(_\d)?"
)
_SENTENCES = ("out_status", "out_warnings", "out_agreement")
_DAYS_TO_1904 = 1462

_NOT_OURS = Text(
    "{path} is not a template of format 1, so there is nothing to upgrade.",
    "{path} 不是格式 1 的模板，无需升级。",
)
_SAME_FILE = Text("Give the upgraded workbook another name.", "请为升级后的工作簿另取文件名。")
_TORN = Text(
    "The columns of the table on {sheet} no longer line up, after a cut and paste. Copy the table into a new "
    "workbook, and import that with new --from.",
    "剪切粘贴后，“{sheet}”页表格的各列已错位。请把表格复制到新工作簿，再用 new --from 导入。",
)
_UPGRADED = Text("Upgraded from {name}, of format 1.", "由格式 1 的 {name} 升级而来。")
_MOVED = Text(
    "Settings had been cut and pasted in the old workbook, so each was read beside its label. Check them "
    "all.",
    "旧工作簿中的设置曾被剪切粘贴，现按标签旁的位置读取。请逐项核对。",
)
_WAS = Text("{cell} was {old}, and is now {new}.", "{cell} 原为 {old}，现为 {new}。")
_WAS_FORMULA = Text("{cell} was a formula. Its value was carried.", "{cell} 原为公式，已转入其数值。")
_OTHER_SHEETS = Text(
    "Your own sheets stay in the old workbook: {sheets}.", "您自己的工作表仍留在旧工作簿中：{sheets}。"
)
_S_T = Text(
    "S_T is 1, which the old template had filled in. Check that it is the value for these specimens.",
    "S_T 为 1，这是旧模板预填的值。请核对它是否适用于这些试件。",
)
_CHANGED = Text("Changed: {name} was {old}, and is now {new}.", "有变化：{name} 原为 {old}，现为 {new}。")
_SAME = Text("No result changed.", "结果均无变化。")


def _plain(name: str, text: str) -> object:
    """Format 1 left to the add-in some text that today's formulas do not read."""
    key = word_key(text)
    if name == "in_material":
        if key not in (*ALUMINIUM_NAMES, *TITANIUM_NAMES, "al", "ti") and not re.match(
            r"[2567]\d{3}-t|.合金", key
        ):
            with suppress(ModelError):
                return "Al" if constants(text) == ALUMINIUM else "Ti"
    elif not _TEXTS.fullmatch(name) and not re.fullmatch(r">?\d+(\.\d+)?万?", text):
        with suppress(Unreadable):
            if name.startswith("in_lives"):
                life, survived = read_life(text)
                return f">{life:.15g}" if survived else life
        for quantity in ("plain", "stress", "length"):
            with suppress(Unreadable):
                return read_number(text, quantity)
    return text


def _entry(old: Calculation, name: str, area: Area, row: int, notes: list[Text]) -> object:
    value = old.shown(Area(area.sheet, row, area.left, row, area.left))
    cell = qualified(area.sheet.name, address(row, area.left))
    if (area.sheet.name, address(row, area.left)) in old.values:
        notes.append(_WAS_FORMULA.format(cell=cell))
    if isinstance(value, CellError):
        return value.code
    if isinstance(value, float) and name.startswith("in_date"):
        return value + _DAYS_TO_1904 * old.book.counts_from_1904
    if isinstance(value, str) and (plain := _plain(name, value)) != value:
        notes.append(_WAS.format(cell=cell, old=value, new=plain))
        return plain
    return value


def _settings(places: dict[str, Area | None], template: str, filling: Filling) -> dict[str, Area]:
    """By name; but if the names have been moved, by where format 1 had each."""
    settings, test_row = _FORMAT_1[template]
    rows = dict(enumerate(settings.split(), _FIRST_ROW))
    rows |= dict(enumerate(("test", "detail", "laboratory", "date"), test_row))
    named = {f"in_{name}": area for name in rows.values() if (area := places.get(f"in_{name}"))}
    sheet = max((area.sheet for area in named.values()), key=[area.sheet for area in named.values()].count)
    tops = [area.top for area in named.values() if area.sheet is sheet and area.left == _COLUMN]
    if len(tops) < len(rows) or tops != sorted(set(tops)):
        filling.findings.append(Finding(_MOVED))
        named = {f"in_{name}": Area(sheet, row, _COLUMN, row, _COLUMN) for row, name in rows.items()}
    return named | {"in_note": places.get("in_note") or Area(sheet, test_row + 5, 1, test_row + 5, 1)}


def _filling(old: Calculation, template: str) -> Filling:
    places, filling = old.places("in_"), Filling()
    settings = _settings(places, template, filling)
    for name, area in settings.items():
        filling.entries[name] = _entry(old, name, area, area.top, filling.notes)
    columns = {name: area for name, area in places.items() if name not in settings}
    displaced = old.displaced_entries()
    for name, column in columns.items():
        beside = [area for area in columns.values() if area and column and area.sheet is column.sheet]
        if not column or name in displaced or len({(area.top, area.bottom) for area in beside}) > 1:
            raise Refusal(_TORN.format(sheet=column.sheet.name if column else name))
        # To the sheet's end, so that what was typed below the table is carried too.
        cells = [
            _entry(old, name, column, row, filling.notes)
            for row in range(column.top, column.sheet.last_row + 1)
        ]
        filling.entries[name] = cells
    for sheet in {area.sheet for area in columns.values() if area}:
        table = [filling.column(name) for name, area in columns.items() if area and area.sheet is sheet]
        while table[0] and all(cells[-1] is None for cells in table):
            for cells in table:
                cells.pop()
    used = {area.sheet for area in (*settings.values(), *columns.values()) if area}
    if own := [s.name for s in old.book.listed_sheets if s not in used and not _OUR_SHEETS.fullmatch(s.name)]:
        filling.notes.append(_OTHER_SHEETS.format(sheets=", ".join(own)))
    has_lives = any(filling.column(name) for name in columns if name.startswith("in_lives"))
    if has_lives and filling.entries["in_s_t"] == 1:
        filling.findings.append(Finding(_S_T, "s_t=1"))
    return filling


def _changes(old: Calculation, new: Calculation) -> list[Text]:
    changes = []
    for name, was in old.outputs.items():
        now = new.outputs.get(name)
        if name in _SENTENCES or isinstance(was, list) or isinstance(now, list):
            continue
        if isinstance(was, float) and isinstance(now, float):
            same = abs(now - was) <= 1e-9 * abs(was)
        else:
            same = now == was or bool(isinstance(now, str) and now and now in str(was).split(" ", 1))
        if not same:
            changes.append(_CHANGED.format(name=name, old=readable(name, was), new=readable(name, now)))
    return changes


def upgrade(source: Path, path: Path, lang: Lang = "both", *, replace: bool = False) -> list[Text]:
    """Returns what the user is to be told."""
    check_name(path, replace=replace)
    old = recalculate(source)
    if path.exists() and path.samefile(source):
        raise Refusal(_SAME_FILE)
    names = {name.removeprefix("in_") for name in old.places("in_")}
    template = next(
        (name for name, (settings, _) in _FORMAT_1.items() if names >= set(settings.split())), None
    )
    if old.format != 1 or not template:
        raise Refusal(_NOT_OURS.format(path=source))
    filling = _filling(old, template)
    filling.notes.insert(0, _UPGRADED.format(name=source.name))
    new = write_filled(template, path, filling, lang, replace=replace)
    doubts = [DOUBT.format(words=" ".join(doubt.words.split())) for doubt in new.doubts]
    status = str(new.named("out_status"))
    return [
        WRITTEN.format(path=path),
        *filling.notes,
        *(_changes(old, new) or [_SAME]),
        *doubts,
        Text(status, status),
    ]
