"""Turn Talon's .talon and .talon-list files, Numen's .phrases files and spreadsheets into dictionaries of yours."""

import argparse
import sys
from pathlib import Path

from app.cli import complain
from engine.errors import DemivoxError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    summary = "files or folders; Talon commands may use any .talon-list file that is given with them"
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help=summary)
    summary = "write the one dictionary to this new file, or print it (-), in place of adding it to yours"
    parser.add_argument("--output", "-o", metavar="FILE", help=summary)


def run(options: argparse.Namespace) -> int:
    from app.help.hidden import hidden_commands
    from app.store.dictionaries import Library
    from app.store.folders import dictionaries_folder
    from engine.dictionary.importing.files import NUMEN, TALON, TALON_LIST, convert

    files = []
    for path in options.files:
        inside = [each for each in sorted(path.rglob("*")) if each.suffix.lower() in (TALON, TALON_LIST, NUMEN)]
        if path.is_dir() and not inside:
            raise DemivoxError(f"{path}: there are no {TALON}, {TALON_LIST} or {NUMEN} files in this folder")
        files += inside or [path]
    lists = [file for file in files if file.suffix.lower() == TALON_LIST]
    if any(file.suffix.lower() == TALON for file in files):
        files = [file for file in files if file not in lists]
    if options.output and len(files) > 1:
        raise DemivoxError(f"--output takes one dictionary, and these files make {len(files)}")
    library, status = Library(dictionaries_folder()), 0
    for file in files:
        try:
            imported = convert(file, library.pronouncer, lists)
            if options.output == "-":
                sys.stdout.buffer.write(imported.document.text.encode())  # UTF-8, whatever the terminal's encoding
                complain(f"{file}: {imported.summary}")
            elif not imported.commands:
                print(f"{file}: {imported.summary}")
            elif options.output:
                if Path(options.output).exists():
                    raise DemivoxError(f"{options.output}: the file is there already, and was left as it is")
                imported.document.save(Path(options.output))
                print(f"{file}: {imported.summary}. Written to {options.output}")
            else:
                name, when = library.add(file.stem, imported.document), imported.document.directives
                active = "always" if when.always else "once you choose it"
                if when.windows or when.kinds:
                    active = "in its windows"
                print(f"{file}: {imported.summary}. Written to {library.path(name)}, and active {active}")
                if hidden := hidden_commands(library, name):
                    print(f"{file}: {hidden}")
        except DemivoxError as error:
            complain(error)
            status = 1
    return status
