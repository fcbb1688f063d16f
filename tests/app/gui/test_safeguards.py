"""Someone with no hands always has a way back by voice."""

from dataclasses import replace

import pytest

from app.gui.safeguards import settings_trial, switch_off
from app.loop.events import Mode, State, Status
from app.settings import load_settings
from tests.app.gui.driving import (
    activate,
    active,
    answer,
    entries_of,
    heard,
    press,
    push,
    question,
    settle,
    tell,
    words_in,
    write,
)

GO_DOWN, WAKE = entries_of("go down = {down}\nhello robot = {wake}")


@pytest.fixture(autouse=True)
def no_clock(session):
    """The tests let the seconds pass."""
    session.countdown._timer.setInterval(10_000_000)


def wait(session, seconds):
    for _ in range(seconds):
        session.countdown.tick()
    settle()


def say(session, entry, settings=None, **outcome):
    tell(session, replace(heard(entry, **outcome), settings=settings or session.service.settings))


def test_a_dead_microphone_is_never_saved_and_the_old_one_comes_back(session, app_windows, show):
    window, before = show("settings"), session.settings
    window.controls["microphone"].setFocus()
    press("Down")
    say(session, GO_DOWN, before)  # it is told after its key has arrived
    say(session, GO_DOWN, reason="only noise")
    assert (session.service.settings.microphone, load_settings()[0].microphone) == ("usb", "")
    assert all("keep the new microphone" in words_in(each) for each in (window, app_windows.overlay))
    tell(session, Status(State.FAULTY, "No sound arrives"))
    session.try_change(microphone="in")
    wait(session, settings_trial.SECONDS)
    assert (session.service.settings, window.controls["microphone"].currentText()) == (before, "System default")
    assert "undone" in words_in(window)


@pytest.mark.parametrize(
    "change",
    [
        {"microphone": "usb"},
        {"sensitivity": 0},
        {"pause": 0.1},
        {"scorer": "flat"},
        {"profile": "Bo"},
        {"hotkey_mode": "hold"},
    ],
    ids=lambda change: next(iter(change)),
)
@pytest.mark.parametrize("is_heard", [True, False])
def test_a_risky_setting_stays_only_if_a_phrase_is_heard_with_it(session, change, is_heard):
    session.change(hotkey="f9")
    before = session.settings
    session.try_change(**change)
    if is_heard:
        say(session, GO_DOWN)
    wait(session, settings_trial.SECONDS)
    expected = replace(before, **change) if is_heard else before
    assert session.service.settings == replace(load_settings()[0], introduced=True) == expected


def test_a_slider_goes_back_with_its_setting(session, show):
    slider = show("settings").controls["sensitivity"]
    session.try_change(sensitivity=0)
    assert slider.value() == 0
    wait(session, settings_trial.SECONDS)
    assert slider.value() == 10


def test_a_slow_start_does_not_use_up_the_time(session):
    session.try_change(profile="Bo")
    tell(session, Status(State.STARTING, "Fitting"))
    wait(session, 100)
    assert session.settings.profile == "Bo"


def test_a_microphone_in_place_of_a_faulty_one_needs_no_trial(session):
    tell(session, Status(State.FAULTY, "unplugged"))
    session.try_change(microphone="usb")
    settle()
    assert load_settings()[0].microphone == "usb"


@pytest.mark.parametrize(("said", "kept"), [(WAKE, "Hello robot"), (GO_DOWN, "computer wake up")])
def test_a_new_wake_phrase_must_itself_wake_it(session, show, said, kept):
    window = show("settings")
    window.controls["wake_phrase"].setFocus()
    window.controls["wake_phrase"].selectAll()
    write("Hello robot")
    press("Return")
    assert session.service.mode is Mode.ASLEEP
    say(session, said)
    wait(session, settings_trial.SECONDS)
    assert (load_settings()[0].wake_phrase, window.controls["wake_phrase"].text()) == (kept, kept)
    assert session.service.mode is Mode.LISTENING


@pytest.mark.parametrize("woken", [True, False])
def test_off_warns_and_counts_down_and_the_wake_phrase_calls_it_off(session, app_windows, show, woken):
    off = show("panel").modes[Mode.OFF]
    off.click()
    off.click()  # "space bar two times"
    tell(session, Status(State.HEARING), Status(State.ASLEEP))
    assert session.service.mode is Mode.ASLEEP and "no voice can undo" in words_in(app_windows.overlay)
    if woken:
        session.service.mode = Mode.LISTENING
        tell(session, Status(State.LISTENING))
        assert not session.countdown.deadline
    wait(session, switch_off.SECONDS)
    assert session.service.mode is (Mode.LISTENING if woken else Mode.OFF)


def test_quit_counts_down_too_and_a_hand_need_not_wait(session, app_windows):
    quits = []
    session.quit_asked.disconnect()
    session.quit_asked.connect(lambda: quits.append(True))
    (action,) = [each for each in app_windows.tray.menu.actions() if each.text() == "&Quit"]
    action.trigger()
    wait(session, 1)
    assert not quits
    action.trigger()
    assert quits


def test_a_shortcut_recorder_gives_the_keyboard_back(show):
    record = show("settings").record
    push(record)
    assert record.isChecked() and record.timeout_timer.isActive()
    record.timeout_timer.timeout.emit()
    assert not record.isChecked()


def test_the_editor_asks_before_the_way_into_it_is_lost(session, show):
    editor = show("editor")
    editor.draft.open("common")
    settle()
    document = editor.draft.document
    editor.draft.edit(document.without_rows([row.index for row in document.rows if row.output == "{show editor}"]))
    editor.save()
    settle()
    assert "“edit my commands” would stop working" in words_in(question(editor))
    press("Return")
    assert not session.library.is_own("common")
    activate(editor).save()
    settle()
    answer(editor, "Save")
    assert session.library.is_own("common")


def test_a_hold_to_talk_key_that_the_system_refuses_does_not_leave_it_off(session):
    session.change(hotkey="f9")
    session.try_change(hotkey_mode="hold")
    session.service.mode = Mode.OFF
    wait(session, settings_trial.SECONDS)
    assert (session.service.settings.hotkey_mode, session.service.mode) == ("toggle", Mode.LISTENING)


def test_the_end_of_a_trial_does_not_undo_off_by_the_hotkey(session):
    session.try_change(wake_phrase="hello robot")
    session.service.mode = Mode.OFF
    wait(session, settings_trial.SECONDS)
    assert session.service.mode is Mode.OFF


@pytest.mark.parametrize(("said", "mode"), [("escape", Mode.LISTENING), ("go to sleep", Mode.ASLEEP)])
def test_escape_and_go_to_sleep_end_the_editor_s_test(session, show, said, mode):
    tell(session, active("escape = {escape}\ngo to sleep = {sleep}"))
    editor = show("editor")
    editor.draft.open("spelling")
    settle()
    press("F5")
    (entry,) = [each for each in session.service.tested if each.key == said]
    tell(session, heard(entry, acted=False))
    assert (session.service.task, session.service.mode, editor.isVisible()) == ("keys", mode, True)


def test_losing_the_way_back_in_another_program_is_warned_of(session, app_windows):
    tell(session, active("a = b"))
    session.library.user_folder.mkdir()
    (session.library.user_folder / "common.txt").write_text("@always\nnew tab = {ctrl+t}")
    session.library.rescan()
    tell(session, active("a = c"), active("a = d"))
    (warning,) = session.notices
    assert "“edit my commands”" in warning
