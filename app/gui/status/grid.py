"""Draws the mouse grid."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent

from app.desktop.interface import Area
from app.gui.status.floating import FloatingWindow, in_own_pixels, on_screen, screen_holding

INK, EDGE = QColor("#14171f"), QColor("#ffd43b")  # one of the two shows on any background
_SMALLEST_NUMBER, _LARGEST_NUMBER = 20, 52
_SIDE = 3
_WAY_OUT = "Say “escape” to close the grid"
_WAY_OUT_PIXELS, _MARGIN = 18, 12


class GridWindow(FloatingWindow):
    def __init__(self) -> None:
        super().__init__("Mouse grid")
        self.cells: list[QRect] = []  # in this window's own pixels
        self.numbers: list[QRect] = []
        self.way_out = QRect()
        self.setAccessibleDescription(_WAY_OUT)

    def display(self, cells: Sequence[Area]) -> None:
        if not cells:
            self.hide()
            return
        cells = in_own_pixels(cells)
        screen = screen_holding(cells[0]) or self.screen()
        self.setScreen(screen)
        self.setGeometry(screen.geometry())
        self.cells = [on_screen(cell, screen) for cell in cells]
        self.numbers = self._place_numbers()
        self.way_out = self._place_way_out()
        self.show_only((self.way_out, *self._lines(1), *self.numbers))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), EDGE)
            for line in self._lines(0):
                painter.fillRect(line, INK)
            painter.setPen(INK)
            labels = [(place, str(number), place.height() * 2 // 3) for number, place in enumerate(self.numbers, 1)]
            for place, text, pixels in (*labels, (self.way_out, _WAY_OUT, _WAY_OUT_PIXELS)):
                painter.setFont(self._bold(pixels))
                painter.fillRect(place, EDGE)
                painter.drawRect(place.adjusted(0, 0, -1, -1))
                painter.drawText(place, Qt.AlignmentFlag.AlignCenter, text)

    def _bold(self, pixels: int) -> QFont:
        font = self.font()
        font.setBold(True)
        font.setPixelSize(pixels)
        return font

    def _place_way_out(self) -> QRect:
        """At the top, or at the bottom once the grid has narrowed to the upper half."""
        width = QFontMetrics(self._bold(_WAY_OUT_PIXELS)).horizontalAdvance(_WAY_OUT) + 2 * _MARGIN
        height = _WAY_OUT_PIXELS + _MARGIN
        top = self.height() - height - _MARGIN if self._whole().bottom() < self.height() // 2 else _MARGIN
        return QRect((self.width() - width) // 2, top, width, height)

    def _lines(self, margin: int) -> list[QRect]:
        """Cells too small to see through get one frame around them all."""
        boxes = self.cells if self.cells[0].height() >= 8 else [self._whole().adjusted(-3, -3, 3, 3)]
        lines = []
        for box in boxes:
            x, y, width, height = box.x(), box.y(), box.width(), box.height()
            lines += [QRect(x, y + down, width + 1, 1) for down in (0, height)]
            lines += [QRect(x + across, y, 1, height + 1) for across in (0, width)]
        return [line.adjusted(-margin, -margin, margin, margin) for line in lines]

    def _place_numbers(self) -> list[QRect]:
        room = min(self.cells[0].width(), self.cells[0].height())
        size = min(max(room // 3, _SMALLEST_NUMBER), _LARGEST_NUMBER)
        if room >= size * 3 // 2:
            return [
                QRect(cell.center().x() - size // 2, cell.center().y() - size // 2, size, size) for cell in self.cells
            ]
        # Numbers would hide the target, so they stand beside it as a key pad.
        whole, span = self._whole(), _SIDE * size
        left = whole.right() + size if whole.right() + size + span < self.width() else whole.left() - size - span
        top = min(max(whole.center().y() - span // 2, 0), self.height() - span)
        return [QRect(left + x * size, top + y * size, size, size) for y in range(_SIDE) for x in range(_SIDE)]

    def _whole(self) -> QRect:
        return self.cells[0].united(self.cells[-1])
