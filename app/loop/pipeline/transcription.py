"""The stage that has the dictation engine write down the free words of a request."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from app.audio.source import SILENCE
from app.dictation.filling import chain_with_text, for_the_engine, needs_text, with_text
from app.dictation.writer import Writer, Written
from app.loop.clock import Clock
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.pipeline.stage import Stage
from app.loop.request import Request
from app.settings import Settings
from engine.actions.kinds import Prose
from engine.dictation.joining import joined_sound
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.readings.pronouncer import Pronouncer
from engine.vocabulary import DictatedSpeech

_SECONDS, _LOADING_SECONDS = 6.0, 6.0  # beyond the length of the speech
_QUICK_MODELS, _SLOWNESS_OF_OTHERS = ("tiny", "base"), 3
_LONGEST_PAUSE_IN_A_SENTENCE_SECONDS = 15.0
_TOO_SLOW = "The dictation engine did not answer in time."
_NOT_DICTATED = "That came straight after speech that was not dictated."


class _Sentence(NamedTuple):
    """The last that was dictated, with all of its parts."""

    written: Written
    dictated: str


class _Result(NamedTuple):
    request: Request
    sentence: _Sentence | None


class _Begun(NamedTuple):
    speech: DictatedSpeech
    settings: Settings
    earlier: _Sentence | None
    written: Future[Written]

    def is_for(self, speech: DictatedSpeech, settings: Settings, earlier: _Sentence | None) -> bool:
        return self.speech.samples is speech.samples and self.settings == settings and self.earlier == earlier


class TranscriptionStage(Stage):
    """`keep_late` is given a request whose text came after its time limit. It is called on the worker."""

    activity = "Writing down what you said. Say “stop” to go on without it."

    def __init__(
        self,
        worker: EngineWorker,
        pronouncer: Pronouncer,
        clock: Clock,
        *,
        text_before: Callable[[], str] = str,
        keep_late: Callable[[Request], None] = lambda _: None,
    ) -> None:
        self._worker = worker
        self._engine = worker.engine
        self._writer = Writer(worker.engine, pronouncer)
        self._clock = clock
        self._text_before = text_before
        self._keep_late = keep_late
        self._begun: _Begun | None = None
        self._sentence: tuple[_Sentence, float] | None = None  # the last thing that was done, and when

    def is_needed(self, request: Request) -> bool:
        return needs_text(request.utterance)

    def seconds_for(self, request: Request) -> float:
        seconds = _SECONDS + len(request.utterance.samples) / RATE
        if not self._engine.is_ready:
            seconds += _LOADING_SECONDS
        return seconds if request.settings.dictation_model in _QUICK_MODELS else seconds * _SLOWNESS_OF_OTHERS

    def start(self, request: Request) -> Future[_Result]:
        utterance, settings = request.utterance, request.settings
        if len(utterance.recognitions) > 1:
            self._worker.note_use("dictation")
            write_rest = partial(self._writer.write_rest, settings, self._text_before())
            return self._worker.submit(lambda: _Result(request.heard_as(chain_with_text(utterance, write_rest)), None))
        if utterance.continues and not self._sentence:
            raise DemivoxError(_NOT_DICTATED)
        speech = DictatedSpeech(utterance.samples, utterance.recognitions[0].dictated or slice(None))
        begun, self._begun, earlier = self._begun, None, self._earlier(speech)
        if begun and not begun.is_for(speech, settings, earlier):
            begun.written.cancel()
            begun = None
        write = begun.written.result if begun else self._writing(speech, settings, earlier)
        self._sentence = None

        def fill() -> _Result:
            written = write()  # the one worker is done with what was begun by now
            filled = request.heard_as(*with_text(utterance, request.active, written, settings))
            if not written.text and speech.is_all_dictated:
                return _Result(filled, _with_unclear_sound(earlier, written))
            return _with_the_sentence_so_far(filled, written, earlier)

        return self._worker.submit(fill)

    def finish(self, request: Request, result: _Result) -> Request:
        request, sentence = result
        self._sentence = (sentence, self._clock.now()) if sentence else None
        return request

    def fail(self, request: Request, error: BaseException) -> Request:
        return request.heard_as(request.utterance.rejected(super().fail(request, error).reason), ())

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        self._worker.give_up_on(work)
        work.add_done_callback(self._on_late)
        return request.heard_as(request.utterance.rejected(_TOO_SLOW), ())

    def passed_by(self, request: Request) -> None:
        if not request.reason:
            self._sentence = None

    def begin(self, speech: DictatedSpeech, settings: Settings) -> None:
        """Writes down a sentence that may yet go on. Nothing comes of it unless that very sentence is requested."""
        if self._begun and self._begun.speech is speech:
            return
        if self._begun:
            self._begun.written.cancel()
        earlier = self._earlier(speech)
        self._begun = _Begun(speech, settings, earlier, self._worker.submit(self._writing(speech, settings, earlier)))

    def write(self, samples: np.ndarray, settings: Settings) -> Future[str]:
        """For a window."""
        self._worker.note_use("dictation")
        return self._worker.submit(lambda: self._writer.write(samples, settings).text)

    def load(self, settings: Settings, complain: Callable[[str], None]) -> None:
        """Ahead of the first sentence."""

        def load() -> None:
            try:
                self._engine.transcribe(SILENCE, settings)
            except DemivoxError as error:
                complain(str(error))

        self._worker.note_use("dictation")
        self._worker.submit(load)

    def delivered(self, request: Request, *, is_asleep: bool) -> None:
        if request.is_secret:
            self._sentence = None

    def idle(self) -> None:
        self._worker.end_if_idle()

    def _earlier(self, speech: DictatedSpeech) -> _Sentence | None:
        """The sentence that this speech may continue. None if it begins with a pattern's own words, such as "say"."""
        if not self._sentence or not speech.is_all_dictated:
            return None
        sentence, moment = self._sentence
        pause = self._clock.now() - moment - len(speech.samples) / RATE
        return sentence if pause < _LONGEST_PAUSE_IN_A_SENTENCE_SECONDS else None

    def _writing(self, speech: DictatedSpeech, settings: Settings, earlier: _Sentence | None) -> Callable[[], Written]:
        before = self._text_before() if speech.is_all_dictated else ""
        self._worker.note_use("dictation")
        return partial(
            self._writer.write, for_the_engine(speech, settings), settings, before, earlier and earlier.written
        )

    def _on_late(self, work: Future[_Result]) -> None:
        if not work.cancelled() and not work.exception():
            self._keep_late(work.result().request)


def _with_unclear_sound(earlier: _Sentence | None, unclear: Written) -> _Sentence:
    """The engine may make it out together with what follows."""
    if not earlier:
        return _Sentence(unclear, "")
    sound = joined_sound(earlier.written.samples, unclear.samples)
    return earlier._replace(written=replace(earlier.written, samples=sound))


def _with_the_sentence_so_far(request: Request, written: Written, earlier: _Sentence | None) -> _Result:
    match request.actions:
        case [Prose() as prose] if earlier and written.whole and prose.text == written.text:
            # What the engine hears may begin with a pattern's own words, which are not typed.
            own_words = len(earlier.written.text.split()) - len(earlier.dictated.split())
            whole = " ".join(written.whole.text.split()[own_words:])
            entry = replace(request.entries[0], actions=(replace(prose, earlier=earlier.dictated, whole=whole),))
            return _Result(replace(request, entries=(entry,)), _Sentence(written.whole, whole))
        case [Prose(text)]:
            return _Result(request, _Sentence(written, text))
    return _Result(request, None)
