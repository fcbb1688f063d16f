"""A window's picture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from app.desktop.area import Area

_VISIBLE_DIFFERENCE = 48  # of 255
_MOST_CHANGED_SHARE = 0.04  # of a word's pixels
_CARET_PIXELS = 2  # one may blink in it
_LEAST_UNCOVERED_SHARE = 0.3  # a number may lie on it
_LEAST_CORRELATION = 0.85


class Word(NamedTuple):
    text: str
    area: Area


Reader = Callable[[Sequence[np.ndarray]], list[list[Word]]]  # each grey image's words, in that image's pixels


@dataclass(frozen=True, eq=False, repr=False)
class Picture:
    """It is only ever kept in memory."""

    area: Area  # on the screen
    grey: np.ndarray  # bytes, by row and column. A scaled monitor has more of them than the area has pixels.
    reader: Reader  # this system's. Any thread may call it.
    window: int = 0
    covers: tuple[Area, ...] = ()  # demivox's own windows, which have been blanked out

    @property
    def scale(self) -> float:
        return self.grey.shape[1] / self.area.width

    def cut_to(self, part: Area) -> "Picture":
        return replace(self, area=part, grey=self.grey[self._pixels_of(part)])

    def without(self, covers: Sequence[Area]) -> "Picture":
        grey, blank = self.grey.copy(), background_of(self.grey[::8, ::8])
        for cover in covers:
            grey[self._pixels_of(cover)] = blank
        return replace(self, grey=grey, covers=tuple(covers))

    def background_of(self, part: Area) -> int:
        return background_of(self.grey[self._pixels_of(part)])

    def still_shows(self, part: Area, earlier: "Picture") -> bool:
        if not self._is_in_the_place_of(earlier):
            return False
        is_seen, pixels = np.ones(self.grey.shape, bool), self._pixels_of(part)
        for cover in self.covers + earlier.covers:
            is_seen[self._pixels_of(cover)] = False
        if is_seen[pixels].mean() < _LEAST_UNCOVERED_SHARE:
            return False
        differences = np.abs(self.grey[pixels].astype(int) - earlier.grey[pixels])
        has_changed = (differences > _VISIBLE_DIFFERENCE) & is_seen[pixels]
        is_a_caret = has_changed.any(axis=0).sum() <= _CARET_PIXELS * self.scale
        return bool(is_a_caret or has_changed[is_seen[pixels]].mean() <= _MOST_CHANGED_SHARE)

    def has_same_shapes(self, part: Area, earlier: "Picture") -> bool:
        """In whatever colours."""
        if not self._is_in_the_place_of(earlier):
            return False
        now, then = (each.grey[self._pixels_of(part)].ravel() for each in (self, earlier))
        return bool(now.size and now.std() and then.std() and abs(np.corrcoef(now, then)[0, 1]) > _LEAST_CORRELATION)

    def _is_in_the_place_of(self, other: "Picture") -> bool:
        return (other.window, other.area, other.grey.shape) == (self.window, self.area, self.grey.shape)

    def _pixels_of(self, part: Area) -> tuple[slice, slice]:
        """Its rows and columns."""
        top, left = part.y - self.area.y, part.x - self.area.x
        edges = [max(round(edge * self.scale), 0) for edge in (top, top + part.height, left, left + part.width)]
        return slice(*edges[:2]), slice(*edges[2:])


def background_of(grey: np.ndarray) -> int:
    """The commonest grey."""
    return int(np.bincount(grey.ravel(), minlength=1).argmax())


def grey_of(pixels: bytes, width: int, height: int) -> np.ndarray:
    """From four bytes for each pixel. Red may come first or third, and rows may be padded."""
    colours = np.frombuffer(pixels, np.uint8).reshape(height, -1, 4)[:, :width]
    return ((colours[..., 0] + 2 * colours[..., 1].astype(np.uint16) + colours[..., 2]) // 4).astype(np.uint8)
