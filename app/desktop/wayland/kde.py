"""What KDE's portal does not tell, and KWin does: the keyboard layout, and the size of a scroll notch."""

import configparser
import os
import re
from contextlib import suppress
from typing import Any

import platformdirs

from app.desktop.linux.dbus import Address, BusError, ask_session
from engine.errors import DemivoxError

_LAYOUTS = Address("org.kde.keyboard", "/Layouts", "org.kde.KeyboardLayouts")  # there only with several
_KWIN = Address("org.kde.KWin", "/KWin", "org.kde.KWin")
_FIRST_WITH_ANY_LAYOUT, _LAST_WITH_SMOOTH_NOTCHES = (6, 5), (6, 7)
_SMOOTH_NOTCH = 10


def kde_layout() -> str:
    """Such as "de+nodeadkeys"."""
    stored = configparser.ConfigParser(strict=False, interpolation=None)
    with suppress(configparser.Error, UnicodeError):
        stored.read(platformdirs.user_config_path() / "kxkbrc", "utf-8")
    names, variants = (stored.get("Layout", key, fallback="") for key in ("LayoutList", "VariantList"))
    if not names:
        names, variants = os.environ.get("XKB_DEFAULT_LAYOUT", "us"), os.environ.get("XKB_DEFAULT_VARIANT", "")
    place = _ask(_LAYOUTS, "getLayout") or 0
    if place and _version() < _FIRST_WITH_ANY_LAYOUT:  # it would press the first layout's keys
        raise DemivoxError(
            "This version of KDE takes text and letters only under the first keyboard layout. Switch to it."
        )
    name, variant = (dict(enumerate(each.split(","))).get(place, "") for each in (names, variants))
    return f"{name}+{variant}"


def kde_notch() -> int:
    """Older versions hand notches on as units of smooth scrolling."""
    return 1 if _version() > _LAST_WITH_SMOOTH_NOTCHES else _SMOOTH_NOTCH


def _version() -> tuple[int, ...]:
    found = re.search(r"KWin version: (\d+)\.(\d+)", _ask(_KWIN, "supportInformation") or "")
    return tuple(map(int, found.groups())) if found else ()


def _ask(address: Address, method: str) -> Any:
    with suppress(BusError):
        return ask_session(address.call(method), seconds=1)
    return None
