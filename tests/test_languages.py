"""Chinese says all that English does: each pair of texts has the same symbols, figures and placeholders."""

import ast
import re
from importlib import import_module

import click
import pytest

from tests.published import ROOT
from xl_fatigue.cli import commands
from xl_fatigue.text import Text
from xl_fatigue.workbooks.catalog import TEMPLATES

# These start a server, or load only inside their host.
NOT_IMPORTED = re.compile(r"__main__|excel/serve|calc/worker|libreoffice/bridge|setup/bootstrap|udfs")
PLACEHOLDER = re.compile(r"\{[^{}]*\}")
TOKEN = re.compile(r"--[a-z]+|\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?%?|[A-Za-zα-ωΣΦ][A-Za-z\dα-ω_]*")
# A and I are English words too, as are those that Chinese translates.
SYMBOL = re.compile(
    r"(?!(PC|PASS|FAIL|REVIEW|SYNTHETIC|UNCONSERVATIVE|HEADER|MEANING|LETTER)$)(--.*|[B-HJ-Z]|.*[\d_α-ωΣΦ].*|.*[A-Z].*[A-Z].*|mm|ksi|kN|Hz|lg|ln)"
)
SPELT = "zero one two|both three four five six seven eight nine ten"


def marks(words):
    tokens = (
        re.sub(r"(?<=[A-Z]{2})s$|,", "", token)
        for token in TOKEN.findall(PLACEHOLDER.sub(" ", re.sub("^万$", "10000", words)))
    )
    return {*PLACEHOLDER.findall(words), *filter(SYMBOL.fullmatch, tokens)}


def difference(text):
    """English may spell a small number out."""
    spelt = {str(k) for k, word in enumerate(SPELT.split()) if re.search(rf"\b({word})\b", text.en, re.I)}
    return (marks(text.en) - marks(text.zh)) | (marks(text.zh) - marks(text.en) - spelt)


def is_ours(thing):
    return type(thing).__module__.startswith("xl_fatigue")


def texts_in(thing, seen):
    if id(thing) in seen:
        return
    seen[id(thing)] = thing
    if isinstance(thing, Text):
        yield thing
    elif isinstance(thing, dict | list | tuple):
        for part in thing.values() if isinstance(thing, dict) else thing:
            yield from texts_in(part, seen)
    elif not isinstance(thing, type) and hasattr(thing, "__dict__") and is_ours(thing):
        yield from texts_in(vars(thing), seen)


def texts_of(path):
    """Those that are written out anywhere in the file, and those that it declares or lays out."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        match node:
            case ast.Call(func=ast.Name(id="Text"), args=[ast.Constant(value=en), ast.Constant(value=zh)]):
                yield Text(en, zh)
            # The help of a command. Only the user's language is kept once it is declared.
            case ast.Call(func=ast.Name(id="command"), args=[_, en, zh]):
                yield Text(ast.literal_eval(en), ast.literal_eval(zh))
    if not NOT_IMPORTED.search(path.as_posix()):
        module = import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        yield from texts_in([value for name, value in vars(module).items() if name[:2] != "__"], {})
        if path.parent.name == "templates" and path.stem in TEMPLATES:
            filling = TEMPLATES[path.stem].example()
            yield from texts_in([filling, module.layout(filling)], {})


def test_a_missing_symbol_figure_or_placeholder_is_seen():
    whole = "S_T is {n} at 1e5 cycles, for α and the DFR of two"
    assert not difference(Text(whole, "2 件的 α 和 DFR：1e5 次时 S_T 为 {n}"))
    assert difference(Text(whole, "3 件")) == {"S_T", "{n}", "1e5", "α", "DFR", "3"}


def test_the_help_of_every_command_is_seen():
    seen = {text.en for path in (ROOT / "xl_fatigue" / "cli").glob("*.py") for text in texts_of(path)}
    for command in commands.commands.values():
        assert {command.help, *(one.help for one in command.params if isinstance(one, click.Option))} <= seen


@pytest.mark.parametrize(
    "package", sorted(p.name for p in (ROOT / "xl_fatigue").glob("[a-z]*") if p.stem != "py")
)
def test_both_languages_say_the_same(package):
    top = ROOT / "xl_fatigue" / package
    texts = {text for path in ([top] if top.is_file() else top.rglob("*.py")) for text in texts_of(path)}
    unequal = {text: odd for text in texts if (odd := difference(text))}
    assert not unequal, "\n".join(f"{sorted(odd)}: {text.en} | {text.zh}" for text, odd in unequal.items())
