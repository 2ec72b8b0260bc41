"""Published figures that several tests use, and the public data sets, which are not in the repository."""

import csv
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

CHEN_LAP = [229846, 340122, 267432, 195697, 342748, 191576]  # Chen 2016, table 2, 105 MPa
CHEN_FILLED = [258716, 195880, 259830, 267926, 257103, 328136]  # 175 MPa
YAO_500 = [29898, 36202, 17956, 15620, 14636, 11689]  # Yao 2009, table 1
YAO_370 = [214969, 411161, 274221, 209280, 258086, 476715]
FAN = [240465, 276790, 180772, 172956, 222721, 370022]  # Fan 2015, table 3
FAN_FAILED = [1, 0, 1, 1, 1, 1]
ZHOU_STRESS = [134.676, 154.877, 121.208]  # Zhou 2018, table 3
ZHOU_ALPHA = [4.2, 2.27, 2.04]
ZHOU_BETA = [12024, 9593, 24812]
ZHOU_EPSILON = [1089, 981, 1828]


def public_path(name):
    """A public data set, in the folder that XL_FATIGUE_DATA names."""
    path = Path(os.environ.get("XL_FATIGUE_DATA", ROOT.parent / "shared" / "data")) / name
    if not path.exists():
        pytest.skip(f"the public data set {name} is not here; see docs/validation.md")
    return path


def public_text(name):
    with public_path(name).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return {column: [row[column] for row in rows] for column in rows[0]}


def public_data(name):
    return {column: list(map(float, cells)) for column, cells in public_text(name).items()}
