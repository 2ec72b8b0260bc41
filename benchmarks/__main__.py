"""Prints every figure of docs/benchmark.md. Each ratio is of two times measured in this run."""

import argparse
import importlib
import os
import platform
import tempfile
from importlib.metadata import version
from pathlib import Path

from benchmarks.measuring import CHECKOUTS

PARTS = ("functions", "workbooks", "scaling", "imports")

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default, all")
parser.add_argument("--against", type=Path, help="another checkout, to time its imports and edits in turn")
arguments = parser.parse_args()
if other := arguments.against:
    # Else Python would find the installed package, and we would be timed against ourselves.
    if not (other / "xl_fatigue").is_dir():
        parser.error(f"{other} is not a checkout of xl_fatigue")
    CHECKOUTS.append(other.resolve())

print(
    f"Python {platform.python_version()}, numpy {version('numpy')}, {platform.machine()}, {os.cpu_count()} "
    f"cores"
)
with tempfile.TemporaryDirectory() as compiled:
    # Commands start from compiled modules, as an installed copy does, and neither checkout is written to.
    os.environ |= {"XL_FATIGUE_LANG": "en", "PYTHONPYCACHEPREFIX": compiled, "PYTHONDONTWRITEBYTECODE": ""}
    for part in arguments.parts or PARTS:
        importlib.import_module(f"benchmarks.{part}").run()
