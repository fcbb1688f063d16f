"""Actions that edit the text of the focused field."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits

PlainVerb = Literal[
    "select",
    "correct",
    "delete",
    "copy",
    "cut",
    "capitalize",
    "upper case",
    "lower case",
    "bold",
    "italic",
    "underline",
    "go before",
    "go after",
]
WritingVerb = Literal["replace", "insert before", "insert after", "format"]
Unit = Literal["character", "word", "sentence", "line", "paragraph", "document"]
Side = Literal["before", "after"]
Which = Literal["this", "next", "previous", "start of", "rest of"]  # the last two end or begin at the caret


@dataclass(frozen=True)
class Words:
    """A target: these words, or from them through those."""

    first: str
    through: str = ""


@dataclass(frozen=True)
class That:
    """A target: the selection, or else what was typed last, or else the word at the caret."""


@dataclass(frozen=True)
class Units:
    """A target, counted from the caret."""

    which: Which
    unit: Unit
    count: int = 1


Target = Words | That | Units


@dataclass(frozen=True)
class Edit:
    """A verb on a target in the focused field. `text` is dictated words, letters, or the name of a form."""

    verb: PlainVerb | WritingVerb | Literal["spell"]
    target: Target
    text: str = ""
    names: tuple[str, ...] = ()
    is_english: bool = True


@dataclass(frozen=True)
class MoveText:
    """Put the target before or after other words. With none, it changes places with its neighbour."""

    target: Target
    side: Side
    other: str = ""


@dataclass(frozen=True)
class NextMatch:
    """Do the last "select" or "go" again, at the next place where its words stand, or at the previous one."""

    step: int = 1


@dataclass(frozen=True)
class Remember:
    """Add the word that was just corrected, or the one at the caret, to the user's own words."""

    as_replacement: bool = False  # always write it in place of the word that was corrected


@dataclass(frozen=True)
class CallEditor:
    """Remember that Enter and Tab only type in this program, which does not show its text; or forget that."""

    is_one: bool


EditAction = CallEditor | Edit | MoveText | NextMatch | Remember

_CHANGES = Traits(
    aim=Aim.FOCUS,
    focus=FocusEffect.KEEPS,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.KEPT,
    can_take_back=True,
    harm=Harm.UNDOABLE,
)
_POINTS = replace(_CHANGES, harm=Harm.NONE)
_REMEMBERS = replace(_CHANGES, can_take_back=False)
_POINTING_VERBS = "select", "correct", "copy", "go before", "go after"


def _target_in_words(target: Target) -> str:
    match target:
        case Words(first, through):
            return f"“{first}” through “{through}”" if through else f"“{first}”"
        case Units(which, unit, count):
            return f"{which} {count} {unit}s" if count > 1 else f"{which} {unit}"
    return "that"


def _edit_in_words(edit: Edit) -> str:
    return f"{edit.verb.capitalize()} {_target_in_words(edit.target)}" + (f": “{edit.text}”" if edit.text else "")


def _move_in_words(move: MoveText) -> str:
    return f"Move {_target_in_words(move.target)} {move.side} {f'“{move.other}”' if move.other else 'its neighbour'}"


EDITING_ROWS: Rows = (
    Row(
        Edit,
        lambda edit: _POINTS if edit.verb in _POINTING_VERBS else _CHANGES,
        _edit_in_words,
        {
            "select: <name>": lambda words: Edit("select", Words(words)),
            "edit spell that: <letters>": lambda letters: Edit("spell", That(), letters),
            "edit <writing_verb> that with: <name>": lambda verb, text: Edit(verb, That(), text),
            "edit <writing_verb>: <words> with: <name>": lambda verb, words, text: Edit(verb, Words(words), text),
            "edit <verb>: <words> through: <name>": lambda verb, *words: Edit(verb, Words(*words)),
            "edit <verb>: <name>": lambda verb, words: Edit(verb, Words(words)),
            "edit <verb> that": lambda verb: Edit(verb, That()),
            "edit <verb> <which> <unit><count>": lambda verb, *units: Edit(verb, Units(*units)),
        },
        {"edit": "{edit delete: some words}, {edit bold that} or {edit select previous word*3}"},
    ),
    Row(
        NextMatch,
        _POINTS,
        lambda match: f"Move on to the {'next' if match.step > 0 else 'previous'} place",
        {"next match": NextMatch, "previous match": partial(NextMatch, -1)},
    ),
    Row(
        CallEditor,
        replace(_REMEMBERS, in_macro=InMacro.IGNORED),
        lambda call: "Allow new lines in this program" if call.is_one else "Hold new lines back in this program",
        {"is an editor": partial(CallEditor, True), "is no editor": partial(CallEditor, False)},
    ),
    Row(
        MoveText,
        _CHANGES,
        _move_in_words,
        {
            "move text that <side>": lambda side: MoveText(That(), side),
            "move text that <side>: <name>": lambda side, other: MoveText(That(), side, other),
            "move text <which> <unit> <side>": lambda which, unit, side: MoveText(Units(which, unit), side),
            "move text <which> <unit> <side>: <name>": lambda which, unit, *place: MoveText(Units(which, unit), *place),
            "move text: <words> <side>: <name>": lambda words, *place: MoveText(Words(words), *place),
        },
    ),
    Row(
        Remember,
        _REMEMBERS,
        lambda remember: "Always write it as corrected" if remember.as_replacement else "Add the word to your own",
        {"remember": Remember, "remember replacement": partial(Remember, True)},
    ),
)
