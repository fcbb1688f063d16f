"""When the open dictionary is active: its @ lines, as controls."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QLineEdit, QWidget

from app.gui.editor.draft import Draft
from app.gui.widgets.choices import check_box
from app.gui.widgets.layouts import row
from app.gui.widgets.text import caption


class Scope(QWidget):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.always = check_box("A&lways active", False, lambda on: self._set(always=on))
        self.windows = QLineEdit(placeholderText="class or title: firefox, chromium", maxLength=1_000_000)
        self.chain = check_box("Several phrases in one &breath", False, lambda on: self._set(chain=on))
        layout = row(
            self.always, caption("Active in &windows", self.windows), self.windows, self.chain, grow=self.windows
        )
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(12)
        self.setLayout(layout)
        self.windows.editingFinished.connect(self.commit_edit)
        draft.changed.connect(self._show)
        draft.changed_on_disk.connect(self.commit_edit)

    def commit_edit(self) -> None:
        if self.windows.isModified():
            self.windows.setModified(False)
            self._set(windows=tuple(filter(None, (" ".join(name.split()) for name in self.windows.text().split(",")))))

    def _set(self, **changes: Any) -> None:
        document = self._draft.document
        self._draft.edit(document.with_directives(replace(document.directives, **changes)))

    def _show(self) -> None:
        directives = self._draft.document.directives
        self.always.setChecked(directives.always)
        self.chain.setChecked(directives.chain)
        if not self.windows.isModified():
            self.windows.setText(", ".join(directives.windows))
            self.windows.setCursorPosition(0)
