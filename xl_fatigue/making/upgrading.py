"""Moving a workbook of an earlier format into today's template. The old file is only read."""

from pathlib import Path

from xl_fatigue.files import WRITTEN
from xl_fatigue.headless import Calculation, recalculate
from xl_fatigue.headless.report import readable
from xl_fatigue.making.carrying import Carrier
from xl_fatigue.making.creating import DOUBT, calculated, check_name, write_filled
from xl_fatigue.making.formats import template_with
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.words import Lang

_SENTENCES = ("out_status", "out_warnings", "out_agreement", "out_conclusion")

_NOT_OURS = Text(
    "{name} is not a template of an earlier format, so there is nothing to upgrade.",
    "{name} 不是旧格式的模板，无需升级。",
)
_SAME_FILE = Text("Give the upgraded workbook another name.", "请为升级后的工作簿另取文件名。")
_UPGRADED = Text(
    "This workbook was upgraded from {name}, of format {format}.",
    "本工作簿由格式 {format} 的 {name} 升级而来。",
)
_TIED = Text(
    "The old reasons were tied to no data. They now count for the present result: "
    "check that they still hold.",
    "旧的理由未与数据绑定，现已视为针对当前结果：请核对它们是否仍然成立。",
)
_CHANGED = Text("Changed: {name} was {old}, and is now {new}.", "有变化：{name} 原为 {old}，现为 {new}。")
_SAME = Text("No result changed.", "结果均无变化。")


def _changes(old: Calculation, new: Calculation) -> dict[str, Text]:
    changes = {}
    for name, was in old.outputs.items():
        now = new.outputs.get(name)
        if name in _SENTENCES or isinstance(was, list) or isinstance(now, list):
            continue
        if isinstance(was, float) and isinstance(now, float):
            same = abs(now - was) <= 1e-9 * abs(was)
        else:
            # The two may be in different languages, or one in both.
            same = now == was or bool(isinstance(now, str) and now and now in str(was).split(" ", 1))
        if not same:
            changes[name] = _CHANGED.format(name=name, old=readable(name, was), new=readable(name, now))
    return changes


def _tie_reasons(old: Calculation, template: str, filling: Filling) -> list[Text]:
    """To the main result, if the upgrade leaves that as it was."""
    if not any(name.startswith("in_reason_") for name in filling.entries):
        return []
    trial = calculated(template, filling, "en")
    changes, result = _changes(old, trial), trial.named("out_main_result")
    main = TEMPLATES[template].layout(Filling()).main
    if not isinstance(result, float) or any(f"out_{name}" in changes for name in main):
        return []
    filling.entries["in_reasons_for"] = result
    return [_TIED]


def upgrade(source: Path, path: Path, lang: Lang = "both", *, replace: bool = False) -> list[Text]:
    """Returns what the user is to be told."""
    check_name(path, replace=replace)
    old = recalculate(source)
    if path.exists() and path.samefile(source):
        raise Refusal(_SAME_FILE)
    template = template_with(set(old.places("in_")), old.format)
    if not template:
        raise Refusal(_NOT_OURS.format(name=source.name))
    filling = Carrier(old, template).filling
    filling.notes.insert(0, _UPGRADED.format(name=source.name, format=old.format))
    tied = _tie_reasons(old, template, filling)
    new = write_filled(template, path, filling, lang, replace=replace)
    doubts = [DOUBT.format(words=" ".join(doubt.words.split())) for doubt in new.doubts]
    status = str(new.named("out_status"))
    return [
        WRITTEN.format(path=path),
        *filling.notes,
        *tied,
        *(_changes(old, new).values() or [_SAME]),
        *doubts,
        Text(status, status),
    ]
