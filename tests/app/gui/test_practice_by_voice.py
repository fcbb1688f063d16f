"""The first run and its practice, with no hands."""

import time

from app.settings import save_settings
from tests.app.gui.test_end_to_end import is_shown, say_until, start_app
from tests.desktop.processes import SPEECH, wait_until

LESSONS = [
    ("back-space", "2 of 6"),
    ("practice/click-green-apple", "3 of 6"),
    ("say-call-sam", "4 of 6"),
    ("editing/delete-almost", "5 of 6"),
    ("go-to-sleep", "6 of 6"),
    ("computer-wake-up", "finished"),
]


def test_the_practice_is_done_by_voice_alone(whisper, desktop):
    save_settings(dictation_model=whisper)
    start_app(desktop)
    wait_until(lambda: desktop.focused_title().startswith("Welcome"))
    say_until(desktop, SPEECH / "practice/practice.flac", lambda: desktop.focused_title().startswith("Practice"))
    for recording, title in LESSONS:
        time.sleep(1)
        say_until(desktop, SPEECH / f"{recording}.flac", lambda title=title: title in desktop.focused_title())
    say_until(desktop, SPEECH / "practice/done.flac", lambda: not is_shown(desktop, "Practice"))
