"""The enrolment wizard: choose, check the microphone, read the words, see the result."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QStackedWidget, QWidget

from app.doctor import judge_room
from app.gui.microphone_claim import MicrophoneClaim
from app.gui.session import Session
from app.gui.voice.learning import WHAT_IS_KEPT, consent_box
from app.gui.voice.profiles import stored_profile
from app.gui.voice.remedies import to_practise
from app.gui.voice.words_page import WordsPage
from app.gui.widgets.banner import Banner
from app.gui.widgets.choices import ChoiceBox
from app.gui.widgets.countdown_banner import CountdownBanner
from app.gui.widgets.layouts import STRETCH, card, column, form, page, row
from app.gui.widgets.meter import Meter, NotListeningBanner, progress_bar
from app.gui.widgets.text import Text, button, counted, heading, percent, rename
from app.gui.widgets.window import Window
from app.store.enrolment_progress import EnrolmentProgress, discard_progress, load_progress
from app.store.profiles import DEFAULT_NAME, editing_profile, profile_folder
from engine.dictionary.entry import spelled_out
from engine.errors import DemivoxError
from engine.readings.enrolment_words import enrolment_words

if TYPE_CHECKING:
    from engine.voice.adaptation.enrolment import Enrolment
    from engine.voice.profile import Profile

_TEST_PHRASE = "Testing, one two three"
_LANGUAGES = {"en": "English", "ja": "日本語 (Japanese)"}
_MISSED = "missed"
_NONE_MISSED = "No command has been missed often yet. They are counted while “Learn my voice as I use it” is on."


class Wizard(Window):
    _advanced = Signal(float)  # from the worker

    def __init__(self, session: Session) -> None:
        super().__init__("Fit it to my voice")
        self._session, self._claim = session, MicrophoneClaim(self, session)
        self._progress, self._unfinished = EnrolmentProgress("", ()), EnrolmentProgress("", ())
        self._adapting = False
        self._title, self.message, self.pages = heading(), Banner(), QStackedWidget()
        self.choice, self.check = self._choice_page(), self._check_page()
        self.words, self.outcome = WordsPage(self, session), self._outcome_page()
        for each in (self.choice, self.check, self.words, self.outcome):
            self.pages.addWidget(each)
        self.fill(
            column(
                self._title,
                NotListeningBanner(session),
                CountdownBanner(session.countdown),
                self.message,
                self.pages,
                grow=self.pages,
            ),
            600,
            470,
        )
        self.words.completed.connect(self._adapt)
        self._advanced.connect(self._show_progress)
        self._claim.expected = _TEST_PHRASE
        self._claim.took.connect(lambda: self._judge_room(True))
        self._claim.timing_out.connect(lambda: self._judge_room(False))
        self._claim.changed.connect(lambda: self._check_again.setEnabled(not self._claim.running))

    def present(self) -> None:
        if not self.isVisible() and not self._adapting:
            self._start_afresh()
        super().present()

    def _choice_page(self) -> QWidget:
        self.name, self.language = QComboBox(editable=True), QComboBox()
        self.name.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.name.setCompleter(None)  # type: ignore[arg-type]  # it would turn a new "Al" into the old "Alex"
        for code, label in _LANGUAGES.items():
            self.language.addItem(label, code)
        self.language.addItem("My most missed commands", _MISSED)
        self.resume = button("&Resume", lambda: self._check_room(self._unfinished), primary=True)
        self.start, self._resumable = button("&Start", self._start, primary=True), Banner(self.resume)
        microphone = ChoiceBox(self._session, "microphone")
        fields = form(
            ("&Profile", self.name),
            ("&Words", self.language),
            ("&Microphone", microphone, column(microphone, Meter(self._session), spacing=8)),
        )
        about = Text(
            "You read out 50 words, which takes about three minutes. Sit as you usually do, and use your everyday "
            "voice. A new name makes a new profile; an old one is added to. The recordings stay on this computer.",
            "muted",
        )
        buttons = row(STRETCH, button("Cancel", self.close), self.start)
        return page(column(about, card(fields), self._resumable, STRETCH, buttons))

    def _check_page(self) -> QWidget:
        prompt, lead = Text(f"“{_TEST_PHRASE}”", scale=2), Text("Wait a moment in silence, then say", "muted")
        for text in (prompt, lead):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._check_again = button("Check &again", lambda: self._check_room(self._progress), primary=True)
        self.go_on = button("&Go on without it", self._read_words)
        prompt_card = card(column(STRETCH, lead, prompt, STRETCH, Meter(self._session)))
        return page(
            column(
                prompt_card,
                row(button("&Back", self._start_afresh), STRETCH, self.go_on, self._check_again),
                grow=prompt_card,
            )
        )

    def _outcome_page(self) -> QWidget:
        self.before, self.after, self.verdict = Text(scale=2.8), Text(scale=2.8), Text()
        self._working, self._done = progress_bar("Adapting"), button("&Done", self.close, primary=True)
        self.verdict.setAlignment(Qt.AlignmentFlag.AlignCenter)
        figures = []
        for name, figure in (("Before", self.before), ("After", self.after)):
            label = Text(name, "muted")
            for text in (label, figure):
                text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            figures.append(card(column(STRETCH, label, figure, STRETCH, spacing=2)))
            figures[-1].setMinimumHeight(16 * self.fontInfo().pixelSize())
        cards = row(*figures)
        self.consent = consent_box(self._session)
        offer = card(column(self.consent, Text(WHAT_IS_KEPT, "muted"), spacing=2))
        return page(column(STRETCH, cards, self._working, self.verdict, STRETCH, offer, row(STRETCH, self._done)))

    def _turn_to(self, shown: QWidget, title: str) -> None:
        self._claim.end()
        self.message.clear()
        self._title.say(title)
        self.pages.setCurrentWidget(shown)
        self.default = self.start if shown is self.choice else None

    def _start_afresh(self) -> None:
        self._turn_to(self.choice, "Fit it to your voice")
        self.name.clear()
        self.name.addItems([name for name, _ in self._session.choices()["profile"].options if name])
        self.name.setCurrentText(self._session.settings.profile or DEFAULT_NAME)
        self._offer(None)
        self._session.files.run(load_progress, self._offer, self.message.complain)

    def _offer(self, progress: EnrolmentProgress | None) -> None:
        if progress and progress.takes:
            self._unfinished, self.default = progress, self.resume
            self._resumable.say(f"“{progress.profile}” stopped after {progress.place} of {len(progress.words)} words.")
            rename(self.start, "&Start again")
            self.resume.setFocus()
        else:
            self._resumable.clear()
            rename(self.start, "&Start")
            self.start.setFocus()

    def _start(self) -> None:
        try:
            name = profile_folder(self.name.currentText()).name
        except DemivoxError as error:
            self.message.complain(str(error))
            return
        if (language := self.language.currentData()) != _MISSED:
            self._check_room(EnrolmentProgress(name, tuple(enrolment_words(language))))
            return

        def practise(profile: "Profile") -> None:
            if words := to_practise(profile.usage, self._session.active.entries):
                self._check_room(EnrolmentProgress(name, words))
            else:
                self.message.say(_NONE_MISSED, "warning")

        self._session.work.run(lambda: stored_profile(name), practise, self.message.complain)

    def _check_room(self, progress: EnrolmentProgress) -> None:
        if progress.complete:
            self._adapt(progress)
            return
        self._progress = progress
        self._turn_to(self.check, "Microphone and noise check")
        self._claim.record()
        self.go_on.setFocus()

    def _judge_room(self, spoken: bool) -> None:
        check = judge_room(self._claim.room)
        self._claim.end()
        if check.ok and spoken:
            self._session.change(microphone=self._session.settings.microphone)  # a new one has passed its trial
            self._read_words()
        else:
            cure = check.cure or "Speak up, or go back and choose another microphone."
            self.message.say(f"{check.detail}\n{cure}", "warning")
            self._check_again.setFocus()

    def _read_words(self) -> None:
        self._turn_to(self.words, "Read each word aloud")
        self.words.begin(self._progress)

    def _adapt(self, progress: EnrolmentProgress) -> None:
        pronouncer = self._session.library.pronouncer
        # A command may have a reading of its own.
        commands = {entry.phrase.text: entry.phrase for entry in spelled_out(self._session.active.entries)}

        def adapt() -> "Enrolment":
            from engine.voice.adaptation.enrolment import enrol
            from engine.voice.profile import Take

            if not progress.takes:
                raise DemivoxError("No word was recorded, so nothing has changed.")
            said = [(progress.words[place], take) for place, take in progress.takes.items()]
            takes = [Take(commands.get(text) or pronouncer.phrase(text), take) for text, take in said]
            with editing_profile(folder := profile_folder(progress.profile)) as stored:
                enrolment = enrol(stored, takes, progress=self._advanced.emit)
                enrolment.profile.save(folder)
            return enrolment

        self._turn_to(self.outcome, "Learning your voice…")
        for text in (self.before, self.after):
            text.say("–", "muted")
        self.verdict.say("")
        self._set_adapting(True)
        self._session.work.run(adapt, lambda enrolment: self._report(progress, enrolment), self._fail)

    def _report(self, progress: EnrolmentProgress, enrolment: "Enrolment") -> None:
        self._session.files.run(discard_progress, lambda _: None, self.message.complain)
        if enrolment.improved or not self._session.settings.profile:
            self._session.change(profile=progress.profile)
        self._session.profile_saved()
        self._set_adapting(False)
        self._title.say("Your profile is ready" if enrolment.improved else "Nothing was made worse")
        used = counted(len(progress.takes) - len(enrolment.left_out), "word")
        if enrolment.before is None or enrolment.after is None:
            measure = f"With {used}, there is too little to measure the accuracy."
        else:
            self.before.say(percent(enrolment.before))
            self.after.say(percent(enrolment.after), "good" if enrolment.improved else "warning")
            measure = f"Words recognised, measured on takes that the adaptation did not see ({used} recorded)."
        kept = "The new fit was no better, so it is not used. The takes are kept, and count next time."
        self.verdict.say(f"{measure}\n{f'“{progress.profile}” is now in use.' if enrolment.improved else kept}")

    def _fail(self, message: str) -> None:
        self._set_adapting(False)
        self._title.say("The profile was not changed")
        self.message.complain(message)

    def _show_progress(self, share: float) -> None:
        self._working.setRange(0, 100)
        self._working.setValue(round(100 * share))

    def _set_adapting(self, adapting: bool) -> None:
        self._adapting = adapting
        self._show_progress(0)
        self._working.setVisible(adapting)
        self._done.setFocus()
