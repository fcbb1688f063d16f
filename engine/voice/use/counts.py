"""Counts of what was heard and missed in use, from which the user sees how hearing improves and what to mend."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

_MOST_PHRASES, _MOST_DAYS, _MOST_FITS = 500, 90, 30


@dataclass(frozen=True)
class Tally:
    acted: int = 0
    missed: int = 0
    taken_for: str = ""  # the phrase that last acted in its place, and was undone

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.acted + other.acted, self.missed + other.missed, other.taken_for or self.taken_for)

    @property
    def said(self) -> int:
        return self.acted + self.missed


@dataclass(frozen=True)
class FitRecord:
    """The shares are of takes that the fit had not seen, among words that sound like them."""

    day: str
    takes: int
    unfitted: float  # acted on with no profile
    fitted: float
    installed: bool


@dataclass(frozen=True)
class Usage:
    phrases: Mapping[str, Tally] = field(default_factory=dict)
    days: Mapping[str, Tally] = field(default_factory=dict)  # by ISO date
    fits: tuple[FitRecord, ...] = ()
    new_takes: int = 0  # since the last fit

    def __add__(self, other: "Usage") -> "Usage":
        phrases = sorted(_summed(self.phrases, other.phrases).items(), key=lambda pair: -pair[1].said)
        return Usage(
            phrases=dict(phrases[:_MOST_PHRASES]),
            days=dict(sorted(_summed(self.days, other.days).items())[-_MOST_DAYS:]),
            fits=(*self.fits, *other.fits)[-_MOST_FITS:],
            new_takes=self.new_takes + other.new_takes,
        )

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Usage":
        phrases, days = ({key: Tally(**own) for key, own in stored[part].items()} for part in ("phrases", "days"))
        return cls(phrases, days, tuple(FitRecord(**fit) for fit in stored["fits"]), stored["new_takes"])


def _summed(one: Mapping[str, Tally], other: Mapping[str, Tally]) -> dict[str, Tally]:
    return {key: one.get(key, Tally()) + other.get(key, Tally()) for key in {**one, **other}}
