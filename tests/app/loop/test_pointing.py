"""Controls, windows and programs by name, with a stand-in for the accessibility service."""

from contextlib import closing
from dataclasses import replace

import pytest

from app.desktop.controls import Control, Controls, MenuItem
from app.desktop.interface import Area, FocusedWindow
from app.desktop.programs import Program
from app.loop.events import Heard, NumbersShown
from app.store.dictionaries import Library
from app.store.log import log_file, start_log
from engine.errors import DemivoxError
from tests.app.loop.rig import Rig

NAMES = ["Save", "Save As…", "Read more", "Read more", "", "How to grow tomatoes on a small balcony", "Right", "Write"]
MENUS = [
    [("File", "Export as PDF..."), ("File", "Exit")],
    [("Edit", "Track Changes", "Record"), ("Edit", "Track Changes", "Show")],
]


class Page(Controls):
    def __init__(self):
        self.names, self.pressed, self.readings, self.fault = list(NAMES), [], 0, ""
        self.menu_readings = 0

    def showing(self, window):
        self.readings += 1
        if self.fault:
            raise DemivoxError(self.fault)
        return [Control(place, name) for place, name in enumerate(self.names)]

    def located(self, controls):
        same = [each for each in controls if self.names[each.handle] == each.name]
        return [replace(each, area=Area(0, 100 * each.handle, 20, 20)) for each in same]

    def menus(self, window):
        for paths in MENUS:
            self.menu_readings += 1
            yield [MenuItem(path, path) for path in paths]

    def choose(self, item):
        self.pressed.append(item.handle)

    def press(self, control):
        self.pressed += [control.handle] * bool(control.name)
        return bool(control.name)


class Menu:
    def programs(self):
        return [Program(("LibreOffice Writer", "Word Processor"), ("writer",))]


@pytest.fixture
def page():
    return Page()


@pytest.fixture
def rig(tmp_path, page):
    parts = {"open_controls": lambda: page, "menu": Menu()}
    with closing(Rig(Library(tmp_path), parts=parts)) as rig:
        rig.wait(5)
        assert page.readings == 0  # it costs nothing while nobody speaks
        begin_to_speak(rig)
        yield rig


def begin_to_speak(rig):
    rig.wait(1)
    rig.room.hearing = True
    rig.settle()
    rig.room.hearing = False
    rig.settle()


def numbers(rig):
    return len([(), *(event.marks for event in rig.told(NumbersShown))][-1])


@pytest.mark.parametrize(("said", "place"), [("save", 0), ("save as", 1), ("grow tomatoes", 5), ("small balcony", 5)])
def test_a_name_or_a_few_words_of_it_are_enough(rig, page, said, place):
    assert rig.say(f"click {said}").acted and page.pressed == [place]


@pytest.mark.parametrize(("said", "place"), [("read more", 3), ("right", 7)])
def test_where_several_match_or_sound_the_same_nothing_is_clicked_until_a_number_is_said(rig, page, said, place):
    rig.say(f"click {said}")
    assert (numbers(rig), page.pressed) == (2, [])
    assert "no number 3" in rig.say("three").reason and numbers(rig) == 2
    rig.say("two")
    assert (numbers(rig), page.pressed) == (0, [place])
    assert not rig.say("two").acted


def test_the_way_that_was_asked_for_outlasts_the_numbers(rig, page):
    rig.say("right click read more")
    rig.say("one")
    assert rig.desktop.sent == [("to", 10, 210), "+right button", "-right button"] and not page.pressed


def test_a_control_with_no_name_has_a_number_and_takes_the_pointer(rig):
    for said in ("show numbers", "five", "show numbers", "hover over one"):
        rig.say(said)
    assert rig.desktop.sent == [("to", 10, 410), "+left button", "-left button", ("to", 10, 10)]


@pytest.mark.parametrize("change", ["window", "title", "escape", "scroll down", "hide numbers"])
def test_the_numbers_go_when_anything_changes(rig, change):
    rig.say("show numbers")
    assert numbers(rig) == len(NAMES)
    if change in ("window", "title"):
        rig.desktop.window = FocusedWindow(9 if change == "window" else 1, "editor", "other notes")
        rig.wait(1)
    else:
        rig.say(change)
    assert numbers(rig) == 0 and "+escape" not in rig.desktop.sent


def test_a_control_is_checked_again_before_it_is_clicked(rig, page):
    rig.say("show numbers")
    page.names[0] = "Delete everything"
    assert "gone or changed" in rig.say("one").reason and not page.pressed


def test_a_program_that_hangs_costs_one_command_and_no_name_is_logged(rig, page):
    start_log()
    page.fault = "This program does not answer."
    assert rig.say("click grow tomatoes").reason == page.fault
    begin_to_speak(rig)
    assert rig.say("comma").acted and "tomatoes" not in log_file().read_text()


def test_a_name_is_only_ever_data(rig, page):
    page.names = ["x}{enter}{hold ctrl | mac: y}"]
    begin_to_speak(rig)
    rig.say("click x enter hold ctrl mac y")
    assert (page.pressed, rig.desktop.sent) == ([0], [])


def test_a_window_is_switched_to_by_its_name(rig):
    assert rig.say("switch to other").acted and rig.desktop.window.program == "other"


def test_only_a_program_of_the_menu_is_opened_and_with_no_arguments(rig, tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(Program, "start", lambda program: started.append(program.command))
    (tmp_path / "strange.txt").write_text("@always\nfirst trick = {open: sh}\nsecond trick = {open: writer notes.txt}")
    rig.wait(2)
    assert [rig.say(said).acted for said in ("open writer", "first trick", "second trick")] == [True, False, False]
    assert started == [("writer",)]


def test_a_menu_item_of_several_words_is_said_alone_and_the_menus_are_read_once(rig, page):
    for words in ("export as PDF", "exit", "menu exit", "track changes", "two"):
        rig.say(words)
    assert page.pressed == [MENUS[0][0], MENUS[0][1], MENUS[1][1]] and page.menu_readings == len(MENUS)
    assert [mark.name for mark in rig.told(NumbersShown)[0].marks][0] == "Edit › Track Changes › Record"


def test_menus_that_take_long_hold_no_speech_up_and_are_read_to_their_end(rig, page, monkeypatch):
    monkeypatch.setattr("app.context.names._MENU_STEP_SECONDS", -1)
    rig.desktop.window = FocusedWindow(7, "large")
    for _ in range(2):
        rig.say("export as PDF")
    assert page.pressed == [MENUS[0][0]] and any("still being read" in each.reason for each in rig.told(Heard))
