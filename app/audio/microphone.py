"""A microphone that notices every kind of failure, tries again by itself, and never hands on old audio."""

import time
from collections.abc import Callable
from contextlib import suppress

from app.audio.devices import open_stream
from app.audio.source import SILENCE, WAIT_SECONDS, Audio, Stream
from engine.errors import DemivoxError
from engine.frontend import RATE

_STALE_SECONDS = 2.0
_STALL_SECONDS, _OPENING_SECONDS = 2.0, 10.0  # a Bluetooth headset may take long to give its first sound
_RETRY_SECONDS = 0.5
_MOST_GATHERED_SECONDS = 2.0  # of a quiet room


class Microphone:
    """A `Source`. The clock is the wall's, since on Linux the monotonic one stands still during suspend."""

    def __init__(
        self, open_device: Callable[[str], Stream] = open_stream, clock: Callable[[], float] = time.time
    ) -> None:
        self._open_device, self._clock = open_device, clock
        self._stream: Stream | None = None
        self._device = ""
        self._fault = ""
        self._gap = False
        self._gathered_seconds = 0.0
        self._last_read = self._last_audio = self._failed_at = self._allowed_silence_seconds = 0.0

    def read(self, device: str, eager: bool) -> Audio:
        if self._fault and not self._stream:
            time.sleep(WAIT_SECONDS)
        if device != self._device:
            was_open = self._stream is not None
            self.close()
            self._device, self._gap = device, was_open  # half a phrase must not be ended by another microphone
        if self._stream or not self._fault or self._since(self._failed_at) >= _RETRY_SECONDS:
            try:
                audio = self._read(eager)
            except DemivoxError as error:
                self._drop_stream()
                self._fault, self._failed_at = str(error), self._clock()
            else:
                if len(audio.samples):  # only sound itself ends a fault
                    self._fault = ""
                if not self._fault:
                    return audio
        raise DemivoxError(self._fault)

    def is_still_quiet(self) -> bool:
        gathered = self._gathered_seconds + self._since(self._last_read)
        with suppress(DemivoxError):  # the next read finds that fault
            if self._stream and gathered < _MOST_GATHERED_SECONDS and self._stream.is_still_quiet():
                self._gathered_seconds = gathered
                self._last_read = self._last_audio = self._clock()
                return True
        return False

    def close(self) -> None:
        self._drop_stream()
        self._fault, self._gap = "", False

    def _read(self, eager: bool) -> Audio:
        if not self._stream:
            self._stream = self._open_device(self._device)
            self._last_read = self._last_audio = self._clock()
            self._allowed_silence_seconds = _OPENING_SECONDS
        audio = self._stream.read(eager)
        new_seconds, self._gathered_seconds = len(audio.samples) / RATE - self._gathered_seconds, 0.0
        if max(self._since(self._last_read), new_seconds) > _STALE_SECONDS:
            self._drop_stream()  # suspended or starved: whatever is still on its way is old too
            return Audio(SILENCE, after_gap=True, dropped=audio.samples)
        self._last_read = self._clock()
        if len(audio.samples):
            self._last_audio, self._allowed_silence_seconds = self._last_read, _STALL_SECONDS
        elif self._since(self._last_audio) > self._allowed_silence_seconds:
            raise DemivoxError("No sound arrives from the microphone: it, or the sound server, has frozen.")
        gap = self._gap or audio.after_gap
        self._gap = gap and not len(audio.samples)
        return Audio(audio.samples, gap)

    def _since(self, moment: float) -> float:
        return abs(self._clock() - moment)

    def _drop_stream(self) -> None:
        if self._stream:
            self._stream.close()
        self._stream, self._gap = None, True
