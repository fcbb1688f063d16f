"""A place to write and revise, for programs whose own text cannot be read."""

from concurrent.futures import Future

from PySide6.QtCore import QTimer
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from app.desktop.interface import FocusedWindow
from app.gui.kept_texts import KeptTexts
from app.gui.session import Session
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, column, row
from app.gui.widgets.text import Text, button
from app.gui.widgets.window import Window
from app.loop.events import Heard
from engine.actions.kinds import Passage

_HOW = "Write and revise here. Then say “send draft”, and it is typed where you were."
_FOCUS_MILLISECONDS = 400  # for the window manager to give the focus back


class Draft(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Draft")
        self._session = session
        self._target: Future[FocusedWindow] = session.service.focused_window()
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.text.setAccessibleName("Draft")
        kept = KeptTexts(self, session, "draft", lambda: [self.text.toPlainText()])
        self.text.setPlainText("".join(kept.load()))
        self.text.moveCursor(QTextCursor.MoveOperation.End)
        self.text.textChanged.connect(kept.on_changed)
        self.message = Banner()
        buttons = row(STRETCH, button("&Send", self.send, primary=True), button("Close", self.close))
        self.fill(column(Text(_HOW, "muted"), self.text, self.message, buttons), 620, 400)
        session.heard.connect(self._on_heard)

    def present(self) -> None:
        if not self.isActiveWindow():
            self._target = self._session.service.focused_window()
        self.message.clear()
        # It must not take the focus before it is known who had it.
        self._session.work.run(self._target.result, lambda _: self._show(), self.message.complain)

    def send(self) -> None:
        text = self.text.toPlainText().expandtabs(4)
        if not text.strip():
            self.message.say("There is nothing to send yet.", "warning")
            return
        self.hide()
        QTimer.singleShot(_FOCUS_MILLISECONDS, self, lambda: self._session.service.type_draft(text, self._target))

    def _show(self) -> None:
        super().present()
        self.text.setFocus()

    def _on_heard(self, heard: Heard) -> None:
        if not any(isinstance(step, Passage) for entry in heard.entries for step in entry.actions):
            return
        if heard.acted:
            self.text.selectAll()
            self.text.textCursor().removeSelectedText()  # so that "undo that" brings it back
        else:
            self._show()
            self.message.say(f"It was not sent, or not all of it: {heard.reason}.", "warning")
