"""The tray icon and its menu."""

from functools import partial

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QSystemTrayIcon

from app.gui.icons import sign_icon
from app.gui.session import Session
from app.gui.status.summary import Summary, summarise_state
from app.gui.widgets.text import as_menu_text, shortened
from app.loop.events import Mode

MODES = {Mode.LISTENING: "&Listen", Mode.ASLEEP: "Sl&eep", Mode.OFF: "&Off"}
WINDOWS = {
    "phrases": "&What can I say",
    "practice": "Pr&actice",
    "sheet": "Printa&ble cheat sheet",
    "history": "&History",
    "editor": "Edit d&ictionaries",
    "wizard": "Fit it to my &voice",
    "learning": "Lear&ning from use",
    "sounds": "So&unds",
    "profiles": "Voice p&rofiles",
    "dictation": "Di&ctation",
    "settings": "&Settings",
    "troubleshooting": "&Troubleshooting",
}


class Tray(QSystemTrayIcon):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: Summary | None = None
        self.menu = QMenu()
        self.menu.setAccessibleName("demivox")
        self._headline = self.menu.addAction("", partial(session.window_asked.emit, "panel"))
        self.menu.addSeparator()
        modes = QActionGroup(self.menu)
        self._modes = {mode: self._radio(self.menu, modes, text) for mode, text in MODES.items()}
        for mode, action in self._modes.items():
            action.triggered.connect(lambda _=False, mode=mode: self._set_mode(mode))
        self.menu.addSeparator()
        self.lists = {setting: self.menu.addMenu(choice.title) for setting, choice in session.choices().items()}
        self.menu.addSeparator()
        for name, text in WINDOWS.items():
            self.menu.addAction(f"{text}…", partial(session.window_asked.emit, name))
        self.menu.addSeparator()
        self.menu.addAction("&Quit", session.quit)
        self.setContextMenu(self.menu)
        self.menu.aboutToShow.connect(session.refresh_choices)
        self.activated.connect(self._on_activated)
        session.status_changed.connect(self._show_status)
        session.active_changed.connect(self._show_status)
        session.choices_changed.connect(self._list_choices)
        session.settings_changed.connect(self._list_choices)
        self._show_status()
        self._list_choices()

    def _show_status(self) -> None:
        self._modes[self._session.service.mode].setChecked(True)
        summary = summarise_state(self._session)
        if summary != self._shown:
            self._shown = summary
            self.setIcon(sign_icon(summary.sign))
            self.setToolTip(f"demivox: {summary.title}")  # trays read markup here, so the detail stays out
            fault = f": {summary.detail}" if summary.tone == "error" else ""
            self._headline.setText(as_menu_text(shortened(f"demivox: {summary.title}{fault}", 70)))

    def _list_choices(self) -> None:
        for setting, choice in self._session.choices().items():
            menu = self.lists[setting]
            menu.setAccessibleName(choice.title.replace("&", ""))
            for old in menu.findChildren(QActionGroup):
                for action in old.actions():
                    menu.removeAction(action)
                old.deleteLater()  # one of its actions may be what called this
            group = QActionGroup(menu)
            for value, label in choice.options:
                action = self._radio(menu, group, as_menu_text(label))
                action.setChecked(value == getattr(self._session.settings, setting))
                action.triggered.connect(lambda _=False, change={setting: value}: self._session.try_change(**change))

    def _on_activated(self, reason: QSystemTrayIcon.ActivationReason) -> None:
        if reason == QSystemTrayIcon.ActivationReason.Trigger:
            self._session.window_asked.emit("panel")
        elif reason == QSystemTrayIcon.ActivationReason.MiddleClick:
            self._set_mode(Mode.OFF if self._session.service.mode is Mode.LISTENING else Mode.LISTENING)

    def _set_mode(self, mode: Mode) -> None:
        self._session.set_mode(mode)
        if self._session.countdown.deadline:
            self._show_status()  # it is not off yet

    @staticmethod
    def _radio(menu: QMenu, group: QActionGroup, text: str) -> QAction:
        action = QAction(text, group, checkable=True)
        menu.addAction(action)
        return action
