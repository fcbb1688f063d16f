"""Texts with their selection written in: `|` is the caret, and `[...]` a selection."""

import re

from engine.editing.field import FieldKind, FieldText, Span


def field_of(marked, kind=FieldKind.PROSE):
    places = [found.start() - count for count, found in enumerate(re.finditer(r"[|\[\]]", marked))]
    text = re.sub(r"[|\[\]]", "", marked)
    return FieldText(text, Span(places[0], places[-1]) if places else Span(len(text), len(text)), kind)


def marked(field):
    return field.before + (f"[{field.selected}]" if field.selected else "|") + field.after
