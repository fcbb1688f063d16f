"""A set of phrases made ready to be listened for: its search, how long to listen, and what may be answered early."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from engine.grammar.elements import Element, Replacements, Slot, Words, leaves, lists_in, most_phones
from engine.grammar.live_lists import ANYTHING, NAMES, is_dictated, is_live, name_lists_in
from engine.grammar.matching import labels_of
from engine.grammar.sentences import first_sentences
from engine.readings.phones import Reading
from engine.search.compiler import Compiler
from engine.search.phrases import PhraseSearch
from engine.vocabulary import Match, Phrase

_LONGEST_CHAIN_SECONDS, _LONGEST_SOUND_SECONDS, _SLOWEST_PHONE_SECONDS = 12.0, 3.0, 0.12
_LONGEST_SENTENCE_SECONDS = 20.0  # a longer sentence is cut
_FEWEST_INSTANT_PHONES = 4  # a shorter phrase is too often the first syllable of something else
_MOST_SENTENCES_COMPARED = 60


class ActivePhrases:
    def __init__(self, phrases: Sequence[Phrase], compiler: Compiler) -> None:
        worded = [phrase for phrase in phrases if not is_dictated(phrase.element)]
        self.search = PhraseSearch(worded, compiler.tying, compiler)
        self.with_names: PhraseSearch | None = None
        self.lists: Replacements = {}
        self._phrases = phrases
        self._dictated_with_names: dict[Element, PhraseSearch] = {}
        self._compiler = compiler
        chaining = [each for each in phrases if each.is_formatter or not is_dictated(each.element)]
        # The end of a dictated word may pass for a shortcut, as that of "result" does for "alt".
        chaining = [each for each in chaining if (each.chains or each.follows) and not each.is_shortcut]
        has_formatters = any(each.is_formatter for each in chaining)
        self._with_formatters = PhraseSearch(chaining, compiler.tying, compiler) if has_formatters else None
        # A pattern that chains, or that begins with a name, has no first word such as "click" to ask for its names.
        unannounced = [phrase for phrase in worded if phrase.chains or _begins_with_a_name(phrase)]
        self.always_wanted = frozenset(name for phrase in unannounced for name in name_lists_in(phrase.element))
        first_leaves = (next(leaves(phrase.element)) for phrase in worded if is_live(phrase.element))
        self._words_before_names = {leaf.text for leaf in first_leaves if isinstance(leaf, Words)}
        dictated = [phrase.element for phrase in phrases if is_dictated(phrase.element)]
        self.dictates = any(isinstance(element, Slot) for element in dictated)  # all speech is meant
        self.takes_prose = any(phrase.is_prose for phrase in phrases)
        self.sounds = frozenset(phrase.text.strip("<>") for phrase in phrases if not phrase.words)
        spoken = self.search.phrases
        self._plain = sorted(_phones(phrase) for phrase in spoken if not phrase.pattern)
        # Speech that lasts longer than this cannot be meant, and is not even scored.
        seconds = [1 + _SLOWEST_PHONE_SECONDS * len(phones) for phones in self._plain]
        self.longest_alone = max([_LONGEST_SOUND_SECONDS, *seconds])
        phones = [most_phones(phrase.pattern) for phrase in spoken if phrase.pattern]
        seconds += [min(2 + _SLOWEST_PHONE_SECONDS * count, _LONGEST_CHAIN_SECONDS) for count in phones]
        if self.search.grammar.chains or dictated:
            seconds.append(_LONGEST_CHAIN_SECONDS)
        self.longest = _LONGEST_SENTENCE_SECONDS if self.dictates else max([self.longest_alone, *seconds])

    @cached_property
    def with_any_speech(self) -> list[PhraseSearch]:
        """One for each pattern that is dictated, or that has words before a name."""
        lists = dict.fromkeys(NAMES.values(), ANYTHING)
        return [
            PhraseSearch([replace(phrase, chains=False)], self._compiler.tying, self._compiler).with_lists(lists)
            for phrase in self._phrases
            if is_dictated(phrase.element) or (is_live(phrase.element) and not _begins_with_a_name(phrase))
        ]

    def chains_with_formatters(self) -> PhraseSearch | None:
        if self._with_formatters:
            filled = {kind: listed for kind, listed in self.lists.items() if listed.choice.items}
            self._with_formatters = self._with_formatters.with_lists(filled)
        return self._with_formatters

    def dictated_with_names(self, search: PhraseSearch) -> PhraseSearch | None:
        """A search of `with_any_speech`, with the real names in its slots. None until they have been read."""
        element = search.phrases[0].element
        if not all(self.lists.get(NAMES[name], NAMES[name]).choice.items for name in name_lists_in(element)):
            return None
        self._dictated_with_names[element] = self._dictated_with_names.get(element, search).with_lists(self.lists)
        return self._dictated_with_names[element]

    def replace_lists(self, lists: Replacements) -> bool:
        """Returns whether that changes what can be said."""
        before, self.lists = self.with_names, lists
        filled = {kind: listed for kind, listed in lists.items() if listed.choice.items}
        changed = (before or self.search).with_lists(filled) if filled else None
        self.with_names = changed if changed and changed.lists else None
        return self.with_names is not before

    def comes_before_a_name(self, words: str) -> bool:
        return words in self._words_before_names

    def may_lack_its_name(self, words: str) -> bool:
        """Whether it is one word that a name may follow: "click", while the speaker still looks for "save"."""
        return " " not in words and self.comes_before_a_name(words)

    def is_complete(self, match: Match) -> bool:
        """Whether nothing that comes after it changes what it does. A count only adds to that."""
        if match.phrase.only_selects and not self.dictates:
            return True
        search = self.with_names or self.search  # "delete all" may go on as "delete all the apples"
        return not (self.dictates or self._begins_another(_phones(match.said)) or search.goes_on(match))

    def is_instant(self, match: Match) -> bool:
        """Whether it is no beginning of anything longer."""
        return _stands_alone(match) and not match.phrase.only_selects and self.is_complete(match)

    def can_act_ahead(self, match: Match) -> bool:
        """Whether it may be done although a longer phrase begins with it.

        That one does the same ("press enter key"), or can still be done after it ("select dear through sincerely").
        """
        if self.dictates or not _stands_alone(match) or self._begins_another(_phones(match.said)):
            return False
        search = self.with_names or self.search
        longer = search.grammar.going_on(labels_of(match.said.words), search.lists)
        if match.phrase.only_selects and all(each.only_selects and is_live(each.element) for each in longer):
            return True
        return match.phrase.only_scrolls or all(_goes_on_to_the_same(match, each) for each in longer)

    def _begins_another(self, phones: Reading) -> bool:
        after = bisect_right(self._plain, phones)
        return after < len(self._plain) and self._plain[after][: len(phones)] == phones


def _stands_alone(match: Match) -> bool:
    """Whether a short pause shows that its last word is over. A slot's "six" may yet become "sixty"."""
    return not match.parts[-1].value.isdigit() and len(_phones(match.said)) >= _FEWEST_INSTANT_PHONES


def _goes_on_to_the_same(match: Match, pattern: Phrase) -> bool:
    """Whether each sentence of the pattern that begins with the match's words does what the match does."""
    if not lists_in(pattern.element):
        return match.does_the_same_as(first_sentences(pattern, 1)[0])
    sentences, words = first_sentences(pattern, _MOST_SENTENCES_COMPARED), match.said.words
    longer = [each for each in sentences if each.said.words[: len(words)] == words and each.said.words != words]
    return bool(longer) and len(sentences) < _MOST_SENTENCES_COMPARED and all(map(match.does_the_same_as, longer))


def _begins_with_a_name(phrase: Phrase) -> bool:
    first = next(leaves(phrase.element))
    return isinstance(first, Slot) and first.listed in NAMES.values()


def _phones(phrase: Phrase) -> Reading:
    return sum((readings[0] for readings in phrase.words), ())
