"""A phrase that a longer one begins with acts at once, where the longer one loses nothing by that."""

import pytest

from engine.dictionary.active import combine
from engine.editing.field import FieldText, Span
from engine.editing.words import runs_of, text_list
from engine.frontend import HOP, RATE
from engine.grammar.live_lists import FIELD_WORDS, NAMES
from engine.grammar.written import as_one_utterance
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from tests.engine.speech import acted, heard, in_a_room, said
from tests.engine.test_patterns_heard import ALWAYS, apart

ACTIVE = combine(ALWAYS)
TEXT = "The warehouse stands behind the old building."


@pytest.fixture(scope="module")
def recognizer():
    words = text_list(runs_of(FieldText(TEXT, Span(0, 0))), Pronouncer())
    recognizer = Recognizer(ACTIVE.phrases)
    recognizer.replace_lists({NAMES[name]: words for name in FIELD_WORDS[:2]})
    return recognizer


@pytest.mark.parametrize("name", ["scroll down", "press enter", "editing/select warehouse"])
def test_it_is_answered_once_and_before_the_pause_is_over(recognizer, name):
    samples = in_a_room(said(name), level=1e-4)
    answers = [
        (at / RATE, each) for at in range(0, len(samples), HOP) for each in recognizer.feed(samples[at : at + HOP])
    ]
    ((answered_at, utterance),) = answers
    assert not recognizer.finish() and utterance.accepted and answered_at - utterance.end < 0.25


@pytest.mark.parametrize("chunk", [None, 331])
@pytest.mark.parametrize(
    ("first", "second", "done"),
    [
        (
            "editing/select warehouse",
            "editing/through building",
            ["select warehouse", "select warehouse through building"],
        ),
        ("scroll down", "a lot", ["scroll down", "scroll down a lot"]),
        ("press enter", "key", ["press enter"]),
        ("press enter", "press enter", ["press enter", "press enter"]),
        ("scroll down", "scroll down", ["scroll down", "scroll down"]),
        ("press enter", "new tab", ["press enter", "new tab"]),
    ],
)
def test_what_follows_within_the_pause_is_not_cut_off(recognizer, first, second, done, chunk):
    utterances = heard(recognizer, in_a_room(apart(first, 0.25, second), level=1e-4), chunk)
    assert [(each.accepted, " ".join(r.phrase for r in each.recognitions)) for each in utterances] == [
        (True, words) for words in done
    ]


@pytest.mark.parametrize("seconds", [0.15, 0.25])
@pytest.mark.parametrize("first", ["snake case user name", "editing/replace monday with friday", "say call sam"])
def test_dictated_words_go_on_after_a_short_pause(recognizer, first, seconds):
    speech = apart(first, seconds, "bring the keys")
    (utterance,) = heard(recognizer, in_a_room(speech, level=1e-4))
    assert utterance.accepted and utterance.recognitions[0].dictated
    assert len(utterance.samples) >= len(speech)


@pytest.mark.parametrize("offset", range(0, HOP, HOP // 4))
def test_it_waits_where_the_start_of_another_phrase_fits_better(offset):
    samples = in_a_room(said("pointer/press and hold mouse")[offset:], level=1e-4)
    assert acted(Recognizer(ACTIVE.phrases), samples) == ["press and hold mouse"]


@pytest.mark.parametrize(("text", "waits"), [("Pick all the apples.", True), ("Pick the apples.", False)])
def test_it_waits_where_words_of_the_text_could_go_on_from_it(text, waits):
    words = text_list(runs_of(FieldText(text, Span(0, 0))), Pronouncer())
    recognizer = Recognizer(ACTIVE.phrases)
    recognizer.replace_lists({NAMES[name]: words for name in FIELD_WORDS[:2]})
    (match,) = as_one_utterance("delete all", ACTIVE.phrases)
    active = recognizer._speech.active
    assert (active.is_complete(match) or active.can_act_ahead(match)) != waits


@pytest.mark.parametrize("words", ["save file", "go to the end", "mouse grid", "right click"])
def test_it_waits_where_the_longer_phrase_does_something_else(recognizer, words):
    (match,) = as_one_utterance(words, ACTIVE.phrases)
    assert not recognizer._speech.active.can_act_ahead(match)
