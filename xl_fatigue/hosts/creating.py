"""New workbooks, with their results cached so that previews and Protected View show them."""

import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from xl_fatigue.files import refuse_existing, writing
from xl_fatigue.workbooks.catalog import SELF_TEST, TEMPLATES, shipped
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.words import Lang

if TYPE_CHECKING:
    from xl_fatigue.hosts.headless import Calculation


def write_filled(
    name: str, path: Path, filling: Filling, lang: Lang = "both", *, replace: bool = False
) -> "Calculation":
    from xl_fatigue.hosts.headless import recalculate, save

    if not replace:
        refuse_existing(path)
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder) / "draft.xlsx"
        TEMPLATES[name].write(draft, filling, lang)
        calculation = recalculate(draft)
    save(calculation, path, replace=replace)
    return calculation


def create(
    name: str, path: Path, example: bool = False, lang: Lang = "both", *, replace: bool = False
) -> None:
    """A blank template, its example or the self-test.

    A template is copied: Excel is frozen while it waits.
    """
    with writing(path, replace=replace) as draft:
        if name == SELF_TEST:
            from xl_fatigue.workbooks.templates import self_test

            self_test.build(draft)
        else:
            shutil.copyfile(shipped(name, example, lang), draft)
