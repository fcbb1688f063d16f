"""What a window's picture says. Its words stand in for controls, and are only ever names."""

from dataclasses import dataclass

from app.desktop.controls import Control
from app.desktop.interface import Area, bounds
from app.desktop.picture.image import Picture, pixels_of
from app.desktop.picture.tesseract import Word, read_lines
from engine.dictionary.names import EITHER, is_whole_name

_LONGEST_NAME = 8  # words
_NEAR_PIXELS = 10  # a line so near to a change is read again
_MARGIN_PIXELS = 30  # around those lines, so that none is cut


@dataclass(frozen=True, eq=False, repr=False)
class Reading:
    picture: Picture
    lines: list[list[Word]]

    def whole_lines(self) -> list[Control]:
        return [self._control(line) for line in self.lines]

    def names(self) -> list[str]:
        """Long lines in parts that overlap, since only the beginning of a long name can be said."""
        step = _LONGEST_NAME // 2
        parts = (
            line[at : at + _LONGEST_NAME] for line in self.lines for at in range(0, max(len(line) - step, 1), step)
        )
        return [" ".join(word.text for word in part) for part in parts]

    def called(self, name: str) -> list[Control]:
        """Each place where just those words stand. Signs before and after them are left out."""
        found, longest = [], max(len(way.split()) for way in name.split(EITHER))
        for line in self.lines:
            words = [word for word in line if any(map(str.isalnum, word.text))]
            for first in range(len(words)):
                runs = (words[first:end] for end in range(first + 1, min(first + longest, len(words)) + 1))
                controls = (self._control(run) for run in runs)
                found += [control for control in controls if is_whole_name(name, control.name)][:1]
        return found

    def _control(self, words: list[Word]) -> Control:
        return Control(self.picture, " ".join(word.text for word in words), bounds([word.area for word in words]))


def read(picture: Picture, earlier: Reading | None) -> Reading:
    """Only the rows that have changed are read again."""
    whole = picture.area
    if not earlier:
        return Reading(picture, read_lines(picture.grey, whole))
    rows = picture.changed_rows(earlier.picture)
    if not rows:
        return Reading(picture, earlier.lines)
    changed = Area(whole.x, rows.start - _NEAR_PIXELS, whole.width, len(rows) + 2 * _NEAR_PIXELS)
    strip = Area(whole.x, changed.y - _MARGIN_PIXELS, whole.width, changed.height + 2 * _MARGIN_PIXELS).within(whole)
    assert strip

    def has_changed(line: list[Word]) -> bool:
        return any(word.area.within(changed) for word in line)

    is_same_place = (earlier.picture.window, earlier.picture.area) == (picture.window, whole)
    kept = [line for line in earlier.lines if is_same_place and not has_changed(line)]
    return Reading(picture, kept + [*filter(has_changed, read_lines(picture.grey[pixels_of(strip, whole)], strip))])
