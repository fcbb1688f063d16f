"""What the Wayland back ends share where they can ask the desktop's shell."""

from app.desktop.interface import Area, Desktop, FocusedWindow
from app.desktop.wayland.shell import Shell

NO_PLACES = "This desktop does not tell where its windows are, so the words in their pictures cannot be clicked."


class DesktopWithShell(Desktop):
    shell: Shell | None = None

    def pointer(self) -> tuple[int, int] | None:
        return self.shell.layout().pointer if self.shell else None

    def work_areas(self) -> list[Area]:
        return self.shell.layout().work_areas if self.shell else super().work_areas()

    def window_area(self, window: FocusedWindow) -> Area | None:
        return next(iter(self.window_outlines(window)), None)

    def window_outlines(self, window: FocusedWindow) -> list[Area]:
        found = self.shell.layout().find(window) if self.shell else None
        return [found.frame, *found.others] if found else []

    def place_window(self, window: FocusedWindow, area: Area) -> None:
        if self.shell:
            self.shell.command("place", window, area)
        else:
            super().place_window(window, area)
