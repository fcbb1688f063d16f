"""What every back end does. Each method raises DemivoxError if the desktop cannot or will not do it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field

from app.desktop.area import Area
from app.desktop.picture.image import Picture
from engine.actions.kinds import WindowRequest
from engine.errors import DemivoxError

CLICK_MILLISECONDS = 10  # to Qt, two clicks in the same millisecond are no double click
NO_FOCUS = (
    "This desktop does not say which window has the focus, so dictionaries cannot follow it, "
    "and keys go to whichever window has it by then."
)


class Refused(DemivoxError):
    """The user said no in the desktop's own dialog, so it must not be shown again unasked."""


class Unsupported(DemivoxError):
    """This desktop or window has no way to do that. Nothing was sent, and nothing is broken."""

    def __init__(self, request: str) -> None:
        super().__init__(f"“{request}” cannot be done here")


def bounds(areas: Sequence[Area]) -> Area:
    left, top = min(area.x for area in areas), min(area.y for area in areas)
    right, bottom = max(area.x + area.width for area in areas), max(area.y + area.height for area in areas)
    return Area(left, top, right - left, bottom - top)


@dataclass(frozen=True)
class FocusedWindow:
    """The window that has the keyboard. All is empty where there is none, or the desktop does not tell."""

    id: int = 0
    program: str = ""
    title: str = ""
    locked: bool = False  # it is the lock screen
    process: int = field(default=0, compare=False)

    @property
    def names(self) -> tuple[str, str]:
        """What `@window` matches."""
        return self.program, self.title


LOCK_SCREEN = FocusedWindow(-1, locked=True)


def tap(set_key: Callable[[str, bool], None], keys: Sequence[str]) -> None:
    """Presses the keys in order, and lifts them in reverse, also after a failure."""
    with ExitStack() as held:
        for key in keys:
            set_key(key, True)
            held.callback(set_key, key, False)


class Desktop(ABC):
    """Used from one thread at a time."""

    name: str
    limits: tuple[str, ...] = ()  # what does not work here, in words for the user
    window_shortcuts: Mapping[WindowRequest, tuple[str, ...]] = {}  # the desktop's own keys, where it takes no request
    finest_scroll = 1.0  # of a notch

    def prepare_text(self, text: str) -> int:
        """Get ready to type it, and return how many of its first characters can go at once. After 0, ask again."""
        return len(text)

    def is_pasted(self, text: str) -> bool:
        """Whether it goes through the clipboard, and so had better go all at once."""
        return False

    @abstractmethod
    def type_text(self, text: str) -> None:
        """Type exactly these characters, whatever the layout and Caps Lock."""

    @abstractmethod
    def set_key(self, key: str, down: bool) -> None:
        """Press or lift a key: a name from `engine.actions.keys`, or one character."""

    def repeat_held(self) -> None:  # noqa: B027
        """Called often while a key that is no modifier is held, for a system that does not repeat it."""

    @abstractmethod
    def set_button(self, button: str, down: bool) -> None:
        """Press or lift the left, middle or right mouse button."""

    def click(self, button: str, count: int) -> None:
        for at in range(count):
            if at:
                time.sleep(CLICK_MILLISECONDS / 1000)
            try:
                self.set_button(button, True)
            finally:
                self.set_button(button, False)

    @abstractmethod
    def scroll(self, right: int, down: int) -> None:
        """Turn the wheel by notches."""

    def scroll_smoothly(self, right: float, down: float) -> None:
        """By multiples of `finest_scroll`."""
        self.scroll(round(right), round(down))

    def pointer(self) -> tuple[int, int] | None:
        """None where the desktop does not tell."""
        return None

    @abstractmethod
    def move_by(self, right: int, down: int) -> None: ...

    @abstractmethod
    def move_to(self, x: int, y: int) -> None: ...

    @abstractmethod
    def monitors(self) -> list[Area]: ...

    @abstractmethod
    def focus(self) -> FocusedWindow:
        """The focused window, or `LOCK_SCREEN`. Cheap when nothing has changed. Raises if the desktop has gone."""

    def manage_window(self, request: WindowRequest) -> None:
        """For the requests that are not in `window_shortcuts`."""
        raise Unsupported(request)

    def windows(self) -> list[FocusedWindow]:
        """The windows that can be switched to. Empty where the desktop does not tell."""
        return []

    def activate(self, window: FocusedWindow) -> None:
        """Gives one of `windows` the focus."""
        raise Unsupported("switch window")

    def work_areas(self) -> list[Area]:
        """Each monitor, less its panels."""
        return self.monitors()

    def window_area(self, window: FocusedWindow) -> Area | None:
        """With its title bar, and without its shadow. None where the desktop does not tell."""
        return None

    def window_outlines(self, window: FocusedWindow) -> list[Area]:
        """The window with and without its frame and shadow, for programs that do not know where they are."""
        return []

    def inner_area(self, window: FocusedWindow) -> Area | None:
        """Without its title bar, where the desktop tells that."""
        outlines = self.window_outlines(window) or [*filter(None, [self.window_area(window)])]
        return min(outlines, key=lambda each: each.width * each.height, default=None)

    def picture(self, area: Area) -> Picture | None:
        """What the screen shows there, less what lies off the monitor. The error says what to install or allow."""
        return None

    def ask_for_pictures(self) -> None:  # noqa: B027
        """Where the desktop has a dialog of its own for that. It may wait long for the user's answer."""

    def place_window(self, window: FocusedWindow, area: Area) -> None:
        """Moves and resizes it to that `window_area`, as nearly as its program allows."""
        raise Unsupported("snap window")

    def user_typed(self, *, hotkey_presses: int) -> bool | None:
        """Whether, since the last call, the user may have typed or clicked, beyond pressing the hotkey that often.

        None where the desktop does not tell.
        """
        return None

    @abstractmethod
    def close(self) -> None: ...
