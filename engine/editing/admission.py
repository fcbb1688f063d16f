"""What each kind of focus may be sent. Text must never work as a key: a space presses a button, and Enter sends."""

from typing import NamedTuple

from engine.editing.field import OBJECT, FieldKind, FieldText, Span

MOST_WORDS_UNASKED = 20  # that speech may overwrite
_SENDS = "a new line would send this, or run it. If you mean that, say “press enter”"
_UNKNOWN = "this program does not tell what has the focus, so {} could {}. If it is an editor, say “this is an editor”"


class _Takes(NamedTuple):
    words: bool
    line_breaks: bool


_TAKES = {
    FieldKind.PROSE: _Takes(words=True, line_breaks=True),
    FieldKind.LINE: _Takes(words=True, line_breaks=False),
    FieldKind.CELL: _Takes(words=True, line_breaks=False),
    FieldKind.PASSWORD: _Takes(words=True, line_breaks=False),
    FieldKind.TERMINAL: _Takes(words=True, line_breaks=False),
    FieldKind.UNKNOWN: _Takes(words=True, line_breaks=False),
    FieldKind.NO_TEXT: _Takes(words=False, line_breaks=False),
}


def why_not(text: str, field: FieldText) -> str:
    """Empty if that text may be typed there."""
    takes, is_unknown = _TAKES[field.kind], field.kind is FieldKind.UNKNOWN
    if not takes.words:
        return f"what has the focus takes no text ({field.role})" if field.role else "what has the focus takes no text"
    if "\n" in text and not takes.line_breaks:
        return _UNKNOWN.format("a new line", "send the text") if is_unknown else _SENDS
    if "\t" in text and not (takes.line_breaks and field.takes_tab):
        return _UNKNOWN.format("a tab", "move on") if is_unknown else "a tab would move on from this field"
    return ""


def with_spaces_instead(text: str, field: FieldText) -> str:
    """For the line breaks and tabs that the field does not take."""
    if why_not("\n", field):
        text = " ".join(line for line in text.split("\n") if line)
    return text.replace("\t", " ") if why_not("\t", field) else text


def unreadable_in(span: Span, field: FieldText) -> str:
    """What typing over that span would destroy, and could not type again. Empty if there is nothing."""
    if OBJECT in field.text_of(span):
        return "a table, a picture or a note"
    if any(max(span.start, each.start) < min(span.end, each.end) for each in field.anchors):
        return "text that a picture may be tied to"
    if any(span.start <= link.start and link.end <= span.end for link in field.links):
        return "a link"
    return ""


def loss_by_typing(field: FieldText) -> str:
    """What is selected, if that is too much to overwrite without asking."""
    words = len(field.selected.split())
    is_large = words > MOST_WORDS_UNASKED or "\n" in field.selected.strip()
    if field.is_selection_cut:
        return "all that is selected"
    if is_large and field.kind is FieldKind.PROSE:
        return f"the {words:,} words that are selected"
    return unreadable_in(field.selection, field)
