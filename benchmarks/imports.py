"""`new --from`, as a whole command, up to the limit of each table."""

import tempfile
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from benchmarks.measuring import CHECKOUTS, command_cost, heading, ms, row
from tests.independent import synthetic_readings

Rows = Iterable[Iterable[object]]


def _specimens(count: int) -> Rows:
    return [("cycles",), *zip(np.round(2e5 * np.random.default_rng(1).weibull(4, count)))]


def _spectrum(count: int) -> Rows:
    rows = np.random.default_rng(1).uniform((60, -40, 0), (140, 50, 3), (count, 3))
    return [("s_max", "s_min", "cycles"), *rows.round(2)]


def _readings(count: int) -> Rows:
    columns = synthetic_readings(1, count // 40, 10, (110, 125, 140, 155))
    return [("specimen", "stress", "t", "a"), *zip(*columns, strict=True)]


def _history(count: int) -> Rows:
    return zip(np.random.default_rng(1).normal(90, 12, count).round(2))


# The template, the file's rows, and how many rounds each size gets.
# With 0, this checkout runs once and alone: 1.2.0 needs three minutes for those.
_CASES = {
    "specimens": ("dfr_single", _specimens, {6: 11, 200: 1, 2000: 0}),
    "spectrum rows": ("detail_life", _spectrum, {2000: 11, 20_000: 0}),
    "readings": ("eifs", _readings, {2000: 1, 20_000: 0}),
    "points of history": ("detail_life", _history, {100_000: 1, 1_000_000: 1}),
}


def _costs(template: str, rows: Rows, rounds: int) -> np.ndarray:
    """The least seconds and megabytes for each checkout."""
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "data.csv")
        data.write_text("\n".join(",".join(map(str, cells)) for cells in rows))
        command = "new", template, Path(folder, "new.xlsx"), "--example", "--from", data, "--force"
        checkouts = CHECKOUTS if rounds else CHECKOUTS[:1]
        costs = [[command_cost(*command, checkout=one) for one in checkouts] for _ in range(rounds or 1)]
    return np.min(costs, axis=0)


def run() -> None:
    others = ("The other's time", "Its memory", "Time ÷ its", "Memory ÷ its") * (len(CHECKOUTS) - 1)
    heading("`new --from`", "Processor time", "Memory", "Time ÷ a tenth's", "Memory ÷ a tenth's", *others)
    for what, (template, rows, sizes) in _CASES.items():
        ours = {}
        for count, rounds in sizes.items():
            ours[count], *theirs = _costs(template, rows(count), rounds)
            growth = map("{:.1f}".format, ours[count] / ours[count // 10]) if count // 10 in ours else "——"
            cells = [*_shown(ours[count]), *growth]
            for cost in theirs:
                cells += [*_shown(cost), *map("{:.2f}".format, ours[count] / cost)]
            row(f"{count:,} {what}", *cells, *"—" * (0 if theirs else len(others)))


def _shown(cost: np.ndarray) -> tuple[str, str]:
    return ms(cost[0]), f"{cost[1]:.0f} MB"
