"""The picture of one take."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.gui.theme import colours

_BAR_PIXELS = 5  # with its gap


class Waveform(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Waveform of the last take")
        self.setMinimumSize(120, 56)
        self.samples: np.ndarray | None = None

    def display(self, samples: np.ndarray | None) -> None:
        self.samples = samples
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        peaks = np.zeros(max(self.width() // _BAR_PIXELS, 1))
        if self.samples is not None and len(self.samples) >= len(peaks):
            starts = np.arange(len(peaks)) * len(self.samples) // len(peaks)
            peaks = np.maximum.reduceat(np.abs(self.samples - self.samples.mean()), starts)
            peaks /= max(peaks.max(), 0.02)  # a silent take must look silent
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours().line if self.samples is None else colours().accent))
            for index, peak in enumerate(peaks):
                height = max(3.0, float(peak) * self.height())
                painter.drawRoundedRect(QRectF(index * _BAR_PIXELS, (self.height() - height) / 2, 3, height), 1.5, 1.5)
