"""The first run and its practice, with no hands."""

from app.settings import save_settings
from tests.desktop.processes import wait_until
from tests.desktop.speaking import User

LESSONS = [
    ("back space", "2 of 6"),
    ("click green apple", "3 of 6"),
    ("say <see you on Monday>", "4 of 6"),
    ("delete almost", "5 of 6"),
    ("go to sleep", "6 of 6"),
    ("computer wake up", "finished"),
]


def test_the_practice_is_done_by_voice_alone(whisper, desktop):
    save_settings(dictation_model=whisper)
    user = User(desktop)
    desktop.wait_for_focus("Welcome")
    user.say("practice")
    desktop.wait_for_focus("Practice")
    for words, title in LESSONS:
        user.say(words)
        desktop.wait_for_focus(title)
    user.say("done")
    wait_until(lambda: not desktop.shows("Practice"))
