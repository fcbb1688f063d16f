"""Hearing and seeing takes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from app.audio import playback
from app.gui.microphone_claim import MicrophoneClaim
from app.gui.session import Session
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import card, column, row
from app.gui.widgets.meter import Meter, NotListeningBanner, progress_bar
from app.gui.widgets.text import Text, button, rename
from app.gui.widgets.waveform import Waveform
from app.gui.widgets.window import Window
from app.loop.events import State
from engine.frontend import RATE


def play_takes(session: Session, takes: Sequence[np.ndarray], failed: Callable[[str], Any]) -> None:
    """No keys are sent meanwhile: the microphone may hear the speakers, and a take is a command."""
    claim = MicrophoneClaim(None, session)
    if session.claims or session.status.state is not State.OFF:
        claim.record("Playing")

    def play() -> str:
        playback.play(np.concatenate([*takes, np.zeros(RATE // 5, np.float32)])).result()  # the room rings on
        return ""

    def end(failure: str) -> None:
        claim.end()
        claim.deleteLater()
        if failure:
            failed(failure)

    session.sound.run(play, end, end)


class TakesWindow(Window):
    """Records up to `count` takes of one thing, each shown as a waveform. It calls `on_take` after each."""

    def __init__(
        self, title: str, parent: Window | None, session: Session, count: int, silent_seconds: int = 15
    ) -> None:
        super().__init__(title, parent)
        self.session, self.claim = session, MicrophoneClaim(self, session, silent_seconds)
        self.takes: list[np.ndarray] = []
        self.prompt, self.message, self.working = Text(), Banner(), progress_bar("Working")
        self.record = button("&Record", self.toggle)
        self.working.hide()
        self._waveforms = [Waveform() for _ in range(count)]
        for number, waveform in enumerate(self._waveforms, 1):
            waveform.setAccessibleName(f"Take {number}")
        waveforms = row(*self._waveforms)
        waveforms.setSpacing(18)
        prompt_card = card(column(self.prompt, waveforms, Meter(session, 6)))
        self.recorder = column(NotListeningBanner(session), prompt_card, self.working, self.message)
        self.claim.took.connect(self._on_take)
        self.claim.changed.connect(lambda: rename(self.record, "S&top" if self.claim.running else "&Record"))

    def on_take(self) -> None:
        raise NotImplementedError

    def toggle(self) -> None:
        if self.claim.running:
            self.claim.end()
        else:
            self.begin()

    def begin(self) -> None:
        self.takes = []
        self.message.clear()
        self._draw()
        self.claim.record()

    def fail(self, message: str) -> None:
        self.working.hide()
        self.message.complain(message)

    def _on_take(self, samples: np.ndarray) -> None:
        self.takes.append(samples)
        self._draw()
        if len(self.takes) == len(self._waveforms):
            self.claim.end()
        self.on_take()

    def _draw(self) -> None:
        for place, waveform in enumerate(self._waveforms):
            waveform.display(self.takes[place] if place < len(self.takes) else None)
