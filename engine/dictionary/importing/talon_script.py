"""The statements of a Talon command, as an output. Only those that press keys or type have one."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from engine.dictionary.importing import talon_actions as known
from engine.dictionary.importing.conversion import NeedsScriptError, chord, typed
from engine.dictionary.importing.talon_snippets import as_snippet

Slots = Mapping[str, str]

_STRING = r"""(?P<quote>["'])(?P<text>(?:\\.|(?!(?P=quote))[^\\])*)(?P=quote)"""
_STATEMENT = re.compile(r"(?P<name>[\w.]+)\((?P<argument>.*?)\)(?:\s+#.*)?")
_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U000[0-9a-fA-F]{5}|.)")
_ESCAPED = {"n": "\n", "t": "\t", "\\": "\\", '"': '"', "'": "'"}
_IN_A_STRING = re.compile(r"(?P<brace>\{\{|\}\})|\{(?P<expression>[^{}]*)\}|(?P<stray>[{}])|[^{}]+")
_OTHER_KEYS = {"next": "nexttrack"}  # elsewhere, that is Page Down
_MILLISECONDS = {"": 1000, "s": 1000, "ms": 1}
_ARGUMENT = re.compile(rf"""\s*({_STRING}|[^,"']+?)\s*(?:,|$)""")
_NOT_IN_A_CALL = re.compile(r"[{}|,]")


@dataclass(frozen=True)
class Scope:
    slots: Mapping[str, str]  # by Talon's variable
    snippets: Mapping[str, str]  # their bodies
    is_for_terminals: bool


def output_of(statements: Sequence[str], scope: Scope) -> str:
    pieces: list[str] = []
    for statement in statements:
        call = _STATEMENT.fullmatch(statement)
        name, argument = (call["name"], call["argument"].strip()) if call else ("insert", statement)
        if name == "repeat" and pieces:
            pieces.append(_repeated(pieces.pop(), argument, scope.slots))
        elif name not in known.IDLE:
            pieces.append(_call(name, argument, scope))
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


def _interpolated(text: str, slots: Slots) -> str:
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


def _call(name: str, argument: str, scope: Scope) -> str:
    slots = scope.slots
    text = _as_string(argument, slots)
    if name == "key":
        written = re.sub(r"\{([^{}]+)\}", lambda found: f"${_slot(found[1], slots)}", text or argument)
        return "".join(map(_key, written.split() or ["space"]))
    if name in ("insert", "auto_insert", "user.paste") and text is not None:
        return _interpolated(text, slots)
    if name == "sleep" and (time := re.fullmatch(r"([0-9]*\.?[0-9]+) ?(m?s|)", text or argument)):
        return f"{{wait {max(1, round(float(time[1]) * _MILLISECONDS[time[2]]))}}}"
    if name in known.BUTTONS and argument in ("0", "1", "2"):
        return known.BUTTONS[name][int(argument)]
    if name in known.PLAIN and not argument:
        if scope.is_for_terminals and re.search(r"(mod|ctrl|shift)\+", known.PLAIN[name]):
            raise NeedsScriptError(f"the usual keys for {name} mean something else in a terminal")
        return known.PLAIN[name]
    arguments = [found[1] for found in _ARGUMENT.finditer(argument)]
    if output := _with_arguments(name, [_as_string(each, slots) for each in arguments], scope):
        return output
    raise NeedsScriptError(_what_to_write(name, arguments, slots))


def _with_arguments(name: str, texts: Sequence[str | None], scope: Scope) -> str:
    """Empty if there is nothing like it here."""
    slots = scope.slots
    match name, texts:
        case "user.insert_between", [str(before), str(after)]:
            both = f"{_interpolated(before, slots)}{{caret}}{_interpolated(after, slots)}"
            return both.replace("{enter}", "{line break}")
        case "user.insert_formatted", [str(words), str(form)] if form in known.FORMATTERS or form.startswith("{"):
            return f"{{{known.FORMATTERS.get(form) or _in_braces(form, slots)}: {_in_braces(words, slots)}}}"
        case "user.insert_snippet", [str(body)] if "{{" not in body and not re.search(r"(?<!\$)\{\w+\}", body):
            return as_snippet(body)
        case "user.insert_snippet_by_name", [str(snippet)] if snippet in scope.snippets:
            return as_snippet(scope.snippets[snippet])
        case "user.snap_window_to_position", ["full"]:
            return "{maximize window}"
        case "edit.find", [str(text)]:
            return known.PLAIN[name] + "{wait 200}" + _interpolated(text, slots)
        case "browser.go", [str(address)]:
            return "{mod+l}{wait 100}" + _interpolated(address, slots) + "{enter}"
        case _, [str(text)] if name in known.WITH_A_NAME:
            return known.WITH_A_NAME[name].replace("%", _in_braces(known.FORMATTERS.get(text, text), slots))
    return ""


def _what_to_write(name: str, arguments: Sequence[str], slots: Slots) -> str:
    if name in ("insert", "auto_insert"):
        return "it needs a script"
    function = name.rpartition(".")[2]
    written = [
        f"${_slot(each, slots)}"
        if each.removesuffix("_list") in slots
        else _NOT_IN_A_CALL.sub(" ", unquoted(each) or each)
        for each in arguments
    ]
    call = f"{{call {function}: {', '.join(written)}}}" if written else f"{{call {function}}}"
    return f"it needs a script: write an @action called {function}, and {call} as the output"


def _as_string(argument: str, slots: Slots) -> str | None:
    """A variable is the same as a string that holds only it."""
    variable = argument.removesuffix("_list")
    return f"{{{variable}}}" if variable in slots else unquoted(argument)


def _in_braces(text: str, slots: Slots) -> str:
    return re.sub(r"\{(\w+)\}", lambda found: f"${_slot(found[1], slots)}", text)


def _key(written: str) -> str:
    """`ctrl-a`, `down:3`, `shift:down`. A key may itself be a hyphen or a colon."""
    found = re.fullmatch(r"(.+?)(?::([0-9]+|down|up|\$\w+))?", written)
    assert found
    keys = chord([_OTHER_KEYS.get(name, name) for name in re.findall(r"(.[^-]*)-?", found[1])])
    how = found[2]
    if how in ("down", "up"):
        return f"{{{'hold' if how == 'down' else 'release'} {keys}}}"
    if how:
        return f"{{{keys}*{how}}}"
    return f"{{press {keys}}}" if re.fullmatch(r"\$\w+", keys) else f"{{{keys}}}"


def _repeated(piece: str, argument: str, slots: Slots) -> str:
    """Talon's `repeat(2)` makes three in all."""
    if re.fullmatch("[0-9]{1,2}", argument):
        return piece * (int(argument) + 1)
    if (count := re.fullmatch(r"(\w+) ?- ?1", argument)) and re.fullmatch(r"\{(?!as:)[^{}*]+\}", piece):
        return re.sub(r"(?= \| |\}$)", f"*${_slot(count[1], slots)}", piece)
    raise NeedsScriptError("it needs a script")


def _slot(variable: str, slots: Slots) -> str:
    if (name := variable.removesuffix("_list")) not in slots:
        raise NeedsScriptError(f"it needs {variable[:40]} from a script")
    return slots[name]
