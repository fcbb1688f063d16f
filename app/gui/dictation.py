"""Sets dictation up: its model, its language and the user's own words."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from app.dictation import models
from app.dictation.download import adopt
from app.gui.background import Background
from app.gui.model_download import ModelDownload
from app.gui.session import Session
from app.gui.widgets.banner import Banner
from app.gui.widgets.choices import ChoiceBox, setting_box
from app.gui.widgets.layouts import STRETCH, column, form, row
from app.gui.widgets.stored_text import StoredText
from app.gui.widgets.text import Text, button, caption, heading
from app.gui.widgets.window import Window
from app.store.replacements import load_replacement_text, replacement_problems, save_replacement_text
from app.store.word_list import load_word_text, save_word_text
from engine.errors import DemivoxError

_HOW = "Say “say” and a sentence, or “start dictating”. It works offline, once the model is here."
_SECOND_OPINION = "A command that is unclear is judged again, so more are heard and fewer go wrong. It needs Base."
_MODELS = {name: f"{name.capitalize()}: {offer.remark}" for name, offer in models.OFFERS.items()}


class Dictation(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Dictation")
        self._session = session
        self._worker = Background(self)
        self.model = ChoiceBox(session, "dictation_model", _MODELS)
        self.model.setPlaceholderText("A folder of yours")
        self.language = ChoiceBox(session, "dictation_language", models.LANGUAGES)
        self.about = Text()
        self.message = Banner()
        self.download = ModelDownload(self, session, lambda: session.settings.dictation_model)
        self._folder = button("Use a &folder…", self._pick)
        self.second_opinion = setting_box(session, "second_opinion", "Ask it for a &second opinion")
        box = partial(StoredText, self, session, complain=self.message.complain)
        self.words = box("Names and terms, one on each line", load=load_word_text, save=save_word_text)
        self.replacements = box("Lester = Leicester", load=load_replacement_text, save=save_replacement_text)
        self._problems = Banner()
        self.fill(
            column(
                column(heading("Dictation"), Text(_HOW, "muted"), spacing=2),
                form(("&Model", self.model), ("&Language", self.language)),
                self.about,
                row(self.download.button, self._folder, STRETCH),
                self.download.progress,
                self.message,
                column(self.second_opinion, Text(_SECOND_OPINION, "muted"), spacing=2),
                row(
                    column(caption("Your &own words", self.words), self.words, spacing=4),
                    column(caption("&Replacements", self.replacements), self.replacements, spacing=4),
                ),
                self._problems,
                row(STRETCH, button("Close", self.close)),
            ),
            520,
        )
        self.model.activated.connect(self.download.keep_to_choice)
        self.download.changed.connect(self.message.clear)
        self.download.changed.connect(self._show)
        self.download.failed.connect(lambda cause: self.message.say(cause, "warning"))
        self.appeared.connect(self._show)
        self.replacements.textChanged.connect(self._check_replacements)
        session.settings_changed.connect(self._show)

    def use_folder(self, folder: Path) -> None:
        self.message.say("Reading the model…")
        self._worker.run(lambda: adopt(folder), self._on_adopted, self.message.complain)

    def _check_replacements(self) -> None:
        problems = replacement_problems(self.replacements.toPlainText())
        self._problems.say("\n".join(problems[:3]), "warning")

    def _show(self) -> None:
        model = self._session.settings.dictation_model
        self.download.refresh()
        if self.download.is_possible:
            self.about.say(self.download.about)
        else:
            try:
                self.about.say(f"✓ Ready, in {models.require(model)}", "good")
            except DemivoxError as error:
                self.about.say(str(error), "warning")
        for control in (self.model, self._folder):
            control.setEnabled(not self.download.is_running and models.is_installed())

    def _pick(self) -> None:
        dialog = QFileDialog(self, "The folder of a Whisper model", str(Path.home()))
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.fileSelected.connect(lambda path: self.use_folder(Path(path)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _on_adopted(self, model: str) -> None:
        self.message.clear()
        self._session.change(dictation_model=model)
