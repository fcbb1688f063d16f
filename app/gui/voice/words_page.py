"""The wizard's main page: words that advance by themselves as they are said."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from app.gui.loan import Loan
from app.gui.session import Session
from app.gui.voice.sitting import Sitting
from app.gui.voice.takes import play_takes
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, card, column, row
from app.gui.widgets.meter import Meter, progress_bar
from app.gui.widgets.text import Text, announce, button, rename
from app.gui.widgets.waveform import Waveform
from app.gui.widgets.window import Window

_TRIES = 3  # then the word is skipped, since no voice can press Skip while it is being recorded
_SILENT_SECONDS = 10


class WordsPage(QWidget):
    completed = Signal(object)

    def __init__(self, window: Window, session: Session) -> None:
        super().__init__()
        self._session = session
        self.sitting, self.loan = Sitting("", ()), Loan(window, session, _SILENT_SECONDS)
        self.checking, self._tries = False, 0
        self.word, self._next, self._count = Text(scale=3.2), Text(), Text(wrap=False)
        self._hint, self.message = Text(), Banner()
        self._progress, self._waveform = progress_bar("Words said", 1), Waveform()
        for text in (self.word, self._next):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pause = button("&Pause", self._toggle, primary=True)
        self.play, self.redo = button("P&lay", self._play), button("&Redo", lambda: self._go(self.sitting.back()))
        self.skip = button("&Skip", lambda: self._go(self.sitting.advanced(None)))
        stage = card(column(STRETCH, self.word, self._next, STRETCH, self._waveform, Meter(session, 6)))
        buttons = row(self.play, self.redo, self.skip, STRETCH, button("Finish la&ter", window.close), self.pause)
        top = row(self._progress, self._count, grow=self._progress)
        layout = column(top, stage, self.message, self._hint, buttons, grow=stage)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.loan.took.connect(self._on_take)
        self.loan.changed.connect(self._show)

    def begin(self, sitting: Sitting) -> None:
        self.loan.record()
        self.pause.setFocus()
        self._go(sitting)

    def _toggle(self) -> None:
        if self.loan.running:
            self.loan.end()
        else:
            self.loan.record()

    def _play(self) -> None:
        if self._waveform.samples is not None:
            play_takes(self._session, [self._waveform.samples], self.message.complain)

    def _on_take(self, samples: np.ndarray) -> None:
        if self.checking:  # this was said before the next word was shown
            return
        sitting, pronouncer = self.sitting, self._session.library.pronouncer

        def check() -> str | None:
            from engine.voice.enrolment import check_take
            from engine.voice.profile import Take

            return check_take(Take(pronouncer.phrase(sitting.words[sitting.place]), samples))

        def checked(reason: str | None) -> None:
            self.checking = False
            if sitting is self.sitting:
                self._judge(samples, reason)

        self.checking = True
        self._waveform.display(samples)
        self._session.work.run(check, checked, self._fail)

    def _judge(self, samples: np.ndarray, reason: str | None) -> None:
        word = self.sitting.words[self.sitting.place]
        self._tries += 1
        if not reason:
            self._go(self.sitting.advanced(samples))
        elif self._tries < _TRIES:
            self.message.say(f"Please say it again: {reason}", "warning")
            self.play.setEnabled(True)
        else:
            self._go(self.sitting.advanced(None))
            self.message.say(f"“{word}” was skipped: {reason}")

    def _fail(self, message: str) -> None:
        self.checking = False
        self.loan.end()
        self.message.complain(message)

    def _go(self, sitting: Sitting) -> None:
        self.sitting, self._tries = sitting, 0
        self.message.clear()
        self._session.files.run(sitting.save, lambda _: None, self.message.complain)
        if sitting.complete:
            self.loan.end()
            self.completed.emit(sitting)
        else:
            self._waveform.display(sitting.takes.get(sitting.place - 1))
            self._show()
            announce(self.word, self.word.text())

    def _show(self) -> None:
        words, place, recording = self.sitting.words, self.sitting.place, self.loan.running
        rename(self.pause, "&Pause" if recording else "&Continue")
        if self.sitting.complete:
            return
        self.word.say(words[place], "" if recording else "muted")
        self._next.say(f"next: {words[place + 1]}" if place + 1 < len(words) else "the last one", "muted")
        self._count.say(f"{place + 1} of {len(words)}", "muted")
        self._progress.setRange(0, len(words))
        self._progress.setValue(place)
        self.play.setEnabled(self._waveform.samples is not None)
        self.redo.setEnabled(place > 0)
        listening = f"Say the word. No keys are sent. {_SILENT_SECONDS} seconds of silence pause it."
        self._hint.say(listening if recording else "Paused. Your voice commands work again.", "muted")
