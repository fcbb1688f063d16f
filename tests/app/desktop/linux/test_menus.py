"""Menu items, windows and lists by name, in real programs."""

import sys
from contextlib import ExitStack, closing

import pytest

from tests.app.desktop.linux.test_controls import named
from tests.app.desktop.linux.test_fields import speaker
from tests.desktop.processes import require, wait_until
from tests.desktop.programs import Site, start_browser, start_program
from tests.desktop.text_fields import open_field

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="AT-SPI is Linux's")


def test_writer_s_menu_items_are_chosen_without_opening_the_menus(desktop, controls, focus):
    controls.allow()
    with ExitStack() as stack:
        open_field(desktop, "writer", "Dear Sam", stack)
        say = stack.enter_context(speaker())
        assert "greyed out" in say("menu merge cells")
        assert say("select all") == say("menu uppercase") == ""
        wait_until(lambda: controls.fields.read(focus()).text == "DEAR SAM", 10)
        assert say("menu cut") == ""  # it was greyed out when the menus were read
        wait_until(lambda: (field := controls.fields.read(focus())).is_read and not field.text, 10)
        assert say("export as PDF") == ""
        wait_until(lambda: focus().title == "PDF Options", 20, focus)


@pytest.mark.parametrize(
    ("program", "words", "title"), [("mousepad", "find and replace", "Replace"), ("featherpad", "menu about", "About")]
)
def test_an_editor_s_menu_item_is_chosen(desktop, controls, focus, program, words, title):
    require(**{program: program})
    controls.allow()
    (desktop.folder / "letter.txt").write_text("Dear Sam")
    start_program(desktop, "letter.txt", program, "letter.txt")
    wait_until(lambda: controls.fields.read(focus()).is_read)
    with speaker() as say:
        assert say("menu no such thing")
        assert say(words) == ""
        wait_until(lambda: title in focus().title, 20, focus)


def test_a_window_is_closed_by_its_name_and_no_other(desktop, focus):
    first, second = desktop.editor("budget"), desktop.editor("notes")
    with speaker() as say:
        assert say("close budget") == ""
        assert first.program.wait(20) == 0 and second.program.poll() is None


def test_scrolling_goes_to_the_focused_window_wherever_the_pointer_is(desktop, focus):
    editor = desktop.editor()
    with speaker() as say:
        for turn in (1, 2):
            desktop.run("xdotool", "mousemove", turn, turn)
            assert say("scroll down") == ""
            wait_until(lambda turn=turn: sum(down for _, down in editor.reports("wheel")) == -600 * turn, 10)
        editor.program.end()
        wait_until(lambda: focus().title != "editor")
        assert "nothing to scroll" in say("scroll down")
    assert desktop.run("xdotool", "get_desktop").strip() == "0"


@pytest.mark.parametrize("browser", ["chromium", "firefox"])
def test_a_drop_down_list_closes_with_its_choice(desktop, controls, focus, browser):
    controls.allow()
    page = "<select aria-label=Country onchange='fetch(value)'><option>France<option>Germany</select>"
    with closing(Site("Form", page)) as site:
        start_browser(desktop, site, browser)
        named(controls, focus, "Country")
        with speaker() as say:
            assert say("click country") == ""
            wait_until(lambda: "Germany" in [each.name for each in controls.showing(focus())], 10)
            assert say("choose germany") == ""
            wait_until(lambda: site.visited == ["/Germany"], 10)
            wait_until(lambda: "France" not in [each.name for each in controls.showing(focus())], 10)
