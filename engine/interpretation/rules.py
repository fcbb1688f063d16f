"""Command or dictation? The rules are tried in order, and the first that answers wins.

`BY_SOUND` is asked for every utterance. Where its answer has dictated words, or is a near miss of an edit, the
dictation engine then writes the speech down, and `BY_TRANSCRIPT` has the last word.
"""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from engine.dictation.text_and_keys import text_and_keys
from engine.grammar.live_lists import ANY_SPEECH, is_live
from engine.interpretation.transcript import Transcript, words_named
from engine.interpretation.tuning import TUNING
from engine.vocabulary import Utterance

if TYPE_CHECKING:  # they bring numba, which would slow the app's start
    from engine.interpretation.sound import Sound
    from engine.interpretation.verdict import Verdict

Evidence = TypeVar("Evidence")
Answer = TypeVar("Answer")


def own_words(sound: "Sound") -> "Verdict | None":
    """A phrase of the dictionaries: "new tab". Only a name that fits far better can take its place."""
    verdict = sound.own_words
    if sound.with_names is not None or not sound.is_command(verdict):
        return None
    # "Double click every" sounds like the chain "double click, three", so the names have to be read first.
    may_hold_a_name = len(verdict.phrases) > 1 and sound.active.comes_before_a_name(verdict.phrases[0].text)
    return sound.left_open(verdict) if may_hold_a_name else verdict


def names_on_screen(sound: "Sound") -> "Verdict | None":
    """A pattern with a name from the screen or the text: "click save"."""
    if sound.with_names and sound.is_command(sound.with_names):
        return sound.with_names
    return None


def formatter_chain(sound: "Sound") -> "Verdict | None":
    """A chain in which a formatter takes dictated words: "snake case total price equals zero"."""
    return None if sound.active.dictates else sound.formatter_chain()


def any_speech(sound: "Sound") -> "Verdict | None":
    """A pattern that takes dictated words: "say see you on Monday", or any sentence while dictating."""
    pattern = sound.best_open_pattern
    if pattern and pattern.is_dictation:
        return sound.as_dictation(pattern)
    return None


def command_in_a_loud_room(sound: "Sound") -> "Verdict | None":
    """Voices in a cafe sound like one more word: "scroll left" like "scroll left a…" or "scroll left, undo"."""
    verdict = sound.without_the_room()
    return sound.left_open(verdict) if verdict else None


def unknown_name(sound: "Sound") -> "Verdict | None":
    """A pattern's own words, and then no name that is known: "click banana"."""
    pattern = sound.best_open_pattern
    if not pattern or sound.closest.least_log_odds > TUNING.near_command_log_odds:
        return None
    if sound.closest.wait and sound.has_names_for(pattern):
        return None  # "click save" may be the start of "click save as"
    return sound.as_unknown_name(pattern)


def rest_of_sentence(sound: "Sound") -> "Verdict | None":
    """Speech that follows a dictated sentence after a breath: "say see you … on Monday"."""
    if sound.sentence and sound.scored.is_surely_speech():
        return sound.as_rest_of(sound.sentence)
    return None


def closest_phrase(sound: "Sound") -> "Verdict":
    """Anything else, such as "new cab". `Decision` tells what speaks against the phrase that came closest."""
    return sound.left_open(sound.closest)


def confirmed_edit(transcript: Transcript) -> Utterance | None:
    """A rejected "delete warehouse" is done if the engine writes down the very same words, and else stays rejected.

    A text has thousands of names, so the sound often points to the right one without being sure. A name of many
    words, as in "delete the gutter over the kitchen window", is known only from the transcript.
    """
    utterance = transcript.utterance
    if utterance.accepted:
        return None
    if utterance.alternatives and transcript.is_exactly(utterance.alternatives[0]):
        return utterance.chosen(utterance.alternatives[0])
    edit = transcript.edit_with_a_long_name()
    return utterance.chosen(edit) if edit else utterance


