"""Lays a floating window of demivox over the focused window, and prints whether the picture is blank there.

The first picture is taken with no regard for demivox's own windows, and the second as demivox does it.
"""

import threading
import time
import traceback

from PySide6.QtCore import QMetaObject
from PySide6.QtWidgets import QApplication, QLabel

from app.desktop.choice import desktop_opener, open_controls
from app.desktop.picture.image import background_of
from app.desktop.programs import ProgramMenu
from app.desktop.readings import Readings
from app.desktop.screen import Screen
from app.gui.own_controls import OwnControls
from app.gui.status.floating import FloatingWindow, as_area


def look(own, part):
    try:
        time.sleep(2)  # nothing tells when the desktop has drawn it
        for controls in (None, own):
            screen = Screen(open_controls, controls, ProgramMenu(), Readings(time.monotonic))
            screen.desktop = desktop
            grey = screen.picture(window).cut_to(part).grey
            print("blank" if (grey == background_of(grey)).all() else "drawn", flush=True)
    except Exception:
        traceback.print_exc()
    finally:
        QMetaObject.invokeMethod(application, "quit")


if __name__ == "__main__":
    application, desktop = QApplication([]), desktop_opener()()
    window = desktop.focus()
    middle = desktop.inner_area(window).centre
    overlay = FloatingWindow("demivox overlay")
    QLabel("Click banana", overlay).move(20, 20)
    overlay.setGeometry(*middle, 200, 60)
    overlay.show_on_top()
    threading.Thread(target=look, args=[OwnControls(application), as_area(overlay.geometry())]).start()
    application.exec()
