"""The microphone's level, and what stops it from moving."""

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from app.gui.session import Session
from app.gui.status.summary import summarise_state
from app.gui.theme import colours
from app.gui.widgets.banner import Banner
from app.loop.events import State

_SEGMENTS = 30
_FIRST_RED_SEGMENT = 27
_FALL_SEGMENTS_PER_TICK = 4
_TICK_MILLISECONDS = 110  # about as often as the loop takes speech in


class Meter(QWidget):
    """Its timer runs only while it can be seen, and only the segments that change are painted."""

    def __init__(self, session: Session, height: int = 10) -> None:
        super().__init__()
        self.setAccessibleName("Microphone level")
        self.setFixedHeight(height)
        self.lit = 0
        self._session = session
        self._following = True
        self._timer = QTimer(self, interval=_TICK_MILLISECONDS)
        self._timer.timeout.connect(self._tick)

    def follow(self, following: bool) -> None:
        self._following = following
        if not (following and self.isVisible()):
            self._timer.stop()
            self._light(0)
        elif not self._timer.isActive():
            self._timer.start()

    def showEvent(self, event: QShowEvent) -> None:
        self.follow(self._following)

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def paintEvent(self, event: QPaintEvent) -> None:
        pitch, chosen, outdated = self._pitch, colours(), event.rect()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for index in range(int(outdated.left() / pitch), int(outdated.right() / pitch) + 1):
                lit = chosen.error if index >= _FIRST_RED_SEGMENT else chosen.accent
                painter.setBrush(QColor(lit if index < self.lit else chosen.line))
                painter.drawRoundedRect(QRectF(index * pitch, 0, pitch - 3, self.height()), 2, 2)

    @property
    def _pitch(self) -> float:
        return (self.width() + 3) / _SEGMENTS

    def _tick(self) -> None:
        self._light(max(round(self._session.service.level * _SEGMENTS), self.lit - _FALL_SEGMENTS_PER_TICK))

    def _light(self, segments: int) -> None:
        if segments != self.lit:
            left, right = sorted(int(edge * self._pitch) for edge in (self.lit, segments))
            self.lit = segments
            self.update(left, 0, right - left, self.height())


class NotListeningBanner(Banner):
    """Says why nothing can be heard: a fault, the first start or, if `when_off`, that listening is off."""

    def __init__(self, session: Session, when_off: bool = False) -> None:
        super().__init__()
        self._session, self._when_off = session, when_off
        session.status_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        state, detail = self._session.status.state, summarise_state(self._session).detail
        if state is State.FAULTY:
            self.complain(detail)
        elif state is State.OFF and self._when_off:
            self.say("demivox is off, so it hears nothing.")
        else:
            self.say(detail if state is State.STARTING else "")


def progress_bar(name: str, steps: int = 0) -> QProgressBar:
    """With no steps, it only shows that work goes on."""
    bar = QProgressBar(minimum=0, maximum=steps, textVisible=False)
    bar.setAccessibleName(name)
    return bar
