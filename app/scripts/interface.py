"""What a script sees of demivox. `app.api` makes it public."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

Action = TypeVar("Action", bound=Callable[..., object])
Values = TypeVar("Values", bound=Callable[[], Mapping[str, str] | Iterable[str]])
MARK = "demivox_role"


def action(function: Action) -> Action:
    """Lets `{call name}` run it. It is given `Keys`, and then the slots as text."""
    setattr(function, MARK, "action")
    return function


def values(function: Values) -> Values:
    """Fills `{$name}` with what it returns: what is said, or a mapping from that to its value."""
    setattr(function, MARK, "values")
    return function


@dataclass(frozen=True)
class Window:
    program: str
    title: str


class Keys:
    """Each method returns once it is done. If the focus has moved, or the user says "stop", the script ends there."""

    def __init__(self, ask: Callable[[str, str], Any]) -> None:
        self._ask = ask

    def type(self, text: str) -> None:
        """Only ever text: braces press nothing."""
        self._ask("type", str(text))

    def press(self, keys: str) -> None:
        """Whatever a dictionary writes between one pair of braces, such as "mod+s", "down*3" or "wait 300"."""
        self._ask("press", str(keys))

    def click(self, name: str = "") -> None:
        """The control of that name, or else where the pointer is."""
        self._ask("click", str(name))

    def window(self) -> Window:
        """The one that has the focus."""
        return Window(*self._ask("window", ""))

    def selection(self) -> str:
        """Empty if nothing is selected, or the program does not show its text."""
        return str(self._ask("selection", ""))
