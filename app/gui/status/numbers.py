"""Draws a number on each control, and lists those that have no place."""

from collections.abc import Sequence
from dataclasses import astuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QGuiApplication, QPainter, QPaintEvent

from app.gui.status.floating import FloatingWindow, as_area, in_own_pixels, on_screen, screen_holding
from app.gui.status.grid import EDGE, INK
from app.gui.status.placing import Numbered, banner_place, number_places
from app.gui.widgets.text import shortened
from app.loop.events import Mark

_SMALLEST_PIXELS, _PADDING = 13, 3
_GAP = 6  # pixels
_WAY_OUT = "Say a number, or “hide numbers”"


class NumbersWindow(FloatingWindow):
    def __init__(self) -> None:
        super().__init__("Numbers")
        self.labels: list[tuple[QRect, str]] = []  # in this window's own pixels
        self.setAccessibleDescription(_WAY_OUT)

    def display(self, marks: Sequence[Mark]) -> None:
        if not marks:
            self.hide()
            return
        areas = in_own_pixels([mark.area for mark in marks if mark.area])
        words = in_own_pixels([mark.beside for mark in marks[:1] if mark.beside])
        shown = areas or words
        screen = (shown and screen_holding(shown[len(shown) // 2])) or QGuiApplication.primaryScreen()
        self.setScreen(screen)
        self.setGeometry(screen.geometry())
        texts = [str(number) for number, mark in enumerate(marks, 1) if mark.area]
        names = [self._box(mark.name).width() if mark.name else 0 for mark in marks if mark.area]
        controls = [
            Numbered(as_area(on_screen(area, screen)), name, box.width(), box.height())
            for area, name, box in zip(areas, names, map(self._box, texts), strict=True)
        ]
        places = number_places(controls, as_area(self.rect()))
        self.labels = [(QRect(*astuple(place)), text) for place, text in zip(places, texts, strict=True)]
        listed = [
            f"{number}  {shortened(' '.join(mark.name.split()), 60)}"
            for number, mark in enumerate(marks, 1)
            if not mark.area
        ]
        self.labels += self._in_columns(listed, on_screen(words[0], screen) if words else None)
        way_out = self._box(_WAY_OUT)
        taken = [as_area(place) for place, _ in self.labels]
        place = banner_place(way_out.width(), way_out.height(), as_area(self.rect()), taken)
        self.labels.append((QRect(*astuple(place)), _WAY_OUT))
        self.show_only(place for place, _ in self.labels)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self._font())
            painter.setPen(INK)
            for place, text in self.labels:
                painter.fillRect(place, EDGE)
                painter.drawRect(place.adjusted(0, 0, -1, -1))
                painter.drawText(place.adjusted(_PADDING, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)

    def _font(self) -> QFont:
        font = self.font()
        font.setBold(True)
        font.setPixelSize(max(self.fontInfo().pixelSize(), _SMALLEST_PIXELS))
        return font

    def _box(self, text: str) -> QRect:
        metrics = QFontMetrics(self._font())
        return QRect(0, 0, metrics.horizontalAdvance(text) + 2 * _PADDING, metrics.ascent() + 2)

    def _in_columns(self, texts: Sequence[str], beside: QRect | None) -> list[tuple[QRect, str]]:
        """In the middle; or under the line of the word that they are for, and over it if there is no room."""
        width = max((self._box(text).width() for text in texts), default=0)
        height = self._box("1").height() + 2 * _PADDING
        rows = max(min(len(texts), self.height() * 4 // 5 // height), 1)
        left = max((self.width() - width * -(-len(texts) // rows)) // 2, 0)
        top = (self.height() - rows * height) // 2
        if beside:
            left, top = max(min(beside.right() - width // 2, self.width() - width), 0), beside.bottom() + _GAP
            if top + rows * height > self.height():
                top = beside.top() - _GAP - rows * height
        return [
            (QRect(left + i // rows * width, top + i % rows * height, width, height), t) for i, t in enumerate(texts)
        ]
