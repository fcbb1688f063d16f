"""Keeps a window's unsaved texts on disk as they change."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

from app.gui.session import Session
from app.store.unsaved_texts import keep_texts, load_texts
from engine.errors import DemivoxError

_DELAY_MILLISECONDS = 500


class KeptTexts(QObject):
    """Writing only at the end would not do: at a logout the display may go first, and Qt then exits at once."""

    def __init__(self, parent: QObject, session: Session, window: str, texts: Callable[[], list[str]]) -> None:
        super().__init__(parent)
        self._session, self._window, self._texts = session, window, texts
        self._is_failing = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self._write)
        session.closing.connect(self._on_closing)

    def load(self) -> list[str]:
        try:
            return load_texts(self._window)
        except DemivoxError as error:
            self._session.notify(str(error))
            return []

    def on_changed(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _on_closing(self) -> None:
        if self._timer.isActive() or self._is_failing:
            self._write()

    def _write(self) -> None:
        self._timer.stop()
        texts = self._texts()
        self._session.files.run(lambda: keep_texts(self._window, texts), self._on_written, self._on_failed)

    def _on_written(self, _: None) -> None:
        self._is_failing = False

    def _on_failed(self, cause: str) -> None:
        if not self._is_failing:
            self._session.notify(f"The text in the {self._window} window lasts only until demivox quits. {cause}")
        self._is_failing = True
