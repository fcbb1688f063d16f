"""Keeps what is done between "start recording" and "stop recording", as one output."""

from app.desktop.interface import FocusedWindow
from engine.actions import kinds as actions
from engine.actions.output import parse_output
from engine.actions.row import InMacro
from engine.actions.snippets import as_output
from engine.dictionary.entry import Entry
from engine.errors import DemivoxError

_FOR_A_WINDOW = "{wait 600}"  # to open, and to take the focus
_AFTER_A_SNIPPET = "{wait 1}"  # or the text that follows would become part of it


class Macro:
    def __init__(self, window: FocusedWindow) -> None:
        self._steps: list[str] = []
        self._window = window

    @property
    def output(self) -> str:
        return "".join(self._steps).removesuffix(_AFTER_A_SNIPPET)

    def add(self, entry: Entry, window: FocusedWindow) -> bool:
        """`window` had the focus as it began. Returns false if it cannot be done again."""
        if entry.actions == (actions.Scratch(),):
            del self._steps[-1:]
        elif any(actions.traits(step).in_macro is not InMacro.IGNORED for step in entry.actions):
            if (output := _written(entry)) is None:
                return False
            has_snippet = any(isinstance(step, actions.Snippet | actions.LineBreak) for step in entry.actions)
            before = _FOR_A_WINDOW if window.id != self._window.id else ""
            self._steps.append(before + (_AFTER_A_SNIPPET + output + _AFTER_A_SNIPPET if has_snippet else output))
            self._window = window
        return True


def _written(entry: Entry) -> str | None:
    match entry.actions:
        case (actions.Prose(text),):
            return f"{{prose: {text}}}" if not set("{}|") & set(text) else as_output(text)
        case (actions.Text(text),):
            return as_output(text)
        case (step,) if actions.traits(step).in_macro is InMacro.LEFT_OUT:
            return None
    try:
        parse_output(entry.output)
    except DemivoxError:
        return None
    return entry.output
