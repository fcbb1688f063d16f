"""The sound gave this pattern, and the dictation engine wrote that."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from app.loop.listening.mimic import written_utterance
from engine.dictionary.active import by_identity
from engine.dictionary.names import name_list
from engine.dictionary.syntax.parser import parse_dictionary
from engine.grammar.live_lists import ANYTHING, NAMES
from engine.interpretation.rules import BY_TRANSCRIPT, first_answer
from engine.interpretation.transcript import Transcript
from engine.readings.pronouncer import Pronouncer

DICTIONARY = """@list form = snake case: snake, all capitals: capitals
{$form} {$words} = {$form: $words}
say {$words} = {$words}
replace {$text} with {$words} = {edit replace: $text with: $words}
new tab = {ctrl+t}
"""
LISTS = {NAMES["text"]: name_list("text", ["sold the yellow car"], Pronouncer(), single_words=True)}


def output(sound, written, *, dictating=False, lists_of_sound=LISTS):
    entries = by_identity(parse_dictionary(DICTIONARY + ("{$words} = {$words}" if dictating else ""), "any").entries)
    heard = written_utterance(sound, [entry.phrase for entry in entries.values()], lists_of_sound)
    heard = replace(heard, hearing=SimpleNamespace(lists=LISTS))
    answer = first_answer(BY_TRANSCRIPT, Transcript(heard, (written,), entries))
    match = answer.recognitions[0].match
    return answer.reason or entries[match.phrase.identity].filled(match).output


@pytest.mark.parametrize(
    ("sound", "written", "wanted"),
    [
        ("replace the yellow with …", "Replace yellow with silver", "{edit replace: yellow with: silver}"),
        ("replace the yellow with …", "Replace the yellow with silver", "{edit replace: the yellow with: silver}"),
        ("replace yellow with …", "Replace the yellow with silver", "{edit replace: yellow with: silver}"),
        ("snake case …", "SnakeCaseBase64Text", "{snake: Base64 Text}"),
        ("snake case …", "Take it away.", "The dictation engine did not hear “snake case” in that."),
        ("all capitals …", "All capitals in Europe", "{capitals: in Europe}"),
    ],
)
def test_a_pattern_gets_only_what_both_recognisers_heard(sound, written, wanted):
    assert output(sound, written) == wanted


@pytest.mark.parametrize(
    ("sound", "written", "wanted"),
    [
        ("all capitals …", "All capitals in Europe are big.", "All capitals in Europe are big."),
        ("all capitals …", "All capitals look like shouting to me.", "All capitals look like shouting to me."),
        ("snake case …", "Snake case is valid", "{snake: is valid}"),
        ("say …", "Say hello to Ann.", "Say hello to Ann."),
        ("say …", "Say new tab", "new tab"),
        ("…", "New tab.", "{ctrl+t}"),
    ],
)
def test_while_dictating_a_sentence_stays_a_sentence(sound, written, wanted):
    assert output(sound, written, dictating=True) == wanted


def test_a_name_that_is_not_found_is_quoted_as_it_was_heard():
    any_name = {NAMES["text"]: ANYTHING}
    assert output("replace … with …", "Replace on braille with it", lists_of_sound=any_name) == (
        "That was heard as “Replace on braille with it”, and those words are not in the text."
    )
