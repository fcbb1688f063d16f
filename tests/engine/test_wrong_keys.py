"""Speech that once pressed a wrong key now gives the right ones, or none."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest

from app.audio.recordings import active_dictionaries
from app.store.dictionaries import Library
from engine.dictionary.active import entries_said
from engine.dictionary.names import name_list
from engine.frontend import RATE
from engine.grammar.live_lists import NAMES, PICTURE
from engine.grammar.written import as_one_utterance
from engine.interpretation.decision import Decision
from engine.interpretation.objections import Objection
from engine.interpretation.verdict import Circumstances, Judged, Verdict
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.scorer.network import Network
from engine.storage import RESOURCES
from engine.vocabulary import Match
from engine.voice.adaptation.network_tuning import tune
from engine.voice.profile import CONFIDENCE_SHIFT, Profile
from engine.voice.rebuilding import fingerprint
from tests.engine.speech import heard, hiss, in_a_room, phrases, said


def typed(samples, *dictionaries):
    active = active_dictionaries(dictionaries)
    accepted = [each for each in heard(Recognizer(active.phrases), samples) if each.accepted]
    return "".join(entry.output for each in accepted for entry in entries_said(each, active.entries))


def names(*controls):
    return {NAMES["control"]: name_list("control", controls, Pronouncer())}


@pytest.mark.parametrize(
    ("recording", "dictionaries", "right"),
    [
        ("golf india tango", ("spelling", "keys"), "git{space}"),
        ("foxtrot oscar romeo", ("spelling", "keys"), "for{space}x{space}"),
    ],
)
def test_a_chain_is_right_or_is_not_done(recording, dictionaries, right):
    assert typed(said(recording), *dictionaries) in ("", right)


@pytest.mark.parametrize("noise", [1e-4, 3e-4, 1e-3])
def test_a_soft_last_digit_after_unbroken_speech_is_heard(noise):
    assert typed(in_a_room(said("last digit lost"), level=noise), "numbers") == "192.168.1.1"


@cache
def matches_of(words):
    return as_one_utterance(words, active_dictionaries(()).phrases)


def verdict_on(words, log_odds, *, in_a_run=False, resumes_talk=False, margin=20.0):
    judged = tuple(Judged("", match, (0, 1), log_odds) for match in matches_of(words))
    return Verdict(judged, Circumstances(in_a_run=in_a_run, resumes_talk=resumes_talk), margin)


def least_lead(words, **circumstances):
    """At which the words are acted on."""
    segment = SimpleNamespace(over_background=10)
    leads = (tenths / 10 for tenths in range(-50, 50))
    return next(
        lead for lead in leads if not Decision(0.0).objection(segment, verdict_on(words, lead, **circumstances))
    )


@pytest.mark.parametrize(
    ("words", "alone", "in_a_run"),
    [
        *((words, -1.0, -2.4) for words in ("scroll down", "press left", "select all", "next page", "next paragraph")),
        ("hover over save", -1.0, -2.4),
        *(
            (words, 0.0, 0.0)
            for words in ("comma", "press alpha", "make bold", "tab key", "go to sleep", "delete that")
        ),
        *((words, 0.0, 0.0) for words in ("go down five times", "move down eighty")),
        *((words, 1.0, 0.3) for words in ("paste that", "paste here", "hit enter", "close window", "left click")),
        ("go down enter", 1.0, 0.3),
        *((words, 1.5, 1.5) for words in ("control whiskey", "alt right", "alt k")),
    ],
)
def test_the_certainty_that_an_action_needs_follows_its_harm(words, alone, in_a_run):
    assert (least_lead(words), least_lead(words, in_a_run=True)) == (alone, in_a_run)


@pytest.mark.parametrize(("source", "is_acted_on"), [("control", True), (PICTURE, False)])
def test_a_click_on_a_word_of_a_picture_needs_more_than_one_on_a_control(source, is_acted_on):
    recognizer = Recognizer(active_dictionaries(()).phrases)
    recognizer.replace_lists({NAMES["control"]: replace(name_list("control", ["Send"], Pronouncer()), name=source)})
    utterance = heard(recognizer, in_a_room(said("click send")))[0]
    segment, verdict = utterance.hearing.segment, utterance.hearing.verdict
    assert (Decision(verdict.least_log_odds - 1.5).objection(segment, verdict) is None) == is_acted_on


def test_a_harmless_command_with_a_rival_near_it_gets_no_leeway():
    assert least_lead("scroll down", in_a_run=True, margin=6.0) == 0


def test_a_harmless_command_in_the_middle_of_talk_gets_no_leeway():
    assert least_lead("scroll down", resumes_talk=True) == 0


def test_speech_that_only_sounds_like_dictation_begins_no_run():
    recognizer = Recognizer(active_dictionaries(()).phrases)
    utterances = heard(recognizer, in_a_room(*map(said, ("say call sam", "page up", "say call sam", "page up"))))
    assert [each.hearing.verdict.circumstances.in_a_run for each in utterances] == [False, False, True, True]


def test_in_a_run_a_harmless_command_waits_for_a_second_opinion_only_if_it_is_very_doubtful():
    cases = ("scroll down", -0.5), ("scroll down", -2.0), ("comma", 2.0)
    assert [Decision(0.0).is_worth_checking(verdict_on(*case, in_a_run=True)) for case in cases] == [False, True, True]
    assert Decision(0.0).is_worth_checking(verdict_on(*cases[0]))


def test_a_run_of_commands_ends_with_a_long_pause():
    recognizer, pause = Recognizer(phrases("page up")), np.zeros(12 * RATE, np.float32)
    utterances = heard(recognizer, in_a_room(said("page up"), said("page up"), pause, said("page up")))
    assert [each.hearing.verdict.circumstances.in_a_run for each in utterances] == [False, True, False]


def test_a_fit_to_the_user_adds_confidence_only_in_a_run_of_commands():
    fit = {**tune(Network.load(RESOURCES), []), CONFIDENCE_SHIFT: np.array(0.8)}
    recognizer = Recognizer(
        phrases("page up"), profile=Profile(learned={"neural": fit}, fitted_to=fingerprint(RESOURCES))
    )
    utterances = heard(recognizer, in_a_room(said("page up"), said("page up")))
    assert [each.hearing.verdict.circumstances.penalty for each in utterances] == [0.5, -0.8]


def test_a_doubtful_member_stops_a_chain_and_a_shortcut_needs_more_than_a_letter():
    (letter,) = phrases("alpha", chains=True)

    def objection(phrase, log_odds):
        members = Judged("", Match(phrase, ()), (0, 9), log_odds), *[Judged("", Match(letter, ()), (9, 20), 6)] * 3
        return Decision(0.5).objection(SimpleNamespace(over_background=50), Verdict(members))

    assert objection(letter, 1) is None
    assert objection(letter, -0.5) is objection(replace(letter, is_shortcut=True), 1) is Objection.UNCLEAR_IN_CHAIN


@pytest.mark.parametrize("seed", range(6))
def test_the_faint_syllable_after_a_command_presses_nothing(seed):
    recognizer = Recognizer(active_dictionaries([]).phrases, sensitivity=0.6)
    recognizer.replace_lists(names("Send"))
    samples = np.pad(said("click send"), 9000 + 29 * seed)
    utterances = heard(recognizer, samples + hiss(len(samples) / 11025, 1e-4, seed))
    assert [each.recognitions[0].phrase for each in utterances if each.accepted] == ["click send"]


@pytest.mark.parametrize(
    ("recording", "control"),
    [("click send", "Send"), ("name with count", "Inbox (12)"), ("name with signs", "C++")],
)
def test_speech_that_needs_names_asks_for_them_and_is_judged_again(recording, control):
    first = heard(Recognizer(active_dictionaries([]).phrases), in_a_room(said(recording)))[0]
    assert not first.accepted and "control" in first.wanted_lists
    again = first.hearing.with_names(names(control, "Cancel", "C"))
    assert again.accepted and again.recognitions[0].match.slots["control"][0] in ("send", "inbox", "c plus plus")


def test_a_chain_that_begins_like_a_click_on_a_name_asks_for_the_names(tmp_path):
    recognizer = Recognizer(Library(tmp_path).active(window=("xterm", "")).phrases, sensitivity=0.9)
    first = heard(recognizer, in_a_room(said("double click every"), level=3e-4))[0]
    assert first.accepted and len(first.recognitions) == 2 and "control" in first.wanted_lists
    again = first.hearing.with_names(names("Every", "Cancel"))
    assert again.accepted and [each.phrase for each in again.recognitions] == ["double click every"]


def test_talk_and_plain_commands_ask_for_no_other_programs_names():
    samples = in_a_room(said("sentence"), said("new tab"), said("bring the keys"), said("left click"))
    assert not any(
        "control" in each.wanted_lists for each in heard(Recognizer(active_dictionaries([]).phrases), samples)
    )


def test_a_click_is_not_done_early_while_a_name_may_follow():
    recognizer = Recognizer(active_dictionaries([]).phrases)
    search = recognizer._speech.active.search
    (double, left) = (Match(next(p for p in search.phrases if p.text == f"{w} click"), ()) for w in ("double", "left"))
    assert search.goes_on(double) and not search.goes_on(left)


def test_serial_numbers_are_not_spelled_out():
    (listed,) = names(*(f"IMG_20240312_{184455 + number}.jpg" for number in range(100))).values()
    assert 0 < len(listed.choice.items) < 8
