"""Words that ask for the same thing, for searching the phrases and for finding the nearest one."""

import re
from functools import lru_cache

_WORD = re.compile(r"\w+(?:'\w+)?")
_ENDING = re.compile(r"(?<=\w{3})(ing|ed|es|e|s)$")
_LITTLE_WORDS = """
a an the my some how do i can could you to of in on into with it something please make this that these now just me
little bit here key arrow and for
"""
_GENERAL_WORDS = """
press hit push tap go move jump take put turn bring give show start cursor page text document file window selection
work changes mode one times
"""
_GROUPS = """
delete erase remove clear wipe rub backspace
correct replace fix mistake change
say dictate dictation type write
select highlight mark extend
close quit exit shut dismiss
open launch run start show display bring
start begin
stop end finish halt cancel
program app application window
click button link tap control
press hit push tap
sleep pause rest
go move jump navigate cursor caret
capital capitalize uppercase upper caps
in bigger larger enlarge magnify increase
out smaller shrink reduce decrease
up upward increase raise higher above
down downward decrease lower below
volume louder quieter softer
double twice
next skip
show list
maximize full
reset normal
zoom bigger larger smaller magnify
all everything whole entire
find search look locate
spell spelling letter
previous last prior preceding earlier back
next following forward
back backward return
top beginning start first
bottom end final
file document doc
save store
reload refresh
undo revert reverse
minimize hide
maximize enlarge
new another create fresh blank
mouse pointer cursor
volume sound audio
mute silence
phrases commands help
enter return
escape cancel
switch swap change
again repeat
settings preferences options
bookmark favourite favorite
track song
copy duplicate
"""


def _stem(word: str) -> str:
    return _ENDING.sub("", word)


_WEIGHTS = {_stem(word): 0.4 for word in _GENERAL_WORDS.split()} | {_stem(word): 0.0 for word in _LITTLE_WORDS.split()}
_SYNONYMS = [frozenset(map(_stem, line.split())) for line in _GROUPS.splitlines()]


@lru_cache(maxsize=4096)
def stems(text: str) -> tuple[str, ...]:
    """The words without their endings: "closing tabs" gives "clos" and "tab"."""
    return tuple(map(_stem, _WORD.findall(text.casefold())))


def weight(stem: str) -> float:
    """How much the word tells of what is wanted, from 0 for "the" to 1 for "paste"."""
    return _WEIGHTS.get(stem, 1.0)


def with_synonyms(stem: str) -> frozenset[str]:
    return frozenset({stem}).union(*(group for group in _SYNONYMS if stem in group))
