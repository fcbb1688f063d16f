"""The names of keys, and the other spellings that are accepted for them."""

import sys

PLATFORMS = ("linux", "mac", "windows")
PLATFORM = {"darwin": "mac", "win32": "windows"}.get(sys.platform, "linux")

MODIFIERS = ("ctrl", "alt", "shift", "super", "altgr")  # super is the Windows key, and Command on a Mac
KEYS = (
    *MODIFIERS,
    *("enter", "tab", "space", "backspace", "delete", "insert", "escape", "menu"),
    *("left", "right", "up", "down", "home", "end", "pageup", "pagedown"),
    *("capslock", "numlock", "scrolllock", "printscreen", "pause"),
    *(f"f{number}" for number in range(1, 25)),
    *(f"num{digit}" for digit in range(10)),
    *("numplus", "numminus", "nummultiply", "numdivide", "numdecimal", "numenter"),
    *("playpause", "nexttrack", "previoustrack", "volumeup", "volumedown", "mute"),
)

_PORTABLE = ("mod", "primary")  # Command on a Mac, Ctrl elsewhere
_OTHER_NAMES = {
    "control": "ctrl",
    **dict.fromkeys(("option", "opt"), "alt"),
    **dict.fromkeys(("win", "windows", "cmd", "command", "meta"), "super"),
    **{"return": "enter", "esc": "escape", "del": "delete", "ins": "insert", "spacebar": "space", "apps": "menu"},
    **{"pgup": "pageup", "pgdn": "pagedown", "pgdown": "pagedown", "prtsc": "printscreen", "print": "printscreen"},
    **{"break": "pause", "play": "playpause", "prevtrack": "previoustrack", "volumemute": "mute"},
    **{f"{side}arrow": side for side in ("left", "right", "up", "down")},
    **{f"arrow{side}": side for side in ("left", "right", "up", "down")},
    **{"plus": "+", "minus": "-", "equals": "=", "equal": "=", "star": "*", "asterisk": "*", "bar": "|"},
    **{"comma": ",", "period": ".", "dot": ".", "slash": "/", "backslash": "\\", "semicolon": ";"},
    **{"apostrophe": "'", "backtick": "`", "grave": "`", "leftbracket": "[", "rightbracket": "]"},
    **{"leftbrace": "{", "rightbrace": "}"},
}
SPELLINGS = (*KEYS, *_PORTABLE, *_OTHER_NAMES)


def find_key(name: str, platform: str = PLATFORM) -> str | None:
    """The key that a user means: a name in KEYS or one lower-case character. None if there is no such key."""
    name = name.strip()
    if len(name) == 1:
        return name.lower() if len(name.lower()) == 1 else name
    name = "".join(name.lower().replace("_", " ").split())
    if name in _PORTABLE:
        return "super" if platform == "mac" else "ctrl"
    return name if name in KEYS else _OTHER_NAMES.get(name)
