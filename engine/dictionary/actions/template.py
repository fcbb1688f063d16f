"""An output with slots. Filling them gives a plain output in which each value is only ever data."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from engine.dictionary.actions.keys import find_key
from engine.dictionary.actions.output import FOR_PLATFORM, PIECE, did_you_mean, key_names, parse_output
from engine.dictionary.syntax.lists import NAME
from engine.dictionary.syntax.located import LocatedError
from engine.errors import DemivoxError
from engine.grammar.elements import WordList

_SLOT = re.compile(rf"\$({NAME})")
_KEY_NAMES = {"{": "leftbrace", "}": "rightbrace", "|": "bar", "+": "plus", "*": "star", "$": "dollar", " ": "space"}

_Role = Literal["text", "count", "number", "name", "word", "fragment", "modifier", "key"]
# What a slot stands for, by the command before it and after it. The first that fits counts.
_ROLES: tuple[tuple[_Role, str, str], ...] = (
    ("text", "", ""),
    ("count", r"times |.*\* ?", ""),
    ("number", r"wait |grid |grid screen |mouse \S+ |.* number ", ""),
    ("name", "[a-z ]+: .*", ".*"),
    ("word", "(use|show|scroll|wheel|mouse) .*", ".*"),
    ("word", ".*", " (click|drag).*"),
    ("fragment", r".*\w", ".*"),
    ("modifier", ".*", r" ?\+.+"),
    ("key", ".*", ".*"),
)
Slots = Mapping[str, Sequence[str]]


class _Use(NamedTuple):
    name: str
    role: _Role
    start: int  # in the output
    end: int
    stem: str  # the "f" of {f$number}


@dataclass(frozen=True)
class Template:
    output: str
    commands: tuple[tuple[int, int, tuple[_Use, ...]], ...]  # those that have slots, with where they start and end

    @classmethod
    def read(cls, output: str, lists: Mapping[str, WordList]) -> "Template":
        """`lists` are those of the pattern. Every value is tried now, so that few can fail when they are said."""
        pieces = ((piece, tuple(_uses(piece))) for piece in PIECE.finditer(output) if piece["command"])
        template = cls(output, tuple((piece.start(), piece.end(), uses) for piece, uses in pieces if uses))
        for command in template.commands:
            template._try_values(*command, lists)
        return template

    def filled(self, slots: Slots) -> str:
        """Raises DemivoxError for a value that cannot stand where its slot does."""
        pieces, done = [], 0
        for start, end, uses in self.commands:
            pieces += [self.output[done:start], self._command(start, end, uses, slots)]
            done = end
        return "".join(pieces) + self.output[done:]

    def _command(self, start: int, end: int, uses: Sequence[_Use], slots: Slots) -> str:
        """Once for each value of a repeated slot, and not at all if it lacks a key or a number."""
        commands = []
        for turn in range(max([1, *(len(slots[use.name]) for use in uses if use.role != "modifier")])):
            command, done = "", start
            for use in uses:
                values = slots[use.name]
                values = values if use.role == "modifier" or len(values) == 1 else values[turn : turn + 1]
                if not values and use.role not in ("count", "modifier"):
                    break
                command += self.output[done : use.start] + ("+".join(_as(use, value) for value in values))
                command += "1" * (not values and use.role == "count")
                done = use.end if values or use.role == "count" else self.output.index("+", use.end) + 1
            else:
                command += self.output[done:end]
                is_text = len(uses) == 1 and uses[0].role == "text"
                commands.append(values[0].replace("{", "{{") if is_text else re.sub(r"(?i)^\{ *press +", "{", command))
        return "".join(commands)

    def _try_values(self, start: int, end: int, uses: Sequence[_Use], lists: Mapping[str, WordList]) -> None:
        for use in uses:
            if use.name not in lists:
                advice = did_you_mean(use.name, lists) or f"; the phrase needs {{${use.name}}} too"
                raise LocatedError(f'the slot "{use.name}" is only in the output{advice}', self.output, use.start)
            if use.role == "text" and len(uses) > 1:
                message = f"a text cannot differ by platform; for a key, write {{press ${use.name}}}"
                raise LocatedError(message, self.output, use.start)
        values = {use.name: lists[use.name].some_values for use in uses}
        usual = {name: own[:1] for name, own in values.items()}
        # The first values alone come first, so that a mistake in one list is not blamed on another.
        trials = [(use, value) for use in uses for value in usual[use.name]]
        trials += [(use, value) for use in uses if use.role != "text" for value in values[use.name][1:]]
        for is_whole, (use, value) in ((whole, trial) for whole in (False, True) for trial in trials):
            try:
                if not is_whole:
                    _as(use, value)
                elif command := self._command(start, end, uses, usual | {use.name: [value]}):
                    parse_output(command)
            except DemivoxError as error:
                message = f'with "{value[:40]}" from the list "{use.name}": {error}'
                raise LocatedError(message, self.output, use.start) from error


def _uses(piece: re.Match[str]) -> Iterator[_Use]:
    command, offset = piece["command"], piece.start("command")
    borders = list(FOR_PLATFORM.finditer(command))
    for start, end in zip([0, *(b.end() for b in borders)], [*(b.start() for b in borders), len(command)], strict=True):
        for slot in _SLOT.finditer(command, start, end):
            before = re.sub(r"\s+", " ", command[start : slot.start()].lstrip().lower())
            after = re.sub(r"\s+", " ", command[slot.end() : end].rstrip().lower())
            role = next(role for role, a, b in _ROLES if re.fullmatch(a, before) and re.fullmatch(b, after))
            stem = re.split(r"\W", before)[-1]
            yield _Use(slot[1].lower(), role, offset + slot.start(), offset + slot.end(), stem)


def _as(use: _Use, value: str) -> str:
    """The value, written so that it can mean nothing but what its slot stands for."""
    if use.role in ("count", "number") and not re.fullmatch("[0-9]+", value):
        raise DemivoxError(f'a {use.role} must be a whole number; a list gives one as in "twice: 2", or as "1..10"')
    if use.role == "name":
        return re.sub("[{}|]", " ", value)
    if use.role == "word" and not re.fullmatch(r"\w[\w .-]*", value):
        raise DemivoxError("only a plain name can stand there")
    if use.role == "fragment" and not (value.isalnum() and find_key(use.stem + value)):
        raise DemivoxError(f'there is no key "{(use.stem + value)[:40]}"')
    if use.role not in ("key", "modifier"):
        return value
    names = [_KEY_NAMES.get(name, name) for name in key_names(_KEY_NAMES.get(value, value))]
    if not all(map(find_key, names)):
        raise DemivoxError('that names no key; a list gives one as in "alpha: a"')
    return "+".join(names)
