"""The settings window. Every change works at once."""

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from app.gui.session import OVERLAY_STEP, Session
from app.gui.widgets.at_login import at_login_box
from app.gui.widgets.banner import Banner
from app.gui.widgets.choices import ChoiceBox, SettingSlider, check_box
from app.gui.widgets.countdown_banner import CountdownBanner
from app.gui.widgets.layouts import STRETCH, card, column, form, row
from app.gui.widgets.meter import Meter, NotListeningBanner
from app.gui.widgets.notice_banner import NoticeBanner
from app.gui.widgets.shortcut import ShortcutButton
from app.gui.widgets.text import Text, button, heading, percent
from app.gui.widgets.window import Window
from app.loop.events import Mode
from app.settings import CHOICES
from engine.errors import DemivoxError
from engine.vocabulary import SCORERS

_SCORER_NAMES = {"neural": "Neural network", "tree": "Tree: the lightest", "flat": "Flat Gaussians"}
_SCORERS = {scorer: _SCORER_NAMES.get(scorer, scorer) for scorer in SCORERS}
_HOTKEY_MODES = {"toggle": "Turns listening on and off", "hold": "Listens while held"}
_THEMES = {"system": "As the system", "light": "Light", "dark": "Dark"}
_SPARE_KEYS = ("pause", "scrolllock", "insert", "menu", *(f"f{number}" for number in range(1, 25)))


class SettingsWindow(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Settings")
        self._session = session
        self.message, self.countdown = NoticeBanner(self, session), CountdownBanner(session.countdown)
        self.new_file = button("Start a new &file", session.start_new_settings_file)
        self.file_fault = Banner(self.new_file)
        left = column(_group("Hearing", self._hearing()), _group("Sleep", self._sleep()))
        right = column(_group("Keys", self._keys()), _group("General", self._general()))
        groups = row(left, right)
        groups.setSpacing(12)
        groups.setStretch(0, 1)
        groups.setStretch(1, 1)
        panel = button("Mai&n window", lambda: session.window_asked.emit("panel"))  # no voice reaches the tray
        foot = row(Text("Changes apply at once.", "muted", wrap=False), STRETCH, panel, button("Close", self.close))
        self.fill(
            column(
                heading("Settings"),
                NotListeningBanner(session, True),
                groups,
                self.countdown,
                self.file_fault,
                self.message,
                foot,
                grow=groups,
            ),
            860,
        )
        self._show_settings()
        self.vanished.connect(self.message.clear)
        session.settings_changed.connect(self._show_settings)

    def _hearing(self) -> QFormLayout:
        session = self._session
        self.microphone, self.scorer = ChoiceBox(session, "microphone"), ChoiceBox(session, "scorer", _SCORERS)
        self.sensitivity = SettingSlider(session, "sensitivity", 0.05, percent)
        self.pause = SettingSlider(session, "pause", 0.05, lambda seconds: f"{seconds:.2f} s")
        sensitivity = column(self.sensitivity.around, _hint("Lower it if stray talk presses keys."), spacing=0)
        pause = column(self.pause.around, _hint("The silence that ends a command."), spacing=0)
        layout = form(
            ("&Microphone", self.microphone, column(self.microphone, Meter(session), spacing=8)),
            ("&Sensitivity", self.sensitivity, sensitivity),
            ("&Pause", self.pause, pause),
            ("S&corer", self.scorer),
        )
        cancels = session.settings.cancel_echo
        layout.addRow(check_box("&Ignore what the computer plays", cancels, lambda on: session.change(cancel_echo=on)))
        return layout

    def _sleep(self) -> QFormLayout:
        session = self._session
        self.wake_phrase = QLineEdit(session.settings.wake_phrase)
        self.wake_phrase.editingFinished.connect(self._set_wake_phrase)
        layout = form(("&Wake phrase", self.wake_phrase))
        layout.addRow(
            check_box("Start &asleep", session.settings.start_asleep, lambda on: session.change(start_asleep=on))
        )
        return layout

    def _keys(self) -> QFormLayout:
        session = self._session
        self.hotkey, self.record = QLineEdit(readOnly=True, placeholderText="None"), ShortcutButton("&Record")
        self.record.recorded.connect(self._set_hotkey)
        self._no_hotkey = button("C&lear", lambda: session.change(hotkey=""))
        self._hotkey_mode = ChoiceBox(session, "hotkey_mode", _HOTKEY_MODES)
        held = SettingSlider(session, "key_milliseconds", 4, lambda milliseconds: f"{milliseconds} ms")
        layout = form(
            ("&Hotkey", self.hotkey, column(self.hotkey, row(self.record, self._no_hotkey), spacing=8)),
            ("Hotk&ey use", self._hotkey_mode),
            ("&Key time", held, column(held.around, _hint("Games need 16 to 32 ms."), spacing=0)),
        )
        unlocks = session.settings.keys_while_locked
        layout.addRow(
            check_box("Type in the lock screen, to &unlock", unlocks, lambda on: session.change(keys_while_locked=on))
        )
        return layout

    def _general(self) -> QFormLayout:
        session = self._session
        self.at_login = at_login_box(self, session, self.message.complain)
        self.overlay = check_box("Show the &overlay", session.settings.overlay, lambda on: session.change(overlay=on))
        size = SettingSlider(session, "overlay_size", OVERLAY_STEP, percent)
        corners = {corner: corner.capitalize() for corner in CHOICES["overlay_corner"]}
        layout = form(
            ("&Theme", ChoiceBox(session, "theme", _THEMES)),
            ("O&verlay corner", ChoiceBox(session, "overlay_corner", corners)),
            ("Overlay si&ze", size, size.around),
        )
        layout.addRow(self.overlay)
        layout.addRow(self.at_login)
        layout.addRow(check_box("Run m&y scripts", session.settings.scripts, lambda on: session.change(scripts=on)))
        return layout

    def _set_wake_phrase(self) -> None:
        text = " ".join(self.wake_phrase.text().split())
        self.wake_phrase.setModified(False)
        if text == self._session.settings.wake_phrase:
            return
        try:
            if not text:
                raise DemivoxError("there must be one, or no voice could wake demivox")
            if self._session.service.mode is Mode.OFF:
                raise DemivoxError("demivox must be listening, so that you can try the new one")
            self._session.library.pronouncer.phrase(text)
        except DemivoxError as error:
            self.message.complain(f"The wake phrase was not changed: {error}.")
            self.wake_phrase.setText(self._session.settings.wake_phrase)
        else:
            self.message.clear()
            self._session.try_change(wake_phrase=text)

    def _set_hotkey(self, chord: str) -> None:
        *modifiers, key = chord.split("+")
        if set(modifiers) - {"shift"} or key in _SPARE_KEYS:
            self.message.clear()
            self._session.try_change(hotkey=chord)
        elif key != "escape":
            self.message.complain(f"No program would get {chord} any more. Add Ctrl or Alt, or use a function key.")

    def _show_settings(self) -> None:
        self.file_fault.say(self._session.settings_fault, "warning")
        if not self.wake_phrase.isModified():
            self.wake_phrase.setText(self._session.settings.wake_phrase)
        self.hotkey.setText(self._session.settings.hotkey)
        for control in (self._no_hotkey, self._hotkey_mode):
            control.setEnabled(bool(self._session.settings.hotkey))


def _group(title: str, fields: QFormLayout) -> QWidget:
    return card(column(Text(title, scale=1.1), fields, STRETCH, spacing=10))


def _hint(text: str) -> Text:
    return Text(text, "muted", 0.92, wrap=False)
