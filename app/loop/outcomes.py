"""Where every request ends. Both threads use it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.audio.source import SILENCE
from app.loop.events import Heard, Notice, Tell
from app.loop.request import Request
from engine.actions import kinds as actions
from engine.actions.row import Aim
from engine.vocabulary import Recognition, Utterance

TOO_LATE = "the keys would have come too late"
NOT_SHOWN = "(not shown)"
_QUOTED_SPEECH = re.compile("(?<![Ss]ay )“[^”]*”")  # "say “press enter”" is advice
_ENTER = actions.Chord(("enter",))

Steps = tuple[actions.Action, ...]


@dataclass
class Result:
    """What the output thread found as it carried a request out."""

    typed: str = ""
    is_unseen: bool = False  # text was changed, and the field could not be read back
    is_secret: bool = False  # a password field or a lock screen had the focus
    untyped: Steps = ()


class UntypedText:
    """The last text that was held back or could not be typed, for `{type again}`."""

    def __init__(self) -> None:
        self.steps: Steps = ()

    def take(self) -> Steps:
        steps, self.steps = self.steps, ()
        return steps


class Outcomes:
    def __init__(self, tell: Tell) -> None:
        self.untyped = UntypedText()
        self._tell = tell

    def done(self, request: Request, result: Result | None = None) -> None:
        self._tell(_heard(request, result or _before_any_key(request), acted=True))

    def not_done(self, request: Request, result: Result | None = None) -> None:
        """It has no reason if it was only a test."""
        result = result or _before_any_key(request)
        self._keep(result)
        self._tell(_heard(request, result, acted=False))

    def keep_late_text(self, request: Request) -> None:
        if self._keep(_before_any_key(request)):
            self._tell(Notice("What you dictated has been written down after all. Say “type it here” to type it."))

    def _keep(self, result: Result) -> bool:
        if result.is_secret or not result.untyped:
            return False
        self.untyped.steps = result.untyped
        return True


def text_at_start(steps: Sequence[actions.Action]) -> Steps:
    """Up to the first key or click. An Enter between two texts counts as a line break. The draft has its window."""
    texts: list[actions.Action] = []
    for step in steps:
        if step != _ENTER and (not actions.traits(step).is_text or isinstance(step, actions.Passage)):
            break
        texts.append(actions.LineBreak() if step == _ENTER else step)
    while texts and texts[-1] == actions.LineBreak():
        texts.pop()
    return tuple(texts)


def _before_any_key(request: Request) -> Result:
    if not request.destination:
        return Result()
    dictated = tuple(step for step in request.actions if isinstance(step, actions.Prose))
    return Result(is_secret=request.destination.is_secret, untyped=dictated if request.utterance.accepted else ())


def _heard(request: Request, result: Result, *, acted: bool) -> Heard:
    utterance = replace(request.utterance, hearing=None)  # the history must not keep its scores alive
    works_demivox = acted and all(actions.traits(step).aim is Aim.DEMIVOX for step in request.actions)
    if result.is_secret and not works_demivox:
        reason = _QUOTED_SPEECH.sub("“…”", request.reason)
        hidden = Recognition(utterance.start, utterance.end, NOT_SHOWN, 1.0, utterance.accepted)
        utterance = Utterance(utterance.start, utterance.end, (hidden,), utterance.accepted, reason, SILENCE)
        return Heard(utterance, (), acted, reason, request.settings, is_secret=True)
    is_all_text = all(actions.traits(step).is_text or step == actions.TypeAgain() for step in request.actions)
    return Heard(
        utterance,
        request.entries,
        acted,
        request.reason,
        request.settings,
        typed=result.typed if acted and is_all_text else "",
        held_back="" if acted else "".join(getattr(step, "text", " ") for step in result.untyped),
        is_unseen=result.is_unseen,
        is_secret=result.is_secret,
    )
