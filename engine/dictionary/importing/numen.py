"""Numen's `.phrases` files: `@tag phrase: action`, where a backslash carries on to the next line."""

import re

from engine.dictionary.importing.conversion import Conversion, NeedsScriptError, chord, typed

_TAGS_WITH_CODE = {"@transcribe", "@cancel", "@rapidon"}
_CLICKS = {"left": "click", "middle": "middle click", "right": "right click"}


def read_phrases(text: str, conversion: Conversion) -> None:
    conversion.head.append("@chain")
    for command in re.findall(r"(?m)^(?:[^#\n].*\\\n(?:.*\\\n)*)?.*$", text.rstrip()):
        if not command.strip() or command.lstrip().startswith("#"):
            conversion.remark(command.strip())
            continue
        with conversion.command(command.splitlines()):
            spoken, _, actions = command.partition(":")
            if tags := _TAGS_WITH_CODE.intersection(spoken.split()):
                raise NeedsScriptError(f"it needs {min(tags)}")
            phrase = " ".join(word for word in spoken.split() if not word.startswith("@"))
            if phrase.startswith("<"):
                raise NeedsScriptError("teach the sound first")
            conversion.add(phrase, "".join(_output(line.lstrip()) for line in actions.split("\\\n")) or "{nothing}")


def _output(action: str) -> str:
    verb, _, rest = action.partition(" ")
    match verb, rest.split():
        case "", []:
            return ""
        case "type", _:
            return typed(rest)
        case "press", [_, *_] as chords:
            return "".join(f"{{{_chord(each)}}}" for each in chords)
        case "keydown" | "keyup", [_, *_] as chords:
            return "".join(f"{{{'hold' if verb == 'keydown' else 'release'} {_chord(each)}}}" for each in chords)
        case "click", [button] if button in _CLICKS:
            return f"{{{_CLICKS[button]}}}"
        case "buttondown", [button] if button in _CLICKS:
            return f"{{{button} drag}}"
        case "buttonup", [_]:
            return "{drop}"
        case "scrollup" | "scrolldown", []:
            return f"{{scroll {verb.removeprefix('scroll')}}}"
        case "wheel" | "hwheel", [amount] if re.fullmatch("-?[0-9]{1,9}", amount):
            positive, negative = ("up", "down") if verb == "wheel" else ("right", "left")
            return f"{{scroll {negative if int(amount) < 0 else positive}*{abs(int(amount))}}}"
        case "mousemove", [_, _] as steps if all(re.fullmatch("-?[0-9]{1,9}", step) for step in steps):
            x, y = map(int, steps)
            moves = ("left" if x < 0 else "right", abs(x)), ("up" if y < 0 else "down", abs(y))
            return "".join(f"{{mouse {way} {pixels}}}" for way, pixels in moves if pixels)
        case "repeat", [count]:
            return f"{{repeat*{count}}}"
        case "unstick", _:
            return "{release}" + _output(rest)
    raise NeedsScriptError(f"it needs {verb[:40]}")


def _chord(written: str) -> str:
    return chord([re.sub("^x:", "", name) for name in written.split("+")])
