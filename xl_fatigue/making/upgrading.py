"""Moving a workbook of an earlier format into today's template. The old file is only read."""

from dataclasses import replace as replaced
from itertools import zip_longest
from pathlib import Path

from xl_fatigue.files import WRITTEN
from xl_fatigue.formula.values import DELIBERATE_NA, Scalar
from xl_fatigue.headless import Calculation, recalculate
from xl_fatigue.headless.calculation import Shown
from xl_fatigue.headless.report import readable
from xl_fatigue.making.carrying import Carrier, Reason
from xl_fatigue.making.creating import DOUBT, calculated, check_name, write_filled
from xl_fatigue.making.formats import template_with
from xl_fatigue.text import Refusal, Text
from xl_fatigue.workbooks.catalog import TEMPLATES
from xl_fatigue.workbooks.kit.filling import Filling
from xl_fatigue.workbooks.kit.layout import REVIEW, Layout
from xl_fatigue.workbooks.kit.words import Lang, spoken

_SENTENCES = ("out_status", "out_warnings", "out_agreement", "out_conclusion", "out_counted")

_NOT_OURS = Text(
    "{name} is not a template of an earlier format, so there is nothing to upgrade.",
    "{name} 不是旧格式的模板，无需升级。",
)
_SAME_FILE = Text("Give the upgraded workbook another name.", "请为升级后的工作簿另取文件名。")
_UPGRADED = Text(
    "This workbook was upgraded from {name}, of format {format}.",
    "本工作簿由格式 {format} 的 {name} 升级而来。",
)
_CARRIED = Text(
    "Your reasons now stand in the log on the Doubts tab, each with its state. Check that they still hold.",
    "您填写的理由已转入“疑点”页的记录表，并注明了各自的状态。请核对它们是否仍然成立。",
)
_EARLIER_DATA = Text("earlier data", "旧数据")
_IN_ROW = Text("{name} in row {row}", "{name} 第 {row} 行")
_CHANGED = Text("Changed: {name} was {old}, and is now {new}.", "有变化：{name} 原为 {old}，现为 {new}。")
_SAME = Text("No result changed.", "结果均无变化。")


def _cells(result: Shown) -> list[Scalar]:
    cells = [cell for row in result for cell in row] if isinstance(result, list) else [result]
    return [None if cell is DELIBERATE_NA or cell == "" else cell for cell in cells]


def _changes(old: Calculation, new: Calculation, layout: Layout) -> dict[str, Text]:
    """Of a list, the first row that changed. A verdict is the same in any language."""
    outcomes = [REVIEW, *(outcome for verdict in layout.verdicts for _, outcome in verdict.cases)]
    texts = (outcome.words for outcome in outcomes if isinstance(outcome.words, Text))
    english: dict[Scalar, str] = {form: text.en for text in texts for form in (*text, spoken(text))}

    def is_same(was: Scalar, now: Scalar) -> bool:
        if isinstance(was, float) and isinstance(now, float):
            return abs(now - was) <= 1e-9 * abs(was)
        return english.get(was, was) == english.get(now, now)

    changes: dict[str, Text] = {}
    for name in (one for one in old.outputs if one not in _SENTENCES):
        pairs = zip_longest(_cells(old.outputs[name]), _cells(new.outputs.get(name)))
        for row, (was, now) in enumerate(pairs, 1):
            if name not in changes and not is_same(was, now):
                place = _IN_ROW.format(name=name, row=row) if isinstance(old.outputs[name], list) else name
                changes[name] = _CHANGED.format(name=place, old=readable(name, was), new=readable(name, now))
    return changes


def _log_reasons(
    old: Calculation, template: str, filling: Filling, reasons: list[Reason], lang: Lang
) -> None:
    """One that accepted its doubt still does, if the main result is as it was. The others have lapsed."""
    # The cells for programs tell a reason from a word such as "no", which format 2 did not.
    tried = {f"in_accept_{reason.doubt}": reason.text for reason in reasons if reason.accepted}
    trial = calculated(template, replaced(filling, entries=filling.entries | tried), lang)
    layout = TEMPLATES[template].layout(Filling())
    is_unchanged = not _changes(old, trial, layout).keys() & {f"out_{name}" for name in layout.main}
    rows = sorted((area.top, name) for name, area in trial.places("in_accept_").items() if area)
    columns = (_cells(trial.named(name)) for name in ("doubt_stem", "doubt_by_program"))
    present, earlier = trial.named("pick_ending"), f"{spoken(_EARLIER_DATA, lang)})"
    picks = {
        name: f"{stem}{present if holds and is_unchanged else earlier}"
        for (_, name), stem, holds in zip(rows, *columns, strict=True)
    }
    filling.entries["in_log_picks"] = [picks.get(f"in_accept_{reason.doubt}") for reason in reasons]
    filling.entries["in_log_reasons"] = [reason.text for reason in reasons]


def upgrade(source: Path, path: Path, lang: Lang = "both", *, replace: bool = False) -> list[Text]:
    """Returns what the user is to be told."""
    check_name(path, replace=replace)
    old = recalculate(source)
    if path.exists() and path.samefile(source):
        raise Refusal(_SAME_FILE)
    template = template_with(set(old.places("in_")), old.format)
    if not template:
        raise Refusal(_NOT_OURS.format(name=source.name))
    carrier = Carrier(old, template)
    filling = carrier.filling
    filling.notes.insert(0, _UPGRADED.format(name=source.name, format=old.format))
    if carrier.reasons:
        _log_reasons(old, template, filling, carrier.reasons, lang)
    new = write_filled(template, path, filling, lang, replace=replace)
    doubts = [DOUBT.format(words=" ".join(doubt.words.split())) for doubt in new.doubts]
    status = str(new.named("out_status"))
    return [
        WRITTEN.format(path=path),
        *filling.notes,
        *[_CARRIED] * bool(carrier.reasons),
        *(_changes(old, new, TEMPLATES[template].layout(Filling())).values() or [_SAME]),
        *doubts,
        Text(status, status),
    ]
