"""An output with slots. A value goes straight into a typed field of an action, so it is only ever data."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from engine.actions.commands import Command, names_in_value
from engine.actions.fields import SLOT, Role, typeable
from engine.actions.keys import PLATFORM, find_key
from engine.actions.kinds import Action, Text
from engine.actions.output import action_of, joined, pieces_of
from engine.dictionary.suggestions import did_you_mean
from engine.dictionary.syntax.located import LocatedError
from engine.errors import DemivoxError
from engine.grammar.elements import WordList

_KEY_NAMES = {"{": "leftbrace", "}": "rightbrace", "|": "bar", "+": "plus", "*": "star", "$": "dollar"}
_TAKEN_TOGETHER = Role.MODIFIER, Role.LETTERS, Role.ARGUMENT

Slots = Mapping[str, Sequence[str]]


class _Use(NamedTuple):
    """One slot in an output."""

    name: str
    role: Role
    start: int
    end: int


class _Step(NamedTuple):
    written: str  # as a line with no slots would have it, for people to read
    action: Action


@dataclass(frozen=True)
class _WithSlots:
    """A command that has slots."""

    output: str
    start: int
    end: int
    command: Command
    uses: tuple[_Use, ...]

    def steps(self, slots: Slots) -> Iterator[_Step]:
        """One for each value of a repeated slot, and none if it lacks a key or a number."""
        turns = max([1, *(len(slots[use.name]) for use in self.uses if use.role not in _TAKEN_TOGETHER)])
        for turn in range(turns):
            values = {use.name: _values_for(use, slots[use.name], turn) for use in self.uses}
            if all(values[use.name] or use.role is Role.MODIFIER for use in self.uses):
                yield self._step(values)

    def try_values(self, lists: Mapping[str, WordList]) -> None:
        for use in self.uses:
            if use.name not in lists:
                advice = did_you_mean(use.name, lists) or f"; the phrase needs {{${use.name}}} too"
                raise LocatedError(f'the slot "{use.name}" is only in the output{advice}', self.output, use.start)
            if use.role is Role.TEXT and len(self.uses) > 1:
                message = f"a text cannot differ by platform; for a key, write {{press ${use.name}}}"
                raise LocatedError(message, self.output, use.start)
        values = {use.name: lists[use.name].some_values for use in self.uses}
        usual = {name: own[:1] for name, own in values.items()}
        # The first values alone come first, so that a mistake in one list is not blamed on another.
        trials = [(use, value) for use in self.uses for value in usual[use.name]]
        trials += [(use, value) for use in self.uses if use.role is not Role.TEXT for value in values[use.name][1:]]
        try:
            for use, value in trials:
                self._check(use, value)
            for use, value in trials:
                list(self.steps(usual | {use.name: [value]}))
        except DemivoxError as error:
            message = f'with "{value[:40]}" from the list "{use.name}": {error}'
            raise LocatedError(message, self.output, use.start) from error

    def _step(self, values: Slots) -> _Step:
        if self.uses[0].role is Role.TEXT:
            (text,) = values[self.uses[0].name]
            return _Step(text.replace("{", "{{"), Text(typeable(text)))
        for use in self.uses:
            for value in values[use.name]:
                self._check(use, value)
        return _Step(self._written(values), self.command.action(PLATFORM, values))

    def _written(self, values: Slots) -> str:
        written, done = "", self.start
        for use in self.uses:
            written += self.output[done : use.start] + "+".join(_as_written(use, each) for each in values[use.name])
            done = use.end if values[use.name] else self.output.index("+", use.end) + 1
        return re.sub(r"(?i)^\{ *press +", "{", written + self.output[done : self.end])

    def _check(self, use: _Use, value: str) -> None:
        match use.role:
            case Role.COUNT | Role.NUMBER if not re.fullmatch("[0-9]+", value):
                advice = 'a list gives one as in "twice: 2", or as "1..10"'
                raise DemivoxError(f"a {use.role.name.lower()} must be a whole number; {advice}")
            case Role.WORD if not re.fullmatch(r"\w[\w .-]*", value):
                raise DemivoxError("only a plain name can stand there")
            case Role.PART_OF_KEY if not value.isalnum():
                raise DemivoxError(f'"{value[:40]}" cannot be part of the name of a key')
            case Role.KEY | Role.MODIFIER if not all(map(find_key, names_in_value(value))):
                raise DemivoxError('that names no key; a list gives one as in "alpha: a"')
            case Role.NAME | Role.LETTERS | Role.ARGUMENT:
                typeable(value)


@dataclass(frozen=True)
class Template:
    pieces: tuple[_Step | _WithSlots, ...]

    @classmethod
    def read(cls, output: str, lists: Mapping[str, WordList]) -> "Template":
        """`lists` are those of the pattern. Every value is tried now, so that few can fail when they are said."""
        pieces: list[_Step | _WithSlots] = []
        for piece in pieces_of(output):
            if piece["command"] and SLOT.search(piece["command"]):
                pieces.append(with_slots := _read_command(piece))
                with_slots.try_values(lists)
            else:
                pieces.append(_Step(piece[0], action_of(piece)))
        return cls(tuple(pieces))

    def filled(self, slots: Slots) -> tuple[str, tuple[Action, ...]]:
        """The output as people read it, and its actions. Raises DemivoxError for a value that does not fit."""
        steps: list[_Step] = []
        for piece in self.pieces:
            steps += piece.steps(slots) if isinstance(piece, _WithSlots) else [piece]
        return "".join(step.written for step in steps), joined(step.action for step in steps if step.written)


def _read_command(piece: re.Match[str]) -> _WithSlots:
    command = Command.read(piece["command"])
    slots = list(SLOT.finditer(piece.string, *piece.span()))
    roles = command.slot_roles()
    if any(SLOT.fullmatch(branch.text) for branch in command.branches):
        roles = [Role.TEXT] * len(slots)
    uses = tuple(_Use(slot[1].lower(), role, *slot.span()) for slot, role in zip(slots, roles, strict=True))
    return _WithSlots(piece.string, *piece.span(), command, uses)


def _values_for(use: _Use, said: Sequence[str], turn: int) -> Sequence[str]:
    if use.role is Role.ARGUMENT:
        return [" ".join(said)]
    if use.role is Role.LETTERS:
        return ["".join(said)] if said else []
    if use.role is not Role.MODIFIER and len(said) != 1:
        said = said[turn : turn + 1]
    return said or (["1"] if use.role is Role.COUNT else [])


def _as_written(use: _Use, value: str) -> str:
    if use.role in (Role.NAME, Role.LETTERS, Role.ARGUMENT):
        return re.sub(r"[{}]|\|(?= *\w+ *:)", " ", value)
    if use.role in (Role.KEY, Role.MODIFIER):
        return "+".join(_KEY_NAMES.get(name, name) for name in names_in_value(value))
    return value
