"""The "other program" of the tests: a text box and a button that print what happens to them, as JSON."""

import json
import sys
import time

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QPushButton, QVBoxLayout, QWidget

MODIFIERS = (Qt.Key.Key_Control, Qt.Key.Key_Shift, Qt.Key.Key_Alt, Qt.Key.Key_Meta, Qt.Key.Key_CapsLock)


def report(**facts):
    print(json.dumps(facts), flush=True)


class Box(QPlainTextEdit):
    def keyPressEvent(self, event):
        if event.key() not in MODIFIERS:
            report(key=QKeySequence(event.keyCombination()).toString(), code=event.nativeScanCode(), at=time.time())
        if event.key() == Qt.Key.Key_F6 and self.window().windowTitle() == "form":
            self.window().findChild(Button).setFocus()
        super().keyPressEvent(event)

    def focusInEvent(self, event):
        super().focusInEvent(event)
        report(focused=True)

    def wheelEvent(self, event):
        report(wheel=[event.angleDelta().x(), event.angleDelta().y()])

    def mousePressEvent(self, event):
        report(press=[event.button().name, *map(int, event.globalPosition().toTuple())])

    def mouseDoubleClickEvent(self, event):
        report(double=True)

    def mouseReleaseEvent(self, event):
        report(release=[event.button().name, *map(int, event.globalPosition().toTuple())])


class Button(QPushButton):
    def paintEvent(self, event):
        super().paintEvent(event)
        report(button=self.geometry().center().toTuple())


if __name__ == "__main__":
    application = QApplication([])
    window, box, button = QWidget(windowTitle=sys.argv[1]), Box(), Button("Send")
    box.setPlainText("".join(sys.argv[2:]))
    box.textChanged.connect(lambda: report(text=box.toPlainText()))
    box.selectionChanged.connect(lambda: box.textCursor().hasSelection() and report(selected_at=time.time()))
    button.clicked.connect(lambda: report(clicked=True))
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.setFixedSize(100, 36)
    layout = QVBoxLayout(window)
    layout.addWidget(box)
    layout.addWidget(button)
    window.resize(600, 400)
    window.show()
    application.exec()
