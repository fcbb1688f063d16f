"""A rectangle."""

from dataclasses import astuple, dataclass


@dataclass(frozen=True)
class Area:
    """A rectangle of the desktop, in the pixels that the pointer moves in."""

    x: int
    y: int
    width: int
    height: int

    @property
    def centre(self) -> tuple[int, int]:
        return self.x + self.width // 2, self.y + self.height // 2

    def holds(self, x: int, y: int) -> bool:
        return 0 <= x - self.x < self.width and 0 <= y - self.y < self.height

    def moved(self, right: int, down: int) -> "Area":
        return Area(self.x + right, self.y + down, self.width, self.height)

    def scaled(self, factor: float) -> "Area":
        return Area(*(round(number * factor) for number in astuple(self)))

    def shared_with(self, other: "Area") -> int:
        """How many pixels lie in both."""
        both = self.within(other)
        return both.width * both.height if both else 0

    def within(self, other: "Area") -> "Area | None":
        x, y = max(self.x, other.x), max(self.y, other.y)
        width = min(self.x + self.width, other.x + other.width) - x
        height = min(self.y + self.height, other.y + other.height) - y
        return Area(x, y, width, height) if min(width, height) > 0 else None
