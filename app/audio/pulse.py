"""Capture from a PulseAudio or PipeWire server.

Through PortAudio, the stream of an unplugged microphone is silently moved to the speakers' monitor, and a frozen
server blocks every call. Here the stream is pinned to its source, and every wait has a time limit.
"""

import ctypes
import os
import shutil
import sys
import time
from collections.abc import Callable
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from app.audio import libpulse
from app.audio.channels import heard_channels, split_name
from app.audio.files import Resampler
from app.audio.halving import Halver
from app.audio.quiet import QuietWatch
from app.audio.source import BLOCK_SECONDS, QUIET_BLOCK_SECONDS, SILENCE, WAIT_SECONDS, Audio, Device
from engine.errors import DemivoxError
from engine.frontend import RATE

_ANSWER_SECONDS = 1.5
_CURE = "If it does not come back, restart it: systemctl --user restart pipewire-pulse (or pulseaudio)."


def is_in_use() -> bool:
    """Whether this desktop has such a server, running or not: a dead one must not make us take the hardware."""
    if sys.platform != "linux":
        return False
    folder = Path(os.environ.get("XDG_RUNTIME_DIR") or "/nonexistent", "pulse")
    # Any client makes that folder, so alone it does not show that there ever was a server.
    expected = os.access(folder, os.X_OK) and any(map(shutil.which, ("pulseaudio", "pipewire-pulse")))
    if not (os.environ.get("PULSE_SERVER") or expected or os.access(folder / "native", os.F_OK)):
        return False
    try:
        libpulse.load()
    except OSError:
        return False
    return True


@dataclass(frozen=True)
class Input:
    device: Device
    muted: bool
    channels: int
    channel_map: bytes  # a pa_channel_map


