"""The settings window. Its controls follow from the settings' rows, and every change works at once."""

from typing import get_args

from PySide6.QtWidgets import QFormLayout, QLayout, QLineEdit, QWidget

from app.gui.session import Session
from app.gui.widgets.at_login import at_login_box
from app.gui.widgets.banner import Banner
from app.gui.widgets.choices import ChoiceBox, SettingField, SettingSlider, setting_box
from app.gui.widgets.countdown_banner import CountdownBanner
from app.gui.widgets.layouts import STRETCH, add_field, card, column, form, row
from app.gui.widgets.meter import Meter, NotListeningBanner
from app.gui.widgets.notice_banner import NoticeBanner
from app.gui.widgets.shortcut import ShortcutButton
from app.gui.widgets.text import Text, button, heading
from app.gui.widgets.window import Window
from app.loop.events import Mode
from app.settings import ROWS
from app.settings.row import Control, Group
from engine.errors import DemivoxError

_SPARE_KEYS = ("pause", "scrolllock", "insert", "menu", *(f"f{number}" for number in range(1, 25)))


class SettingsWindow(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Settings")
        self._session = session
        self.message, self.countdown = NoticeBanner(self, session), CountdownBanner(session.countdown)
        self.new_file = button("Start a new &file", session.start_new_settings_file)
        self.file_fault = Banner(self.new_file)
        self.record = ShortcutButton("&Record")
        self.record.recorded.connect(self._set_hotkey)
        self._hotkey = QLineEdit(readOnly=True, placeholderText="None")
        self._no_hotkey = button("C&lear", lambda: session.change(hotkey=""))
        self.at_login = at_login_box(self, session, self.message.complain)
        self.controls: dict[str, QWidget] = {}  # by setting

        forms = {group: form() for group in get_args(Group)}
        for setting, each in ROWS.items():
            if each.control:
                self._add(forms[each.control.group], setting, each.control)
        forms["General"].addRow(self.at_login)
        cards = [card(column(Text(group, scale=1.1), fields, STRETCH, spacing=10)) for group, fields in forms.items()]
        groups = row(column(*cards[:2]), column(*cards[2:]))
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

    def _add(self, fields: QFormLayout, setting: str, place: Control) -> None:
        if isinstance(ROWS[setting].default, bool):
            self.controls[setting] = setting_box(self._session, setting, place.label)
            fields.addRow(_with_hint(self.controls[setting], place.hint))
        else:
            self.controls[setting], around = self._control(setting)
            add_field(fields, place.label, self.controls[setting], _with_hint(around, place.hint))

    def _control(self, setting: str) -> tuple[QWidget, QWidget | QLayout]:
        """The setting's control, and that control with what stands beside it."""
        session, choices = self._session, ROWS[setting].choices
        if setting == "microphone":
            box = ChoiceBox(session, setting)
            return box, column(box, Meter(session), spacing=8)
        if setting == "hotkey":
            return self._hotkey, column(self._hotkey, row(self.record, self._no_hotkey), spacing=8)
        if ROWS[setting].range:
            slider = SettingSlider(session, setting)
            return slider, slider.around
        if choices:
            box = ChoiceBox(session, setting, {value: label for value, label in choices.items() if label})
            box.setPlaceholderText(getattr(session.settings, setting))  # shows if the stored value is not offered
            return box, box
        if setting == "wake_phrase":
            field = SettingField(session, setting, self._set_wake_phrase)
        else:
            field = SettingField(session, setting, lambda text: session.try_change(**{setting: text}))
        return field, field

    def _set_wake_phrase(self, text: str) -> None:
        try:
            if not text:
                raise DemivoxError("there must be one, or no voice could wake demivox")
            if self._session.service.mode is Mode.OFF:
                raise DemivoxError("demivox must be listening, so that you can try the new one")
            self._session.library.pronouncer.phrase(text)
        except DemivoxError as error:
            self.message.complain(f"The wake phrase was not changed: {error}.")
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
        self._hotkey.setText(self._session.settings.hotkey)
        for control in (self._no_hotkey, self.controls["hotkey_mode"]):
            control.setEnabled(bool(self._session.settings.hotkey))


def _with_hint(control: QWidget | QLayout, hint: str) -> QWidget | QLayout:
    return column(control, Text(hint, "muted", 0.92, wrap=False), spacing=0) if hint else control
