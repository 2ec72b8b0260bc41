"""Words for users, held in English and Chinese side by side."""

import os
import sys
from typing import Literal, NamedTuple

Language = Literal["en", "zh"]

_WINDOWS_CHINESE = 0x04


def language() -> Language:
    """XL_FATIGUE_LANG if it is set, else the system's language."""
    chosen = os.environ.get("XL_FATIGUE_LANG", "").strip()
    if not chosen and sys.platform == "win32":
        import ctypes

        primary = ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF
        return "zh" if primary == _WINDOWS_CHINESE else "en"
    chosen = chosen or os.environ.get("LC_ALL") or os.environ.get("LC_MESSAGES") or os.environ.get("LANG", "")
    return "zh" if chosen.lower().startswith("zh") else "en"


class Text(NamedTuple):
    """One message in both languages. `str()` gives the user's."""

    en: str
    zh: str

    def format(self, **fields: object) -> "Text":
        """Fill the placeholders. A field that is itself a Text goes in in the matching language."""
        en = {name: value.en if isinstance(value, Text) else value for name, value in fields.items()}
        zh = {name: value.zh if isinstance(value, Text) else value for name, value in fields.items()}
        return Text(self.en.format(**en), self.zh.format(**zh))

    def __str__(self) -> str:
        return self.zh if language() == "zh" else self.en


def joined(*sentences: Text) -> Text:
    """One after another. Chinese puts no space between sentences."""
    return Text(" ".join(one.en for one in sentences), "".join(one.zh for one in sentences))


class Refusal(Exception):
    """A command cannot do what was asked. The message is one line: the cause, then the remedy."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text
