"""Where every request ends. Both threads use it."""

import threading
from dataclasses import replace

from app.loop.events import Heard, Notice, Tell
from app.loop.request import Request
from engine.actions.kinds import Prose

TOO_LATE = "the keys would have come too late"


class UntypedText:
    """The last dictated text that could not be typed, for `{type again}`."""

    def __init__(self) -> None:
        self.sentences: tuple[Prose, ...] = ()
        self._lock = threading.Lock()

    def keep(self, request: Request) -> bool:
        """Returns whether it had any."""
        sentences = tuple(step for step in request.actions if isinstance(step, Prose))
        with self._lock:
            self.sentences = sentences or self.sentences
        return bool(sentences)

    def remove(self, typed: Prose) -> None:
        with self._lock:
            self.sentences = tuple(each for each in self.sentences if each is not typed)


class Outcomes:
    def __init__(self, tell: Tell) -> None:
        self.untyped = UntypedText()
        self._tell = tell

    def done(self, request: Request) -> None:
        self._tell(_heard(request, acted=True))

    def keep_late_text(self, request: Request) -> None:
        if self.untyped.keep(request):
            self._tell(Notice("What you dictated has been written down after all. Say “type it here” to type it."))

    def not_done(self, request: Request) -> None:
        """It has no reason if it was only a test."""
        if request.destination and request.utterance.accepted:
            self.untyped.keep(request)
        self._tell(_heard(request, acted=False))


def _heard(request: Request, *, acted: bool) -> Heard:
    utterance = replace(request.utterance, hearing=None)  # the history must not keep its scores alive
    return Heard(utterance, request.entries, acted, request.reason, request.settings)
