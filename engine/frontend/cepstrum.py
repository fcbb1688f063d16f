"""The Gaussian models' features: spectral subtraction, the folded mel-cepstrum and its running mean."""

from functools import cache

import numpy as np
from numba import njit

from engine.frontend.spectrum import FREQUENCIES, NOISE_LEFT, hertz, mel, peak_level

CEPSTRA = 14
CONTEXT = 6  # frames on each side from which the deltas are drawn
BAND = slice(*np.searchsorted(FREQUENCIES, [150, 5000]))
LIFTER_TERMS = 40
MEL_POINTS = 48

_MASK = 3e-5  # a floor under the utterance's peak, which makes quiet rooms and noisy ones look alike
_SPEECH_RANGE = 3.0  # frames whose first coefficient is this near the peak count towards the mean
_PRIOR_FRAMES = 60.0
_MEMORY_FRAMES = 600.0


def cosine_basis(points: int, terms: int) -> np.ndarray:
    """The first columns of the orthonormal DCT-II."""
    basis = np.cos(np.pi * np.outer(np.arange(points) + 0.5, np.arange(terms)) / points) * np.sqrt(2 / points)
    basis[:, 0] /= np.sqrt(2)
    return basis


@cache
def folded_transform(terms: int = CEPSTRA) -> np.ndarray:
    """Liftering, mel warping and the DCT as one matrix, from log spectrum to mel-cepstrum."""
    linear = FREQUENCIES[BAND]
    lifter = cosine_basis(len(linear), LIFTER_TERMS)
    points = hertz(np.linspace(mel(linear[0]), mel(linear[-1]), MEL_POINTS))
    warp = np.stack([np.interp(points, linear, row) for row in np.eye(len(linear))])
    # Scaled so that the first coefficient is the mean log power.
    return (lifter @ lifter.T @ warp @ cosine_basis(MEL_POINTS, terms) / np.sqrt(MEL_POINTS)).astype(np.float32)


@njit(cache=True, nogil=True, fastmath=True)
def _subtract(power: np.ndarray, noise: np.ndarray, level: float, first: int, last: int) -> np.ndarray:
    cleaned = np.empty((len(power), last - first), np.float32)
    room = noise[first - 2 : last + 2]
    clean = np.empty(len(room), np.float32)
    scale = np.float32(1 / (9 * level))
    for t in range(len(power)):
        frame = power[t, first - 2 : last + 2]
        for k in range(len(room)):
            clean[k] = max(frame[k] - room[k], np.float32(NOISE_LEFT) * room[k])
        # Bridging the gaps between harmonics keeps the logarithm from dwelling on the noise in them.
        for k in range(last - first):
            near, far = clean[k + 1] + clean[k + 3], clean[k] + clean[k + 4]
            cleaned[t, k] = (np.float32(3) * clean[k + 2] + near + near + far) * scale + np.float32(_MASK)
    return cleaned


def mel_cepstra(power: np.ndarray, noise: np.ndarray, terms: int = CEPSTRA) -> np.ndarray:
    cleaned = _subtract(power, noise, peak_level(power), int(BAND.start), int(BAND.stop))
    return np.log(cleaned) @ folded_transform(terms)


def quietest_spectrum(power: np.ndarray) -> np.ndarray:
    """The noise of a recording that is looked at whole."""
    return power[np.argsort(power.sum(axis=1))[: len(power) // 6 + 1]].mean(axis=0)


def speech_frames(cepstra: np.ndarray) -> np.ndarray:
    return cepstra[cepstra[:, 0] > cepstra[:, 0].max() - _SPEECH_RANGE]


def spliced(frames: np.ndarray, context: int = CONTEXT, step: int = 1) -> np.ndarray:
    """Every `step`-th frame side by side with its neighbours."""
    index = np.arange(0, len(frames), step)[:, None] + np.arange(-context, context + 1)
    return frames.take(index, axis=0, mode="clip").reshape(len(index), -1)


class CepstralMean:
    """The mean spectrum of the voice and microphone. It starts from a prior, so the first word is heard well too."""

    def __init__(self, prior: np.ndarray, frames: float = _PRIOR_FRAMES) -> None:
        self.mean, self.frames = prior, frames

    def including(self, cepstra: np.ndarray) -> "CepstralMean":
        speech = speech_frames(cepstra)
        total = self.frames + len(speech)
        mean = (self.mean * self.frames + speech.sum(axis=0)) / total
        return CepstralMean(mean.astype(np.float32), min(total, _MEMORY_FRAMES))
