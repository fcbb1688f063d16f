"""Gives `{$words}` its text."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from app.store.settings import Settings
from app.store.word_list import load_words
from engine.dictation.own_words import dictated_part
from engine.dictation.prose import cleaned, spelled_as_listed
from engine.dictionary.active import Entries
from engine.dictionary.entry import Entry
from engine.errors import DemivoxError
from engine.grammar.elements import Slot
from engine.grammar.live_lists import ANY_SPEECH, ANYTHING, is_dictated
from engine.vocabulary import UNLIKE_ANY_PHRASE, DictatedSpeech, Match, Part, Utterance

Transcribe = Callable[[np.ndarray, Settings], str]
Filled = tuple[Utterance, tuple[Entry, ...]]


def needs_text(utterance: Utterance) -> bool:
    return utterance.accepted and any(each.dictated for each in utterance.recognitions)


def entry_for_all_speech(entries: Entries) -> Entry | None:
    """The line that is `{$words}` alone, which makes a mode of dictation."""
    patterns = (entry for entry in entries.values() if isinstance(entry.phrase.pattern, Slot))
    return next((entry for entry in patterns if is_dictated(entry.phrase.element)), None)


def for_the_engine(sentence: DictatedSpeech, settings: Settings) -> np.ndarray:
    """In another language than English it would garble the pattern's own words, so it gets only the rest."""
    return sentence.samples if settings.dictation_language == "en" else sentence.samples[sentence.dictated]


def with_text(utterance: Utterance, entries: Entries, transcribe: Transcribe, settings: Settings) -> Filled:
    """The utterance with the words that were said, and its entry. It is rejected if there are none."""
    (heard,) = utterance.recognitions
    assert heard.match and heard.dictated
    entry, match, is_english = entries[heard.match.phrase.identity], heard.match, settings.dictation_language == "en"
    try:
        names = load_words()
        speech = for_the_engine(DictatedSpeech(utterance.samples, heard.dictated), settings)
        transcript = cleaned(transcribe(speech, settings))
    except DemivoxError as error:
        return utterance.rejected(str(error)), ()
    text = dictated_part(transcript, match) if is_english else transcript
    if not text and transcript and (plain := entry_for_all_speech(entries)):
        entry, match, text = plain, Match(plain.phrase, (Part("", (ANY_SPEECH,), ANYTHING.name),)), transcript
    if not text:
        return utterance.rejected(UNLIKE_ANY_PHRASE), ()
    text = spelled_as_listed(text, names)
    parts: Sequence[Part] = [replace(p, text=text, value=text) if p.words == (ANY_SPEECH,) else p for p in match.parts]
    match = replace(match, parts=tuple(parts))
    said = replace(heard, phrase=match.said.text, match=match)
    return replace(utterance, recognitions=(said,)), (entry.filled(match, names),)
