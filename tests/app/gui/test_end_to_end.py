"""The real app, spoken to through the virtual microphone."""

from contextlib import suppress

import pytest

from app.gui.voice.profiles import stored_profile
from app.loop.events import State
from app.loop.service import LoopService
from app.settings import load_settings, save_settings
from app.store.log import log_file
from app.store.profiles import DEFAULT_NAME
from tests.app.gui.driving import press, until, words_in
from tests.desktop.processes import DEMIVOX, require, wait_until


def start_app(desktop):
    app = desktop.start(*DEMIVOX)
    wait_until(lambda: (log_file().exists() and " listening" in log_file().read_text()) or app.poll() is not None, 300)
    assert app.poll() is None, app.output
    return app


def say_until(desktop, recording, done):
    """A starved machine drops audio, so say it again as a user would."""
    for _ in range(2):
        desktop.speak(recording)
        with suppress(AssertionError):
            return wait_until(done, 10)
    desktop.speak(recording)
    return wait_until(done)


def is_shown(desktop, title):
    return bool(desktop.run("xdotool", "search", "--onlyvisible", "--name", f"^{title}", check=False))


def test_from_the_first_start_to_keys_in_another_program(desktop):
    save_settings(sensitivity=0.7)  # this tests the app, and should not hang on a model's last decimal
    app = start_app(desktop)
    wait_until(lambda: desktop.focused_title().startswith("Welcome"))
    desktop.run("xdotool", "key", "Escape")
    wait_until(lambda: load_settings()[0].introduced)

    editor = desktop.editor()
    say_until(desktop, "back-space", lambda: editor.keys)
    assert set(editor.keys) == {"Backspace"}
    say_until(desktop, "mouse-grid", lambda: is_shown(desktop, "Mouse grid"))
    assert desktop.focused_title() == "editor"  # neither the overlay nor the grid took the focus
    say_until(desktop, "left-click", lambda: not is_shown(desktop, "Mouse grid"))
    say_until(desktop, "what-can-i-say", lambda: is_shown(desktop, "What can I say"))
    presses = len(editor.keys)
    say_until(desktop, "back-space", lambda: len(editor.keys) > presses)  # a phrase that it lists works

    assert desktop.start(*DEMIVOX).wait(120) == 0
    wait_until(lambda: desktop.focused_title().startswith("demivox"))
    app.terminate()
    assert (app.wait(60), app.output) == (0, "")


def test_with_no_tray_a_window_stands_in_and_a_killed_app_starts_again(desktop):
    desktop.tray.end()
    for _ in range(2):
        app = desktop.start(*DEMIVOX)
        wait_until(lambda: is_shown(desktop, "demivox$"), 120, lambda: app.output)  # noqa: B023
        app.kill()
        wait_until(lambda: app.poll() and not is_shown(desktop, "demivox$"))  # noqa: B023


class TestWithTheRealListener:
    @pytest.fixture
    def make_service(self, qapp, desktop):
        return LoopService

    def test_the_whole_wizard(self, desktop, session, show, tmp_path):
        require(espeak_ng="espeak-ng")
        other_program = desktop.editor()

        def say(text):
            desktop.run("espeak-ng", "-v", "en-us", "-s", 150, "-a", 60, "-w", tmp_path / "said.wav", text)
            desktop.speak(tmp_path / "said.wav")

        until(lambda: session.status.state is State.LISTENING, 300)
        wizard, takes = show("wizard"), []
        session.captured.connect(takes.append)
        press("Return")
        until(lambda: len(session.service.recent()))
        desktop.speak("new-tab")
        until(lambda: wizard.pages.currentWidget() is wizard.words, 60)
        while wizard.pages.currentWidget() is wizard.words:
            takes.clear()
            if not wizard.words.claim.running:  # a slow machine made it pause
                press("Return")
            say(wizard.words.word.text())
            until(lambda: (takes and not session.work.busy) or not wizard.words.claim.running)
        until(lambda: not session.work.busy)

        assert wizard.before.text().endswith("%") and wizard.after.text().endswith("%"), words_in(wizard)
        assert len(stored_profile(DEFAULT_NAME).takes) >= 40
        assert session.settings.profile == DEFAULT_NAME
        assert not other_program.keys
