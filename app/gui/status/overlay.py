"""A small note above all windows, which takes neither the focus nor clicks."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QCursor, QGuiApplication, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QLabel

from app.desktop.interface import Area
from app.gui.icons import Sign, sign_icon
from app.gui.session import Session
from app.gui.status.floating import FloatingWindow, as_area, in_own_pixels, on_screen, screen_holding
from app.gui.status.placing import dialog_buttons, overlay_place
from app.gui.status.summary import Summary, summarise_heard, summarise_held, summarise_offer, summarise_state
from app.gui.theme import colours
from app.gui.widgets.banner import Banner
from app.gui.widgets.countdown_banner import CountdownBanner
from app.gui.widgets.layouts import column, row
from app.gui.widgets.meter import Meter, progress_bar
from app.gui.widgets.text import Text, announce, scaled, shortened
from app.help.groups import mode_hint
from app.loop.events import Heard, Mark, Offered, State, WorkingAt
from engine.actions.kinds import Help

_SECONDS = 3
_HINT_SECONDS = 6
_NOTICE_SECONDS = 10
_AROUND = 40  # pixels beside the caret and the pointer that stay in sight too
_MOST_CHARACTERS = 1200  # far more than any advice has
_PARTIAL = 110  # the last characters of a sentence under way


class Overlay(FloatingWindow):
    """Faults, held keys, countdowns, notices and dictation show even where the user has turned the overlay off."""

    def __init__(self, session: Session) -> None:
        super().__init__("demivox overlay")
        self._session = session
        self._state = summarise_state(session)
        self._news: Summary | None = None
        self._offer: Summary | None = None  # it shows whenever there is no news
        self._hint = ""  # for the utterance that is being acted on
        self._window: Sequence[Area] = ()
        self._caret: Sequence[Area] = ()
        self._numbered: Sequence[Area] = ()
        self._size = 1.0
        self._has_started = self._state.sign is not Sign.STARTING
        self._following = QTimer(self, interval=100)  # a pointer that moves by itself
        self._following.timeout.connect(self._place)
        self._expiry = QTimer(self, singleShot=True)
        self._expiry.timeout.connect(self._forget)
        self._sign, self.title, self.detail = QLabel(), Text(scale=1.15), Text()
        self.held, self.meter, self.progress = Banner(), Meter(session, 6), progress_bar("Starting")
        self.mode, self._mode = Banner(), ""
        words = column(self.title, self.detail, spacing=2)
        top = row(self._sign, words, grow=words)
        top.setSpacing(12)
        self.countdown = CountdownBanner(session.countdown, with_button=False)
        layout = column(top, self.countdown, self.held, self.mode, self.meter, self.progress, spacing=8)
        layout.setContentsMargins(14, 12, 14, 12)
        self.setLayout(layout)
        session.status_changed.connect(self._on_status)
        session.active_changed.connect(self._on_active)
        session.settings_changed.connect(self._on_active)
        session.heard.connect(self._on_heard)
        session.offered.connect(self._on_offered)
        session.worked_at.connect(self._on_worked_at)
        session.numbers_changed.connect(self._on_numbers)
        session.hinted.connect(self._on_hint)
        session.partly_heard.connect(self._on_partly_heard)
        session.noticed.connect(self.tell)
        session.notice_withdrawn.connect(self._on_withdrawn)
        session.countdown.changed.connect(self._refresh)

    def tell(self, message: str, title: str = "demivox") -> None:
        self._flash(Summary(self._state.sign, title, message, ""), _NOTICE_SECONDS)
        announce(self, message)

    def explain(self, message: str) -> None:
        self.tell(message, "Why")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().edge))
            painter.fillRect(self.rect().adjusted(1, 1, -1, -1), QColor(colours().surface))

    def _on_status(self) -> None:
        before, self._state = self._state, summarise_state(self._session)
        if not self._has_started and self._state.sign not in (Sign.STARTING, Sign.FAULTY):
            self._has_started = True
            if self._session.notices:  # a slow start hides them, and each takes the place of the one before
                self.tell("\n\n".join(self._session.notices))
        speech = {before.sign, self._state.sign} <= {Sign.LISTENING, Sign.HEARING}
        if self._state.sign is Sign.FAULTY and before != self._state:
            announce(self, self._state.detail)
        elif not speech and before.sign != self._state.sign and self._session.settings.overlay and not self._noticing():
            self._flash(self._state, _SECONDS)
        self._refresh()

    def _on_active(self) -> None:
        active, name = self._session.active, self._session.settings.dictionary
        self._mode = f"Mode: {name}\n{mode_hint(active, name)}".strip() if name in active.dictionaries else ""
        self._on_status()

    def _on_heard(self, heard: Heard) -> None:
        hint, self._hint = self._hint, ""
        if heard.acted and any(Help("why") in entry.actions for entry in heard.entries):
            return  # the answer may be showing already
        if heard.objection and heard.utterance.miss.is_more_talk:
            return  # its first sentence was answered, and the history has the rest
        if hint and heard.acted:
            self._flash(replace(summarise_heard(heard), detail=hint), _HINT_SECONDS)
        elif heard.held_back:  # also with the overlay off, or the text would seem to be lost
            self._flash(summarise_heard(heard), _NOTICE_SECONDS)
        elif self._session.settings.overlay and not self._session.claimed_for:
            self._flash(summarise_heard(heard), _SECONDS)

    def _on_offered(self, offer: Offered) -> None:
        before, self._offer = self._offer, summarise_offer(offer) if offer.choices else None
        if self._offer and self._offer != before:
            announce(self, f"{self._offer.title} {self._offer.detail}")
        if self._offer and (self._offer != before or not offer.wording):
            self._expiry.stop()
            self._news = None
        self._refresh()

    def _on_worked_at(self, at: WorkingAt) -> None:
        self._window = in_own_pixels([at.window] if at.window else [])
        self._caret = in_own_pixels([at.caret] if at.caret else [])
        self._refresh()

    def _on_numbers(self, marks: Sequence[Mark]) -> None:
        self._numbered = in_own_pixels([mark.area for mark in marks if mark.area])
        self._refresh()

    def _on_hint(self, text: str) -> None:
        self._hint = text
        announce(self, text)

    def _on_partly_heard(self, text: str) -> None:
        if self._session.settings.overlay and not self._noticing():
            self._flash(
                Summary(self._state.sign, "Dictating", f"…{text[-_PARTIAL:]}" if text[_PARTIAL:] else text, ""),
                _SECONDS,
            )

    def _on_withdrawn(self, text: str) -> None:
        if self._news and self._news.detail == text:
            self._expiry.stop()
            self._forget()

    def _noticing(self) -> bool:
        return self._expiry.isActive() and self._expiry.interval() == _NOTICE_SECONDS * 1000

    def _flash(self, news: Summary, seconds: int) -> None:
        self._news = news
        self._expiry.start(seconds * 1000)
        self._refresh()

    def _forget(self) -> None:
        self._news = None
        self._refresh()

    def _refresh(self) -> None:
        session, state = self._session, self._session.status.state
        slow_start = state is State.STARTING and bool(session.status.detail)
        urgent = state in (State.FAULTY, State.BUSY) or slow_start
        hearing = state is State.HEARING and session.settings.overlay and not session.claimed_for
        awake = state in (State.LISTENING, State.HEARING)
        mode = (
            self._mode if awake and (session.settings.overlay or session.dictating) and not session.claimed_for else ""
        )
        if session.moving:
            self._following.start()
        else:
            self._following.stop()
        news = self._news or self._offer
        if not (urgent or hearing or mode or news or summarise_held(session) or session.countdown.deadline):
            self.hide()
            return
        shown = self._state if urgent else news or self._state
        self._resize_text()
        self._sign.setPixmap(sign_icon(self._state.sign).pixmap(round(28 * self._size)))
        self.title.say(shortened(shown.title, 80))
        self.detail.say(_without_its_middle(shown.detail), shown.tone)
        self.detail.setVisible(bool(shown.detail))
        self.held.say(summarise_held(session), "warning")
        self.mode.say(mode)
        self.meter.setVisible(awake)
        self.meter.follow(hearing or bool(self._news))  # a held key may stay on show for hours
        self.progress.setVisible(slow_start or state is State.BUSY)
        self._place()
        self.show_on_top()

    def _resize_text(self) -> None:
        if self._size != self._session.settings.overlay_size:
            self._size = self._session.settings.overlay_size
            font = QApplication.font()
            font.setPointSizeF(font.pointSizeF() * self._size)
            for label in self.findChildren(QLabel):
                label.setFont(scaled(font, 1.15) if label is self.title else font)

    def _place(self) -> None:
        worked_on = self._window and screen_holding(Area(*self._window[0].centre, 1, 1))
        screen = worked_on or QGuiApplication.screenAt(QCursor.pos()) or QGuiApplication.primaryScreen()
        room = screen.availableGeometry()
        width = min(round(29 * self.fontInfo().pixelSize() * self._size), room.width())
        layout = self.layout()
        assert layout
        layout.invalidate()
        layout.activate()  # or the inner layouts answer with the last text's height
        if layout.totalHeightForWidth(width) > room.height() // 2:
            width = min(2 * width, room.width())
        self.setFixedSize(width, layout.totalHeightForWidth(width))

        def widened(areas: Sequence[Area], pixels: int) -> list[Area]:
            boxes = (on_screen(area, screen).translated(screen.geometry().topLeft()) for area in areas)
            return [as_area(box.adjusted(-pixels, -pixels, pixels, pixels)) for box in boxes]

        pointer = Area(QCursor.pos().x() - _AROUND, QCursor.pos().y() - _AROUND, 2 * _AROUND, 2 * _AROUND)
        in_use = [(area, 50.0) for area in (pointer, *widened(self._caret, _AROUND))]
        in_use += [(area, 1.0) for area in (*widened(self._numbered, _AROUND // 4), *widened(self._window, 0))]
        buttons = [area for window in widened(self._window, 0) for area in dialog_buttons(window, as_area(room))]
        in_use += [(area, 10.0) for area in buttons]
        place = overlay_place(width, self.height(), as_area(room), self._session.settings.overlay_corner, in_use)
        self.move(place.x, place.y)


def _without_its_middle(text: str) -> str:
    """What to do about a thing comes at the end, after what may be a long quotation."""
    half = _MOST_CHARACTERS // 2
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:half]} … {text[-half:]}"
