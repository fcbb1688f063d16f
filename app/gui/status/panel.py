"""The tray menu as a small window. It stands in where there is no tray, and is what a second start raises."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QLabel

from app.gui.icons import sign_icon
from app.gui.session import Session
from app.gui.status.summary import summarise_heard, summarise_held, summarise_state
from app.gui.status.tray import MODES, WINDOWS
from app.gui.widgets.banner import Banner
from app.gui.widgets.choices import ChoiceBox
from app.gui.widgets.countdown_banner import CountdownBanner
from app.gui.widgets.layouts import STRETCH, card, column, form, row
from app.gui.widgets.meter import progress_bar
from app.gui.widgets.text import Text, button, shortened
from app.gui.widgets.window import Window
from app.loop.events import Heard, Mode, State


class Panel(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("demivox")
        self._session = session
        self._last = "Say “what can I say” for the phrases."
        self._sign, self.state, self.detail = QLabel(), Text(scale=1.3), Text()
        self._held, self._progress = Banner(), progress_bar("Starting")
        self.modes = {mode: button(text, partial(self._set_mode, mode)) for mode, text in MODES.items()}
        for each in self.modes.values():
            each.setCheckable(True)
        words = column(self.state, self.detail, spacing=2)
        top = row(self._sign, words, grow=words)
        top.setSpacing(14)
        status = card(column(top, self._progress, self._held, row(*self.modes.values())))
        choices = form(*((each.title, ChoiceBox(session, setting)) for setting, each in session.choices().items()))
        windows = QGridLayout()
        windows.setSpacing(8)
        for place, (name, text) in enumerate(WINDOWS.items()):
            windows.addWidget(button(text, partial(session.window_asked.emit, name)), *divmod(place, 2))
        leave = row(button("&Quit demivox", session.quit), STRETCH, button("Hide", self.close))
        self._show_status()
        self.countdown = CountdownBanner(session.countdown)
        self.fill(column(status, self.countdown, choices, windows, STRETCH, leave, spacing=16), 400)
        session.status_changed.connect(self._show_status)
        session.heard.connect(self._on_heard)

    def _set_mode(self, mode: Mode) -> None:
        self._session.set_mode(mode)
        self._show_mode(self._session.service.mode if self._session.countdown.deadline else mode)

    def _show_mode(self, shown: Mode) -> None:
        for mode, each in self.modes.items():
            each.setChecked(mode is shown)

    def _on_heard(self, heard: Heard) -> None:
        self._last = f"Last heard: {shortened(summarise_heard(heard).title, 30)}"
        self._show_status()

    def _show_status(self) -> None:
        summary = summarise_state(self._session)
        starting = self._session.status.state is State.STARTING
        self._sign.setPixmap(sign_icon(summary.sign).pixmap(40))
        self.state.say(summary.title)
        self.detail.say(summary.detail or ("" if starting else self._last), summary.tone)
        self._held.say(summarise_held(self._session), "warning")
        self._progress.setVisible(starting)
        self._show_mode(self._session.service.mode)
