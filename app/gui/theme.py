"""The light and the dark look."""

from dataclasses import asdict, dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from engine.storage import RESOURCES

ICONS = RESOURCES / "icons"


@dataclass(frozen=True)
class Colours:
    window: str
    surface: str
    hover: str
    line: str
    edge: str
    text: str
    muted: str
    disabled: str
    accent: str
    on_accent: str
    selection: str
    good: str
    good_ground: str
    warning: str
    warning_ground: str
    error: str
    error_ground: str


LIGHT = Colours(
    *("#f4f5f8", "#ffffff", "#eaecf2", "#dcdfe7", "#aeb4c2", "#1a1d26", "#596070", "#9aa0ae"),
    *("#3457d5", "#ffffff", "#dde5ff"),
    *("#14703c", "#d9f3e3", "#855400", "#fdf0d2", "#b8232b", "#fde4e4"),
)
DARK = Colours(
    *("#1b1d24", "#252832", "#313543", "#363a48", "#5a6074", "#eceef4", "#a6acbc", "#6b7184"),
    *("#8da6ff", "#11162b", "#34416f"),
    *("#70dba0", "#1b3d2c", "#f2c366", "#43371c", "#ff9b9b", "#4b2528"),
)


def colours() -> Colours:
    """The colours in use, for widgets that paint themselves."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def apply_theme(application: QApplication, theme: str) -> None:
    """`theme` is "light", "dark" or "system"."""
    system_is_dark = application.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = DARK if theme == "dark" or (theme == "system" and system_is_dark) else LIGHT
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setPalette(_palette(chosen))
    sheet = (ICONS.parent / "style.qss").read_text(encoding="utf-8")
    names = asdict(chosen) | {"icons": ICONS.as_posix()}
    for name in sorted(names, key=len, reverse=True):
        sheet = sheet.replace(f"@{name}", names[name])
    application.setStyleSheet(sheet)


def _palette(chosen: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.surface), QColor(chosen.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    for roles, colour in (
        ((role.Base, role.AlternateBase, role.ToolTipBase), chosen.surface),
        (texts, chosen.text),
        ((role.PlaceholderText,), chosen.muted),
        ((role.Highlight,), chosen.selection),
        ((role.Accent, role.Link), chosen.accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(chosen.disabled))
    return palette
