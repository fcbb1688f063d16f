"""Recording a shortcut by pressing it."""

import sys

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QPushButton

from app.gui.widgets.text import rename
from engine.actions.keys import MODIFIERS, find_key

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_CTRL, _SUPER = _Modifier.ControlModifier, _Modifier.MetaModifier
if sys.platform == "darwin":  # Qt calls a Mac's Command key Control, and its Control key Meta
    _CTRL, _SUPER = _SUPER, _CTRL
_MODIFIERS = {"ctrl": _CTRL, "alt": _Modifier.AltModifier, "shift": _Modifier.ShiftModifier, "super": _SUPER}
_NAMES: dict[int, str] = {
    **{_Key.Key_Backtab: "tab", _Key.Key_Plus: "plus", _Key.Key_Asterisk: "star", _Key.Key_Bar: "bar"},
    **{_Key.Key_BraceLeft: "leftbrace", _Key.Key_BraceRight: "rightbrace", _Key.Key_Print: "printscreen"},
    **{_Key.Key_MediaPlay: "playpause", _Key.Key_MediaTogglePlayPause: "playpause"},
    **{_Key.Key_MediaNext: "nexttrack", _Key.Key_MediaPrevious: "previoustrack"},
}
_KEYPAD = {"plus": "plus", "-": "minus", "star": "multiply", "/": "divide", ".": "decimal", "enter": "enter"}
_KEYPAD |= {digit: digit for digit in "0123456789"}
_WAIT_MILLISECONDS = 15_000


def chord_of(event: QKeyEvent) -> str:
    """The press as a dictionary writes it, such as "ctrl+shift+t". Empty for a lone modifier or an unknown key."""
    name = _NAMES.get(event.key()) or find_key(QKeySequence(event.key()).toString())
    if not name or name in MODIFIERS:
        return ""
    if event.modifiers() & _Modifier.KeypadModifier and name in _KEYPAD:
        name = f"num{_KEYPAD[name]}"
    held = [modifier for modifier, flag in _MODIFIERS.items() if event.modifiers() & flag]
    is_sign = _Key.Key_Space < event.key() < _Key.Key_Escape and not chr(event.key()).isalpha()
    if is_sign and "shift" in held:
        held.remove("shift")  # Qt reports shift+1 as shift+!, and the sign already says it
    return "+".join([*held, name])


class ShortcutButton(QPushButton):
    """Once pressed, it takes the next chord, whatever that is: Tab and Escape are shortcuts too."""

    recorded = Signal(str)

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text
        rename(self, text)
        self.setCheckable(True)
        self.setAutoDefault(False)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.timeout_timer = QTimer(self, singleShot=True, interval=_WAIT_MILLISECONDS)  # it holds the whole keyboard
        self.timeout_timer.timeout.connect(lambda: self.setChecked(False))
        self.toggled.connect(self._on_toggled)

    def event(self, event: QEvent) -> bool:
        if self.isChecked() and isinstance(event, QKeyEvent):
            event.accept()  # also keeps the window's own shortcuts from firing
            if event.type() == QEvent.Type.KeyPress and not event.isAutoRepeat() and (chord := chord_of(event)):
                self.setChecked(False)
                self.recorded.emit(chord)
            return True
        if event.type() in (QEvent.Type.Hide, QEvent.Type.WindowDeactivate):
            self.setChecked(False)
        return super().event(event)

    def _on_toggled(self, recording: bool) -> None:
        self.setMinimumWidth(self.width() if recording else 0)
        rename(self, "Press the keys…" if recording else self._text)
        if recording:
            self.setFocus()
            self.grabKeyboard()
            self.timeout_timer.start()
        else:
            self.timeout_timer.stop()
            self.releaseKeyboard()
