"""What the listening thread and the output thread send each other."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass

from app.desktop.interface import FocusedWindow
from app.loop.events import GridShown, Heard, NumbersShown
from app.loop.listening.active_dictionaries import Context
from app.store.settings import Settings
from engine.dictionary.actions.kinds import AppAction
from engine.dictionary.entry import Entry

Target = Future[FocusedWindow]  # the window that had the focus as speech began; the output thread finds it out


@dataclass(frozen=True, kw_only=True)
class Job:
    """An accepted utterance, on its way to the desktop."""

    heard: Heard
    target: Target
    heard_at: float  # by the wall's clock
    context: Context
    settings: Settings
    stopped: threading.Event


@dataclass(frozen=True)
class DesktopChanged:
    window: FocusedWindow
    fault: str  # why keys cannot be sent


@dataclass(frozen=True)
class Asked:
    """An action for the loop itself, and the entries that were heard with it."""

    action: AppAction
    entries: tuple[Entry, ...]


Report = DesktopChanged | Asked | GridShown | NumbersShown
SendReport = Callable[[Report], None]
