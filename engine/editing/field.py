"""A stretch of the text in a field, as far as it could be read."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, NamedTuple

OBJECT = "\ufffc"  # stands in a field's text for what cannot be read: a table, a footnote, a picture
_STRAIGHTENED = str.maketrans("‘’‚“”„–\xa0", "'''\"\"\"- ")
_SURROUNDINGS = 40  # characters


class Span(NamedTuple):
    """In characters of a field's `text`. An empty one is a caret."""

    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start

    def distance_to(self, other: "Span") -> int:
        return max(self.start - other.end, other.start - self.end, 0)


class FieldKind(Enum):
    PROSE = auto()  # it is known to hold several lines
    LINE = auto()  # Enter would send it
    CELL = auto()  # of a spreadsheet; its text is read only while it is being edited
    TERMINAL = auto()
    PASSWORD = auto()  # its text is never read
    NO_TEXT = auto()  # it is known to take none: a button, a list, a page with no field, text that is read-only
    UNKNOWN = auto()  # the program does not tell


@dataclass(frozen=True)
class FieldText:
    text: str = field(repr=False)
    selection: Span
    kind: FieldKind = FieldKind.PROSE
    is_cut_before: bool = False  # the field has more text that was not read
    is_cut_after: bool = False
    is_plain: bool = False  # it is known to have no bold or italics, so their keys would do something else
    lacks_format_keys: bool = False  # it may hold formatting, but those keys would do something else all the same
    is_code: bool = False  # by the name of its file. Its signs and capitals are not those of prose.
    indents_itself: bool = False  # it is known to follow the language's rules, and its text cannot be read
    line_break: str = ""  # how one is written in this one-line field
    has_caret: bool = True  # else the user has scrolled away, and `selection` is the middle of what shows
    wraps: tuple[int, ...] = ()  # where lines begin that no line break begins; only near the caret
    is_selection_cut: bool = False  # more may be selected than `text` holds
    takes_tab: bool = False  # the Tab key is known to type a tab, and not to move the focus
    links: tuple[Span, ...] = ()
    anchors: tuple[Span, ...] = ()  # text that a picture or table is tied to, with no OBJECT of its own
    start: int | None = None  # of `text` in the whole field, where it is known; for lining up two readings
    role: str = field(default="", repr=False)  # the control's role and name, for a message: "button Yes"
    identity: Hashable = field(default=None, compare=False)  # the same for one field or document; None if not known
    handle: Any = field(default=None, repr=False, compare=False)  # of whoever read it

    @classmethod
    def unread(cls, kind: FieldKind, role: str = "", identity: Hashable = None) -> "FieldText":
        """A control of which only the kind is known."""
        return cls("", Span(0, 0), kind, role=role, identity=identity)

    @property
    def is_read(self) -> bool:
        return self.handle is not None

    @property
    def before(self) -> str:
        return self.text[: self.selection.start]

    @property
    def selected(self) -> str:
        return self.text[self.selection.start : self.selection.end]

    @property
    def after(self) -> str:
        return self.text[self.selection.end :]

    def text_of(self, span: Span) -> str:
        return self.text[span.start : span.end]

    def plain(self) -> "FieldText":
        return replace(self, text=as_before_autocorrect(self.text))

    def holds_all_of(self, span: Span) -> bool:
        return not (self.is_cut_before and span.start == 0) and not (self.is_cut_after and span.end == len(self.text))

    def agrees_with(self, other: "FieldText") -> bool:
        """Whether the same text is selected amid the same text. The two stretches need not begin at one place."""
        before = min(len(self.before), len(other.before), _SURROUNDINGS)
        after = min(len(self.after), len(other.after), _SURROUNDINGS)
        return self.selected == other.selected and self._amid(before, after) == other._amid(before, after)

    def _amid(self, before: int, after: int) -> str:
        return self.text[self.selection.start - before : self.selection.end + after]

    def selecting(self, span: Span) -> "FieldText":
        return replace(self, selection=span, has_caret=True)

    def typing(self, text: str) -> "FieldText":
        """With that in place of the selection. Only the links outside the selection are kept."""
        caret = self.selection.start + len(text)
        shift = caret - self.selection.end
        earlier = [link for link in self.links if link.end <= self.selection.start]
        later = [Span(link.start + shift, link.end + shift) for link in self.links if link.start >= self.selection.end]
        whole = self.before + text + self.after
        return replace(self, text=whole, selection=Span(caret, caret), wraps=(), links=(*earlier, *later), anchors=())


def as_before_autocorrect(text: str) -> str:
    """Programs curl quotes, and give a word its capital, as they are typed."""
    return re.sub(r"\b[^\W\d_a-z]", lambda first: first[0].lower()[0], text.translate(_STRAIGHTENED))
