"""A text box for a file of the user's. It is read as its window appears, and saved as that is left."""

from collections.abc import Callable

from PySide6.QtWidgets import QPlainTextEdit

from app.gui.session import Session
from app.gui.widgets.window import Window


class StoredText(QPlainTextEdit):
    def __init__(
        self,
        window: Window,
        session: Session,
        placeholder: str,
        *,
        load: Callable[[], str],
        save: Callable[[str], None],
        complain: Callable[[str], None],
    ) -> None:
        super().__init__(tabChangesFocus=True, placeholderText=placeholder)
        self._session = session
        self._load = load
        self._save = save
        self._complain = complain
        window.appeared.connect(self._read)
        for signal in (window.left, window.vanished, session.closing):
            signal.connect(self._write)

    def _read(self) -> None:
        if self.document().isModified():  # it could not be saved
            return
        self.setEnabled(False)  # until the file is read, so that it is never saved over unread
        self._session.files.run(self._load, self._on_read, self._complain)

    def _on_read(self, text: str) -> None:
        self.setPlainText(text)
        self.setEnabled(True)

    def _write(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            text = self.toPlainText()
            self._session.files.run(lambda: self._save(text), lambda _: None, self._on_not_saved)

    def _on_not_saved(self, cause: str) -> None:
        self.document().setModified(True)
        self._session.notify(cause)
