from contextlib import closing
from dataclasses import replace
from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer

from app.desktop.interface import Area
from app.gui.icons import Sign, sign_icon
from app.gui.session import Session
from app.gui.single_instance import SingleInstance
from app.loop.events import (
    Asked,
    AvailablePhrases,
    DictionaryChosen,
    GridShown,
    Held,
    Mark,
    Mode,
    Notice,
    NumbersShown,
    State,
    Status,
)
from app.loop.output.grid import MouseGrid
from app.settings import load_settings
from engine.actions.kinds import Hide, Show
from tests.app.gui.driving import FakeService, entries_of, heard, push, settle, tell, until, words_in

(NEW_TAB,) = entries_of("new tab = {ctrl+t}")


def test_every_state_has_its_own_outline(qapp):
    def outline(sign):
        image = sign_icon(sign).pixmap(22).toImage()
        return {(x, y) for x in range(22) for y in range(22) if image.pixelColor(x, y).alpha() > 127}

    outlines = [outline(sign) for sign in Sign]
    assert min(len(a ^ b) for place, a in enumerate(outlines) for b in outlines[:place]) > 60


@pytest.mark.parametrize("state", State)
def test_the_tray_shows_the_state(app_windows, session, state):
    tell(session, Status(state))
    assert (
        app_windows.tray.icon().cacheKey()
        == sign_icon(Sign.HEARING if state is State.BUSY else Sign[state.name]).cacheKey()
    )


def test_the_tray_menu_changes_and_saves_settings(app_windows, session):
    for setting, label in (("dictionary", "spelling"), ("microphone", "USB headset")):
        next(action for action in app_windows.tray.lists[setting].actions() if action.text() == label).trigger()
        settle()
    session.trial.keep()
    settle()
    assert replace(load_settings()[0], introduced=True) == session.service.settings
    assert (session.settings.dictionary, session.settings.microphone) == ("spelling", "usb")


def test_a_dictionary_chosen_by_voice_is_ticked_and_kept(app_windows, session):
    tell(session, DictionaryChosen("numbers"))
    assert [action.text() for action in app_windows.tray.lists["dictionary"].actions() if action.isChecked()] == [
        "numbers"
    ]
    assert load_settings()[0].dictionary == "numbers"


def test_a_window_stands_in_where_there_is_no_tray(app_windows, session, show):
    app_windows.start()
    assert list(app_windows.windows) == ["panel"]
    panel = show("panel")
    push(panel.modes[Mode.ASLEEP])
    assert session.service.mode is Mode.ASLEEP
    tell(session, Status(State.FAULTY, "the microphone is unplugged"))
    assert "The microphone is unplugged" in words_in(panel)
    panel.close()
    assert session.service.task != "closed"
    app_windows.raise_last()
    assert panel.isVisible()


def test_a_second_start_raises_the_first(qapp, tmp_path):
    first, second, starts = SingleInstance(), SingleInstance(), []
    first.started_again.connect(lambda: starts.append(True))
    assert first.claim()
    assert not second.claim()
    until(lambda: starts, 20)
    first.release()
    assert second.claim()
    second.release()


def test_the_overlay_says_what_was_heard_and_why_not(app_windows, session):
    tell(session, heard(NEW_TAB))
    assert words_in(app_windows.overlay).split("\n")[1:] == ["new tab", "Ctrl+T  ·  97 %"]
    tell(session, heard(NEW_TAB, 0.3, "it was not clear enough"))
    assert "It was not clear enough" in words_in(app_windows.overlay)
    for flag in (Qt.WindowType.WindowDoesNotAcceptFocus, Qt.WindowType.WindowTransparentForInput):
        assert app_windows.overlay.windowFlags() & flag


@pytest.mark.parametrize(
    ("event", "over", "words"),
    [
        (Held(("ctrl", "shift")), Held(()), "Holding ctrl + shift"),
        (Status(State.FAULTY, "No microphone"), Status(State.LISTENING), "No microphone"),
        (Status(State.STARTING, "Compiling"), Status(State.LISTENING), "Compiling"),
    ],
)
def test_held_keys_faults_and_a_slow_start_show_even_with_the_overlay_off(app_windows, session, event, over, words):
    session.change(overlay=False)
    tell(session, heard(NEW_TAB))
    assert not app_windows.overlay.isVisible()
    tell(session, event)
    assert words in words_in(app_windows.overlay)
    tell(session, over)
    assert not app_windows.overlay.isVisible()


