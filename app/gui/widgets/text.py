"""Labels and buttons. Qt reads markup into any string that looks like it, so all text is shown through these."""

import html
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent, QFont
from PySide6.QtWidgets import QLabel, QPushButton, QWidget


class Text(QLabel):
    """Plain text. `tone` is "", "muted", "good", "warning" or "error"; `scale` is relative to the system's font."""

    def __init__(self, text: str = "", tone: str = "", scale: float = 1.0, wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        if scale != 1:
            self.setFont(scaled(self.font(), scale))
        self.say(text, tone)

    def say(self, text: str, tone: str = "") -> None:
        self.setText(text)
        set_tone(self, tone)


def heading(text: str = "") -> Text:
    return Text(text, scale=1.5)


def caption(text: str, control: QWidget) -> Text:
    """The label of a control, which also names it for screen readers. `&` marks its Alt key."""
    label = Text(text, wrap=False)
    label.setBuddy(control)
    control.setAccessibleName(text.replace("&", ""))
    return label


def button(text: str, pressed: Callable[[], Any] | None = None, primary: bool = False) -> QPushButton:
    made = QPushButton()
    rename(made, text)
    made.setProperty("primary", primary)
    made.setAutoDefault(False)  # Window decides what Enter does
    made.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    if pressed:
        made.clicked.connect(lambda: pressed())
    return made


def rename(control: QPushButton, text: str) -> None:
    control.setText(text)
    control.setAccessibleName(text.replace("&", "").rstrip("…"))


def set_tone(widget: QWidget, tone: str) -> None:
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def scaled(font: QFont, scale: float) -> QFont:
    larger = QFont(font)
    larger.setPointSizeF(max(font.pointSizeF(), 9) * scale)
    if scale > 1:
        larger.setWeight(QFont.Weight.DemiBold)
    return larger


def announce(widget: QWidget, message: str) -> None:
    """Have a screen reader speak something that appeared away from the focus."""
    if QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, message))


def as_tooltip(text: str) -> str:
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def as_menu_text(text: str) -> str:
    return text.replace("&", "&&")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def percent(fraction: float) -> str:
    return f"{fraction * 100:.0f} %"


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"
