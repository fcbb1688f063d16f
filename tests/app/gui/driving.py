"""Working the windows as a user does: by keys sent to whatever has the focus."""

import time
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QPushButton

from app.audio.files import read_audio
from app.gui.background import Background
from app.gui.widgets.window import Window
from app.loop.events import AvailablePhrases, Captured, Heard, Mode, State, Status
from engine.dictionary.syntax.parser import parse_dictionary
from engine.vocabulary import Recognition, Utterance
from tests.desktop.processes import SPEECH


class FakeService:
    def __init__(self, settings, tell, hearing, machine):
        self.settings, self.tell = settings, tell
        self.mode, self.level, self.task = Mode.LISTENING, 0.0, "keys"
        self.tested, self.learned, self.reloads = (), [], 0
        self.room, self.own_controls = None, machine.own_controls

    def start(self):
        self.tell(Status(State.LISTENING))

    def set_mode(self, mode):
        self.mode = mode

    def change(self, **values):
        self.settings = replace(self.settings, **values)

    def reload(self):
        self.reloads += 1

    def test(self, entries):
        self.task, self.tested = "test", entries

    def capture(self):
        self.task = "capture"

    def resume(self):
        self.task = "keys"

    def note_help(self, *, is_shown):
        self.is_help_shown = is_shown

    def recent(self):
        return self.room

    def learn(self, samples, phrase):
        self.learned.append((samples, phrase))

    def save_uses(self):
        self.unsaved_uses = "saved"

    def drop_unsaved_uses(self):
        self.unsaved_uses = "dropped"

    def close(self):
        self.task = "closed"


def until(condition, seconds=120):
    """The time is generous, since the first use of the engine compiles it."""
    deadline = time.monotonic() + seconds
    while True:
        loop = QEventLoop()
        QTimer.singleShot(5, loop.quit)
        loop.exec()
        if condition():
            return
        assert time.monotonic() < deadline, "it never happened"


def settle():
    until(lambda: not Background.any_busy())


def activate(window):
    window.activateWindow()
    until(window.isActiveWindow, 20)
    settle()
    return window


def press(*chords):
    for chord in chords:
        keys = QKeySequence(chord)[0]
        QTest.keyClick(QApplication.focusWidget(), keys.key(), keys.keyboardModifiers())
        settle()


def write(text):
    QTest.keyClicks(QApplication.focusWidget(), text)
    settle()


def push(control):
    control.setFocus()
    press("Space")


def question(parent):
    """The small window that `parent` has opened."""
    (asked,) = [each for each in parent.findChildren(Window) if each.isVisible()]
    return activate(asked)


def answer(parent, text):
    (chosen,) = [each for each in question(parent).findChildren(QPushButton) if each.accessibleName() == text]
    push(chosen)
    if parent.isVisible():
        activate(parent)


def words_in(window):
    return "\n".join(label.text() for label in window.findChildren(QLabel) if label.isVisible())


def recording(name):
    return read_audio(SPEECH / f"{name}.flac")


def entries_of(text):
    return parse_dictionary(text, "test").entries


def active(text):
    dictionary = parse_dictionary(text, "test")
    return AvailablePhrases(("test",), dictionary.entries, (dictionary,))


def heard(entry, confidence=0.97, reason="", acted=True):
    found = Recognition(0.0, 1.0, entry.phrase.text, confidence, not reason)
    samples = np.sin(np.arange(4000, dtype=np.float32)) * confidence
    return Heard(Utterance(0.0, 1.0, (found,), not reason, reason, samples), (entry,), acted and not reason, reason)


def tell(session, *events):
    for event in events:
        if isinstance(event, Captured):
            session.service.room = event.samples
        session.service.tell(event)
    settle()
