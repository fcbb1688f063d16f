"""What a setting's row can say. Its check, control, flag and line of the manual all follow from that."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

Group = Literal["Hearing", "Sleep", "Keys", "General"]


@dataclass(frozen=True)
class Range:
    low: float
    high: float
    step: float  # of its slider
    unit: Literal["%", "s", "ms"]  # "%" shows 0.5 as 50 %


@dataclass(frozen=True)
class Control:
    """A setting's place in the settings window. It is a slider, a list, a check box or a field, by its values."""

    group: Group
    label: str  # & stands before the letter that Alt jumps to
    hint: str = ""


@dataclass(frozen=True)
class Flag:
    name: str
    metavar: str | None
    commands: tuple[str, ...]


@dataclass(frozen=True)
class Row:
    default: Any
    meaning: str  # for the manual and for --help
    range: Range | None = None
    choices: Mapping[str, str | None] | None = None  # each value's label; None keeps a value out of the window
    control: Control | None = None
    flag: Flag | None = None
    trial: Literal["never", "when changed", "when lowered"] = "never"  # the change could shut a voice out
    rebuilds_recognizer: bool = False
    restricts_listening: bool = False  # so if its stored value is unusable, demivox starts asleep

    @property
    def allowed(self) -> str:
        """The values that it takes, in words."""
        if self.range:
            kind = "a whole number" if type(self.default) is int else "a number"
            return f"{kind} from {self.range.low} to {self.range.high}"
        if self.choices:
            return f"one of {', '.join(self.choices)}"
        return "true or false" if type(self.default) is bool else "text in quotes"

    def accepts(self, value: Any) -> bool:
        if self.range:
            return type(value) in (int, type(self.default)) and self.range.low <= value <= self.range.high
        return type(value) is type(self.default) and (not self.choices or value in self.choices)

    def stepped(self, value: float, steps: int) -> float:
        """The value that many steps up or down, as far as the range goes."""
        assert self.range
        return min(max(value + steps * self.range.step, self.range.low), self.range.high)

    def needs_trial(self, old: Any, new: Any) -> bool:
        return self.trial == "when changed" or (self.trial == "when lowered" and new < old)
