"""What a window's picture says. Its words stand in for controls, and are only ever names."""

from dataclasses import dataclass
from hashlib import blake2b

from app.desktop.controls import Control
from app.desktop.interface import Area, bounds
from app.desktop.picture.bands import bands_of, read_bands
from app.desktop.picture.image import Picture, Word
from engine.dictionary.names import EITHER, called, is_whole_name
from engine.editing.field import FieldText, Span

_LONGEST_NAME = 8  # words
_LARGE_LETTERS_FROM_SCALE, _LARGE_LETTERS_FROM_WIDTH = 1.5, 2600  # otherwise they are too small to be read
_MOST_KNOWN_BANDS = 200
_LINE_PIXELS = 12
_WIDEST_SPACE_IN_HEIGHTS = 1.5


@dataclass(frozen=True, eq=False, repr=False)
class Reading:
    picture: Picture
    lines: list[list[Word]]  # from the top down, with their places on the screen
    known_bands: dict[bytes, list[Word]]  # of this window, by their digests

    def whole_lines(self) -> list[Control]:
        return [self._control(line) for line in self.lines]

    def names(self) -> list[str]:
        """Long lines in parts that overlap, since only the beginning of a long name can be said."""
        step = _LONGEST_NAME // 2
        parts = (
            line[at : at + _LONGEST_NAME] for line in self.lines for at in range(0, max(len(line) - step, 1), step)
        )
        return [_text_of(part) for part in parts]

    def called(self, name: str) -> list[Control]:
        """Each place where just those words stand, less signs. Failing that, each path that holds them."""
        found, longest = [], max(len(way.split()) for way in name.split(EITHER))
        for line in self.lines:
            words = [word for word in line if any(map(str.isalnum, word.text))]
            for first in range(len(words)):
                runs = (words[first:end] for end in range(first + 1, min(first + longest, len(words)) + 1))
                controls = (self._control(run) for run in runs)
                found += [control for control in controls if is_whole_name(name, control.name)][:1]
        singles = [self._control([word]) for line in self.lines for word in line]
        return found or called(name, singles, lambda control: [control.name])

    def as_field(self) -> FieldText:
        """For finding words, as an edit does."""
        return FieldText("\n".join(map(_text_of, self.lines)), Span(0, 0))

    def words_in(self, span: Span) -> list[Control]:
        """Those that a stretch of `as_field` touches."""
        found, start = [], 0
        for word in (word for line in self.lines for word in line):
            if start < span.end and span.start < start + len(word.text):
                found.append(self._control([word]))
            start += len(word.text) + 1
        return found

    def _control(self, words: list[Word]) -> Control:
        return Control(self.picture, _text_of(words), _area_of(words))


def read(picture: Picture, earlier: Reading | None) -> Reading:
    """A line that this window has shown before is not read again, even if it has scrolled."""
    is_same_window = earlier and earlier.picture.window == picture.window
    known = dict([*earlier.known_bands.items()][-_MOST_KNOWN_BANDS:]) if earlier and is_same_window else {}
    bands = bands_of(picture.grey)
    digests = {place: blake2b(band.tobytes()).digest() for place, band in bands.items()}
    new = {digest: bands[place] for place, digest in digests.items() if digest not in known}
    is_small = picture.scale < _LARGE_LETTERS_FROM_SCALE and picture.grey.shape[1] < _LARGE_LETTERS_FROM_WIDTH
    known |= zip(new, read_bands([*new.values()], picture.reader, enlarge=is_small), strict=True)

    def on_screen(area: Area, band: Area) -> Area:
        return area.moved(band.x, band.y).scaled(1 / picture.scale).moved(picture.area.x, picture.area.y)

    words = []
    for place, digest in digests.items():
        known[digest] = known.pop(digest)  # the latest are last
        words += [Word(word.text, on_screen(word.area, place)) for word in known[digest]]
    return Reading(picture, _in_lines(_with_highlighted(words, picture, earlier) if earlier else words), known)


def reading_order(area: Area) -> tuple[int, int]:
    return area.centre[1] // _LINE_PIXELS, area.x


def _with_highlighted(words: list[Word], picture: Picture, earlier: Reading) -> list[Word]:
    """A reader often fails on words that are selected. They stay as they were read, while their shapes are the same."""
    lost, usual = {word for line in earlier.lines for word in line} - set(words), picture.background_of(picture.area)
    same = (word for word in lost if picture.has_same_shapes(word.area, earlier.picture))
    kept = [old for old in same if picture.background_of(old.area) != usual or not _lies_on(old, words)]
    return kept + [new for new in words if not _lies_on(new, kept)]


def _lies_on(word: Word, others: list[Word]) -> bool:
    return any(each.area.holds(*word.area.centre) or word.area.holds(*each.area.centre) for each in others)


def _in_lines(words: list[Word]) -> list[list[Word]]:
    """From the left, each word joins the line that ends just before it at its own height."""
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.area.x):
        before = [line for line in lines if _follows(word.area, line[-1].area)]
        if before:
            min(before, key=lambda line: abs(line[-1].area.centre[1] - word.area.centre[1])).append(word)
        else:
            lines.append([word])
    return sorted(lines, key=lambda line: reading_order(_area_of(line)))


def _follows(word: Area, last: Area) -> bool:
    height = max(word.height, last.height)
    is_level = abs(word.centre[1] - last.centre[1]) <= height / 2
    return is_level and abs(word.x - last.x - last.width) <= _WIDEST_SPACE_IN_HEIGHTS * height


def _area_of(words: list[Word]) -> Area:
    return bounds([word.area for word in words])


def _text_of(words: list[Word]) -> str:
    return " ".join(word.text for word in words)
