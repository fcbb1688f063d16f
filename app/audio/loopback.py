"""What the default output plays, through the SoundCard library: WASAPI's loopback on Windows."""

import ctypes
import queue
import sys
import threading
import time
import warnings

import numpy as np

from app.audio.halving import Halver
from app.audio.source import SILENCE
from app.workers.threads import start_thread
from engine.errors import DemivoxError
from engine.frontend import RATE

_BLOCK_SECONDS, _BUFFER_SECONDS, _LOOK_SECONDS = 0.04, 0.5, 2.0
_RESTING_SECONDS = 1.0
_COM_MULTITHREADED = 0


class Loopback:
    """A `Played`. The library blocks, and sets COM up on the thread that imports it, so it has a thread of its own."""

    def __init__(self) -> None:
        self.label = "the default speakers"
        self._arrivals: queue.SimpleQueue[np.ndarray | DemivoxError] = queue.SimpleQueue()
        self._closing = threading.Event()
        self._halver = Halver()
        start_thread("loopback", self._run)

    def read(self) -> np.ndarray:
        blocks = []
        while not self._arrivals.empty():
            arrival = self._arrivals.get()
            if isinstance(arrival, DemivoxError):
                raise arrival
            blocks.append(arrival)
        return self._halver.convert(np.concatenate(blocks)) if blocks else SILENCE

    def close(self) -> None:
        self._closing.set()

    def _run(self) -> None:
        try:
            self._capture()
        except AssertionError:  # as the library answers some headsets
            self._arrivals.put(DemivoxError("The speakers cannot be recorded: their sound format is not supported."))
        except Exception as error:  # the library raises every kind
            self._arrivals.put(DemivoxError(f"The speakers cannot be recorded: {error}"))

    def _capture(self) -> None:
        import soundcard

        if sys.platform == "win32":  # the library has done this only for the thread that first imported it
            ctypes.WinDLL("ole32").CoInitializeEx(None, _COM_MULTITHREADED)
        warnings.filterwarnings("ignore", module="soundcard")
        speaker = soundcard.default_speaker()
        loopbacks = [each for each in soundcard.all_microphones(include_loopback=True) if each.isloopback]
        loopback = next(each for each in loopbacks if each.id.startswith(speaker.id))
        looked_at = sounded_at = time.monotonic()
        with loopback.recorder(2 * RATE, blocksize=int(2 * RATE * _BUFFER_SECONDS)) as recorder:
            while not self._closing.is_set():
                began = time.monotonic()
                block = recorder.record(int(2 * RATE * _BLOCK_SECONDS)).mean(axis=1, dtype=np.float32)
                # While nothing plays, the library makes silence up by the clock, which keeps no step with the sound.
                sounded_at = time.monotonic() if block.any() else sounded_at
                if time.monotonic() - sounded_at < _RESTING_SECONDS:
                    self._arrivals.put(block)
                if time.monotonic() - began > _BLOCK_SECONDS / 20:  # it had to wait, which it does by polling
                    time.sleep(_BLOCK_SECONDS)
                if began - looked_at > _LOOK_SECONDS:
                    looked_at = began
                    if soundcard.default_speaker().id != speaker.id:
                        raise DemivoxError("the output has changed")
