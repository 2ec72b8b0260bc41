"""Where the columns of an imported file go in each template."""

from collections.abc import Mapping

from xl_fatigue.method.dfr.stress_life import R0
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.kit.layout import Entries

Columns = Mapping[str, list[object]]

_LOG = {
    "id": "in_ids",
    "cycles": "in_lives",
    "status": "in_failed",
    "location": "in_locations",
    "date": "in_dates",
    "remarks": "in_remarks",
}
_PLAIN = {
    "detail_life": {"label": "in_labels", "s_max": "in_s_max", "s_min": "in_s_min", "cycles": "in_cycles"},
    "eifs": {"specimen": "in_specimen", "stress": "in_stress", "t": "in_t", "a": "in_a"},
}

_NO_STRESS = Text(
    "Specimen {row} of the file has no stress, and the others differ. Enter a stress on every row.",
    "文件中第 {row} 个试件没有应力，而其他试件的应力各不相同。请在每一行填写应力。",
)
_OTHER_RATIO = Text(
    "dfr_two_point is for R = 0.06, but the file states {ratio:g}. Use dfr_single, which takes any ratio.",
    "dfr_two_point 只适用于 R = 0.06，而文件中为 {ratio:g}。请改用 dfr_single，它适用于任意应力比。",
)
_TWO_LEVELS = Text(
    "dfr_two_point takes two stress levels, but the file has {count}. Keep two, or use dfr_single to pool "
    "them.",
    "dfr_two_point 需要 2 个应力水平，而文件中有 {count} 个。请只保留两个，或改用 dfr_single 合并。",
)


def _levels(columns: Columns) -> list[object]:
    stresses = columns.get("stress", [])
    levels = list(dict.fromkeys(stress for stress in stresses if stress is not None))
    if len(levels) > 1 and None in stresses:
        raise Refusal(_NO_STRESS.format(row=stresses.index(None) + 1))
    return levels


def entries_from(template: str, columns: Columns, ratio: float | None) -> Entries:
    if template in _PLAIN:
        return {name: columns[key] for key, name in _PLAIN[template].items() if key in columns}
    levels = _levels(columns)
    log = {name: columns[key] for key, name in _LOG.items() if key in columns}
    entries: Entries = {}
    if template != "dfr_two_point":
        if template == "dfr_strength":
            # The lives take the place of a known DFR.
            entries["in_dfr"] = None
        if ratio is not None:
            entries["in_ratio"] = ratio
        if levels:
            entries["in_s_max"] = levels[0]
        if levels[1:]:
            entries["in_stresses"] = columns["stress"]
        return entries | log
    if ratio not in (None, R0):
        raise Refusal(_OTHER_RATIO.format(ratio=ratio))
    if not 1 <= len(levels) <= 2:
        raise Refusal(_TWO_LEVELS.format(count=len(levels)))
    for number, level in enumerate(levels, 1):
        rows = [row for row, stress in enumerate(columns["stress"]) if stress in (level, None)]
        entries[f"in_s_max_{number}"] = level
        entries |= {f"{name}_{number}": [column[row] for row in rows] for name, column in log.items()}
    return entries
