"""Written words as an utterance, so that the app can be driven with no audio."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.audio.source import SILENCE
from engine.grammar.elements import Replacements
from engine.grammar.live_lists import name_lists_in
from engine.grammar.written import may_begin, written_matches
from engine.vocabulary import Miss, Phrase, Recognition, Utterance


@dataclass(frozen=True)
class _Written:
    words: str
    phrases: Sequence[Phrase]
    lists: Replacements

    def with_names(self, lists: Replacements) -> Utterance:
        return written_utterance(self.words, self.phrases, lists)


def written_utterance(words: str, phrases: Sequence[Phrase], lists: Replacements | None = None) -> Utterance:
    """Words that fit no phrases give a rejected utterance."""
    hearing = _Written(words, phrases, lists or {})
    if matches := written_matches(words, phrases, hearing.lists):
        found = tuple(Recognition(0.0, 0.0, each.said.text, 1.0, True, each) for each in matches)
        return Utterance(0.0, 0.0, found, True, "", SILENCE)
    wanted = frozenset(name for each in phrases if may_begin(words, each) for name in name_lists_in(each.element))
    rejected = Utterance(0.0, 0.0, (), False, "no such phrase is active", SILENCE)
    return replace(rejected, wanted_lists=wanted, hearing=hearing, miss=Miss(words=words))