class Server:
    """One connection."""

    def __init__(self) -> None:
        self.pulse = libpulse.load()
        self.mainloop = self.pulse.pa_mainloop_new()
        self.context = self.pulse.pa_context_new(self.pulse.pa_mainloop_get_api(self.mainloop), b"demivox")
        try:
            if self.pulse.pa_context_connect(self.context, None, libpulse.NO_AUTOSPAWN, None) < 0:
                raise DemivoxError(f"The sound server is not running. {_CURE}")
            self.wait_until(lambda: self.pulse.pa_context_get_state(self.context) == libpulse.CONTEXT_READY)
        except DemivoxError:
            self.close()
            raise

    def inputs(self) -> list[Input]:
        """The microphones, the default first. What the speakers play (a monitor) is never one."""
        found: list[Input] = []
        default = ""

        def on_source(_context: int, pointer: Any, at_end: int, _data: int) -> None:
            if not at_end and (info := pointer.contents).monitor_of_sink == libpulse.INVALID_INDEX:
                device = Device(_text(info.name), _text(info.description or info.name))
                found.append(Input(device, bool(info.mute), info.sample_spec.channels, bytes(info.channel_map)))

        def on_server(_context: int, pointer: Any, _data: int) -> None:
            nonlocal default
            default = _text(pointer.contents.default_source_name) if pointer else ""

        source_callback, server_callback = libpulse.OnSource(on_source), libpulse.OnServer(on_server)
        self.complete(self.pulse.pa_context_get_source_info_list(self.context, source_callback, None))
        self.complete(self.pulse.pa_context_get_server_info(self.context, server_callback, None))
        return sorted(found, key=lambda each: each.device.name != default)

    def default_output(self) -> str:
        names = []

        def on_server(_context: int, pointer: Any, _data: int) -> None:
            names.append(_text(pointer.contents.default_sink_name) if pointer else "")

        callback = libpulse.OnServer(on_server)
        self.complete(self.pulse.pa_context_get_server_info(self.context, callback, None))
        return "".join(names)

    def watch(self, events: int, changed: Callable[[], None]) -> None:
        self._on_change = libpulse.OnChange(lambda *_: changed())  # it must outlive this call
        self.pulse.pa_context_set_subscribe_callback(self.context, self._on_change, None)
        self.complete(self.pulse.pa_context_subscribe(self.context, events, None, None))

    def connect(self, stream: int | None, source: str, sizes: libpulse.BufferSizes, flags: int) -> bool:
        """Returns whether the stream records."""
        if not stream or self.pulse.pa_stream_connect_record(stream, source.encode(), ctypes.byref(sizes), flags):
            return False
        self.wait_until(lambda: self.pulse.pa_stream_get_state(stream) >= libpulse.STREAM_READY)
        return bool(self.pulse.pa_stream_get_state(stream) == libpulse.STREAM_READY)

    def take(self, stream: int | None) -> tuple[np.ndarray, bool]:
        """All that has arrived since the last hole, and whether there was one."""
        pieces, hole = [], False
        address, size = ctypes.c_void_p(), ctypes.c_size_t()
        pointers = ctypes.byref(address), ctypes.byref(size)
        while self.pulse.pa_stream_peek(stream, *pointers) == 0 and size.value:
            if address:
                pieces.append(ctypes.string_at(address, size.value))
            else:
                pieces, hole = [], True
            self.pulse.pa_stream_drop(stream)
        return np.frombuffer(bytearray().join(pieces), np.float32), hole

    def complete(self, operation: int | None) -> None:
        if not operation:
            raise DemivoxError(f"The sound server is not running. {_CURE}")
        try:
            self.wait_until(lambda: self.pulse.pa_operation_get_state(operation) != libpulse.OPERATION_RUNNING)
        finally:
            self.pulse.pa_operation_cancel(operation)  # its callback is about to be freed
            self.pulse.pa_operation_unref(operation)

    def wait_until(self, done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _ANSWER_SECONDS
        while not done():
            if time.monotonic() > deadline:
                raise DemivoxError(f"The sound server does not answer. {_CURE}")
            self.work(0.1)

    def work(self, timeout: float) -> None:
        """Wait for the server to say something, and take in all that it has said."""
        self.pulse.pa_mainloop_prepare(self.mainloop, int(timeout * 1e6))
        self.pulse.pa_mainloop_poll(self.mainloop)
        self.pulse.pa_mainloop_dispatch(self.mainloop)
        while self.pulse.pa_mainloop_iterate(self.mainloop, 0, None) > 0:
            pass
        if self.pulse.pa_context_get_state(self.context) > libpulse.CONTEXT_READY:
            raise DemivoxError(f"The sound server is not running. {_CURE}")

    def close(self) -> None:
        self.pulse.pa_context_disconnect(self.context)
        self.pulse.pa_context_unref(self.context)
        self.pulse.pa_mainloop_free(self.mainloop)


class PulseStream:
    """A named microphone, or whichever is the default."""

    def __init__(self, name: str) -> None:
        self._name, channel = split_name(name)
        self._server = Server()
        self._pulse = self._server.pulse
        self._stream: int | None = None
        self._quiet = QuietWatch(2 * RATE)
        self._gathered: list[np.ndarray] = []
        self._had_hole = False
        self._sources_changed, self._is_eager = False, True
        try:
            events = libpulse.SOURCE_EVENTS | libpulse.SERVER_EVENTS
            self._server.watch(events, lambda: setattr(self, "_sources_changed", True))
            self._input = self._pick()
            self._heard = heard_channels(self._input.device.label, self._input.channels, channel)
            self._mixer, self._halver = Resampler(RATE), Halver()  # told that the rate is right, it only mixes
            self._record()
        except DemivoxError:
            self.close()
            raise

    def read(self, eager: bool) -> Audio:
        if eager != self._is_eager:  # larger blocks let the server and the sound card sleep too
            self._is_eager = eager
            if operation := self._pulse.pa_stream_set_buffer_attr(
                self._stream, ctypes.byref(self._sizes()), None, None
            ):
                self._pulse.pa_operation_unref(operation)
        self._server.work(WAIT_SECONDS if eager else 0)
        gone = self._pulse.pa_stream_get_state(self._stream) != libpulse.STREAM_READY
        if self._sources_changed or gone:
            self._sources_changed = False
            if self._pick().device.name != self._input.device.name or gone:
                raise DemivoxError(f'The microphone "{self._input.device.label}" was unplugged or replaced.')
        self._gather()
        frames, hole = np.concatenate(self._gathered), self._had_hole
        self._gathered, self._had_hole = [], False
        return Audio(self._halver.convert(self._mixer.convert(frames)) if len(frames) else SILENCE, hole)

    def is_still_quiet(self) -> bool:
        self._server.work(0)
        return self._quiet.is_quiet(self._gather()) and not (self._sources_changed or self._had_hole)

    def close(self) -> None:
        if self._stream:
            self._pulse.pa_stream_unref(self._stream)
        self._server.close()

    def _gather(self) -> np.ndarray:
        values, hole = self._server.take(self._stream)
        if hole:
            self._gathered, self._had_hole = [], True
        self._gathered.append(values.reshape(-1, self._input.channels)[:, self._heard])
        return self._gathered[-1]

    def _pick(self) -> Input:
        inputs = [each for each in self._server.inputs() if not self._name or self._name in astuple(each.device)]
        if not inputs and self._name:
            raise DemivoxError(f'The microphone "{self._name}" is not plugged in. Plug it in, or choose another.')
        if not inputs:
            raise DemivoxError("No microphone is plugged in.")
        if inputs[0].muted:
            raise DemivoxError(f'The microphone "{inputs[0].device.label}" is muted. Unmute it in the sound settings.')
        return inputs[0]

    def _sizes(self) -> libpulse.BufferSizes:
        frames = int(2 * RATE * (BLOCK_SECONDS if self._is_eager else QUIET_BLOCK_SECONDS))
        return libpulse.BufferSizes(*[libpulse.DEFAULT_SIZE] * 4, frames * 4 * self._input.channels)

    def _record(self) -> None:
        # Every channel is taken as it is: asked for fewer, the server would mix them all in.
        spec = libpulse.SampleSpec(libpulse.FLOAT32, 2 * RATE, self._input.channels)
        flags = libpulse.NO_REMIX_CHANNELS | libpulse.DONT_MOVE | libpulse.EARLY_REQUESTS
        self._stream = self._pulse.pa_stream_new(
            self._server.context, b"voice commands", ctypes.byref(spec), self._input.channel_map
        )
        if not self._server.connect(self._stream, self._input.device.name, self._sizes(), flags):
            raise DemivoxError(f'The microphone "{self._input.device.label}" cannot be opened.')


def _text(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace")