def test_no_timer_runs_once_the_room_is_quiet(qapp, app_windows, session, show):
    for name in ("settings", "editor"):
        show(name).close()
    tell(session, Status(State.HEARING), Status(State.LISTENING), heard(NEW_TAB), Held(("shift",)))
    timers = [timer for window in qapp.topLevelWidgets() for timer in window.findChildren(QTimer)]
    until(lambda: not any(timer.isActive() for timer in timers))
    assert "Holding shift" in words_in(app_windows.overlay)


def test_a_notice_is_shown_and_kept(app_windows, session, show):
    tell(session, Notice("mine.txt:3: unknown key"))
    assert "mine.txt:3" in words_in(app_windows.overlay)
    window = show("troubleshooting")
    assert "mine.txt:3" in window.notices.toPlainText()
    assert "✗ Keys: They are refused.\nAllow them." in window.report.toPlainText()


def test_damaged_settings_are_told_in_a_window(app_windows):
    app_windows.start("settings.json cannot be read")
    assert "cannot be read" in app_windows.windows["troubleshooting"].notices.toPlainText()


def test_windows_open_and_close_by_voice(app_windows, session):
    tell(session, Asked(Show("phrases")))
    assert app_windows.windows["phrases"].isVisible()
    tell(session, Asked(Hide()))
    assert not app_windows.windows["phrases"].isVisible()


@pytest.mark.parametrize("cell", [1, 5, 9])
def test_the_grid_keeps_its_numbers_readable_down_to_one_pixel(qapp, app_windows, session, cell):
    grid, screen = MouseGrid(), qapp.primaryScreen().geometry()
    grid.open([Area(*screen.getRect())])
    for _ in range(8):
        tell(session, GridShown(grid.cells))
        window = app_windows.grid
        assert [Area(*each.getRect()) for each in window.cells] == list(grid.cells)
        assert all(screen.contains(number) and number.height() >= 20 for number in window.numbers)
        assert not any(a.intersects(b) for place, a in enumerate(window.numbers) for b in window.numbers[:place])
        assert window.mask().contains(window.way_out.center()) and window.rect().contains(window.way_out)
        assert not any(window.way_out.intersects(number) for number in window.numbers)
        grid.narrow(cell)
    assert not window.mask().contains(QPoint(screen.width() // 4, 5))
    tell(session, GridShown(()))
    assert not window.isVisible()


def test_a_chosen_mode_stays_visible_and_spelling_shows_its_alphabet(session, app_windows):
    spelling = session.library.active("spelling")
    names = tuple(each.name for each in spelling.dictionaries)
    tell(
        session,
        DictionaryChosen("spelling"),
        AvailablePhrases(names, tuple(spelling.entries.values()), spelling.dictionaries),
    )
    hint = app_windows.overlay.mode.text()
    assert app_windows.overlay.isVisible() and "alpha · bravo" in hint and "zulu" in hint and "back to normal" in hint
    tell(session, DictionaryChosen(""))
    assert not app_windows.overlay.mode.isVisible()


def test_numbers_never_hide_one_another_and_those_with_no_place_are_listed(session, app_windows):
    marks = [Mark("same", Area(100, 100, 10, 10))] * 12 + [Mark("Notes - Editor", None)]
    tell(session, NumbersShown(tuple(marks)))
    labels = app_windows.numbers.labels
    assert not any(one.intersects(other) for (one, _), (other, _) in combinations(labels, 2))
    assert labels[12][1] == "13  Notes - Editor"
    tell(session, NumbersShown(()))
    assert not app_windows.numbers.isVisible()


def test_dictation_is_plain_to_see_even_with_the_overlay_off_and_does_not_outlast_a_restart(session, app_windows):
    session.change(overlay=False)
    mode = session.library.active("dictation")
    names = tuple(each.name for each in mode.dictionaries)
    tell(
        session, DictionaryChosen("dictation"), AvailablePhrases(names, tuple(mode.entries.values()), mode.dictionaries)
    )
    assert app_windows.tray.toolTip() == "demivox: Dictating" and "stop dictating" in app_windows.overlay.mode.text()
    assert app_windows.overlay.isVisible()
    session.change(dictionary="spelling")
    session.change(dictionary="dictation")  # as the tray's menu does
    settle()
    with closing(Session(load_settings()[0], FakeService)) as restarted:
        assert restarted.settings.dictionary == restarted.service.settings.dictionary == ""
