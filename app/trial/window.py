"""The window that the trial works in. It runs in a process of its own, and prints what happens to it as JSON."""

import json
import sys

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QLabel, QPlainTextEdit, QPushButton, QVBoxLayout, QWidget

from app.workers.threads import start_thread

TITLE = "demivox trial"
_TEXT = "😀 The old warehouse is full."
_LOOK_MILLISECONDS = 50


def report(**facts: object) -> None:
    print(json.dumps(facts), flush=True)


class _Box(QPlainTextEdit):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        chord = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
        if event.key() == Qt.Key.Key_J and event.modifiers() == chord:
            report(chord=True)
        else:
            super().keyPressEvent(event)


class _Button(QPushButton):
    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        away = event.position().toPoint() - self.rect().center()
        report(pointer=[away.x(), away.y()])
        super().mouseMoveEvent(event)


class _Window(QWidget):
    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange:
            report(focused=self.isActiveWindow(), scale=self.devicePixelRatio())


def main(_arguments: list[str]) -> int:
    """It ends when its input does, so it never outlives the trial."""
    application = QApplication(["demivox-trial"])
    window, box, button = _Window(), _Box(_TEXT), _Button("Send")
    window.setWindowTitle(TITLE)
    box.moveCursor(box.textCursor().MoveOperation.End)
    box.textChanged.connect(lambda: report(text=box.toPlainText()))
    button.clicked.connect(lambda: report(clicked=True))
    button.setMouseTracking(True)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.setFixedSize(140, 60)
    layout = QVBoxLayout(window)
    for part in (QLabel("demivox is trying itself here. Please leave the keyboard and the mouse alone."), box, button):
        layout.addWidget(part)
    window.resize(560, 320)
    window.show()
    window.raise_()
    window.activateWindow()
    waiting = start_thread("input", sys.stdin.read)
    timer = QTimer(interval=_LOOK_MILLISECONDS)
    timer.timeout.connect(lambda: None if waiting.is_alive() else application.quit())
    timer.start()
    return application.exec()
