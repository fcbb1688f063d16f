"""Actions that type text."""

from dataclasses import dataclass, replace
from functools import partial

from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits
from engine.dictation.forms import in_form


@dataclass(frozen=True)
class Text:
    """Type these characters. A tab among them is text, and never moves the focus."""

    text: str


@dataclass(frozen=True)
class Prose:
    """Type dictated text, with its spoken punctuation, and spaces and capitals to suit what stands before it."""

    text: str
    names: tuple[str, ...] = ()  # the user's own words, which keep their capitals
    # Where it goes on with the text before: that text, and both as the engine has heard them together.
    earlier: str = ""
    whole: str = ""
    guesses: tuple[str, ...] = ()  # all that the engine thought it might be, for "correct"
    is_english: bool = True


@dataclass(frozen=True)
class Passage:
    """Type a draft as it stands."""

    text: str


@dataclass(frozen=True)
class Date:
    """Type it with its parts in the order that the field or the system expects."""

    year: int
    month: int
    day: int


@dataclass(frozen=True)
class LineBreak:
    """Press Enter, but only where that makes a new line."""


TextAction = Text | Prose | Passage | Date | LineBreak

TYPES = Traits(
    aim=Aim.FOCUS,
    focus=FocusEffect.KEEPS,
    is_text=True,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.KEPT,
    can_take_back=True,
    harm=Harm.UNDOABLE,
)
BREAKS_A_LINE = replace(TYPES, runs_in_terminal=False)
_TYPES_THE_DRAFT = replace(TYPES, in_macro=InMacro.LEFT_OUT)


def _formatted(form: str, words: str) -> Text:
    return Text(in_form(words, form))


def _spelled(letters: str) -> Prose:
    """It is typed as a dictated word is, so an ordinary word loses the capital again."""
    return Prose(letters.capitalize())


def _date_in_words(date: Date) -> str:
    return f"Type the date {date.year}-{date.month:02}-{date.day:02}"


TEXT_ROWS: Rows = (
    Row(
        Text,
        TYPES,
        lambda text: f"Type “{text.text}”",
        {r"u\+<code>": Text, "tab character": partial(Text, "\t"), "<form>: <name>": _formatted},
    ),
    Row(Prose, TYPES, lambda prose: f"Type “{prose.text}”", {"prose: <name>": Prose, "spell: <letters>": _spelled}),
    Row(Passage, _TYPES_THE_DRAFT, "Type the draft", {}),
    Row(Date, TYPES, _date_in_words, {"date <year>-<month>-<day>": Date}, {"date": "{date 2027-03-14}"}),
    Row(LineBreak, BREAKS_A_LINE, "Start a new line", {"line break": LineBreak}),
)
