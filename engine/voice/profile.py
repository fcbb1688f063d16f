"""A voice profile: a folder with one file, which holds the recordings and what was learned from them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from engine.errors import DemivoxError
from engine.readings.phones import PHONES
from engine.storage import load_arrays, save_arrays
from engine.vocabulary import Phrase
from engine.voice.use.counts import Usage

FILE_NAME = "profile.npz"
SOUND_NETWORK = "sounds"
CONFIDENCE_SHIFT = "confidence_shift"  # in log odds, among what was learned for a scorer; older fits have none
_VERSION = 2

Arrays = Mapping[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Take:
    phrase: Phrase
    samples: np.ndarray
    missed: bool = False  # in use it was not acted on, and its phrase is that of the repeat which followed
    number: int = 0  # by which a fit names the takes that it was made from


@dataclass(frozen=True, eq=False)
class Profile:
    takes: tuple[Take, ...] = ()  # enrolled or confirmed by the user
    sounds: Mapping[str, tuple[np.ndarray, ...]] = field(default_factory=dict)
    # All of `learned` can be worked out again from the recordings, and is when the models are not `fitted_to`.
    learned: Mapping[str, Arrays] = field(default_factory=dict)  # by scorer, and SOUND_NETWORK
    fitted_to: str = ""
    uses: tuple[Take, ...] = ()  # of phrases and sounds, kept from everyday use
    usage: Usage = field(default_factory=Usage)

    @property
    def sounds_with_uses(self) -> dict[str, tuple[np.ndarray, ...]]:
        return {
            name: (*takes, *(use.samples for use in self.uses if use.phrase.text == f"<{name}>"))
            for name, takes in self.sounds.items()
        }

    def numbered(self, takes: Sequence[Take]) -> list[Take]:
        """New takes, with numbers that this profile has not used."""
        last = max((take.number for take in (*self.takes, *self.uses)), default=0)
        return [replace(take, number=number) for number, take in enumerate(takes, last + 1)]

    @staticmethod
    def exists(folder: Path) -> bool:
        return (Path(folder) / FILE_NAME).is_file()

    @classmethod
    def load(cls, folder: Path) -> "Profile":
        if not cls.exists(folder):
            raise DemivoxError(f"{folder}: there is no profile here; `demivox enroll` or `demivox teach` makes one")
        path = Path(folder) / FILE_NAME
        stored = load_arrays(path, _VERSION)
        try:
            index = json.loads(stored["index"].tobytes())
            pieces = np.split(stored["pcm"], np.cumsum(stored["lengths"])[:-1])
            audio = [pcm * gain for pcm, gain in zip(pieces, stored["gains"].astype(np.float32), strict=False)]
            return cls(
                takes=tuple(_take({"number": n} | take, audio.pop(0)) for n, take in enumerate(index["takes"], 1)),
                sounds={name: tuple(audio.pop(0) for _ in range(count)) for name, count in index["sounds"].items()},
                uses=tuple(_take(take, audio.pop(0)) for take in index.get("uses", ())),
                learned={part: {n: stored[f"{part}.{n}"] for n in names} for part, names in index["learned"].items()},
                fitted_to=index["fitted_to"],
                usage=Usage.from_json(index["usage"]) if "usage" in index else Usage(),
            )
        except (KeyError, ValueError, IndexError, TypeError, AttributeError) as error:
            raise DemivoxError(f"{path}: the file is damaged") from error

    def save(self, folder: Path) -> None:
        index = {
            "takes": [_described(take) for take in self.takes],
            "uses": [_described(take) for take in self.uses],
            "usage": self.usage.as_json(),
            "sounds": {name: len(takes) for name, takes in self.sounds.items()},
            "learned": {part: list(arrays) for part, arrays in self.learned.items()},
            "fitted_to": self.fitted_to,
        }
        audio = [*(take.samples for take in self.takes), *(take for takes in self.sounds.values() for take in takes)]
        audio += [take.samples for take in self.uses]
        gains = [np.abs(samples).max(initial=1e-9) / 32767 for samples in audio]
        pcm = [np.round(samples / gain).astype(np.int16) for samples, gain in zip(audio, gains, strict=True)]
        arrays = {
            "index": np.frombuffer(json.dumps(index).encode(), np.uint8),
            "pcm": np.concatenate([np.zeros(0, np.int16), *pcm]),
            "lengths": np.array([len(samples) for samples in audio], np.int64),
            "gains": np.array(gains, np.float32),
            **{f"{part}.{name}": array for part, arrays in self.learned.items() for name, array in arrays.items()},
        }
        save_arrays(Path(folder) / FILE_NAME, _VERSION, arrays)


def _described(take: Take) -> dict:
    return {"text": take.phrase.text, "words": take.phrase.words, "missed": take.missed, "number": take.number}


def _take(take: dict, samples: np.ndarray) -> Take:
    words = tuple(tuple(tuple(reading) for reading in readings) for readings in take["words"])
    if not all(phone in PHONES for readings in words for reading in readings for phone in reading):
        raise ValueError("unknown phone")
    return Take(Phrase(take["text"], words), samples, take.get("missed", False), take["number"])
