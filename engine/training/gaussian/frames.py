"""The augmented speech that the Gaussian models learn from, as cepstra less their running mean."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from tqdm import tqdm

from engine.frontend.cepstrum import CepstralMean, mel_cepstra, quietest_spectrum, speech_frames
from engine.frontend.spectrum import power_spectra
from engine.training.data.augmentation import MILD, Augmenter
from engine.training.data.corpus import Aligned, Corpus
from engine.training.data.sampling import times_an_epoch
from engine.units.tying import Tying

_CEPSTRA = 18
_CHUNK = 50_000


@dataclass(frozen=True, eq=False)
class Frames:
    cepstra: np.ndarray
    states: np.ndarray
    voices: np.ndarray  # index into VOICES; "mixed" where the speaker's sex is unknown
    starts: np.ndarray  # the first frame of each piece, and the end of the last
    prior_mean: np.ndarray
    context: int = 8  # frames on each side

    @cached_property
    def _piece_of(self) -> np.ndarray:
        return np.repeat(np.arange(len(self.starts) - 1, dtype=np.int32), np.diff(self.starts))

    def rows(self, index: np.ndarray) -> np.ndarray:
        """These frames side by side with their neighbours in the same piece."""
        piece = self._piece_of[index, None]
        around = index[:, None] + np.arange(-self.context, self.context + 1)
        around = around.clip(self.starts[piece], self.starts[piece + 1] - 1)
        return self.cepstra.take(around, axis=0).reshape(len(index), around.shape[1] * self.cepstra.shape[1])

    def sample(self, most: int) -> np.ndarray:
        return np.arange(0, len(self.states), 1 + len(self.states) // most)

    def features(self, index: np.ndarray, projection: np.ndarray) -> np.ndarray:
        return np.concatenate(
            [self.rows(part) @ projection for part in np.array_split(index, 1 + len(index) // _CHUNK)]
        )


def training_frames(corpus: Corpus, aligned: Aligned, tying: Tying, rng: np.random.Generator) -> Frames:
    clean = [power_spectra(aligned[i][0].samples()) for i in rng.integers(len(aligned), size=500)]
    prior = np.mean([speech_frames(mel_cepstra(p, quietest_spectrum(p), _CEPSTRA)).mean(axis=0) for p in clean], axis=0)
    augmenter, cepstra, states, voices = Augmenter(corpus, MILD, rng), [], [], []
    epoch = [pair for pair in aligned for _ in range(times_an_epoch(pair[0])) if rng.random() < pair[0].weight ** 1.5]
    for recording, names in tqdm(epoch, "augmenting", disable=None):
        pieces = list(augmenter.pieces(recording, names, 0.7))
        own = [mel_cepstra(piece.power, piece.noise, _CEPSTRA) for piece in pieces]
        mean = CepstralMean(prior)
        if len(own) > 1:  # one word's mean is not the voice's, however often it is counted
            for frames in own * int(rng.choice([0, 1, 4])):  # from a cold start to a voice that is well known
                mean = mean.including(frames)
        cepstra += [frames - mean.including(frames).mean for frames in own]
        states += [tying.states[piece.names] for piece in pieces]
        voice = 0 if recording.main_speaker else {"M": 1, "F": 2}.get(recording.sex, 0)
        voices += [np.full(len(frames), voice, np.int8) for frames in own]
    starts = np.cumsum([0, *map(len, states)])
    return Frames(np.concatenate(cepstra), np.concatenate(states), np.concatenate(voices), starts, prior)
