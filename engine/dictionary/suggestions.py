"""Advice for the end of an error message."""

from collections.abc import Iterable
from difflib import get_close_matches


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """The nearest choice, or nothing if none is near."""
    nearest = get_close_matches(word.lower()[:40], list(choices), n=1)
    return f'; did you mean "{nearest[0]}"?' if nearest else ""
