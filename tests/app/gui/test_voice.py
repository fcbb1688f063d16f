"""The wizard, taught sounds and profiles."""

import numpy as np
import pytest

from app.gui.voice.profiles import stored_profile
from app.loop.events import Captured, Mode
from app.store.enrolment_progress import EnrolmentProgress, load_progress
from app.store.folders import state_folder
from app.store.profiles import DEFAULT_NAME, profile_folder, profile_names
from engine.readings.enrolment_words import enrolment_words
from tests.app.gui.driving import (
    activate,
    answer,
    press,
    push,
    question,
    recording,
    settle,
    tell,
    until,
    words_in,
    write,
)

WORDS = ["new tab", "close tab", "page up"]
SILENCE = np.zeros(8000, np.float32)


def say(session, *names):
    for name in names:
        tell(session, Captured(recording(name.replace(" ", "-"))))


@pytest.fixture
def wizard(session, show, monkeypatch):
    """On its first word."""
    monkeypatch.setattr("app.gui.voice.wizard.enrolment_words", lambda language: WORDS)
    wizard = show("wizard")
    wizard.name.setCurrentText("Zoë")
    press("Return")
    say(session, "sentence")
    assert wizard.pages.currentWidget() is wizard.words
    return wizard


def test_words_advance_by_themselves_and_end_in_a_profile(wizard, session):
    assert session.service.task == "capture"
    say(session, *WORDS)
    assert wizard.pages.currentWidget() is wizard.outcome
    assert [take.phrase.text for take in stored_profile("Zoë").takes] == WORDS
    assert (session.service.task, session.settings.profile, session.service.reloads) == ("keys", "Zoë", 1)
    assert not list(state_folder().glob("enrolment*"))


def test_a_bad_take_is_asked_for_again_and_at_last_skipped(wizard, session):
    tell(session, Captured(SILENCE))
    assert wizard.words.word.text() == "new tab"
    assert "silent" in wizard.words.message.text()
    tell(session, Captured(SILENCE))
    tell(session, Captured(SILENCE))
    assert (wizard.words.word.text(), wizard.words.progress.takes) == ("close tab", {})


def test_play_redo_and_skip(wizard, session, played):
    say(session, "new tab")
    push(wizard.words.play)
    assert (len(played), session.service.task) == (1, "capture")
    push(wizard.words.redo)
    assert (wizard.words.word.text(), wizard.words.progress.takes) == ("new tab", {})
    for _ in WORDS:
        push(wizard.words.skip)
    assert "No word was recorded" in words_in(wizard)
    assert not profile_names()


def test_silence_gives_the_microphone_back_and_enter_goes_on(wizard, session):
    wizard.words.claim.silence.timeout.emit()
    assert session.service.task == "keys"
    press("Return")
    assert session.service.task == "capture"


def test_it_is_left_and_resumed(wizard, session, app_windows, show):
    say(session, "new tab")
    press("Escape")
    assert session.service.task == "keys"
    del app_windows.windows["wizard"]
    again = show("wizard")
    assert "“Zoë” stopped after 1 of 3 words" in words_in(again)
    press("Return")
    say(session, "sentence")
    assert again.words.word.text() == "close tab"
    assert np.array_equal(again.words.progress.takes[0], recording("new-tab"))


def test_an_unreadable_enrolment_stays_until_a_new_one_starts_and_is_then_kept(session, show):
    state_folder().mkdir(parents=True, exist_ok=True)
    (state_folder() / "enrolment.npz").write_bytes(b"half")
    assert "damaged" in words_in(show("wizard"))
    assert (state_folder() / "enrolment.npz").read_bytes() == b"half"
    EnrolmentProgress("Zoë", ("one",)).save()
    assert [path.read_bytes() for path in state_folder().glob("enrolment.npz.*")] == [b"half"]


@pytest.mark.parametrize(("after", "improved", "in_use"), [(0.96, True, "Zoë"), (0.8, False, "Old")])
def test_the_accuracy_is_shown_and_a_worse_fit_is_not_used(wizard, session, monkeypatch, after, improved, in_use):
    from engine.voice.adaptation.enrolment import Enrolment

    session.change(profile="Old")
    monkeypatch.setattr(
        "engine.voice.adaptation.enrolment.enrol", lambda old, *_, **__: Enrolment(old, (), 0.9, after, improved)
    )
    say(session, *WORDS)
    assert (wizard.before.text(), wizard.after.text()) == ("90 %", f"{after * 100:.0f} %")
    assert session.settings.profile == in_use


def test_a_bad_name_and_a_bad_microphone_are_explained_and_the_words_can_be_japanese(session, show):
    wizard = show("wizard")
    wizard.name.setCurrentText("a/b")
    press("Return")
    assert "cannot have '/'" in words_in(wizard)
    wizard.name.setCurrentText("ゆき")
    wizard.language.setCurrentIndex(1)
    press("Return")
    tell(session, Captured(np.clip(recording("sentence") * 100, -1, 1)))
    assert "clips" in words_in(wizard)
    push(wizard.go_on)
    assert wizard.words.word.text() == enrolment_words("ja")[0]


def test_a_sound_is_taught_in_the_editor_then_listed_played_and_removed(session, show, played):
    editor = show("editor")
    editor.teach()
    teach = question(editor)
    press("Return")
    assert "short name" in teach.message.text()
    write("Magic")
    press("Return")
    say(session, "abracadabra-1", "abracadabra-2", "abracadabra-3")
    assert "<magic> has been learned" in teach.message.text()
    assert (session.service.task, session.settings.profile) == ("keys", DEFAULT_NAME)
    press("Return")
    assert editor.table.current().phrase == "<magic>"
    sounds = show("sounds")
    assert sounds.rows.rows == [("<magic>", "3")]
    push(sounds.play)
    assert len(played) == 1
    push(sounds.remove)
    answer(sounds, "Remove")
    assert not sounds.rows.rows and not stored_profile(DEFAULT_NAME).sounds


def test_profiles_are_switched_and_deleted(session, show):
    for name in ("Ann", "Bo"):
        stored_profile(name).save(profile_folder(name))
    window = show("profiles")
    until(lambda: len(window.rows.rows) == 3)
    window.table.setFocus()
    press("Down", "Return")
    assert session.service.settings.profile == "Ann"
    push(activate(window).delete)
    answer(window, "Delete")
    settle()
    assert (profile_names(), session.service.settings.profile) == (["Bo"], "")
    assert [row[0] for row in window.rows.rows] == ["Any voice", "Bo"]


def test_escape_closes_the_wizard_and_keeps_its_place(wizard, session):
    say(session, "new tab", "escape")
    assert (wizard.isVisible(), session.service.task, load_progress().place) == (False, "keys", 1)


def test_go_to_sleep_pauses_the_wizard_and_is_no_bad_take(wizard, session):
    say(session, "go to sleep")
    assert (session.service.mode, session.service.task, wizard.words.message.text()) == (Mode.ASLEEP, "keys", "")


@pytest.mark.parametrize(("name", "is_open"), [("pop", False), ("escape", True)])
def test_escape_leaves_the_teaching_of_any_other_sound(session, show, name, is_open):
    editor = show("editor")
    editor.teach()
    teach = question(editor)
    write(name)
    press("Return")
    say(session, "escape")
    assert (teach.isVisible(), len(teach.takes)) == (is_open, int(is_open))
