"""Controls that show one setting and change it at once."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSlider

from app.gui.session import Session
from app.gui.widgets.layouts import row
from app.gui.widgets.text import Text, percent
from app.settings import ROWS

_SETTLE_MILLISECONDS = 300


class ChoiceBox(QComboBox):
    """Without `labels`, it lists the dictionaries, profiles or microphones that the session has found."""

    def __init__(self, session: Session, setting: str, labels: Mapping[str, str] | None = None) -> None:
        super().__init__()
        self._session, self._setting, self._labels = session, setting, labels
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        self.activated.connect(lambda: session.try_change(**{setting: self.currentData()}))
        session.settings_changed.connect(self._refresh)
        session.choices_changed.connect(self._refresh)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._setting == "microphone":
            self._session.refresh_choices()

    def showPopup(self) -> None:
        if not self._labels:
            self._session.refresh_choices()
        super().showPopup()

    def _refresh(self) -> None:
        options = list((self._labels or dict(self._session.choices()[self._setting].options)).items())
        if options != [(self.itemData(index), self.itemText(index)) for index in range(self.count())]:
            self.clear()
            for value, label in options:
                self.addItem(label, value)
        self.setCurrentIndex(self.findData(getattr(self._session.settings, self._setting)))


class SettingSlider(QSlider):
    """`around` is the slider with its value in words. The setting changes once the slider has come to rest."""

    def __init__(self, session: Session, setting: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._session, self._setting = session, setting
        allowed = ROWS[setting].range
        assert allowed
        self._step, self._unit = allowed.step, allowed.unit
        self._words = Text(wrap=False)
        self._words.setMinimumWidth(self.fontMetrics().horizontalAdvance("0000 ms"))
        self._words.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.around = row(self, self._words, grow=self)
        self.setRange(round(allowed.low / allowed.step), round(allowed.high / allowed.step))
        self.setPageStep(4)
        self._rest = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._rest.timeout.connect(lambda: session.try_change(**{setting: self._amount()}))
        self.valueChanged.connect(lambda: self._rest.start())
        self.valueChanged.connect(self._show_amount)
        session.settings_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        if not self._rest.isActive():
            with QSignalBlocker(self):
                self.setValue(round(getattr(self._session.settings, self._setting) / self._step))
            self._show_amount()

    def _amount(self) -> float:
        return round(self.value() * self._step, 3)  # a whole step gives a whole number

    def _show_amount(self) -> None:
        amount = self._amount()
        in_units = {"%": percent(amount), "s": f"{amount:.2f} s", "ms": f"{amount} ms"}
        self._words.say(in_units[self._unit], "muted")
        self.setAccessibleDescription(self._words.text())


class SettingField(QLineEdit):
    """`use` gets the text once it is entered. The field then shows the setting again, changed or not."""

    def __init__(self, session: Session, setting: str, use: Callable[[str], None]) -> None:
        super().__init__()
        self._session, self._setting, self._use = session, setting, use
        self.editingFinished.connect(self._enter)
        session.settings_changed.connect(self._refresh)
        self._refresh()

    def _enter(self) -> None:
        text = " ".join(self.text().split())
        self.setModified(False)
        if text != getattr(self._session.settings, self._setting):
            self._use(text)
            self._refresh()

    def _refresh(self) -> None:
        if not self.isModified():
            self.setText(getattr(self._session.settings, self._setting))


def setting_box(session: Session, setting: str, text: str) -> QCheckBox:
    return check_box(text, getattr(session.settings, setting), lambda on: session.try_change(**{setting: on}))


def check_box(text: str, checked: bool, clicked: Callable[[bool], object]) -> QCheckBox:
    box = QCheckBox(text)
    box.setAccessibleName(text.replace("&", ""))
    box.setChecked(checked)
    box.clicked.connect(lambda: clicked(box.isChecked()))
    return box
