"""Gives `{$words}` its text, and tells dictated words from a command that only the engine has caught."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from app.dictation.writer import Written
from app.settings import Settings
from app.store.word_list import load_words
from engine.actions.kinds import Prose, Snippet, Spaced, Text
from engine.dictation.own_words import dictated_part
from engine.dictation.prose import as_phrase
from engine.dictation.written_commands import command_in, is_nearly, spoken_words
from engine.dictation.written_forms import as_written, is_address
from engine.dictionary.active import Entries, entries_said, entry_for_all_speech
from engine.dictionary.entry import Entry
from engine.grammar.live_lists import ANY_SPEECH, ANYTHING
from engine.grammar.written import as_one_utterance
from engine.vocabulary import DictatedSpeech, Match, Part, Utterance

Filled = tuple[Utterance, tuple[Entry, ...]]
_GUESSES_FOR_OWN_WORDS = 3
NO_WORDS = "The dictation engine heard no words in that."


def needs_text(utterance: Utterance) -> bool:
    return utterance.accepted and any(each.dictated for each in utterance.recognitions)


def for_the_engine(sentence: DictatedSpeech, settings: Settings) -> np.ndarray:
    """In another language than English it would garble the pattern's own words, so it gets only the rest."""
    return sentence.samples if settings.dictation_language == "en" else sentence.samples[sentence.dictated]


def with_text(utterance: Utterance, entries: Entries, written: Written, settings: Settings) -> Filled:
    """The utterance with the words that were said, and its entry. It is rejected if there are none."""
    match = utterance.recognitions[0].match
    assert match
    if not written.text:
        return utterance.rejected(NO_WORDS), ()
    if sum(part.words == (ANY_SPEECH,) for part in match.parts) > 1:
        return _with_names_from_the_text(utterance, entries, match, written)
    has_own_words = settings.dictation_language == "en" and not utterance.continues
    parts = (dictated_part(guess, match) for guess in written.guesses[:_GUESSES_FOR_OWN_WORDS])
    text = next(filter(None, parts), None) if has_own_words else written.text
    plain = entry_for_all_speech(entries)
    if plain or utterance.continues:
        phrases = [entry.phrase for entry in entries.values()]
        lists = utterance.hearing.lists if utterance.hearing else {}
        near = utterance.near_command
        command = command_in(written.text, phrases, lists) or (near if near and is_nearly(written.text, near) else None)
        if command and not command.phrase.follows:
            return _as_said(utterance, entries, command, written)
        # "Say" is a word like any other here, except before a command or an address.
        is_meant = text and (command_in(text, phrases, lists) or is_address(as_phrase(as_written(text))))
        if plain and (not text or (match.phrase.is_prose and not is_meant)):
            match, text = Match(plain.phrase, (Part("", (ANY_SPEECH,), ANYTHING.name),)), written.text
    if not text:
        own = " … ".join(part.text for part in match.parts if not part.slot)
        return utterance.rejected(f"The dictation engine did not hear “{own}” in that."), ()
    match = _with_words(match, text)
    return _as_chain(utterance, entries, match) or _as_said(utterance, entries, match, written)


def _with_names_from_the_text(utterance: Utterance, entries: Entries, match: Match, written: Written) -> Filled:
    """Where demivox's own recogniser was sure only of the pattern, as in "replace … with …"."""
    lists = utterance.hearing.lists if utterance.hearing else {}
    commands = (command_in(guess, [match.phrase], lists) for guess in written.guesses[:_GUESSES_FOR_OWN_WORDS])
    if command := next(filter(None, commands), None):
        return _as_said(utterance, entries, command, written)
    return utterance.rejected("Those words are not in the text."), ()


def _as_chain(utterance: Utterance, entries: Entries, match: Match) -> Filled | None:
    """Where a formatter's words end in signs and operators that demivox's own recogniser has missed."""
    if not (match.phrase.is_formatter and match.phrase.chains):
        return None
    phrases = [each.phrase for each in entries.values() if isinstance(each.actions[0], Text | Spaced | Snippet)]
    chain = as_one_utterance(" ".join(spoken_words(match.said.text)), phrases)
    if sum(len(each.said.text.split()) for each in chain[1:]) < 2:
        return None
    said = tuple(replace(utterance.recognitions[0], phrase=each.said.text, match=each) for each in chain)
    heard = replace(utterance, recognitions=said)
    return heard, entries_said(heard, entries)


def chain_with_text(utterance: Utterance, write_rest: Callable[[np.ndarray, str], str]) -> Utterance:
    """`write_rest` is given the sound of one formatter, and the words that it begins with."""
    recognitions = []
    for said in utterance.recognitions:
        if said.dictated and said.match:
            own = " ".join(part.text for part in said.match.parts[:-1])
            text = " ".join(re.findall(r"[^\W_]+(?:'[^\W_]+)?", write_rest(utterance.samples[said.dictated], own)))
            # On so short a sound, Whisper sometimes starts over.
            text = re.split(rf" {re.escape(own)}\b", text, flags=re.IGNORECASE)[0]
            if not text:
                return utterance.rejected(f"The dictation engine heard no words after “{own}”.")
            match = _with_words(said.match, text)
            said = replace(said, phrase=match.said.text, match=match)
        recognitions.append(said)
    return replace(utterance, recognitions=tuple(recognitions))


def _with_words(match: Match, text: str) -> Match:
    filled = (replace(part, text=text, value=text) if part.words == (ANY_SPEECH,) else part for part in match.parts)
    return replace(match, parts=tuple(filled))


def _as_said(utterance: Utterance, entries: Entries, match: Match, written: Written) -> Filled:
    entry = entries[match.phrase.identity].filled(match, load_words())
    if match.phrase.is_prose and isinstance(prose := entry.actions[0], Prose):
        entry = replace(entry, actions=(replace(prose, guesses=written.guesses),))
    phrase = written.text if utterance.continues else match.said.text
    said = replace(utterance.recognitions[0], phrase=phrase, match=match)
    return replace(utterance, recognitions=(said,), continues=False), (entry,)
