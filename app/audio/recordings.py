"""Recordings through the engine: what `recognize`, `spot`, `phones` and the API share."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike, fspath
from pathlib import Path
from typing import TYPE_CHECKING, Protocol, TypeVar

from app.store.folders import dictionaries_folder
from engine.errors import DemivoxError

if TYPE_CHECKING:
    import numpy as np

    from engine.dictionary.active import Active
    from engine.dictionary.entry import Entry
    from engine.recognizer import Recognizer
    from engine.vocabulary import Phrase, Utterance
    from engine.voice.profile import Profile

Found = TypeVar("Found", covariant=True)
PathName = str | PathLike[str]
_LONGEST_TAKE_SECONDS = 60
_ECHO_SAMPLES = 2756  # at a time, as live: an utterance is judged by what the canceller knows at its end


@dataclass(frozen=True)
class Result:
    """One phrase that was heard. Times are in seconds, and `keys` is its output as the dictionary writes it.

    For a pattern, `phrase` is the words that were said, `keys` has the slots filled in, and `slots` has their values.
    After a near miss, `alternatives` has up to three phrases that may have been meant, the likeliest first.
    """

    start: float
    end: float
    phrase: str
    accepted: bool
    confidence: float
    keys: str
    slots: Mapping[str, str] | None = field(default=None, hash=False)
    alternatives: tuple[str, ...] = ()


class Streaming(Protocol[Found]):
    def feed(self, samples: "np.ndarray") -> Iterable[Found]: ...

    def finish(self) -> Sequence[Found]: ...

    def reset(self) -> None: ...


def stream_file(engine: Streaming[Found], file: PathName) -> Iterator[Found]:
    """Each file starts afresh."""
    from app.audio.files import read_blocks

    return stream_blocks(engine, read_blocks(fspath(file)))


def stream_blocks(engine: Streaming[Found], blocks: "Iterable[np.ndarray]") -> Iterator[Found]:
    engine.reset()
    for block in blocks:
        yield from getattr(engine, "feed_lazily", engine.feed)(block)
    yield from engine.finish()


def stream_file_with_echo(recognizer: "Recognizer", file: PathName, channel: int) -> Iterator["Utterance"]:
    """That channel holds what the computer played."""
    from app.audio.files import read_blocks
    from engine.frontend.echo.canceller import EchoCanceller

    recognizer.reset()
    recognizer.canceller = canceller = EchoCanceller()
    for block in read_blocks(fspath(file), channel):
        for start in range(0, block.shape[1], _ECHO_SAMPLES):
            yield from recognizer.feed_lazily(canceller.feed(*block[:, start : start + _ECHO_SAMPLES]))
    yield from recognizer.feed_lazily(canceller.finish())
    yield from recognizer.finish()


def read_take(file: PathName) -> "np.ndarray":
    """A short recording, whole. One that is far too long is refused before it fills the memory."""
    import numpy as np

    from app.audio.files import read_blocks
    from engine.frontend import RATE

    blocks = []
    for block in read_blocks(fspath(file)):
        blocks.append(block)
        if sum(map(len, blocks)) > _LONGEST_TAKE_SECONDS * RATE:
            raise DemivoxError(f"{file}: a take may last at most {_LONGEST_TAKE_SECONDS} seconds")
    return np.concatenate(blocks)


def results(utterance: "Utterance", entries: "Sequence[Entry]", accepted: bool | None = None) -> list[Result]:
    """One for each phrase of a chain. Speech that fits no phrase at all has an empty one."""
    accepted = utterance.accepted if accepted is None else accepted
    found, by_text = [], {entry.phrase.text: entry for entry in entries}
    for each in utterance.recognitions:
        entry = by_text.get(each.phrase)
        said = entry.slots if entry else None
        slots = None if said is None else {name: "".join(values) for name, values in said.items()}
        times, keys = (float(each.start), float(each.end)), entry.output if entry else ""
        alternatives = tuple(match.said.text for match in utterance.alternatives)
        found.append(Result(*times, each.phrase, accepted, float(each.confidence), keys, slots, alternatives))
    return found or [Result(float(utterance.start), float(utterance.end), "", False, 0.0, "")]


def active_dictionaries(names: Iterable[PathName], window: Sequence[str] = ()) -> "Active":
    """Exactly those files or names, the first winning a clash; with none, those that are always on."""
    from app.scripts.process import read_scripts_once
    from app.settings import load_settings
    from app.store.dictionaries import Library
    from engine.dictionary.active import combine

    library = Library(dictionaries_folder())
    library.set_script_lists(read_scripts_once(is_allowed=load_settings()[0].scripts).values)
    dictionaries = [library.resolve(fspath(name)) for name in names]
    for each in dictionaries:
        if not each.entries:
            advice = f'{each.path}: there are no phrases in it; a line is written "phrase = output"'
            raise DemivoxError("\n".join([*map(str, each.problems[:5]), advice]))
    return combine(dictionaries) if dictionaries else library.active(window=window)


def phrases_to_spot(written: Iterable[str]) -> "list[Phrase]":
    """Each may have a reading, as in "kubectl [cube control]"."""
    from engine.readings.pronouncer import Pronouncer

    pronouncer, phrases = Pronouncer(), {}
    for each in written:
        text, _, reading = each.strip().removesuffix("]").partition("[")
        try:
            phrase = pronouncer.phrase(text.strip(), reading or None)
        except DemivoxError as error:
            raise DemivoxError(f'the phrase "{each[:60]}": {error}') from error
        if not phrase.words:
            raise DemivoxError(f"{phrase.text} is a taught sound; only words can be found in running speech")
        phrases[phrase.text] = phrase
    return list(phrases.values())


def stored_profile(folder: PathName | None) -> "Profile | None":
    if folder is None:
        return None
    from engine.voice.profile import Profile

    return Profile.load(Path(folder))
