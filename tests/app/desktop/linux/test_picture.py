"""Clicking the words of a window that shows no controls, through the real Tesseract."""

import sys
from contextlib import closing

import pytest

from app.desktop.choice import open_controls
from app.desktop.picture import reading
from app.desktop.programs import ProgramMenu
from app.desktop.readings import Readings
from app.desktop.screen import Screen
from tests.app.desktop.linux.test_fields import speaker
from tests.desktop.drawn import DrawnWords
from tests.desktop.processes import require, wait_until
from tests.desktop.speaking import User

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="pictures are read on X11")
LINES = ["Claim your travel expenses here", "Budget for next year", "Send the budget to Margaret", "Privacy policy"]


@pytest.fixture
def page(desktop, focus):
    require(tesseract="tesseract-ocr")
    return DrawnWords(desktop, LINES)


def test_words_are_clicked_and_those_that_show_twice_get_numbers(page):
    with speaker() as say:
        assert say("click travel expenses") == say("click margaret") == ""
        assert say("click banana") and say("click budget") == ""
        assert say("two") == say("show numbers") == say("four") == ""
        wait_until(lambda: len(page.clicks) == 4, 10, lambda: page.clicks)
    assert [line for line, _ in page.clicks] == [0, 2, 2, 3]
    assert [word for _, word in page.clicks][1:3] == ["Margaret", "budget"]


def test_by_voice_the_overlay_s_own_words_are_not_read(desktop, page):
    user = User(desktop)
    wait_until(lambda: "Welcome" in desktop.focused_title())
    desktop.focus("drawn")
    desktop.run("xdotool", "getactivewindow", "windowmove", "0", "0", "windowsize", "1280", "760")
    for _ in range(2):  # the second time, the overlay shows the same words
        user.speak("click-privacy-policy")
    wait_until(lambda: [line for line, _ in page.clicks] == [3, 3], 10, lambda: page.clicks)


def test_only_what_has_changed_is_read_again_and_a_changed_word_is_not_clicked(desktop, focus, page, monkeypatch):
    heights, read_lines = [], reading.read_lines
    monkeypatch.setattr(reading, "read_lines", lambda grey, area: heights.append(area.height) or read_lines(grey, area))
    with closing(Screen(open_controls, None, ProgramMenu(), Readings(lambda: 0.0))) as screen:
        (old,), (kept,) = screen.called("margaret", focus()), screen.called("claim", focus())
        assert len(heights) == 1
        page.show([*LINES[:2], "Send the budget to Jonathan", LINES[3]])
        wait_until(lambda: not screen.located([old]), 10)
        assert screen.located([kept]) and not screen.called("margaret", focus())
        assert len(screen.called("jonathan", focus())) == len(screen.called("claim", focus())) == 1
        assert len(heights) == 2 and heights[1] < heights[0] / 2


def test_without_tesseract_it_says_what_to_install(page, monkeypatch):
    monkeypatch.setattr("app.desktop.picture.tesseract.is_installed", lambda: False)
    with speaker() as say:
        assert "tesseract-ocr" in say("click margaret")
