"""Reads a dictionary. A bad line is reported, and the other lines keep working."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from engine.actions.kinds import Chord, Edit, Nothing, Scroll, Times
from engine.actions.output import parse_output
from engine.actions.template import Template
from engine.dictation.forms import FORMS
from engine.dictionary.effect import Effect
from engine.dictionary.entry import Entry
from engine.dictionary.syntax import limits
from engine.dictionary.syntax.directives import Directives, is_directive
from engine.dictionary.syntax.lines import is_entry, is_list, split_entry, split_lines
from engine.dictionary.syntax.lists import ListReader, list_name
from engine.dictionary.syntax.located import LocatedError
from engine.dictionary.syntax.other_tools import as_written_here
from engine.dictionary.syntax.pattern import is_pattern, read_pattern
from engine.dictionary.syntax.table import Line, read_lines
from engine.dictionary.syntax.text import CODE_PAGES, decode, read_bytes
from engine.errors import DemivoxError
from engine.grammar.elements import Slot, WordList, leaves, lists_in
from engine.grammar.live_lists import is_dictated
from engine.readings.pronouncer import Pronouncer
from engine.vocabulary import Phrase

OutsideLists = Mapping[str, Mapping[str, str]]  # by name: the value of each thing that can be said
_FORMATTER = re.compile(rf"(?i)\{{ ?(\$\w+|{'|'.join(FORMS)}) ?: ?\$words ?\}}")
_TOO_MANY_VALUES = f"the slots of a dictionary may have at most {limits.SLOT_VALUES:,} values together"


@dataclass(frozen=True)
class Problem:
    source: str
    line: int
    message: str
    column: int = 0  # none where it is the line as a whole
    phrase: str = field(default="", compare=False)  # that the line is meant to have

    @property
    def place(self) -> str:
        return f"{self.source}:{self.line}:{self.column}" if self.column else f"{self.source}:{self.line}"

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


@dataclass(frozen=True)
class Dictionary:
    name: str
    path: Path | None
    entries: tuple[Entry, ...]
    problems: tuple[Problem, ...] = ()
    windows: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()
    chain: bool = False
    always: bool = False
    grid: bool = False
    numbered: bool = False
    moving: bool = False
    list_lines: Mapping[str, int] = field(default_factory=dict, compare=False)  # the first of each list
    code_page_warning: str = ""  # for a file that is not Unicode

    @property
    def follows_windows(self) -> bool:
        return bool(self.windows or self.kinds)

    @property
    def is_choosable(self) -> bool:
        """It makes no sense to choose one that is always on, or made for marks."""
        return not (self.always or self.marks)

    @property
    def marks(self) -> set[str]:
        """Those with which it is active."""
        return {name for name in ("grid", "numbered", "moving") if getattr(self, name)}

    @cached_property
    def outputs(self) -> Mapping[str, str]:
        """By the words of each line that has no slot, for `{as: ...}`. A line that uses that itself is left out."""
        plain = [each for each in self.entries if not lists_in(each.phrase.element) and not each.borrows]
        return {said.key: entry.output for entry in reversed(plain) for said in entry.sentences}

    @property
    def source(self) -> str:
        """What messages call it."""
        return str(self.path or self.name)


def load_dictionary(
    path: Path, pronouncer: Pronouncer | None = None, outside: OutsideLists | None = None
) -> Dictionary:
    """Raises DemivoxError only if the file as a whole cannot be used."""
    text, encoding = decode(read_bytes(path), str(path))
    dictionary = parse_dictionary(text, path.stem, path, pronouncer, outside)
    if code_page := CODE_PAGES.get(encoding.codec):
        warning = f"read as {code_page}; if letters come out wrong, save it as UTF-8"
        return replace(dictionary, code_page_warning=warning)
    return dictionary


def parse_dictionary(
    text: str,
    name: str,
    path: Path | None = None,
    pronouncer: Pronouncer | None = None,
    outside: OutsideLists | None = None,
) -> Dictionary:
    source = str(path or name)
    written = split_lines(text)
    lines = _lines_within_limits(written, path)
    pronouncer, directives = pronouncer or Pronouncer(), Directives()
    entries: dict[str, Entry] = {}
    problems = []

    @contextmanager
    def reported(number: int) -> Iterator[None]:
        try:
            yield
        except DemivoxError as error:
            column = error.column_in(written[number - 1]) if isinstance(error, LocatedError) else 0
            line = lines[number - 1].text
            phrase = split_entry(line).phrase if is_entry(line) else ""
            problems.append(Problem(source, number, str(error), column, phrase))

    lists, list_lines = ListReader(pronouncer), dict[str, int]()
    for number, line in enumerate(lines, 1):
        if is_list(line.text):
            with reported(number):
                list_lines.setdefault(list_name(line.text), number)
                lists.read(_undamaged(line.text))
    for listed, values_said in (outside or {}).items():
        if listed not in lists and f"${listed}" in text.lower():
            lists.add(listed, values_said)
    room = limits.SLOT_VALUES
    for number, line in enumerate(lines, 1):
        with reported(number):
            if line.problem:
                raise DemivoxError(line.problem)
            if is_directive(line.text):
                directives = directives.with_line(line.text)
            elif is_entry(line.text):
                if room <= 0 and "{$" in line.text.partition("=")[0]:
                    raise DemivoxError(_TOO_MANY_VALUES)  # before its lists are built
                entry = _parse_entry(number, _undamaged(line.text), lists, pronouncer)
                values = _slot_values(entry.phrase)
                if values > max(room, 0):
                    room -= limits.RANGE_VALUES  # so that such lines cannot go on for ever
                    raise LocatedError(_TOO_MANY_VALUES, entry.phrase.text, entry.phrase.text.index("{"))
                room -= values
                first = entries.setdefault(entry.key, entry)
                same_output = first.output == entry.output if entry.template else first.actions == entry.actions
                if not same_output or first.phrase.words != entry.phrase.words:
                    raise DemivoxError(f'"{entry.phrase.text}" is already on line {first.line}, which is the one used')
    dictates = any(entry.phrase.is_prose and isinstance(entry.phrase.pattern, Slot) for entry in entries.values())
    found = tuple(entries.values())
    if directives.chain or dictates:
        marked = (replace(entry.phrase, chains=directives.chain, serves_dictation=dictates) for entry in found)
        found = tuple(replace(entry, phrase=phrase) for entry, phrase in zip(found, marked, strict=True))
    problems.sort(key=lambda problem: problem.line)
    return Dictionary(name, path, found, tuple(problems), **vars(directives), list_lines=list_lines)


def _lines_within_limits(written: list[str], path: Path | None) -> list[Line]:
    """The first line beyond a limit gets that as its problem, and those after it are dropped."""
    lines = read_lines(written[: limits.LINES], path)
    phrase_places = [index for index, line in enumerate(lines) if is_entry(line.text)]
    if len(phrase_places) > limits.PHRASES:
        lines, limit = lines[: phrase_places[limits.PHRASES]], f"{limits.PHRASES:,} phrases"
    elif len(written) > limits.LINES:
        limit = f"{limits.LINES:,} lines"
    else:
        return lines
    problem = f"a dictionary may have at most {limit}; move this line and the rest to another, or they do not work"
    return [*lines, Line("", problem=problem)]


def _undamaged(line: str) -> str:
    if "\ufffd" in line:
        raise DemivoxError("a character on this line is damaged; type it again, and save the file as UTF-8")
    return line


def _slot_values(phrase: Phrase) -> int:
    lists = [leaf.listed for leaf in leaves(phrase.element) if isinstance(leaf, Slot)]
    return sum(len(listed.choice.items) + limits.RANGE_VALUES * len(listed.spans) for listed in lists)


def _parse_entry(number: int, line: str, lists: Mapping[str, WordList], pronouncer: Pronouncer) -> Entry:
    text, reading, output = split_entry(line)
    if not re.search("[=＝\t]", line):
        raise DemivoxError('there is no "=": a line is written "phrase = output"')
    if not text:
        raise DemivoxError('there is no phrase before the "="')
    if not is_pattern(text):
        return _parse_phrase(number, line, pronouncer)
    try:
        return _parse_pattern(number, f"{text} [{reading}]" if reading else text, output, lists, pronouncer)
    except DemivoxError as error:
        # Before there were patterns, brackets and bars were punctuation, as in "pipe (|)".
        with suppress(DemivoxError):
            return replace(_parse_phrase(number, line, pronouncer), no_pattern_because=str(error))
        raise


def _parse_phrase(number: int, line: str, pronouncer: Pronouncer) -> Entry:
    text, reading, output = split_entry(line)
    written = f"{text} [{reading}]" if reading else text
    if optional := re.search(r"\[([^\[\]]+)\]", text):
        advice = f'for optional words or choices, write "{as_written_here(written)}"'
        raise LocatedError(f'a reading goes at the end: "phrase [reading] = output"; {advice}', text, optional.start())
    if re.search(r"[\[\]]", text):
        raise DemivoxError('a reading goes in one pair of brackets after the phrase: "phrase [reading] = output"')
    if re.search("[{}]", text):
        raise DemivoxError('keys go after the "=": a line is written "phrase = output"')
    if re.search("[{}]", reading) or ("\t" in line and reading.lower() in ("output", "keys")) or "\t" in output:
        raise DemivoxError("the columns are phrase and output, or phrase, reading and output; a Tab key is {tab}")
    try:
        actions = parse_output(output)
    except DemivoxError:
        Template.read(output, {})  # which knows better, if the cause is a slot
        raise
    phrase = _marked(pronouncer.phrase(text, reading), Effect(output, actions))
    return Entry(number, phrase, reading, output, actions, tuple(pronouncer.guessed(text, reading)))


def _parse_pattern(number: int, text: str, output: str, lists: Mapping[str, WordList], pronouncer: Pronouncer) -> Entry:
    phrase, guessed = read_pattern(text, lists, pronouncer)
    used = lists_in(phrase.element)
    template = Template.read(output, used)
    first_values = {name: listed.some_values[:1] for name, listed in used.items()}
    actions = template.filled(first_values)[1] or (Nothing(),)
    if is_dictated(phrase.element):
        is_prose = bool(re.fullmatch(r"(?i)\{ ?\$words ?\}", output))
        is_formatter = bool(_FORMATTER.fullmatch(output) and re.fullmatch(r"(?i).+\{ ?\$words ?\}", text))
        phrase = replace(phrase, is_prose=is_prose, is_formatter=is_formatter)
    phrase = _marked(phrase, Effect(output, actions, template))
    return Entry(number, phrase, "", output, actions, tuple(dict.fromkeys(guessed)), template)


def with_output(entry: Entry, output: str) -> Entry:
    """The same line with another output. Raises DemivoxError if that is none."""
    used = lists_in(entry.phrase.element)
    template = Template.read(output, used)
    _, actions = template.filled({name: listed.some_values[:1] for name, listed in used.items()})
    phrase = _marked(entry.phrase, Effect(output, actions, template))
    changed = replace(entry, phrase=phrase, output=output, actions=actions, filled_from=entry)
    return replace(changed, template=template) if entry.template else changed


def _marked(phrase: Phrase, effect: Effect) -> Phrase:
    """With what the recogniser has to know of its actions."""
    actions = effect.actions
    chords = [set(action.keys) for action in actions if isinstance(action, Chord) and len(action.keys[-1]) == 1]
    is_shortcut = any(keys & {"ctrl", "alt", "super"} for keys in chords)
    refuses = any(isinstance(action, Nothing) and action != Nothing() for action in actions)
    return replace(
        phrase,
        effect=effect,
        follows=isinstance(actions[0], Times),
        is_shortcut=is_shortcut or refuses,
        only_selects=all(isinstance(action, Edit) and action.verb == "select" for action in actions),
        only_scrolls=all(isinstance(action, Scroll) for action in actions),
    )
