"""The real app, spoken to through the virtual microphone."""

import pytest

from app.gui.voice.profiles import stored_profile
from app.loop.events import State
from app.loop.service import LoopService
from app.settings import load_settings
from app.store.profiles import DEFAULT_NAME
from tests.app.gui.driving import press, push, until, words_in
from tests.desktop.processes import DEMIVOX, require, wait_until
from tests.desktop.speaking import User


def test_from_the_first_start_to_keys_in_another_program(desktop):
    user = User(desktop)
    desktop.wait_for_focus("Welcome")
    desktop.run("xdotool", "key", "Escape")
    wait_until(lambda: load_settings()[0].introduced)

    editor = desktop.editor()
    user.speak("press-enter")
    editor.wait_for_keys("Return")

    user.say("mouse grid")
    wait_until(lambda: desktop.shows("Mouse grid"))
    assert desktop.focused_title() == "editor"  # neither the overlay nor the grid took the focus
    user.say("left click")
    wait_until(lambda: not desktop.shows("Mouse grid"))

    user.say("what can I say")
    wait_until(lambda: desktop.shows("What can I say"))
    user.say("back space")  # a phrase that it lists works
    editor.wait_for_keys("Return", "Backspace")

    assert desktop.start(*DEMIVOX).wait(120) == 0
    wait_until(lambda: desktop.focused_title().startswith("demivox"))
    user.app.terminate()
    assert (user.app.wait(60), user.app.output) == (0, "")


def test_with_no_tray_a_window_stands_in_and_a_killed_app_starts_again(desktop):
    desktop.tray.end()
    for _ in range(2):
        app = desktop.start(*DEMIVOX)
        wait_until(lambda: desktop.shows("demivox$"), 120, lambda: app.output)  # noqa: B023
        app.kill()
        wait_until(lambda: app.poll() and not desktop.shows("demivox$"))  # noqa: B023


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
        for place, word in enumerate(wizard.words.progress.words):
            takes.clear()
            say(word)
            until(lambda: takes and not session.work.busy, 60)
            if wizard.words.progress.place == place:  # a take that it refuses is not said again
                push(wizard.words.skip)
        until(lambda: not session.work.busy)

        assert wizard.before.text().endswith("%") and wizard.after.text().endswith("%"), words_in(wizard)
        assert len(stored_profile(DEFAULT_NAME).takes) >= 40
        assert session.settings.profile == DEFAULT_NAME
        assert not other_program.keys
