"""What the installing page tells a user to type."""

import re

from tests.published import ROOT


def text(page):
    return (ROOT / "docs" / page).read_text("utf-8")


def commands(page, shell="bat"):
    """The lines of each block."""
    blocks = re.findall(rf"(?s)```{shell}\n(.*?)\n *```", text(page))
    return [[line.strip() for line in block.splitlines()] for block in blocks]
