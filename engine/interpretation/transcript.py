"""What the dictation engine wrote down for an utterance, and what `rules` asks of that."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from engine.actions.kinds import Snippet, Spaced, Text
from engine.dictation.own_words import dictated_part
from engine.dictation.prose import as_phrase
from engine.dictation.written_commands import command_in, is_exactly, is_nearly, spoken_words
from engine.dictation.written_forms import as_written, is_address
from engine.dictionary.active import Entries, entry_for_all_speech
from engine.grammar.elements import Replacements
from engine.grammar.live_lists import ANY_SPEECH, ANYTHING, FIELD_WORDS
from engine.grammar.written import as_one_utterance
from engine.interpretation.objections import Objection
from engine.vocabulary import Match, Part, Phrase, Utterance

_MOST_WORDS_BY_SOUND = 3
_GUESSES_TRIED = 3
_MOST_IDENTIFIER_WORDS = 4
# After "all capitals" or "run together", these go on with a sentence. "Is", as in "is valid", may begin an identifier.
_SENTENCE_WORDS = re.compile(r"(?i)(a|an|and|are|as|at|but|for|from|i|in|of|on|or|the|they|to|was|we|were|will|with)\b")


def words_named(match: Match) -> str:
    """Those of the text that an edit names."""
    return " ".join(part.text for part in match.parts if part.slot in FIELD_WORDS).casefold()


def is_nearly_an_edit(utterance: Utterance) -> bool:
    """Whether a transcript could make an edit of it: a near miss, or a verb and then words that are not known."""
    if utterance.objection is Objection.UNKNOWN_NAME:
        return any(each.match and words_named(each.match) for each in utterance.recognitions)
    return bool(utterance.alternatives) and bool(words_named(utterance.alternatives[0]))


@dataclass(frozen=True)
class Transcript:
    utterance: Utterance  # as it was judged by its sound
    guesses: tuple[str, ...]  # the best first
    entries: Entries
    is_english: bool = True  # in another language, the engine is given only the dictated part of the speech

    @property
    def text(self) -> str:
        return self.guesses[0] if self.guesses else ""

    @property
    def match(self) -> Match:
        """The pattern that the sound gave, with `ANY_SPEECH` in the slots that it could not fill."""
        match = self.utterance.recognitions[0].match
        assert match
        return match

    @property
    def lacks_names(self) -> bool:
        return sum(part.words == (ANY_SPEECH,) for part in self.match.parts) > 1

    @cached_property
    def dictated(self) -> str:
        """The text without the pattern's own words. Empty if the engine did not hear those."""
        if not self.is_english or self.utterance.continues:
            return self.text
        guesses = list(self.guesses[:_GUESSES_TRIED])
        if self.match.phrase.is_formatter:  # after code, the engine may write "SnakeCaseFileName"
            guesses += [re.sub("(?<=[a-z0-9])(?=[A-Z])", " ", guess) for guess in guesses]
        parts = (dictated_part(guess, self.match) for guess in guesses)
        return next(filter(None, parts), "")

    @cached_property
    def all_speech(self) -> Phrase | None:
        """The phrase that is `{$words}` alone. There is one only while dictating."""
        entry = entry_for_all_speech(self.entries)
        return entry.phrase if entry else None

    def is_exactly(self, command: Match) -> bool:
        return is_exactly(self.text, command)

    def command_in(self, text: str) -> Match | None:
        return command_in(text, [entry.phrase for entry in self.entries.values()], self._lists)

    def edit_with_a_long_name(self) -> Match | None:
        """The sound can give only a few words of the text. More are found by what the engine wrote."""
        command = self.command_in(self.text)
        return command if command and len(words_named(command).split()) > _MOST_WORDS_BY_SOUND else None

    def nearly_heard_command(self) -> Match | None:
        near = self.utterance.near_command
        return near if near and is_nearly(self.text, near) else None

    def quotes_command_or_address(self) -> bool:
        return bool(self.command_in(self.dictated)) or is_address(as_phrase(as_written(self.dictated)))

    def may_be_identifier(self) -> bool:
        return len(self.dictated.split()) <= _MOST_IDENTIFIER_WORDS and not _SENTENCE_WORDS.match(self.dictated)

    def pattern_with_names(self) -> Match | None:
        commands = (command_in(guess, [self.match.phrase], self._lists) for guess in self.guesses[:_GUESSES_TRIED])
        return next(filter(None, commands), None)

    def said(self, match: Match) -> Utterance:
        phrase = self.text if self.utterance.continues else match.said.text
        recognition = replace(self.utterance.recognitions[0], phrase=phrase, match=match)
        return replace(self.utterance, recognitions=(recognition,), continues=False)

    def as_sentence(self, phrase: Phrase) -> Utterance:
        return self.filled(Match(phrase, (Part("", (ANY_SPEECH,), ANYTHING.name),)), self.text)

    def filled(self, match: Match, words: str) -> Utterance:
        """A formatter's words may end in commands that the sound missed, as "equals zero". They make a chain."""
        match = match.with_dictated(words)
        if not (match.phrase.is_formatter and match.phrase.chains):
            return self.said(match)
        typing = [each.phrase for each in self.entries.values() if isinstance(each.actions[0], Text | Spaced | Snippet)]
        chain = as_one_utterance(" ".join(spoken_words(match.said.text)), typing)
        if sum(len(each.said.text.split()) for each in chain[1:]) < 2:
            return self.said(match)
        return self.as_chain(chain)

    def as_chain(self, chain: list[Match]) -> Utterance:
        first = self.utterance.recognitions[0]
        recognitions = tuple(replace(first, phrase=each.said.text, match=each) for each in chain)
        return replace(self.utterance, recognitions=recognitions)

    @property
    def _lists(self) -> Replacements:
        return self.utterance.hearing.lists if self.utterance.hearing else {}
