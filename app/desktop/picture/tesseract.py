"""Reads the words in a picture, through the `tesseract` command. The picture goes through a pipe, never a file."""

import os
import shutil
from collections import defaultdict
from contextlib import closing, suppress
from typing import NamedTuple

import numpy as np

from app.desktop.interface import Area
from app.workers.processes import Child
from engine.errors import DemivoxError

MISSING = "To click the words in a window's picture, install Tesseract: the package tesseract-ocr."
_SCALE = 2  # a screen's letters are too small for it
_LARGEST_SCALED_WIDTH = 2000  # pixels; a wider picture is from a screen with large letters
_SECONDS = 8.0
_LEAST_CONFIDENCE = 40  # of 100
_SCATTERED_TEXT = "11"


class Word(NamedTuple):
    text: str
    area: Area


def is_installed() -> bool:
    return bool(shutil.which("tesseract"))


def read_lines(grey: np.ndarray, area: Area) -> list[list[Word]]:
    """`area` is where the picture lies on the screen."""
    scale = _SCALE if area.width <= _LARGEST_SCALED_WIDTH else 1
    lines = defaultdict(list)
    for row in _table(_enlarged(grey) if scale > 1 else grey).splitlines()[1:]:
        _, _, block, paragraph, line, _, *box, confidence, text = row.split("\t")
        if text.strip() and float(confidence) >= _LEAST_CONFIDENCE:
            left, top, width, height = (int(number) // scale for number in box)
            lines[block, paragraph, line].append(Word(text, Area(area.x + left, area.y + top, width + 1, height + 1)))
    return list(lines.values())


def _enlarged(grey: np.ndarray) -> np.ndarray:
    """Twice the size, and smooth: each new pixel is mixed with its nearer neighbour."""
    large = grey.astype(np.uint16)
    for _ in ("rows", "columns"):
        large = np.repeat(large, 2, axis=0)
        padded = np.pad(large, ((1, 1), (0, 0)), mode="edge")
        large = ((padded[:-2] + 2 * large + padded[2:]) // 4).T
    return large.astype(np.uint8)


def _table(grey: np.ndarray) -> str:
    # Dark text on light is read at the first try, and the opposite only at a second.
    dark_on_light = grey if np.median(grey) >= 128 else 255 - grey
    height, width = grey.shape
    command = "tesseract", "stdin", "stdout", "--psm", _SCATTERED_TEXT, "--dpi", "192", "tsv"
    one_thread = os.environ | {"OMP_THREAD_LIMIT": "1"}  # more are slower on a busy computer
    with closing(Child("Tesseract", command, environment=one_thread)) as child, child.time_limit(_SECONDS):
        with suppress(BrokenPipeError):  # its status tells
            child.input.write(f"P5 {width} {height} 255\n".encode() + dark_on_light.tobytes())
        finished = child.finish()
    if finished.status:
        raise DemivoxError("Tesseract could not read the window's picture. It needs its English data.")
    return finished.output.decode(errors="replace")
