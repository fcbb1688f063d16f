"""Capture through sounddevice: on Windows, on macOS, and on Linux with no sound server."""

import queue
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from app.audio.channels import choices, heard_channels, split_name
from app.audio.default_input import default_input
from app.audio.files import Resampler
from app.audio.source import BLOCK_SECONDS, SILENCE, WAIT_SECONDS, Audio, Device
from app.desktop.linux.libraries import install_line
from app.workers.threads import start_thread
from engine.errors import DemivoxError
from engine.frontend import RATE

_SPEAKERS = re.compile(r"monitor of|\.monitor|stereo ?mix|loopback|what u hear|wave out|blackhole|soundflower", re.I)
_VIRTUAL_CHANNELS = 32  # ALSA's virtual devices claim at least so many
_DEFAULT_CHECK_SECONDS = 2.0
_LOCK = threading.Lock()
_users: set[object] = set()


@contextmanager
def session() -> Iterator[Any]:
    """The sounddevice module. PortAudio reads its device list once, so it is restarted whenever nobody uses it."""
    try:
        import sounddevice
    except OSError as error:
        cure = f"Install it with: {install_line(['libportaudio.so.2'])}" if sys.platform == "linux" else str(error)
        raise DemivoxError(f"The sound library PortAudio is missing. {cure}") from error
    user = object()
    try:
        with _LOCK:
            if not _users:
                if sounddevice._initialized:
                    sounddevice._terminate()
                sounddevice._initialize()
            _users.add(user)
        yield sounddevice
    except sounddevice.PortAudioError as error:
        raise DemivoxError(f"The sound device cannot be used: {error.args[0]}") from error
    finally:
        _users.discard(user)


def microphones() -> list[Device]:
    with session() as sounddevice:
        devices = [(Device(each["name"], each["name"]), _real_channels(each)) for each in _inputs(sounddevice)]
    return [choice for device, channels in devices for choice in choices(device, channels)]


class PortAudioStream:
    """Opening and closing can block for ever, so a thread of its own does both."""

    def __init__(self, name: str) -> None:
        self._arrivals: queue.SimpleQueue[tuple[np.ndarray, bool] | DemivoxError] = queue.SimpleQueue()
        self._closing = threading.Event()
        self._resampler = Resampler(RATE)
        self._thread = start_thread("portaudio", self._capture, name)

    def read(self, eager: bool) -> Audio:
        blocks: list[np.ndarray] = []
        gap = False
        while not (blocks and self._arrivals.empty()):
            try:
                arrival = self._arrivals.get(timeout=WAIT_SECONDS)
            except queue.Empty:
                return Audio(SILENCE)
            if isinstance(arrival, DemivoxError):
                raise arrival
            block, overflowed = arrival
            if overflowed:
                blocks, gap = [], True
            blocks.append(block)
        return Audio(self._resampler.convert(np.concatenate(blocks)), gap)

    def is_still_quiet(self) -> bool:
        return False  # PortAudio wakes demivox for every block in any case

    def close(self) -> None:
        self._closing.set()
        self._thread.join(0.3)

    def _capture(self, name: str) -> None:
        try:
            if sys.platform == "darwin":
                from app.desktop.macos.permissions import require_microphone

                require_microphone()
            with session() as sounddevice:
                (name, channel), default = split_name(name), default_input()
                stream = self._open(sounddevice, _pick(_inputs(sounddevice), name), channel)
                try:
                    stream.start()
                    while not self._closing.wait(_DEFAULT_CHECK_SECONDS if default and not name else None):
                        if default_input() != default:
                            raise DemivoxError("The default microphone has changed.")
                finally:
                    stream.close()
            raise DemivoxError("The microphone has stopped. Was it unplugged?")
        except DemivoxError as error:
            self._arrivals.put(error)

    def _open(self, sounddevice: Any, device: dict[str, Any], channel: int | None) -> Any:
        heard = heard_channels(device["name"], device["max_input_channels"], channel)

        def on_block(block: np.ndarray, _frames: int, _time: object, status: Any) -> None:
            self._arrivals.put((block[:, heard].copy(), status.input_overflow))

        def open_at(rate: int) -> Any:
            self._resampler = Resampler(rate)
            return sounddevice.InputStream(
                samplerate=rate,
                blocksize=int(rate * BLOCK_SECONDS),
                device=device["index"],
                channels=max(_real_channels(device), heard.stop),  # asked for fewer, the system may mix them all in
                dtype="float32",
                callback=on_block,
                finished_callback=self._closing.set,
            )

        try:
            return open_at(RATE)
        except sounddevice.PortAudioError:
            return open_at(int(device["default_samplerate"]))


def _real_channels(device: dict[str, Any]) -> int:
    return int(device["max_input_channels"]) if device["max_input_channels"] < _VIRTUAL_CHANNELS else 2


def _inputs(sounddevice: Any) -> list[dict[str, Any]]:
    """The microphones of the default host API, the default first. Inputs that replay the speakers are left out."""
    api = sounddevice.query_hostapis(sounddevice.default.hostapi)
    devices = [sounddevice.query_devices(index) for index in api["devices"]]
    inputs = [device for device in devices if device["max_input_channels"] and not _SPEAKERS.search(device["name"])]
    if sys.platform == "win32" and len(inputs) and inputs[0]["index"] == api["devices"][0]:
        del inputs[0]  # MME's "Sound Mapper" stands for any input, Stereo Mix included
    return sorted(inputs, key=lambda device: device["index"] != api["default_input_device"])


def _pick(inputs: list[dict[str, Any]], name: str) -> dict[str, Any]:
    for device in inputs:
        if not name or _without_card_number(device["name"]) == _without_card_number(name):
            return device
    if name:
        raise DemivoxError(f'The microphone "{name}" is not plugged in. Plug it in, or choose another.')
    raise DemivoxError("No microphone is plugged in.")


def _without_card_number(name: str) -> str:
    return re.sub(r"\(hw:\d+,", "(hw:", name)
