"""Gives each sample of the microphone the sample that was played with it.

The two arrive by different ways and clocks. Exact timing is the canceller's job. It needs only that the played sound
is never the later one, and that the distance stays the same until it is told otherwise.
"""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from app.audio.source import SILENCE, Audio, Played
from engine.errors import DemivoxError
from engine.frontend import RATE

_HEAD_START_SAMPLES = round(0.08 * RATE)  # more than one fragment of the played sound
# Where the played stream lags or leads by more, the two are lined up anew.
_MOST_BEHIND_SAMPLES, _MOST_AHEAD_SAMPLES = round(0.3 * RATE), round(0.25 * RATE)
_ECHO_SAMPLES = RATE  # for which the room may still echo what was played
_RETRY_SECONDS, _LONGEST_RETRY_SECONDS = 0.5, 30.0


class Pairing:
    def __init__(self, open_played: Callable[[], Played], clock: Callable[[], float] = time.monotonic) -> None:
        self._open_played = open_played
        self._clock = clock
        self._stream: Played | None = None
        self._retry_at, self._retry_seconds = clock(), _RETRY_SECONDS
        self._heard = self._played = SILENCE  # not given yet
        self._lead = 0  # samples by which the played stream has come further than the microphone's
        self._is_flowing = self._was_ahead = False
        self._is_anew = False  # and no samples have been given since
        self._samples_since_sound = _ECHO_SAMPLES

    def paired(self, audio: Audio) -> Audio:
        """While something is played, the last tenth of a second comes with the next call."""
        heard, played = self._lined_up(audio)
        paired = replace(audio, samples=heard, played=played, played_anew=self._is_anew)
        if len(heard):
            self._is_anew = False
        return paired

    def close(self) -> None:
        stream, self._stream = self._stream, None
        self._forget()
        if stream:
            stream.close()

    def _lined_up(self, audio: Audio) -> tuple[np.ndarray, np.ndarray]:
        if audio.after_gap:
            self._forget()
        played, heard = (
            self._read(),
            np.concatenate([self._heard, audio.samples]) if len(self._heard) else audio.samples,
        )
        self._lead += len(played) - len(audio.samples)
        # A thread that stalls between reading the two makes the played stream seem ahead, but only once.
        is_ahead = self._lead >= _MOST_AHEAD_SAMPLES
        is_lined_up = self._is_flowing and self._lead > -_MOST_BEHIND_SAMPLES and not (is_ahead and self._was_ahead)
        self._was_ahead = is_ahead and is_lined_up
        if len(played) and not is_lined_up:
            self._is_flowing = self._is_anew = True
            self._lead, self._played = -_HEAD_START_SAMPLES, SILENCE
        elif self._lead <= -_MOST_BEHIND_SAMPLES:
            self._is_flowing = False  # the output rests
        if not self._is_flowing:
            self._heard = self._played = SILENCE
            return heard, np.zeros(len(heard), np.float32)
        self._samples_since_sound = 0 if played.any() else min(self._samples_since_sound + len(played), _ECHO_SAMPLES)
        # Both begin at the first sample that is not given yet. Played samples for those that were given are dropped.
        size = max(len(heard) + self._lead, 0)
        if self._samples_since_sound >= _ECHO_SAMPLES:
            self._heard, self._played = SILENCE, np.zeros(max(self._lead, 0), np.float32)
            return heard, np.zeros(len(heard), np.float32)
        played = np.concatenate([np.zeros(size, np.float32), self._played, played])
        played = played[len(played) - size :]
        count = min(size, len(heard))
        self._heard, self._played = heard[count:], played[count:]
        return heard[:count], played[:count]

    def _forget(self) -> None:
        self._heard = self._played = SILENCE
        self._is_flowing = False
        self._samples_since_sound = _ECHO_SAMPLES

    def _read(self) -> np.ndarray:
        """Nothing while the played sound cannot be read. demivox works without it, and `doctor` tells why."""
        try:
            if not self._stream and self._clock() >= self._retry_at:
                self._stream = self._open_played()
            played = self._stream.read() if self._stream else SILENCE
        except DemivoxError:
            if self._stream:
                self._stream.close()
            self._stream, self._is_flowing = None, False
            self._retry_at = self._clock() + self._retry_seconds
            self._retry_seconds = min(2 * self._retry_seconds, _LONGEST_RETRY_SECONDS)
            return SILENCE
        if len(played):
            self._retry_seconds = _RETRY_SECONDS
        return played
