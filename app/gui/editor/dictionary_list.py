"""The list of dictionaries, and what can be done to a whole one."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QListWidget, QListWidgetItem

from app.gui.editor.draft import Draft
from app.gui.safeguards.essential_phrases import essential_phrases_lost
from app.gui.session import Session
from app.gui.widgets.table import Role
from app.gui.widgets.text import scaled
from app.gui.widgets.window import Window, ask_name, choose
from app.help.hidden import hidden_commands
from app.help.topics import OWN, by_topic
from app.store.own_commands import first_own
from engine.dictionary.importing.files import convert
from engine.errors import DemivoxError


class DictionaryList(QListWidget):
    about_to_use_draft = Signal()

    def __init__(self, window: Window, session: Session, draft: Draft) -> None:
        super().__init__()
        self.setAccessibleName("Dictionaries")
        self._window, self._session, self._library, self._draft = window, session, session.library, draft
        self._listed: list[tuple[str, bool]] = []
        self.currentItemChanged.connect(self._on_picked)
        draft.watch.timeout.connect(self.refresh)
        draft.opened.connect(self._mark_open)

    def refresh(self) -> None:
        """By topic, with the user's own first. What the user has written or changed is in bold."""
        listed = [(name, self._library.is_own(name)) for name in self._library.names()]
        if listed == self._listed:
            return
        self._listed = listed
        self.blockSignals(True)
        self.clear()
        for topic, names in by_topic(self._library.names()).items():
            title = QListWidgetItem("Your own" if topic == OWN else topic.capitalize(), self)
            title.setFlags(Qt.ItemFlag.NoItemFlags)
            title.setFont(scaled(self.font(), 0.85))
            for name in names:
                item, font, is_own = QListWidgetItem(name, self), self.font(), self._library.is_own(name)
                font.setBold(is_own)
                item.setFont(font)
                item.setData(Role.UserRole, name)
                item.setData(Role.AccessibleDescriptionRole, "your own" if is_own else "comes with demivox")
        self.blockSignals(False)
        self._mark_open()

    def open_first(self) -> None:
        self._session.files.run(lambda: first_own(self._library), self._arrive, self._on_no_own)

    def save(self, then: Callable[[], object] = lambda: None) -> None:
        """Save the open dictionary, but ask first if a voice could not undo that."""
        name, document = self._draft.name, self._draft.document

        def checked(lost: list[str]) -> None:
            if name != self._draft.name:
                return
            if not lost:
                self._draft.save(then)
                return
            warning = f"“{'”, “'.join(lost)}” would stop working, and no other phrase that is always on does the same."
            choose(
                self._window,
                "Save, and lose the way back by voice?",
                warning,
                {"&Save": lambda: self._draft.save(then)},
            )

        self._session.files.run(lambda: essential_phrases_lost(self._library, name, document), checked, self._complain)

    def when_saved(self, go_on: Callable[[], object]) -> None:
        """Go on once the open dictionary has no unsaved edits, asking about any."""
        self.about_to_use_draft.emit()
        if not self._draft.modified:
            go_on()
            return

        def discard() -> None:
            self._draft.discard()
            go_on()

        self._mark_open()
        answers = {"&Save": lambda: self.save(go_on), "&Discard": discard}
        choose(self._window, "Save your changes?", f"“{self._draft.name}” has changes that are not saved.", answers)

    def create_new(self) -> None:
        self._name_then("New dictionary", "", self._library.create, self._arrive)

    def copy(self) -> None:
        old = self._draft.name
        self._name_then("Copy the dictionary", f"{old} copy", lambda name: self._library.copy(old, name), self._arrive)

    def rename(self) -> None:
        old = self._draft.name

        def renamed(name: str) -> None:
            if self._session.settings.dictionary == old:
                self._session.change(dictionary=name)
            self._arrive(name)

        self._name_then("Rename the dictionary", old, lambda name: self._library.rename(old, name), renamed)

    def delete(self) -> None:
        name, shipped = self._draft.name, self._library.is_shipped(self._draft.name)

        def deleted(_: None) -> None:
            if not shipped and self._session.settings.dictionary == name:
                self._session.change(dictionary="")
            self._arrive(name if shipped else "")

        def delete() -> None:
            self._draft.discard()
            self._session.files.run(lambda: self._library.delete(name), deleted, self._complain)

        after = "The one that comes with demivox takes its place. " if shipped else ""
        message = f"{after}Your “{name}” is moved to {self._library.user_folder / 'deleted'}."
        choose(self._window, "Delete this dictionary?", message, {"&Delete": delete})

    def import_file(self, path: Path) -> None:
        def add() -> tuple[str, str]:
            imported = convert(path, self._library.pronouncer)
            if not imported.commands:
                raise DemivoxError(f"{path.name}: {imported.summary}")
            name = self._library.add(path.stem, imported.document)
            return name, f"Imported {imported.summary}. {hidden_commands(self._library, name)}".strip()

        def added(outcome: tuple[str, str]) -> None:
            self._arrive(outcome[0])
            # Opening the dictionary clears the message, so queue this one behind that job.
            self._session.files.run(lambda: None, lambda _: self._draft.told.emit(outcome[1], "good"), self._complain)

        self._session.files.run(add, added, self._complain)

    def export_file(self, path: Path) -> None:
        document = self._draft.document
        self._session.files.run(
            lambda: document.save(path), lambda _: self._draft.told.emit(f"Exported to {path}", "good"), self._complain
        )

    def ask_to_import(self) -> None:
        self.when_saved(lambda: self._ask_file("Import a dictionary", "", self.import_file))

    def ask_to_export(self) -> None:
        self.about_to_use_draft.emit()
        self._ask_file("Export the dictionary", f"{self._draft.name}.txt", self.export_file)

    def _ask_file(self, title: str, to_write: str, use: Callable[[Path], None]) -> None:
        folder = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        folder = folder if Path(folder).is_dir() else str(Path.home())
        kinds = "*.txt *.tsv *.csv" + ("" if to_write else " *.talon *.talon-list *.phrases")
        dialog = QFileDialog(self._window, title, folder, f"Dictionaries ({kinds});;All files (*)")
        if to_write:
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.selectFile(to_write)
        else:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.fileSelected.connect(lambda path: use(Path(path)))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _name_then(self, title: str, name: str, make: Callable[[str], None], made: Callable[[str], None]) -> None:
        self.when_saved(lambda: ask_name(self._window, title, name, self._session.files, make, made))

    def _arrive(self, name: str) -> None:
        self.refresh()
        self._session.refresh_choices()
        if name:
            self._draft.open(name)
        else:
            self.open_first()

    def _on_no_own(self, message: str) -> None:
        """The folder cannot be written, but the others can still be read."""
        self._session.notify(message)
        if self._listed:
            self._draft.open(self._listed[0][0])

    def _on_picked(self, item: QListWidgetItem | None) -> None:
        if item and self._draft.name:
            name = item.text()
            if not (name == self._draft.name and self._draft.modified):
                self.when_saved(lambda: self._draft.open(name))

    def _mark_open(self) -> None:
        names = [self.item(place).data(Role.UserRole) for place in range(self.count())]
        self.blockSignals(True)
        self.setCurrentRow(names.index(self._draft.name) if self._draft.name in names else -1)
        self.blockSignals(False)

    def _complain(self, message: str) -> None:
        self._mark_open()
        self._draft.told.emit(message, "error")
