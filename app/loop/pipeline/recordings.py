"""Recordings go through the same stages as live speech. Nothing is pressed."""

from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from app.dictation.process import DictationProcess
from app.loop.clock import Clock
from app.loop.pipeline.request import Request
from app.loop.pipeline.stage import through
from app.loop.pipeline.transcription import TranscriptionStage
from app.store.settings import load_settings
from engine.dictionary.active import Entries
from engine.vocabulary import Utterance


def requests_of(utterances: Iterable[Utterance], active: Entries) -> Iterator[Request]:
    """The dictation engine is started only if one of them needs it."""
    settings = load_settings()[0]
    with closing(TranscriptionStage(DictationProcess(), ThreadPoolExecutor(1, "dictation"), Clock())) as transcription:
        for utterance in utterances:
            yield through([transcription], Request.of(utterance, active, settings))
