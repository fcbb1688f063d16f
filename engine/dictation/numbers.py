"""Numbers, dates, times, money and postcodes come out one way, whether the engine wrote words, digits or a mixture."""

import re
from collections.abc import Callable
from functools import cache

from engine.readings.numbers import say_number

_UNITS = {say_number(str(value))[0]: value for value in (*range(20), *range(20, 100, 10))}
_SCALES = {"hundred": 100, "thousand": 1000}
_DAYS = {say_number(f"{day}th")[0]: day for day in range(1, 32)}
_NUMBER_WORD = "|".join([*_UNITS, *_SCALES])
NUMBER_WORDS = re.compile(rf"(?i)\b(?:{_NUMBER_WORD})(?:(?: and |[ -]oh[ -]|[ -])(?:{_NUMBER_WORD}))*\b(?![-'’]\w)")
_DAY = r"\d{1,2}(?:st|nd|rd|th)?|" + "|".join(day.replace(" ", "[ -]") for day in reversed(_DAYS))
_MONTH = "(?-i:January|February|March|April|May|June|July|August|September|October|November|December)"
_SMALL = r"\d+|" + "|".join(word for word, value in _UNITS.items() if value < 10)
_AMOUNT = rf"(?:\d[\d,]*\d(?:\.\d+)?|\d\.\d+|{_SMALL})"
_CURRENCIES = {"pound": "£", "dollar": "$", "euro": "€"}
_LABELS = "page|room|number|no\\.|version|chapter|step|line|level|figure|table|part|flat|floor|gate|platform|size|at|by"
_MEASURES = "[kmc]?[glm]|mm|km|mph|am|pm|x|to|or|and|of|in|per|point|slash|million|billion|degrees|o"
_STREETS = {"st": "Street", "rd": "Road", "ave": "Avenue"}
_FIRST_WRITTEN_IN_DIGITS = 10


def value_of(words: str) -> int | None:
    """Of a whole number in words, such as "forty five hundred" or "nineteen eighty four"."""
    said = words.lower().replace("-", " ").split()
    guesses = [_summed(said), *(_summed(said[:cut]) * 100 + _summed(said[cut:]) for cut in range(1, len(said)))]
    ways = {" ".join(said), " ".join(["one", *said])}
    return next((value for value in guesses if ways.intersection(say_number(str(value)))), None)


def with_digits(text: str, least: int = 0) -> str:
    """Numbers in words, from that one up, as digits."""

    def written(found: re.Match[str]) -> str:
        if re.split("[ -]", found[0].lower())[0] in _SCALES:  # "a hundred times"
            return found[0]
        value = value_of(found[0])
        if value is None:  # several numbers
            first, joint, rest = re.split("( and |[ -])", found[0], maxsplit=1)
            return with_digits(first, least) + joint + with_digits(rest, least)
        return found[0] if value < least else f"{value:,}" if value >= 10_000 else str(value)

    return NUMBER_WORDS.sub(written, text)


def with_numbers_written(text: str, *, all_digits: bool = False) -> str:
    """Below ten in words, and else in digits; "3:30 p.m.", "14 March 2027", "£45.50", "LE1 7RH"."""
    text = _rewritten(text, _before_digits())
    return _rewritten(with_digits(text, 0 if all_digits else _FIRST_WRITTEN_IN_DIGITS), _after_digits(all_digits))


_Written = str | Callable[[re.Match[str]], str]
_Rules = list[tuple[re.Pattern[str], _Written]]


def _rewritten(text: str, rules: _Rules) -> str:
    for pattern, written in rules:
        text = pattern.sub(written, text)
    return text


@cache
def _before_digits() -> _Rules:
    hour = r"\d{1,2}|" + "|".join(word for word, value in _UNITS.items() if 1 <= value <= 12)
    minutes = rf"\d\d|(?:oh[ -])?(?:{_NUMBER_WORD})(?:[ -](?:{_NUMBER_WORD}))?"
    digit = _SMALL.replace(r"\d+", r"\d")
    return _compiled(
        (rf"(?<![\w.,-])(?:{digit})(?:(?:[ -]|, )(?:{digit}|oh)\b){{3,}}(?![-.,]\d| hundred| thousand)", _digit_string),
        (rf"\b(?:the )?({_DAY})(?: of)? ({_MONTH})\b(?:,(?= \d{{4}}| twenty| two| nine))?", _day_first),
        (rf"\b({_MONTH})(?: the)? ({_DAY})\b(?![:.]\d| (?:{_NUMBER_WORD})\b(?<=teen))", _month_first),
        (rf"\b({hour})(?:[.: -]?({minutes}))? ?([ap])\.? ?m\b(?:\.(?! [A-Z]|$))?", _time),
        (rf"\b(at|until|till) ((?!\d)(?:{hour}))[ -](fifteen|thirty|forty[ -]five)\b(?! (?:hundred|thousand))", _clock),
    )


