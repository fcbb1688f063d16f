"""Speech that is no command may be one in other words. It is written down, and the nearest commands are found.

This is no stage, since nothing that is said next should wait for it.
"""

import math
from collections.abc import Callable
from concurrent.futures import Future
from typing import NamedTuple

from app.dictation import models
from app.dictation.messages import Hints
from app.loop.clock import Clock
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.request import Request
from engine.actions.kinds import Prose
from engine.dictation.prose import cleaned
from engine.dictionary.active import entry_for_all_speech
from engine.dictionary.nearest import nearest_commands
from engine.dictionary.synonyms import stems, with_synonyms
from engine.vocabulary import Match

_TALK_SECONDS = 2.0  # a rejected utterance that is longer, and is not written down, is talk
_QUIET_AFTER_TALK_SECONDS = 8.0
_MOST_TRIES_IN_VAIN = 3  # in a row. Then it rests until a command is given, or for this long:
_REST_SECONDS = 60.0
_DICTATED_WORDS = range(2, 6)
_LEAST_SCORE_WHILE_DICTATING = 0.85


class Found(NamedTuple):
    request: Request
    words: str
    commands: list[Match]


class OtherWording:
    """Only the listening thread calls it. `wake` is called from the worker when there is something to take."""

    def __init__(self, worker: EngineWorker, clock: Clock, wake: Callable[[], None]) -> None:
        self._worker = worker
        self._clock = clock
        self._wake = wake
        self._job: Future[Found] | None = None
        self._tries_in_vain = 0
        self._rests_until = -math.inf

    def begin(self, request: Request) -> None:
        """For a request that was rejected."""
        utterance, now = request.utterance, self._clock.now()
        if utterance.accepted or not _is_known_to_be_no_secret(request):
            return
        if utterance.miss.words:
            self._job = Future[Found]()
            self._job.set_result(_found(request, utterance.miss.words))
        elif not utterance.miss.is_short_and_clear:
            if utterance.end - utterance.start > _TALK_SECONDS:
                self._rests_until = max(self._rests_until, now + _QUIET_AFTER_TALK_SECONDS)
        elif now >= self._rests_until and self._can_write(request):
            self._tries_in_vain += 1
            if self._tries_in_vain >= _MOST_TRIES_IN_VAIN:
                self._rests_until = now + _REST_SECONDS
            self._worker.note_use("dictation")
            self._job = self._worker.submit(lambda: _found(request, self._written(request)))
            self._job.add_done_callback(lambda _: self._wake())

    def take(self) -> Found | None:
        """A fault of the engine gives nothing here. The next dictated words report it."""
        job = self._job
        if not job or not job.done():
            return None
        self._job = None
        if job.cancelled() or job.exception() or not job.result().words:
            return None
        if job.result().commands:
            self.note_command()
        return job.result()

    def drop(self) -> None:
        """Something newer has been said."""
        if self._job:
            self._job.cancel()
        self._job = None

    def note_command(self) -> None:
        self._tries_in_vain, self._rests_until = 0, -math.inf

    def _can_write(self, request: Request) -> bool:
        settings = request.settings
        is_wanted = settings.offer_by_meaning and settings.dictation_language == "en"
        return is_wanted and not self._worker.is_busy and models.is_there(settings.dictation_model)

    def _written(self, request: Request) -> str:
        guesses = self._worker.engine.transcribe(request.utterance.samples, request.settings, Hints(is_rough=True))
        return cleaned(guesses[0]).strip(" .!?") if guesses else ""


def commands_like_dictated_text(request: Request) -> list[Match]:
    """While dictating, a short sentence that begins as a command does and means all of one: "Close this tab"."""
    match request.actions:
        case [Prose() as prose] if request.settings.offer_by_meaning and not prose.earlier:
            words = stems(prose.text)
        case _:
            return []
    if request.is_secret or len(words) not in _DICTATED_WORDS:
        return []
    if request.entries[0].written is not entry_for_all_speech(request.active):
        return []
    return [
        each.match
        for each in nearest_commands(prose.text, request.active.values(), {}, most=2)
        if each.score >= _LEAST_SCORE_WHILE_DICTATING and stems(each.match.said.text)[0] in with_synonyms(words[0])
    ]


def _found(request: Request, words: str) -> Found:
    lists = request.utterance.hearing.lists if request.utterance.hearing else {}
    return Found(request, words, [each.match for each in nearest_commands(words, request.active.values(), lists)])


def _is_known_to_be_no_secret(request: Request) -> bool:
    destination = request.destination
    if not destination or (destination.is_in_password and not destination.is_in_password.done()):
        return False
    return not destination.is_secret
