"""A window claims the microphone, and no keys are sent meanwhile.

Someone who works by voice cannot press a key to get it back. So a claim also ends by itself: after a silence, when
its window closes or loses the keyboard, and when a take is "escape" or "go to sleep".
"""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from app.audio.source import SILENCE
from app.gui.safeguards.interruptions import ESCAPE, Interruptions
from app.gui.session import Session
from app.gui.widgets.window import Window
from app.loop.events import Heard, Mode, State
from engine.actions.kinds import Action
from engine.dictionary.entry import Entry


class MicrophoneClaim(QObject):
    """Of several claims, the newest has the microphone."""

    took = Signal(object)  # samples
    heard = Signal(object)
    changed = Signal()
    timing_out = Signal()

    def __init__(self, window: Window | None, session: Session, silent_seconds: int = 15) -> None:
        super().__init__(window or session)
        self.purpose = ""
        self.entries: Sequence[Entry] | None = None  # None asks for takes
        self.expected = ""  # what the user is asked to say
        self.room = SILENCE  # the last seconds of sound, as the last take or the silence ended
        self._window, self._session = window, session
        self._interruptions: Interruptions | None = None
        self.silence = QTimer(self, singleShot=True, interval=silent_seconds * 1000)
        self.silence.timeout.connect(self._on_silence)
        if window:
            window.vanished.connect(self.end)
            window.left.connect(self.end)
        session.captured.connect(self._on_captured)
        session.heard.connect(self._on_heard)

    @property
    def running(self) -> bool:
        return self in self._session.claims

    @property
    def _has_microphone(self) -> bool:
        return self.running and self._session.claims[-1] is self

    def record(self, purpose: str = "Recording") -> None:
        self._interruptions = Interruptions(self._session.library, self._session.settings) if self._window else None
        self._begin(purpose, None)

    def test(self, entries: Sequence[Entry]) -> None:
        self._begin("Testing", entries)

    def end(self) -> None:
        if self.running:
            self.silence.stop()
            self._interruptions = None
            self._session.release_microphone(self)
            self.changed.emit()

    def end_asleep(self) -> None:
        if self._session.service.mode is Mode.LISTENING:
            self._session.set_mode(Mode.ASLEEP)
        self.end()

    def _begin(self, purpose: str, entries: Sequence[Entry] | None) -> None:
        self.purpose, self.entries = purpose, entries
        self.silence.start()
        self._session.claim_microphone(self)
        self.changed.emit()

    def _on_silence(self) -> None:
        if self._session.status.state in (State.STARTING, State.HEARING, State.BUSY):
            self.silence.start()
        else:
            self.room = self._session.service.recent()
            self.timing_out.emit()
            self.end()

    def _on_captured(self, samples: np.ndarray) -> None:
        interruptions, expected, window = self._interruptions, self.expected, self._window
        if not self._has_microphone or not interruptions or not window:
            return
        room = self._session.service.recent()

        def judged(interruption: Action | None) -> None:
            if interruptions is not self._interruptions:  # this recording has ended meanwhile
                return
            if interruption == ESCAPE:
                self.end()
                window.close()
            elif interruption:
                self.end_asleep()
            elif expected == self.expected:
                self.room = room
                self.took.emit(samples)

        self.silence.start()
        self._session.work.run(lambda: interruptions.find(samples, expected), judged, self._on_failure)

    def _on_failure(self, message: str) -> None:
        self.end()
        self._session.notify(message)

    def _on_heard(self, heard: Heard) -> None:
        if self._has_microphone:
            self.silence.start()
            self.heard.emit(heard)
