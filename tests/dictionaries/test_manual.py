import re
import sys

import pytest

from app.help.examples import example_of
from app.help.manual import phrases_page
from engine.dictionary.syntax.parser import parse_dictionary
from tests.desktop.processes import ROOT

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.skipif(sys.platform != "linux", reason="the page has the keys of Linux")
def test_the_list_of_phrases_is_that_of_the_dictionaries():
    written = (ROOT / "docs/phrases.md").read_text(encoding="utf-8")
    assert written == phrases_page(), "run: python -m app.help.manual > docs/phrases.md"


@pytest.mark.parametrize(
    ("line", "example"),
    [
        ("go (one line | {$n} lines) = {up*$n}", ("go one line", "Up arrow")),
        ("go {$n} (line | lines) = {up*$n}", ("go three lines", "Up arrow × 3")),
        ("spell {$letter} {$letter}+ = {$letter}", ("spell alpha alpha", "Type “aa”")),
    ],
)
def test_an_example_shows_what_its_own_words_do(line, example):
    (entry,) = parse_dictionary(f"@list n = 1..9\n@list letter = alpha: a\n{line}", "mine").entries
    assert example_of(entry) == example


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], file
