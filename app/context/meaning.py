"""What a phrase means in a window, and what kind of program that window belongs to."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from app.desktop.interface import FocusedWindow
from engine.dictionary.active import Active, combine, kind_of
from engine.dictionary.entry import Entry
from engine.dictionary.program_kinds import PROGRAM_KINDS, ProgramKind


@dataclass(frozen=True)
class Command:
    """A phrase, as the dictionaries of one window mean it."""

    entry: Entry
    window: FocusedWindow


@dataclass(frozen=True)
class Context:
    """What could be said as an utterance was heard, in that window and in any other. Any thread may use it."""

    window: FocusedWindow
    active_in: Callable[[FocusedWindow], Active]
    chosen_is_shipped: bool
    dictionary_for: Callable[[str, Entry], str]  # what `{use name}` in an entry chooses

    def kind_of(self, window: FocusedWindow) -> ProgramKind | None:
        return PROGRAM_KINDS.get(kind_of(window.names, self.active_in(window).dictionaries))

    def meaning(self, command: Command, window: FocusedWindow) -> Entry | None:
        """What the phrase means in a window, which need not be the one that it was heard for."""
        entry: Entry | None = command.entry
        if window.names != command.window.names:
            there, here = (self.active_in(each).meaning(command.entry) for each in (command.window, window))
            entry = entry if here == there else here
        return _as_the_window_does(entry, self.active_in(window)) if entry and self.chosen_is_shipped else entry


def _as_the_window_does(entry: Entry, active: Active) -> Entry:
    """A translation of "copy that" outranks the terminal's dictionary, but must not kill the running program."""
    if any(entry.written in each.entries for each in active.dictionaries if each.follows_windows or each.always):
        return entry
    usual = [line for each in active.dictionaries if each.always for line in each.entries]
    twins = [said for line in usual for said in line.sentences if said.output == entry.output]
    special = next(
        filter(None, map(combine(each for each in active.dictionaries if each.follows_windows).meaning, twins)), None
    )
    return replace(entry, output=special.output, actions=special.actions) if special else entry
