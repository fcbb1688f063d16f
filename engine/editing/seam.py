"""The one tidy step. Every insertion, replacement and deletion ends here, and the seam on each side is mended."""

import re
from collections.abc import Collection

from engine.dictation.capitals import FIRST_WORD, is_ordinary, keeps_its_capital, with_first_letter
from engine.dictation.prose import needs_space
from engine.editing.change import Change
from engine.editing.field import FieldKind, FieldText, Span
from engine.editing.sentences import begins_a_sentence

_PAIRS = {"(": ")", "[": "]", "“": "”", "‘": "’", '"': '"'}
_STOP = r"[.!?…]+(?!\w)"
_PAUSE = r"(?:[,;:](?!\w)| ?[–—])"
_ENDS_IN_AN_ABBREVIATION = re.compile(r"(?:\w\.\w|\betc)\.\Z")
_ASIDE = re.compile(
    r"(?i)however|therefore|though|too|of course|for (?:example|instance)|in fact|I think|(?:which|who) .*"
)
_LEADS_ON = re.compile(r"(?i)\b(?:an?|the|and|or|but|of|to|with|for|some|my|our|your|their)\Z")
_REST_OF_A_LIST = re.compile(
    r", (?!(?:I|we|you|he|she|it|they|and|but|or|so|then|which|who)\b)\w+(?: \w+)?,? (?:and|or) "
)


def tidy(field: FieldText, span: Span, text: str, names: Collection[str] = ()) -> Change:
    """The change that puts the text in the span's place, and leaves spaces, signs and capitals right around it."""
    if not field.holds_all_of(span) and span.length:
        return Change(span, text)
    is_prose = not field.is_code and field.kind not in (FieldKind.TERMINAL, FieldKind.PASSWORD)
    old = field.text_of(span)
    if old.strip(" ") and "\n" not in old:
        span = Span(span.start + len(old) - len(old.lstrip(" ")), span.end - len(old) + len(old.rstrip(" ")))
    if text:
        span, text = _around_text(field, span, text, is_prose)
    else:
        span = _with_its_space(field, _with_its_signs(field, span) if is_prose else span)
    capital = _next_capital(field, span, text, names) if is_prose else None
    return Change(span, text, later=(capital,) if capital else ())


def _around_text(field: FieldText, span: Span, text: str, is_prose: bool) -> tuple[Span, str]:
    start, end = span
    before, after = field.text[:start], field.text[end:]
    if is_prose and span.length and re.match("(?:an?|the) ", text):  # "replace roof with the gutters"
        doubled = re.search(r"(?i)\b(an?|the) \Z", before)
        if doubled:
            start, text = doubled.start(), with_first_letter(text, is_capital=doubled[1].istitle())
            before = before[:start]
    if is_prose and (sign := re.match(f"{_STOP}|{_PAUSE}", text)):  # one that is said replaces the one that is there
        start = len(before.rstrip(" "))
        is_abbreviation = _ENDS_IN_AN_ABBREVIATION.search(before[:start])
        if re.search(r"\w[.!?,;:]\Z", before[:start]) and (not is_abbreviation or sign[0] == "."):
            start -= 1
    if is_prose and (doubled := re.match(f"{_STOP}|,", after)) and text.endswith((".", "!", "?", ",", ";", ":")):
        is_abbreviation = _ENDS_IN_AN_ABBREVIATION.search(text)
        end += doubled.end() if not is_abbreviation or doubled[0] == "." else 0
    if text.startswith("\n"):
        start = len(before.rstrip(" "))
    if text.endswith("\n"):
        end += len(after) - len(after.lstrip(" "))
    before, after = field.text[:start], field.text[end:]
    if not span.length or not (before[-1:].isalnum() and field.text[start].isalnum()):  # else it is part of a word
        text = f" {text}" if needs_space(before, text) and not (span.length and field.is_code) else text
    if not span.length or not field.text[end - 1].isalnum():
        text = f"{text} " if needs_space(text, after) and re.match(r"[\w“(£$€]", after) else text
    return Span(start, end), text


