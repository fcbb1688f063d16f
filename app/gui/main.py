"""Starts the tray app."""

import os
import signal
import socket
import sys

from PySide6.QtCore import QMessageLogContext, QSocketNotifier, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from app.cli.lean_start import finish_start
from app.gui.app_windows import AppWindows
from app.gui.background import explain
from app.gui.icons import app_icon
from app.gui.session import Session
from app.gui.single_instance import SingleInstance
from app.loop.events import State
from app.settings import load_settings
from app.store.leftovers import remove_all_leftovers


def run() -> int:
    qInstallMessageHandler(_on_qt_message)
    application = QApplication(["demivox", *_platform_arguments()])
    application.setApplicationDisplayName("demivox")
    application.setDesktopFileName("demivox")
    application.setQuitOnLastWindowClosed(False)
    instance = SingleInstance()
    if not instance.claim():
        print("demivox is already running; its window has been raised.", file=sys.stderr)
        return 0
    remove_all_leftovers()
    settings, damage = load_settings()
    session = Session(settings)
    sys.excepthook = lambda kind, error, trace: session.notify(explain(error))
    wakeup = _quit_on_signals(application)
    session.status_changed.connect(lambda: _finish_start_once_ready(session))
    try:
        session.service.start()
        application.setWindowIcon(app_icon())
        app_windows = AppWindows(application, session)
        instance.started_again.connect(app_windows.raise_last)
        app_windows.start(damage)
        return application.exec()
    finally:
        session.close()
        instance.release()
        signal.set_wakeup_fd(-1)
        for end in wakeup:
            end.close()


def _finish_start_once_ready(session: Session) -> None:
    if session.status.state is not State.STARTING:
        finish_start()


def _platform_arguments() -> list[str]:
    """Wayland lets no window place itself, which the overlay and the grid must. XWayland does."""
    both = os.environ.get("WAYLAND_DISPLAY") and os.environ.get("DISPLAY")
    return ["-platform", "xcb;wayland"] if both and not os.environ.get("QT_QPA_PLATFORM") else []


def _quit_on_signals(application: QApplication) -> tuple[socket.socket, socket.socket]:
    """Python's handlers run only while Python does. A socket wakes it from Qt's loop, with no timer."""
    reader, writer = socket.socketpair()
    writer.setblocking(False)
    signal.set_wakeup_fd(writer.fileno())
    QSocketNotifier(reader.fileno(), QSocketNotifier.Type.Read, application).activated.connect(lambda: reader.recv(64))
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, frame: QTimer.singleShot(0, application.exit))
    return reader, writer


def _on_qt_message(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
    if kind == QtMsgType.QtFatalMsg:  # Qt would abort and dump core after this
        cause = message.strip().partition("\n")[0]
        print(f"demivox: the windows cannot be shown. {cause} Run `demivox doctor`.", file=sys.stderr, flush=True)
        os._exit(1)
    print(f"demivox: Qt: {message}", file=sys.stderr)
