"""A short practice, done by voice alone. Each lesson waits for the real thing to happen."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from app.dictation import models
from app.gui.model_download import ModelDownload
from app.gui.session import Session
from app.gui.status.summary import summarise_heard
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, card, column, row
from app.gui.widgets.meter import Meter, NotListeningBanner
from app.gui.widgets.text import Text, announce, button, heading, rename
from app.gui.widgets.window import Window
from app.loop.events import Heard, State

_PRAISE_MILLISECONDS = 1500
_LAST_WORDS = (
    "“What can I say” lists the phrases, and “how do I select a word” searches them. "
    "“Why” explains the last thing that was not done. “Stop” ends whatever is going on."
)


@dataclass(frozen=True)
class Lesson:
    title: str
    about: str
    say: str  # {wake} is the wake phrase
    is_done: Callable[["Practice"], bool]
    text: str = ""  # that the box holds at first
    has_button: bool = False
    needs_model: bool = False


LESSONS = (
    Lesson(
        "Press a key",
        "Speak in your everyday voice, with a short pause before and after.",
        "back space",
        lambda window: "!!" not in window.written,
        text="One sign too many!!",
    ),
    Lesson(
        "Click by name",
        "Say “click” and the words on a button, link or menu. It works in other programs too.",
        "click green apple",
        lambda window: window.was_clicked,
        has_button=True,
    ),
    Lesson(
        "Dictate",
        "“Say” types the sentence that follows it. For a longer text there is “start dictating”.",
        "say see you on Monday",
        lambda window: len(window.written.split()) > 1,
        needs_model=True,
    ),
    Lesson(
        "Fix a word",
        "Name what to do, and the word to do it to. “Replace Monday with Friday” works the same way.",
        "delete almost",
        lambda window: "almost" not in window.written,
        text="The report is almost ready.",
    ),
    Lesson(
        "Sleep",
        "Put it to sleep before you talk to someone. It then hears nothing but its wake phrase.",
        "go to sleep",
        lambda window: window.state is State.ASLEEP,
    ),
    Lesson("Wake it", "It is asleep now.", "{wake}", lambda window: window.state is not State.ASLEEP),
)


class Practice(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Practice")
        self._session = session
        self.place = 0
        self.was_clicked: bool = False
        self._title = heading()
        self._about = Text()
        self.prompt = Text(scale=1.9)
        self.prompt.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.outcome = Banner()
        self.box = QPlainTextEdit(tabChangesFocus=True)
        self.box.setAccessibleName("Practice box")
        self.box.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 14)
        self.target = button("Green apple", self._on_clicked)
        self.download = ModelDownload(self, session, lambda: session.settings.dictation_model)
        self.skip = button("&Skip", self._next)
        self._close = button("", self.close)
        self._praise = QTimer(self, singleShot=True, interval=_PRAISE_MILLISECONDS)
        targets = row(STRETCH, self.target, self.download.button, STRETCH)
        task = card(column(STRETCH, self.prompt, STRETCH, self.box, targets, self.download.progress, Meter(session, 6)))
        layout = column(
            column(self._title, self._about, spacing=2),
            NotListeningBanner(session),
            task,
            self.outcome,
            row(self.skip, STRETCH, self._close),
            grow=task,
        )
        self.fill(layout, 560, 420)
        self._praise.timeout.connect(self._next)
        self.box.textChanged.connect(self._check)
        self.download.changed.connect(self._show_lesson)
        self.download.failed.connect(self.outcome.complain)
        self.vanished.connect(self._praise.stop)
        session.status_changed.connect(self._check)
        session.heard.connect(self._on_heard)

    @property
    def written(self) -> str:
        return self.box.toPlainText()

    @property
    def state(self) -> State:
        return self._session.status.state

    @property
    def _lesson(self) -> Lesson | None:
        return LESSONS[self.place] if self.place < len(LESSONS) else None

    def present(self) -> None:
        if not self.isVisible():
            self._go_to(0)
        super().present()

    def _next(self) -> None:
        is_sleep_skipped = LESSONS[self.place].title == "Sleep" and self.state is not State.ASLEEP
        self._go_to(self.place + (2 if is_sleep_skipped else 1))

    def _go_to(self, place: int) -> None:
        self._praise.stop()
        self.place = place
        self.was_clicked = False
        self.outcome.clear()
        self._show_lesson()

    def _show_lesson(self) -> None:
        lesson, settings = self._lesson, self._session.settings
        lacks_model = bool(lesson and lesson.needs_model and not models.is_there(settings.dictation_model))
        self.download.refresh()
        self.download.button.setVisible(lacks_model and self.download.is_possible)
        self.target.setVisible(bool(lesson and lesson.has_button))
        self.skip.setVisible(bool(lesson))
        rename(self._close, "&Finish later" if lesson else "&Done")
        self.box.setFocus()  # also where it is not needed: on a button, a typed space would press it
        progress = f"{self.place + 1} of {len(LESSONS)}" if lesson else "finished"
        self.setWindowTitle(f"Practice: {progress}")
        if not lesson:
            self.box.clear()
            self._tell("That is all it takes", _LAST_WORDS, "Say “done”")
            return
        title = f"{progress}: {lesson.title}"
        if lacks_model and self.download.is_possible:
            about = f"Dictation needs a speech model. {self.download.about}"
            self._tell(title, about, "One moment…" if self.download.is_running else "Say “download”, or “skip”")
        elif lacks_model:
            self._tell(title, models.NO_MODEL if models.is_installed() else models.NO_EXTRA, "Say “skip”")
        else:
            self._tell(title, lesson.about, f"Say “{lesson.say.format(wake=settings.wake_phrase)}”")
        with QSignalBlocker(self.box):
            self.box.setPlainText(lesson.text)
        self.box.moveCursor(QTextCursor.MoveOperation.End)

    def _tell(self, title: str, about: str, prompt: str) -> None:
        self._title.say(title)
        self._about.say(about, "muted")
        self.prompt.say(prompt)
        announce(self, f"{title}. {about} {prompt}")

    def _on_clicked(self) -> None:
        self.was_clicked = True
        self._check()

    def _on_heard(self, heard: Heard) -> None:
        if self.isVisible() and self._lesson and heard.reason and not self._praise.isActive():
            summary = summarise_heard(heard)
            self.outcome.say(f"{summary.title}\n{summary.detail}", "warning")

    def _check(self) -> None:
        if self.isVisible() and self._lesson and not self._praise.isActive() and self._lesson.is_done(self):
            self.outcome.say("✓ That worked.", "good")
            self._praise.start()
