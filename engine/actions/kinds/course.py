"""Actions that steer the output that they are part of."""

from dataclasses import dataclass, replace

from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits, times_in_words


@dataclass(frozen=True)
class Wait:
    milliseconds: int


@dataclass(frozen=True)
class Repeat:
    """Do again what the last phrase did."""

    count: int = 1


@dataclass(frozen=True)
class Times:
    """Do the phrase before it in the same breath `count` times in all. Always the whole of an output."""

    count: int


@dataclass(frozen=True)
class Nothing:
    """End the utterance here, and say so. It hides a weaker dictionary's phrase where that would do harm."""

    reason: str = "that phrase does nothing in this program"


@dataclass(frozen=True)
class SameAs:
    """Stands for the output of another phrase. `combine` puts that in its place, where the phrase is active."""

    phrase: str


@dataclass(frozen=True)
class Stop:
    """End the output that is under way, drop those that wait, and release everything. Always the whole of an output."""


@dataclass(frozen=True)
class Call:
    """Run a function of the user's scripts."""

    name: str
    arguments: tuple[str, ...] = ()


@dataclass(frozen=True)
class TypeAgain:
    """Type the last text that was held back, or could not be typed."""


@dataclass(frozen=True)
class UnlessTyping:
    """End the utterance here unless the focus is known to take no text. It guards a shortcut that is one letter."""


CourseAction = TypeAgain | UnlessTyping | Wait | Repeat | Times | Nothing | SameAs | Stop | Call

_STEERS = Traits(
    aim=Aim.DESKTOP,
    focus=FocusEffect.KEEPS,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.KEPT,
    can_take_back=False,
    harm=Harm.NONE,
)
_STOPS = replace(_STEERS, aim=Aim.DEMIVOX)
_DOES_ANYTHING = replace(_STEERS, aim=Aim.FOCUS, harm=Harm.SERIOUS)  # each step of it has its own traits too
_LOOKS = replace(_STEERS, aim=Aim.FOCUS)
_REPEATS = replace(_STEERS, harm=Harm.SERIOUS)


COURSE_ROWS: Rows = (
    Row(
        TypeAgain,
        replace(_LOOKS, in_macro=InMacro.IGNORED, harm=Harm.UNDOABLE),
        "Type what was held back",
        {"type again": TypeAgain},
    ),
    Row(UnlessTyping, _LOOKS, "Unless a field has the focus", {"unless typing": UnlessTyping}),
    Row(Stop, _STOPS, "Stop all keys", {"stop": Stop}),
    Row(Nothing, _STEERS, "Nothing", {"nothing": Nothing, "nothing: <name>": Nothing}),
    Row(SameAs, _STEERS, lambda same: f"The same as “{same.phrase}”", {"as: <name>": SameAs}),
    Row(Wait, _STEERS, "Wait", {"wait <milliseconds>": Wait}, {"wait": "{wait 200}, in milliseconds"}),
    Row(
        Repeat,
        _REPEATS,
        lambda repeat: "Do the last command again" + times_in_words(repeat.count),
        {"repeat<count>": Repeat},
    ),
    Row(Times, _REPEATS, lambda times: f"{times.count} times in all", {"times <times>": Times}, {"times": "{times 5}"}),
    Row(
        Call,
        _DOES_ANYTHING,
        lambda call: f"Run “{call.name}”",
        {"call <function>": Call, "call <function> ?: ?<arguments>": Call},
        {"call": "{call stamp} or {call stamp: $style}, with the name of a function in your scripts"},
    ),
)
