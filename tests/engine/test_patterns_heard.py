"""Patterns with the shipped models, on recordings."""

import numpy as np
import pytest

from engine.dictionary.active import combine, entries_said
from engine.dictionary.names import name_list
from engine.dictionary.syntax.parser import load_dictionary
from engine.frontend import FRAME_SECONDS, HOP, RATE
from engine.grammar.live_lists import NAMES
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.storage import DICTIONARIES
from tests.engine.dictionary.saying import active_from
from tests.engine.speech import heard, in_a_room, said

SHIPPED = {path.stem: load_dictionary(path) for path in DICTIONARIES.glob("*.txt")}
ALWAYS = [each for each in SHIPPED.values() if each.always]
THEN = "@list first = page up, escape\n@list second = left click, close tab\n{$first} {$second} = {$first}/{$second}"


def keys(active, utterances):
    return [entry.output for each in utterances if each.accepted for entry in entries_said(each, active.entries)]


def apart(first, seconds, second):
    def trimmed(samples):
        loud = np.flatnonzero(abs(samples) > 0.02 * abs(samples).max())
        return samples[loud[0] : loud[-1]]

    return np.concatenate([trimmed(said(first)), np.zeros(int(seconds * RATE), np.float32), trimmed(said(second))])


@pytest.mark.parametrize(
    ("name", "chosen", "expected"),
    [("mouse grid five three", [], "{grid}{grid 5}{grid 3}"), ("sixty", [SHIPPED["numbers"]], "60")],
)
def test_shipped_patterns_are_heard(name, chosen, expected):
    active = combine([*chosen, *ALWAYS])
    assert keys(active, heard(Recognizer(active.phrases), in_a_room(said(name)))) == [expected]


def test_click_alone_clicks_but_not_while_its_name_may_still_come():
    active = combine(ALWAYS)
    recognizer = Recognizer(active.phrases)
    assert keys(active, heard(recognizer, in_a_room(said("click"), np.zeros(RATE)))) == ["{click}"]
    assert keys(active, heard(recognizer, in_a_room(apart("click", 0.8, "favourites")))) == []


@pytest.mark.parametrize("chunk", [None, 331])
def test_an_unfinished_pattern_waits_through_a_hesitation_and_then_says_so(chunk):
    active = active_from(THEN)
    recognizer = Recognizer(active.phrases)
    hesitant = heard(recognizer, in_a_room(apart("page up", 0.9, "left click")), chunk)
    assert keys(active, hesitant) == ["page up/left click"]
    given_up = heard(recognizer, in_a_room(apart("page up", 2.5, "left click")), chunk)
    assert keys(active, given_up) == [] and "not all of one" in given_up[0].reason


def test_one_slot_that_was_not_said_stops_the_command():
    active = active_from(THEN)
    (utterance,) = heard(Recognizer(active.phrases), in_a_room(apart("page up", 0.05, "switch window")))
    assert not utterance.accepted


def with_controls(active, *names):
    recognizer = Recognizer(active.phrases)
    recognizer.replace_lists({NAMES["control"]: name_list("control", names, Pronouncer())})
    return recognizer


def test_a_list_is_replaced_while_running_and_a_name_that_it_lacks_is_said_to_be_unknown():
    active = active_from("switch {$control} = {$control}")
    (unknown,) = heard(with_controls(active, "door"), in_a_room(said("switch window")))
    assert (unknown.accepted, unknown.reason) == (False, "Nothing here has that name.")
    known = heard(with_controls(active, "_Window…", "日本", "door"), in_a_room(said("switch window")))
    assert keys(active, known) == ["window"]


def test_a_name_that_is_not_known_so_far_is_not_cut_at_a_short_pause():
    recognizer = with_controls(active_from("switch {$control} = {$control}"), "door")
    assert len(heard(recognizer, in_a_room(apart("switch window", 0.2, "left click"), level=1e-4), 220)) == 1


@pytest.mark.parametrize("name", ["Go to sleep", "Go two sleep", "Go to sleeps", "Goat asleep"])
def test_a_name_cannot_take_over_a_phrase(name):
    active = active_from("{$control} = name", "go to sleep = phrase")
    assert keys(active, heard(with_controls(active, name), in_a_room(said("go to sleep")))) == ["phrase"]


@pytest.mark.parametrize(("gap", "counted"), [(0.05, True), (0.25, True), (1.5, False)])
def test_a_count_holds_only_straight_after_its_phrase(gap, counted):
    active = active_from("@chain\nback space = x\nclose tab = {times 2}")
    assert keys(active, heard(Recognizer(active.phrases), in_a_room(apart("back space", gap, "close tab")))) == [
        "x",
        *["{times 2}"] * counted,
    ]


@pytest.mark.parametrize("goes_on", [False, True])
def test_a_dictated_sentence_is_offered_before_its_pause_is_over(goes_on):
    speech = in_a_room(apart("bring-the-keys", 0.42, "bring-the-keys") if goes_on else said("bring-the-keys"))
    recognizer, offered, utterances = Recognizer(active_from("{$words} = {$words}").phrases), {}, []
    for at in range(0, len(speech), 200):
        utterances += recognizer.feed(speech[at : at + 200])
        offered[recognizer.likely_dictation] = True
    (utterance,) = utterances + recognizer.finish()
    assert [each.samples is utterance.samples for each in offered if each] == [False] * goes_on + [True]
    assert utterance.accepted and not recognizer.likely_dictation


def test_speech_that_is_left_to_gather_is_answered_no_later():
    samples = in_a_room(said("new tab"), said("page up"), said("mouse grid five three"), level=1e-4)

    def listen(spares):
        recognizer, answers, at, steps = Recognizer(combine(ALWAYS).phrases), [], 0, 0
        while at < len(samples):
            size = max(round(recognizer.seconds_to_spare / FRAME_SECONDS) * spares, 1) * HOP
            steps += recognizer.hearing
            answers += [at + size for each in recognizer.feed(samples[at : at + size]) if each.accepted]
            at += size
        return answers, steps

    (answers, steps), (prompt_answers, prompt_steps) = listen(True), listen(False)
    assert answers == prompt_answers and len(answers) == 3 and steps < prompt_steps / 2
