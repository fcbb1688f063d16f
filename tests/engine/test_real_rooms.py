"""Soft beginnings, near words, and other people's talk, with the dictionaries that ship."""

import numpy as np
import pytest
import soxr

from engine.dictionary.active import combine
from engine.dictionary.syntax.parser import load_dictionary
from engine.frontend import RATE
from engine.interpretation.objections import Objection
from engine.recognizer import Recognizer
from engine.spotter import Spotter
from engine.storage import DICTIONARIES
from tests.engine.speech import COMMANDS, acted, heard, in_a_room, phrases, said

ALWAYS_ON = combine([each for each in map(load_dictionary, sorted(DICTIONARIES.glob("*.txt"))) if each.always]).phrases
OVER_TALK = ["switch window", "page up", "scratch that"]


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer(ALWAYS_ON)


def trimmed(name):
    loud = np.flatnonzero(np.abs(said(name)) > 0.02 * np.abs(said(name)).max())
    return said(name)[loud[0] : loud[-1]]


@pytest.mark.parametrize("name", ["spelling mode soft", "space bar", "scroll down", "scroll up"])
def test_a_soft_first_sound_is_part_of_its_phrase(recognizer, name):
    assert acted(recognizer, said(name)) == [name.removesuffix(" soft")]


def test_the_tail_of_a_chain_is_not_judged_again(recognizer):
    (utterance,) = heard(recognizer, said("hold control enter release keys"))
    assert [each.phrase for each in utterance.recognitions] == ["hold control", "enter", "release keys"]
    assert utterance.accepted


def test_a_count_is_kept_across_a_gap_shorter_than_the_pause(recognizer):
    whole = in_a_room(said("go down five times"))
    cut = round(heard(recognizer, whole)[0].recognitions[1].start * RATE)
    gap = whole[: RATE // 4]
    assert acted(recognizer, np.r_[whole[:cut], gap, whole[cut:]]) == ["go down", "five times"]


@pytest.mark.parametrize(
    ("near", "name"), [("list miles", "list files"), ("house grid", "mouse grid"), ("fine", "five")]
)
def test_a_word_that_is_one_sound_away_is_reported_and_does_not_act(near, name):
    active = [*phrases(near), *(phrase for phrase in ALWAYS_ON if not phrase.text.startswith(name))]
    (utterance,) = heard(Recognizer(active), in_a_room(said(name)))
    assert utterance.reason
    assert not utterance.accepted


@pytest.mark.parametrize("name", ["new tab", "close tab"])
def test_a_final_b_may_lose_its_voice(recognizer, name):
    assert acted(recognizer, said(name)) == [name]


def test_a_near_phrase_does_not_wake():
    spotter = Spotter(phrases("computer wake up"))
    assert heard(spotter, said("computer makeup")) == []
    assert len(heard(spotter, said("computer wake up"))) == 1


def over_talk(decibels):
    talk = np.resize(soxr.resample(trimmed("sentence wake up"), 100, 97), 14 * RATE)
    stream = talk * 0.06 / talk.std() * 10 ** (-decibels / 20)
    for place, name in enumerate(OVER_TALK, 1):
        stream[3 * place * RATE :][: len(said(name))] += said(name) * 0.06 / trimmed(name).std()
    return in_a_room(stream, level=1e-4)


@pytest.mark.parametrize("decibels", [25, 20])
def test_commands_are_heard_over_unbroken_talk(recognizer, decibels):
    assert acted(recognizer, over_talk(decibels)) == OVER_TALK


@pytest.mark.parametrize("decibels", [15, 12, 10])
def test_a_loud_talker_adds_no_phrase_to_the_users(recognizer, decibels):
    assert set(acted(recognizer, over_talk(decibels))) <= set(OVER_TALK)


@pytest.mark.parametrize(("decibels", "done"), [(12, ["scroll up"]), (0, ["scroll up", "comma"])])
def test_a_word_after_a_harmless_command_counts_only_if_it_tops_the_room(recognizer, decibels, done):
    """The recording of "karma" has no R, so it is an American "comma"."""
    command = trimmed("scroll up")

    def softer(speech, by_decibels):
        return speech / speech.std() * command.std() * 10 ** (-by_decibels / 20)

    talk, word = softer(np.resize(trimmed("sentence"), 4 * RATE), 11), softer(trimmed("karma"), decibels)
    stream = np.r_[talk, np.zeros(RATE // 5), command, np.zeros(RATE // 10), word].astype(np.float32)
    assert acted(recognizer, in_a_room(stream)) == done


def test_the_talk_around_a_command_does_not_make_it_pass_for_talk():
    talk, command = 0.4 * np.tile(np.trim_zeros(said("sentence")), 4), np.trim_zeros(said("switch window"))
    talk[round(7.5 * RATE) :][: len(command)] += command
    assert acted(Recognizer(phrases(*COMMANDS)), in_a_room(talk)) == ["switch window"]


def long_talk():
    return np.tile(trimmed("sentence"), 2)


def test_talk_that_resumes_is_judged_by_its_beginning_and_can_wait(recognizer):
    samples, in_no_hurry, utterances = in_a_room(long_talk(), long_talk()), [], []
    for at in range(0, len(samples), RATE // 4):
        utterances += recognizer.feed(samples[at : at + RATE // 4])
        in_no_hurry += [(len(utterances), recognizer.hears_only_talk)] * recognizer.hearing
    assert not recognizer.finish() and set(in_no_hurry) == {(0, False), (1, True)}
    assert [(each.objection is Objection.TOO_LONG, each.miss.is_more_talk) for each in utterances] == [
        (False, False),
        (True, True),
    ]
    assert utterances == heard(recognizer, samples, chunk=333)


@pytest.mark.parametrize(("pause_seconds", "is_doubtful"), [(0.5, False), (5, True)])
def test_a_near_miss_in_the_middle_of_talk_gets_no_second_chance(pause_seconds, is_doubtful):
    stream = in_a_room(long_talk(), np.zeros(round(pause_seconds * RATE) - RATE // 2), said("list files"))
    last = heard(Recognizer(phrases("list miles", *COMMANDS[5:])), stream)[-1]
    assert (last.accepted, last.hearing.is_doubtful) == (False, is_doubtful)


@pytest.mark.parametrize("times", [1, 5])
def test_a_command_or_a_long_chain_is_heard_seconds_after_talk(recognizer, times):
    chain = np.tile(np.pad(trimmed("back space"), (0, RATE // 12)), times)
    assert acted(recognizer, in_a_room(long_talk(), np.zeros(RATE // 2), chain)) == ["back space"] * times
