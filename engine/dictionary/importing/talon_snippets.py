"""Talon's snippets: a body with numbered places, and the `.snippet` files that have one for each language."""

import re
from collections.abc import Collection

_PLACE = re.compile(r"(?<!\\)\$(?:\d+|[A-Za-z_]\w*|\{(?:\d+|\w+)(?::[^{}]*)?\})")


def as_snippet(body: str) -> str:
    """Its places are visited in the order in which they stand."""
    texts = [text.replace("\\$", "$").replace("{", "{{") for text in _PLACE.split(body.replace("\t", "    "))]
    return "{caret}".join(texts).replace("\n", "{line break}")


def read_snippets(text: str, languages: Collection[str]) -> dict[str, str]:
    """The bodies for those languages, by name."""
    bodies, name = {}, ""
    for section in re.split(r"(?m)^---\s*$", text):
        head, *body = re.split(r"(?m)^-[ \t]*\n", section, maxsplit=1)
        facts = dict(re.findall(r"(?m)^(name|language): *(.*?) *$", head))
        name = facts.get("name", name)
        is_wanted = "language" not in facts or set(map(str.strip, facts["language"].split("|"))) & set(languages)
        if body and is_wanted:
            bodies[name] = body[0].strip("\n")
    return bodies
