"""Where the columns of an imported file go in each template, and which settings had to be assumed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

from xl_fatigue.importing.entries.tabular import Entries
from xl_fatigue.importing.reader import read_entries
from xl_fatigue.importing.vocabulary.headers import time_unit
from xl_fatigue.importing.vocabulary.layouts import LAYOUTS
from xl_fatigue.importing.vocabulary.told import with_options
from xl_fatigue.method.dfr.stress_life import R0
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling, Finding, Rows

_LOG = {"id": "ids", "cycles": "lives", "status": "failed", "location": "locations", "date": "dates"}
_LOG |= {"remarks": "remarks"}
_RENAMED = {"label": "labels", "detail": "details", "scale": "scales", "base": "bases", "cutoff": "cutoffs"}
_SPECTRUM = ("in_labels", "in_s_max", "in_s_min", "in_cycles")
# The example's entries that belong to its data.
_OF_THE_DATA = re.compile("in_(test|detail|note|reason|area|name_|time_unit|dfr)")

_IN_FILE = Text("{name}: {why}", "{name}：{why}")
_SOURCE = Text("The data were imported from {name}.", "数据由 {name} 导入。")
_ONE_FILE = Text(
    "This is a second file for the same table. Give one file for each table. Only detail_table has two "
    "tables: the details and the spectrum.",
    "这是同一张表的第二个文件。每张表只能导入一个文件。只有 detail_table 有两张表：细节表和载荷谱。",
)
_NO_STRESS = Text(
    "Specimen {row} of the file has no stress, and the stresses of the others differ. Enter a stress in "
    "every row.",
    "文件中第 {row} 个试件没有应力，而其他试件的应力各不相同。请在每一行填写应力。",
)
_ENTER_STRESS = Text(
    "The file gave no stress in a column. In the workbook, enter it beside each specimen's first reading.",
    "文件中没有应力一列。请在工作簿中，于每个试件的第一条判读数据旁填写其应力。",
)
_OTHER_RATIO = Text(
    "A column, a title or a footnote says R = {ratio:g}, but dfr_two_point is for R = 0.06. Use dfr_single, "
    "which takes any ratio. A column for R overrules a title or a footnote.",
    "某一列、标题或脚注写有 R = {ratio:g}，而 dfr_two_point 只适用于 R = 0.06。请改用 dfr_single，"
    "它适用于任意应力比。若有 R 一列，则以该列为准。",
)
_TWO_LEVELS = Text(
    "dfr_two_point takes 2 stress levels, but the file has {count}. Keep 2 of them, or use sn_curve.",
    "dfr_two_point 需要 2 个应力水平，而文件中有 {count} 个。请只保留 2 个，或改用 sn_curve。",
)
_NO_GROUPS = Text(
    "No column says to which group a specimen belongs. If a column does, add "
    '--column "HEADER=group". If each group has its own column of lives, add --column "HEADER=life 1" and '
    '--column "HEADER=life 2". Write the header or the letter of the column in place of HEADER.',
    '找不到表明试件所属组别的列。若有这样的列，请加上 --column "表头=组别"；若每组各占一列寿命，'
    '请加上 --column "表头=寿命1" 和 --column "表头=寿命2"。请把“表头”换成该列的表头或列字母。',
)
_NO_GROUP = Text("The first specimen has no group. Enter its group.", "第一个试件没有组别。请填写其组别。")
_TWO_GROUPS = Text(
    "dfr_compare takes 2 groups, but the file has {count}. Export the specimens of exactly 2 groups.",
    "dfr_compare 需要 2 组，而文件中有 {count} 组。请导出恰好 2 组试件。",
)
_ONE_LOAD = Text(
    'Group "{group}" has several loads, and dfr_compare takes one for each group. Keep one, or use sn_curve.',
    "“{group}”组含多个载荷，而 dfr_compare 每组只能有一个。请只保留一个，或改用 sn_curve。",
)
_WHOSE_STATUS = Text(
    "The file has two columns of lives, so it is not clear to which of them a status belongs. Put the lives "
    'into one column, beside a column "group" and a column "status".',
    "文件中有两列寿命，无法确定状态属于哪一列。请把寿命放在同一列，另设“组别”和“状态”两列。",
)
_RATIO_ASSUMED = Text(
    "The file has no column for the stress ratio, so R = {ratio:g} was assumed. Check the ratio, and check "
    "that the stress is the maximum stress.",
    "文件中没有应力比一列，因此假定 R = {ratio:g}。请核对应力比，并确认应力为最大应力。",
)
_STRESS_ASSUMED = Text(
    "The file gives no stress, so the example's {stress:g} MPa is used. Enter the stress of your test.",
    "文件中没有应力，因此使用了示例的 {stress:g} MPa。请填写本次试验的应力。",
)
_EXAMPLE_SETTINGS = Text(
    "The settings that the file does not give were taken from the example.", "文件未给出的设置沿用示例的值。"
)
_EXAMPLE_TABLE = Text(
    "Only one of the two tables was imported, and the other is the example's. Replace it with your data.",
    "两张表中只导入了一张，另一张仍是示例数据。请替换为您的数据。",
)
_WITH_A_LIMIT = Text(
    "The spectrum was condensed. With a fatigue limit, condensing may lower the damage. Clear the limit.",
    "载荷谱已被压缩。设有疲劳极限时，压缩可能减小损伤。请清除疲劳极限。",
)


def _distinct(cells: Sequence[object]) -> list[object]:
    return list(dict.fromkeys(cell for cell in cells if cell is not None))


def _divided(entries: Entries, groups: Sequence[object]) -> dict[object, Entries]:
    """`groups` names the group of each row. A row with none is left out."""

    def part(group: object) -> Entries:
        keep = [its == group for its in groups]
        columns = {key: list(compress(cells, keep)) for key, cells in entries.columns.items()}
        extras = [(header, list(compress(cells, keep))) for header, cells in entries.extras]
        return replace(entries, columns=columns, extras=extras)

    return {group: part(group) for group in _distinct(groups)}


def _put_log(filling: Filling, entries: Entries, suffix: str = "", *, ratio_is_fixed: bool = False) -> None:
    """The first row's load is the test's. If any differs, every row gets its own."""
    columns, given = entries.columns, filling.entries
    given |= {f"in_{name}{suffix}": columns[key] for key, name in _LOG.items() if key in columns}
    filling.extras[f"in_lives{suffix}"] = entries.extras
    stresses, ratios = (_distinct(columns.get(key, [])) for key in ("stress", "ratio"))
    for row, life in enumerate(columns["cycles"] if stresses[1:] else ()):
        if life is not None and columns["stress"][row] is None:
            raise Refusal(_NO_STRESS.format(row=row + 1))
    if stresses:
        given[f"in_s_max{suffix}"] = stresses[0]
    elif stress := given.get(f"in_s_max{suffix}"):
        filling.findings.append(Finding(_STRESS_ASSUMED.format(stress=stress), f"s_max{suffix}={stress}"))
    if stresses[1:]:
        given["in_stresses"] = columns["stress"]
    if ratios[1:]:
        given["in_ratios"] = columns["ratio"]
    if ratio_is_fixed:
        return
    mentioned = entries.mentioned_ratio
    ratio = given[f"in_ratio{suffix}"] = ratios[0] if ratios else R0 if mentioned is None else mentioned
    if not ratios:
        filling.findings.append(Finding(_RATIO_ASSUMED.format(ratio=ratio), f"ratio{suffix}={ratio}"))


def _put_levels(filling: Filling, entries: Entries) -> None:
    stresses, ratios = entries.columns.get("stress", []), _distinct(entries.columns.get("ratio", []))
    for ratio in ratios or _distinct([entries.mentioned_ratio]):
        if not isinstance(ratio, float) or abs(ratio - R0) > 0.001:
            raise Refusal(_OTHER_RATIO.format(ratio=ratio))
    levels = _distinct(stresses)
    if not 1 <= len(levels) <= 2:
        raise Refusal(_TWO_LEVELS.format(count=len(levels)))
    for number, level in enumerate(_divided(entries, [one or levels[0] for one in stresses]).values(), 1):
        _put_log(filling, level, f"_{number}", ratio_is_fixed=True)
    if not ratios:
        filling.findings.append(Finding(_RATIO_ASSUMED.format(ratio=R0)))


def _groups(entries: Entries) -> dict[object, Entries]:
    columns = entries.columns
    if "life 2" in columns:
        if "status" in columns:
            raise Refusal(_WHOSE_STATUS)
        groups: dict[object, Entries] = {}
        for key in ("cycles", "life 2"):
            whose = [None if life is None else entries.headers[key] for life in columns[key]]
            groups |= _divided(replace(entries, columns=columns | {"cycles": columns[key]}), whose)
        return groups
    names = columns.get("group", [None])
    if names[0] is None:
        raise Refusal(_NO_GROUP if "group" in columns else _NO_GROUPS)
    # A group's name may be written once, above its rows.
    for row in range(1, len(names)):
        names[row] = names[row] or names[row - 1]
    return _divided(entries, names)


def _put_groups(filling: Filling, entries: Entries) -> None:
    groups = _groups(entries)
    if len(groups) != 2:
        raise Refusal(_TWO_GROUPS.format(count=len(groups)))
    for number, (name, group) in enumerate(groups.items(), 1):
        if any(_distinct(group.columns.get(key, []))[1:] for key in ("stress", "ratio")):
            raise Refusal(_ONE_LOAD.format(group=name))
        filling.entries[f"in_name_{number}"] = name
        _put_log(filling, group, f"_{number}")


def _put_plain(filling: Filling, entries: Entries) -> None:
    names = {key: "in_" + _RENAMED.get(key, key.replace("factor ", "factors_")) for key in entries.columns}
    filling.entries |= {names[key]: cells for key, cells in entries.columns.items()}
    filling.extras[next(iter(names.values()))] = entries.extras
    if "t" in entries.columns and not _distinct(entries.columns.get("stress", [])):
        entries.notes.append(_ENTER_STRESS)
    if isinstance(unit := time_unit(entries.headers.get("t", "")), Text):
        filling.entries.setdefault("in_time_unit", unit)


def _put(filling: Filling, template: str, entries: Entries) -> None:
    if template == "dfr_two_point":
        _put_levels(filling, entries)
    elif template == "dfr_compare":
        _put_groups(filling, entries)
    elif TEMPLATES[template].rows == "specimens":
        _put_log(filling, entries)
    else:
        _put_plain(filling, entries)
    if template == "sn_curve":
        filling.entries["in_stresses"] = entries.columns.get("stress", [])
    if entries.is_condensed and template == "detail_life":
        filling.findings.append(Finding(_WITH_A_LIMIT, "ISNUMBER(fatigue_limit)"))


def _without_repeats(findings: list[Finding]) -> list[Finding]:
    """A doubt that two groups share is raised once, and stands while it holds for either."""
    tests: dict[Text, list[str]] = {}
    for finding in findings:
        tests.setdefault(finding.words, []).append(finding.test)
    return [Finding(said, f"OR({','.join(its)})" if its[1:] else its[0]) for said, its in tests.items()]


def _example_settings(template: str) -> dict[str, object]:
    entries = TEMPLATES[template].example().entries.items()
    return {n: cell for n, cell in entries if not isinstance(cell, list) and not _OF_THE_DATA.match(n)}


def _put_example_table(filling: Filling, missing: Rows) -> None:
    """detail_table has two tables, and only one was imported."""
    for name, cells in TEMPLATES["detail_table"].example().entries.items():
        if isinstance(cells, list) and missing == ("spectrum" if name in _SPECTRUM else "details"):
            filling.entries[name] = cells
    filling.findings.append(Finding(_EXAMPLE_TABLE))


def imported(
    template: str,
    paths: Sequence[Path],
    options: Sequence[str] = (),
    sheet: str | None = None,
    *,
    example: bool = False,
) -> Filling:
    """`options` are those of --column. With `example`, the settings start as the example's."""
    filling = Filling(_example_settings(template) if example else {})
    layouts = with_options(LAYOUTS[template], options)
    tables: dict[Rows, Entries] = {}
    # With two files, the first may leave any option to the second, and the second those that the first used.
    elsewhere = {name for layout in layouts for name, _ in layout.told} if paths[1:] else None
    for path in paths:
        try:
            entries = read_entries(layouts, path, sheet, elsewhere)
            if entries.rows_are in tables:
                raise Refusal(_ONE_FILE)
            tables[entries.rows_are], elsewhere = entries, entries.named
            filling.findings += map(Finding, entries.doubts)
            _put(filling, template, entries)
        except Refusal as refusal:
            if refusal.text.en.startswith(f"{path} "):
                raise
            raise Refusal(_IN_FILE.format(name=path.name, why=refusal.text)) from None
        filling.notes += [_SOURCE.format(name=path.name), *entries.notes]
    if template == "detail_table" and example and len(tables) == 1:
        _put_example_table(filling, "spectrum" if "details" in tables else "details")
    if example:
        filling.notes.append(_EXAMPLE_SETTINGS)
    # Last, since the ribbon's message has room only for the last lines.
    filling.notes += [said for entries in tables.values() for said in entries.understood]
    filling.findings = _without_repeats(filling.findings)
    return filling
