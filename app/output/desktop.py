"""What every back end does. Each method raises DemivoxError if the desktop cannot or will not do it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass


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


@dataclass(frozen=True)
class Window:
    """The window that has the keyboard. All is empty where there is none, or the desktop does not tell."""

    id: int = 0
    program: str = ""
    title: str = ""


class Desktop(ABC):
    """Used from one thread at a time."""

    name: str
    limits: tuple[str, ...] = ()  # what does not work here, in words for the user

    @abstractmethod
    def type_text(self, text: str) -> None:
        """Type exactly these characters, whatever the layout and Caps Lock."""

    @abstractmethod
    def set_key(self, key: str, down: bool) -> None:
        """Press or lift a key: a name from `engine.dictionary.keys`, or one character."""

    @abstractmethod
    def set_button(self, button: str, down: bool) -> None:
        """Press or lift the left, middle or right mouse button."""

    @abstractmethod
    def scroll(self, right: int, down: int) -> None:
        """Turn the wheel by notches."""

    @abstractmethod
    def move_by(self, right: int, down: int) -> None: ...

    @abstractmethod
    def move_to(self, x: int, y: int) -> None: ...

    @abstractmethod
    def monitors(self) -> list[Area]: ...

    @abstractmethod
    def focus(self) -> Window:
        """The focused window. Cheap when nothing has changed. Raises if the desktop has gone."""

    @abstractmethod
    def close(self) -> None: ...
