"""Written words as an utterance, so that the app can be driven with no audio."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.audio.source import SILENCE
from engine.grammar.elements import Choice, Replacements, WordList, Words
from engine.grammar.live_lists import NAMES, name_lists_in
from engine.grammar.written import may_begin, written_matches
from engine.vocabulary import Match, Miss, Phrase, Recognition, Utterance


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
    matches = written_matches(words, phrases, hearing.lists)
    if matches and not _may_name_a_control(matches, phrases):
        found = tuple(Recognition(0.0, 0.0, each.said.text, 1.0, True, each) for each in matches)
        return Utterance(0.0, 0.0, found, True, "", SILENCE)
    wanted = frozenset(name for each in phrases if may_begin(words, each) for name in name_lists_in(each.element))
    rejected = Utterance(0.0, 0.0, (), False, "no such phrase is active", SILENCE)
    return replace(rejected, wanted_lists=wanted, hearing=hearing, miss=Miss(words=words))


def _may_name_a_control(matches: Sequence[Match], phrases: Sequence[Phrase]) -> bool:
    """Phrases that could not be said in one breath may be a click on a name: "click save" is not "click" and "save"."""
    if len(matches) == 1 or all(each.phrase.chains for each in matches):
        return False
    rest = " ".join(each.said.text for each in matches[1:])
    controls = WordList("control", Choice((Words(rest, (), rest),)), is_live=True)
    return len(written_matches(f"{matches[0].said.text} {rest}", phrases, {NAMES["control"]: controls})) == 1
