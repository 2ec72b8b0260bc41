"""The Chinese installing page keeps step with the English one, whose commands run under wine."""

import re

import pytest

from tests.hosts.excel.setup.installing_page import commands, text
from xl_fatigue.hosts.excel import layout

PAGES = ("install.md", "install.zh.md")


@pytest.mark.parametrize("shell", ["bat", "sh"])
def test_both_pages_give_the_same_commands(shell):
    assert commands("install.zh.md", shell) == commands("install.md", shell) != []


def test_both_pages_have_the_same_sections_steps_rows_and_points():
    english, chinese = (re.findall(r"(?m)^(#+|\d\.|\||-) ", text(page)) for page in PAGES)
    assert chinese == english


@pytest.mark.parametrize("page", PAGES)
def test_a_page_names_todays_launcher_and_dlls(page):
    assert layout.COMMAND in text(page)
    assert set(re.findall(r"xlwings\d\d-([\d.]+)\.dll", text(page))) == {layout.XLWINGS_VERSION}


@pytest.mark.parametrize("page", PAGES)
def test_each_link_within_a_page_leads_to_a_heading(page):
    headings = {heading.lower().replace(" ", "-") for heading in re.findall(r"(?m)^#+ (.+)", text(page))}
    assert set(re.findall(r"\]\(#([^)]+)\)", text(page))) <= headings
