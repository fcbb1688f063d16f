"""Takes a pattern's own words off a transcript. That the engine heard them too is a second check on the pattern."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from engine.grammar.live_lists import ANY_SPEECH
from engine.vocabulary import Match, Part

_SHORT, _ALIKE = 4, 0.8  # letters, up to which only the very word will do: "stay" is not "say"


def dictated_part(transcript: str, match: Match) -> str | None:
    """None if it does not begin and end with the pattern's words."""
    place = next(place for place, part in enumerate(match.parts) if part.words == (ANY_SPEECH,))
    head, tail = (_letters("".join(p.text for p in parts)) for parts in (match.parts[:place], match.parts[place + 1 :]))
    words = list(re.finditer(r"[^\W_]+(?:['’][^\W_]+)*", transcript))
    first = _words_that_spell(head, [word[0] for word in words])
    last = _words_that_spell(tail[::-1], [word[0][::-1] for word in reversed(words)])
    if first is None:
        first = _words_through_keyword(match.parts[:place], [word[0] for word in words])
    if last is None:
        last = _words_through_keyword(match.parts[:place:-1], [word[0] for word in reversed(words)])
    # A long name from the screen must not make up for a verb that was not heard.
    verb = _letters(match.parts[0].text) if place else ""
    if _words_that_spell(verb, [word[0] for word in words]) is None:
        return None
    if first is None or last is None or first + last >= len(words):
        return None
    text = transcript[words[first - 1].end() if first else 0 : words[-last - 1].end() if last else None]
    text = text.lstrip(" ,.:;!?-–—…") if first else text
    return re.sub('^["“]([^"“”]*)["”]([.!?]?)$', r"\1\2", text) if first else text


def _words_that_spell(letters: str, words: list[str]) -> int | None:
    if not letters:
        return 0
    likeness = [SequenceMatcher(None, letters, _letters("".join(words[:n]))).ratio() for n in range(len(words) + 1)]
    return likeness.index(max(likeness)) if max(likeness) >= (1 if len(letters) <= _SHORT else _ALIKE) else None


def _words_through_keyword(parts: Sequence[Part], words: list[str]) -> int | None:
    """The engine may misspell a name. The pattern's word between that and the free words still marks their edge."""
    if not parts or parts[-1].slot or not any(part.slot for part in parts):
        return None
    places = [count for count, word in enumerate(words, 1) if _letters(word) == _letters(parts[-1].text)]
    return places[0] if len(places) == 1 else None


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())
