"""The focused field of demivox's own windows, read from Qt itself."""

from dataclasses import replace

from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit

from app.desktop.fields import REACH, Around, Fields
from app.desktop.interface import FocusedWindow
from app.desktop.utf16 import index_at, units_in
from app.gui.gui_thread import GuiThread
from engine.editing.field import FieldKind, FieldText, Span


class OwnFields(Fields):
    """Any thread may call it. A field's handle is where its stretch begins, in Qt's UTF-16 units."""

    def __init__(self, gui: GuiThread) -> None:
        self._gui = gui

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText | None:
        return self._gui.ask(lambda: _read(reach))

    def select(self, field: FieldText, span: Span) -> None:
        start, end = (field.handle + units_in(field.text[:index]) for index in span)
        self._gui.ask(lambda: _select(start, end))

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        starts = self._gui.ask(lambda: _line_starts(lines))
        wraps = (index_at(field.text, start - field.handle) for start in starts if start >= field.handle)
        return replace(field, wraps=tuple(wraps))


def _read(reach: int) -> FieldText | None:
    widget = QApplication.focusWidget()
    if isinstance(widget, QLineEdit) and not widget.isReadOnly():
        text, start = widget.text(), widget.selectionStart() if widget.hasSelectedText() else widget.cursorPosition()
        selection = Span(index_at(text, start), index_at(text, start + widget.selectionLength()))
        return FieldText(
            text, selection, FieldKind.LINE, is_plain=True, line_break=widget.property("line_break") or "", handle=0
        )
    if not isinstance(widget, QPlainTextEdit) or widget.isReadOnly():
        return None
    cursor, length = widget.textCursor(), widget.document().characterCount() - 1
    start, end = cursor.selectionStart(), cursor.selectionEnd()
    first, last = max(start - reach, 0), min(end + reach, length)
    cursor.setPosition(first)
    cursor.setPosition(last, QTextCursor.MoveMode.KeepAnchor)
    text = cursor.selectedText().replace("\u2029", "\n")
    selection = Span(index_at(text, start - first), index_at(text, end - first))
    return FieldText(text, selection, FieldKind.PROSE, first > 0, last < length, is_plain=True, handle=first)


def _select(start: int, end: int) -> None:
    widget = QApplication.focusWidget()
    if isinstance(widget, QLineEdit):
        widget.setSelection(start, end - start)
    elif isinstance(widget, QPlainTextEdit):
        cursor = widget.textCursor()
        cursor.setPosition(start)
        cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
        widget.setTextCursor(cursor)


def _line_starts(lines: int) -> list[int]:
    widget, starts = QApplication.focusWidget(), set()
    if isinstance(widget, QPlainTextEdit):
        for way in (QTextCursor.MoveOperation.Up, QTextCursor.MoveOperation.Down):
            cursor = widget.textCursor()
            for _ in range(lines + 2):
                cursor.movePosition(QTextCursor.MoveOperation.StartOfLine)
                starts.add(cursor.position())
                cursor.movePosition(way)
    return sorted(starts)