def _with_its_signs(field: FieldText, span: Span) -> Span:
    """The commas, stops and brackets that have nothing left to do."""
    start, end = span
    before, old, after = field.text[:start], field.text_of(span), field.text[end:]
    left = before.rstrip(" ")
    opens = begins_a_sentence(before)
    if opens and (stop := re.match(_STOP, after)) and not old.endswith((".", "!", "?")):
        return _with_its_signs(field, Span(start, end + stop.end()))
    if left[-1:] in _PAIRS and after.lstrip(" ")[:1] == _PAIRS[left[-1]]:
        return _with_its_signs(field, Span(len(left) - 1, end + after.index(_PAIRS[left[-1]]) + 1))
    if pause := re.match(_PAUSE, after):
        if left.endswith(",") and _ASIDE.fullmatch(old):
            return Span(len(left) - 1, end + pause.end())
        is_idle = opens or left.endswith((",", ";", ":", "(", "–", "—")) or _LEADS_ON.search(left)
        if left.endswith(",") and not pause[0].startswith(","):
            return Span(len(left) - 1, end)
        return Span(start, end + pause.end()) if is_idle or _REST_OF_A_LIST.match(after) else span
    if re.match(rf"{_STOP}|[)”]", after) and (idle := re.search(rf"{_PAUSE}\Z", left)):
        return Span(idle.start(), end)
    if not opens and after.strip() and (stop := re.search(r"(?<=\w)[.!?]\Z", old)) and old.count(".") < 2:
        return Span(start, end - 1)  # the sentence before it still needs its end
    if re.match(r"-\w", after) and not before[-1:].isalnum():
        return Span(start, end + 1)
    return Span(start - 1, end) if re.search(r"\w-\Z", before) and not after[:1].isalnum() else span


def _with_its_space(field: FieldText, span: Span) -> Span:
    """So that no two spaces are left, no space before a comma, and no empty line."""
    start, end = span
    before, after = field.text[:start], field.text[end:]
    indent = re.search(r"(?:\A|\n)([ \t]*)\Z", before)
    if indent and after[:1] in ("", "\n") and not field.text_of(span).endswith("\n"):
        return _with_its_break(field, Span(indent.start(1), end))
    if after.startswith(" ") and re.search(r"(?:\A|[\s(“\[])\Z", before):
        return Span(start, end + 1)
    if re.search(r"\S \Z", before) and re.match(r"[,;:!?)”\]\n]|\.(?!\w)|\Z", after):
        return Span(start - 1, end)
    return span


def breaks_between(before: str, after: str) -> tuple[int, int]:
    """How many line breaks the first ends with, and how many the second begins with."""
    return len(before) - len(before.rstrip("\n")), len(after) - len(after.lstrip("\n"))


def _with_its_break(field: FieldText, lines: Span) -> Span:
    """Between paragraphs with an empty line, that goes too. The last line takes the break before it."""
    before, after = field.text[: lines.start], field.text[lines.end :]
    breaks_before, breaks_after = breaks_between(before, after)
    if not after:
        return Span(lines.start - breaks_before, lines.end)
    return Span(lines.start, lines.end + (min(breaks_before, breaks_after) if before else breaks_after))


def _next_capital(field: FieldText, span: Span, text: str, names: Collection[str]) -> Change | None:
    """For the word after the change, if it now begins a sentence and did not before, or the other way round."""
    gap = re.match(" *", field.text[span.end :])
    place = span.end + (gap.end() if gap else 0)
    word = FIRST_WORD.match(field.text, place)
    if not word or field.text[place - 1 : place].isalnum() or re.search(r"[A-Z_\d]", word[1][1:]):
        return None
    first, following = Span(word.start(1), word.start(1) + 1), word[1].capitalize()
    began = begins_a_sentence(field.text[:place], word[1])
    begins = begins_a_sentence(field.text[: span.start] + text + field.text[span.end : place], following)
    was_capital = bool(text) or field.text_of(span).lstrip(' “"(')[:1].isupper()
    if begins and not began and was_capital and word[1].islower() and not re.search(r"\w\.\w\. ?\Z", text):
        return Change(first, word[1][0].upper())
    if began and not begins and word[1].istitle() and is_ordinary(word[1]):
        return None if keeps_its_capital(field.text[place:], field.text, names) else Change(first, word[1][0].lower())
    return None
