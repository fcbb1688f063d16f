"""The open dictionary: its undo history, its file, and what happens when another program changes that file."""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from app.gui.session import Session
from app.store.drafts import keep_clash, keep_unsaved, recovery_file
from engine.dictionary.editing.document import Document
from engine.errors import DemivoxError

_UNDO_STEPS = 500
_WATCH_MILLISECONDS = 400


class Draft(QObject):
    """Unsaved edits are also kept in a recovery file, so that neither a crash nor a quit loses them."""

    opened = Signal()
    changed = Signal()
    changed_on_disk = Signal()  # a cell that is being typed in must be committed now
    told = Signal(str, str)  # a message and its tone

    def __init__(self, parent: QObject, session: Session) -> None:
        super().__init__(parent)
        self._library, self._files = session.library, session.files
        self.name = ""
        self.document = self.saved = Document()
        self.theirs: Document | None = None  # the other side of a clash
        self.past: deque[Document] = deque(maxlen=_UNDO_STEPS)
        self.future: list[Document] = []
        self._stamp: tuple[object, ...] = ()
        self.watch = QTimer(self, interval=_WATCH_MILLISECONDS)
        self.watch.timeout.connect(self._watch_file)

    @property
    def modified(self) -> bool:
        return self.document.lines != self.saved.lines

    def open(self, name: str) -> None:
        def load() -> tuple[Document, Document | None, bool]:
            saved, recovery = self._library.open(name), recovery_file(name)
            with suppress(DemivoxError, OSError):
                is_file_newer = self._library.path(name).stat().st_mtime_ns > recovery.stat().st_mtime_ns
                return saved, Document.load(recovery), is_file_newer
            return saved, None, False

        self._files.run(load, lambda loaded: self._on_opened(name, *loaded), self._complain)

    def edit(self, document: Document) -> None:
        if document.lines != self.document.lines:
            self.past.append(self.document)
            self.future.clear()
            self._become(document)

    def undo(self) -> None:
        if self.past:
            self.future.append(self.document)
            self._become(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.document)
            self._become(self.future.pop())

    def discard(self) -> None:
        self._adopt(self.theirs or self.saved)

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        if self.theirs:
            self.told.emit("Choose between the two versions first.", "")
            return
        name, document, known = self.name, self.document, self.saved
        copies = not self._library.is_own(name)

        def written(found: Document | None) -> None:
            if name != self.name:
                return
            if found is None:
                self.saved, self.theirs = document, None
                self._become(self.document)
                self.told.emit(f"Saved as your own copy of “{name}”." if copies else "", "good")
                then()
            elif found.lines == self.saved.lines:  # it was an earlier save of ours
                self.save(then)
            else:
                self._on_found(name, found)
                if not self.theirs and self.modified:  # the other change was demivox's own, and has been taken in
                    self.save(then)

        self._files.run(lambda: self._library.save(name, document, over=known), written, self._complain)

    def settle(self, keep_mine: bool) -> None:
        """End a clash. The side that gives way is first written to a folder where it is not active."""
        name, theirs = self.name, self.theirs
        assert theirs
        loser, whose = (theirs, "The other version") if keep_mine else (self.document, "Your version")

        def copied(copy: Path) -> None:
            def report() -> None:
                self.told.emit(f"{whose} is kept as {copy}", "")

            if name == self.name and keep_mine:
                self.saved, self.theirs = theirs, None
                self.save(report)
            elif name == self.name:
                self._adopt(theirs)
                report()

        self._files.run(lambda: keep_clash(self._library.user_folder, name, loser), copied, self._complain)

    def _on_opened(self, name: str, saved: Document, recovered: Document | None, is_file_newer: bool) -> None:
        self.name, self.document, self.saved, self.theirs = name, saved, saved, None
        self.past.clear()
        self.future.clear()
        self.opened.emit()
        if recovered and recovered.lines != saved.lines:
            self.theirs = saved if is_file_newer else None
            self.edit(recovered)
            self.told.emit("The edits that you had not saved are back. Undo drops them.", "")
        else:
            self.changed.emit()

    def _adopt(self, on_disk: Document) -> None:
        """Show what the file holds. Undo leads back."""
        self.saved, self.theirs = on_disk, None
        self.edit(on_disk)
        self._become(on_disk)

    def _take_in(self, on_disk: Document) -> None:
        """Add the file's changes to the unsaved edits, and to each step of undo, so that no save drops them."""
        old, self.saved = self.saved, on_disk

        def changed(document: Document) -> Document:
            return on_disk if document.lines == old.lines else document.with_changes(old, on_disk)

        self.past = deque(map(changed, self.past), maxlen=_UNDO_STEPS)
        self.future = list(map(changed, self.future))
        self._become(changed(self.document))

    def _become(self, document: Document) -> None:
        self.document = document
        name, unsaved = self.name, document if self.modified else None
        self._files.run(lambda: keep_unsaved(name, unsaved), lambda _: None, self._complain)
        self.changed.emit()

    def _watch_file(self) -> None:
        name = self.name

        def read_if_changed() -> Document | None:
            with suppress(DemivoxError, OSError):  # another editor is replacing it at this moment
                status = self._library.path(name).stat()
                stamp = (name, status.st_mtime_ns, status.st_size, status.st_ino)
                if stamp != self._stamp:
                    document, self._stamp = self._library.open(name), stamp
                    return document
            return None

        if name and not self._files.busy:
            self._files.run(read_if_changed, lambda found: self._on_found(name, found), self._complain)

    def _on_found(self, name: str, found: Document | None) -> None:
        if name != self.name or found is None or (found.lines == self.saved.lines and not self.theirs):
            return
        self.changed_on_disk.emit()
        if self._library.wrote(name, found) and not self.theirs:  # such as a command that was made by voice
            self._take_in(found)
        elif self.modified and found.lines != self.document.lines:
            self.theirs = found
            self.changed.emit()
        else:
            self._adopt(found)
            self.told.emit("Another program changed the file, and it was read again.", "")

    def _complain(self, message: str) -> None:
        self.told.emit(message, "error")
