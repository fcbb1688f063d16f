"""The model's phones: ARPAbet without stress marks."""

from collections.abc import Iterator

VOWELS = ("AA", "AE", "AH", "AO", "AW", "AY", "EH", "ER", "EY", "IH", "IY", "OW", "OY", "UH", "UW")
CONSONANTS = (
    *("B", "CH", "D", "DH", "F", "G", "HH", "JH", "K", "L", "M", "N"),
    *("NG", "P", "R", "S", "SH", "T", "TH", "V", "W", "Y", "Z", "ZH"),
)
PHONES = VOWELS + CONSONANTS

Reading = tuple[str, ...]
"""One way to say one word."""


def one_phone_away(reading: Reading) -> Iterator[Reading]:
    """With a phone dropped, changed or added. Some come twice, and the reading itself is among them."""
    for at in range(len(reading) + 1):
        before, after = reading[:at], reading[at + 1 :]
        if before or after:
            yield before + after
        yield from ((*before, phone, *rest) for phone in PHONES for rest in (after, reading[at:]))
