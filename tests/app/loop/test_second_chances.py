"""The second opinion's stage, with a stand-in for the engine, and "did you mean?"."""

from contextlib import closing
from dataclasses import dataclass, replace
from types import SimpleNamespace

import numpy as np
import pytest

from app.desktop.interface import FocusedWindow
from app.loop.events import Heard, Notice
from app.loop.learning.notes import note_use
from app.loop.listening.mimic import written_utterance
from app.loop.pipeline.second_opinion import RecordedSecondOpinion
from app.store.dictionaries import Library
from engine.errors import DemivoxError
from engine.voice.use.collector import UseCollector
from tests.app.loop.dictating import Engine
from tests.app.loop.rig import Postponed, Rig


class Scoring(Engine):
    scored = 0

    def score(self, power, noise, head):
        if self.fault:
            raise DemivoxError(self.fault)
        self.scored += self.is_ready_to_score
        self.is_ready_to_score = True


@dataclass
class Doubtful:
    second: object
    is_doubtful = True
    scored_segment = SimpleNamespace(power=None, noise=None)

    def with_second_opinion(self, opinion, head_scores):
        return self.second


@pytest.fixture
def rig(tmp_path, monkeypatch):
    monkeypatch.setattr("app.dictation.models.is_there", lambda model: True)
    monkeypatch.setattr(RecordedSecondOpinion, "opinion", lambda self, settings: SimpleNamespace(folder=None))
    engine, worker = Scoring(), Postponed()
    with closing(Rig(Library(tmp_path), parts={"dictation_engine": engine, "workers": {"engine": worker}})) as rig:
        rig.engine, rig.worker = engine, worker
        rig.settle()
        yield rig


def utterance(rig, words, accepted=True):
    said = replace(written_utterance(words, rig.room.listened), start=1.0, samples=np.ones(99, np.float32))
    return said if accepted else said.rejected("Not sure enough.")


def doubtful(rig, first, second):
    rig.say(replace(first, hearing=Doubtful(second)))


def load(rig):
    rig.say("colon")
    answer(rig)
    rig.desktop.text = ""


def answer(rig):
    rig.worker.run()
    rig.settle()


def test_it_overturns_both_ways_and_keeps_the_order(rig):
    load(rig)
    doubtful(rig, utterance(rig, "comma", accepted=False), utterance(rig, "period"))
    rig.say("hyphen")
    assert not rig.desktop.text
    answer(rig)
    doubtful(rig, utterance(rig, "comma"), utterance(rig, "comma", accepted=False))
    answer(rig)
    assert rig.desktop.text == ".-"


@pytest.mark.parametrize("trouble", ["loading", "slow", "dead", "switched off"])
def test_the_first_verdict_stands(rig, trouble):
    if trouble != "loading":
        load(rig)
    rig.engine.fault = "It stopped." * (trouble == "dead")
    rig.service.change(second_opinion=trouble != "switched off")
    doubtful(rig, utterance(rig, "comma"), utterance(rig, "period"))
    if trouble == "slow":
        rig.wait(1)
    answer(rig)
    assert rig.desktop.text == "," and bool(rig.told(Notice)) == (trouble == "dead")


def test_talk_neither_starts_it_nor_keeps_it_busy(rig):
    def talk():
        for _ in range(40):
            doubtful(rig, *[utterance(rig, "comma", accepted=False)] * 2)
            answer(rig)
            rig.clock.sleep(1)

    talk()
    assert not rig.engine.is_ready_to_score
    load(rig)
    talk()
    assert 0 < rig.engine.scored < 20


def near_miss(rig, *phrases):
    matches = tuple(utterance(rig, words).recognitions[0].match for words in phrases)
    return rig.say(replace(utterance(rig, phrases[0], accepted=False), alternatives=matches))


def test_an_alternative_is_picked_once_and_is_a_take_to_learn_from(rig):
    missed = near_miss(rig, "comma", "colon", "choose two")
    assert [match.said.text for match in missed.utterance.alternatives] == ["comma", "colon"]
    assert "no choice 3" in rig.say("choose three").reason
    picked = rig.say("choose two")
    assert not rig.say("choose two").acted and rig.desktop.text == ":"
    collector = UseCollector()
    for moment, heard in enumerate((missed, picked)):
        note_use(collector, heard.utterance, heard.entries, moment)
    collector.settle(99)
    assert [(take.phrase.text, take.missed, len(take.samples)) for take in collector.takes] == [("colon", True, 99)]


@pytest.mark.parametrize("since", ["another command", "another window", "sleep"])
def test_an_offer_does_not_outlast_its_moment(rig, since):
    near_miss(rig, "comma")
    if since == "another window":
        rig.desktop.window = FocusedWindow(9, "chat")
    elif since == "sleep":
        rig.say("go to sleep")
        rig.say("computer wake up")
    else:
        rig.say("go down")
    rig.say("choose one")
    assert not rig.desktop.text and not rig.told(Heard)[-1].acted


def test_a_sentence_that_was_not_written_down_is_no_missed_command(rig):
    collector = UseCollector()
    for moment in range(3):
        note_use(collector, utterance(rig, "say …", accepted=False), (), moment)
    assert not collector.usage.phrases
