"""The wizard's main page: words that advance by themselves as they are said."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from app.gui.microphone_claim import MicrophoneClaim
from app.gui.session import Session
from app.gui.voice.takes import play_takes
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, card, column, row
from app.gui.widgets.meter import Meter, progress_bar
from app.gui.widgets.text import Text, announce, button, rename
from app.gui.widgets.waveform import Waveform
from app.gui.widgets.window import Window
from app.store.enrolment_progress import EnrolmentProgress

_TRIES = 3  # then the word is skipped, since no voice can press Skip while it is being recorded
_SILENT_SECONDS = 10


class WordsPage(QWidget):
    completed = Signal(object)

    def __init__(self, window: Window, session: Session) -> None:
        super().__init__()
        self._session = session
        self.progress, self.claim = EnrolmentProgress("", ()), MicrophoneClaim(window, session, _SILENT_SECONDS)
        self.checking, self._tries = False, 0
        self.word, self._next, self._count = Text(scale=3.2), Text(), Text(wrap=False)
        self._hint, self.message = Text(), Banner()
        self._bar, self._waveform = progress_bar("Words said", 1), Waveform()
        for text in (self.word, self._next):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pause = button("&Pause", self._toggle, primary=True)
        self.play, self.redo = button("P&lay", self._play), button("&Redo", lambda: self._go(self.progress.back()))
        self.skip = button("&Skip", lambda: self._go(self.progress.advanced(None)))
        prompt_card = card(column(STRETCH, self.word, self._next, STRETCH, self._waveform, Meter(session, 6)))
        buttons = row(self.play, self.redo, self.skip, STRETCH, button("Finish la&ter", window.close), self.pause)
        top = row(self._bar, self._count, grow=self._bar)
        layout = column(top, prompt_card, self.message, self._hint, buttons, grow=prompt_card)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)
        self.claim.took.connect(self._on_take)
        self.claim.changed.connect(self._show)

    def begin(self, progress: EnrolmentProgress) -> None:
        self.claim.record()
        self.pause.setFocus()
        self._go(progress)

    def _toggle(self) -> None:
        if self.claim.running:
            self.claim.end()
        else:
            self.claim.record()

    def _play(self) -> None:
        if self._waveform.samples is not None:
            play_takes(self._session, [self._waveform.samples], self.message.complain)

    def _on_take(self, samples: np.ndarray) -> None:
        if self.checking:  # this was said before the next word was shown
            return
        progress, pronouncer = self.progress, self._session.library.pronouncer

        def check() -> str | None:
            from engine.voice.adaptation.enrolment import check_take
            from engine.voice.profile import Take

            return check_take(Take(pronouncer.phrase(progress.words[progress.place]), samples))

        def checked(reason: str | None) -> None:
            self.checking = False
            if progress is self.progress:
                self._judge(samples, reason)

        self.checking = True
        self._waveform.display(samples)
        self._session.work.run(check, checked, self._fail)

    def _judge(self, samples: np.ndarray, reason: str | None) -> None:
        word = self.progress.words[self.progress.place]
        self._tries += 1
        if not reason:
            self._go(self.progress.advanced(samples))
        elif self._tries < _TRIES:
            self.message.say(f"Please say it again: {reason}", "warning")
            self.play.setEnabled(True)
        else:
            self._go(self.progress.advanced(None))
            self.message.say(f"“{word}” was skipped: {reason}")

    def _fail(self, message: str) -> None:
        self.checking = False
        self.claim.end()
        self.message.complain(message)

    def _go(self, progress: EnrolmentProgress) -> None:
        self.progress, self._tries = progress, 0
        self.message.clear()
        self._session.files.run(progress.save, lambda _: None, self.message.complain)
        if progress.complete:
            self.claim.end()
            self.completed.emit(progress)
        else:
            self.claim.expected = progress.words[progress.place]
            self._waveform.display(progress.takes.get(progress.place - 1))
            self._show()
            announce(self.word, self.word.text())

    def _show(self) -> None:
        words, place, recording = self.progress.words, self.progress.place, self.claim.running
        rename(self.pause, "&Pause" if recording else "&Continue")
        if self.progress.complete:
            return
        self.word.say(words[place], "" if recording else "muted")
        self._next.say(f"next: {words[place + 1]}" if place + 1 < len(words) else "the last one", "muted")
        self._count.say(f"{place + 1} of {len(words)}", "muted")
        self._bar.setRange(0, len(words))
        self._bar.setValue(place)
        self.play.setEnabled(self._waveform.samples is not None)
        self.redo.setEnabled(place > 0)
        listening = f"Say the word, or “escape” to finish later. {_SILENT_SECONDS} seconds of silence pause it."
        self._hint.say(listening if recording else "Paused. Nothing is being recorded.", "muted")
