"""Two streams in, one out. How they are chunked makes no difference.

While nothing is played, and while nothing of it reaches the microphone, the samples come out just as they went in.
"""

import numpy as np

from engine.frontend.echo import LONGEST_DELAY, SIZE, STEP, TAPS, delay, frames, kalman, residual
from engine.frontend.samples import usable

_OVERLAP = SIZE - STEP
_ECHO_LASTS_SAMPLES = (LONGEST_DELAY + TAPS) * STEP  # after the last that was played
_FORGOTTEN_SAMPLES = _ECHO_LASTS_SAMPLES + (frames.RECORDED + 1) * STEP  # by then, every recorded level is zero again
_AUDIBLE = 1e-4
_WINDOW = np.sqrt(np.hanning(SIZE + 1)[:-1] * 2 * STEP / SIZE).astype(np.float32)
_NO_ECHO_DECIBELS = 100.0


# An utterance that tops its echo by less may be nothing else. Up to the second figure, some of its words may be echo.
ONLY_ECHO_DECIBELS, CLEAR_OF_ECHO_DECIBELS = 7.0, 14.0


class EchoCanceller:
    def __init__(self, previous: "EchoCanceller | None" = None, *, amid_sound: bool = False) -> None:
        """It takes over from `previous`. With `amid_sound`, something may have been played just before it begins."""
        self._parts = tuple(np.zeros(1, part.STATE) for part in (frames, delay, kalman, residual))
        self._parts[0]["lag"] = delay.NONE
        self._levels = np.zeros((frames.RECORDED, 2), np.float32)
        # All three begin at the sample at which the next frame does.
        self._heard = self._played = self._taken = np.zeros(_OVERLAP, np.float32)
        self._frame = 0
        self._given = 0  # samples of the stream
        self._is_caught_up = True  # no samples are held back
        self._sounded_at = -2 * _FORGOTTEN_SAMPLES  # the last audible sample before the next frame
        # Speech that begins before this sample may be the echo of a sound that this canceller was never given.
        self._unknown_echo_until = -np.inf
        if amid_sound:
            self._unknown_echo_until = _ECHO_LASTS_SAMPLES
        elif previous:
            until = max(previous._sounded_at + _ECHO_LASTS_SAMPLES, previous._unknown_echo_until)
            self._unknown_echo_until = until - previous._given

    @property
    def hears_echo(self) -> bool:
        return bool(self._parts[0]["lag"][0] != delay.NONE)

    def feed(self, heard: np.ndarray, played: np.ndarray) -> np.ndarray:
        """Both are equally long. While something is played, the last few samples come with the next call."""
        origin, heard = self._frame * STEP - _OVERLAP, usable(heard)
        self._heard = np.concatenate([self._heard, heard])
        self._played = np.concatenate([self._played, usable(played)])
        count = (len(self._heard) - _OVERLAP) // STEP
        if origin - self._sounded_at > _FORGOTTEN_SAMPLES and self._is_caught_up and not self._played.any():
            self._advance(count, len(heard))  # as it is for most of the day
            return heard
        taken = np.zeros(len(self._heard), np.float32)
        taken[:_OVERLAP] = self._taken
        numbers = self._frame + np.arange(count)
        self._levels[numbers % frames.RECORDED] = 0
        sounds = origin + np.flatnonzero(np.abs(self._played) > _AUDIBLE)
        is_quiet = not len(sounds) and origin - self._sounded_at > _ECHO_LASTS_SAMPLES
        if not is_quiet:
            self._work(numbers, np.append(self._sounded_at, sounds), taken)
        ready = len(self._heard) if is_quiet else count * STEP
        cleaned = (self._heard - taken)[max(self._given - origin, 0) : ready]
        self._is_caught_up = is_quiet
        self._advance(count, len(cleaned))
        self._taken = taken[count * STEP : count * STEP + _OVERLAP]
        return cleaned

    def finish(self) -> np.ndarray:
        """The samples that were held back."""
        owed = self._frame * STEP - _OVERLAP + len(self._heard) - self._given
        return self.feed(*np.zeros((2, SIZE), np.float32))[:owed]

    def explains(self, first: int, last: int) -> bool:
        return self.decibels_over_echo(first, last) < ONLY_ECHO_DECIBELS

    def decibels_over_echo(self, first: int, last: int) -> float:
        """By how much the sound tops the echo in it. Both are counted in samples back from the last that was given."""
        if self._given - first < self._unknown_echo_until:
            return 0.0
        numbers = np.arange((self._given - first + SIZE // 2) // STEP, (self._given - last + SIZE // 2) // STEP)
        whole, echo = self._levels[numbers[(numbers >= 0) & (numbers < self._frame)] % frames.RECORDED].sum(axis=0)
        if whole > 0 and not self.hears_echo and delay.may_be_heard(self._parts[1]):
            return 0.0
        return float(10 * np.log10(whole / echo)) if echo > 0 and whole > 0 else _NO_ECHO_DECIBELS

    def _advance(self, frame_count: int, given: int) -> None:
        self._given += given
        self._frame += frame_count
        self._heard, self._played = self._heard[frame_count * STEP :], self._played[frame_count * STEP :]

    def _work(self, numbers: np.ndarray, sounds: np.ndarray, taken: np.ndarray) -> None:
        """A frame is worked on if something was played shortly before its start."""
        starts = np.arange(len(numbers) + 1) * STEP
        places = starts + self._frame * STEP - _OVERLAP
        sounded_at = sounds[np.searchsorted(sounds, places) - 1]
        self._sounded_at = int(sounded_at[-1])
        (active,) = np.nonzero((places - sounded_at)[:-1] <= _ECHO_LASTS_SAMPLES)
        if not len(active):
            return
        samples = starts[active, None] + np.arange(SIZE)
        heard, played = np.fft.rfft(np.stack([self._heard[samples], self._played[samples]]) * _WINDOW, norm="ortho")
        spectra = frames.corrections(heard, played, numbers[active], self._parts, self._levels)
        if self.hears_echo:
            for start, piece in zip(starts[active], np.fft.irfft(spectra, norm="ortho") * _WINDOW, strict=True):
                taken[start : start + SIZE] += piece


def warm_up_canceller() -> None:
    """Takes its kernels through their work once."""
    sound, canceller = np.ones(2 * SIZE, np.float32), EchoCanceller()
    canceller.feed(sound, sound)
    canceller.explains(len(sound), 0)
