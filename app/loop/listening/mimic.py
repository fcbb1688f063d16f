"""Written words as an utterance, so that the app can be driven with no audio."""

from collections.abc import Sequence

from app.audio.source import SILENCE
from engine.grammar.elements import Replacements
from engine.grammar.written import written_matches
from engine.vocabulary import Phrase, Recognition, Utterance


def written_utterance(words: str, phrases: Sequence[Phrase], lists: Replacements) -> Utterance:
    """Words that fit no phrases give a rejected utterance."""
    found = [Recognition(0.0, 0.0, each.said.text, 1.0, True, each) for each in written_matches(words, phrases, lists)]
    return Utterance(0.0, 0.0, tuple(found), bool(found), "" if found else "no such phrase is active", SILENCE)
