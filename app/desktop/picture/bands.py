"""Cuts a picture between its lines of text, so that only the lines that are new have to be read."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from app.desktop.interface import Area
from app.desktop.picture.image import Lines, Reader, Word, background_of

_EDGE_DIFFERENCE = 12  # of 255
_NEAR_ROWS = 20  # no letter is twice as tall
_ROWS_UNDER_A_DOT, _LEAST_TEXT_ROWS = 3, 6
_MARGIN_PIXELS = 8
_ROWS_FOR_EACH_IMAGE, _MOST_IMAGES = 120, 4  # a reader may take the images side by side


def bands_of(grey: np.ndarray) -> dict[Area, np.ndarray]:
    """What lies between the gaps. A gap crosses no edges but those of long upright lines, such as a page's."""
    edges = np.abs(np.diff(grey.astype(np.int16), axis=1)) >= _EDGE_DIFFERENCE
    is_upright = _counts_near(_counts_near(edges) == 2 * _NEAR_ROWS + 1) > 0
    edges &= ~is_upright
    bands = {}
    for rows in _runs_of(np.flatnonzero(edges.any(axis=1))):
        left, right = map(int, np.flatnonzero(edges[rows].any(axis=0))[[0, -1]])
        bands[Area(left, rows.start, right + 2 - left, len(rows))] = grey[rows, left : right + 2]
    return bands


def _runs_of(rows: np.ndarray) -> list[range]:
    bands: list[range] = []
    for run in np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1) if len(rows) else ():
        band = range(int(run[0]), int(run[-1]) + 1)
        is_close = bands and band.start - bands[-1].stop <= _ROWS_UNDER_A_DOT
        if is_close and min(len(band), len(bands[-1])) < _LEAST_TEXT_ROWS:  # the dot of an i, or an underscore
            band = range(bands.pop().start, band.stop)
        bands.append(band)
    return [band for band in bands if len(band) >= _LEAST_TEXT_ROWS]


def _counts_near(marks: np.ndarray) -> np.ndarray:
    """For each pixel, how many are marked in its column, up to `_NEAR_ROWS` away."""
    totals = np.pad(marks, ((_NEAR_ROWS + 1, _NEAR_ROWS), (0, 0))).cumsum(axis=0, dtype=np.int16)
    return totals[2 * _NEAR_ROWS + 1 :] - totals[: len(marks)]


def read_bands(bands: Sequence[np.ndarray], reader: Reader, *, enlarge: bool) -> list[Lines]:
    """Each band's words, in its own pixels. The bands are stacked, since a reader takes long to start."""
    if not bands:
        return []
    width = max(band.shape[1] for band in bands)
    padded = [_with_margins(_dark_on_light(band), width) for band in bands]
    count = min(1 + sum(map(len, bands)) // _ROWS_FOR_EACH_IMAGE, _MOST_IMAGES, len(bands))
    stacks = np.array_split(np.arange(len(bands)), count)
    images = [np.vstack([padded[place] for place in stack]) for stack in stacks]
    found = []
    for stack, lines in zip(stacks, reader([*map(_enlarged, images)] if enlarge else images), strict=True):
        heights = [len(padded[place]) for place in stack]
        for height, bottom in zip(heights, accumulate(heights), strict=True):
            found.append(_between(bottom - height, bottom, lines, 2 if enlarge else 1))
    return found


def _between(top: int, bottom: int, lines: Lines, scale: int) -> Lines:
    def in_the_band(area: Area) -> Area:
        return area.scaled(1 / scale).moved(-_MARGIN_PIXELS, -top - _MARGIN_PIXELS)

    own = (line for line in lines if top <= line[0].area.centre[1] / scale < bottom)
    return [[Word(word.text, in_the_band(word.area)) for word in line] for line in own]


def _with_margins(band: np.ndarray, width: int) -> np.ndarray:
    right = _MARGIN_PIXELS + width - band.shape[1]
    return np.pad(
        band, ((_MARGIN_PIXELS, _MARGIN_PIXELS), (_MARGIN_PIXELS, right)), constant_values=background_of(band)
    )


def _dark_on_light(grey: np.ndarray) -> np.ndarray:
    """Tesseract reads the opposite only at a second try."""
    return grey if background_of(grey) >= 128 else 255 - grey


def _enlarged(grey: np.ndarray) -> np.ndarray:
    """Twice the size, and smooth: each new pixel is mixed with its nearer neighbour."""
    large = grey.astype(np.uint16)
    for _ in ("rows", "columns"):
        large = np.repeat(large, 2, axis=0)
        padded = np.pad(large, ((1, 1), (0, 0)), mode="edge")
        large = ((padded[:-2] + 2 * large + padded[2:]) // 4).T
    return large.astype(np.uint8)
