import numpy as np
import pytest

from app.gui.widgets.text import percent
from app.settings import load_settings
from app.store.profiles import DEFAULT_NAME, profile_folder
from engine.voice.profile import Profile, Take
from engine.voice.use.counts import FitRecord, Tally, Usage
from tests.app.gui.driving import active, answer, push, settle, tell, words_in

ACTIVE = active("up = 1\nzorblat now = 2\nsixty = 60\nswitch window = 3")


@pytest.mark.parametrize("name", ["welcome", "wizard", "learning"])
def test_it_is_offered_and_off_until_the_user_agrees(session, show, name):
    window = show(name)
    if name == "wizard":
        window.pages.setCurrentWidget(window.outcome)
    assert not window.consent.isChecked()
    assert "recordings of your commands" in words_in(window)
    push(window.consent)
    settings = load_settings()[0]
    assert (settings.learn_from_use, settings.profile) == (True, DEFAULT_NAME)


@pytest.fixture
def window(session, show):
    tallies = {"up": Tally(5, 9), "zorblat now": Tally(1, 4), "sixty": Tally(2, 3, "sixteen")}
    usage = Usage(
        phrases=tallies | {"switch window": Tally(200, 2)},
        days={"2026-03-01": Tally(80, 20), "2026-03-02": Tally(95, 5)},
        fits=(FitRecord("2026-03-02", 40, 0.7, 0.9, True),),
    )
    Profile(uses=(Take(ACTIVE.entries[0].phrase, np.ones(99)),), usage=usage).save(profile_folder("me"))
    session.change(profile="me", learn_from_use=True)
    tell(session, ACTIVE)
    return show("learning")


def test_it_shows_the_progress_and_a_remedy_for_each_phrase_that_is_often_missed(window):
    assert window.days.rows == [("2026-03-02", "100", percent(0.95)), ("2026-03-01", "100", percent(0.8))]
    assert percent(0.9) in window.summary.text()
    assert [row[:2] for row in window.missed.rows] == [
        ("up", "9 of 14"),
        ("zorblat now", "4 of 5"),
        ("sixty", "3 of 5"),
    ]
    for row, remedy in zip(window.missed.rows, ("longer phrase", "“zorblat” is a guess", "“sixteen”"), strict=True):
        assert remedy in row[2]


def test_one_button_forgets_it_all(session, window):
    push(window.forget)
    answer(window, "Forget")
    settle()
    stored = Profile.load(profile_folder("me"))
    assert (stored.uses, stored.usage, session.service.unsaved_uses) == ((), Usage(), "dropped")
    assert (window.days.rows, window.missed.rows) == ([], [])
