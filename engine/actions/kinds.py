"""What a phrase can do. These are plain data: the app carries them out."""

from dataclasses import dataclass
from typing import Literal

Button = Literal["left", "middle", "right"]
Way = Literal["click", "right click", "double click", "hover"]
Window = Literal[
    "phrases", "editor", "history", "settings", "learning", "dictation", "draft", "sounds", "practice", "sheet"
]
Corner = Literal["top left", "top right", "bottom left", "bottom right"]
Place = Literal[Corner, "left", "right", "top", "bottom", "centre", "next screen", "restore"]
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
Unit = Literal["character", "word", "sentence", "line", "paragraph"]
Which = Literal["this", "next", "previous"]
WindowRequest = Literal[
    "minimize window",
    "maximize window",
    "unmaximize window",
    "close window",
    "full screen",
    "switch window",
    "show desktop",
    "next workspace",
    "previous workspace",
]


@dataclass(frozen=True)
class Text:
    """Type these characters. They hold no control characters: Enter and Tab are chords."""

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


@dataclass(frozen=True)
class Passage:
    """Type a draft as it stands. Where Enter would send it, its line breaks become spaces."""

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


@dataclass(frozen=True)
class MakeCommand:
    """Make a command of the selected text."""


@dataclass(frozen=True)
class Record:
    """Begin a macro, or end it and make a command of it."""

    begins: bool


@dataclass(frozen=True)
class Call:
    """Run a function of the user's scripts."""

    name: str
    arguments: tuple[str, ...] = ()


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


@dataclass(frozen=True)
class NextMatch:
    """Do the last "select" or "go" again, at the next place where its words stand, or at the previous one."""

    step: int = 1


@dataclass(frozen=True)
class Remember:
    """Add the word that was just corrected, or the one at the caret, to the user's own words."""


@dataclass(frozen=True)
class SendDraft:
    """Type the draft window's text into the program that it was opened from."""


@dataclass(frozen=True)
class TypeAgain:
    """Type the last dictated text that could not be typed."""


@dataclass(frozen=True)
class Chord:
    """Press the keys in order and let go in reverse, `count` times. Each is in `keys.KEYS`, or is one character."""

    keys: tuple[str, ...]
    count: int = 1


@dataclass(frozen=True)
class Hold:
    """Press the keys and keep them down."""

    keys: tuple[str, ...]


@dataclass(frozen=True)
class Release:
    """Let go of these keys; with none named, of every held key and mouse button."""

    keys: tuple[str, ...] = ()


@dataclass(frozen=True)
class Wait:
    milliseconds: int


@dataclass(frozen=True)
class Click:
    """Click where the pointer is, with the modifiers down. It closes the grid."""

    button: Button = "left"
    count: int = 1
    modifiers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Drag:
    """Press a mouse button and keep it down. It closes the grid."""

    button: Button = "left"


@dataclass(frozen=True)
class Drop:
    """Let go of the mouse buttons. It closes the grid."""


@dataclass(frozen=True)
class Scroll:
    """Turn the wheel by notches. Positive is right and down."""

    dx: int
    dy: int


@dataclass(frozen=True)
class Move:
    """Move the pointer by pixels. Positive is right and down."""

    dx: int
    dy: int


@dataclass(frozen=True)
class Glide:
    """Keep scrolling, or moving the pointer, in that direction. With none, in the one that it last had."""

    what: Literal["scroll", "pointer"]
    direction: tuple[int, int] | None = None


@dataclass(frozen=True)
class Steer:
    """Go on with the motion: so many steps faster, and perhaps in another direction."""

    faster: int = 0
    direction: tuple[int, int] | None = None


@dataclass(frozen=True)
class Halt:
    """End the motion, and keep holding what is held."""


@dataclass(frozen=True)
class Grid:
    """Work the 3 x 3 mouse grid, whose cells are numbered in reading order.

    `open` covers a monitor afresh, `cell` narrows to cell `number` and puts the pointer in its middle, `back` undoes
    one narrowing, and `screen` opens on monitor `number` (from 1; 0 is the next one).
    """

    step: Literal["open", "cell", "back", "close", "screen"]
    number: int = 0


