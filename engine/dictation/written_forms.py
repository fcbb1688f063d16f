"""Web and mail addresses, and dates with slashes. The engine often leaves them as they are said."""

import re

_ENDINGS = "com|org|net|edu|gov|io|dev|app|info|co|uk|de|fr|jp|ca|au|eu|ai"
_DOT = r"(?:\.|,? dot,? )"
_DOMAIN = rf"(?:[a-z0-9-]+{_DOT})+(?:{_ENDINGS})\b"
_URL = re.compile(rf"(?i)\b{_DOMAIN}(?:,? (?:forward )?slash,? [\w-]+|/[\w-]+)*")
_MAIL = re.compile(rf"(?i)(?P<lead>^|\b(?:to|is|mail|email|address|contact|cc|from|or|and)[,:]? )"
                   rf"(?P<name>\w+(?:(?:{_DOT}| underscore |-)\w+)*),? at,? (?P<domain>{_DOMAIN})")  # fmt: skip
_NO_MAILBOX = re.compile(r"(?i)it|us|me|him|her|them|you|look|online|available|found|now|here|there|more|up|out|work")
_CLOCK = re.compile(
    r"(?i)\b(at|until|till) "
    r"(1?\d(?=\.)|2[0-3](?=\.)|(?:1[0-2]|[1-9])(?=15|30|45))\.?([0-5][05])"
    r"(?=[.,?!]?(?:\Z| (?:on|in|to|today|tomorrow)\b))"
)
_DATE = re.compile(r"\b(\d{1,4}),? slash (\d{1,2})(?:,? slash (\d{2,4}))?\b")


def as_written(text: str) -> str:
    text = _MAIL.sub(_mail, text)
    text = _URL.sub(lambda found: _joined(found[0]) if " " in found[0] else found[0], text)
    text = _DATE.sub(lambda found: "/".join(filter(None, found.groups())), text)
    return _CLOCK.sub(r"\1 \2:\3", text)


def is_address(word: str) -> bool:
    return bool(re.fullmatch(rf"(?i)(\S+@|\w+://)?{_DOMAIN}\S*", word))


def _mail(found: re.Match[str]) -> str:
    if _NO_MAILBOX.fullmatch(found["name"]):
        return found[0]
    return f"{found['lead']}{_joined(found['name'])}@{_joined(found['domain'])}"


def _joined(spoken: str) -> str:
    for word, sign in (("dot", "."), ("(?:forward )?slash", "/"), ("underscore", "_")):
        spoken = re.sub(rf"(?i),? {word},? ", sign, spoken)
    return spoken.lower()
