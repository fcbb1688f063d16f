"""Other voice tools write optional words as [words] and choices as a;b. Here those mean something else."""

import re
from difflib import SequenceMatcher

_LEAST_SIMILARITY = 0.5  # of a reading's letters to its phrase's, as difflib measures it


def as_written_here(text: str) -> str:
    def bracketed(found: re.Match[str]) -> str:
        ways = [way.strip() for way in re.split("[;|]", found[1])]
        choice = f"({' | '.join(filter(None, ways))})"
        is_optional = ";" not in found[1] or "" in ways
        return f"{choice}?" if is_optional else choice

    text = re.sub(r"\[([^\[\]]+)\]", bracketed, text)
    if "(" in text:
        return re.sub(r"\s*;\s*", " | ", text)
    return f"({' | '.join(way.strip() for way in re.split('[;|]', text))})" if has_bare_choice(text) else text


def has_bare_choice(text: str) -> bool:
    return bool(re.search(r"\w\s*;\s*\w", text) or (re.search(r"\w\s*\|\s*\w", text) and not re.search("[({]", text)))


def looks_optional(text: str, reading: str) -> bool:
    """Whether the [reading] is plain words unlike its phrase, as in "close tab [please]". "sql [sequel]" is not."""
    if not re.fullmatch("[a-z' ]{5,}", text.lower()) or not re.fullmatch("[a-z';| ]+", reading):
        return False
    ways = [way.strip() for way in re.split("[;|]", reading)]
    return all(SequenceMatcher(None, text.lower(), way).ratio() < _LEAST_SIMILARITY for way in ways)
