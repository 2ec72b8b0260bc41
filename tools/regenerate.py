"""Rebuild what is generated from the source: the workbooks in templates/, and docs/functions.md.

python -m tools.regenerate
"""

import os
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

from tools.reference import reference_page
from xl_fatigue.making.creating import create, write_filled
from xl_fatigue.workbooks.catalog import SELF_TEST, TEMPLATES, shipped
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.words import Lang

ROOT = Path(__file__).parents[1]
# Each shipped template: its name, whether it is the example, and its language.
SHIPPED = list(product(TEMPLATES, (False, True), ("both", "zh", "en")))


def filling_of(name: str, example: bool) -> Filling:
    return TEMPLATES[name].example() if example else Filling()


def _write(name: str, example: bool, lang: Lang) -> None:
    os.environ["XL_FATIGUE_LANG"] = "zh" if lang == "zh" else "en"
    path = shipped(name, example, lang)
    path.parent.mkdir(parents=True, exist_ok=True)
    write_filled(name, path, filling_of(name, example), lang, replace=True)


def main() -> None:
    os.environ["XL_FATIGUE_LANG"] = "en"
    with ProcessPoolExecutor() as pool:
        list(pool.map(_write, *zip(*SHIPPED, strict=True)))
    create(SELF_TEST, shipped(SELF_TEST, False, "both"), replace=True)
    (ROOT / "docs" / "functions.md").write_text(reference_page(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
