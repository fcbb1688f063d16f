"""The stage that waits for the names on the screen, and then judges the utterance again."""

from concurrent.futures import Future
from typing import Any

from app.loop.listening.names import NameReader, Names
from app.loop.pipeline.request import Request
from app.loop.pipeline.stage import Stage
from engine.grammar.live_lists import is_live

_SECONDS = 6.0  # the accessibility service may have to start, and a window may have a thousand names
_TOO_SLOW = "Reading the names on the screen took too long. Say it again, or say “mouse grid”."


class NamesStage(Stage):
    activity = "Reading the names on the screen."

    def __init__(self, reader: NameReader) -> None:
        self._reader = reader

    def is_needed(self, request: Request) -> bool:
        return bool(request.utterance.wanted_lists and request.destination)

    def seconds_for(self, request: Request) -> float:
        return _SECONDS

    def start(self, request: Request) -> Future[Names]:
        return self._reader.read(request.utterance.wanted_lists)

    def finish(self, request: Request, result: Names) -> Request:
        hearing = request.utterance.hearing
        if hearing and not result.lists.items() <= hearing.lists.items():
            request = request.heard_as(hearing.with_names(result.lists))
        # Talk that only faintly began like such a pattern must not bring the remark up.
        is_meant = not request.entries or any(is_live(each.written.phrase.element) for each in request.entries)
        if request.reason and result.remark and is_meant:
            return request.rejected(result.remark)
        return request

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        """A dictated sentence that only begins like a command is typed all the same."""
        if request.utterance.accepted:
            return request
        return request.rejected(_TOO_SLOW)
