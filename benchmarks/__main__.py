"""Prints every figure of docs/benchmark.md. Each ratio is of two times measured in this run."""

import argparse
import importlib
import os
import platform
import tempfile
import time
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from benchmarks.measuring import CHECKOUTS

PARTS = ("functions", "workbooks", "scaling", "imports")
_PACKAGES = ("numpy", "scipy", "xlsxwriter", "pylife", "lifelines", "predictr", "reliability", "surpyval")

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default, all")
parser.add_argument("--against", type=Path, help="another checkout, to time its imports and edits in turn")
arguments = parser.parse_args()
if other := arguments.against:
    # Else Python would find the installed package, and we would be timed against ourselves.
    if not (other / "xl_fatigue").is_dir():
        parser.error(f"{other} is not a checkout of xl_fatigue")
    CHECKOUTS.append(other.resolve())

packages = [name for name in _PACKAGES if find_spec(name)]
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
print(", ".join(f"{name} {version(name)}" for name in packages))
with tempfile.TemporaryDirectory() as compiled:
    # Commands start from compiled modules, as an installed copy does, and neither checkout is written to.
    os.environ |= {"XL_FATIGUE_LANG": "en", "PYTHONPYCACHEPREFIX": compiled, "PYTHONDONTWRITEBYTECODE": ""}
    for part in arguments.parts or PARTS:
        start = time.perf_counter()
        importlib.import_module(f"benchmarks.{part}").run()
        print(f"\nThe part `{part}` took {time.perf_counter() - start:.0f} s.", flush=True)
