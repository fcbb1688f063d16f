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


class MacroIsFull(DemivoxError):
    """One more step would take it past the limits of an output."""


class Macro:
    def __init__(self, window: FocusedWindow) -> None:
        self.taken_back: set[int] = set()  # utterances, by their numbers in the journal
        self._steps: list[tuple[int, str]] = []
        self._window = window

    @property
    def output(self) -> str:
        steps = (output for utterance, output in self._steps if utterance not in self.taken_back)
        return "".join(steps).removesuffix(_AFTER_A_SNIPPET)

    def add(self, entry: Entry, window: FocusedWindow, utterance: int) -> bool:
        """`window` had the focus as it began. Returns false if it cannot be done again. Raises MacroIsFull."""
        if all(actions.traits(step).in_macro is InMacro.IGNORED for step in entry.actions):
            return True
        if (output := _written(entry)) is None:
            return False
        if any(isinstance(step, actions.Snippet | actions.LineBreak) for step in entry.actions):
            output = _AFTER_A_SNIPPET + output + _AFTER_A_SNIPPET
        if window.id != self._window.id:
            output = _FOR_A_WINDOW + output
        try:
            parse_output(self.output + output)
        except DemivoxError as error:
            raise MacroIsFull(str(error)) from error
        self._steps.append((utterance, output))
        self._window = window
        return True

    def add_keys(self, keys: tuple[str, ...], utterance: int) -> None:
        self._steps.append((utterance, f"{{{'+'.join(keys)}}}"))


def _written(entry: Entry) -> str | None:
    if any(actions.traits(step).in_macro is InMacro.LEFT_OUT for step in entry.actions):
        return None
    match entry.actions:
        case (actions.Prose(text),):
            return f"{{prose: {text}}}" if not set("{}|") & set(text) else as_output(text)
        case (actions.Text(text),):
            return as_output(text)
    try:
        parse_output(entry.output)
    except DemivoxError:
        return None
    return entry.output
