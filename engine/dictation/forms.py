"""The forms for code: from words to an identifier or a path."""

import re
from collections.abc import Callable

FORMS: dict[str, Callable[[list[str]], str]] = {
    "snake": "_".join,
    "kebab": "-".join,
    "camel": lambda words: "".join([*words[:1], *map(str.capitalize, words[1:])]),
    "pascal": lambda words: "".join(map(str.capitalize, words)),
    "capitals": lambda words: " ".join(words).upper(),
    "constant": lambda words: "_".join(words).upper(),
    "lower": " ".join,
    "dotted": ".".join,
    "slashed": "/".join,
    "joined": "".join,
}


_HUMP = re.compile(r"(?<=[a-z\d])(?<!\bi)(?=[A-Z])|(?<=[A-Z])(?=[A-Z](?!s\b)[a-z])")  # not in iPhone, nor in URLs
_NAME = r"[^\W\d_][^\W_]*(?:(?:_+|['’]|-(?=[^\W\d]))[^\W_]+)*"


def in_form(text: str, form: str) -> str:
    """The text may be in another form already."""
    return FORMS[form](re.findall(r"[^\W_]+", _HUMP.sub(" ", re.sub("['’]", "", text)).lower()))


def identifiers_in(text: str) -> list[re.Match[str]]:
    """Words with only spaces between them are one, as "first name". But "return itemCount" is two."""
    has_parts = "_" in text or _HUMP.search(text)
    run = _NAME if has_parts else rf"{_NAME}(?: (?:{_NAME}|\d+\b))*"
    return list(re.finditer(rf"(?<![^\W_]){run}", text))
