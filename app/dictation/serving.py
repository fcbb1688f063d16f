"""The engine's process. A request is a line of JSON and then its samples; an answer is a line of JSON."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.errors import DemivoxError


def main(arguments: Sequence[str]) -> int:
    """`serve FOLDER` ends when its input does, so it never outlives demivox. Or `convert SOURCE TARGET`."""
    sys.modules.setdefault("torch", None)  # type: ignore[arg-type]  # it would be imported wherever it is installed
    folders = [Path(argument) for argument in arguments[1:]]
    try:
        if arguments[0] == "convert":
            from app.dictation.conversion import convert

            convert(*folders)
            return 0
        from app.dictation.whisper import Whisper

        whisper = Whisper(folders[0])
    except DemivoxError as error:
        _answer(error=str(error))
        return 1
    except Exception as error:  # these libraries raise every kind for a bad file
        _answer(error=f"{folders[0]}: this cannot be used as a Whisper model: {str(error).strip()[:200]}")
        return 1
    for line in sys.stdin.buffer:
        request = json.loads(line)
        samples = np.frombuffer(sys.stdin.buffer.read(4 * request["samples"]), np.float32)
        try:
            _answer(text=whisper.transcribe(samples, request["language"], request["words"]) if len(samples) else "")
        except DemivoxError as error:
            _answer(error=str(error))
    return 0


def _answer(**answer: str) -> None:
    print(json.dumps(answer), flush=True)
