"""The button that fetches a dictation model, with its progress."""

import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from app.dictation import models
from app.dictation.download import download
from app.dictation.first_download import download_best
from app.gui.background import Background
from app.gui.session import Session
from app.gui.widgets.layouts import row
from app.gui.widgets.text import Text, button, rename
from engine.errors import DemivoxError


class ModelDownload(QObject):
    """`model` names the one to fetch. It goes on while its window is closed."""

    changed = Signal()
    failed = Signal(str)
    _progressed = Signal(int)

    def __init__(self, window: QWidget, session: Session, model: Callable[[], str]) -> None:
        super().__init__(window)
        self.is_running = False
        self.button = button("Do&wnload", self._toggle, primary=True)
        self._session = session
        self._model = model
        self._is_chosen = False
        self._worker = Background(self)
        self._stop = threading.Event()
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setAccessibleName("Download")
        self._figure = Text(wrap=False)
        self.progress = row(self._bar, self._figure, grow=self._bar)
        self._progressed.connect(self._show_progress)
        session.closing.connect(self._stop.set)

    @property
    def is_possible(self) -> bool:
        model = self._model()
        return model in models.OFFERS and models.is_installed() and not models.is_there(model)

    @property
    def about(self) -> str:
        return models.describe(self._model(), picks_best=self._picks_best)

    def keep_to_choice(self) -> None:
        """The user has picked a model, so no other is picked for them."""
        self._is_chosen = True
        self.changed.emit()

    def refresh(self) -> None:
        rename(self.button, "&Pause" if self.is_running else "Do&wnload")
        self.button.setEnabled(self.is_running or self.is_possible)
        for part in (self._bar, self._figure):
            part.setVisible(self.is_running)

    @property
    def _picks_best(self) -> bool:
        return not self._is_chosen and models.is_first_download(self._session.settings.dictation_model)

    def _toggle(self) -> None:
        if self.is_running:
            self._stop.set()
            return
        model, picks_best = self._model(), self._picks_best
        self._stop.clear()
        self._set_running(True)
        if picks_best:
            self._worker.run(lambda: download_best(self._report), self._on_picked, self._on_failed)
        else:
            self._worker.run(lambda: download(model, self._report), lambda _: self._set_running(False), self._on_failed)

    def _on_picked(self, model: str) -> None:
        self._session.change(dictation_model=model)
        self._set_running(False)

    def _report(self, done: int, total: int) -> None:
        if self._stop.is_set():
            raise DemivoxError("Paused. Download goes on from there.")
        self._progressed.emit(100 * done // total)

    def _show_progress(self, percent: int) -> None:
        self._bar.setValue(percent)
        self._figure.say(f"{percent} %", "muted")

    def _on_failed(self, cause: str) -> None:
        self._set_running(False)
        self.failed.emit(cause)

    def _set_running(self, running: bool) -> None:
        self.is_running = running
        self.refresh()
        self.changed.emit()
