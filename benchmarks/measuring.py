"""Timing, memory, and the printing of tables."""

import os
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

from xl_fatigue import CellError, call

Work = Callable[[], object]
# This checkout, and then the one given with --against.
CHECKOUTS = [Path(__file__).resolve().parents[1]]


def best_times(*works: Work, rounds: int = 9) -> list[float]:
    """The least seconds for each. They take turns, so that a busy moment hits all alike."""
    repeats = []
    for work in works:
        work()
        start = time.perf_counter()
        work()
        repeats.append(max(1, int(0.02 / (time.perf_counter() - start))))
    best = [float("inf")] * len(works)
    for _ in range(rounds):
        for index, work in enumerate(works):
            start = time.perf_counter()
            for _ in range(repeats[index]):
                work()
            best[index] = min(best[index], (time.perf_counter() - start) / repeats[index])
    return best


def answered(name: str, *cells: object) -> object:
    """A refusal is quick, and must not pass for a fast answer."""
    result = call(name, *cells)
    if isinstance(result, CellError):
        raise RuntimeError(result)
    return result


def peak_bytes(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def python(script: str) -> str:
    return subprocess.check_output([sys.executable, "-c", script], text=True)


def inside(checkout: Path) -> dict[str, Any]:
    """The options with which a subprocess imports from this checkout."""
    return {"cwd": checkout, "env": os.environ | {"PYTHONPATH": str(checkout)}, "text": True}


def command_cost(*arguments: object, checkout: Path = CHECKOUTS[0]) -> tuple[float, float]:
    """Processor seconds and peak megabytes of one xl-fatigue command, start-up included. Linux only."""
    # The child reports its own peak: what the system reports for it includes the parent's, from the fork.
    report = "atexit.register(lambda: print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]))"
    script = f"import atexit; {report}; from xl_fatigue.cli import main; main()"
    start = os.times()
    output = subprocess.check_output(
        [sys.executable, "-c", script, *map(os.fspath, arguments)],
        stderr=subprocess.DEVNULL,
        **inside(checkout),
    )
    end = os.times()
    seconds = end.children_user + end.children_system - start.children_user - start.children_system
    return seconds, int(output.split()[-1]) / 1024


def heading(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def ms(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 1 else f"{seconds:.2f} s"
