"""Gives a snippet or a macro its phrase, by voice, and saves the two as a line."""

import re

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLineEdit

from app.gui.kept_texts import KeptTexts
from app.gui.session import Session
from app.gui.voice.profiles import stored_profile
from app.gui.voice.takes import TakesWindow
from app.gui.widgets.layouts import STRETCH, column, form, row
from app.gui.widgets.text import Text, button, counted, heading
from app.store import own_commands
from engine.dictionary.active import combine
from engine.dictionary.syntax.lines import Cells, join_entry
from engine.errors import DemivoxError
from engine.readings.respelling import respell

_ENGINE_SECONDS = 30
_NO_LIMIT = 2**31 - 1  # Qt would cut the text at 32,767 characters


class NewCommand(TakesWindow):
    """A command that is made while another is unsaved waits for its turn."""

    def __init__(self, session: Session) -> None:
        super().__init__("New command", None, session, 1)
        self.phrase, self.output = QLineEdit(), QLineEdit(maxLength=_NO_LIMIT)
        self.output.setProperty("line_break", "{line break}")
        self.default = self.save = button("&Save", self._save, primary=True)
        fields = form(("&Phrase", self.phrase), ("&Output", self.output))
        buttons = row(self.record, STRETCH, self.save, button("Cancel", self.close))
        self._waiting_note = Text()
        self.fill(column(heading("New command"), self.recorder, fields, self._waiting_note, STRETCH, buttons), 560, 380)
        self.phrase.textEdited.connect(self._review)
        self.claim.changed.connect(self._instruct)
        self.finished.connect(self._go_to_next)

        self._kept = KeptTexts(self, session, "new command", self._texts)
        phrase, output, *waiting = [*self._kept.load(), "", ""]
        self._waiting = [each for each in waiting if each]  # outputs
        self._show_command(phrase, output)
        self._instruct()
        for field in (self.phrase, self.output):
            field.textChanged.connect(self._kept.on_changed)

    def ask_phrase(self, output: str, phrase: str = "") -> None:
        if self.output.text():
            self._waiting.append(output)
            self._show_command(self.phrase.text(), self.output.text())
            self._kept.on_changed()
            self.present()
        elif phrase:
            self._show_command(phrase, output)
            self.present()
            self._review()
        else:
            self._show_command("", output)
            self._ask_aloud()

    def _ask_aloud(self) -> None:
        self.present()
        self.begin()

    def _go_to_next(self) -> None:
        """The command that showed was saved or cancelled."""
        self.takes = []
        self._show_command("", self._waiting.pop(0) if self._waiting else "")
        self._kept.on_changed()
        if self.output.text():
            QTimer.singleShot(0, self, self._ask_aloud)  # once the window has finished closing

    def _show_command(self, phrase: str, output: str) -> None:
        self.phrase.setText(phrase)
        self.output.setText(output)
        self.output.setCursorPosition(0)
        note = f"Save or cancel this one first. Waiting: {counted(len(self._waiting), 'more command')}."
        self._waiting_note.say(note if self._waiting else "", "warning")

    def _texts(self) -> list[str]:
        return [self.phrase.text(), self.output.text(), *self._waiting]

    def on_take(self) -> None:
        takes = self.takes

        def heard(phrase: str) -> None:
            self.working.hide()
            if takes is not self.takes:  # it was said for a command that has been cancelled
                return
            self.phrase.setText(phrase)
            self.phrase.setFocus()
            self._review()

        self.working.show()
        self.session.work.run(lambda: self._written(takes[0]), heard, self.fail)

    def _written(self, samples: np.ndarray) -> str:
        """The take's words. With no dictation model, they are spelled as they sound."""
        from engine.transcriber import suggest_readings

        try:
            text = self.session.service.write_down(samples).result(_ENGINE_SECONDS).result(_ENGINE_SECONDS)
        except (DemivoxError, TimeoutError):
            text = ""
        if words := re.findall(r"[^\W_]+(?:'[^\W_]+)?", text.lower()):
            return " ".join(words)
        name = self.session.settings.profile
        if readings := suggest_readings([samples], stored_profile(name) if name else None):
            return f"{respell(readings[0]).lower()} [{' '.join(readings[0])}]"
        raise DemivoxError("No words were heard in that. Say “record” to try again.")

    def _instruct(self) -> None:
        if self.claim.running:
            self.prompt.say("Say the phrase that should do this.")
        else:
            self.prompt.say("Say “save”, or “record” to say another phrase.")

    def _review(self) -> None:
        line = self._line()
        self.session.work.run(lambda: self._doubt(line), lambda doubt: self.message.say(doubt, "warning"), self.fail)

    def _line(self) -> Cells:
        return Cells(" ".join(self.phrase.text().split()), "", self.output.text().strip())

    def _doubt(self, line: Cells) -> str:
        """Raises DemivoxError if the line would not work."""
        from engine.dictionary.editing.likeness import confusable_entries

        if not line.phrase:
            raise DemivoxError("It needs a phrase. Say “record”, and then the phrase.")
        library = self.session.library
        own = library.parse(join_entry(line), own_commands.NAME)
        if own.problems:
            raise DemivoxError(f"This would not work: {own.problems[0].message}.")
        (entry,), others = own.entries, combine(each for each in library.shelf().listed if not each.marks)
        if old := others.meaning(entry):
            return f"“{old.phrase.text}” is a command already, in “{others.home(old).name}”. This one would replace it."
        pairs = [pair for pair in confusable_entries([entry, *others.entries.values()]) if entry in pair]
        rivals = [f"“{each.phrase.text}”" for pair in pairs for each in pair if each is not entry]
        return f"It sounds like {', '.join(rivals[:3])}. Another phrase would be safer." if rivals else ""

    def _save(self) -> None:
        line = self._line()

        def save() -> None:
            self._doubt(line)
            own_commands.set_command(self.session.library, line.phrase, line.output)

        def saved(_: None) -> None:
            if self._line() == line:  # and not the next command already
                self.close()
            self.session.noticed.emit(f"“{line.phrase}” is saved in “{own_commands.NAME}”.")

        self.session.work.run(save, saved, self.fail)
