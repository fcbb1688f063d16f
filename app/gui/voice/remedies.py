"""The phrases that are missed most, and what the user can do about each."""

from collections.abc import Sequence

from engine.dictionary.entry import Entry, spelled_out
from engine.voice.use.counts import Tally, Usage

_MOST_ROWS = 20
_FEWEST_MISSES = 2
_LEAST_MISSED_SHARE = 0.1
_MOST_PHRASES_TO_PRACTISE = 10
_TAKES_PER_PHRASE = 3
_SHORT_PHRASE_PHONES = 4


def most_missed(usage: Usage, active: Sequence[Entry]) -> list[tuple[str, str, str]]:
    """Rows of the phrase, how often it was missed, and the remedy."""
    entries = {entry.phrase.text: entry for entry in spelled_out(active)}
    worst_first = sorted(usage.phrases.items(), key=lambda pair: -pair[1].missed)
    return [
        (text, f"{tally.missed} of {tally.said}", _remedy(text, tally, entries.get(text)))
        for text, tally in worst_first
        if tally.missed >= max(_FEWEST_MISSES, _LEAST_MISSED_SHARE * tally.said)
    ][:_MOST_ROWS]


def to_practise(usage: Usage, active: Sequence[Entry]) -> tuple[str, ...]:
    """The spoken phrases that are missed most, a few times each, for the wizard."""
    spoken = {entry.phrase.text for entry in spelled_out(active) if entry.phrase.words}
    missed = [text for text, _, _ in most_missed(usage, active) if text in spoken]
    return tuple(missed[:_MOST_PHRASES_TO_PRACTISE]) * _TAKES_PER_PHRASE


def _remedy(text: str, tally: Tally, entry: Entry | None) -> str:
    if tally.taken_for:
        return f"It was taken for “{tally.taken_for}”. Reword one of the two in the editor."
    if text.startswith("<"):
        return "Teach it again under Sounds, as you make it now."
    if entry and entry.guessed:
        return f"The reading of “{entry.guessed[0]}” is a guess. Use “Say it” in the editor."
    if entry and sum(len(word[0]) for word in entry.phrase.words) <= _SHORT_PHRASE_PHONES:
        return "It is very short. Give it a longer phrase in the editor."
    return "After a miss, use “I said this” in the history. Or give it your own reading with “Say it” in the editor."
