"""Talon's `.talon` files, which have a context, a line with a dash, and commands; and its `.talon-list` files."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from engine.actions.keys import PLATFORM
from engine.dictionary.active import kind_of
from engine.dictionary.importing import talon_actions as known
from engine.dictionary.importing.conversion import Conversion, NeedsScriptError
from engine.dictionary.importing.talon_apps import classes_of
from engine.dictionary.importing.talon_script import Scope, output_of, unquoted
from engine.dictionary.importing.talon_snippets import read_snippets
from engine.dictionary.syntax.lists import Value, values_in

Lists = Mapping[str, Sequence[Value]]
_NUMBERS = {"number_small": "0..99", "number": "0..999999", "number_string": "0..999999", "digits": "0..999999"}
_COUNTS = {"0..99": "1..99", "0..999999": "1..100"}
_REFERENCE = re.compile(r"\{(?:\w+\.)*(\w+)\}|<(?:\w+\.)*(\w+)>")
_WINDOW_PARTS = {"app": "class", "app.name": "class", "app.exe": "class", "title": "title", "win.title": "title"}


def read_list(text: str) -> tuple[str, list[Value]]:
    """The name, which is empty if the file gives none, and the values."""
    context, lines = _split(text)
    name = next((value.rpartition(".")[2] for key, value in context if key == "list"), "")
    values: dict[str, Value] = {}
    for line in map(str.strip, lines):
        if line and not line.startswith("#"):
            said, colon, value = (part.strip() for part in line.partition(":"))
            with suppress(NeedsScriptError):  # an escape that is not understood
                said, string = unquoted(said) or said, unquoted(value)
                values[said.casefold()] = Value(said, value=(value if string is None else string) if colon else None)
    return name, list(values.values())


def list_as_commands(name: str, values: Sequence[Value], conversion: Conversion) -> None:
    conversion.lists[name] = values
    with conversion.command([f"list: {name}"]):
        conversion.add(f"{{${name}}}", f"{{${name}}}")


def read_commands(text: str, lists: Lists, snippet_files: Sequence[str], conversion: Conversion) -> None:
    context, lines = _split(text)
    languages = [value for key, value in context if key == "code.language"]
    snippets = {name: body for each in snippet_files for name, body in read_snippets(each, languages).items()}
    conversion.head += [*_activation(context), "@chain"]
    classes = [window.removeprefix("class:") for key, value in context for window in _windows(key, value)]
    is_for_terminals = ("tag", "terminal") in context or any(kind_of([each]) == "terminal" for each in classes)
    for block in _blocks(lines):
        rule, _, first = block[0].partition(":")
        if not rule.strip() or rule.lstrip().startswith("#") or re.match(r"(tag|settings)\(\)", rule):
            conversion.remark(*(line.rstrip() for line in block))
            continue
        with conversion.command(block):
            if re.match(r"(key|deck|face|gamepad|noise|parrot|action)\(", rule):
                raise NeedsScriptError("it is not spoken")
            pattern, slots, variables = _pattern(rule, lists)
            statements = [line for line in map(str.strip, (first, *block[1:])) if line and not line.startswith("#")]
            output = output_of(statements, Scope(variables, snippets, is_for_terminals))
            for name, values in list(slots.items()):
                if f"*${name}" in output and values[0].said in _COUNTS:  # a count has a narrower range
                    pattern, output = (re.sub(rf"\${name}\b", f"${name}_count", each) for each in (pattern, output))
                    slots[f"{name}_count"] = [Value(_COUNTS[slots.pop(name)[0].said])]
            conversion.add(pattern, output)
            conversion.lists |= slots


def _split(text: str) -> tuple[list[tuple[str, str]], list[str]]:
    lines = text.rstrip().splitlines()
    dash = next((place for place, line in enumerate(lines) if re.fullmatch(r"-+\s*", line)), -1)
    pairs = [line.partition(":") for line in lines[: max(dash, 0)] if ":" in line and not line.startswith("#")]
    return [(key.strip(), value.strip()) for key, _, value in pairs], lines[dash + 1 :]


def _activation(context: Sequence[tuple[str, str]]) -> list[str]:
    """A context that cannot be told here leaves the dictionary inactive until it is chosen."""
    systems = [value for key, value in context if key == "os"]
    rest = [(key, value) for key, value in context if key != "os" and (key, value) != ("mode", "command")]
    is_for_this_system = not systems or PLATFORM in systems
    if rest == [("tag", "terminal")] and is_for_this_system:
        return ["@kind terminal"]
    by_line = [_windows(key, value) for key, value in rest]
    windows = [window for own in by_line for window in own]
    # Talon wants one of each kind to hold, and @window only one in all.
    kinds = {window.partition(":")[0] for window in windows}
    is_plain = all(by_line) and len(kinds) < 2 and all(re.fullmatch(r"\w+:[\w .+-]+", each) for each in windows)
    if is_plain and is_for_this_system:
        return [f"@window {', '.join(windows)}" if windows else "@always"]
    lines = [f"#   {key}: {value}" for key, value in context]
    return ["# Talon used it only in this context. Choose it, or add an @window line:", *lines]


def _windows(key: str, value: str) -> list[str]:
    """What `@window` has for one line of a context; nothing if it cannot be told."""
    if key == "app" and re.fullmatch(r"[a-z0-9_.]+", value):
        return [f"class:{name}" for name in classes_of(value)]
    if key == "code.language" and value in known.FILE_ENDINGS:
        return [f"title:{known.FILE_ENDINGS[value]}"]
    if key == "tag":
        return [f"class:{name}" for name in known.TAGS.get(value, ())]
    return [f"{_WINDOW_PARTS[key]}:{_window(value)}"] if key in _WINDOW_PARTS else []


def _window(value: str) -> str:
    return re.sub(r"^/(.*)/i?$", r"\1", value).lower().removesuffix(".exe").replace("_", " ")


def _blocks(lines: Sequence[str]) -> Iterator[list[str]]:
    """Each line with the indented ones under it."""
    block: list[str] = []
    for place, line in enumerate(lines):
        following = next((later for later in lines[place : place + 9] if later.strip()[:1] not in ("", "#")), "")
        if block and not (following[:1].isspace() and block[0].strip()[:1] not in ("", "#")):
            yield block
            block = []
        block.append(line)
    if block:
        yield block


def _pattern(rule: str, lists: Lists) -> tuple[str, dict[str, Sequence[Value]], dict[str, str]]:
    """With its lists, and the slot of each variable. A list that is used twice is `name_1` and `name_2`."""
    uses, seen = Counter(a or b for a, b in _REFERENCE.findall(rule)), Counter[str]()
    slots: dict[str, Sequence[Value]] = {}
    variables: dict[str, str] = {}

    def slot(found: re.Match[str]) -> str:
        name = found[1] or found[2]
        values = _values(name, lists)
        if not values and name in known.LIVE_LISTS and uses[name] == 1:
            variables[name] = known.LIVE_LISTS[name]
            return f"{{${variables[name]}}}"
        if not values:
            raise NeedsScriptError(f"it needs {found[0]}")
        seen[name] += 1
        own = f"{name}_{seen[name]}" if uses[name] > 1 else name
        slots[own], variables[own] = values, own
        return f"{{${own}}}" + ("+" if name in known.REPEATED and name not in lists else "")

    pattern = _REFERENCE.sub(slot, re.sub(r"[\^$]", "", rule))
    pattern = re.sub(r"([\w'.]+)([*+])", r"(\1)\2", pattern.replace("[", "(").replace("]", ")?")).strip()
    outermost = pattern
    while (flatter := re.sub(r"\([^()]*\)", "", outermost)) != outermost:
        outermost = flatter
    return f"({pattern})" if "|" in outermost else pattern, slots, variables


def _values(name: str, lists: Lists) -> Sequence[Value]:
    if name in _NUMBERS:
        return lists.get(name) or [Value(_NUMBERS[name])]
    other = known.SAME_AS_LIST.get(name, name)
    built_in = values_in(f"@list {other} = {known.BUILT_IN_LISTS.get(other, '')}")
    return lists.get(name) or lists.get(other) or [value for _, value in built_in]
