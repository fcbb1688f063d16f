"""Keeps the rows' notes up to date with what is typed."""

from PySide6.QtCore import QObject, QTimer, Signal

from app.gui.background import Background
from app.gui.editor.draft import Draft
from app.gui.editor.review import Review, find_doubts, review
from app.gui.editor.rows import Rows
from app.gui.session import Session
from app.gui.widgets.table import Index
from engine.dictionary.editing.document import Document
from engine.dictionary.syntax.parser import Dictionary
from engine.errors import DemivoxError

_REST_MILLISECONDS = 500  # the search for rivals waits until the edits stop


class Reviewer(QObject):
    reviewed = Signal()
    failed = Signal(str)

    def __init__(self, session: Session, draft: Draft, rows: Rows) -> None:
        super().__init__(draft)
        self._session, self._draft, self._rows = session, draft, rows
        self._parser, self._comparer = Background(self), Background(self)
        self._wanted = draft.document
        self.dictionary = Dictionary("", None, ())
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self._compare)
        draft.changed.connect(self.check_draft)
        session.profile_changed.connect(self._rest.start)

    def check_draft(self) -> None:
        self._rows.typing = None
        self._check(self._draft.document)

    def check_typing(self, index: Index, text: str) -> None:
        try:
            document, self._rows.typing = self._rows.with_cell(index, text), None
        except DemivoxError as error:
            self._rows.typing = self._rows.shown[index.row()].index, str(error)
            self._rows.redraw()
        else:
            self._check(document)

    def _check(self, document: Document) -> None:
        self._wanted = document
        saved, name = self._draft.saved, self._draft.name

        def parse() -> tuple[Dictionary, Review] | None:
            return review(document, saved, name, self._session.library) if document is self._wanted else None

        def parsed(found: tuple[Dictionary, Review] | None) -> None:
            if found and document is self._wanted:
                self.dictionary, self._rows.review = found
                self._rows.redraw()
                self._rest.start()
                self.reviewed.emit()

        self._parser.run(parse, parsed, self.failed.emit)

    def _compare(self) -> None:
        dictionary, library, profile = self.dictionary, self._session.library, self._session.settings.profile

        def compared(doubts: dict[str, str]) -> None:
            if dictionary.name == self._draft.name:
                self._rows.doubts = doubts
                self._rows.redraw()
                self.reviewed.emit()

        if self._comparer.busy:
            self._rest.start()
        else:
            self._comparer.run(lambda: find_doubts(dictionary, library, profile), compared, self.failed.emit)
