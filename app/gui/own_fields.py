"""The focused field of demivox's own windows, read from Qt itself."""

from dataclasses import replace

from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QApplication, QComboBox, QLineEdit, QPlainTextEdit

from app.desktop.fields import REACH, Around, Fields
from app.desktop.interface import FocusedWindow
from app.desktop.utf16 import comparable_start, index_at, units_in
from app.gui.gui_thread import GuiThread
from engine.editing.field import FieldKind, FieldText, Span


class OwnFields(Fields):
    """Any thread may call it. A field's handle is where its stretch begins, in Qt's UTF-16 units."""

    def __init__(self, gui: GuiThread) -> None:
        self._gui = gui

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        return self._gui.ask(lambda: _read(reach))

    def select(self, field: FieldText, span: Span) -> None:
        start, end = (field.handle + units_in(field.text[:index]) for index in span)
        self._gui.ask(lambda: _select(start, end))

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        starts = self._gui.ask(lambda: _line_starts(lines))
        wraps = (index_at(field.text, start - field.handle) for start in starts if start >= field.handle)
        return replace(field, wraps=tuple(wraps))


def _read(reach: int) -> FieldText:
    widget = QApplication.focusWidget()
    if isinstance(widget, QAbstractSpinBox | QComboBox):
        widget = widget.findChild(QLineEdit) or widget
    if isinstance(widget, QLineEdit) and not widget.isReadOnly():
        return replace(_one_line(widget), is_plain=True, role="field", identity=id(widget))
    if isinstance(widget, QPlainTextEdit) and not widget.isReadOnly():
        return replace(_several_lines(widget, reach), is_plain=True, role="text box", identity=id(widget))
    role = f"button {widget.text().replace('&', '')}" if isinstance(widget, QAbstractButton) else "window"
    return FieldText.unread(FieldKind.NO_TEXT, role, id(widget))


def _one_line(widget: QLineEdit) -> FieldText:
    text, start = widget.text(), widget.selectionStart() if widget.hasSelectedText() else widget.cursorPosition()
    selection = Span(index_at(text, start), index_at(text, start + widget.selectionLength()))
    return FieldText(text, selection, FieldKind.LINE, line_break=widget.property("line_break") or "", start=0, handle=0)


def _several_lines(widget: QPlainTextEdit, reach: int) -> FieldText:
    cursor, length = widget.textCursor(), widget.document().characterCount() - 1
    start, end = cursor.selectionStart(), cursor.selectionEnd()
    first, last = max(start - reach, 0), min(end + reach, length)
    cursor.setPosition(first)
    cursor.setPosition(last, QTextCursor.MoveMode.KeepAnchor)
    text = cursor.selectedText().replace("\u2029", "\n")
    return FieldText(
        text,
        Span(index_at(text, start - first), index_at(text, end - first)),
        FieldKind.PROSE,
        is_cut_before=first > 0,
        is_cut_after=last < length,
        takes_tab=not widget.tabChangesFocus(),
        start=comparable_start(first, text),
        handle=first,
    )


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
