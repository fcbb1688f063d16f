"""A voice profile: a folder with one file, which holds the recordings and what was learned from them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from engine.errors import DemivoxError
from engine.readings.phones import PHONES
from engine.storage import load_arrays, save_arrays
from engine.vocabulary import Phrase

FILE_NAME = "profile.npz"
SOUND_NETWORK = "sounds"
_VERSION = 1

Arrays = Mapping[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Take:
    phrase: Phrase
    samples: np.ndarray


@dataclass(frozen=True, eq=False)
class Profile:
    takes: tuple[Take, ...] = ()
    sounds: Mapping[str, tuple[np.ndarray, ...]] = field(default_factory=dict)
    # All of `learned` can be worked out again from the recordings, and is when the models are not `fitted_to`.
    learned: Mapping[str, Arrays] = field(default_factory=dict)  # by scorer, and SOUND_NETWORK
    fitted_to: str = ""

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
                tuple(Take(_phrase(take), audio.pop(0)) for take in index["takes"]),
                {name: tuple(audio.pop(0) for _ in range(count)) for name, count in index["sounds"].items()},
                {part: {name: stored[f"{part}.{name}"] for name in names} for part, names in index["learned"].items()},
                index["fitted_to"],
            )
        except (KeyError, ValueError, IndexError, TypeError, AttributeError) as error:
            raise DemivoxError(f"{path}: the file is damaged") from error

    def save(self, folder: Path) -> None:
        index = {
            "takes": [{"text": take.phrase.text, "words": take.phrase.words} for take in self.takes],
            "sounds": {name: len(takes) for name, takes in self.sounds.items()},
            "learned": {part: list(arrays) for part, arrays in self.learned.items()},
            "fitted_to": self.fitted_to,
        }
        audio = [*(take.samples for take in self.takes), *(take for takes in self.sounds.values() for take in takes)]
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


def _phrase(take: dict) -> Phrase:
    words = tuple(tuple(tuple(reading) for reading in readings) for readings in take["words"])
    if not all(phone in PHONES for readings in words for reading in readings for phone in reading):
        raise ValueError("unknown phone")
    return Phrase(take["text"], words)
