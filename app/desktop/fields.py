"""The text of the focused field, as a desktop's accessibility service tells it."""

from enum import Enum, auto

from app.desktop.interface import Area, FocusedWindow
from engine.editing.field import FieldKind, FieldText, Span
from engine.errors import DemivoxError

REACH = 8000  # characters that are read at once, however long the document is
LONGEST_SELECTION = 200_000  # characters; a longer one is reported as cut
UNKNOWN = FieldText.unread(FieldKind.UNKNOWN)


class RefusesSelections(DemivoxError):
    """The text views of GTK 4.14 to 4.20 do. Keys have to move their caret."""


class Around(Enum):
    CARET = auto()
    WHAT_SHOWS = auto()  # the same, unless the user has scrolled far away


class Fields:
    """This one can read none. Used from one thread at a time; a program that hangs raises DemivoxError.

    What is read is never stored or logged. Of a password field or a terminal, only the kind is told.
    """

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        """Whatever has the focus, as it is now. Its text is read only where that can be edited."""
        return UNKNOWN

    def select(self, field: FieldText, span: Span) -> None:
        """Asks for it. Only reading again tells whether the program has done it. May raise `RefusesSelections`."""

    def needs_deselecting(self, field: FieldText) -> bool:
        """Whether a key must end its selection before `select` works."""
        return False

    def date_parts(self, window: FocusedWindow) -> list[str]:
        """Where the focus is in one part of a date, the names of all its parts in order."""
        return []

    def caret_area(self) -> Area | None:
        """In the field that was last read. Where that has no caret, it may be the whole control."""
        return None

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        """With the beginnings of so many lines on each side of the caret."""
        return field
