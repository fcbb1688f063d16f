"""Qt and macOS count text in UTF-16 units, in which an emoji is two."""


def units_in(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def index_at(text: str, units: int) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")[: 2 * units].decode("utf-16-le", "surrogatepass"))


def comparable_start(units: int, text: str) -> int | None:
    """A `FieldText.start` for text that begins at that offset. An emoji in it would put two readings out of line."""
    return units if units == 0 or units_in(text) == len(text) else None
