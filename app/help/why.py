"""Explains why an utterance was not done, and what helps."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from app.help.groups import when_active
from app.loop.events import AvailablePhrases, Heard
from app.settings import Settings
from app.store.dictionaries import Library
from app.store.profiles import load_profile
from engine.actions.kinds import Nothing
from engine.dictation.written_commands import spoken_words
from engine.dictionary.active import combine, entries_said
from engine.dictionary.entry import Entry
from engine.dictionary.syntax.parser import Dictionary
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.grammar.live_lists import is_live
from engine.interpretation.objections import ABOUT_THE_NEAREST_PHRASE, Objection

NOTHING_TO_EXPLAIN = "All that was heard lately has been done. If nothing shows when you speak, check the microphone."
_MOST_PLACES = 2


def explanation(heard: Heard, wording: str, active: AvailablePhrases, library: Library, settings: Settings) -> str:
    """It may take seconds, since a rejected utterance is heard again with every phrase that there is."""
    if not heard.utterance.accepted and (elsewhere := _phrase_that_is_not_active(heard, active, library, settings)):
        return elsewhere
    if wording and _letters(wording) != _letters(heard.phrase):
        return _about_unknown_words(wording, heard)
    if heard.phrase and heard.objection in ABOUT_THE_NEAREST_PHRASE and not heard.is_understood:
        return f"Not understood. {Objection.UNLIKE_ANY_PHRASE.reason} {Objection.UNLIKE_ANY_PHRASE.remedy}"
    what = f"“{heard.phrase}” was not done." if heard.is_understood else "Not understood."
    reason = heard.reason[:1].upper() + heard.reason[1:].rstrip(".")
    return f"{what} {reason}. {heard.remedy}".strip()


def _about_unknown_words(wording: str, heard: Heard) -> str:
    """The recogniser's own reason is about the phrase that sounded nearest, which may be nothing like these words."""
    said = f"That was written down as “{wording}”."
    is_about_a_name = heard.objection is Objection.UNKNOWN_NAME or heard.reason != heard.utterance.reason
    if is_about_a_name and _first_word(wording) == _first_word(heard.phrase):
        return f"{said} {heard.reason} {heard.remedy}".strip()
    return f"{said} No command here has just those words. {Objection.NO_PHRASE.remedy}"


def _first_word(text: str) -> str:
    return _letters(text.partition(" ")[0])


def _letters(text: str) -> str:
    return "".join(spoken_words(text)).casefold()


def _phrase_that_is_not_active(heard: Heard, active: AvailablePhrases, library: Library, settings: Settings) -> str:
    from engine.recognizer import Recognizer

    if not len(heard.utterance.samples):
        return ""
    dictionaries = library.shelf().listed
    faulty = Dictionary("", None, tuple(entry for each in dictionaries for entry in _faulty_lines(each, library)))
    others = [each for each in dictionaries if each.name not in active.dictionaries]
    everything = combine([*active.homes, faulty, *others])
    phrases = [phrase for phrase in everything.phrases if phrase.words and not is_live(phrase.element)]
    recognizer = Recognizer(phrases, settings.scorer, load_profile(settings.profile)[0], settings.sensitivity)
    utterances = recognizer.feed(np.pad(heard.utterance.samples, (0, RATE // 2))) + recognizer.finish()
    said = [entry for each in utterances if each.accepted for entry in entries_said(each, everything.entries)]
    for entry in said:
        home = everything.home(entry)
        if home is faulty:
            return f"“{entry.phrase.text}” has an error. Say “edit my commands” to mend it. {entry.output}"
        if home.name not in active.dictionaries:
            homes = [each for each in others if _does_something(entry, each)][:_MOST_PLACES]
            places = " ".join(f"In “{each.name}” it works {when_active(each, dictionaries)}." for each in homes)
            return f"“{entry.phrase.text}” is not active here. {places}" if homes else ""
    return ""


def _faulty_lines(dictionary: Dictionary, library: Library) -> Iterator[Entry]:
    """An entry for each, whose output is what is wrong with it."""
    for problem in dictionary.problems:
        with suppress(DemivoxError):  # the fault is in the phrase itself
            phrase = library.pronouncer.phrase(problem.phrase)
            message = f"Line {problem.line} of “{dictionary.name}”: {problem.message}"
            yield Entry(problem.line, phrase, "", message, (Nothing(),), ())


def _does_something(entry: Entry, dictionary: Dictionary) -> bool:
    meaning = combine([dictionary]).meaning(entry)
    return bool(meaning and not isinstance(meaning.actions[0], Nothing))
