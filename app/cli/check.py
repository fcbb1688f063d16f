"""Report a dictionary's errors, guessed readings and phrases that sound alike. The status is 1 on errors."""

import argparse
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from app.scripts.process import OFF, Catalogue, no_such_action, read_scripts_once
from engine.errors import DemivoxError

if TYPE_CHECKING:
    from app.store.dictionaries import Library
    from engine.dictionary.syntax.parser import Dictionary


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "dictionaries",
        nargs="*",
        metavar="DICTIONARY",
        help="files or names, checked as if they were active together (default: all of yours and the shipped ones)",
    )


def run(options: argparse.Namespace) -> int:
    from app.settings import load_settings
    from app.store.dictionaries import Library
    from app.store.folders import dictionaries_folder

    library = Library(dictionaries_folder())
    dictionaries = []
    may_run_scripts = load_settings()[0].scripts
    scripts = read_scripts_once(is_allowed=may_run_scripts)
    library.set_script_lists(scripts.values)
    errors = _print_all(f"error: {problem}" for problem in scripts.problems)
    warnings = 0
    for name in dict.fromkeys(options.dictionaries or map(library.path, library.names())):
        try:
            dictionary = library.resolve(name)
        except DemivoxError as error:
            print(error)
            errors += 1
            continue
        dictionaries.append(dictionary)
        errors += _print_all(_errors(dictionary, library))
        errors += _print_all(_unknown_calls(dictionary, scripts if may_run_scripts else None))
        warnings += _print_all(_warnings(dictionary))
    warnings += _print_all(_phrases_that_sound_alike(dictionaries))
    phrases = sum(len(dictionary.entries) for dictionary in dictionaries)
    print(f"{_counted(phrases, 'phrase')}, {_counted(errors, 'error')}, {_counted(warnings, 'warning')}")
    return 1 if errors else 0


def _errors(dictionary: "Dictionary", library: "Library") -> Iterator[str]:
    from app.store.dictionaries import dictionary_files
    from engine.dictionary.editing.review import unknown_targets

    beside = [path.stem for path in dictionary_files(dictionary.path.parent)] if dictionary.path else []
    problems = [*dictionary.problems, *unknown_targets(dictionary, library.names() + beside)]
    for problem in sorted(problems, key=lambda problem: problem.line):
        yield f"{problem.place}: error: {problem.message}"
    if not dictionary.entries and not problems:
        yield f'{dictionary.source}: error: there are no phrases in it; a line is written "phrase = output"'


def _unknown_calls(dictionary: "Dictionary", scripts: Catalogue | None) -> Iterator[str]:
    from engine.actions.kinds import Call

    for entry in dictionary.entries:
        for call in entry.actions:
            if isinstance(call, Call) and not (scripts and call.name.lower() in scripts.actions):
                cause = no_such_action(call.name, scripts) if scripts else OFF
                yield f"{dictionary.source}:{entry.line}: error: {cause}"


def _warnings(dictionary: "Dictionary") -> Iterator[str]:
    from engine.dictionary.editing.likeness import confusable_values
    from engine.dictionary.editing.review import remarks

    if dictionary.code_page_warning:
        yield f"{dictionary.source}: warning: {dictionary.code_page_warning}"
    for remark in (*remarks(dictionary), *confusable_values(dictionary)):
        yield f"{remark.place}: warning: {remark.message}"


def _phrases_that_sound_alike(dictionaries: Sequence["Dictionary"]) -> Iterator[str]:
    from engine.dictionary.active import combine
    from engine.dictionary.editing.likeness import confusable_entries

    active = combine(dictionaries)
    for first, second in confusable_entries(active.entries.values()):
        here, there = (f"{active.home(entry).source}:{entry.line}" for entry in (first, second))
        yield f'{here}: warning: "{first.phrase.text}" sounds like "{second.phrase.text}" ({there})'


def _print_all(lines: Iterator[str]) -> int:
    count = 0
    for line in lines:
        print(line)
        count += 1
    return count


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
