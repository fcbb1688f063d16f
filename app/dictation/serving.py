"""The engine's process. It writes sentences down, and scores utterances for the second opinion."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from app.cli.lean_start import start_lean
from app.dictation.messages import Hints, receive, send
from engine.errors import DemivoxError

if TYPE_CHECKING:
    from app.dictation.whisper import Whisper
    from engine.scorer.head import HeadScorer


def main(arguments: Sequence[str]) -> int:
    """`serve` ends when its input does, so it never outlives demivox. Or `convert SOURCE TARGET`."""
    sys.modules.setdefault("torch", None)  # type: ignore[arg-type]  # it would be imported wherever it is installed
    if arguments[0] == "convert":
        return _convert(Path(arguments[1]), Path(arguments[2]))
    with suppress(ValueError, BrokenPipeError):
        while True:
            facts, arrays = receive(sys.stdin.buffer)
            try:
                send(sys.stdout.buffer, *_answer(facts, arrays))
            except DemivoxError as error:
                send(sys.stdout.buffer, {"error": str(error)})
    return 0


def _answer(facts: dict[str, Any], arrays: list[np.ndarray]) -> tuple[dict[str, Any], list[np.ndarray]]:
    if facts["task"] == "score":
        return {}, [_head(facts["model"], facts["head"]).scores(*arrays)]
    whisper, (samples,) = _whisper(facts["model"]), arrays
    hints = Hints(*facts["hints"])
    return {
        "guesses": whisper.transcribe(samples, facts["language"], facts["words"], hints) if len(samples) else []
    }, []


@lru_cache(maxsize=1)
def _whisper(model: str) -> "Whisper":
    with _loading(Path(model)):
        from app.dictation.whisper import Whisper

        return Whisper(Path(model))


@lru_cache(maxsize=1)
def _head(model: str, head: str) -> "HeadScorer":
    start_lean()
    from app.dictation.encoder_weights import load_encoder
    from engine.scorer.head import Head, HeadScorer

    return HeadScorer(Head.load(Path(head)), load_encoder(Path(model)))


def _convert(source: Path, target: Path) -> int:
    try:
        with _loading(source):
            from app.dictation.conversion import convert

            convert(source, target)
    except DemivoxError as error:
        send(sys.stdout.buffer, {"error": str(error)})
        return 1
    return 0


@contextmanager
def _loading(folder: Path) -> Iterator[None]:
    try:
        yield
    except DemivoxError:
        raise
    except Exception as error:  # these libraries raise every kind for a bad file
        raise DemivoxError(f"{folder}: this cannot be used as a Whisper model: {str(error).strip()[:200]}") from error
