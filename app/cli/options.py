"""Options that several commands have."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from app.settings import ROWS
from app.settings.row import Range

FILES = "a WAV, FLAC, Ogg, Opus, MP3 or AIFF recording; - reads a WAV stream from standard input"


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=FILES)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def add_voice(parser: argparse.ArgumentParser, required: bool = False) -> None:
    parser.add_argument("--profile", type=Path, required=required, metavar="DIR", help="the folder of a voice profile")
    parser.add_argument("--models", type=Path, metavar="DIR", help="models from `demivox train`, for the shipped ones")


def add_settings(parser: argparse.ArgumentParser, command: str, *, default_to_stored: bool = False) -> None:
    """The flags that the settings' rows give this command."""
    for name, row in ROWS.items():
        if not row.flag or command not in row.flag.commands:
            continue
        default_text = "the app's setting" if default_to_stored else row.default
        allowed = f" It is {row.allowed}." if row.range else ""
        how: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
        if not isinstance(row.default, bool):
            how = {"metavar": row.flag.metavar, "choices": row.choices}
        if row.range:
            how["type"] = _number_in(row.range, type(row.default))
        summary = f"{row.meaning}{allowed} Default: {default_text}."
        parser.add_argument(
            row.flag.name, dest=name, default=None if default_to_stored else row.default, help=summary, **how
        )


def given_settings(options: argparse.Namespace) -> dict[str, Any]:
    """The values of the flags of `add_settings`, by setting."""
    values = {name: getattr(options, name, None) for name, row in ROWS.items() if row.flag}
    return {name: value for name, value in values.items() if value is not None}


def models(options: argparse.Namespace) -> dict[str, Any]:
    """The engine's keyword for `--models`."""
    return {"models": options.models} if options.models else {}


def _number_in(allowed: Range, kind: type) -> Callable[[str], float]:
    def number(text: str) -> float:
        value = kind(text.replace(",", "."))
        if not allowed.low <= value <= allowed.high:
            raise argparse.ArgumentTypeError(f"{text} is not between {allowed.low} and {allowed.high}")
        return value

    return number
