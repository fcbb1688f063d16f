"""Recent utterances, and "I said this"."""

import time

from app.gui.correction import Correction
from app.gui.session import Record, Session
from app.gui.voice.takes import play_takes
from app.gui.widgets.layouts import STRETCH, column, row
from app.gui.widgets.notice_banner import NoticeBanner
from app.gui.widgets.table import Table, TextRows
from app.gui.widgets.text import Text, button, heading, percent, sentence
from app.gui.widgets.waveform import Waveform
from app.gui.widgets.window import Window
from engine.vocabulary import Phrase


class History(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("History")
        self._session = session
        self._records: list[Record] = []
        self.rows = TextRows(("Time", "Heard", "Confidence", "Keys", "Outcome"))
        self.table = Table("Recent utterances", self.rows, (11, 22, 13, 20, 34), "Nothing has been heard yet.")
        self.table.wrap_text()
        self.message, self._waveform, self._reason = NoticeBanner(self, session), Waveform(), Text()
        self.play, self.correct = button("&Play", self._play), button("&I said this…", self._correct, primary=True)
        self.default = self.correct
        about = Text("Audio stays in memory. “I said this” adds one take to your voice profile.", "muted")
        buttons = row(self.correct, self.play, STRETCH, button("C&lear", self._clear), button("Close", self.close))
        title = column(heading("History"), about, spacing=2)
        self.fill(
            column(title, self.table, self._waveform, self._reason, self.message, buttons, grow=self.table), 780, 520
        )
        self.table.selectionModel().currentRowChanged.connect(self._on_selected)
        self.appeared.connect(self._list)
        self.vanished.connect(self._let_go)
        session.heard.connect(self._list)
        session.profile_changed.connect(self._on_profile_changed)

    def _on_profile_changed(self) -> None:
        if self.isVisible():
            self.message.say("Your voice profile was updated.", "good")

    def _selected(self) -> Record | None:
        place = self.table.currentIndex().row()
        return self._records[place] if 0 <= place < len(self._records) else None

    def _list(self) -> None:
        if not self.isVisible():
            return
        selected = self._selected()  # it must stay put while "go down" and the like come in above it
        self._records = list(self._session.history)
        self.rows.display([_cells(record) for record in self._records])
        self.table.selectRow(self._records.index(selected) if selected in self._records else 0)
        self._on_selected()

    def _let_go(self) -> None:
        self._records = []
        self.rows.display([])
        self.message.clear()

    def _on_selected(self) -> None:
        record = self._selected()
        samples = record.heard.utterance.samples if record and len(record.heard.utterance.samples) else None
        self._waveform.display(samples)
        self._reason.say(f"{sentence(record.heard.reason)} {record.heard.remedy}".strip() if record else "", "warning")
        self.play.setEnabled(samples is not None)
        self.correct.setEnabled(samples is not None)

    def _play(self) -> None:
        if record := self._selected():
            play_takes(self._session, [record.heard.utterance.samples], self.message.complain)

    def _correct(self) -> None:
        record = self._selected()
        assert record

        def learn(phrase: Phrase) -> None:
            self.message.say(f"Learning that this was “{phrase.text}”…")
            self._session.service.learn(record.heard.utterance.samples, phrase)

        Correction(self, self._session, record, learn).ask()

    def _clear(self) -> None:
        self._session.history.clear()
        self._list()


def _cells(record: Record) -> tuple[str, ...]:
    heard = record.heard
    outcome = "Sent" if heard.acted else sentence(heard.reason) or "Heard in a test"
    clock = time.strftime("%H:%M:%S", time.localtime(record.time))
    if record.wording and not heard.is_understood:
        return clock, f"“{record.wording}”", "", "", outcome
    if not heard.is_understood:
        return clock, "(not understood)", "", "", outcome
    return clock, heard.phrase, percent(heard.confidence), "" if heard.reason else heard.effect, outcome
