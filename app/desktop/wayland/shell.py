"""The windows as the desktop's own shell tells them. Wayland itself tells no program where they are."""

from abc import ABC, abstractmethod
from dataclasses import astuple, dataclass
from typing import Any

from app.desktop.interface import Area, FocusedWindow

Answer = dict[str, Any]


@dataclass(frozen=True)
class ShellWindow:
    window: FocusedWindow
    frame: Area
    others: tuple[Area, ...]  # that its program may take for its own: without the title bar, or with the shadow


@dataclass(frozen=True)
class Layout:
    windows: list[ShellWindow]
    work_areas: list[Area]
    pointer: tuple[int, int] | None = None

    def find(self, window: FocusedWindow) -> ShellWindow | None:
        return next((each for each in self.windows if each.window.id == window.id), None)


class Shell(ABC):
    """Each method raises DemivoxError if the shell does not answer."""

    requests: tuple[str, ...] = ("unmaximize window",)  # that it takes in place of a shortcut

    @abstractmethod
    def focused(self) -> FocusedWindow: ...

    @abstractmethod
    def layout(self) -> Layout: ...

    @abstractmethod
    def command(self, verb: str, window: FocusedWindow, area: Area | None = None) -> None:
        """The verb is "activate", "place", or one of `requests`."""

    def caps_lock(self) -> bool | None:
        """None where it does not tell."""
        return None

    @abstractmethod
    def close(self) -> None: ...


# KWin's script and GNOME's extension are spoken to in the same JSON.
def as_request(verb: str, window: FocusedWindow, area: Area | None) -> Answer:
    return {"verb": verb, "id": window.id, "area": astuple(area) if area else None}


def window_from(facts: Answer | None) -> FocusedWindow:
    if not facts:
        return FocusedWindow()
    return FocusedWindow(facts["id"], facts["program"].lower(), facts["title"], process=max(facts["process"], 0))


def layout_from(answer: Answer) -> Layout:
    def area(numbers: list[float]) -> Area:
        return Area(*map(round, numbers))

    windows = [
        ShellWindow(window_from(each), area(each["frame"]), tuple(map(area, each["others"])))
        for each in answer["windows"]
    ]
    x, y = map(round, answer["pointer"])
    return Layout(windows, [*map(area, answer["workAreas"])], (x, y))
