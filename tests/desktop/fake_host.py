"""The fake desktop of the loop's tests, in the shape that the contract takes."""

from dataclasses import replace

from app.desktop.interface import FocusedWindow
from tests.app.loop.fake_editor import FakeEditor
from tests.engine.editing.marked import field_of


class FakeHost:
    """It is its own only editor, and stands in for the controls as far as they give the field."""

    def __init__(self):
        self.desktop = self.fields = FakeEditor()
        self.desktop.after_press = self._note

    def editor(self, title, text=""):
        desktop, self.keys = self.desktop, []
        desktop.other_window, desktop.window = desktop.window, FocusedWindow(3 - desktop.window.id, "editor", title)
        desktop.field = replace(field_of(""), text=text)
        return self

    @property
    def text(self):
        return self.desktop.field.text

    def _note(self, pressed):
        if pressed not in ("ctrl", "shift", "super"):
            self.keys.append("+".join("Ctrl" if key == "super" else key.title() for key in self.desktop.down))
