"""A mistake at a known place in a piece of a line, and the column that this is in the file."""

from engine.errors import DemivoxError


class LocatedError(DemivoxError):
    def __init__(self, message: str, piece: str, offset: int) -> None:
        super().__init__(message)
        self._piece, self._offset = piece, offset

    def column_in(self, line: str) -> int:
        """From 1. The piece has been tidied, so spaces are left out of the comparison."""
        columns = [column for column, character in enumerate(line, 1) if not character.isspace()]
        packed, piece, before = ("".join(text.split()) for text in (line, self._piece, self._piece[: self._offset]))
        # An output is the end of its line, and may be the same text as a slot of the phrase.
        start = packed.rfind(piece) if packed.endswith(piece) else packed.find(piece)
        return columns[min(max(start, 0) + len(before), len(columns) - 1)] if columns else 1
