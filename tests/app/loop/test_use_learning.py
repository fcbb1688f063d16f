from dataclasses import replace

import numpy as np
import pytest

from app.loop import events
from app.loop.learning.fit_process import FitProcess
from app.loop.listening.mimic import written_utterance
from app.store.profiles import load_profile, profile_folder
from engine.errors import DemivoxError
from engine.voice.profile import FILE_NAME, Profile, Take
from tests.engine.speech import COMMANDS, in_a_room, phrases, said

AGREED = {"learn_from_use": True, "profile": "me"}


@pytest.fixture
def fits(monkeypatch):
    folders = []
    monkeypatch.setattr(FitProcess, "run", lambda _, folder, scorer: folders.append(folder))
    return folders


def say(rig, *texts):
    for text in texts:
        utterance = written_utterance(text, rig.room.listened, {})
        rig.say(replace(utterance, start=1.0, end=1.5, samples=np.full(500, 0.1, np.float32)))


def kept(rig):
    rig.wait(30)
    rig.service.save_uses()
    rig.settle()
    profile = load_profile("me")[0]
    return profile and [take.phrase.text for take in profile.uses]


def test_nothing_is_kept_until_the_user_agrees(make_rig):
    rig = make_rig(profile="me")
    say(rig, "go down", "new tab")
    assert kept(rig) is None


def test_what_was_scratched_or_followed_by_back_space_is_not_kept(make_rig):
    rig = make_rig(**AGREED)
    say(rig, "go down", "space", "scratch that", "space", "back space", "space space", "new tab")
    assert kept(rig) == ["go down", "back space", "new tab"]


def test_two_near_misses_of_a_phrase_are_both_kept_as_takes_of_it(make_rig):
    rig = make_rig(**AGREED)
    said = written_utterance("new tab", rig.room.listened, {})
    (recognition,) = said.recognitions
    doubtful = replace(recognition, confidence=0.5, accepted=False)
    miss = replace(said.rejected("Not sure enough."), recognitions=(doubtful,), alternatives=(recognition.match,))
    for level in (0.1, 0.2):
        heard = rig.say(replace(miss, start=1.0, end=1.5, samples=np.full(500, level, np.float32)))
        rig.wait(7)
    assert heard.acted and kept(rig) == ["new tab", "new tab"]
    assert sorted(round(float(take.samples.max()), 1) for take in load_profile("me")[0].uses) == [0.1, 0.2]


def test_letters_that_may_have_gone_to_a_password_prompt_are_not_kept(make_rig):
    rig = make_rig(**AGREED)
    say(rig, "alpha", "bravo", "go down")
    assert kept(rig) == ["go down"]


def test_switching_it_off_drops_what_was_not_saved(make_rig):
    rig = make_rig(**AGREED)
    say(rig, "go down")
    rig.wait(30)
    rig.service.change(learn_from_use=False)
    assert kept(rig) is None


def test_nothing_is_kept_at_a_lock_screen(make_rig):
    rig = make_rig(**AGREED, keys_while_locked=True)
    rig.desktop.window = replace(rig.desktop.window, locked=True)
    rig.wait(3)
    say(rig, "go down", "new tab")
    assert rig.told(events.Heard)[-1].acted
    assert kept(rig) is None


def test_it_fits_only_once_the_user_has_paused_and_then_uses_the_fit(make_rig, fits):
    rig = make_rig(**AGREED)
    for _ in range(15):
        say(rig, "go down", "new tab")
        rig.wait(10)
    assert fits == []
    rig.wait(15)
    assert fits == [profile_folder("me")]
    assert len(rig.room.profile.uses) == 30


def test_a_profile_that_cannot_be_read_is_reported_once_and_left_alone(make_rig, fits):
    rig, path = make_rig(**AGREED), profile_folder("me") / FILE_NAME
    path.parent.mkdir(parents=True)
    path.write_bytes(b"damaged")
    for _ in range(2):
        say(rig, *["go down"] * 20)
        rig.wait(25)
    assert ["Learning from use has failed" in notice.text for notice in rig.told(events.Notice)] == [True]
    assert path.read_bytes() == b"damaged"


def test_the_fit_runs_in_a_process_of_its_own(tmp_path):
    takes = [Take(phrases(name)[0], in_a_room(said(name))) for name in COMMANDS[:4]]
    Profile(uses=tuple(Profile().numbered(takes))).save(tmp_path)
    FitProcess(None).run(tmp_path, "neural")
    assert [fit.takes for fit in Profile.load(tmp_path).usage.fits] == [4]
    with pytest.raises(DemivoxError, match="there is no profile here"):
        FitProcess(None).run(tmp_path / "nothing", "neural")
