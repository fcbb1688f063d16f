"""demivox from Python. This module is the whole public API: all else may change between versions."""

import queue
import warnings
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from os import fspath

from app.audio.recordings import (
    PathName,
    Result,
    active_dictionaries,
    results,
    stored_profile,
    stream_file,
)
from engine.errors import DemivoxError

__all__ = ["DemivoxError", "Result", "listen", "recognize"]


def recognize(
    file: PathName,
    dictionary: PathName | None = None,
    *,
    profile: PathName | None = None,
    scorer: str | None = None,
    second_opinion: bool = False,
) -> Iterator[Result]:
    """Recognise a recording, as `demivox recognize` does. Nothing is pressed."""
    from app.loop.pipeline.recordings import RecordingPipeline
    from app.store.settings import load_settings
    from engine.recognizer import Recognizer
    from engine.vocabulary import DEFAULT_SCORER, SCORERS

    if scorer not in (None, *SCORERS):
        raise DemivoxError(f'there is no scorer "{scorer}"; choose from {", ".join(SCORERS)}')
    active = active_dictionaries([] if dictionary is None else [dictionary])
    for each in active.dictionaries:
        for problem in each.problems:
            warnings.warn(str(problem), stacklevel=2)
    recognizer = Recognizer(active.phrases, scorer or DEFAULT_SCORER, stored_profile(profile))
    settings = replace(
        load_settings()[0], scorer=recognizer.scorer_name, sensitivity=0.5, second_opinion=second_opinion
    )
    pipeline = RecordingPipeline(active.entries, settings)

    def heard() -> Iterator[Result]:
        with closing(pipeline):
            for request in pipeline.requests(stream_file(recognizer, file)):
                yield from results(request.utterance, request.entries)

    return heard()


def listen(dictionary: PathName | None = None, *, profile: PathName | None = None) -> Iterator[Result]:
    """Listen and press keys, as `demivox listen` does, until the iterator is closed. Faults come as warnings."""
    from app.loop.events import Event, Heard, Notice, State, Status
    from app.loop.listening.active_dictionaries import choice_for, without_dictation_mode
    from app.loop.service import LoopService
    from app.store.dictionaries import Library
    from app.store.folders import dictionaries_folder
    from app.store.settings import load_settings

    settings, damage = load_settings()
    if damage:
        warnings.warn(damage, stacklevel=2)
    library = Library(dictionaries_folder())
    settings = without_dictation_mode(settings, library)
    if dictionary is not None:
        settings = replace(settings, dictionary=choice_for(library, fspath(dictionary)))
    events: queue.SimpleQueue[Event] = queue.SimpleQueue()
    with closing(LoopService(settings, events.put, library=library, profile=stored_profile(profile))) as service:
        service.start()
        while True:
            match events.get():
                case Heard(utterance, entries, acted):
                    yield from results(utterance, entries, acted)
                case Notice(message) | Status(State.FAULTY, message):
                    warnings.warn(message, stacklevel=2)
