"""One command, which is what stands between a pair of braces: its form in the table, and its fields."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from engine.actions.fields import FIELDS, SLOT, Field, Role, UnknownKeyError, key_names, read_keys
from engine.actions.keys import MODIFIERS, PLATFORMS, SPELLINGS, find_key
from engine.actions.kinds import ROWS, Action
from engine.dictionary.suggestions import did_you_mean
from engine.errors import DemivoxError

_FOR_PLATFORM = re.compile(r"(?<=\s)\|\s*([A-Za-z]+)\s*:")
_FIELD = re.compile(r"<(\w+)>")
_EXAMPLES = {verb: example for row in ROWS for verb, example in row.examples.items()}
_PLAIN = [form for row in ROWS for form in row.forms if not _FIELD.search(form)]
_OTHER_COMMANDS = ("click", "leftclick", "middleclick", "rightclick", "doubleclick", "tripleclick", "repeat")

Values = Mapping[str, Sequence[str]]  # by the name of the slot


class Argument(NamedTuple):
    field: Field
    text: str  # as written, with any slots in it

    def value(self, slots: Values | None, platform: str) -> Any:
        if self.field.role in (Role.KEY, Role.MODIFIER):
            return read_keys(list(self._key_names(slots)), platform)
        if self.field.role is Role.ARGUMENT:
            return self._arguments(slots)
        return self.field.read(_with_values(self.text, slots))

    def slot_roles(self) -> Iterator[Role]:
        """For each of its slots, in order."""
        if self.field.role not in (Role.KEY, Role.MODIFIER):
            yield from (self.field.role for _ in SLOT.finditer(self.text))
            return
        names = key_names(self.text)
        for place, name in enumerate(names, 1):
            for slot in SLOT.finditer(name):
                if slot[0] != name:
                    yield Role.PART_OF_KEY
                else:
                    yield self.field.role if place == len(names) else Role.MODIFIER

    def _arguments(self, slots: Values | None) -> tuple[str, ...]:
        """They are split before the slots are filled in. Those at the end that were not said keep their defaults."""
        only_slots = not SLOT.sub("", self.text).strip(" ,")
        written = [slot[0] for slot in SLOT.finditer(self.text)] if only_slots else self.text.split(",")
        arguments = [_with_values(each.strip(), slots) for each in written]
        while arguments and not arguments[-1]:
            arguments.pop()
        return tuple(arguments)

    def _key_names(self, slots: Values | None) -> Iterator[str]:
        for name in key_names(self.text):
            if slots is not None and (slot := SLOT.fullmatch(name)):
                for value in slots[slot[1].lower()]:
                    yield from names_in_value(value)
            else:
                yield _with_values(name, slots).lower()


@dataclass(frozen=True)
class Branch:
    """A command as it is written for one platform."""

    platform: str  # empty for the usual one
    text: str
    build: Callable[..., Action]
    arguments: tuple[Argument, ...]

    def action(self, slots: Values | None, platform: str) -> Action:
        try:
            return self.build(*(argument.value(slots, platform) for argument in self.arguments))
        except UnknownKeyError as error:
            raise DemivoxError(_not_understood(self.text.lower(), error)) from error


@dataclass(frozen=True)
class Command:
    branches: tuple[Branch, ...]

    @classmethod
    @lru_cache(maxsize=2048)
    def read(cls, written: str) -> "Command":
        """As in `ctrl+left | mac: alt+left`."""
        usual, *others = _FOR_PLATFORM.split(written)
        branches = [_branch("", usual)]
        for name, text in zip(others[::2], others[1::2], strict=True):
            if name.lower() not in PLATFORMS:
                raise DemivoxError(f'unknown platform "{name}"; it must be one of {", ".join(PLATFORMS)}')
            branches.append(_branch(name.lower(), text))
        return cls(tuple(branches))

    def action(self, platform: str, slots: Values | None = None) -> Action:
        """Every branch is read, so that a mistake shows on any platform. With no `slots`, a $ is only a character."""
        actions = {branch.platform: branch.action(slots, platform) for branch in self.branches}
        return actions.get(platform, actions[""])

    def slot_roles(self) -> list[Role]:
        """For each slot, in the order in which they are written."""
        return [role for branch in self.branches for argument in branch.arguments for role in argument.slot_roles()]


def names_in_value(value: str) -> list[str]:
    """A slot's value may be a whole chord, or a space."""
    return ["space"] if value == " " else key_names(value)


def _with_values(text: str, slots: Values | None) -> str:
    return text if slots is None else SLOT.sub(lambda slot: "".join(slots[slot[1].lower()]), text)


def _branch(platform: str, written: str) -> Branch:
    text = " ".join(written.split())
    if not text:
        raise DemivoxError("{} is empty; to type a pair of braces, write {{}")
    for pattern, fields, build in _forms(text.split()[0].lower()):
        if found := pattern.fullmatch(text):
            return Branch(platform, text, build, tuple(map(Argument, fields, found.groups())))
    raise AssertionError("any command can be read as the name of a key")


@lru_cache(maxsize=1024)
def _forms(first_word: str) -> list[tuple[re.Pattern[str], list[Field], Callable[..., Action]]]:
    """Those that a command with this first word could have. Compiling all of them would slow the start."""
    return [(*_compiled(form), build) for form, start, build in _starts() if first_word.startswith(start)]


@cache
def _starts() -> list[tuple[str, str, Callable[..., Action]]]:
    return [(form, re.split(r"\W", form)[0], build) for row in ROWS for form, build in row.forms.items()]


@cache
def _compiled(form: str) -> tuple[re.Pattern[str], list[Field]]:
    pattern = _FIELD.sub(lambda name: f"({FIELDS[name[1]].pattern})", form)
    return re.compile(pattern, re.IGNORECASE), [FIELDS[name] for name in _FIELD.findall(form)]


def _not_understood(command: str, error: UnknownKeyError) -> str:
    """A command that fits no other form ends up as a key, so this is where all such mistakes are explained."""
    bare = re.sub(r" ?\* ?-?[0-9]+$", "", command)
    if bare != command and bare in _PLAIN:
        return f"{{{bare}}} takes no count"
    verb = command.split()[0]
    if verb in _EXAMPLES and error.name.startswith(verb):
        return f"{{{bare}}} is not understood; write {_EXAMPLES[verb]}"
    parts = re.split(r"[- ]+", error.name)
    if len(parts) > 1 and find_key(parts[0]) in MODIFIERS and all(map(find_key, parts)):
        return f'{error}; did you mean "{"+".join(parts)}"?'
    advice = did_you_mean(error.name, (*SPELLINGS, *_PLAIN, *_OTHER_COMMANDS)) or did_you_mean(parts[0], _EXAMPLES)
    return f"{error}{advice or '; to type a brace, write {{'}"
