"""demivox from Python. This module is the whole public API: all else may change between versions."""

import queue
import warnings
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from os import fspath
from typing import TYPE_CHECKING

from app.audio.recordings import (
    PathName,
    Result,
    active_dictionaries,
    phrases_to_spot,
    results,
    stored_profile,
    stream_blocks,
)
from app.scripts.interface import Keys, Window, action, values
from engine.errors import DemivoxError

if TYPE_CHECKING:
    import numpy as np

    from engine.dictionary.active import Active

__all__ = [
    "DemivoxError",
    "Keys",
    "Result",
    "Window",
    "action",
    "listen",
    "mimic",
    "recognize",
    "recognize_samples",
    "spot_samples",
    "values",
]


def recognize(
    file: PathName,
    dictionary: PathName | None = None,
    *,
    profile: PathName | None = None,
    scorer: str | None = None,
    second_opinion: bool = False,
) -> Iterator[Result]:
    """Recognise a recording, as `demivox recognize` does. Nothing is pressed."""
    from app.audio.files import read_blocks

    return _recognized(read_blocks(fspath(file)), dictionary, profile, scorer, second_opinion)


def recognize_samples(
    blocks: "Iterable[np.ndarray | bytes]",
    rate: int,
    dictionary: PathName | None = None,
    *,
    profile: PathName | None = None,
    scorer: str | None = None,
    second_opinion: bool = False,
) -> Iterator[Result]:
    """As `recognize`, for blocks of any size that need never end: arrays, or bytes of 16-bit mono."""
    from app.audio.files import at_engine_rate

    return _recognized(at_engine_rate(blocks, rate), dictionary, profile, scorer, second_opinion)


def spot_samples(
    blocks: "Iterable[np.ndarray | bytes]", rate: int, phrases: Iterable[str], *, profile: PathName | None = None
) -> Iterator[Result]:
    """Find those phrases inside running speech, as `demivox spot` does."""
    from app.audio.files import at_engine_rate
    from engine.spotter import Spotter

    spotter = Spotter(phrases_to_spot([phrases] if isinstance(phrases, str) else phrases), stored_profile(profile))
    finds = stream_blocks(spotter, at_engine_rate(blocks, rate))
    return _on_one_thread(
        Result(float(each.start), float(each.end), each.phrase, True, float(each.confidence), "") for each in finds
    )


def mimic(words: str, dictionary: PathName | None = None, *, window: str = "") -> list[Result]:
    """What those words would do if they were said in one breath; nothing if they are no command. Nothing is pressed.

    `window` is a program's class or a title, whose dictionaries are active too where none is named.
    """
    from engine.dictation.text_and_keys import text_and_keys
    from engine.grammar.written import as_one_utterance

    active = _active(dictionary, window)
    found = []
    matches = as_one_utterance(words, active.phrases)
    if len(matches) == 1:
        matches = text_and_keys(matches[0], active.entries) or matches
    for match in matches:
        entry = active.entries[match.phrase.identity].filled(match)
        slots = None if entry.slots is None else {name: "".join(said) for name, said in entry.slots.items()}
        found.append(Result(0.0, 0.0, match.said.text, True, 1.0, entry.output, slots))
    return found


def _active(dictionary: PathName | None, window: str = "") -> "Active":
    from app.store.upgrade import upgrade_text_files

    upgrade_text_files()
    active = active_dictionaries([] if dictionary is None else [dictionary], (window, window))
    for each in active.dictionaries:
        for problem in each.problems:
            warnings.warn(str(problem), stacklevel=3)
    return active


def _recognized(
    blocks: "Iterable[np.ndarray]",
    dictionary: PathName | None,
    profile: PathName | None,
    scorer: str | None,
    second_opinion: bool,
) -> Iterator[Result]:
    from app.loop.pipeline.recordings import RecordingPipeline
    from app.settings import load_settings
    from engine.recognizer import Recognizer
    from engine.vocabulary import DEFAULT_SCORER, SCORERS

    if scorer not in (None, *SCORERS):
        raise DemivoxError(f'there is no scorer "{scorer}"; choose from {", ".join(SCORERS)}')
    active = _active(dictionary)
    recognizer = Recognizer(active.phrases, scorer or DEFAULT_SCORER, stored_profile(profile))
    settings = replace(
        load_settings()[0], scorer=recognizer.scorer_name, sensitivity=0.5, second_opinion=second_opinion
    )
    pipeline = RecordingPipeline(active.entries, settings)

    def heard() -> Generator[Result, None, None]:
        with closing(pipeline):
            for request in pipeline.requests(stream_blocks(recognizer, blocks)):
                yield from results(request.utterance, request.entries)

    return _on_one_thread(heard())


def _on_one_thread(found: Generator[Result, None, None]) -> Iterator[Result]:
    """The matrices are small, so more threads only spin. Between two results, the caller's numpy is as it was."""
    from threadpoolctl import ThreadpoolController

    libraries = ThreadpoolController()
    with closing(found):
        while True:
            with libraries.limit(limits=1, user_api="blas"):
                result = next(found, None)
            if result is None:
                return
            yield result


def listen(dictionary: PathName | None = None, *, profile: PathName | None = None) -> Iterator[Result]:
    """Listen and press keys, as `demivox listen` does, until the iterator is closed. Faults come as warnings."""
    from threadpoolctl import threadpool_limits

    from app.context.active_dictionaries import choice_for, without_dictation_mode
    from app.loop.assembly import Hearing
    from app.loop.events import Event, Heard, Notice, State, Status
    from app.loop.service import LoopService
    from app.settings import load_settings
    from app.store.dictionaries import Library
    from app.store.folders import dictionaries_folder
    from app.store.upgrade import upgrade_text_files

    upgrade_text_files()
    settings, damage = load_settings()
    if damage:
        warnings.warn(damage, stacklevel=2)
    library = Library(dictionaries_folder())
    settings = without_dictation_mode(settings, library)
    if dictionary is not None:
        settings = replace(settings, dictionary=choice_for(library, fspath(dictionary)))
    events: queue.SimpleQueue[Event] = queue.SimpleQueue()
    service = LoopService(settings, events.put, Hearing(library=library, profile=stored_profile(profile)))
    with closing(service), threadpool_limits(limits=1, user_api="blas"):
        service.start()
        while True:
            match events.get():
                case Heard(utterance, entries, acted):
                    yield from results(utterance, entries, acted)
                case Notice(message) | Status(State.FAULTY, message):
                    warnings.warn(message, stacklevel=2)
