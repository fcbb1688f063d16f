"""What the output thread reports to the listening thread."""

from collections.abc import Callable
from dataclasses import dataclass

from app.desktop.interface import FocusedWindow
from app.loop.events import Asked, DictionaryChosen, GridShown, Moving, NumbersShown


@dataclass(frozen=True)
class DesktopChanged:
    window: FocusedWindow
    fault: str  # why keys cannot be sent


@dataclass(frozen=True)
class SleepAsked:
    pass


Report = DesktopChanged | SleepAsked | DictionaryChosen | GridShown | NumbersShown | Moving | Asked
SendReport = Callable[[Report], None]
