"""The stages that wait for the names on the screen, and then judge the utterance again."""

from concurrent.futures import Future
from typing import Any

from app.context.names import UNREAD, NameReader, Names
from app.context.picture_names import PictureNames
from app.loop.pipeline.stage import Stage
from app.loop.request import Request
from engine.actions.kinds import Click, Edit, EditAction, Prose
from engine.grammar.live_lists import CONTROLS, FIELD_WORDS, PICTURE, name_lists_in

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
        pictured = {kind: each for kind, each in hearing.lists.items() if each.name == PICTURE} if hearing else {}
        lists = {**result.lists, **pictured}
        if hearing and not lists.items() <= hearing.lists.items():
            request = request.heard_as(hearing.with_names(lists))
        if not request.reason:
            return request
        # Talk that only faintly began like such a pattern must not bring a remark up.
        kinds = set(_lists_meant(request) if request.entries else result.remarks) - {kind.name for kind in pictured}
        return request.rejected(result.remark_on(kinds) or request.reason)

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        """A dictated sentence that only begins like a command is typed all the same."""
        if request.utterance.accepted:
            return request
        return request.rejected(_TOO_SLOW)

    def delivered(self, request: Request, *, is_asleep: bool) -> None:
        is_about_text = any(isinstance(step, EditAction | Prose) for step in request.actions)
        if is_about_text and request.destination and not request.reason:
            self._reader.note_text_in_use()


class PictureStage(Stage):
    """For a clear "click", "select" or "copy" with an unknown name. Reading a picture takes too long to try on talk."""

    activity = "Reading the words in the window."

    def __init__(self, names: PictureNames) -> None:
        self._names = names

    def is_needed(self, request: Request) -> bool:
        is_open = request.reason or _is_like_a_chain(request)
        return bool(is_open and request.destination and request.utterance.hearing and _kinds_to_read(request))

    def seconds_for(self, request: Request) -> float:
        return _PICTURE_SECONDS

    def start(self, request: Request) -> Future[Names]:
        assert request.utterance.hearing
        return self._names.read(_kinds_to_read(request), request.utterance.hearing.lists)

    def finish(self, request: Request, result: Names) -> Request:
        hearing = request.utterance.hearing
        if hearing and result.lists:
            return request.heard_as(hearing.with_names({**hearing.lists, **result.lists}))
        if not request.reason:
            return request
        return request.rejected(" ".join([request.reason, *result.remarks.values()]))

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        return request.rejected(_TOO_SLOW)


def _kinds_to_read(request: Request) -> tuple[str, ...]:
    utterance, meant = request.utterance, _lists_meant(request)
    is_written = not len(utterance.samples)  # by `mimic`, which knows only how it begins
    if not utterance.wanted_lists.isdisjoint(CONTROLS):
        is_unknown_name = not utterance.alternatives and not meant.isdisjoint(CONTROLS)
        if is_written or is_unknown_name or _is_like_a_chain(request):
            return CONTROLS
    takes_text = any(isinstance(step, Edit) and step.verb in ("select", "copy") for step in request.actions)
    return FIELD_WORDS if request.reason == UNREAD and (is_written or takes_text) else ()


def _is_like_a_chain(request: Request) -> bool:
    """An unknown name may sound like the rest of a chain: "double click several" like "double click, seven"."""
    return len(request.entries) > 1 and isinstance(request.actions[0], Click)


def _lists_meant(request: Request) -> frozenset[str]:
    return frozenset(name for each in request.entries for name in name_lists_in(each.written.phrase.element))
