"""Where the released formats have their settings. A name follows a cell that is cut; its label stays."""

from typing import NamedTuple


class Block(NamedTuple):
    """Settings one below another, from this row down. A dot is a row with none."""

    column: int
    row: int
    names: str

    def rows(self) -> dict[str, int]:
        return {f"in_{name}": row for row, name in enumerate(self.names.split(), self.row) if name != "."}


_FACTORS = " ".join(f"factor_{key}" for key in ["a", "b", "c", "d", "e", "f", "u", "eta", "r_c", "other"])
_IDENTITY, _OWN, _UNITS = "test detail laboratory date", "alpha s s_m0", "stress_unit life_unit"

_CONDITIONS = "standard specimen_type machine frequency waveform environment ."


def _input(settings: str, test_row: int) -> list[Block]:
    return [Block(2, 5, f"{settings} {'. ' * (test_row - 5 - len(settings.split()))}{_IDENTITY}")]


def _tabs(rare: str, *tabs: str) -> list[Block]:
    return [*(Block(7, 7, settings) for settings in tabs), Block(2, 2, f"{_IDENTITY} . . {rare}")]


def _format_3(rare: str, *tabs: str, conditions: str = _CONDITIONS) -> list[Block]:
    return [*_tabs("", *tabs)[:-1], Block(2, 3, f"{_IDENTITY} . {conditions} {rare}")]


# Within a format, a template that has all the names of another stands before it.
SETTINGS = {
    1: {
        "eifs": _input("source a_r x_u design_stress repair_size design_life reliability allowed", 24),
        "detail_life": _input(f"material {_OWN} base {_FACTORS} cutoff limit blocks frf s_t s_c s_r", 32),
        "dfr_two_point": _input(f"material {_OWN} s_max_1 s_max_2 s_t s_c s_r", 21),
        "dfr_single": _input(f"material {_OWN} s_max ratio s_t s_c s_r target", 21),
        "dfr_strength": _input(
            f"material {_OWN} dfr s_max ratio s_t s_c s_r n0 r0 reliability slope limit limit_ratio a0 q a",
            29,
        ),
    },
    2: {
        "dfr_single": _tabs(
            f"{_OWN} s_c s_r", f"plan runout material s_max ratio s_t target {_UNITS} planned expected"
        ),
        "dfr_two_point": _tabs(f"{_OWN} s_c s_r", f"material s_max_1 s_t target {_UNITS}", "s_max_2"),
        "dfr_compare": _tabs(
            f"{_OWN} s_c s_r",
            f"name_1 s_max_1 ratio_1 material s_t margin {_UNITS}",
            "name_2 s_max_2 ratio_2",
        ),
        "sn_curve": _tabs(_OWN, f"material ratio s_t target at_stress {_UNITS}"),
        "detail_life": _tabs(
            f"{_OWN} limit s_c s_r", f"material stress_unit blocks frf base cutoff {_FACTORS}", "s_t"
        ),
        "detail_table": _tabs(_OWN, "material stress_unit blocks frf"),
        "dfr_strength": _tabs(
            f"{_OWN} s_c s_r",
            "material stress_unit dfr s_max ratio s_t life_unit n0 r0 reliability limit "
            "limit_ratio slope a0 q a",
        ),
        "eifs": _tabs(
            "",
            "time_unit stress_unit a_r x_u allowed design_stress repair_size design_life reliability source",
        ),
    },
    3: {
        "dfr_single": _format_3(
            f"{_OWN} s_c s_r", f"plan runout material s_max ratio s_t target {_UNITS} planned expected area"
        ),
        "dfr_two_point": _format_3(
            f"{_OWN} s_c s_r", f"material s_max_1 s_t target {_UNITS} area", "s_max_2"
        ),
        "dfr_compare": _format_3(
            f"{_OWN} s_c s_r",
            f"name_1 s_max_1 ratio_1 area_1 material s_t margin {_UNITS}",
            "name_2 s_max_2 ratio_2 area_2",
        ),
        "sn_curve": _format_3(_OWN, f"material ratio s_t target at_stress {_UNITS} area"),
        "detail_life": _format_3(
            f"{_OWN} limit s_c s_r", f"material stress_unit blocks frf base cutoff {_FACTORS}", "s_t area"
        ),
        "detail_table": _format_3(_OWN, "material stress_unit blocks frf", conditions=""),
        "dfr_strength": _format_3(
            f"{_OWN} s_c s_r",
            "material stress_unit dfr s_max ratio s_t life_unit n0 r0 reliability limit "
            "limit_ratio slope a0 q a area",
        ),
        "eifs": _format_3(
            "",
            "time_unit stress_unit a_r x_u allowed design_stress repair_size design_life reliability holes "
            "source area",
        ),
    },
}
# The first row of the Doubts tab, and the columns in which reasons were written.
REASONS = {2: (3, (4,)), 3: (6, (4, 6))}


def template_with(names: set[str], workbook_format: int) -> str | None:
    """The template of that format whose settings are among these names."""
    for template, blocks in SETTINGS.get(workbook_format, {}).items():
        if all(names >= block.rows().keys() for block in blocks):
            return template
    return None
