"""Another program with three windows: a button, a one-line field and a text box. It prints what happens to them."""

import json

from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QPushButton, QVBoxLayout, QWidget


def report(**facts):
    print(json.dumps(facts), flush=True)


def window_with(control, title):
    window = QWidget(windowTitle=title)
    QVBoxLayout(window).addWidget(control)
    window.show()
    return window


if __name__ == "__main__":
    application = QApplication([])
    button, line, notes = QPushButton("Delete everything", autoDefault=True), QLineEdit(), QPlainTextEdit()
    button.clicked.connect(lambda: report(press=True))
    line.returnPressed.connect(lambda: report(enter=True))
    line.textChanged.connect(lambda text: report(line=text))
    notes.textChanged.connect(lambda: report(notes=notes.toPlainText()))
    windows = [window_with(button, "button"), window_with(line, "line"), window_with(notes, "notes")]
    application.exec()
