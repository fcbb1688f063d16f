"""The numbers of AtspiRole and AtspiStateType that demivox uses."""

from enum import IntEnum, IntFlag


class Role(IntEnum):
    ALERT = 2
    CANVAS = 6
    CHECK_BOX = 7
    CHECK_MENU_ITEM = 8
    COLOR_CHOOSER = 9
    COLUMN_HEADER = 10
    COMBO_BOX = 11
    DATE_EDITOR = 12
    DIALOG = 16
    DIRECTORY_PANE = 17
    FILE_CHOOSER = 19
    FILLER = 20  # what Qt calls a plain window
    FONT_CHOOSER = 22
    FRAME = 23
    ICON = 26
    IMAGE = 27
    LABEL = 29
    LIST = 31
    LIST_ITEM = 32
    MENU = 33
    MENU_BAR = 34
    MENU_ITEM = 35
    PAGE_TAB = 37
    PANEL = 39
    PASSWORD_TEXT = 40
    POPUP_MENU = 41
    PUSH_BUTTON = 43
    RADIO_BUTTON = 44
    RADIO_MENU_ITEM = 45
    ROOT_PANE = 46
    SCROLL_BAR = 48
    SEPARATOR = 50
    SLIDER = 51
    SPIN_BUTTON = 52
    TABLE = 55
    TABLE_CELL = 56
    TABLE_COLUMN_HEADER = 57
    TERMINAL = 60
    TEXT = 61
    TOGGLE_BUTTON = 62
    TREE = 65
    TREE_TABLE = 66
    HEADER = 71
    FOOTER = 72
    PARAGRAPH = 73
    EMBEDDED = 78
    ENTRY = 79
    DOCUMENT_FRAME = 82
    HEADING = 83
    PAGE = 84
    SECTION = 85
    LINK = 88
    TREE_ITEM = 91
    DOCUMENT_SPREADSHEET = 92
    DOCUMENT_PRESENTATION = 93
    DOCUMENT_TEXT = 94
    DOCUMENT_WEB = 95
    LIST_BOX = 98
    FOOTNOTE = 124
    PUSH_BUTTON_MENU = 129
    SWITCH = 130


class State(IntFlag):
    ACTIVE = 1 << 1
    EDITABLE = 1 << 7
    FOCUSED = 1 << 12
    MULTI_LINE = 1 << 17
    SELECTABLE = 1 << 22
    SENSITIVE = 1 << 24
    SHOWING = 1 << 25
    READ_ONLY = 1 << 43


PARAGRAPHS = {Role.PARAGRAPH, Role.HEADING}
SCREEN_COORDINATES, WINDOW_COORDINATES = 0, 1
LABELLED_BY, FLOWS_TO, FLOWS_FROM = 2, 10, 11  # relations
LINE = 3  # a granularity of text
