"""The lists that every dictionary has. Their values come from the screen, or are whatever is said."""

from engine.grammar.elements import Choice, Element, Word, WordList, Words, lists_in

ANY_SPEECH: Word = (("*",),)  # stands for any number of any words
ANYTHING = WordList("words", Choice((Words("…", (ANY_SPEECH,), ""),)), is_live=True)
# A pattern can name two places, so each of these has a second list with the same values.
FIELD_WORDS = "text", "text2", "recent"
CONTROLS = "control", "control2"
_OTHERS = "label", "option", "identifier", "shell_file", "git_branch", "window", "program", "menu", "command"
NAMES = {name: WordList(name, Choice(()), is_live=True) for name in (*CONTROLS, *_OTHERS, *FIELD_WORDS)}
LIVE_LISTS = {**NAMES, ANYTHING.name: ANYTHING}
PICTURE = "picture"  # the name of each list that holds the words of a window's picture
WHOLE_UTTERANCES = "label", "command"  # said with no word such as "click" before them


def is_live(element: Element) -> bool:
    return any(listed.is_live for listed in lists_in(element).values())


def name_lists_in(element: Element) -> frozenset[str]:
    return frozenset(name for name, listed in lists_in(element).items() if listed is NAMES.get(name))


def is_dictated(element: Element) -> bool:
    return ANYTHING in lists_in(element).values()
