"""Tells the collector of takes what each utterance meant, as far as its actions show."""

from collections.abc import Sequence
from dataclasses import replace

from engine.actions import kinds as actions
from engine.dictionary.entry import Entry
from engine.grammar.live_lists import is_live
from engine.vocabulary import Utterance
from engine.voice.use.collector import UseCollector

_UNDO_KEYS = {("ctrl", "z"), ("super", "z")}
_DOUBTING_KEYS = {("backspace",), ("escape",)}  # as often ordinary editing as a repair


def note_use(
    collector: UseCollector, utterance: Utterance, entries: Sequence[Entry], ended: float, *, is_private: bool = False
) -> None:
    steps = [step for entry in entries for step in entry.actions]
    chords = {step.keys for step in steps if isinstance(step, actions.Chord)}
    # What fills a slot may be a PIN, spelling or a name from the screen, so such a sentence is treated as a chain is.
    # A rejected sentence has no entries, so its recognitions are asked too.
    patterns = [each.match.phrase.element for each in utterance.recognitions if each.match]
    private = is_private or any(map(_is_private, entries)) or any(map(is_live, patterns))
    if not utterance.accepted:
        collector.missed(replace(utterance, recognitions=()) if private else utterance, ended)
    elif any(isinstance(step, actions.Scratch | actions.Undo) for step in steps) or chords & _UNDO_KEYS:
        collector.undone(ended)
    else:
        if actions.Stop() in steps or chords & _DOUBTING_KEYS:
            collector.doubted(ended)
        collector.acted(utterance, [] if private else [entry.phrase for entry in entries], ended)


def _is_private(entry: Entry) -> bool:
    several = any(len(values) > 1 or len("".join(values)) > 1 for values in (entry.slots or {}).values())
    types = any(isinstance(step, actions.Text) for step in entry.actions)
    return (several and types) or is_live(entry.written.phrase.element)
