"""From a transcript to what is typed: its spacing and capitals suit the field, and the text around the caret."""

import re
import unicodedata
from collections.abc import Callable, Collection
from functools import lru_cache

from engine.dictation.signs import with_signs
from engine.dictation.written_forms import as_written, is_address
from engine.editing.field import FieldKind, FieldText

_SENTENCE_END = r"(?:[.!?。！？][”\"')]*|\n)"
_OPENING, _CLOSING = "([{“‘-/\n \t\xa0", ",.;:!?…)”-\n"
_OPENING_QUOTE = re.compile(r"(?:^|[\s(\[])[\"']\Z")
_ALWAYS_CAPITAL = re.compile(
    r"I|I['’].*|.+[A-Z].*|\w+day|January|February|April|June|July|August|English"
    r"|September|October|November|December"
)
_FEWEST_SENTENCE_WORDS = 3


def cleaned(transcript: str) -> str:
    """With no line break or other key in it, and none of the engine's remarks such as [music]."""
    text = "".join(" " if unicodedata.category(each) in ("Cc", "Cs", "Zl", "Zp") else each for each in transcript)
    text = " ".join(re.sub(r"\[[^\]]*\]|^\s*\([^)]*\)\s*$|[♪♫]", "", text).split())
    return text if re.search(r"\w", text) else ""


def as_phrase(text: str) -> str:
    """For a search box or an address: with no full stop."""
    return re.sub(r"(?<!\.)[.。]$", "", text)


def spelled_as_listed(text: str, words: Collection[str], is_everyday: Callable[[str], bool]) -> str:
    """A word of the user's list gets its capitals, accents and signs. "Will" may be meant as "will", so it does not."""
    bare_text = _bare(text)
    for word, parts in _with_their_parts(tuple(words)):
        if parts[0] not in bare_text or parts[-1] not in bare_text:
            continue  # far quicker than the search, and a list may have thousands of words
        if word.isascii() and word.isalpha() and (word.islower() or (word.istitle() and is_everyday(word))):
            continue
        pattern = r"(?:[ .'’-]| dot )?".join(map(re.escape, parts))
        for found in reversed(list(re.finditer(rf"(?<!\w){pattern}(?!\w)", bare_text))):
            text = text[: found.start()] + word + text[found.end() :]
        bare_text = _bare(text)
    return text


@lru_cache(maxsize=1)
def _with_their_parts(words: tuple[str, ...]) -> list[tuple[str, list[str]]]:
    """The longest first, each with the parts to look for: "O'Brien" has "o" and "brien"."""
    listed = []
    for word in sorted(words, key=len, reverse=True):
        bare = _bare(word)
        if parts := re.findall(r"[^\W_]+", bare):
            has_outer_signs = not re.fullmatch(r"\w.*\w|\w", word)  # without them, C++ and .NET are other words
            listed.append((word, [bare] if has_outer_signs else parts))
    return listed


def as_prose(text: str, field: FieldText, names: Collection[str] = ()) -> str:
    """What to type in place of the field's selection. A line break in it was asked for. `names` keep their capitals."""
    text = as_written(text)
    if _takes_no_full_stop(text, field):
        text = as_phrase(text)
    text = _with_first_letter(with_signs(text, lambda word: _lowered(word, names)), field, names)
    if text and not field.selected and _needs_space(field.before, text):
        text = f" {text}"
    if text and not field.selected and _needs_space(text, field.after) and field.after[0].isalnum():
        text = f"{text} "
    return text


def _takes_no_full_stop(text: str, field: FieldText) -> bool:
    if field.kind not in (FieldKind.PROSE, FieldKind.UNKNOWN) or is_address(as_phrase(text)):
        return True
    if field.selected:
        return not field.selected.rstrip().endswith(".")
    is_inside_a_sentence = re.match(r" *[a-z,.;:!?]", field.after)
    return bool(is_inside_a_sentence) or (len(text.split()) < _FEWEST_SENTENCE_WORDS and not _is_wide(text[:1]))


def _starts_a_sentence(before: str) -> bool:
    return not before.strip(" \t") or bool(re.search(rf"{_SENTENCE_END}[ \t“\"(]*\Z", before))


def _with_first_letter(text: str, field: FieldText, names: Collection[str]) -> str:
    first = re.match(r"([“(]*)(\w[\w'’]*)", text)
    if not first or first[2] in names:
        return text
    if is_address(text.split()[0].rstrip(".,")) or field.kind in (FieldKind.TERMINAL, FieldKind.PASSWORD):
        word = first[2].lower() if first[2].istitle() else first[2]
    elif field.selected[:1].isupper() or (_starts_a_sentence(field.before) and not field.selected[:1].islower()):
        word = first[2][0].upper() + first[2][1:]
    else:
        word = _lowered(first[2], names)
    return first[1] + word + text[first.end() :]


def _needs_space(before: str, after: str) -> bool:
    if not before or not after or _OPENING_QUOTE.search(before[-2:] if before[1:] else before):
        return False
    return before[-1] not in _OPENING and after[0] not in _CLOSING and not _is_wide(before[-1] + after[0])


def _lowered(word: str, names: Collection[str]) -> str:
    return word if word in names or _ALWAYS_CAPITAL.fullmatch(word) else word.lower()


def _is_wide(text: str) -> bool:
    """Chinese and Japanese have no spaces. Korean has."""
    return any(unicodedata.east_asian_width(each) in "WF" and not "가" <= each <= "힣" for each in text)


def _bare(text: str) -> str:
    """In lower case and with no accents, and just as long."""
    if text.isascii():
        return text.lower()
    return "".join(unicodedata.normalize("NFD", each)[0].lower()[0] if each < "\u0250" else each for each in text)
