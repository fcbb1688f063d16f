"""Cuts a picture between its lines of text, so that only the lines that are new have to be read."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

import numpy as np

from app.desktop.interface import Area
from app.desktop.picture.image import Reader, Word, background_of

_EDGE_DIFFERENCE = 12  # of 255
_NEAR_ROWS = 20  # no letter is twice as tall
_ROWS_UNDER_A_DOT, _LEAST_TEXT_ROWS = 3, 6
_NARROWEST_BOX_PIXELS, _BOX_HEIGHTS, _MOST_LEVEL_EDGES = 30, range(12, 100), 2000
_CORNER_PIXELS, _BORDER_PIXELS = 4, 1
_MARGIN_PIXELS = 8
_ROWS_FOR_EACH_IMAGE, _MOST_IMAGES = 120, 4  # a reader may take the images side by side


def bands_of(grey: np.ndarray) -> dict[Area, np.ndarray]:
    """What a box holds comes apart, since a reader takes a button or a selected row for a drawing."""
    rest, bands = grey.copy(), dict[Area, np.ndarray]()
    for box in sorted(_boxes_in(grey), key=lambda box: box.width * box.height):
        inside = rest[box.y : box.y + box.height, box.x : box.x + box.width]
        bands |= {place.moved(box.x, box.y): band for place, band in _between_gaps(inside.copy()).items()}
        inside[:] = background_of(inside)
    return bands | _between_gaps(rest)


def _boxes_in(grey: np.ndarray) -> Iterator[Area]:
    """Each lies between two level edges of the same length."""
    edges = np.abs(np.diff(grey.astype(np.int16), axis=0)) >= _EDGE_DIFFERENCE
    rows, ends = np.nonzero(np.diff(edges, axis=1, prepend=False, append=False))
    runs = np.column_stack([rows[::2], ends[::2], ends[1::2]])
    runs = runs[runs[:, 2] - runs[:, 1] >= _NARROWEST_BOX_PIXELS][:_MOST_LEVEL_EDGES]
    for top, left, right in runs.tolist():
        below = runs[(runs[:, 0] > top) & (np.abs(runs[:, 1:] - (left, right)) <= _CORNER_PIXELS).all(axis=1), 0]
        if len(below) and below[0] - top in _BOX_HEIGHTS:
            yield Area(left + _BORDER_PIXELS, top + 1, right - left - 2 * _BORDER_PIXELS, int(below[0]) - top)


def _between_gaps(grey: np.ndarray) -> dict[Area, np.ndarray]:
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


def read_bands(bands: Sequence[np.ndarray], reader: Reader, *, enlarge: bool) -> list[list[Word]]:
    """Each band's words, in its own pixels. The bands are stacked, since a reader takes long to start."""
    if not bands:
        return []
    width = max(band.shape[1] for band in bands)
    padded = [_black_on_white(band, width) for band in bands]
    count = min(1 + sum(map(len, bands)) // _ROWS_FOR_EACH_IMAGE, _MOST_IMAGES, len(bands))
    stacks = np.array_split(np.arange(len(bands)), count)
    images = [np.vstack([padded[place] for place in stack]) for stack in stacks]
    found = []
    for stack, words in zip(stacks, reader([*map(_enlarged, images)] if enlarge else images), strict=True):
        heights = [len(padded[place]) for place in stack]
        for height, bottom in zip(heights, accumulate(heights), strict=True):
            found.append(_between(bottom - height, bottom, words, 2 if enlarge else 1))
    return found


def _between(top: int, bottom: int, words: list[Word], scale: int) -> list[Word]:
    own = (word for word in words if top <= word.area.centre[1] / scale < bottom)
    return [Word(text, area.scaled(1 / scale).moved(-_MARGIN_PIXELS, -top - _MARGIN_PIXELS)) for text, area in own]


def _black_on_white(band: np.ndarray, width: int) -> np.ndarray:
    """With margins that make all bands equally wide."""
    ink = np.abs(band.astype(int) - background_of(band))
    margins = (_MARGIN_PIXELS, _MARGIN_PIXELS), (_MARGIN_PIXELS, _MARGIN_PIXELS + width - band.shape[1])
    return (255 - np.pad(255 * ink // max(ink.max(), 1), margins)).astype(np.uint8)


def _enlarged(grey: np.ndarray) -> np.ndarray:
    """Twice the size, and smooth: each new pixel is mixed with its nearer neighbour."""
    large = grey.astype(np.uint16)
    for _ in ("rows", "columns"):
        large = np.repeat(large, 2, axis=0)
        padded = np.pad(large, ((1, 1), (0, 0)), mode="edge")
        large = ((padded[:-2] + 2 * large + padded[2:]) // 4).T
    return large.astype(np.uint8)
