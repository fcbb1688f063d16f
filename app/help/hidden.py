"""Which commands a new dictionary takes the place of."""

from app.store.dictionaries import Library
from engine.dictionary.active import combine
from engine.dictionary.entry import spelled_out
from engine.dictionary.program_kinds import PROGRAM_KINDS
from engine.dictionary.syntax.directives import window_name

_MOST_NAMED = 8


def hidden_commands(library: Library, name: str) -> str:
    """A sentence for the user, or nothing if each of its phrases is new or does what it did before."""
    new = library.get(name)
    windows = [*new.windows, *(PROGRAM_KINDS[kind].windows[0] for kind in new.kinds), ""]
    program = window_name(windows[0])
    after = library.active(name, (program, program))
    before = combine(each for each in after.dictionaries if each is not new)
    hidden = []
    for entry in spelled_out(new.entries):
        old, now = before.meaning(entry), after.meaning(entry)
        if old and now and old.actions != now.actions:
            hidden.append(f"“{entry.phrase.text}” of “{before.home(old).name}”")
    more = f" and {len(hidden) - _MOST_NAMED} more" if len(hidden) > _MOST_NAMED else ""
    return f"It takes the place of {', '.join(hidden[:_MOST_NAMED])}{more}." if hidden else ""
