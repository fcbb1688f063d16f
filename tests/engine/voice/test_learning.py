import json
from dataclasses import replace

import numpy as np
import pytest
import soundfile
import soxr

from app.cli import main
from engine.confidence.model import probability
from engine.frontend import RATE
from engine.recognizer import Recognizer
from engine.vocabulary import Phrase
from engine.voice.profile import SOUND_NETWORK, Profile, Take
from engine.voice.sounds.teaching import teach
from engine.voice.use.collector import with_uses
from engine.voice.use.counts import Usage
from engine.voice.use.refitting import learned_from_use, without_uses
from tests.engine.speech import COMMANDS, heard, in_a_room, phrases, said


def deep_voice(name):
    return in_a_room(soxr.resample(said(name), 100, 135))


@pytest.fixture(scope="module")
def learned():
    takes = [Take(phrases(name)[0], deep_voice(name)) for name in COMMANDS[:10]]
    takes.append(Take(phrases("page up")[0], deep_voice("mouse grid"), missed=True))
    takes.append(Take(Phrase("<spell>", ()), in_a_room(said("abracadabra 3"))))
    taught = teach(Profile(), "spell", [in_a_room(said(f"abracadabra {number}")) for number in (1, 2)]).profile
    return learned_from_use(with_uses(taught, takes, Usage(new_takes=len(takes))))


def test_it_helps_with_words_that_were_never_said(learned):
    unsaid = "switch window", "what can i say", "charlie whiskey seven", "computer wake up", "go down five times"

    def doubt(profile):
        """By the sound alone, without what a profile adds in a run of commands and takes off outside one."""
        recognizer = Recognizer(phrases(*unsaid), profile=profile)
        verdicts = [heard(recognizer, deep_voice(name))[0].hearing.verdict for name in unsaid]
        return sum(1 - probability(verdict.phrases[0].log_odds) for verdict in verdicts)

    assert doubt(learned) < doubt(None)
    assert (learned.usage.new_takes, [fit.installed for fit in learned.usage.fits]) == (0, [True])


def test_a_mislabelled_take_is_thrown_out(learned):
    assert [take.phrase.text for take in learned.uses] == [*COMMANDS[:10], "<spell>"]


def test_a_taught_sound_learns_from_its_uses(learned):
    assert list(learned.learned[SOUND_NETWORK]["labels"]) == ["spell"] * 3


def test_forgetting_leaves_only_what_was_taught(learned):
    bare = without_uses(learned)
    assert (bare.uses, bare.usage, set(bare.learned)) == ((), Usage(), {SOUND_NETWORK})
    assert list(bare.learned[SOUND_NETWORK]["labels"]) == ["spell"] * 2


def test_uses_survive_storage(learned, tmp_path):
    marked = replace(learned, uses=(replace(learned.uses[0], missed=True), *learned.uses[1:]))
    marked.save(tmp_path)
    stored = Profile.load(tmp_path)
    assert stored.usage == marked.usage
    for one, other in zip(stored.uses, marked.uses, strict=True):
        assert (one.phrase, one.missed, one.number) == (other.phrase, other.missed, other.number)
        np.testing.assert_allclose(one.samples, other.samples, atol=1e-4)


def test_recognize_learns_from_a_recording_but_not_what_was_scratched(tmp_path, capsys):
    names = (
        "switch window",
        "go to sleep",
        "list files",
        "scratch that",
        "spelling mode",
        "what can i say",
        "left click",
    )
    soundfile.write(tmp_path / "day.wav", in_a_room(*map(said, names)), RATE)
    lines = [f"{name} = {'{scratch}' if name == 'scratch that' else 'x'}" for name in names]
    (tmp_path / "mine.txt").write_text("\n".join(lines))
    profile = "--profile", str(tmp_path / "profile")
    command = ["recognize", str(tmp_path / "day.wav"), "--dictionary", str(tmp_path / "mine.txt"), "--learn", "--json"]
    assert main([*command, *profile]) == 0
    assert tuple(json.loads(line)["phrase"] for line in capsys.readouterr().out.splitlines()) == names
    assert [take.phrase.text for take in Profile.load(tmp_path / "profile").uses] == [*names[:2], *names[4:]]
    assert main(["learn", *profile, "--forget"]) == 0
    assert Profile.load(tmp_path / "profile").uses == ()
    assert main(command) == 1
    assert "--learn needs --profile" in capsys.readouterr().err
