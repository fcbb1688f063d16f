"""History, "What can I say", settings and the first run."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent

from app.gui.session import HISTORY_LENGTH
from app.gui.theme import DARK, colours
from app.gui.widgets.meter import Meter
from app.gui.widgets.shortcut import chord_of
from app.loop.events import Notice, Resolved, State, Status
from app.settings import load_settings
from engine.actions.output import parse_output
from tests.app.gui.driving import activate, active, heard, press, push, question, settle, tell, until, words_in, write

ACTIVE = active("new tab = {ctrl+t}\nclose tab = {ctrl+w}\nfull stop = .")
NEW_TAB, CLOSE_TAB, FULL_STOP = ACTIVE.entries


def test_phrases_are_listed_and_searched(session, show):
    tell(session, ACTIVE)
    window = show("phrases")
    assert len(window.rows.rows) == 4
    window.search.setFocus()
    write("TAB +w")
    assert window.rows.rows == [("Test", ""), ("close tab", "Ctrl+W")]


def test_patterns_are_listed_with_their_lists_and_what_does_nothing_is_left_out(session, show):
    tell(session, active("@list way = up\ngo {$way} = {press $way}\nperiod = .\nfull stop = .\nno (a | b) = {nothing}"))
    rows = [("go up", "Up arrow"), ("In place of “up”", "up"), ("period / full stop", "Type “.”")]
    assert show("phrases").rows.rows[1:] == rows


def test_asking_again_turns_the_page_and_comes_round(session, show):
    tell(session, active("\n".join(f"phrase {number} = {number}" for number in range(30))))
    bar = show("phrases").table.verticalScrollBar()
    assert [show("phrases") and bar.value() for _ in range(2)] == [bar.maximum(), 0] != [0, 0]


def test_the_list_keeps_the_phrases_of_the_last_window_while_it_is_clicked_into(session, show):
    tell(session, ACTIVE)
    window = show("phrases")
    tell(session, active("enter = {enter}"))
    assert len(window.rows.rows) == 4
    show("history")
    assert window.rows.rows[1:] == [("enter", "Enter")]


def test_history_is_bounded_and_never_written(session, show, home):
    tell(session, *[heard(NEW_TAB)] * HISTORY_LENGTH, heard(CLOSE_TAB, 0.4, "too unsure"))
    rows = show("history").rows.rows
    assert len(rows) == HISTORY_LENGTH
    assert rows[0][1:] == ("close tab", "40 %", "", "Too unsure")
    assert rows[1][1:] == ("new tab", "97 %", "Ctrl+T", "Sent")
    assert not [path for path in home.rglob("*") if path.is_file()]


def test_i_said_this_learns_from_the_chosen_take_though_more_is_said(session, show):
    wrong = heard(NEW_TAB, 0.6)
    tell(session, ACTIVE, wrong)
    window = show("history")
    tell(session, heard(FULL_STOP))
    press("Return")
    question(window)
    press("Down", "Return")
    ((samples, phrase),) = session.service.learned
    assert samples is wrong.utterance.samples
    assert phrase == CLOSE_TAB.phrase


def test_no_keys_are_sent_while_a_take_is_played(session, show, played):
    tell(session, heard(NEW_TAB))
    show("history").play.click()
    assert session.service.task == "capture"
    settle()
    assert (len(played), session.service.task) == (1, "keys")


def test_settings_apply_at_once_and_are_saved(session, show):
    window = show("settings")
    for control, key in (
        (window.controls["sensitivity"], "Right"),
        (window.controls["pause"], "Left"),
        (window.controls["scorer"], "Down"),
    ):
        activate(window)
        control.setFocus()
        press(key)
    push(activate(window).controls["overlay"])
    until(lambda: (session.settings.sensitivity, session.settings.pause) == (0.55, 0.25))
    push(activate(window).countdown.button)
    settle()
    assert (session.settings.scorer, session.settings.overlay) == ("tree", False)
    assert replace(load_settings()[0], introduced=True) == session.service.settings


def test_the_meter_follows_the_microphone(session, show):
    meter = show("settings").findChild(Meter)
    session.service.level = 0.5
    until(lambda: meter.lit == 15)


def test_the_theme_changes_while_it_runs(session, app_windows):
    session.change(theme="dark")
    assert colours() is DARK


def test_a_hotkey_is_recorded_unless_it_would_steal_a_typing_key(session, show):
    window = show("settings")
    push(window.record)
    press("A")
    assert (session.settings.hotkey, window.message.isVisible()) == ("", True)
    push(window.record)
    press("Escape")
    push(window.record)
    press("Ctrl+Alt+V")
    assert (session.settings.hotkey, window.isVisible()) == ("ctrl+alt+v", True)


def test_a_wake_phrase_must_be_sayable(session, show):
    window, before = show("settings"), session.settings.wake_phrase
    window.controls["wake_phrase"].setFocus()
    for text, expected in (("<a", before), ("hello there robot", "hello there robot")):
        window.controls["wake_phrase"].selectAll()
        write(text)
        press("Return")
        assert session.settings.wake_phrase == expected


def test_start_at_login_shows_what_the_system_has(show, monkeypatch):
    entry = []
    monkeypatch.setattr("app.desktop.autostart.is_enabled", lambda: bool(entry))
    monkeypatch.setattr("app.desktop.autostart.set_enabled", entry.append)
    window = show("settings")
    push(window.at_login)
    assert (entry, window.at_login.isChecked()) == ([True], True)


@pytest.mark.parametrize(
    ("key", "modifiers", "chord"),
    [
        (Qt.Key.Key_Backtab, ("Alt", "Shift"), "alt+shift+tab"),
        (Qt.Key.Key_Plus, ("Alt", "Shift"), "alt+plus"),
        (Qt.Key.Key_BraceLeft, ("Shift",), "leftbrace"),
        (Qt.Key.Key_Comma, ("Alt",), "alt+,"),
        (Qt.Key.Key_PageDown, (), "pagedown"),
        (Qt.Key.Key_Space, ("Shift",), "shift+space"),
        (Qt.Key.Key_7, ("Keypad",), "num7"),
        (Qt.Key.Key_Eacute, (), "é"),
        (Qt.Key.Key_Shift, ("Shift",), ""),
        (Qt.Key.Key_Control, ("Control",), ""),
    ],
)
def test_a_press_is_written_as_a_dictionary_reads_it(qapp, key, modifiers, chord):
    flags = Qt.KeyboardModifier(sum(Qt.KeyboardModifier[f"{name}Modifier"].value for name in modifiers))
    assert chord_of(QKeyEvent(QEvent.Type.KeyPress, key, flags)) == chord
    assert not chord or parse_output(f"{{{chord}}}")


def test_the_first_run_checks_practises_and_offers_the_wizard(session, app_windows, show):
    session.change(introduced=False)
    tell(session, Status(State.STARTING, "Compiling"))
    app_windows.start()
    assert "Compiling" in words_in(app_windows.windows["welcome"])
    window = show("welcome")
    tell(session, ACTIVE, Status(State.LISTENING))
    assert "Say “full stop”." in words_in(window)
    assert "Allow them." in words_in(window)
    assert window.practice.hasFocus()
    tell(session, heard(FULL_STOP))
    assert "It works" in words_in(window)
    push(window.wizard)
    assert app_windows.windows["wizard"].isVisible()
    assert load_settings()[0].introduced


def test_a_newer_settings_file_is_replaced_only_on_request(session, show, home):
    (home / "settings.json").write_text('{"version": 2}')
    window = show("settings")
    push(window.controls["overlay"])
    assert "newer demivox" in window.file_fault.text()
    assert (home / "settings.json").read_text() == '{"version": 2}'
    push(activate(window).new_file)
    assert load_settings() == (session.settings, "") and not window.file_fault.isVisible()


@pytest.mark.parametrize("name", ["history", "settings"])
def test_a_dictionary_s_error_goes_when_it_is_mended(session, show, name):
    window = show(name)
    tell(session, Notice("mine.txt:3: unknown key", about="mine"))
    assert "mine.txt:3" in words_in(window)
    tell(session, Resolved("mine"))
    assert "mine.txt:3" not in words_in(window) and not session.notices


def test_the_history_shows_a_long_reason_whole(session, show):
    tell(session, heard(NEW_TAB), heard(NEW_TAB, reason="the focus moved to another window while this was said " * 3))
    table = show("history").table
    box = table.fontMetrics().boundingRect(
        0, 0, table.columnWidth(4), 0, Qt.TextFlag.TextWordWrap, table.model().rows[0][4]
    )
    assert table.rowHeight(0) >= box.height() > table.rowHeight(1)


def test_the_flat_scorer_is_not_offered_but_shows_if_it_is_stored(session, show):
    session.change(scorer="flat")
    box = show("settings").controls["scorer"]
    assert [box.itemData(place) for place in range(box.count())] == ["neural", "tree"]
    assert (box.currentIndex(), box.placeholderText(), session.settings.scorer) == (-1, "flat", "flat")
