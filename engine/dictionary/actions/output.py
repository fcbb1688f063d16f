"""Reads the right-hand side of a dictionary line into actions."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import get_args

from engine.dictation.prose import FORMS, in_form
from engine.dictionary.actions import kinds as do
from engine.dictionary.actions.keys import MODIFIERS, PLATFORM, PLATFORMS, SPELLINGS, find_key
from engine.dictionary.syntax import limits
from engine.errors import DemivoxError

PIECE = re.compile(r"(?P<brace>\{\{)|\{(?P<command>[^{}]*)\}|(?P<unclosed>\{)|(?P<text>[^{]+)")
FOR_PLATFORM = re.compile(r"(?<=\s)\|\s*([A-Za-z]+)\s*:")
_COUNTED = re.compile(r"(.+?) ?\* ?(-?[0-9]+)")
_CODE_POINT = re.compile(r"u\+([0-9a-f]{4,6})")
_DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
_BUTTONS: dict[str, do.Button] = {"": "left", "left": "left", "middle": "middle", "right": "right"}
_CLICKS = {f"{name}click": (button, 1) for name, button in _BUTTONS.items()}
_CLICKS |= {"doubleclick": ("left", 2), "tripleclick": ("left", 3)}
_WAYS: dict[str, do.Way] = {way: way for way in get_args(do.Way)}
_NAMED: dict[str, Callable[[str], do.Action]] = {"nothing": do.Nothing, "switch to": do.SwitchTo, "open": do.Open}
_NAMED |= {"select": do.Select, "prose": do.Prose}
_PLAIN: dict[str, do.Action] = {
    "sleep": do.Sleep(),
    "wake": do.Wake(),
    "scratch": do.Scratch(),
    "hide": do.Hide(),
    "stop": do.Stop(),
    "nothing": do.Nothing(),
    "drop": do.Drop(),
    "release": do.Release(),
    "grid": do.Grid("open"),
    "grid back": do.Grid("back"),
    "grid close": do.Grid("close"),
    "grid screen": do.Grid("screen"),
    "type again": do.TypeAgain(),
    "numbers": do.Numbers(),
    "numbers close": do.Numbers(shown=False),
    "allow accessibility": do.AllowAccessibility(),
    "use none": do.Use(""),
    **{f"{name} drag".strip(): do.Drag(button) for name, button in _BUTTONS.items()},
    **{f"show {window}": do.Show(window) for window in get_args(do.Window)},
    **{request: do.ManageWindow(request) for request in get_args(do.WindowRequest)},
}
_EXAMPLES = {
    "use": "{use spelling} or {use none}",
    "open": "{open: calculator}, with a name from the system's menu",
    "hover": "{hover: Save} or {hover number 5}",
    "hold": "{hold shift}",
    "wait": "{wait 200}, in milliseconds",
    "times": "{times 5}",
    "scroll": "{scroll down} or {scroll down*5}, with up, down, left or right",
    "mouse": "{mouse left 20}, in pixels, with up, down, left or right",
    "grid": "{grid}, {grid 1} to {grid 9}, {grid back}, {grid close}, {grid screen} or {grid screen 2}",
    "show": ", ".join(f"{{show {window}}}" for window in get_args(do.Window)) + " or {show desktop}",
}


def parse_output(output: str, platform: str = PLATFORM) -> tuple[do.Action, ...]:
    """The actions that an output stands for on this platform. Raises DemivoxError with the cause of a mistake."""
    if not output:
        raise DemivoxError("there is nothing to type; for a space, write {space}")
    if len(output) > limits.OUTPUT_CHARACTERS:
        raise DemivoxError(f"the output is longer than {limits.OUTPUT_CHARACTERS:,} characters")
    _refuse_control_characters(output)
    actions: list[do.Action] = []
    for piece in PIECE.finditer(output):
        if piece["unclosed"]:
            raise DemivoxError("a { is never closed; to type a brace, write {{")
        command = piece["command"]
        action = do.Text(piece["text"] or "{") if command is None else _for_platform(command, platform)
        if actions and isinstance(action, do.Text) and isinstance(actions[-1], do.Text):
            actions[-1] = do.Text(actions[-1].text + action.text)
        else:
            actions.append(action)
    _check_whole(actions)
    return tuple(actions)


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """The end of an error message: the nearest choice, or nothing if none is near."""
    nearest = get_close_matches(word.lower()[:40], list(choices), n=1)
    return f'; did you mean "{nearest[0]}"?' if nearest else ""


def key_names(chord: str) -> list[str]:
    return [name.strip() for name in re.sub(r"(^|\+) ?\+$", r"\1plus", chord.strip()).split("+")]


def _refuse_control_characters(text: str) -> None:
    for character in text:
        if unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp"):
            raise DemivoxError(
                f"the control character U+{ord(character):04X} cannot be typed; write keys as {{tab}} or {{enter}}"
            )


def _check_whole(actions: list[do.Action]) -> None:
    if len(actions) > 1 and any(isinstance(action, do.Times | do.Repeat) for action in actions):
        raise DemivoxError("{times ...} and {repeat} must be the whole output")
    if len(actions) > 1 and do.Stop() in actions:
        raise DemivoxError("{stop} must be the whole output")
    if sum(action.milliseconds for action in actions if isinstance(action, do.Wait)) > limits.WAIT_MILLISECONDS:
        raise DemivoxError(f"the waits add up to more than {limits.WAIT_MILLISECONDS:,} milliseconds")
    presses = sum(action.count for action in actions if isinstance(action, do.Chord | do.Click))
    presses += sum(abs(action.dx + action.dy) for action in actions if isinstance(action, do.Scroll))
    if presses > limits.PRESSES:
        raise DemivoxError(f"the output presses more than {limits.PRESSES:,} keys")


def _for_platform(command: str, platform: str) -> do.Action:
    """Choose from `ctrl+left | mac: alt+left`. Every branch is read, so that a mistake shows on any platform."""
    usual, *branches = FOR_PLATFORM.split(command)
    action = _command(usual, platform)
    for name, branch in zip(branches[::2], branches[1::2], strict=True):
        if name.lower() not in PLATFORMS:
            raise DemivoxError(f'unknown platform "{name}"; it must be one of {", ".join(PLATFORMS)}')
        special = _command(branch, platform)
        if name.lower() == platform:
            action = special
    return action


def _command(written: str, platform: str) -> do.Action:
    written = " ".join(written.split())
    command = written.lower()
    if not command:
        raise DemivoxError("{} is empty; to type a pair of braces, write {{}")
    if command in _PLAIN:
        return _PLAIN[command]
    if code_point := _CODE_POINT.fullmatch(command):
        character = chr(_number(str(int(code_point[1], 16)), 0x10FFFF, "a character's number"))
        _refuse_control_characters(character)
        return do.Text(character)
    if named := _with_name(*written.partition(": ")[::2]):
        return named
    if command.startswith("use "):
        return do.Use(written[len("use ") :])
    if counted := _COUNTED.fullmatch(command):
        return _countable(counted[1], _number(counted[2], limits.COUNT, "a count"), platform)
    return _with_argument(command, platform) or _countable(command, 1, platform)


def _with_name(verb: str, name: str) -> do.Action | None:
    verb = verb.lower()
    if name and verb in _WAYS:
        return do.Point(name, _WAYS[verb])
    if name and verb in FORMS:
        return do.Text(in_form(name, verb))
    return _NAMED[verb](name) if name and verb in _NAMED else None


def _with_argument(command: str, platform: str) -> do.Action | None:
    match command.split():
        case ["hold", _, *_]:
            return do.Hold(_keys(command.removeprefix("hold "), platform))
        case ["release", _, *_]:
            return do.Release(_keys(command.removeprefix("release "), platform))
        case ["wait", milliseconds]:
            return do.Wait(_number(milliseconds, limits.WAIT_MILLISECONDS, "a wait in milliseconds"))
        case ["times", count]:
            return do.Times(_number(count, limits.COUNT, "a count"))
        case [*way, "number", number] if " ".join(way) in _WAYS:
            return do.Point(_number(number, limits.NUMBERS, "a control's number"), _WAYS[" ".join(way)])
        case ["grid", "screen", screen]:
            return do.Grid("screen", _number(screen, limits.SCREENS, "a screen"))
        case ["grid", cell] if cell.isdigit():
            return do.Grid("cell", _number(cell, 9, "a cell of the grid"))
        case ["mouse", direction, distance] if direction in _DIRECTIONS:
            pixels = _number(distance, limits.MOVE_PIXELS, "a distance in pixels")
            return do.Move(*(pixels * unit for unit in _DIRECTIONS[direction]))
    return None


def _countable(command: str, count: int, platform: str) -> do.Action:
    match command.split():
        case ["repeat"]:
            return do.Repeat(count)
        case ["press", _, *_]:
            return do.Chord(_keys(command.removeprefix("press "), platform), count)
        case ["scroll" | "wheel", direction] if direction in _DIRECTIONS:
            return do.Scroll(*(count * unit for unit in _DIRECTIONS[direction]))
        case [verb, *_] if verb in _EXAMPLES and not find_key(command):
            raise DemivoxError(f"{{{command}}} is not understood; write {_EXAMPLES[verb]}")
    if command in _PLAIN:
        raise DemivoxError(f"{{{command}}} takes no count")
    before, _, last = command.rpartition("+")
    if click := _CLICKS.get(last.replace(" ", "")):
        modifiers = _keys(before, platform) if before else ()
        if not set(modifiers) <= set(MODIFIERS):
            raise DemivoxError(f"only {', '.join(MODIFIERS)} can go with a click")
        return do.Click(click[0], click[1] * count, modifiers)
    return do.Chord(_keys(command, platform), count)


def _keys(chord: str, platform: str) -> tuple[str, ...]:
    keys = []
    for name in key_names(chord):
        if not name:
            raise DemivoxError(f"a key is missing beside a + in {{{chord}}}")
        key = find_key(name, platform)
        if key is None:
            raise DemivoxError(f'unknown key "{name[:40]}"{_suggestion(name)}')
        keys.append(key)
    return tuple(dict.fromkeys(keys))


def _suggestion(name: str) -> str:
    parts = re.split(r"[- ]+", name)
    if len(parts) > 1 and find_key(parts[0]) in MODIFIERS and all(map(find_key, parts)):
        return f'; did you mean "{"+".join(parts)}"?'
    commands = (*SPELLINGS, *_PLAIN, *_CLICKS, "repeat")
    return did_you_mean(name, commands) or did_you_mean(parts[0], _EXAMPLES) or "; to type a brace, write {{"


def _number(digits: str, most: int, what: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", digits) or not 1 <= int(digits) <= most:
        raise DemivoxError(f'{what} must be a whole number from 1 to {most:,}, not "{digits[:20]}"')
    return int(digits)
