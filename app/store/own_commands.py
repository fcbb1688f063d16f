"""The dictionary that demivox adds lines to, when the user makes a command by voice or in a window."""

from app.store.dictionaries import Library
from engine.dictionary.editing.document import Document

NAME = "my commands"
_NEW = "# Your own commands, one a line: phrase = output\n@always\n\n"


def output_of(library: Library, phrase: str) -> str:
    """Empty if it has no such line."""
    return next((row.output for row in _document(library).rows if row.phrase.casefold() == phrase.casefold()), "")


def set_command(library: Library, phrase: str, output: str) -> None:
    """In place of any line with that phrase. No output removes the line."""
    while True:
        old = _document(library)
        new = old.without_rows([row.index for row in old.rows if row.phrase.casefold() == phrase.casefold()])
        if not library.save(NAME, new.with_new_rows([(phrase, "", output)] if output else []), over=old):
            return


def first_own(library: Library) -> str:
    """The dictionary that the editor opens on. It is made if the user has none."""
    library.rescan()
    own = [name for name in library.names() if not library.is_shipped(name)]
    if library.is_own(NAME):
        return library.path(NAME).stem
    if not own:
        library.save(NAME, Document.from_text(_NEW))
    return own[0] if own else NAME


def _document(library: Library) -> Document:
    library.rescan()
    return library.open(NAME) if library.is_own(NAME) else Document.from_text(_NEW)
