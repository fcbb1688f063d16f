"""Controls that show one setting and change it at once."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QSlider

from app.gui.session import Session
from app.gui.widgets.layouts import row
from app.gui.widgets.text import Text
from app.settings import RANGES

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

    def __init__(self, session: Session, setting: str, step: float, describe: Callable[[float], str]) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._session, self._setting = session, setting
        self._step, self._describe, self._words = step, describe, Text(wrap=False)
        self._words.setMinimumWidth(self.fontMetrics().horizontalAdvance("0000 ms"))
        self._words.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.around = row(self, self._words, grow=self)
        self.setRange(*(round(limit / step) for limit in RANGES[setting]))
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
        self._words.say(self._describe(self._amount()), "muted")
        self.setAccessibleDescription(self._words.text())


def check_box(text: str, checked: bool, clicked: Callable[[bool], object]) -> QCheckBox:
    box = QCheckBox(text)
    box.setAccessibleName(text.replace("&", ""))
    box.setChecked(checked)
    box.clicked.connect(lambda: clicked(box.isChecked()))
    return box
