"""Gives `{$words}` its text."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from app.dictation.writer import Written
from app.settings import Settings
from app.store.word_list import load_words
from engine.actions.kinds import Edit, Prose
from engine.dictionary.active import Entries, entries_said
from engine.dictionary.entry import Entry
from engine.interpretation.rules import BY_TRANSCRIPT, first_answer
from engine.interpretation.transcript import Transcript
from engine.vocabulary import DictatedSpeech, Utterance


def needs_text(utterance: Utterance) -> bool:
    return utterance.accepted and any(each.dictated for each in utterance.recognitions)


def for_the_engine(sentence: DictatedSpeech, settings: Settings) -> np.ndarray:
    """In another language than English it would garble the pattern's own words, so it gets only the rest."""
    return sentence.samples if settings.dictation_language == "en" else sentence.samples[sentence.dictated]


def with_text(
    utterance: Utterance, entries: Entries, written: Written, settings: Settings
) -> tuple[Utterance, tuple[Entry, ...]]:
    """The utterance as the rules judge it with its transcript, and its entries, which get the user's own words."""
    transcript = Transcript(utterance, written.guesses, entries, settings.dictation_language == "en")
    heard = first_answer(BY_TRANSCRIPT, transcript)
    if not heard.accepted:
        return heard, ()
    match = heard.recognitions[0].match
    if len(heard.recognitions) > 1 or not match:
        return heard, entries_said(heard, entries)
    entry = entries[match.phrase.identity].filled(match, load_words())
    if match.phrase.is_prose and isinstance(prose := entry.actions[0], Prose):
        entry = replace(entry, actions=(replace(prose, guesses=written.guesses),))
    if not transcript.is_english:
        foreign = (
            replace(step, is_english=False) if isinstance(step, Prose | Edit) else step for step in entry.actions
        )
        entry = replace(entry, actions=tuple(foreign))
    return heard, (entry,)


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
            match = said.match.with_dictated(text)
            said = replace(said, phrase=match.said.text, match=match)
        recognitions.append(said)
    return replace(utterance, recognitions=tuple(recognitions))
