"""Clicking and selecting the words of a window that shows no controls, through the real Tesseract."""

import sys
import time
from contextlib import ExitStack, closing

import pytest

from app.desktop.choice import desktop_opener, open_controls
from app.desktop.picture import reading
from app.desktop.programs import ProgramMenu
from app.desktop.readings import Readings
from app.desktop.screen import Screen
from engine.errors import DemivoxError
from tests.app.desktop.linux.test_fields import speaker
from tests.desktop.drawn import DrawnWords
from tests.desktop.pages import PAGE, show_page
from tests.desktop.processes import require, wait_until
from tests.desktop.programs import Site, start_accessibility, start_browser, start_program
from tests.desktop.speaking import User

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the contract has the other systems")
LINES = [
    "Claim your travel expenses here",
    "Budget for next year",
    "Send the budget to Margaret",
    "Privacy policy: docs/notice.html",
]
BUTTON = """
import tkinter
root = tkinter.Tk(); root.title("question")
tkinter.Button(root, text="Erase everything", font=("DejaVu Sans", 12), command=root.destroy).pack(padx=40, pady=40)
root.mainloop()
"""


@pytest.fixture
def page(desktop, focus):
    require(tesseract="tesseract-ocr")
    return DrawnWords(desktop, LINES)


def test_words_are_clicked_and_those_that_show_twice_get_numbers(page):
    with speaker() as say:
        assert say("click travel expenses") == say("click margaret") == ""
        assert say("click banana") and say("click budget") == ""
        assert say("two") == say("show numbers") == say("four") == say("click notice") == ""
        wait_until(lambda: len(page.clicks) == 5, 10, lambda: page.clicks)
    assert [line for line, _ in page.clicks] == [0, 2, 2, 3, 3]
    assert [word for _, word in page.clicks][1:3] == ["Margaret", "budget"]


def test_by_voice_the_overlay_s_own_words_are_not_read(desktop, page):
    user = User(desktop)
    wait_until(lambda: "Welcome" in desktop.focused_title())
    desktop.focus("drawn")
    desktop.run("xdotool", "getactivewindow", "windowmove", "0", "0", "windowsize", "1280", "760")
    for _ in range(2):  # the second time, the overlay shows the same words
        user.speak("click-privacy-policy")
    wait_until(lambda: [line for line, _ in page.clicks] == [3, 3], 10, lambda: page.clicks)


def test_only_new_lines_are_read_and_a_changed_word_is_not_clicked(focus, page, monkeypatch):
    counts, read_bands = [], reading.read_bands
    monkeypatch.setattr(
        reading,
        "read_bands",
        lambda bands, *rest, **named: counts.append(len(bands)) or read_bands(bands, *rest, **named),
    )
    screen = Screen(open_controls, None, ProgramMenu(), Readings(lambda: 0.0))
    with closing(screen), closing(desktop_opener()()) as screen.desktop:
        (old,), (kept,) = screen.called("margaret", focus()), screen.called("claim", focus())
        page.show([LINES[0], LINES[3], "Send the budget to Jonathan", LINES[1]])
        wait_until(lambda: not screen.located([old]), 10)
        assert screen.located([kept]) and not screen.called("margaret", focus())
        (new,), (moved,) = screen.called("jonathan", focus()), screen.called("privacy", focus())
        assert kept.area.y < moved.area.y < new.area.y
        assert [count for count in counts if count] == [4, 1]


@pytest.mark.parametrize("program", ["xterm", "Tk", "Evince"])
def test_words_are_selected_and_copied(desktop, program):
    def held_by(selection):
        return desktop.run("xclip", "-o", "-selection", selection, check=False)

    def say(words, selection, text):
        user.say(words)
        wait_until(lambda: held_by(selection) == text, 5, lambda: held_by(selection))

    require(tesseract="tesseract-ocr")
    start_accessibility(desktop)
    user = User(desktop)
    wait_until(lambda: "Welcome" in desktop.focused_title())
    with ExitStack() as stack:
        show_page(program, False, desktop, stack)
        say("select harbour through members", "primary", "harbour budget\nSeveral members")
        say("select margaret through warned", "primary", f"{PAGE.splitlines()[2]}\nEngineers warned")
        say("select wooden bridge", "primary", "wooden bridge")
        say("copy bridge", "clipboard", "bridge")
        say("copy insurance through doubled", "clipboard", "insurance payments had doubled")
        say("copy village hall", "clipboard", "village hall")
        assert not user.try_saying("delete minibus").acted


def test_select_does_not_press_a_button_or_claim_what_was_not_selected(desktop, page):
    with speaker() as say:
        assert "did not select" in say("select claim through margaret")
        assert [word for _, word in page.clicks] == ["Claim"]
        start_program(desktop, "question", "/usr/bin/python3", "-c", BUTTON)
        desktop.run("xdotool", "mousemove", "0", "0", "sleep", "1")
        assert "button" in say("select erase everything") and desktop.focused_title() == "question"


def test_a_file_is_chosen_in_chromium_s_dialog_which_shows_no_controls(desktop, controls, focus):
    require(tesseract="tesseract-ocr")
    controls.allow()
    form = "<input type=file aria-label=attachment onchange=fetch(this.files[0].size)>"
    with closing(Site("upload", form)) as site, speaker() as say:
        start_browser(desktop, site)
        (desktop.folder / "chromium/Bills").mkdir()
        (desktop.folder / "chromium/Bills/holiday photos.txt").write_text("12345")
        time.sleep(2)  # nothing tells when a window has been drawn
        assert say("click choose file") == ""
        wait_until(lambda: desktop.focused_title() == "Open File")
        with pytest.raises(DemivoxError, match="^This window shows no controls. Say"):
            controls.showing(focus())
        for words in ("double click bills", "click holiday photos", "click open"):
            time.sleep(2)
            assert say(words) == ""
        wait_until(lambda: site.visited == ["/5"], 10)


def test_without_tesseract_it_says_what_to_install(page, monkeypatch):
    monkeypatch.setattr("app.desktop.linux.tesseract.shutil.which", lambda name: None)
    with speaker() as say:
        assert "tesseract-ocr" in say("click margaret") and "tesseract-ocr" in say("select margaret")
