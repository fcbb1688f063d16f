"""The commands that are nearest in meaning to words which are no command: "shut this tab" gives "close tab"."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.actions.kinds import Choose, Nothing
from engine.actions.wording import in_words
from engine.dictation.written_commands import spoken_words
from engine.dictionary.entry import Entry
from engine.dictionary.synonyms import stems, weight, with_synonyms
from engine.grammar.elements import Choice, Element, Option, Repeat, Replacements, Rule, Sequence, Slot, Words
from engine.grammar.live_lists import FIELD_WORDS, is_dictated, name_lists_in
from engine.vocabulary import Match, Part

_MOST_WORDS = 8
_SYNONYM_WORTH = 0.85  # where the very word is worth 1
_EFFECT_WORTH = 0.7  # of a word that only the command's effect has, as "Ctrl+S" has "s"
_SPARE_WORD_COST = 0.3  # of a word of the command that was not asked for, as a share of its weight
_LEAST_SPARE_WEIGHT = 0.1  # so that the shorter sentence wins a tie
_LEAST_SCORE = 0.6
_MOST_BEHIND_THE_BEST = 0.2


class Suggestion(NamedTuple):
    score: float  # 1 if the two have the same words, little ones aside
    match: Match


class _Sentence(NamedTuple):
    """A pattern's sentence as it is being put together."""

    said: tuple[Words | Part, ...] = ()
    worths: dict[int, float] = {}  # noqa: RUF012  # by the place of each asked word that it has; never changed
    spare_words: float = 0

    @property
    def gain(self) -> float:
        return sum(self.worths.values()) - _SPARE_WORD_COST * self.spare_words


def nearest_commands(text: str, entries: Iterable[Entry], lists: Replacements, most: int = 3) -> list[Suggestion]:
    """The best first, and no two with the same effect. `lists` has the names on the screen that have been read."""
    asked = _Asked(text, lists)
    if not asked.important or len(asked.stems) > _MOST_WORDS:
        return []
    found = []
    for entry in filter(_can_be_offered, entries):
        sentence = asked.extended(_Sentence(), entry.phrase.element)
        if sentence and asked.important.intersection(sentence.worths):
            match = Match.of(entry.phrase, sentence.said)
            actions = entry.filled(match).actions
            if not isinstance(actions[0], Nothing):
                found.append((Suggestion(asked.score(sentence, in_words(actions)), match), actions))
    best: list[Suggestion] = []
    seen: set[object] = set()
    for suggestion, actions in sorted(found, key=lambda pair: -pair[0].score):
        least = max(_LEAST_SCORE, best[0].score - _MOST_BEHIND_THE_BEST) if best else _LEAST_SCORE
        if suggestion.score >= least and seen.isdisjoint({actions, suggestion.match.said.text}):
            best.append(suggestion)
            seen |= {actions, suggestion.match.said.text}
    return best[:most]


def _can_be_offered(entry: Entry) -> bool:
    """A word of the document fits almost any speech, so "delete ‹text›" would be offered for "delete it all"."""
    phrase = entry.phrase
    if not phrase.words or phrase.follows or isinstance(entry.actions[0], Choose):
        return False
    return not is_dictated(phrase.element) and name_lists_in(phrase.element).isdisjoint(FIELD_WORDS)


class _Asked:
    def __init__(self, text: str, lists: Replacements) -> None:
        self.stems = stems(" ".join(spoken_words(text)))
        self.important = {place for place, stem in enumerate(self.stems) if weight(stem)}
        self._lists = lists
        self._worths: dict[str, list[tuple[float, int]]] = {}  # by stem, with the place of the asked word
        for place, stem in enumerate(self.stems):
            for other in with_synonyms(stem) if weight(stem) else [stem]:
                self._worths.setdefault(other, []).append((1 if other == stem else _SYNONYM_WORTH, place))

    def score(self, sentence: _Sentence, effect: str) -> float:
        in_effect = {place for stem in stems(effect) for _, place in self._worths.get(stem, ())}
        worths = dict.fromkeys(in_effect, _EFFECT_WORTH) | sentence.worths
        found = sum(worth * weight(self.stems[place]) for place, worth in worths.items())
        return found / (sum(map(weight, self.stems)) + _SPARE_WORD_COST * sentence.spare_words)

    def extended(self, sentence: _Sentence, element: Element) -> _Sentence | None:
        """With the element's words that fit best. None if it has no words, as a list that has not been read."""
        match element:
            case Words():
                return self._with_words(sentence, element)
            case Sequence(items):
                longer: _Sentence | None = sentence
                for item in items:
                    longer = longer and self.extended(longer, item)
                return longer
            case Choice(items):
                return _best(self.extended(sentence, item) for item in items)
            case Option(item):
                return _best([sentence, self.extended(sentence, item)])
            case Repeat(item, optional):
                once = self.extended(sentence, item)
                twice = once and self.extended(once, item)
                return _best([sentence if optional else None, once, twice])
            case Slot(listed):
                filled = self.extended(sentence._replace(said=()), self._lists.get(listed, listed).choice)
                if not filled or len(filled.worths) == len(sentence.worths):
                    return None  # a value that nobody asked for would be a guess
                words = [each for each in filled.said if isinstance(each, Words)]
                part = Part.in_slot(listed.name, words)
                if listed.spans and " ".join(stems(part.text)) not in " ".join(self.stems):
                    return None  # the same words in another order are another number
                return filled._replace(said=(*sentence.said, part))
            case Rule(item=item):
                return self.extended(sentence, item)

    def _with_words(self, sentence: _Sentence, words: Words) -> _Sentence:
        worths, spare_words = sentence.worths, sentence.spare_words
        for stem in stems(words.text):
            if unused := [each for each in self._worths.get(stem, ()) if each[1] not in worths]:
                worth, place = max(unused)
                worths = worths | {place: worth}
            else:
                spare_words += max(weight(stem), _LEAST_SPARE_WEIGHT)
        return _Sentence((*sentence.said, words), worths, spare_words)


def _best(sentences: Iterable[_Sentence | None]) -> _Sentence | None:
    return max(filter(None, sentences), key=lambda each: each.gain, default=None)
