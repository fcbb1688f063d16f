"""Reads the words in pictures, through the `tesseract` command. A picture goes through a pipe, never a file."""

import os
import shutil
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress

import numpy as np

from app.desktop.interface import Area
from app.desktop.picture.image import Reader, Word
from app.workers.processes import Child
from engine.errors import DemivoxError

_SECONDS = 8.0
_LEAST_CONFIDENCE = 40  # of 100
_SCATTERED_TEXT = "11"
_COMMAND = "tesseract", "stdin", "stdout", "--psm", _SCATTERED_TEXT, "--dpi", "192", "tsv"


def reader() -> Reader:
    if not shutil.which("tesseract"):
        raise DemivoxError("To click any words that you see, install Tesseract: the package tesseract-ocr.")
    return _read


def _read(images: Sequence[np.ndarray]) -> list[list[Word]]:
    """With a process for each image."""
    one_thread = os.environ | {"OMP_THREAD_LIMIT": "1"}  # its own threads are slower than one on a busy computer
    with ExitStack() as stack:
        children = [stack.enter_context(closing(Child("Tesseract", _COMMAND, environment=one_thread))) for _ in images]
        for child in children:
            stack.enter_context(child.time_limit(_SECONDS))
        for child, grey in zip(children, images, strict=True):
            with suppress(BrokenPipeError), child.input:  # then its output is empty
                child.input.write(f"P5 {grey.shape[1]} {grey.shape[0]} 255\n".encode() + grey.tobytes())
        return [_words_in(child.output.read().decode(errors="replace")) for child in children]


def _words_in(table: str) -> list[Word]:
    rows = table.splitlines()[1:]  # below the headings, the page itself has a row
    if not rows:
        raise DemivoxError("Tesseract did not read the window's picture. It needs the package tesseract-ocr-eng.")
    cells = (row.split("\t")[-6:] for row in rows)
    return [
        Word(text, Area(*map(int, box)))
        for *box, confidence, text in cells
        if text.strip() and float(confidence) >= _LEAST_CONFIDENCE
    ]
