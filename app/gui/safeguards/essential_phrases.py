"""The phrases without which a voice cannot get back into the editor, to undo an edit."""

from app.store.dictionaries import Library
from engine.actions.kinds import Chord, Show, Use
from engine.dictionary.active import combine, select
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
    after = combine(select([edited, *others], None, (), ""))
    had, left = (spelled_out(each.entries.values()) for each in (before, after))
    lost = set(_ESSENTIAL) - {entry.actions for entry in left}
    return [entry.phrase.text for entry in had if entry.actions in lost]
