"""The stages that wait for the names on the screen, and then judge the utterance again."""

from concurrent.futures import Future
from typing import Any

from app.context.names import PICTURE, NameReader, Names
from app.loop.pipeline.stage import Stage
from app.loop.request import Request
from engine.actions.kinds import Click, EditAction, Prose
from engine.grammar.live_lists import CONTROLS, name_lists_in

_SECONDS = 6.0  # the accessibility service may have to start, and a window may have a thousand names
_PICTURE_SECONDS = 10.0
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
        if not request.reason:
            return request
        # Talk that only faintly began like such a pattern must not bring a remark up.
        remark = result.remark_on(_lists_meant(request) if request.entries else result.remarks)
        return request.rejected(remark or request.reason)

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        """A dictated sentence that only begins like a command is typed all the same."""
        if request.utterance.accepted:
            return request
        return request.rejected(_TOO_SLOW)

    def delivered(self, request: Request, *, is_asleep: bool) -> None:
        is_about_text = any(isinstance(step, EditAction | Prose) for step in request.actions)
        if is_about_text and request.destination and not request.reason:
            self._reader.note_text_in_use()


class PictureStage(NamesStage):
    """For a clear "click" with a name that no control has. Reading a picture takes too long to try it on talk."""

    activity = "Reading the words in the window."

    def is_needed(self, request: Request) -> bool:
        utterance = request.utterance
        if not request.reason or not request.destination or utterance.wanted_lists.isdisjoint(CONTROLS):
            return False
        is_written = not len(utterance.samples)  # by `mimic`, which knows only how it begins
        # An unknown name may also sound like the rest of a chain: "double click several" like "double click, seven".
        is_like_a_chain = len(request.entries) > 1 and isinstance(request.actions[0], Click)
        is_unknown_name = not utterance.alternatives and not _lists_meant(request).isdisjoint(CONTROLS)
        return is_written or is_like_a_chain or is_unknown_name

    def seconds_for(self, request: Request) -> float:
        return _PICTURE_SECONDS

    def start(self, request: Request) -> Future[Names]:
        return self._reader.read([PICTURE])


def _lists_meant(request: Request) -> frozenset[str]:
    return frozenset(name for each in request.entries for name in name_lists_in(each.written.phrase.element))
