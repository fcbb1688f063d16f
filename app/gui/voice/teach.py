"""The "Teach a sound" window."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit

from app.gui.session import Session
from app.gui.voice.takes import TakesWindow
from app.gui.widgets.layouts import STRETCH, column, form, row
from app.gui.widgets.text import Text, button, heading
from app.gui.widgets.window import Window
from app.store.profiles import DEFAULT_NAME, editing_profile, profile_folder
from engine.errors import DemivoxError

_TAKES = 3


class Teach(TakesWindow):
    """`taught` gets the sound as a dictionary writes it, such as "<pop>". A name that is known gains takes."""

    def __init__(self, parent: Window, session: Session, name: str, taught: Callable[[str], None]) -> None:
        super().__init__("Teach a sound", parent, session, _TAKES)
        self._taught, self._sound = taught, ""
        self.name, self._close = QLineEdit(name, placeholderText="pop"), button("Close", self.reject)
        self.default = self.record
        self.record.setProperty("primary", True)
        about = Text("A pop, a hiss, or a word in any language, said in any way.", "muted")
        title = column(heading("Teach a sound"), about, spacing=2)
        buttons = row(STRETCH, self.record, self._close)
        self.fill(column(title, form(("&Name", self.name)), self.recorder, STRETCH, buttons), 520, 340)
        self.claim.changed.connect(self._instruct)
        self._instruct()

    def begin(self) -> None:
        try:
            self._sound = self.session.library.pronouncer.phrase(f"<{self.name.text().strip('<> ')}>").text
        except DemivoxError:
            self.fail("Give the sound a short name, with no < or > in it.")
            self.name.setFocus()
        else:
            self.claim.expected = self._sound.strip("<>")
            super().begin()

    def on_take(self) -> None:
        self._instruct()
        if len(self.takes) < _TAKES:
            return
        session, sound, takes = self.session, self._sound, tuple(self.takes)
        profile = session.settings.profile or DEFAULT_NAME
        phrases = [entry.phrase for entry in session.active.entries]

        def learn() -> tuple[str, ...]:
            from engine.voice.sounds.teaching import teach

            with editing_profile(folder := profile_folder(profile)) as stored:
                lesson = teach(stored, sound[1:-1], takes, phrases)
                lesson.profile.save(folder)
            return lesson.warnings

        def learned(warnings: tuple[str, ...]) -> None:
            session.change(profile=profile)
            session.profile_saved()
            self._taught(sound)
            self.working.hide()
            self.message.say("\n".join((f"{sound} has been learned.", *warnings)), "warning" if warnings else "good")
            self._close.setFocus()

        self.working.show()
        session.work.run(learn, learned, self.fail)

    def _instruct(self) -> None:
        self.name.setReadOnly(self.claim.running)
        if self.claim.running:
            self.prompt.say(f"Make the sound now: take {len(self.takes) + 1} of {_TAKES}.")
        else:
            self.prompt.say("Press Record and make the sound three times, with a pause after each.")
