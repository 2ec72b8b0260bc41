"""Where the columns of an imported file go in each template, and which settings had to be assumed."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from xl_fatigue.cells.units import pattern, words
from xl_fatigue.importing.history import read_history
from xl_fatigue.importing.layouts import LAYOUTS, SPECTRUM
from xl_fatigue.importing.reader import Entries, NoTable, read_entries
from xl_fatigue.importing.told import with_options
from xl_fatigue.method.dfr.stress_life import R0
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling, Finding

_LOG = {"id": "ids", "cycles": "lives", "status": "failed", "location": "locations", "date": "dates"}
_LOG |= {"remarks": "remarks"}
_RENAMED = {"label": "labels", "detail": "details", "scale": "scales", "base": "bases", "cutoff": "cutoffs"}
_TIME_UNITS = {
    "hours?|hrs?|h|fh|小时": Text("hours", "小时"),
    "flights?|飞行次数|起落": Text("flights", "起落"),
    "(kilo|mega)?cycles?|循环|周次": Text("cycles", "次"),
}
# The example's entries that belong to its data.
_OF_THE_DATA = ("in_test", "in_detail", "in_note", "in_accept_", "in_name_", "in_time_unit", "in_dfr")

_IN_FILE = Text("{name}: {why}", "{name}：{why}")
_OR_HISTORY = Text(
    '{why} For a raw load history, add --column "HEADER=history".',
    '{why}若是载荷历程，请加上 --column "表头=载荷历程"。',
)
_SOURCE = Text("Imported from {name}.", "由 {name} 导入。")
_ONE_FILE = Text(
    "Give one file for each table. Only detail_table has two: the details and the spectrum.",
    "每张表只能导入一个文件。只有 detail_table 有两张表：细节表和载荷谱。",
)
_NO_STRESS = Text(
    "Specimen {row} of the file has no stress, and the others differ. Enter a stress on every row.",
    "文件中第 {row} 个试件没有应力，而其他试件的应力各不相同。请在每一行填写应力。",
)
_OTHER_RATIO = Text(
    "dfr_two_point is for R = 0.06, but the file states {ratio:g}. Use dfr_single, which takes any ratio.",
    "dfr_two_point 只适用于 R = 0.06，而文件中为 {ratio:g}。请改用 dfr_single，它适用于任意应力比。",
)
_TWO_LEVELS = Text(
    "dfr_two_point takes two stress levels, but the file has {count}. Keep two, or use sn_curve.",
    "dfr_two_point 需要 2 个应力水平，而文件中有 {count} 个。请只保留两个，或改用 sn_curve。",
)
_TWO_GROUPS = Text(
    "dfr_compare takes two groups, but the file has {count}. Keep two, and name their column with --column "
    '"HEADER=group"; for a column of lives each, add --column "HEADER=life 1" and --column "HEADER=life 2".',
    'dfr_compare 需要 2 组，而文件中有 {count} 组。请只保留两组，并用 --column "表头=组别" 指明分组列；'
    '若每组各占一列寿命，请加上 --column "表头=寿命1" 和 --column "表头=寿命2"。',
)
_ONE_LOAD = Text(
    'Group "{group}" has several loads, and dfr_compare takes one for each group. Keep one, or use sn_curve.',
    "“{group}”组含多个载荷，而 dfr_compare 每组只能有一个。请只保留一个，或改用 sn_curve。",
)
_WHOSE_STATUS = Text(
    "Two columns of lives can hold only failures. With runouts, put the lives in one column, beside a column "
    '"group" and a column "status".',
    "两列寿命的形式只适用于全部破坏的情况。有越出时，请把寿命放在同一列，另设“组别”和“状态”两列。",
)
_RATIO_ASSUMED = Text(
    "The file has no column for the stress ratio, so R = {ratio:g} was assumed. Check it, and that the "
    "stress is "
    "the maximum.",
    "文件中没有应力比一列，已假定 R = {ratio:g}。请核对该值，并确认应力为最大应力。",
)
_STRESS_ASSUMED = Text(
    "The file gives no stress, so the example's {stress:g} MPa stands. Enter the test's.",
    "文件中没有应力，现用的是示例的 {stress:g} MPa。请填写试验应力。",
)
_EXAMPLE_SETTINGS = Text(
    "The settings that the file does not give are the example's.", "文件未给出的设置沿用示例的值。"
)
_EXAMPLE_TABLE = Text(
    "The table that was not imported is the example's. Replace it.", "未导入的那张表仍是示例数据。请替换。"
)
_WITH_A_LIMIT = Text(
    "The spectrum was condensed. With a fatigue limit that may lower the damage; clear the limit.",
    "载荷谱已被压缩。设有疲劳极限时压缩可能减小损伤，请清除疲劳极限。",
)


def _distinct(cells: Sequence[object]) -> list[object]:
    return list(dict.fromkeys(cell for cell in cells if cell is not None))


def _only(entries: Entries, keep: Callable[[int], bool]) -> Entries:
    def kept(cells: list[object]) -> list[object]:
        return [cell for row, cell in enumerate(cells) if keep(row)]

    columns = {key: kept(cells) for key, cells in entries.columns.items()}
    return replace(
        entries, columns=columns, extras=[(header, kept(cells)) for header, cells in entries.extras]
    )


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
    for ratio in ratios:
        if not isinstance(ratio, float) or abs(ratio - R0) > 0.001:
            raise Refusal(_OTHER_RATIO.format(ratio=ratio))
    levels = _distinct(stresses)
    if not 1 <= len(levels) <= 2:
        raise Refusal(_TWO_LEVELS.format(count=len(levels)))
    for number, level in enumerate(levels, 1):
        rows = {row for row, stress in enumerate(stresses) if (stress or levels[0]) == level}
        _put_log(filling, _only(entries, rows.__contains__), f"_{number}", ratio_is_fixed=True)
    if not ratios:
        filling.findings.append(Finding(_RATIO_ASSUMED.format(ratio=R0)))


def _groups(entries: Entries) -> dict[object, Entries]:
    columns = entries.columns
    if "life 2" in columns:
        if "status" in columns:
            raise Refusal(_WHOSE_STATUS)
        return {
            entries.headers[key]: _only(
                replace(entries, columns=columns | {"cycles": columns[key]}),
                {row for row, life in enumerate(columns[key]) if life is not None}.__contains__,
            )
            for key in ("cycles", "life 2")
        }
    names = columns.get("group", [None])
    # A group's name may be written once, above its rows.
    for row in range(1, len(names)):
        names[row] = names[row] or names[row - 1]
    rows = {name: {row for row, other in enumerate(names) if other == name} for name in dict.fromkeys(names)}
    return {name: _only(entries, its_rows.__contains__) for name, its_rows in rows.items()}


def _put_groups(filling: Filling, entries: Entries) -> None:
    groups = _groups(entries)
    if len(groups) != 2 or None in groups:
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
    for units, choice in _TIME_UNITS.items():
        if re.search(pattern(units), words(entries.headers.get("t", ""))):
            filling.entries.setdefault("in_time_unit", choice)


def _read(template: str, path: Path, options: Sequence[str], sheet: str | None) -> Entries:
    if template not in ("detail_life", "detail_table"):
        return read_entries(with_options(LAYOUTS[template], options), path, sheet)
    # The file may be either table of detail_table, so an option may be meant for either.
    told = with_options(replace(SPECTRUM, columns=SPECTRUM.columns + LAYOUTS[template].columns), options).told
    layout = replace(SPECTRUM, told=told)
    try:
        history = read_history(layout, path, sheet)
    except Refusal:
        # A title that is a number looks like the start of a history.
        with suppress(Refusal):
            return read_entries(layout, path, sheet)
        raise
    if template == "detail_table" and not history:
        with suppress(NoTable):
            return read_entries(replace(LAYOUTS[template], told=told), path, sheet)
    try:
        return history or read_entries(layout, path, sheet)
    except NoTable as refusal:
        raise Refusal(_OR_HISTORY.format(why=refusal.text)) from None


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


def imported(
    template: str,
    paths: Sequence[Path],
    options: Sequence[str] = (),
    sheet: str | None = None,
    *,
    example: bool = False,
) -> Filling:
    """`options` are those of --column. With `example`, the settings start as the example's."""
    given = TEMPLATES[template].example().entries if example else {}
    tables = {name: cells for name, cells in given.items() if isinstance(cells, list)}
    filling = Filling(
        {n: cell for n, cell in given.items() if n not in tables and not n.startswith(_OF_THE_DATA)}
    )
    kinds = set()
    for path in paths:
        try:
            entries = _read(template, path, options, sheet)
            if (kind := "base" in entries.columns) in kinds:
                raise Refusal(_ONE_FILE)
            kinds.add(kind)
            filling.findings += map(Finding, entries.doubts)
            _put(filling, template, entries)
        except Refusal as refusal:
            named = refusal.text.en.startswith(f"{path} ")
            raise Refusal(
                refusal.text if named else _IN_FILE.format(name=path.name, why=refusal.text)
            ) from None
        filling.notes += [_SOURCE.format(name=path.name), *entries.notes]
    if template == "detail_table" and example and len(kinds) == 1:
        spectrum = ("in_labels", "in_s_max", "in_s_min", "in_cycles")
        filling.entries |= {name: cells for name, cells in tables.items() if (name in spectrum) in kinds}
        filling.findings.append(Finding(_EXAMPLE_TABLE))
    filling.notes += [_EXAMPLE_SETTINGS] * example
    return filling
