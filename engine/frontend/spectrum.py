"""Power spectra of frames, and the log filterbank energies that the networks read."""

from functools import cache

import numpy as np
from numba import njit

from engine.frontend import HOP, RATE

WINDOW = 320
BINS = WINDOW // 2 + 1
FREQUENCIES = np.arange(BINS) * RATE / WINDOW
MEL_BANDS = 40
DIGITAL_SILENCE = 1e-14
NOISE_LEFT = 0.15  # share of the noise that subtraction leaves, so that no bin falls to zero

# A periodic Hann window keeps a DC offset inside bins 0 and 1, which nothing reads.
_TAPER = (0.5 - 0.5 * np.cos(2 * np.pi * np.arange(WINDOW) / WINDOW)).astype(np.float32)
# Speech falls off with frequency; this lifts the top so that one floor suits every bin.
EMPHASIS = ((1 + (FREQUENCIES / 700) ** 2) / (1 + (FREQUENCIES / 2500) ** 2)).astype(np.float32)
EMPHASIS[:2] = 0
_MEL_FLOOR = 3e-6


def frame_count(sample_count: int) -> int:
    return max(0, (sample_count - WINDOW) // HOP + 1)


def power_spectra(samples: np.ndarray, starts: np.ndarray | None = None) -> np.ndarray:
    """One row for each frame. `starts` places the frames by hand, which training uses to change the tempo."""
    if starts is None:
        starts = np.arange(frame_count(len(samples))) * HOP
    # norm="ortho" keeps numpy's transform in single precision
    return _power(np.fft.rfft(_tapered(samples, starts, _TAPER), norm="ortho"), EMPHASIS)


@njit(cache=True, nogil=True)
def _tapered(samples: np.ndarray, starts: np.ndarray, taper: np.ndarray) -> np.ndarray:
    frames = np.empty((len(starts), len(taper)), np.float32)
    for t in range(len(starts)):
        source = samples[starts[t] : starts[t] + len(taper)]
        for i in range(len(taper)):
            frames[t, i] = source[i] * taper[i]
    return frames


@njit(cache=True, nogil=True)
def _power(spectra: np.ndarray, emphasis: np.ndarray) -> np.ndarray:
    power = np.empty(spectra.shape, np.float32)
    for t in range(spectra.shape[0]):
        for k in range(spectra.shape[1]):
            power[t, k] = (spectra[t, k].real ** 2 + spectra[t, k].imag ** 2) * emphasis[k]
    return power


def peak_level(power: np.ndarray) -> float:
    """Mean bin power over the loudest 100 ms. Features are relative to it, so gain does not matter."""
    return float(np.sort(power.mean(axis=1))[-6:].mean()) + DIGITAL_SILENCE


def mel(hertz: np.ndarray | float) -> np.ndarray:
    return np.log1p(np.asarray(hertz) / 700)


def hertz(mels: np.ndarray) -> np.ndarray:
    return 700 * np.expm1(mels)


def warped(frequencies: np.ndarray, warp: float) -> np.ndarray:
    """Where to look for these frequencies. A `warp` above 1 imitates a shorter vocal tract."""
    knee = 4000 * min(warp, 1)
    return np.interp(frequencies, [0, knee, RATE / 2, RATE], [0, knee / warp, RATE / 2, RATE])


@cache
def mel_filters(bands: int = MEL_BANDS, warp: float = 1.0) -> np.ndarray:
    """Triangular filters, bins by bands."""
    edges = warped(hertz(np.linspace(mel(70), mel(5250), bands + 2)), warp)
    filters = np.stack([np.interp(FREQUENCIES, edges[b : b + 3], [0, 1, 0]) for b in range(bands)], axis=1)
    return (filters / filters.sum(axis=0)).astype(np.float32)


def log_mel(power: np.ndarray, noise: np.ndarray, warp: float = 1.0) -> np.ndarray:
    """Log filterbank energies under the utterance's peak, scaled to about -2..2: as heard, then less the noise."""
    filters = mel_filters(warp=warp)
    energies, room = power @ filters, noise @ filters
    both = np.hstack([energies, np.maximum(energies - room, np.float32(NOISE_LEFT) * room)])
    return (np.log(both / np.float32(peak_level(energies)) + np.float32(_MEL_FLOOR)) + 6) / 3
