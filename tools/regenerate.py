"""Rebuild what is generated from the source: the workbooks in templates/, and docs/functions.md.

A file that would come out the same is left untouched.

python -m tools.regenerate
"""

import os
import tempfile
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


def built(name: str, example: bool, lang: Lang) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "new.xlsx")
        if name == SELF_TEST:
            create(name, path)
        else:
            write_filled(name, path, filling_of(name, example), lang)
        return path.read_bytes()


def update(path: Path, content: bytes) -> None:
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        print(f"Wrote {path}")


def _write(name: str, example: bool, lang: Lang) -> None:
    os.environ["XL_FATIGUE_LANG"] = "zh" if lang == "zh" else "en"
    update(shipped(name, example, lang), built(name, example, lang))


def main() -> None:
    os.environ["XL_FATIGUE_LANG"] = "en"
    with ProcessPoolExecutor() as pool:
        list(pool.map(_write, *zip(*SHIPPED, (SELF_TEST, False, "both"), strict=True)))
    update(ROOT / "docs" / "functions.md", reference_page().encode())


if __name__ == "__main__":
    main()
