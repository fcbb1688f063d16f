"""The controls of real programs, through a real accessibility service."""

import signal
from contextlib import closing, suppress

import pytest

from app.desktop.choice import open_controls
from app.desktop.controls import MOST_CONTROLS, ProgramIsSlow
from engine.errors import DemivoxError
from tests.desktop.processes import require, wait_until
from tests.desktop.programs import Site, start_browser, start_office, start_program, start_question


def named(controls, focus, name):
    def find():
        with suppress(DemivoxError):
            return [each for each in controls.showing(focus()) if each.name == name]

    return wait_until(find)[0]


def test_accessibility_stays_off_until_it_is_asked_for_and_a_hang_or_a_quit_is_survived(desktop, controls, focus):
    desktop.terminal()
    with pytest.raises(DemivoxError, match="allow accessibility"):
        controls.showing(focus())
    assert "allow accessibility" in controls.check()
    controls.allow()
    editor = desktop.editor()
    send = named(controls, focus, "Send")
    desktop.run("xdotool", "type", "Dear Sam,")
    wait_until(lambda: controls.fields.read(focus()).before == "Dear Sam,")
    editor.program.send_signal(signal.SIGSTOP)
    with pytest.raises(DemivoxError, match="does not answer"):
        controls.showing(focus())
    start_question(desktop, "question", "Keep")
    assert controls.located([named(controls, focus, "Keep")])  # although the other still hangs
    editor.program.end()
    assert controls.located([send]) == []


def test_a_program_that_hangs_before_it_was_ever_read_is_slow_and_not_inaccessible(desktop, controls, focus):
    question = start_question(desktop, "question", "Keep")
    with closing(open_controls()) as other:
        named(other, focus, "Keep")
    question.send_signal(signal.SIGSTOP)
    with pytest.raises(ProgramIsSlow):
        controls.showing(focus())


def test_a_spreadsheet_is_read_without_entering_its_cells_and_goes_on_answering(desktop, controls, focus):
    start_office(desktop, "--calc")
    bold = named(controls, focus, "Bold")
    assert not controls.fields.read(focus()).is_read
    assert controls.located([bold]) and controls.press(bold) and len(controls.showing(focus())) < 300


def test_writer_has_each_menu_once_and_its_buttons_are_where_they_are_drawn(desktop, controls, focus):
    start_office(desktop, "--writer")
    named(controls, focus, "Bold")
    found = controls.located(controls.showing(focus()))
    (menu,), (save,), (bold,) = ([e.area for e in found if e.name == name] for name in ("Format", "Save", "Bold"))
    assert save.y >= menu.y + menu.height
    font_boxes = [each.area for each in found if abs(each.area.centre[1] - bold.centre[1]) < 5 and not each.name]
    assert font_boxes  # which are GTK's own, and stand in the same row


def test_a_file_dialog_of_thousands_gives_one_control_for_each_row_that_shows(desktop, controls, focus):
    folder = desktop.folder / "photos"
    folder.mkdir()
    for number in range(3000):
        (folder / f"IMG_20240312_{184455 + number}.jpg").touch()
    start_program(desktop, "Pick", "zenity", "--file-selection", "--title=Pick", f"--filename={folder}/")
    named(controls, focus, "IMG_20240312_184455.jpg")
    names = [each.name for each in controls.showing(focus())]
    photos = [name for name in names if name.startswith("IMG")]
    assert 10 < len(photos) == len(set(photos)) < 60 and names.count("Cancel") == 1 and "0 bytes" not in names


def test_a_file_manager_shows_its_places(desktop, controls, focus):
    require(thunar="thunar")
    start_program(desktop, "Thunar", "thunar", desktop.folder)
    assert controls.located([named(controls, focus, "File System")])


def test_a_control_past_the_six_hundredth_is_there_and_beyond_the_limit_the_user_is_told(desktop, controls, focus):
    controls.allow()
    links = "".join(f"<a href=/{number}>n{number}</a> " for number in range(MOST_CONTROLS + 50))
    with closing(Site("Links", f'<p style="font-size:8px">{links}')) as site:
        start_browser(desktop, site)
        wait_until(lambda: named(controls, focus, "n900") and controls.left_out)  # the page may still be loading
        assert "more controls than" in controls.left_out


def test_a_page_shows_its_clickable_parts_and_never_its_password(desktop, controls, focus):
    controls.allow()
    body = '<input type=password value=hunter2 aria-label=hunter2 autofocus><div onclick="fetch(`/div`)">Sign in</div>'
    with closing(Site("Page", f'{body}<p style="margin-top:3000px"><a href=/far>Far below</a>')) as site:
        start_browser(desktop, site)
        assert controls.press(named(controls, focus, "Sign in"))
        wait_until(lambda: site.visited == ["/div"])
        assert not {"hunter2", "Far below"} & {each.name for each in controls.showing(focus())}
        assert controls.fields.read(focus()).text == ""
