"""Actions that type code."""

from dataclasses import dataclass, replace
from functools import partial

from engine.actions.kinds.text import BREAKS_A_LINE, TYPES
from engine.actions.row import Harm, Row, Rows


@dataclass(frozen=True)
class Spaced:
    """Type an operator or a keyword, with one space on each side."""

    text: str


@dataclass(frozen=True)
class Caret:
    """Marks a place in the text around it. They become one `Snippet` as the output is read."""


@dataclass(frozen=True)
class Snippet:
    """Type lines at the indentation of the caret's own, and put the caret at the first of these places in them."""

    text: str
    places: tuple[int, ...] = ()


@dataclass(frozen=True)
class NextPlace:
    """Go on to the next place of a snippet, or to its end."""


@dataclass(frozen=True)
class CodeLine:
    """Begin a line under the caret's, indented as code is."""


@dataclass(frozen=True)
class Indent:
    """Indent the caret's line by one level more, or less."""

    step: int = 1


CodeAction = Spaced | Caret | Snippet | NextPlace | CodeLine | Indent

_SHAPES_LINES = replace(BREAKS_A_LINE, is_text=False)  # the selection is not typed over
_MOVES = replace(TYPES, is_text=False, harm=Harm.NONE)


CODE_ROWS: Rows = (
    Row(Spaced, TYPES, lambda spaced: f"Type “{spaced.text}”", {"spaced: <name>": Spaced}),
    Row(Caret, _MOVES, "Put the cursor here", {"caret": Caret}),
    Row(
        Snippet,
        lambda snippet: BREAKS_A_LINE if "\n" in snippet.text else TYPES,
        lambda snippet: f"Type “{' ↵ '.join(map(str.strip, snippet.text.splitlines()))}”",
        {},
    ),
    Row(NextPlace, _MOVES, "Go to the next place", {"next place": NextPlace}),
    Row(CodeLine, _SHAPES_LINES, "Start a new line of code", {"code line": CodeLine}),
    Row(
        Indent,
        _SHAPES_LINES,
        lambda indent: "Indent more" if indent.step > 0 else "Indent less",
        {"indent more": Indent, "indent less": partial(Indent, -1)},
    ),
)
