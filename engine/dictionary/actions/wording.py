"""Actions and patterns in plain words, for people who never wrote a dictionary."""

from collections.abc import Sequence

from engine.dictionary.actions import kinds as do
from engine.dictionary.actions.keys import PLATFORM
from engine.grammar.elements import Choice, Element, Option, Repeat, Slot, WordList, Words
from engine.grammar.elements import Sequence as Series

_KEYS = {
    **{side: f"{side.title()} arrow" for side in ("left", "right", "up", "down")},
    **{f"num{digit}": f"Keypad {digit}" for digit in range(10)},
    **{f"num{name}": f"Keypad {name}" for name in ("plus", "minus", "multiply", "divide", "decimal", "enter")},
    **{f"{name}lock": f"{name.title()} Lock" for name in ("caps", "num", "scroll")},
    **{f"page{way}": f"Page {way.title()}" for way in ("up", "down")},
    **{f"volume{way}": f"Volume {way}" for way in ("up", "down")},
    **{f"{which}track": f"{which.title()} track" for which in ("next", "previous")},
    "printscreen": "Print Screen",
    "playpause": "Play or pause",
    "altgr": "AltGr",
    "+": "Plus",
}
_OWN_KEYS = {"mac": {"super": "Command", "alt": "Option", "ctrl": "Control"}, "windows": {"super": "Windows"}}
_GRID = {"open": "Show the grid", "back": "Widen the grid", "close": "Close the grid", "screen": "Move the grid"}
_WINDOWS = {"phrases": "Show what you can say", "editor": "Open the editor", "learning": "Show what was learned"}
_WINDOWS |= {"dictation": "Set dictation up"}
_FIXED: dict[type, str] = {
    do.Drag: "Start dragging",
    do.Drop: "Drop",
    do.Stop: "Stop all keys",
    do.Sleep: "Go to sleep",
    do.Wake: "Wake up",
    do.Scratch: "Remove what was just typed",
    do.Hide: "Hide the list of phrases",
    do.Nothing: "Nothing",
    do.TypeAgain: "Type what could not be typed",
    do.AllowAccessibility: "Let programs show their controls",
}
_LIVE_LISTS = {
    "control": "a button, link or menu that shows, or a few words of its name",
    "label": "a button, tab, menu or choice in demivox's own windows",
    "window": "a window's title or program",
    "program": "a program in the system's menu",
    "recent": "a word or two that was just typed",
    "words": "whatever you say",
}
_MOST_VALUES = 40


def in_words(actions: Sequence[do.Action], platform: str = PLATFORM) -> str:
    steps: list[do.Action] = []
    for step in actions:
        if steps and isinstance(step, do.Text) and isinstance(steps[-1], do.Text):
            steps[-1] = do.Text(steps[-1].text + step.text)
        elif not isinstance(step, do.Wait):
            steps.append(step)
    return ", ".join(_step(step, platform) for step in steps) or "Wait" * bool(actions)


def pattern_in_words(element: Element, outermost: bool = True) -> str:
    """As in: select ‹count› word/words ‹side›. What may be left out is in round brackets."""
    match element:
        case Words(text):
            return text
        case Series(items):
            return " ".join(pattern_in_words(item, outermost=False) for item in items)
        case Choice(items):
            ways = [pattern_in_words(item, outermost=False) for item in items]
            if not any(" " in way for way in ways):
                return "/".join(ways)
            return " / ".join(ways) if outermost else f"[{' / '.join(ways)}]"
        case Option(item):
            return f"({pattern_in_words(item)})"
        case Repeat(item, optional):
            return f"({pattern_in_words(item)}…)" if optional else f"{pattern_in_words(item, outermost=False)}…"
        case Slot(listed):
            return f"‹{listed.name.replace('_', ' ')}›"
    return ""


def list_in_words(listed: WordList) -> str:
    if listed.is_live:
        return _LIVE_LISTS[listed.name]
    said = [each.text for each in listed.named] + [f"{span[0]:,} to {span[-1]:,}" for span in listed.spans]
    more = f" and {len(said) - _MOST_VALUES:,} more" if len(said) > _MOST_VALUES else ""
    return ", ".join(said[:_MOST_VALUES]) + more


def keys_in_words(keys: Sequence[str], platform: str = PLATFORM) -> str:
    names = _KEYS | _OWN_KEYS.get(platform, {})
    return "+".join(names.get(key, key.title() if key.isascii() else key) for key in keys)


def _step(step: do.Action, platform: str) -> str:
    match step:
        case do.Text(text):
            return f"Type “{text}”"
        case do.Prose(text):
            return f"Type “{text}”"
        case do.Select(words):
            return f"Select “{words}”"
        case do.Chord(keys, count):
            return keys_in_words(keys, platform) + _times(count)
        case do.Hold(keys):
            return f"Hold {keys_in_words(keys, platform)}"
        case do.Release(keys):
            return f"Release {keys_in_words(keys, platform) or 'all keys'}"
        case do.Click(button, count, modifiers):
            kind = {2: "double ", 3: "triple "}.get(count, "") + (f"{button} " if button != "left" else "")
            click = f"{keys_in_words(modifiers, platform)}+{kind}click" if modifiers else f"{kind}click".capitalize()
            return click + _times(count if count > 3 else 1)
        case do.Scroll(dx, dy):
            return f"Scroll {_direction(dx, dy)}"
        case do.Move(dx, dy):
            return f"Pointer {_direction(dx, dy)} by {abs(dx + dy)}"
        case do.Grid(kind, number):
            return f"Cell {number}" if kind == "cell" else _GRID[kind]
        case do.Point(target, way):
            return f"{way.capitalize()} {f'number {target}' if isinstance(target, int) else f'“{target}”'}"
        case do.Numbers(shown):
            return "Number the controls" if shown else "Hide the numbers"
        case do.SwitchTo(name):
            return f"Switch to “{name}”"
        case do.Open(name):
            return f"Open “{name}”"
        case do.ManageWindow(request):
            return request.capitalize()
        case do.Use(name):
            return f"Use “{name}”" if name else "Leave the mode"
        case do.Repeat(count):
            return "Do the last command again" + _times(count)
        case do.Times(count):
            return f"{count} times in all"
        case do.Show(window):
            return _WINDOWS.get(window, f"Open the {window}")
    return _FIXED[type(step)]


def _times(count: int) -> str:
    return f" × {count}" if count > 1 else ""


def _direction(dx: int, dy: int) -> str:
    return ("left" if dx < 0 else "right") if dx else ("up" if dy < 0 else "down")
