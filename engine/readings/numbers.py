"""The ways that a number written in digits is said."""

import re

NUMBER = r"[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])|[0-9]+(?:st|nd|rd|th)(?![a-z])|[0-9]+(?:\.[0-9]+)*"

_SMALL = (
    *("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"),
    *("thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"),
)
_TENS = ("", "", "twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = ((10**9, "billion"), (10**6, "million"), (1000, "thousand"), (100, "hundred"))
_ORDINALS = {"one": "first", "two": "second", "three": "third", "five": "fifth"}
_ORDINALS |= {"eight": "eighth", "nine": "ninth", "twelve": "twelfth"}
_MOST_DIGITS = 12  # longer numbers are said digit by digit


def say_number(written: str) -> list[str]:
    """Each usual way to say something that matches NUMBER, the commonest first."""
    if re.search("[a-z]", written):
        ways = [_ordinal(way) for way in _whole(written[:-2].lstrip("0") or "0", in_groups=False)]
    elif "." in written:
        whole, *fractions = written.split(".")
        ways = [
            " point ".join([_whole(whole, in_groups=False)[0], *(say(fraction) for fraction in fractions)])
            for say in (_digits, lambda fraction: _whole(fraction, in_groups=False)[0])  # "3.11" is also a version
        ]
    else:
        ways = _whole(written.replace(",", ""), in_groups="," not in written)
    return list(dict.fromkeys(ways))


def _whole(digits: str, in_groups: bool) -> list[str]:
    if len(digits) > _MOST_DIGITS or (len(digits) > 1 and digits[0] == "0"):
        return [_digits(digits), _digits(digits).replace("zero", "oh")]
    number = int(digits)
    ways = [_cardinal(number, ""), _cardinal(number, "and ")]
    if in_groups and len(digits) in (3, 4) and number % 1000:
        high, low = divmod(number, 100)
        tail = "hundred" if low == 0 else f"oh {_SMALL[low]}" if low < 10 else _cardinal(low, "")
        ways.append(f"{_cardinal(high, '')} {tail}")  # "nineteen eighty four", "four oh four"
    if in_groups and len(digits) > 2 and number % 100:
        ways.append(_digits(digits))
    return ways


def _cardinal(number: int, joiner: str) -> str:
    for scale, name in _SCALES:
        if number >= scale:
            high, rest = divmod(number, scale)
            head = f"{_cardinal(high, joiner)} {name}"
            return f"{head} {joiner if rest < 100 else ''}{_cardinal(rest, joiner)}" if rest else head
    if number < 20:
        return _SMALL[number]
    tens, units = divmod(number, 10)
    return f"{_TENS[tens]} {_SMALL[units]}" if units else _TENS[tens]


def _digits(digits: str) -> str:
    return " ".join(_SMALL[int(digit)] for digit in digits)


def _ordinal(cardinal: str) -> str:
    *head, last = cardinal.split()
    return " ".join([*head, _ORDINALS.get(last) or re.sub("y$", "ie", last) + "th"])
