"""Speech that once pressed a wrong key now gives the right ones, or none."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from app.audio.recordings import active_dictionaries
from engine.dictionary.active import entries_said
from engine.dictionary.names import name_list
from engine.dictionary.syntax.parser import parse_dictionary
from engine.frontend import RATE
from engine.grammar.live_lists import NAMES
from engine.interpretation.decision import Decision
from engine.interpretation.objections import Objection
from engine.interpretation.verdict import Circumstances, Judged, Verdict
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.vocabulary import Match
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


def test_only_a_harmless_command_in_a_run_of_commands_needs_less_certainty():
    lines = (
        "go down = {down}",
        "send it = {enter}",
        "go to sleep = {sleep}",
        "go {$way} = {press $way}",
        "key {$key} = {press $key}",
    )
    lists = "@list way = up: up, left: left\n@list key = up: up, return: enter\n"
    entries = parse_dictionary(lists + "\n".join(lines), "any").entries
    assert [entry.phrase.is_harmless for entry in entries] == [True, False, False, True, False]

    def passes(entry, *, in_a_run, margin=20.0):
        doubtful = Judged("", Match(entry.phrase, ()), (0, 1), -1.0)
        verdict = Verdict((doubtful,), Circumstances(in_a_run=in_a_run), margin)
        return not Decision(0.0).objection(SimpleNamespace(over_background=40), verdict)

    assert passes(entries[0], in_a_run=True)
    assert not passes(entries[0], in_a_run=False) and not passes(entries[0], in_a_run=True, margin=1.0)
    assert not passes(entries[1], in_a_run=True)


def test_a_run_of_commands_ends_with_a_long_pause():
    recognizer, pause = Recognizer(phrases("page up")), np.zeros(12 * RATE, np.float32)
    utterances = heard(recognizer, in_a_room(said("page up"), said("page up"), pause, said("page up")))
    assert [each.hearing.verdict.circumstances.in_a_run for each in utterances] == [False, True, False]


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
