"""What was heard, as lines for people or as JSON."""

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from app.cli import complain
from engine.errors import DemivoxError

Row = dict[str, Any]
_DECIMALS = {"start": 2, "end": 2, "confidence": 6}


def print_files(
    files: Sequence[str], rows_of: Callable[[str], Iterable[Row]], describe: Callable[[Row], str] | None
) -> int:
    """Print each file's rows, as JSON if there is no `describe`. A bad file gets a line, and makes the status 1."""
    announce_compiling()
    status = 0
    for file in files:
        try:
            for row in rows_of(file):
                times = f"{row['start']:7.2f} {row['end']:7.2f}"
                print(f"{file} {times}  {describe(row)}" if describe else as_json({"file": file, **row}))
                sys.stdout.flush()  # a stream may never end
        except DemivoxError as error:
            complain(error)
            status = 1
    return status


def as_json(row: Row) -> str:
    rounded = {name: round(float(row[name]), decimals) for name, decimals in _DECIMALS.items() if name in row}
    return json.dumps({name: value for name, value in (row | rounded).items() if value is not None})


def announce_compiling() -> None:
    from engine.kernels import is_compiled

    if not is_compiled():
        complain("compiling the recogniser for this computer; this takes up to half a minute, and happens once")


def announce_waiting() -> None:
    complain("another demivox is changing this profile; waiting for it to finish")
