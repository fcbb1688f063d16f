"""What the default output of a PulseAudio or PipeWire server plays."""

import ctypes

import numpy as np

from app.audio import libpulse
from app.audio.halving import Halver
from app.audio.pulse import Server
from app.audio.source import SILENCE
from engine.errors import DemivoxError
from engine.frontend import RATE

FRAGMENT_SECONDS = 0.06


class Monitor:
    """A `Played`. It does not keep the sound card awake."""

    def __init__(self) -> None:
        self._server = Server()
        self._stream: int | None = None
        self._halver = Halver()
        self._may_have_changed = False
        try:
            self._server.watch(libpulse.SERVER_EVENTS, lambda: setattr(self, "_may_have_changed", True))
            self.label = self._server.default_output()
            self._record()
        except DemivoxError:
            self.close()
            raise

    def read(self) -> np.ndarray:
        server = self._server
        server.work(0)
        has_changed = self._may_have_changed and server.default_output() != self.label
        self._may_have_changed = False
        if has_changed or server.pulse.pa_stream_get_state(self._stream) != libpulse.STREAM_READY:
            raise DemivoxError("The output has changed.")
        values, _ = server.take(self._stream)
        return self._halver.convert(values) if len(values) else SILENCE

    def close(self) -> None:
        if self._stream:
            self._server.pulse.pa_stream_unref(self._stream)
        self._server.close()

    def _record(self) -> None:
        if not self.label:
            raise DemivoxError("There are no speakers.")
        server, spec = self._server, libpulse.SampleSpec(libpulse.FLOAT32, 2 * RATE, 1)
        sizes = libpulse.BufferSizes(*[libpulse.DEFAULT_SIZE] * 4, 4 * int(2 * RATE * FRAGMENT_SECONDS))
        flags = libpulse.DONT_MOVE | libpulse.EARLY_REQUESTS | libpulse.DONT_INHIBIT_AUTO_SUSPEND
        self._stream = server.pulse.pa_stream_new(server.context, b"echo cancelling", ctypes.byref(spec), None)
        if not server.connect(self._stream, f"{self.label}.monitor", sizes, flags):
            raise DemivoxError(f'The sound server does not let "{self.label}" be monitored.')
