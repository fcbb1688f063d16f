"""Picks the takes that can be trusted out of everyday use, where nobody tells what was said."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from engine.interpretation.tuning import TUNING
from engine.vocabulary import Phrase, Utterance
from engine.voice.profile import Profile, Take
from engine.voice.use.counts import Tally, Usage

MOST_USES, _MOST_A_PHRASE, _MOST_A_SOUND = 200, 20, 5
UNDO_SECONDS = 15.0
_RETRY_SECONDS = 4.0  # from taking a command back to the start of the one that was meant
_SURE_CONFIDENCE = 0.8
_NEAR_MISS_CONFIDENCE = 0.15  # under which a miss may well have been no command, or another
_TAKES_FOR_FIRST_FIT, _MOST_TAKES_BETWEEN_FITS = 20, 640


@dataclass(frozen=True)
class _Use:
    at: float
    phrase: Phrase
    takes: tuple[Take, ...]
    misses: int


class UseCollector:
    """Holds each use back until it is too late to undo it. Times are seconds on any one clock."""

    def __init__(self) -> None:
        self.takes: list[Take] = []
        self.usage = Usage()
        self._waiting: list[_Use] = []
        self._miss: tuple[float, Utterance] | None = None
        self._undone: tuple[float, str] | None = None

    def missed(self, utterance: Utterance, ended: float) -> None:
        self._count_lone_miss()
        self._miss = (ended, utterance) if len(utterance.recognitions) == 1 else None

    def acted(self, utterance: Utterance, phrases: Sequence[Phrase], ended: float) -> None:
        """A chain gives no take and no count: it may spell a password."""
        self.settle(ended)
        if len(phrases) != 1:
            self._count_lone_miss()
            self._waiting.append(_Use(ended, Phrase("", ()), (), 0))
            return
        phrase, began = Phrase(phrases[0].text, phrases[0].words), ended - (utterance.end - utterance.start)
        sure = utterance.recognitions[0].confidence >= _SURE_CONFIDENCE
        takes = [Take(phrase, utterance.samples, missed=utterance.was_missed_at_first)] if sure else []
        misses = 0
        if self._miss and self._miss[1].samples is utterance.samples:  # the user has picked what it was
            misses, self._miss = 1, None
        elif self._miss and _may_repeat(self._miss[1], utterance, began - self._miss[0]):
            near = self._miss[1].recognitions[0].confidence >= _NEAR_MISS_CONFIDENCE
            if sure and near and phrase.words:
                takes.append(Take(phrase, self._miss[1].samples, missed=True))
            misses, self._miss = 1, None
        self._count_lone_miss()
        if self._undone and began - self._undone[0] < _RETRY_SECONDS and self._undone[1] not in ("", phrase.text):
            self._count(phrase.text, Tally(missed=1, taken_for=self._undone[1]))
        self._undone = None
        self._waiting.append(_Use(ended, phrase, tuple(take for take in takes if len(take.samples)), misses))

    def doubted(self, ended: float) -> None:
        """The latest use may have been a mistake."""
        self.settle(ended)
        self._waiting[-1:] = [replace(use, takes=()) for use in self._waiting[-1:]]

    def undone(self, ended: float) -> None:
        """The latest use that still stands was a mistake."""
        self.settle(ended)
        self._undone = (ended, self._waiting.pop().phrase.text) if self._waiting else None

    def settle(self, now: float) -> None:
        while self._waiting and now - self._waiting[0].at >= UNDO_SECONDS:
            use = self._waiting.pop(0)
            if use.phrase.text:
                self._count(use.phrase.text, Tally(acted=1, missed=use.misses))
                self.takes = balanced([*self.takes, *use.takes])
                self.usage += Usage(new_takes=len(use.takes))

    def hand_over(self) -> tuple[list[Take], Usage]:
        """What has settled since the last call."""
        settled, self.takes, self.usage = (self.takes, self.usage), [], Usage()
        return settled

    def _count_lone_miss(self) -> None:
        if self._miss and (best := self._miss[1].recognitions[0]).confidence >= _NEAR_MISS_CONFIDENCE:
            self._count(best.phrase, Tally(missed=1))
        self._miss = None

    def _count(self, text: str, tally: Tally) -> None:
        self.usage += Usage({text: tally}, {date.today().isoformat(): Tally(tally.acted, tally.missed)})


def _may_repeat(miss: Utterance, hit: Utterance, seconds_between: float) -> bool:
    """One that came nearest to another phrase may have been that phrase, and would teach a wrong key."""
    same = miss.recognitions[0].phrase == hit.recognitions[0].phrase
    is_soon = seconds_between < TUNING.repeat_within_seconds
    return same and is_soon and 0.5 < (miss.end - miss.start) / max(hit.end - hit.start, 0.01) < 2


def balanced(takes: Sequence[Take]) -> list[Take]:
    """Drops the oldest takes of the commonest phrases, down to the bounds. Up to half of those left are misses."""
    kept, counts = list(takes), Counter(take.phrase for take in takes)
    while kept:
        over = [
            phrase for phrase, count in counts.items() if count > (_MOST_A_PHRASE if phrase.words else _MOST_A_SOUND)
        ]
        if not over and len(kept) <= MOST_USES:
            break
        phrase = over[0] if over else max(counts, key=counts.__getitem__)
        own = [take for take in kept if take.phrase == phrase]
        mostly_missed = 2 * sum(take.missed for take in own) > len(own)
        kept.remove(next(take for take in own if take.missed == mostly_missed))
        counts[phrase] -= 1
    return kept


def with_uses(profile: Profile, takes: Sequence[Take], usage: Usage) -> Profile:
    known = [take for take in takes if take.phrase.words or take.phrase.text.strip("<>") in profile.sounds]
    uses = balanced([*profile.uses, *profile.numbered(known)])
    return replace(profile, uses=tuple(uses), usage=profile.usage + usage)


def is_fit_due(usage: Usage) -> bool:
    """Soon at first, and ever more seldom as there is less to learn."""
    return usage.new_takes >= min(_TAKES_FOR_FIRST_FIT * 1.5 ** len(usage.fits), _MOST_TAKES_BETWEEN_FITS)
