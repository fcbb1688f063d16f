"""Any file that can become a dictionary."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from engine.actions.keys import PLATFORM
from engine.dictionary.editing.document import Document
from engine.dictionary.importing import numen, talon
from engine.dictionary.importing.conversion import Conversion, Imported
from engine.dictionary.syntax.parser import parse_dictionary
from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer

TALON, TALON_LIST, NUMEN = ".talon", ".talon-list", ".phrases"


def convert(path: Path, pronouncer: Pronouncer, list_files: Iterable[Path] = ()) -> Imported:
    """Talon's commands take their lists from `list_files`, and from those of the set-up that they lie in."""
    suffix, conversion = path.suffix.lower(), Conversion(path.name)
    if suffix == TALON:
        talon.read_commands(read_text(path), _lists(path, list_files), _snippets(path), conversion)
    elif suffix == TALON_LIST:
        name, values = talon.read_list(read_text(path))
        if not name:
            raise DemivoxError(f'{path}:1: a Talon list starts with "list: user.name", and a line with a dash')
        talon.list_as_commands(name, values, conversion)
    elif suffix == NUMEN:
        numen.read_phrases(read_text(path), conversion)
    else:
        document = Document.load(path)
        if not (entries := parse_dictionary(document.text, path.stem, path, pronouncer).entries):
            raise DemivoxError(f'{path}: there are no phrases in it; a line is written "phrase = output"')
        return Imported(document, len(entries), 0)
    return conversion.finish(pronouncer)


def _of_the_set_up(path: Path, suffix: str) -> list[Path]:
    """Those in the `core` folder of the community's set-up, and then those beside the file."""
    cores = (folder / "core" for folder in path.absolute().parents)
    core = next((each for each in cores if (each / "keys").is_dir()), None)
    files = [*(sorted(core.rglob("*")) if core else ()), *sorted(path.parent.iterdir())]
    return [each for each in files if each.suffix.lower() == suffix]


def _snippets(path: Path) -> list[str]:
    texts = []
    for file in _of_the_set_up(path, ".snippet"):
        with suppress(DemivoxError):  # the commands that need it say so
            texts.append(read_text(file).replace("\r\n", "\n"))
    return texts


def _lists(path: Path, given: Iterable[Path]) -> talon.Lists:
    beside = _of_the_set_up(path, TALON_LIST)
    lists = {}
    # The last with a name counts: one that was given, and one for this system.
    for file in sorted([*beside, *given], key=lambda each: each.parent.name == PLATFORM[:3]):
        with suppress(DemivoxError):  # the commands that need it say so
            name, values = talon.read_list(read_text(file))
            lists[name] = values
    return lists
