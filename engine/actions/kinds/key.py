"""Actions that press keys."""

from dataclasses import dataclass, replace

from engine.actions.key_labels import keys_in_words
from engine.actions.keys import MODIFIERS, MOVING_KEYS, PLATFORM, SHORTCUT_KEY
from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits, times_in_words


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


KeyAction = Chord | Hold | Release

_MAY_DO_ANYTHING = Traits(
    aim=Aim.FOCUS,
    focus=FocusEffect.MAY_OPEN_A_WINDOW,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.KEPT,
    can_take_back=False,
    harm=Harm.SERIOUS,
)
_SWITCHES = replace(_MAY_DO_ANYTHING, focus=FocusEffect.SWITCHES)
_DOES_LITTLE = replace(_MAY_DO_ANYTHING, harm=Harm.UNDOABLE)
_TYPES_OR_SENDS = replace(_MAY_DO_ANYTHING, can_take_back=True)
_TYPES_OR_MOVES_ON = replace(_TYPES_OR_SENDS, harm=Harm.UNDOABLE)
_PASTES = replace(_TYPES_OR_SENDS, focus=FocusEffect.KEEPS)
_EDITS = replace(_PASTES, harm=Harm.UNDOABLE)
_MOVES = replace(_MAY_DO_ANYTHING, focus=FocusEffect.KEEPS, harm=Harm.NONE)
_HOLDS = replace(_MOVES, harm=Harm.UNDOABLE)
_RELEASES = replace(_MOVES, aim=Aim.DESKTOP)
_SHORTCUTS = {"a": _MOVES, "c": _EDITS, "v": _PASTES, "x": _EDITS, "y": _EDITS, "z": _EDITS}
_SHORTCUTS |= dict.fromkeys(("b", "i", "u", "f", "l", "n", "o", "t", "=", "-", "0", "tab"), _DOES_LITTLE)
_SWITCHING_KEYS = {"tab", "`", "escape", "f4", "space"}  # with Alt or Super


def _traits_of_chord(chord: Chord) -> Traits:
    key = chord.keys[-1]
    modifiers = set(chord.keys).intersection(MODIFIERS) - {"shift", "altgr"}
    is_for_the_desktop = {"ctrl", "alt"} <= modifiers or "super" in modifiers - {SHORTCUT_KEY}
    if is_for_the_desktop or (key in _SWITCHING_KEYS and modifiers & {"alt", "super"}):
        return _SWITCHES
    if key in MOVING_KEYS:  # with Alt, an arrow leaves a web page or moves a line
        return _DOES_LITTLE if "alt" in modifiers and PLATFORM != "mac" else _MOVES
    if key in ("backspace", "delete", "insert") or (len(key) == 1 and not modifiers):
        return _EDITS
    if key in ("enter", "tab", "space") and not modifiers:
        return _TYPES_OR_SENDS if key == "enter" else _TYPES_OR_MOVES_ON
    if modifiers == {SHORTCUT_KEY} and key in _SHORTCUTS:
        return _SHORTCUTS[key]
    if key.isdigit() and len(modifiers) == 1:  # it picks a tab or a style
        return _DOES_LITTLE
    return _MAY_DO_ANYTHING if modifiers else _DOES_LITTLE


KEY_ROWS: Rows = (
    Row(Hold, _HOLDS, lambda hold: f"Hold {keys_in_words(hold.keys)}", {"hold <keys>": Hold}, {"hold": "{hold shift}"}),
    Row(
        Release,
        _RELEASES,
        lambda release: f"Release {keys_in_words(release.keys) or 'all keys'}",
        {"release": Release, "release <keys>": Release},
    ),
    Row(
        Chord,
        _traits_of_chord,
        lambda chord: keys_in_words(chord.keys) + times_in_words(chord.count),
        {"press <keys><count>": Chord, "<keys><count>": Chord},
    ),
)
