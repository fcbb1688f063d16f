"""The shipped calibration of the second opinion, with the network standing in for the head."""

from engine.interpretation.second_opinion import SecondOpinion
from engine.recognizer import Recognizer
from engine.scorer.scorers import load_neural_scorer
from engine.spotter import Spotter
from engine.storage import RESOURCES
from engine.vocabulary import ScoredHearing
from tests.engine.speech import heard, in_a_room, phrases, said


def judged_again(recording, *active):
    (first,) = heard(Recognizer(phrases(*active)), in_a_room(said(recording)))
    segment = first.hearing.scored_segment
    scores = load_neural_scorer(RESOURCES).scores(segment.power, segment.noise)
    return first.hearing.with_second_opinion(SecondOpinion(RESOURCES, "neural", 0.5), scores)


def test_a_clear_command_stays_accepted():
    again = judged_again("new-tab", "new tab", "close window")
    assert again.accepted and [each.phrase for each in again.recognitions] == ["new tab"]


def test_a_far_miss_that_was_scored_before_its_pause_was_over_stays_rejected():
    again = judged_again("new-tab", "close window", "go left")
    assert len(again.hearing.segment.power) > len(again.hearing.scored_segment.power)
    assert not again.accepted


def test_a_spotted_wake_phrase_can_be_judged_again():
    (first,) = Spotter(phrases("computer wake up")).feed_utterances(in_a_room(said("computer wake up")))
    assert isinstance(first.hearing, ScoredHearing)
    segment = first.hearing.scored_segment
    scores = load_neural_scorer(RESOURCES).scores(segment.power, segment.noise)
    assert first.hearing.with_second_opinion(SecondOpinion(RESOURCES, "neural", 0.5), scores).accepted
