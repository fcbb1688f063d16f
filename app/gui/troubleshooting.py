"""The checks of `demivox doctor`, and the messages of this run."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPlainTextEdit

from app.doctor import Check, run_checks
from app.gui.session import Session
from app.gui.widgets.layouts import STRETCH, column, row
from app.gui.widgets.meter import NotListeningBanner, progress_bar
from app.gui.widgets.text import Text, button, caption, heading, sentence
from app.gui.widgets.window import Window
from app.store.log import log_file
from app.workers.processes import Child


class Troubleshooting(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Troubleshooting")
        self._session = session
        self.notices, self.report = _readout("Nothing to report."), _readout("Checking…")
        self._progress, self._again = progress_bar("Checking"), button("Check &again", self._check)
        self.trial = button("&Try it in a test window", self._try)
        layout = column(
            heading("Troubleshooting"),
            NotListeningBanner(session),
            column(caption("&Messages", self.notices), self.notices, spacing=4),
            checks := column(caption("&Checks", self.report), self.report, self._progress, spacing=4),
            Text(f"The log is {log_file()}. It holds no audio and no typed text.", "muted"),
            row(self._again, self.trial, button("C&opy", self._copy), STRETCH, button("Close", self.close)),
            grow=checks,
        )
        self.notices.setFixedHeight(7 * self.fontMetrics().lineSpacing())
        self.fill(layout, 640, 560)
        self._list_notices()
        session.noticed.connect(self._list_notices)
        session.notice_withdrawn.connect(self._list_notices)
        self.appeared.connect(self._check)

    def _list_notices(self) -> None:
        self.notices.setPlainText("\n\n".join(reversed(self._session.notices)))

    def _check(self) -> None:
        settings = self._session.settings
        self.report.clear()
        self._progress.show()
        self._session.devices.run(lambda: "\n\n".join(map(describe, run_checks(settings))), self._show, self._show)

    def _try(self) -> None:
        def run() -> str:
            done = Child.of_demivox("The test", "doctor", "--try", keeps_errors=True, PYTHONIOENCODING="utf-8").finish()
            return (done.output or done.errors).decode(errors="replace")

        self.report.clear()
        self._progress.show()
        self._session.devices.run(run, self._show, self._show)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.report.toPlainText())

    def _show(self, report: str) -> None:
        self._progress.hide()
        self.report.setPlainText(report)


def describe(check: Check) -> str:
    return f"{'✓' if check.ok else '✗'} {sentence(check.name)}: {check.detail}\n{check.cure}".strip()


def _readout(empty: str) -> QPlainTextEdit:
    box = QPlainTextEdit(readOnly=True, placeholderText=empty, tabChangesFocus=True)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByKeyboard | box.textInteractionFlags())
    return box
