"""The light and the dark look."""

from types import SimpleNamespace

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from engine.storage import RESOURCES

ICONS = RESOURCES / "icons"

_LIGHT_AND_DARK = {
    "window": ("#f4f5f8", "#1b1d24"),
    "surface": ("#ffffff", "#252832"),
    "hover": ("#eaecf2", "#313543"),
    "line": ("#dcdfe7", "#363a48"),
    "edge": ("#aeb4c2", "#5a6074"),
    "text": ("#1a1d26", "#eceef4"),
    "muted": ("#596070", "#a6acbc"),
    "disabled": ("#9aa0ae", "#6b7184"),
    "accent": ("#3457d5", "#8da6ff"),
    "on_accent": ("#ffffff", "#11162b"),
    "selection": ("#dde5ff", "#34416f"),
    "good": ("#14703c", "#70dba0"),
    "good_ground": ("#d9f3e3", "#1b3d2c"),
    "warning": ("#855400", "#f2c366"),
    "warning_ground": ("#fdf0d2", "#43371c"),
    "error": ("#b8232b", "#ff9b9b"),
    "error_ground": ("#fde4e4", "#4b2528"),
}
Colours = SimpleNamespace  # with an attribute for each of those names
LIGHT = Colours(**{name: pair[0] for name, pair in _LIGHT_AND_DARK.items()})
DARK = Colours(**{name: pair[1] for name, pair in _LIGHT_AND_DARK.items()})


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
    names = vars(chosen) | {"icons": ICONS.as_posix()}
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
