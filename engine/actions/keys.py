"""The names of keys, and the other spellings that are accepted for them."""

import re
import sys
import unicodedata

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

MOVING_KEYS = ("left", "right", "up", "down", "home", "end", "pageup", "pagedown")
SHORTCUT_KEY = "super" if PLATFORM == "mac" else "ctrl"
_PORTABLE = ("mod", "primary")  # Command on a Mac, Ctrl elsewhere
# As X11 and xdotool, AutoHotkey, Talon, Dragonfly, pynput, PyAutoGUI, Vim and browsers write them.
_NAMES_OF_KEY = {
    "ctrl": "control ctl strg",
    "alt": "option opt",
    "super": "win windows cmd command meta",
    "altgr": "altgraph isolevel3shift",
    "enter": "return ret cr",
    "space": "spacebar spc",
    "backspace": "bs bksp bkspace",
    "delete": "del forwarddelete",
    "insert": "ins",
    "escape": "esc",
    "menu": "apps appskey contextmenu",
    **{side: f"{side}arrow arrow{side}" for side in ("left", "right", "up", "down")},
    "pageup": "pgup prior",
    "pagedown": "pgdn pgdown pagedn next",
    "capslock": "caps",
    "printscreen": "prtsc prtscr prtscn prntscrn printscr print",
    "pause": "break",
    "numplus": "numadd",
    "numminus": "numsubtract numsub",
    "nummultiply": "nummult nummul",
    "numdivide": "numdiv",
    "numdecimal": "numdot numdec",
    "playpause": "play mediaplaypause audioplay",
    "nexttrack": "medianext mediatracknext tracknext audionext",
    "previoustrack": "prevtrack prev mediaprev mediaprevious mediatrackprevious trackprev audioprev",
    "volumeup": "volup mediavolumeup audiovolumeup audioraisevolume",
    "volumedown": "voldown mediavolumedown audiovolumedown audiolowervolume",
    "mute": "volumemute volmute mediavolumemute audiovolumemute audiomute",
    "!": "exclam exclamation exclamationmark bang",
    '"': "quotedbl dquote doublequote",
    "#": "numbersign hash",
    "$": "dollar",
    "%": "percent",
    "&": "ampersand",
    "'": "apostrophe quote quoteright squote singlequote",
    "(": "parenleft leftparen lparen",
    ")": "parenright rightparen rparen",
    "*": "star asterisk",
    "+": "plus",
    ",": "comma",
    "-": "minus hyphen dash",
    ".": "period dot fullstop",
    "/": "slash forwardslash",
    ":": "colon",
    ";": "semicolon",
    "<": "less lessthan lt langle",
    "=": "equals equal",
    ">": "greater greaterthan gt rangle",
    "?": "question questionmark",
    "@": "at atsign",
    "[": "leftbracket bracketleft lbracket",
    "\\": "backslash bslash",
    "]": "rightbracket bracketright rbracket",
    "^": "asciicircum caret",
    "_": "underscore",
    "`": "backtick grave backquote quoteleft",
    "{": "leftbrace braceleft lbrace",
    "|": "bar pipe",
    "}": "rightbrace braceright rbrace",
    "~": "asciitilde tilde",
    "£": "sterling",
    "€": "eurosign euro",
    "§": "section",
    "°": "degree",
    "ß": "ssharp",
}
_OTHER_NAMES = {name: key for key, names in _NAMES_OF_KEY.items() for name in names.split()}
_ACCENTS = {"grave": "\u0300", "acute": "\u0301", "circumflex": "\u0302", "tilde": "\u0303", "diaeresis": "\u0308"}
_ACCENTS |= {"ring": "\u030a", "caron": "\u030c", "cedilla": "\u0327"}
_MODIFIER = "ctrl|control|alt|option|shift|super|win|cmd|command"
# The side may follow only with no space between: "ctrl left" and "ctrl l" are chords that lack their +.
_ONE_OF_A_PAIR = re.compile(rf"(?:[lr]|(?:left|right)[ _]?)({_MODIFIER})|({_MODIFIER})(?:_[lr]|_?left|_?right)")
SPELLINGS = (*KEYS, *_PORTABLE, *(name for name in _OTHER_NAMES if len(name) > 3))  # to suggest


def find_key(name: str, platform: str = PLATFORM) -> str | None:
    """The key that a user means: a name in KEYS or one lower-case character. None if there is no such key."""
    name = name.strip()
    if len(name) == 1:
        return name.lower() if len(name.lower()) == 1 else name
    name = name.lower()
    if sided := _ONE_OF_A_PAIR.fullmatch(name):
        name = sided[1] or sided[2]
    name = re.sub(r"[\s_]|(?<=[a-z]{2})-(?=[a-z]{2})", "", name).removeprefix("xf86")
    name = re.sub("^(numpad|keypad|kp|np)", "num", name)
    if name in _PORTABLE:
        return "super" if platform == "mac" else "ctrl"
    if by_place := re.fullmatch("key([a-z])|digit([0-9])", name):
        return by_place[1] or by_place[2]
    if name[1:] in _ACCENTS and len(letter := unicodedata.normalize("NFC", name[0] + _ACCENTS[name[1:]])) == 1:
        return letter
    return name if name in KEYS else _OTHER_NAMES.get(name)
