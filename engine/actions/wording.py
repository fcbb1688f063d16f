"""Actions and patterns in plain words, for people who never wrote a dictionary."""

from collections.abc import Sequence

from engine.actions import kinds as do
from engine.actions.output import with_texts_joined
from engine.grammar.elements import Choice, Element, Option, Repeat, Slot, WordList, Words
from engine.grammar.elements import Sequence as Series
from engine.grammar.live_lists import FIELD_WORDS

_LIVE_LISTS = {
    "control": "a button, link or menu that shows, or a few words of its name",
    "label": "a button, tab, menu or choice in demivox's own windows",
    "option": "a choice in the drop-down list that is open",
    "identifier": "a name in the code, by its words",
    "shell_file": "a file or folder in the shell's folder",
    "git_branch": "a branch of the repository there",
    "window": "a window's title or program",
    "program": "a program in the system's menu",
    "menu": "an item of the menus",
    "command": "an item of the menus whose name has several words",
    "control2": "another of those",
    **dict.fromkeys(FIELD_WORDS, "one to three words of the text"),
    "words": "whatever you say",
}
_MOST_VALUES = 40


def in_words(actions: Sequence[do.Action]) -> str:
    """Waits are left out, unless there is nothing else."""
    steps = with_texts_joined(step for step in actions if not isinstance(step, do.Wait))
    return ", ".join(map(do.wording, steps or actions[:1]))


def pattern_in_words(pattern: Element) -> str:
    """As in: select ‹count› word/words ‹side›. What may be left out is in round brackets."""

    def written(element: Element, outermost: bool = False) -> str:
        match element:
            case Words(text):
                return text
            case Series(items):
                return " ".join(map(written, items))
            case Choice(items):
                ways = [written(item) for item in items]
                if not any(" " in way for way in ways):
                    return "/".join(ways)
                return " / ".join(ways) if outermost else f"[{' / '.join(ways)}]"
            case Option(item):
                return f"({written(item, outermost=True)})"
            case Repeat(item, optional):
                return f"({written(item, outermost=True)}…)" if optional else f"{written(item)}…"
            case Slot(listed):
                return f"‹{listed.name.replace('_', ' ')}›"
        return ""

    return written(pattern, outermost=True)


def list_in_words(listed: WordList) -> str:
    if listed.is_live:
        return _LIVE_LISTS[listed.name]
    said = [each.text for each in listed.named] + [f"{span[0]} to {span[-1]}" for span in listed.spans]
    more = f" and {len(said) - _MOST_VALUES:,} more" if len(said) > _MOST_VALUES else ""
    return ", ".join(said[:_MOST_VALUES]) + more
