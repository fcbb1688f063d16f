"""Hearing and seeing takes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from app.audio import playback
from app.gui.loan import Loan
from app.gui.session import Session
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import card, column, row
from app.gui.widgets.meter import Deafness, Meter, progress_bar
from app.gui.widgets.text import Text, button, rename
from app.gui.widgets.waveform import Waveform
from app.gui.widgets.window import Window
from app.loop.events import State
from engine.frontend import RATE


def play_takes(session: Session, takes: Sequence[np.ndarray], failed: Callable[[str], Any]) -> None:
    """No keys are sent meanwhile: the microphone may hear the speakers, and a take is a command."""
    loan = Loan(None, session)
    if session.loans or session.status.state is not State.OFF:
        loan.record("Playing")

    def play() -> str:
        playback.play(np.concatenate([*takes, np.zeros(RATE // 5, np.float32)])).result()  # the room rings on
        return ""

    def end(failure: str) -> None:
        loan.end()
        loan.deleteLater()
        if failure:
            failed(failure)

    session.sound.run(play, end, end)


class TakesWindow(Window):
    """Records up to `count` takes of one thing, each shown as a waveform. It calls `on_take` after each."""

    def __init__(self, title: str, parent: Window, session: Session, count: int, silent_seconds: int = 15) -> None:
        super().__init__(title, parent)
        self.session, self.loan = session, Loan(self, session, silent_seconds)
        self.takes: list[np.ndarray] = []
        self.prompt, self.message, self.working = Text(), Banner(), progress_bar("Working")
        self.record = button("&Record", self.toggle)
        self.working.hide()
        self._waveforms = [Waveform() for _ in range(count)]
        for number, waveform in enumerate(self._waveforms, 1):
            waveform.setAccessibleName(f"Take {number}")
        waveforms = row(*self._waveforms)
        waveforms.setSpacing(18)
        stage = card(column(self.prompt, waveforms, Meter(session, 6)))
        self.studio = column(Deafness(session), stage, self.working, self.message)
        self.loan.took.connect(self._on_take)
        self.loan.changed.connect(lambda: rename(self.record, "S&top" if self.loan.running else "&Record"))

    def on_take(self) -> None:
        raise NotImplementedError

    def toggle(self) -> None:
        if self.loan.running:
            self.loan.end()
        else:
            self.begin()

    def begin(self) -> None:
        self.takes = []
        self.message.clear()
        self._draw()
        self.loan.record()

    def fail(self, message: str) -> None:
        self.working.hide()
        self.message.complain(message)

    def _on_take(self, samples: np.ndarray) -> None:
        self.takes.append(samples)
        self._draw()
        if len(self.takes) == len(self._waveforms):
            self.loan.end()
        self.on_take()

    def _draw(self) -> None:
        for place, waveform in enumerate(self._waveforms):
            waveform.display(self.takes[place] if place < len(self.takes) else None)
