"""What every source of controls does: the accessibility services, and demivox's own windows."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from app.desktop.fields import Fields
from app.desktop.interface import Area, FocusedWindow
from engine.errors import DemivoxError

MOST_CONTROLS = 1500
TOO_MANY = "This window has more controls than can be read, so that one may have been left out. Say “mouse grid”."
MENU_ITEM_IS_GREY = "that menu item is greyed out just now"


class ProgramIsSlow(DemivoxError):
    def __init__(self, message: str = "This program does not answer.") -> None:
        super().__init__(message)


class MenuHasChanged(DemivoxError):
    def __init__(self) -> None:
        super().__init__("that menu has changed since it was read. Say it again")


@dataclass(frozen=True)
class Control:
    """A button, link, menu or field that shows. A name is only ever data, and is never logged."""

    handle: Any
    name: str = field(repr=False)
    area: Area | None = None  # only where it was asked for, and the desktop tells
    is_own: bool = False
    is_option: bool = False  # in a list, or in a menu that is open


@dataclass(frozen=True)
class MenuItem:
    """Any thread may use its handle."""

    handle: Any
    path: tuple[str, ...] = field(repr=False)  # ("File", "Export As", "Export as PDF...")

    @property
    def name(self) -> str:
        return self.path[-1]


class Controls(ABC):
    """Used from one thread at a time. No call waits long for a program that hangs; it raises DemivoxError."""

    left_out = ""  # a message for the user, if the last call of `showing` could not give all controls
    revealing_keys: tuple[str, ...] = ()  # a shortcut that makes the program show controls that so far have only a name
    window_outlines: Callable[[], list[Area]] = list  # of the focused window, from whoever can ask the desktop
    fields = Fields()

    @abstractmethod
    def showing(self, window: FocusedWindow) -> list[Control]:
        """The focused window's controls, without their areas. The error says why there are none, and how to mend it."""

    @abstractmethod
    def located(self, controls: list[Control]) -> list[Control]:
        """The controls with their areas, less those that have gone, changed their names or are out of sight."""

    @abstractmethod
    def press(self, control: Control) -> bool:
        """Runs the control's own action. False if it has none, and must be clicked with the pointer."""

    def menus(self, window: FocusedWindow) -> Iterator[list[MenuItem]]:
        """The items of each menu of its menu bar in turn, without opening any."""
        return iter(())

    def choose(self, item: MenuItem) -> None:
        """Raises DemivoxError if it has changed, or is greyed out."""
        raise MenuHasChanged

    def has_focus(self) -> bool:
        """For demivox's own windows: whether one of them has it."""
        return False

    def areas_on_top(self) -> list[Area]:
        """For demivox's own windows: what they cover of all others."""
        return []

    def copy_selection(self) -> bool:
        """For demivox's own windows: puts what is selected in any program of X11 on the clipboard, if it can."""
        return False

    def allow(self) -> None:  # noqa: B027
        """Switch the service on, because the user asks for it."""

    def check(self) -> str:
        """For `doctor`."""
        return "The controls of other programs can be read."

    def close(self) -> None:  # noqa: B027
        pass
