"""The wordings that people bring from other voice programs."""

import csv
from pathlib import Path

import pytest

from app import api
from engine.actions.kinds import Nothing, SameAs
from engine.actions.output import parse_output
from engine.dictionary.active import combine, select
from engine.grammar.written import as_one_utterance
from tests.dictionaries.test_shipped import SHIPPED
from tests.engine.dictionary.saying import active_from, meant

with Path(__file__).with_name("habits.tsv").open(encoding="utf-8") as file:
    HABITS = list(csv.DictReader(file, delimiter="\t", restval=""))


def active_in(window):
    return combine(select(SHIPPED, None, (window, ""), ""))


def meant_actions(habit):
    """A count is a phrase of its own."""
    head, count, tail = habit["output"].partition("{times")
    return [parse_output(output) for output in (head, count + tail) if output]


@pytest.mark.parametrize("habit", HABITS, ids=lambda habit: habit["say"])
def test_it_does_what_it_says(habit):
    active = active_in(habit["window"])
    matches = as_one_utterance(habit["say"], active.phrases)
    assert [active.entries[each.phrase.identity].filled(each).actions for each in matches] == meant_actions(habit)


@pytest.mark.parametrize(
    ("wording", "phrase"),
    [("copy", "copy that"), ("save", "save file"), ("paste here", "paste that"), ("close this tab", "close tab")],
)
@pytest.mark.parametrize("window", ["xterm", "konsole", "foot"])
def test_a_wording_follows_the_window_as_its_phrase_does(wording, phrase, window):
    assert api.mimic(wording, window=window)[0].keys == api.mimic(phrase, window=window)[0].keys
    assert api.mimic(wording, window=window)[0].keys != api.mimic(wording)[0].keys


@pytest.mark.parametrize("dictionary", SHIPPED, ids=lambda dictionary: dictionary.name)
def test_every_phrase_that_a_shipped_line_stands_for_is_there(dictionary):
    active = combine([dictionary, *(each for each in SHIPPED if each.always)])
    assert [entry.phrase.text for entry in active.entries.values() if entry.borrows] == []


def test_the_strongest_meaning_is_taken_also_amid_slots():
    active = active_from(
        "(find | seek) text = {f4}",
        "@list thing = keys, hat\nlook for {$thing} = {as: Seek text}{$thing}\nseek text = {ctrl+f}",
    )
    (entry,) = meant("look for hat", active)
    assert entry.actions == parse_output("{f4}hat") and active.home(entry) is active.dictionaries[1]


def test_a_phrase_that_is_missing_circular_or_out_of_place_presses_nothing():
    active = active_from("ping = {as: pong}\npong = {as: ping}\nhalt = {stop}\nalpha = a{as: halt}")
    assert meant("ping", active)[0].actions == (SameAs("pong"),)
    assert meant("alpha", active)[0].actions == (Nothing("{stop} must be the whole output"),)
