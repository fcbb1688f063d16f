"""What a focused control's role and states say about the text that it takes."""

from app.desktop.linux.atspi import PARAGRAPHS, Role, State
from app.desktop.linux.focused_control import FocusedControl
from engine.editing.field import FieldKind

_CELLS = {Role.TABLE, Role.TABLE_CELL, Role.DOCUMENT_SPREADSHEET}
_TAKE_NO_TEXT = {
    *(Role.PUSH_BUTTON, Role.PUSH_BUTTON_MENU, Role.TOGGLE_BUTTON, Role.CHECK_BOX, Role.RADIO_BUTTON, Role.SWITCH),
    *(Role.MENU, Role.MENU_BAR, Role.MENU_ITEM, Role.CHECK_MENU_ITEM, Role.RADIO_MENU_ITEM, Role.POPUP_MENU),
    *(Role.LIST, Role.LIST_BOX, Role.LIST_ITEM, Role.TREE, Role.TREE_TABLE, Role.TREE_ITEM, Role.ICON),
    *(Role.LINK, Role.LABEL, Role.SLIDER, Role.COLUMN_HEADER, Role.TABLE_COLUMN_HEADER),
}
# Where these cannot be edited, GTK's and LibreOffice's are lists or read-only text. Other toolkits may just not say.
_READ_ONLY_IN_GTK = {Role.TEXT, Role.ENTRY, Role.COMBO_BOX, Role.DOCUMENT_TEXT, *_CELLS, *PARAGRAPHS}
_DRAWN_BY_A_PAGE = {Role.CANVAS, Role.EMBEDDED, Role.TABLE_CELL}  # its scripts may take text there
_WEB_TERMINAL = "xterm-helper-textarea"  # the class of xterm.js, the terminal of VS Code and of web consoles


def kind_of(control: FocusedControl) -> FieldKind:
    if control.role == Role.PASSWORD_TEXT:
        return FieldKind.PASSWORD
    if control.role == Role.TERMINAL or _WEB_TERMINAL in control.attributes.get("class", ""):
        return FieldKind.TERMINAL
    if control.states & State.EDITABLE and not control.states & State.READ_ONLY:
        return _editable_kind(control)
    if control.role == Role.SPIN_BUTTON:  # such as the month of a date, which takes digits
        return FieldKind.LINE
    if control.is_in_page:
        return FieldKind.UNKNOWN if control.role in _DRAWN_BY_A_PAGE else FieldKind.NO_TEXT
    is_read_only = control.role in _READ_ONLY_IN_GTK and (control.toolkit == "gtk" or control.states & State.READ_ONLY)
    return FieldKind.NO_TEXT if control.role in _TAKE_NO_TEXT or is_read_only else FieldKind.UNKNOWN


def takes_tab(control: FocusedControl) -> bool:
    """For a field of several lines. No toolkit tells, but only a form's boxes let Tab move the focus."""
    if control.document:  # not in a web page, nor in a table's cell
        return control.document.role == Role.DOCUMENT_TEXT and control.document.node in (control.node, control.parent)
    return control.fills_window


def is_plain(control: FocusedControl) -> bool:
    """Whether its text can have no formatting."""
    if not control.is_in_page:
        return not is_in_paragraphs(control)
    return control.attributes.get("tag") in ("input", "textarea")


def lacks_format_keys(control: FocusedControl) -> bool:
    """Firefox keeps Ctrl+B for its bookmarks, unless the page takes it, and nothing tells whether it will.

    An editor that is a whole document, as in Thunderbird, always does.
    """
    return control.is_in_page and control.toolkit == "gecko" and control.role != Role.DOCUMENT_WEB


def is_in_paragraphs(control: FocusedControl) -> bool:
    """LibreOffice has a node for each paragraph, where other programs have one for the whole field."""
    return not control.is_in_page and (control.role in PARAGRAPHS or control.role == Role.DOCUMENT_TEXT)


def _editable_kind(control: FocusedControl) -> FieldKind:
    in_spreadsheet = control.document and control.document.role == Role.DOCUMENT_SPREADSHEET
    if in_spreadsheet or control.role in _CELLS:
        return FieldKind.CELL
    if is_in_paragraphs(control):  # outside a document, it may be Calc's formula bar, which Enter leaves
        return FieldKind.PROSE if control.document else FieldKind.LINE
    return FieldKind.PROSE if control.states & State.MULTI_LINE else FieldKind.LINE
