"""The box for starting demivox at login."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox

from app.desktop import autostart
from app.gui.session import Session
from app.gui.widgets.choices import check_box
from app.gui.widgets.window import Window


def at_login_box(window: Window, session: Session, complain: Callable[[str], None]) -> QCheckBox:
    """It shows what the system has, which is no setting of demivox's."""

    def read() -> None:
        session.files.run(autostart.is_enabled, box.setChecked, complain)

    def change(wanted: bool) -> None:
        session.files.run(lambda: autostart.set_enabled(wanted), lambda _: None, complain)
        read()

    box = check_box("Start at lo&gin", False, change)
    window.appeared.connect(read)
    return box
