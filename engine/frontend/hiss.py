"""Tells when a held hiss, "sss" or "shh", begins and ends. It needs no teaching.

The "s" of a word is as sharp, but it is shorter, it swells and fades, or it follows a voice. Breath and most
noises are duller, and keys are too uneven.
"""

from collections import deque

import numpy as np

from engine.frontend import HOP
from engine.frontend.samples import usable
from engine.frontend.spectrum import EMPHASIS, FREQUENCIES, power_spectra

BEGINS_AFTER = 13  # frames
_SWELLING_FRAMES = 4  # of those, in which it may still swell
_ENDS_AFTER, _LONGEST_FRAMES, _CALM_BEFORE = 4, 1250, 20  # frames
# In decibels:
_OVER_NOISE = 15.0
_SHARPNESS, _LEAST_SHARPNESS = 10.0, 4.0  # of the high band over the low one: in the mean, and in any frame
_UNEVENNESS, _FADING = 6.0, 1.0  # at most, at its start
_FALL = 15.0  # that ends it
_VOICED = 10.0  # of the low band over its noise
_NOISE_RISE, _NOISE_FALL = 0.03, 0.1  # decibels a frame; a share of the difference
_BANDS = np.stack([(low < FREQUENCIES) & (high > FREQUENCIES) for low, high in ((150, 1400), (2200, 5300))], axis=1)
_WEIGHTS = (_BANDS / np.maximum(EMPHASIS, 1)[:, None]).astype(np.float32)
_FLOOR = 1e-9


class HissDetector:
    """How the samples are chunked makes no difference."""

    def __init__(self) -> None:
        self.is_hissing = False
        self.frame = 0
        self._samples = np.zeros(0, np.float32)
        self._noise: np.ndarray | None = None
        self._run: deque[np.ndarray] = deque(maxlen=BEGINS_AFTER)  # the levels of the hissing frames so far
        self._calm = _CALM_BEFORE  # frames since a voice
        self._began = self._missing = 0

    def feed(self, samples: np.ndarray) -> list[tuple[int, bool]]:
        """The frames at which a hiss was known to have begun, or ended, with which it was."""
        self._samples = np.concatenate([self._samples, usable(samples)])
        levels = 10 * np.log10(power_spectra(self._samples) @ _WEIGHTS + _FLOOR)
        self._samples = self._samples[len(levels) * HOP :]
        changes = []
        for level in levels:
            was_hissing = self.is_hissing
            self._follow(level)
            self.frame += 1
            if self.is_hissing != was_hissing:
                changes.append((self.frame, self.is_hissing))
        return changes

    def _follow(self, level: np.ndarray) -> None:
        noise = level if self._noise is None else self._noise
        self._noise = noise + np.clip(_NOISE_FALL * (level - noise), None, _NOISE_RISE)
        (low, high), (low_noise, high_noise) = level.tolist(), noise.tolist()
        is_voiced = low > low_noise + _VOICED and high < low + _LEAST_SHARPNESS
        is_sharp = high > high_noise + _OVER_NOISE and not is_voiced
        if self.is_hissing:
            self._missing = 0 if is_sharp and high > self._run[-1][1] - _FALL else self._missing + 1
            if self._missing >= _ENDS_AFTER or self.frame - self._began > _LONGEST_FRAMES:  # a tap, or a kettle
                self.is_hissing = False
                self._run.clear()
                self._calm = 0 if is_sharp else _CALM_BEFORE
        elif is_sharp and self._calm >= _CALM_BEFORE:
            self._run.append(level)
            self.is_hissing = len(self._run) == BEGINS_AFTER and _is_held(np.array(self._run)[_SWELLING_FRAMES:])
            self._began, self._missing = self.frame, 0
        else:
            self._run.clear()
            self._calm = 0 if is_voiced or is_sharp else self._calm + 1


def _is_held(levels: np.ndarray) -> bool:
    low, high = levels.T
    is_steady = np.ptp(high) < _UNEVENNESS and high[-2:].mean() > high.mean() - _FADING
    return bool(is_steady and high.mean() > low.mean() + _SHARPNESS)
