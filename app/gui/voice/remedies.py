"""The phrases that are missed most, and what the user can do about each."""

from collections.abc import Sequence

from engine.dictionary.entry import Entry, spelled_out
from engine.voice.use.counts import Tally, Usage

_ROWS, _FEWEST_MISSES, _LEAST_SHARE = 20, 2, 0.1
_MOST_PRACTISED, _TAKES_EACH = 10, 3
_SHORT_PHRASE = 4  # phones


def most_missed(usage: Usage, active: Sequence[Entry]) -> list[tuple[str, str, str]]:
    """Rows of the phrase, how often it was missed, and the remedy."""
    entries = {entry.phrase.text: entry for entry in spelled_out(active)}
    often = [
        pair for pair in usage.phrases.items() if pair[1].missed >= max(_FEWEST_MISSES, _LEAST_SHARE * pair[1].said)
    ]
    return [
        (text, f"{tally.missed} of {tally.said}", _remedy(text, tally, entries.get(text)))
        for text, tally in sorted(often, key=lambda pair: -pair[1].missed)[:_ROWS]
    ]


def to_practise(usage: Usage, active: Sequence[Entry]) -> tuple[str, ...]:
    """The spoken phrases that are missed most, a few times each, for the wizard."""
    spoken = {entry.phrase.text for entry in spelled_out(active) if entry.phrase.words}
    missed = [text for text, _, _ in most_missed(usage, active) if text in spoken]
    return tuple(missed[:_MOST_PRACTISED]) * _TAKES_EACH


def _remedy(text: str, tally: Tally, entry: Entry | None) -> str:
    if tally.taken_for:
        return f"It was taken for “{tally.taken_for}”. Reword one of the two in the editor."
    if text.startswith("<"):
        return "Teach it again under Sounds, as you make it now."
    if entry and entry.guessed:
        return f"The reading of “{entry.guessed[0]}” is a guess. Use “Say it” in the editor."
    if entry and sum(len(word[0]) for word in entry.phrase.words) <= _SHORT_PHRASE:
        return "It is very short. Give it a longer phrase in the editor."
    return "After a miss, use “I said this” in the history. Or give it your own reading with “Say it” in the editor."
