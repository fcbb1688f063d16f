"""Text and keys in one breath: "say apples press tab twelve press enter"."""

import re

from engine.actions.kinds import Chord, Times
from engine.dictation.written_commands import spoken_words
from engine.dictionary.active import Entries
from engine.editing.words import WORD
from engine.grammar.elements import Slot
from engine.grammar.live_lists import ANY_SPEECH, ANYTHING, is_live
from engine.grammar.written import as_one_utterance
from engine.vocabulary import Match, Part

_PRESS = re.compile(r"\bpress\b", re.IGNORECASE)
_MOST_WORDS_OF_A_KEY = 6
# After these, "press" is part of a sentence: "to go on, just press enter".
_SENTENCE_GOES_ON = re.compile(
    r"\b(to|and|or|then|now|just|please|not|never|i|you|we|they|can|must|should|will|the|\w+n['’]t)\W*$", re.IGNORECASE
)


def text_and_keys(said: Match, entries: Entries) -> list[Match]:
    """The chain that a dictated sentence stands for. None unless it begins with text, and ends with a key."""
    if not said.phrase.is_prose or isinstance(said.phrase.pattern, Slot):
        return []
    text, *presses = _PRESS.split(said.slots[ANYTHING.name][0])
    if not presses or not WORD.search(text):
        return []
    chain = []
    for after_press in presses:
        keys, rest = _keys_at_start(after_press, entries)
        if not keys or _SENTENCE_GOES_ON.search(text):
            return []
        if WORD.search(text):
            chain.append(_with_text(said, text.strip(" ,.;")))
        chain += keys
        text = rest
    return [] if WORD.search(text) else chain


def _with_text(said: Match, text: str) -> Match:
    parts = (Part(text, (ANY_SPEECH,), part.slot, text) if part.slot == ANYTHING.name else part for part in said.parts)
    return Match(said.phrase, tuple(parts))


def _keys_at_start(text: str, entries: Entries) -> tuple[list[Match], str]:
    """The most words that name a key, and the text after them. In "tab twelve", the number is text and no count."""
    phrases = [each.phrase for each in entries.values() if not is_live(each.phrase.element)]
    for last in reversed(list(WORD.finditer(text))[:_MOST_WORDS_OF_A_KEY]):
        words = " ".join(spoken_words(text[: last.end()]))
        matches = as_one_utterance(f"press {words}", phrases) or as_one_utterance(words, phrases)
        steps = [step for each in matches for step in entries[each.phrase.identity].filled(each).actions]
        is_one_key = steps and isinstance(steps[0], Chord) and all(isinstance(step, Times) for step in steps[1:])
        is_counted = len(steps) > 1 or any(isinstance(step, Chord) and step.count > 1 for step in steps)
        if is_one_key and (not is_counted or words.lower().endswith((" times", " twice"))):
            return matches, text[last.end() :]
    return [], text
