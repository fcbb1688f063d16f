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


def in_form(text: str, form: str) -> str:
    """The text may be in another form already."""
    apart = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", re.sub("['’]", "", text))
    return FORMS[form](re.findall(r"[^\W_]+", apart.lower()))