def no_words(transcript: Transcript) -> Utterance | None:
    """The engine wrote nothing, as for a cough."""
    return None if transcript.text else transcript.utterance.rejected("The dictation engine heard no words in that.")


def names_in_transcript(transcript: Transcript) -> Utterance | None:
    """The sound gave only "replace … with …", so the name in the text has to come from the transcript."""
    if not transcript.lacks_names:
        return None
    if command := transcript.pattern_with_names():
        return transcript.said(command)
    return transcript.utterance.rejected(f"That was heard as “{transcript.text}”, and those words are not in the text.")


def command_while_dictating(transcript: Transcript) -> Utterance | None:
    """A command that the sound missed must not be typed: "scratch that" in the middle of a letter."""
    if not (transcript.all_speech or transcript.utterance.continues):
        return None
    command = transcript.command_in(transcript.text) or transcript.nearly_heard_command()
    return transcript.said(command) if command and not command.phrase.follows else None


def sentence_while_dictating(transcript: Transcript) -> Utterance | None:
    """While dictating, "say hello to Ann" and "all capitals in Europe are big" are typed whole.

    "Say" is dropped only before a command or an address, and a formatter counts only before a likely identifier.
    """
    if not transcript.all_speech:
        return None
    phrase = transcript.match.phrase
    is_sentence = (
        not transcript.dictated
        or (phrase.is_prose and not transcript.quotes_command_or_address())
        or (phrase.is_formatter and not transcript.may_be_identifier())
    )
    return transcript.as_sentence(transcript.all_speech) if is_sentence else None


def command_in_place_of_pattern(transcript: Transcript) -> Utterance | None:
    """The sound gave "say …" or "find …", and the engine wrote "Save as" or "Find next", which is a whole command."""
    if not transcript.is_english:
        return None
    command = transcript.command_in(transcript.text)
    if not command or command.phrase.follows or is_live(command.phrase.element):
        return None
    return transcript.said(command)


def own_words_not_written(transcript: Transcript) -> Utterance | None:
    """The sound gave "say …", but the engine wrote "Stay where you are"."""
    if transcript.dictated:
        return None
    own = " … ".join(part.text for part in transcript.match.parts if part.words != (ANY_SPEECH,))
    return transcript.utterance.rejected(f"The dictation engine did not hear “{own}” in that.")


def shorter_name_in_transcript(transcript: Transcript) -> Utterance | None:
    """The sound gave "replace the yellow with …", and the engine wrote no "the". So only "yellow" is replaced."""
    heard = words_named(transcript.match)
    command = transcript.pattern_with_names() if heard else None
    if command and words_named(command) != heard and f" {words_named(command)} " in f" {heard} ":
        return transcript.said(command)
    return None


def text_with_keys(transcript: Transcript) -> Utterance | None:
    """A sentence after "say" that ends with a key: "say apples press tab twelve press enter"."""
    if not transcript.is_english or transcript.utterance.continues:
        return None
    chain = text_and_keys(transcript.match.with_dictated(transcript.dictated), transcript.entries)
    return transcript.as_chain(chain) if chain else None


def pattern_with_words(transcript: Transcript) -> Utterance:
    """The pattern that the sound gave, with the engine's words in its slot: "search for train times"."""
    return transcript.filled(transcript.match, transcript.dictated)


BY_SOUND = (
    own_words,
    names_on_screen,
    formatter_chain,
    any_speech,
    command_in_a_loud_room,
    unknown_name,
    rest_of_sentence,
    closest_phrase,
)
BY_TRANSCRIPT = (
    confirmed_edit,
    no_words,
    names_in_transcript,
    command_while_dictating,
    sentence_while_dictating,
    command_in_place_of_pattern,
    own_words_not_written,
    shorter_name_in_transcript,
    text_with_keys,
    pattern_with_words,
)


def first_answer(rules: Sequence[Callable[[Evidence], Answer | None]], evidence: Evidence) -> Answer:
    """The last rule always answers."""
    return next(answer for rule in rules if (answer := rule(evidence)) is not None)
