"""What the output thread reports to the listening thread."""

from collections.abc import Callable
from dataclasses import dataclass

from app.desktop.interface import FocusedWindow
from app.loop.events import (
    DictionaryChosen,
    DraftAsked,
    GridShown,
    HelpAsked,
    Moving,
    NumbersShown,
    OverlayAsked,
    ShowAsked,
)


@dataclass(frozen=True)
class DesktopChanged:
    window: FocusedWindow
    fault: str  # why keys cannot be sent


@dataclass(frozen=True)
class SleepAsked:
    pass


ForTheWindows = ShowAsked | HelpAsked | DraftAsked | OverlayAsked
Report = DesktopChanged | SleepAsked | DictionaryChosen | GridShown | NumbersShown | Moving | ForTheWindows
SendReport = Callable[[Report], None]