@cache
def _after_digits(all_digits: bool) -> _Rules:
    units, cents = "|".join(_CURRENCIES), rf"(?: (?:and )?({_SMALL})\b( cents?| pence)?)?"
    code_part = rf"[-., ]{{0,2}}(?:{_SMALL}|(?-i:[A-Z])|(?<=\d)[a-z]{{2}}\b)"
    street = r"street|road|avenue|lane|crescent|boulevard|(?:st|rd|ave)\b\.?"
    rules = _compiled(
        (rf"\b({_SMALL}) point ((?:{_SMALL})(?: (?:{_SMALL}))*)\b", _decimal),
        (rf"\b({_AMOUNT})( million| billion)? ({units})s?\b(?! of\b){cents}", _money),
        (r"(?<=[£$€])\d{4,}", lambda found: f"{int(found[0]):,}"),
        (r"(?<![£$€\d,.])\b(\d),(\d{3})\b(?![,.]\d)", r"\1\2"),
        (rf"\b({_AMOUNT}) ?(?:per ?cent\b|%)", lambda found: f"{_digits(found[1])}%"),
        (rf"\b({_SMALL}) o['’]clock", lambda found: f"{_digits(found[1])} o'clock"),
        (rf"\b({_MONTH} \d{{1,2}}) (?=\d{{4}}\b)", r"\1, "),
        (rf"(?<![\w-])(?-i:[A-Z][a-z]?)(?:{code_part}){{3,7}}(?![\w-])", _postcode),
        (rf"\b(\d+[a-z]|{_SMALL}),? ((?:[a-z]+ ){{1,2}}?)({street})(?![a-z])", _address),
    )
    small = rf"(?:\b({_LABELS}|(?-i:[A-Z]\w*)) )?(?<![\w£$€.,:/#+=-])([1-9])(?= (?!(?:{_MEASURES})\b)(?-i:[a-z]{{2}}))"
    return rules if all_digits else rules + _compiled((small, _in_words))


def _compiled(*rules: tuple[str, _Written]) -> _Rules:
    return [(re.compile(pattern, re.IGNORECASE), written) for pattern, written in rules]


def _summed(words: list[str]) -> int:
    total = current = 0
    for word in words:
        if word == "thousand":
            total, current = total + max(current, 1) * 1000, 0
        else:
            current = max(current, 1) * 100 if word == "hundred" else current + _UNITS.get(word, 0)
    return total + current


def _digits(number: str) -> str:
    return with_digits(re.sub("(?i)^oh[ -]", "", number))


def _digit_string(found: re.Match[str]) -> str:
    """As of a telephone number. "1, 2, 3, 4" is counting."""
    digits = "".join(_digits(word).replace("oh", "0") for word in re.findall(r"\w+", found[0].lower()))
    return found[0] if "," in found[0] and digits in "0123456789" else digits


def _day(day: str) -> str:
    return str(_DAYS.get(day.lower().replace("-", " ")) or re.sub(r"\D", "", day))


def _day_first(found: re.Match[str]) -> str:
    return f"{_day(found[1])} {found[2]}"


def _month_first(found: re.Match[str]) -> str:
    return f"{found[1]} {_day(found[2])}"


def _time(found: re.Match[str]) -> str:
    """A stop that also ends the sentence is left where it is, and serves for both."""
    hour, minutes = _digits(found[1]), _digits(found[2] or "")
    if not 1 <= int(hour) <= 12 or not (minutes or "0").isdigit() or int(minutes or 0) > 59:
        return found[0]
    stop = "" if found.string[found.end() :].startswith(".") else "."
    return f"{hour}{f':{minutes:0>2}' if minutes else ''} {found[3].lower()}.m{stop}"


def _clock(found: re.Match[str]) -> str:
    return f"{found[1]} {_digits(found[2])}:{_digits(found[3])}"


def _decimal(found: re.Match[str]) -> str:
    return f"{_digits(found[1])}.{''.join(map(_digits, found[2].split()))}"


def _money(found: re.Match[str]) -> str:
    amount, scale, currency, cents, cents_named = found.groups()
    written = _CURRENCIES[currency.lower()] + _digits(amount) + (scale or "")
    if cents and (cents_named or (len(cents) == 2 and " and " not in found[0])) and len(_digits(cents)) <= 2:
        return f"{written}.{_digits(cents):0>2}"
    return written + (found.string[found.end(3) : found.end()].removeprefix("s") if cents else "")


def _postcode(found: re.Match[str]) -> str:
    """British and Canadian ones. Words before or after may have been taken in, so the longest that fits counts."""
    pieces = re.split(r"([-., ]+)", found[0])
    for first in range(0, len(pieces), 2):
        for last in range(len(pieces), first, -2):
            code = "".join(map(_digits, pieces[first:last:2])).upper()
            if re.fullmatch(r"[A-Z]{1,2}\d[A-Z\d]?\d[A-Z]{2}|[A-Z]\d[A-Z]\d[A-Z]\d", code) and not _is_words(
                pieces[first]
            ):
                return "".join([*pieces[:first], f"{code[:-3]} {code[-3:]}", *pieces[last:]])
    return found[0]


def _is_words(first: str) -> bool:
    return first in ("At", "On", "In", "By", "To", "Of", "It", "Is")


def _address(found: re.Match[str]) -> str:
    if re.search(
        r"\b(?:the|a|an|on|in|at|of|to|by|and|more|way|busy|mile|metre|meter|minute|lane|\w+s (?:\w+ ))\b", found[2]
    ):
        return found[0]
    street = _STREETS.get(found[3].lower().rstrip("."), found[3].title())
    ends_a_sentence = found[3].endswith(".") and not found.string[found.end() :].strip()
    return f"{_digits(found[1])} {found[2].title()}{street}{'.' if ends_a_sentence else ''}"


def _in_words(found: re.Match[str]) -> str:
    """Not after a label, as in "page 3", nor before a unit."""
    is_first_word = not found.start(1) and not re.fullmatch(_LABELS, found[1] or "", re.IGNORECASE)
    return found[0] if found[1] and not is_first_word else found[0][:-1] + say_number(found[2])[0]