@dataclass(frozen=True)
class Point:
    """Work the control of the focused window that has this name, or the one that shows this number."""

    target: str | int
    way: Way = "click"


@dataclass(frozen=True)
class DragTo:
    """Drag one control on to another. Each is a name, or the number that it shows."""

    source: str | int
    target: str | int


@dataclass(frozen=True)
class Choose:
    """Pick one of the phrases that are offered after a near miss, or else what shows this number."""

    number: int


@dataclass(frozen=True)
class Numbers:
    """Put a number on every control, or take the numbers away."""

    shown: bool = True


@dataclass(frozen=True)
class SwitchTo:
    """Give the focus to the window whose title or program has this name."""

    name: str


@dataclass(frozen=True)
class Open:
    """Start the program that has this name in the system's menu."""

    name: str


@dataclass(frozen=True)
class AllowAccessibility:
    """Switch on the desktop's service through which programs show their controls."""


@dataclass(frozen=True)
class ManageWindow:
    """Ask the window manager, in whichever way this desktop has."""

    request: WindowRequest


@dataclass(frozen=True)
class Snap:
    """Put the window of that name, or else the focused one, in a part of the screen."""

    place: Place
    name: str = ""


@dataclass(frozen=True)
class PlaceOverlay:
    """Choose the overlay's corner, or change its size by a step."""

    corner: Corner | None = None
    bigger: int = 0


@dataclass(frozen=True)
class Nothing:
    """End the utterance here, and say so. It hides a weaker dictionary's phrase where that would do harm."""

    reason: str = "that phrase does nothing in this program"


@dataclass(frozen=True)
class Stop:
    """End the output that is under way, drop those that wait, and release everything. Always the whole of an output."""


@dataclass(frozen=True)
class Use:
    """Make this dictionary the chosen one. An empty name goes back to the one before it, if there was one."""

    name: str


@dataclass(frozen=True)
class Sleep:
    """Ignore everything but the wake phrases."""


@dataclass(frozen=True)
class Wake:
    """End sleep. A phrase with this action is a wake phrase."""


@dataclass(frozen=True)
class Repeat:
    """Do again what the last phrase did."""

    count: int = 1


@dataclass(frozen=True)
class Times:
    """Do the phrase before it in the same breath `count` times in all. Always the whole of an output."""

    count: int


@dataclass(frozen=True)
class Scratch:
    """Remove the text that was last typed."""


@dataclass(frozen=True)
class Show:
    """Open one of demivox's own windows. `phrases` is "what can I say"."""

    window: Window


@dataclass(frozen=True)
class Hide:
    """Close the list of phrases."""


@dataclass(frozen=True)
class Help:
    """Turn the list of phrases back, open it at a topic, search it, or explain the last thing that was not done."""

    kind: Literal["back", "topic", "search", "why"]
    words: str = ""


# By the handler that carries them out.
KeyAction = Chord | Hold | Release
TextAction = Text | Prose | Passage | Date | LineBreak | Scratch | TypeAgain
EditAction = Edit | NextMatch | Remember
CodeAction = Spaced | Caret | Snippet | NextPlace | CodeLine | Indent
MakingAction = MakeCommand | Record
PointerAction = Click | Drag | Drop | Scroll | Move | Glide | Steer | Halt | Grid
ControlAction = Point | DragTo | Choose | Numbers | AllowAccessibility
WindowAction = SwitchTo | Open | ManageWindow | Snap
DesktopAction = (
    KeyAction | TextAction | EditAction | CodeAction | MakingAction | PointerAction | ControlAction | WindowAction
)
AppAction = Use | Sleep | Wake | Show | Hide | Help | SendDraft | PlaceOverlay  # these work demivox itself
CourseAction = Wait | Repeat | Times | Nothing | Stop | Call  # these steer the output that they are part of
Action = DesktopAction | AppAction | CourseAction
