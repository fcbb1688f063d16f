"""From a transcript to the words that are typed: their capitals, numbers and last stop suit their place."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache

from engine.dictation.capitals import FIRST_WORD, is_ordinary, keeps_its_capital, with_first_letter
from engine.dictation.numbers import with_numbers_written
from engine.dictation.signs import with_signs
from engine.dictation.written_forms import as_written, is_address
from engine.editing.field import FieldKind, FieldText
from engine.editing.sentences import begins_a_sentence

_OPENING, _CLOSING = "([{“‘-/\n \t\xa0", ",.;:!?…)”-\n"
_OPENING_QUOTE = re.compile(r"(?:^|[\s(\[])[\"']\Z")
_VERBATIM = FieldKind.TERMINAL, FieldKind.PASSWORD
_LEADS_ON = re.compile("an?|the|and|or|but|of|to|with|that|because|if|when|my|our|your|their")
_OPENS_A_CLAUSE = re.compile(
    r"(?i)(?:if|when|although|because|since|while|after|before|unless|in|on|at|by|last|next)\b"
)
_MAIN_CLAUSE = re.compile(r",|(?<=\w \w)\w* (?:.* )?(?:I|we|you|he|she|it|they) \w")
_FEWEST_SENTENCE_WORDS = 3


def cleaned(transcript: str) -> str:
    """With no line break or other key in it, and none of the engine's remarks such as [music]."""
    text = "".join(" " if unicodedata.category(each) in ("Cc", "Cs", "Zl", "Zp") else each for each in transcript)
    text = " ".join(re.sub(r"\[[^\]]*\]|^\s*\([^)]*\)\s*$|[♪♫]", "", text).split())
    return text if re.search(r"\w", text) else ""


def as_phrase(text: str) -> str:
    """For a search box or an address: with no full stop."""
    return re.sub(r"(?<!\.)(?<!\b[a-z]\.[a-z])(?<!\betc)[.。]$", "", text)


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


def with_replacements(text: str, table: Mapping[str, str]) -> str:
    """Whole words, in any letter case, the longest first. One at the start of a sentence keeps its capital."""
    present = sorted((heard for heard in table if heard in text.casefold()), key=len, reverse=True)

    def written(found: re.Match[str]) -> str:
        new = table.get(found[0].casefold(), found[0])
        return with_first_letter(new, is_capital=True) if begins_a_sentence(text[: found.start()]) else new

    return re.sub(rf"(?i)(?<!\w)(?:{'|'.join(map(re.escape, present))})(?!\w)", written, text) if present else text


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


def as_prose(text: str, field: FieldText, names: Collection[str] = (), *, is_english: bool = True) -> str:
    """The words as they are written in place of the field's selection. `names` keep their capitals.

    A line break in the result was asked for. The spaces and signs around it are left to `editing.seam`.
    """

    def inside_a_sentence(words: str, *, replaces_a_name: bool = False) -> str:
        if is_english:
            keeps = keeps_its_capital(words, field.text, names, replaces_a_name=replaces_a_name)
        else:
            keeps = words.partition(" ")[0] in names
        return words if keeps else with_first_letter(words, is_capital=False)

    text = as_written(text)
    if is_english and field.kind not in _VERBATIM:
        text = with_numbers_written(text, all_digits=field.kind is FieldKind.CELL)
    if _takes_no_full_stop(text, field):
        text = as_phrase(re.sub("[?!]$", "", text) if _goes_on_after(field) else text)
    text = with_signs(text, inside_a_sentence)
    first = FIRST_WORD.match(text)
    if not first or first[1] in names:
        return text
    if _is_amid_capitals(field):
        return text.upper()
    if is_address(text.split()[0].rstrip(".,")) or field.kind in _VERBATIM:
        return with_first_letter(text, is_capital=False)
    old = FIRST_WORD.match(field.selected)
    if begins_a_sentence(field.before, with_first_letter(first[1], is_capital=True)):
        return with_first_letter(text, is_capital=not (old and old[1].islower()))
    if old and old[1].istitle() and (_is_a_title(field) or (is_english and not is_ordinary(first[1]))):
        return with_first_letter(text, is_capital=True)
    return inside_a_sentence(text, replaces_a_name=bool(old and old[1].istitle()))


def is_a_fragment(text: str) -> bool:
    """Whether such words, said at the start of a sentence, are only its beginning."""
    words = text.rstrip(".").split()
    if len(words) < _FEWEST_SENTENCE_WORDS:
        return not _is_wide(text[:1])
    return bool(_LEADS_ON.fullmatch(words[-1]) or (_OPENS_A_CLAUSE.match(text) and not _MAIN_CLAUSE.search(text)))


def needs_space(before: str, after: str) -> bool:
    if not before or not after or _OPENING_QUOTE.search(before[-2:]):
        return False
    begins_with_a_sign = after[0] in _CLOSING and not re.match(r"\.\w", after)
    return before[-1] not in _OPENING and not begins_with_a_sign and not _is_wide(before[-1] + after[0])


def _takes_no_full_stop(text: str, field: FieldText) -> bool:
    if field.kind not in (FieldKind.PROSE, FieldKind.UNKNOWN) or is_address(as_phrase(text)):
        return True
    if field.selected:
        return not field.selected.rstrip().endswith((".", "!", "?"))
    if _goes_on_after(field):
        return True
    if field.after.partition("\n")[0].strip():  # before another sentence
        return is_a_fragment(text)
    return len(text.split()) < _FEWEST_SENTENCE_WORDS and not _is_wide(text[:1])


def _goes_on_after(field: FieldText) -> bool:
    """Whether the rest of the sentence, or its closing sign, already stands after the selection."""
    rest = field.after.partition("\n")[0].lstrip(" ")
    if not rest or field.selected.rstrip().endswith((".", "!", "?")):
        return False
    return bool(field.selected) or not rest[0].isupper() or not begins_a_sentence(field.before)


def _is_amid_capitals(field: FieldText) -> bool:
    """As in a heading. One word alone may be short for something."""
    before, after = field.before.rpartition("\n")[2].split()[-3:], field.after.partition("\n")[0].split()[:3]
    words = [word for word in (*before, *field.selected.split(), *after) if len(re.sub(r"[\W\d]", "", word)) > 1]
    return len(words) >= _FEWEST_SENTENCE_WORDS and all(map(str.isupper, words)) and not field.is_code


def _is_a_title(field: FieldText) -> bool:
    line = field.before.rpartition("\n")[2] + field.after.partition("\n")[0]
    long_words = re.findall(r"[^\W\d]{4,}", line)
    return len(long_words) > 1 and all(map(str.istitle, long_words)) and not line.endswith((".", ",", "!", "?"))


def _is_wide(text: str) -> bool:
    """Chinese and Japanese have no spaces. Korean has."""
    return any(unicodedata.east_asian_width(each) in "WF" and not "가" <= each <= "힣" for each in text)


def _bare(text: str) -> str:
    """In lower case and with no accents, and just as long."""
    if text.isascii():
        return text.lower()
    return "".join(unicodedata.normalize("NFD", each)[0].lower()[0] if each < "\u0250" else each for each in text)
