"""Utterances that wait for the dictation engine, or behind one that does. Only the listening thread calls this."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from app.audio.source import SILENCE
from app.dictation.filling import Filled, Transcribe, for_the_engine, needs_text, with_text
from app.dictation.process import DictationProcess
from app.loop.clock import Clock
from app.loop.events import Heard, Notice, Tell
from app.loop.listening.active_dictionaries import Context
from app.loop.output.messages import Target
from app.store.log import report_bug
from app.store.settings import Settings
from engine.dictionary.actions.kinds import Prose
from engine.dictionary.active import Entries
from engine.errors import DemivoxError
from engine.vocabulary import DictatedSpeech

IDLE_SECONDS = 600
_STALE_SECONDS = 30
_STOPPED, _STALE = "it was stopped before its keys were sent", "the keys would have come too late"


@dataclass
class Waiting:
    heard: Heard
    context: Context
    target: Target
    since: float
    text: Future[Filled] | None
    is_dropped: bool = False


class _Begun(NamedTuple):
    sentence: DictatedSpeech
    settings: Settings
    transcript: Future[str]


class DictationQueue:
    def __init__(self, engine: DictationProcess, worker: Executor, clock: Clock, tell: Tell) -> None:
        self.untyped: Heard | None = None  # the last dictated text that could not be typed
        self._engine, self._worker, self._clock, self._tell = engine, worker, clock, tell
        self._waiting: deque[Waiting] = deque()
        self._used_at: float | None = None
        self._begun: _Begun | None = None

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def add(self, heard: Heard, entries: Entries, context: Context, target: Target, settings: Settings) -> None:
        text = None
        if needs_text(heard.utterance):
            self._used_at, transcribe = self._clock.now(), self._transcriber(heard.utterance.samples, settings)
            text = self._worker.submit(with_text, heard.utterance, entries, transcribe, settings)
        self._waiting.append(Waiting(heard, context, target, self._clock.wall(), text))

    def begin(self, sentence: DictatedSpeech, settings: Settings) -> None:
        """Writes down a sentence that may yet go on. Nothing comes of it unless that very sentence is added."""
        if not self._waiting and not (self._begun and self._begun.sentence is sentence):
            if self._begun:
                self._begun.transcript.cancel()
            transcript = self._worker.submit(self._engine.transcribe, for_the_engine(sentence, settings), settings)
            self._begun, self._used_at = _Begun(sentence, settings, transcript), self._clock.now()

    def load(self, settings: Settings) -> None:
        """Ahead of the first sentence."""

        def load() -> None:
            try:
                self._engine.transcribe(SILENCE, settings)
            except DemivoxError as error:
                self._tell(Notice(str(error)))

        self._used_at = self._clock.now()
        self._worker.submit(load)

    def on_heard(self, heard: Heard) -> None:
        if any(isinstance(step, Prose) for entry in heard.entries for step in entry.actions):
            if not heard.acted:
                self.untyped = heard
            elif self.untyped and self.untyped.utterance is heard.utterance:
                self.untyped = None

    def drop(self) -> None:
        """Their text still reaches the history."""
        for waiting in self._waiting:
            waiting.is_dropped = True

    def ready(self) -> Iterator[Waiting]:
        """In the order in which they were said. One with a reason is not to be acted on."""
        while self._waiting and not ((first := self._waiting[0]).text and not first.text.done()):
            heard = self._waiting.popleft().heard
            if first.text and (error := first.text.exception()):
                heard = replace(heard, entries=(), reason=report_bug(error))
            elif first.text:
                utterance, entries = first.text.result()
                heard = replace(heard, utterance=utterance, entries=entries, reason=utterance.reason)
            is_stale = abs(self._clock.wall() - first.since) > _STALE_SECONDS
            reason = heard.reason or _STOPPED * first.is_dropped or _STALE * is_stale
            yield replace(first, heard=replace(heard, reason=reason))
        if self._used_at is not None and not self._waiting and self._clock.now() - self._used_at > IDLE_SECONDS:
            self._used_at = self._begun = None
            self._worker.submit(self._engine.close)

    def _transcriber(self, samples: np.ndarray, settings: Settings) -> Transcribe:
        begun, self._begun = self._begun, None
        if begun and begun.sentence.samples is samples and begun.settings == settings:
            return lambda _samples, _settings: begun.transcript.result()  # the one worker is done with it by then
        if begun:
            begun.transcript.cancel()
        return self._engine.transcribe
