"""The user's settings. `table.py` has one row for each, and `file.py` reads and writes them."""

from app.settings.file import load_settings, replace_settings, save_settings
from app.settings.table import ROWS, Settings

__all__ = ["ROWS", "Settings", "load_settings", "replace_settings", "save_settings"]
