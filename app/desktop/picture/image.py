"""A window's picture."""

from dataclasses import dataclass

import numpy as np

from app.desktop.interface import Area

_VISIBLE_DIFFERENCE = 48  # of 255
_MOST_CHANGED_SHARE = 0.04  # of a word's pixels: a caret may blink in it
_LEAST_UNCOVERED_SHARE = 0.3  # a number may lie on it


@dataclass(frozen=True, eq=False, repr=False)
class Picture:
    """It is only ever kept in memory."""

    window: int
    area: Area  # on the screen
    grey: np.ndarray  # bytes, by row and column
    is_covered: np.ndarray  # for each pixel: by another window, such as demivox's overlay

    def changed_rows(self, earlier: "Picture") -> range:
        """On the screen, from the first that differs to the last."""
        if (earlier.window, earlier.area) != (self.window, self.area):
            return range(self.area.y, self.area.y + self.area.height)
        rows = np.flatnonzero(((self.grey != earlier.grey) | (self.is_covered != earlier.is_covered)).any(axis=1))
        return range(self.area.y + rows[0], self.area.y + rows[-1] + 1) if len(rows) else range(0)

    def still_shows(self, part: Area, earlier: "Picture") -> bool:
        if (earlier.window, earlier.area) != (self.window, self.area):
            return False
        pixels = pixels_of(part, self.area)
        is_seen = ~(self.is_covered[pixels] | earlier.is_covered[pixels])
        differences = np.abs(self.grey[pixels].astype(int) - earlier.grey[pixels])[is_seen]
        if is_seen.mean() < _LEAST_UNCOVERED_SHARE:
            return False
        return bool(np.mean(differences > _VISIBLE_DIFFERENCE) <= _MOST_CHANGED_SHARE)


def pixels_of(part: Area, whole: Area) -> tuple[slice, slice]:
    """The rows and columns of a picture of `whole`."""
    top, left = part.y - whole.y, part.x - whole.x
    return slice(max(top, 0), max(top + part.height, 0)), slice(max(left, 0), max(left + part.width, 0))
