"""Options that several commands have."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from app.settings import RANGES, Settings

FILES = "a WAV, FLAC, Ogg, Opus, MP3 or AIFF recording; - reads a WAV stream from standard input"


def add_files(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=FILES)
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def add_voice(parser: argparse.ArgumentParser, required: bool = False) -> None:
    parser.add_argument("--profile", type=Path, required=required, metavar="DIR", help="the folder of a voice profile")
    parser.add_argument("--models", type=Path, metavar="DIR", help="models from `demivox train`, for the shipped ones")


def add_sensitivity(parser: argparse.ArgumentParser, default: float | None = Settings.sensitivity) -> None:
    summary = "from 0 to 1; higher accepts more"
    parser.add_argument("--sensitivity", type=number_for("sensitivity"), default=default, metavar="S", help=summary)


def models(options: argparse.Namespace) -> dict[str, Any]:
    """The engine's keyword for `--models`."""
    return {"models": options.models} if options.models else {}


def number_for(setting: str) -> Callable[[str], float]:
    low, high = RANGES[setting]

    def number(text: str) -> float:
        if not low <= (value := float(text.replace(",", "."))) <= high:
            raise argparse.ArgumentTypeError(f"{text} is not between {low} and {high}")
        return value

    return number
