"""Keys as their caps name them."""

from collections.abc import Sequence

from engine.actions.keys import PLATFORM

_KEYS = {
    **{side: f"{side.title()} arrow" for side in ("left", "right", "up", "down")},
    **{f"num{digit}": f"Keypad {digit}" for digit in range(10)},
    **{f"num{name}": f"Keypad {name}" for name in ("plus", "minus", "multiply", "divide", "decimal", "enter")},
    **{f"{name}lock": f"{name.title()} Lock" for name in ("caps", "num", "scroll")},
    **{f"page{way}": f"Page {way.title()}" for way in ("up", "down")},
    **{f"volume{way}": f"Volume {way}" for way in ("up", "down")},
    **{f"{which}track": f"{which.title()} track" for which in ("next", "previous")},
    "printscreen": "Print Screen",
    "playpause": "Play or pause",
    "altgr": "AltGr",
    "+": "Plus",
}
_OWN_KEYS = {"mac": {"super": "Command", "alt": "Option", "ctrl": "Control"}, "windows": {"super": "Windows"}}


def keys_in_words(keys: Sequence[str], platform: str = PLATFORM) -> str:
    names = _KEYS | _OWN_KEYS.get(platform, {})
    return "+".join(names.get(key, key.title() if key.isascii() else key) for key in keys)
