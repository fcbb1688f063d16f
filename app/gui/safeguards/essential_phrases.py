"""The phrases without which a voice cannot get back into the editor, to undo an edit."""

from PySide6.QtCore import QObject

from app.gui.session import Session
from app.store.dictionaries import Library
from app.store.shelf import Shelf
from engine.actions.kinds import Chord, Show, Use
from engine.dictionary.active import Active, combine, select
from engine.dictionary.editing.document import Document
from engine.dictionary.entry import spelled_out
from engine.dictionary.syntax.parser import parse_dictionary

_ESSENTIAL = [(Show("editor"),), (Show("settings"),), (Use(""),)]
_ESSENTIAL += [(Chord((key,), 1),) for key in ("tab", "enter", "space", "escape", "down")]


def essential_phrases_lost(library: Library, name: str, document: Document) -> list[str]:
    """The essential phrases that saving the document under this name would leave with no always-on equal."""
    before = library.active()
    others = [each for each in before.dictionaries if each.name.casefold() != name.casefold()]
    if len(others) == len(before.dictionaries) and not document.directives.always:
        return []
    edited = parse_dictionary(document.text, name, None, library.pronouncer)
    return _lost(before, combine(select([edited, *others], None, (), "")))


class EssentialPhrasesWatch(QObject):
    """Warns when a saved file takes them away. The editor asks first, but another program cannot."""

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self._shelf: Shelf | None = None
        session.active_changed.connect(self._on_active)

    def _on_active(self) -> None:
        self._session.files.run(self._newly_lost, self._warn, self._session.notify)

    def _newly_lost(self) -> list[str]:
        old, self._shelf = self._shelf, self._session.library.shelf()
        return _lost(old.active(), self._shelf.active()) if old and old is not self._shelf else []

    def _warn(self, lost: list[str]) -> None:
        if lost:
            self._session.notify(
                f"“{'”, “'.join(lost)}” stopped working, and no other phrase that is always on does the same. "
                "If you did not mean that, undo your change to the dictionary and save it again."
            )


def _lost(before: Active, after: Active) -> list[str]:
    had, left = (spelled_out(each.entries.values()) for each in (before, after))
    lost = set(_ESSENTIAL) - {entry.actions for entry in left}
    return [entry.phrase.text for entry in had if entry.actions in lost]
