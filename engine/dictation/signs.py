"""Spoken punctuation. A sign that was said takes the place of whatever the engine put there."""

import re
from collections.abc import Callable

_SIGNS = {
    **{"comma": ",", "full stop": ".", "period": ".", "question mark": "?", "semicolon": ";", "semi colon": ";"},
    **{"exclamation mark": "!", "exclamation point": "!", "colon": ":", "hyphen": "-", "ellipsis": "…"},
    **{"open quote": "“", "close quote": "”", "open bracket": "(", "close bracket": ")"},
    **{"new line": "\n", "newline": "\n", "new paragraph": "\n\n"},
}
_ALSO_WORDS = {"period", "new line", "newline", "new paragraph"}  # signs only where they stand apart
_JAPANESE_SIGNS = {"改行": "\n", "句点": "。", "読点": "、", "はてな": "？"}
_OWN = r"[\s,.;:!?…、。]*"  # what the engine put around a sign's name, which it took for a word
_NAMES = "|".join(name.replace(" ", "[ -]") for name in _SIGNS)
_SPOKEN = re.compile(
    rf"(?i)(?P<lead>{_OWN})(?:\b(?P<literal>literal[\s,]+)?(?P<name>{_NAMES})\b(?!['’])"
    rf"|(?P<japanese>{'|'.join(_JAPANESE_SIGNS)}))(?P<tail>{_OWN})"
)
_AS_A_NOUN = re.compile(
    r"(?i)\b(an?|the|this|that|each|every|long|short|time|trial|grace|notice|same|of|my|our|your|his|her|its|their)$"
)
_LOWER_NEXT, _RAISE_NEXT = "\0", "\x01"


def with_signs(text: str, lowered: Callable[[str], str]) -> str:
    """`lowered` gives words as they are written inside a sentence."""
    pieces, done, after_sign = [], 0, False
    for found in _SPOKEN.finditer(text):
        after_sign = after_sign and found.start() == done
        sign = _sign(found, after_sign)
        pieces += [text[done : found.start()], sign or _as_a_word(found)]
        done, after_sign = found.end(), bool(sign)
    text = "".join(pieces) + text[done:]
    text = re.sub(rf"{_LOWER_NEXT}( *)(\w[\w'’]*(?: [A-Z]\w*)?)", lambda found: found[1] + lowered(found[2]), text)
    text = re.sub(rf"({_RAISE_NEXT}\W*)(\w)", lambda found: found[1] + found[2].upper(), text)
    text = text.replace(_LOWER_NEXT, "").replace(_RAISE_NEXT, "")
    text = re.sub(r"([?!,;:])(?: *\1)+", r"\1", text)
    return re.sub(r" +(?=[,;:!?…)”\n]|\.(?!\w))|(?<=[(“\n]) +|(?<= ) +", "", text).strip(" ")


def _as_a_word(found: re.Match[str]) -> str:
    return found["lead"] + found["name"] + found["tail"]


def _sign(found: re.Match[str], after_sign: bool) -> str:
    """Empty where the name is meant as a word."""
    lead, tail = found["lead"], found["tail"]
    if found["japanese"]:
        sign = _JAPANESE_SIGNS[found["japanese"]]
        return lead + sign if sign == "\n" else sign
    name = found["name"].lower().replace("-", " ")
    if found["literal"] or (lead == " " and _AS_A_NOUN.search(found.string[: found.start()])):
        return ""
    runs_on = not tail.strip() and found.end() < len(found.string) and not _SPOKEN.match(found.string, found.end())
    if name in _ALSO_WORDS and runs_on and not after_sign and not lead.strip():
        return ""
    sign = _SIGNS[name]
    next_case = _LOWER_NEXT if tail.strip(" ,") else ""
    if sign[0] == "\n":
        return lead.strip(" ,") + sign + _RAISE_NEXT
    if sign in "“(":
        return f"{lead.strip(' ,')} {sign}{next_case}"
    if sign in "”)":
        return f"{sign}{tail.strip()} "
    if sign in ".?!":
        return f"{sign} {_RAISE_NEXT}"
    return sign + ("" if sign == "-" else " ") + next_case
