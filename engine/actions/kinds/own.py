"""Actions that work demivox itself, and its own windows."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, get_args

from engine.actions.kinds.windows import Corner, ManageWindow
from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits

Window = Literal[
    "phrases", "editor", "history", "settings", "learning", "dictation", "draft", "sounds", "practice", "sheet"
]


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


@dataclass(frozen=True)
class SendDraft:
    """Type the draft window's text into the program that it was opened from."""


@dataclass(frozen=True)
class KeepWording:
    """Make a phrase of the words for which a command was last picked from an offer."""


@dataclass(frozen=True)
class PlaceOverlay:
    """Choose the overlay's corner, or change its size by a step."""

    corner: Corner | None = None
    bigger: int = 0


OwnWindowAction = Show | Hide | Help | SendDraft | KeepWording | PlaceOverlay
AppAction = Use | Sleep | Wake | OwnWindowAction

_OWN = Traits(
    aim=Aim.DEMIVOX,
    focus=FocusEffect.KEEPS,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=False,
    in_macro=InMacro.IGNORED,
    can_take_back=False,
    harm=Harm.NONE,
)
_SHOWS = replace(_OWN, focus=FocusEffect.MAY_OPEN_A_WINDOW)
_SENDS = replace(_OWN, aim=Aim.DESKTOP, harm=Harm.UNDOABLE)  # it waits for the keys that went to the draft


_WINDOWS = {
    "phrases": "Show what you can say",
    "editor": "Open the editor",
    "learning": "Show what was learned",
    "dictation": "Set dictation up",
    "draft": "Open the draft window",
    "sounds": "Set sounds up",
    "practice": "Start the practice",
    "sheet": "Show the cheat sheet",
}


_HELP = {
    "back": "Turn the list of phrases back",
    "topic": "Show the phrases for {}",
    "search": "Search the phrases for “{}”",
    "why": "Explain the last thing that was not done",
}


def _show(window: Any) -> Show | ManageWindow:
    return ManageWindow("show desktop") if window == "desktop" else Show(window)


def _use(name: str) -> Use:
    return Use("" if name.lower() == "none" else name)


def _overlay_in_words(overlay: PlaceOverlay) -> str:
    if overlay.corner:
        return f"Move the overlay to the {overlay.corner}"
    return "Make the overlay bigger" if overlay.bigger > 0 else "Make the overlay smaller"


OWN_ROWS: Rows = (
    Row(Sleep, _OWN, "Go to sleep", {"sleep": Sleep}),
    Row(Wake, _OWN, "Wake up", {"wake": Wake}),
    Row(Hide, _SHOWS, "Hide the list of phrases", {"hide": Hide}),
    Row(
        Help,
        _OWN,
        lambda asked: _HELP[asked.kind].format(asked.words),
        {
            "help back": partial(Help, "back"),
            "help why": partial(Help, "why"),
            "help topic: <name>": partial(Help, "topic"),
            "help search: <name>": partial(Help, "search"),
        },
        {"help": "{help back}, {help why}, {help topic: editing} or {help search: $words}"},
    ),
    Row(
        Show,
        _SHOWS,
        lambda show: _WINDOWS.get(show.window, f"Open the {show.window}"),
        {"show <window>": _show},
        {"show": ", ".join(f"{{show {window}}}" for window in get_args(Window)) + " or {show desktop}"},
    ),
    Row(
        Use,
        _OWN,
        lambda use: f"Use “{use.name}”" if use.name else "Leave the mode",
        {"use <dictionary>": _use},
        {"use": "{use spelling} or {use none}"},
    ),
    Row(
        PlaceOverlay,
        _OWN,
        _overlay_in_words,
        {
            "overlay bigger": partial(PlaceOverlay, bigger=1),
            "overlay smaller": partial(PlaceOverlay, bigger=-1),
            "overlay <corner>": PlaceOverlay,
        },
        {"overlay": "{overlay top left}, {overlay bigger} or {overlay smaller}"},
    ),
    Row(KeepWording, _SHOWS, "Make your words a phrase for the command that you picked", {"keep wording": KeepWording}),
    Row(SendDraft, _SENDS, "Type the draft into its program", {"send draft": SendDraft}),
)
