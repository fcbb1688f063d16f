"""The statements of a Talon command, as an output. Only those that press keys or type have one."""

import re
from collections.abc import Collection, Sequence

from engine.dictionary.importing.conversion import NeedsScriptError, chord, typed

_STRING = r"""(?P<quote>["'])(?P<text>(?:\\.|(?!(?P=quote))[^\\])*)(?P=quote)"""
_STATEMENT = re.compile(r"(?P<name>[\w.]+)\((?P<argument>.*?)\)(?:\s+#.*)?")
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U000[0-9a-fA-F]{5}|.)")
_ESCAPED = {"n": "\n", "t": "\t", "\\": "\\", '"': '"', "'": "'"}
_IN_A_STRING = re.compile(r"(?P<brace>\{\{|\}\})|\{(?P<expression>[^{}]*)\}|(?P<stray>[{}])|[^{}]+")
_OTHER_KEYS = {"next": "nexttrack"}  # elsewhere, that is Page Down
_MILLISECONDS = {"": 1000, "s": 1000, "ms": 1}
_ACTIONS = {
    "edit.copy": "mod+c",
    "edit.cut": "mod+x",
    "edit.paste": "mod+v",
    "edit.undo": "mod+z",
    "edit.redo": "mod+shift+z | windows: ctrl+y",
    "edit.save": "mod+s",
    "edit.find": "mod+f",
    "edit.select_all": "mod+a",
    "edit.delete": "backspace",
    "edit.page_up": "pageup",
    "edit.page_down": "pagedown",
    "edit.line_start": "home | mac: cmd+left",
    "edit.line_end": "end | mac: cmd+right",
    "edit.file_start": "ctrl+home | mac: cmd+up",
    "edit.file_end": "ctrl+end | mac: cmd+down",
    "edit.zoom_in": "mod+=",
    "edit.zoom_out": "mod+-",
    "edit.zoom_reset": "mod+0",
    **{f"edit.{side}": side for side in ("left", "right", "up", "down")},
    **{f"edit.extend_{side}": f"shift+{side}" for side in ("left", "right", "up", "down")},
    **{f"edit.word_{side}": f"ctrl+{side} | mac: alt+{side}" for side in ("left", "right")},
    "app.tab_open": "mod+t",
    "app.tab_close": "mod+w",
    "app.tab_next": "ctrl+tab",
    "app.tab_previous": "ctrl+shift+tab",
    "app.tab_reopen": "mod+shift+t",
    "app.window_open": "mod+n",
    "app.window_close": "close window",
    "speech.disable": "sleep",
    "speech.enable": "wake",
    "mouse_click": "click",
}
_BUTTONS = {"0": "click", "1": "right click", "2": "middle click"}


def output_of(statements: Sequence[str], slots: Collection[str]) -> str:
    pieces: list[str] = []
    for statement in statements:
        call = _STATEMENT.fullmatch(statement)
        name, argument = (call["name"], call["argument"].strip()) if call else ("insert", statement)
        if name == "repeat" and pieces:
            pieces.append(_repeated(pieces.pop(), argument, slots))
        elif name != "skip":
            pieces.append(_call(name, argument, slots))
    return "".join(pieces) or "{nothing}"


def unquoted(text: str) -> str | None:
    """None if it is no string."""
    string = re.fullmatch(_STRING, text)
    return _ESCAPE.sub(_unescaped, string["text"]) if string else None


def _unescaped(escape: re.Match[str]) -> str:
    if len(escape[1]) > 1:
        return chr(int(escape[1][1:], 16))
    if escape[1] not in _ESCAPED:
        raise NeedsScriptError(f"{escape[0]} is not understood")
    return _ESCAPED[escape[1]]


def _interpolated(text: str, slots: Collection[str]) -> str:
    """A string as an output. Only a slot may stand between its braces."""
    output, plain = "", ""
    for piece in _IN_A_STRING.finditer(text):
        if piece["stray"]:
            raise NeedsScriptError("it needs a script")
        if piece["expression"] is None:
            plain += piece[0][0] if piece["brace"] else piece[0]
        else:
            output += typed(plain) + f"{{${_slot(piece['expression'], slots)}}}"
            plain = ""
    return output + typed(plain)


def _call(name: str, argument: str, slots: Collection[str]) -> str:
    text = f"{{{_slot(argument, slots)}}}" if argument.removesuffix("_list") in slots else unquoted(argument)
    if name == "key":
        written = re.sub(r"\{([^{}]+)\}", lambda found: f"${_slot(found[1], slots)}", text or argument)
        return "".join(map(_key, written.split() or ["space"]))
    if name in ("insert", "auto_insert", "user.paste") and text is not None:
        return _interpolated(text, slots)
    if name == "sleep" and (time := re.fullmatch(r"([0-9]*\.?[0-9]+) ?(m?s|)", text or argument)):
        return f"{{wait {max(1, round(float(time[1]) * _MILLISECONDS[time[2]]))}}}"
    if name == "mouse_click" and argument in _BUTTONS:
        return f"{{{_BUTTONS[argument]}}}"
    if name in _ACTIONS and not argument:
        return f"{{{_ACTIONS[name]}}}"
    raise NeedsScriptError("it needs a script")


def _key(written: str) -> str:
    """`ctrl-a`, `down:3`, `shift:down`. A key may itself be a hyphen or a colon."""
    found = re.fullmatch(r"(.+?)(?::([0-9]+|down|up|\$\w+))?", written)
    assert found
    keys = chord([_OTHER_KEYS.get(name, name) for name in re.findall(r"(.[^-]*)-?", found[1])])
    how = found[2]
    if how in ("down", "up"):
        return f"{{{'hold' if how == 'down' else 'release'} {keys}}}"
    return f"{{{keys}*{how}}}" if how else f"{{press {keys}}}" if re.fullmatch(r"\$\w+", keys) else f"{{{keys}}}"


def _repeated(piece: str, argument: str, slots: Collection[str]) -> str:
    """Talon's `repeat(2)` makes three in all."""
    if re.fullmatch("[0-9]{1,2}", argument):
        return piece * (int(argument) + 1)
    if (count := re.fullmatch(r"(\w+) ?- ?1", argument)) and re.fullmatch(r"\{[^{}*]+\}", piece):
        return re.sub(r"(?= \| |\}$)", f"*${_slot(count[1], slots)}", piece)
    raise NeedsScriptError("it needs a script")


def _slot(variable: str, slots: Collection[str]) -> str:
    if (name := variable.removesuffix("_list")) not in slots:
        raise NeedsScriptError(f"it needs {variable[:40]} from a script")
    return name
