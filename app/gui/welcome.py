"""The first run, on one page: pick the microphone, try a command, and be offered the practice and the wizard."""

from PySide6.QtWidgets import QLabel, QLayout, QPlainTextEdit, QWidget

from app.dictation import models
from app.doctor import Check, run_checks
from app.gui.icons import app_icon
from app.gui.model_download import ModelDownload
from app.gui.session import Session
from app.gui.status.summary import why_not
from app.gui.troubleshooting import describe
from app.gui.voice.learning import WHAT_IS_KEPT, consent_box
from app.gui.widgets.at_login import at_login_box
from app.gui.widgets.banner import Banner
from app.gui.widgets.choices import ChoiceBox
from app.gui.widgets.countdown_banner import CountdownBanner
from app.gui.widgets.layouts import STRETCH, card, column, row
from app.gui.widgets.meter import Meter, NotListeningBanner, progress_bar
from app.gui.widgets.text import Text, announce, button, heading
from app.gui.widgets.window import Window
from app.loop.events import Heard, State
from engine.actions import kinds as actions

_EXAMPLES = 2


class Welcome(Window):
    """The practice box gets real key presses, so it tries the whole path."""

    def __init__(self, session: Session) -> None:
        super().__init__("Welcome")
        self._session, self._checked, self._worked = session, False, False
        self.microphone, self.practice = ChoiceBox(session, "microphone"), QPlainTextEdit(tabChangesFocus=True)
        self.microphone.setAccessibleName("Microphone")
        self.practice.setAccessibleName("Practice box")
        self.practice.setPlaceholderText("The keys arrive here")
        self.practice.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 14)
        self.prompt, self.outcome, self.problems = Text(), Text(" "), Banner()
        self._progress = progress_bar("Starting")
        self.wizard = button("Fit it to my &voice", lambda: self._open("wizard"))
        self.lessons = button("&Practice", lambda: self._open("practice"), primary=True)
        self.at_login = at_login_box(self, session, self.problems.complain)
        logo = QLabel()
        logo.setPixmap(app_icon().pixmap(52))
        title = column(
            heading("Welcome to demivox"), Text("Say a phrase, and its keys are pressed.", "muted"), spacing=0
        )
        offer = Text("Read out 50 words, in about three minutes. You can also do it later, from the menu.", "muted")
        self.consent = consent_box(session)
        consent = column(self.consent, Text(WHAT_IS_KEPT, "muted"), spacing=2)
        self.download = ModelDownload(self, session, lambda: models.SECOND_OPINION_MODEL)
        self._about_model = Text()
        self.download.changed.connect(self._describe_model)
        self.download.failed.connect(lambda cause: self._about_model.say(cause, "warning"))
        model = row(self._about_model, self.download.button, grow=self._about_model)
        lessons = Text("Keys, clicks, dictation, fixing a word and sleep, in three minutes. Say “practice”.", "muted")
        steps = (
            _step("1  Speak, and see the meter move", self.microphone, Meter(session)),
            _step("2  Try a command", self.prompt, self.practice, self.outcome),
            _step("3  Dictate, and be heard better", model, self.download.progress),
            _step("4  Learn the basics", row(lessons, self.lessons, grow=lessons)),
            _step("5  Make it more accurate", row(offer, self.wizard, grow=offer), consent),
        )
        tips = Text("Say any button's label, such as “done”. “What can I say” lists every phrase.", "muted")
        foot = row(tips, self.at_login, button("&Done", self.close), grow=tips)
        trouble = (NotListeningBanner(session, True), CountdownBanner(session.countdown), self._progress, self.problems)
        sides = row(column(*steps[:2], spacing=10), column(*steps[2:], spacing=10))
        sides.setStretch(0, 2)
        sides.setStretch(1, 3)
        self.fill(column(row(logo, title, grow=title), *trouble, sides, STRETCH, foot, spacing=10), 900)
        self.practice.setFocus()
        self.microphone.activated.connect(lambda: self.practice.setFocus())
        self.finished.connect(lambda: session.change(introduced=True))
        session.heard.connect(self._on_heard)
        session.active_changed.connect(self._suggest)
        session.status_changed.connect(self._on_status)
        self._suggest()
        self._on_status()
        self._describe_model()

    def _describe_model(self) -> None:
        self.download.refresh()
        if not models.is_installed():
            self._about_model.say(models.NO_EXTRA, "muted")
        elif models.is_there(models.SECOND_OPINION_MODEL):
            self._about_model.say("✓ The speech model is here.", "good")
        else:
            uses = "A speech model writes down sentences, and gives a second opinion on unclear commands."
            self._about_model.say(f"{uses} {self.download.about}", "muted")

    def _suggest(self) -> None:
        typing = [
            f"“{entry.phrase.text}”"
            for entry in self._session.active.entries
            if not entry.template
            and len(entry.phrase.words) > 1
            and all(isinstance(action, actions.Text) for action in entry.actions)
        ]
        self.prompt.say(f"Say {' or '.join(typing[:_EXAMPLES]) or 'one of your phrases'}.")

    def _on_heard(self, heard: Heard) -> None:
        if heard.acted:
            self.outcome.say(f"✓ It works: “{heard.phrase}” → {heard.effect}", "good")
            self._worked = True
            self.problems.clear()
        elif heard.reason:
            self.outcome.say(why_not(heard), "warning")
        announce(self.outcome, self.outcome.text())

    def _on_status(self) -> None:
        state, settings = self._session.status.state, self._session.settings
        self._progress.setVisible(state is State.STARTING)
        if state is State.LISTENING and not self._checked:  # a fault explains itself
            self._checked = True
            self._session.devices.run(lambda: list(run_checks(settings)), self._on_checked, self.problems.complain)

    def _on_checked(self, checks: list[Check]) -> None:
        if not self._worked:
            self.problems.say("\n".join(describe(check) for check in checks if not check.ok or check.cure), "warning")

    def _open(self, window: str) -> None:
        self.close()
        self._session.window_asked.emit(window)


def _step(title: str, *parts: QWidget | QLayout) -> QWidget:
    return card(column(Text(title, scale=1.1), *parts, spacing=8))
