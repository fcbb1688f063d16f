"""A window that draws its own words and shows no controls. It prints each click's line and word, as JSON."""

import json
import sys
from pathlib import Path

LEFT, TOP, LINE_PIXELS = 20, 20, 34


class DrawnWords:
    def __init__(self, desktop, lines):
        self._file = desktop.folder / "drawn.txt"
        self.show(lines)
        self._program = desktop.start(sys.executable, __file__, self._file)
        desktop.focus("drawn")
        self._program.wait_for("painted")

    def show(self, lines):
        self._file.with_suffix(".new").write_text("\n".join(lines))
        self._file.with_suffix(".new").replace(self._file)

    @property
    def clicks(self):
        return [json.loads(line) for line in self._program.output.split("\n")[:-1] if line.startswith("[")]


def main(file):
    from PySide6.QtCore import QTimer
    from PySide6.QtGui import QPainter
    from PySide6.QtWidgets import QApplication, QWidget

    class Canvas(QWidget):
        def paintEvent(self, event):
            with QPainter(self) as painter:
                for number, line in enumerate(file.read_text().split("\n")):
                    painter.drawText(LEFT, TOP + LINE_PIXELS * number + 22, line)
            print("painted", flush=True)

        def mousePressEvent(self, event):
            x, y = event.position().toTuple()
            number = int((y - TOP) // LINE_PIXELS)
            words = file.read_text().split("\n")[number].split()
            ends = (LEFT + self.fontMetrics().horizontalAdvance(" ".join(words[: at + 1])) for at in range(len(words)))
            print(
                json.dumps([number, next(word for word, end in zip(words, ends, strict=True) if x <= end)]), flush=True
            )

        mouseDoubleClickEvent = mousePressEvent

    application, canvas, timer = QApplication([]), Canvas(windowTitle="drawn"), QTimer(interval=200)
    timer.timeout.connect(canvas.update)
    timer.start()
    canvas.resize(600, 400)
    canvas.show()
    application.exec()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
