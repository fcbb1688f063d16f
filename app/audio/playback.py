"""Playing a take back."""

import ctypes
from concurrent.futures import Future, wait

import numpy as np

from app.audio import libpulse, portaudio, pulse
from app.workers.threads import start_thread
from engine.errors import DemivoxError
from engine.frontend import RATE

_PLAYBACK = 1
_START_SECONDS = 0.1


def play(samples: np.ndarray) -> Future[None]:
    """Start playing on the default speakers. The result can be waited for; a quick failure is raised at once."""
    done: Future[None] = Future()

    def work() -> None:
        try:
            (_play_on_server if pulse.is_in_use() else _play_on_portaudio)(np.asarray(samples, np.float32))
        except Exception as error:
            done.set_exception(error)
        else:
            done.set_result(None)

    start_thread("playback", work)
    if wait([done], _START_SECONDS).done:
        done.result()
    return done


def _play_on_server(samples: np.ndarray) -> None:
    library, spec = libpulse.load(), libpulse.SampleSpec(libpulse.FLOAT32, RATE, 1)
    stream = library.pa_simple_new(None, b"demivox", _PLAYBACK, None, b"take", ctypes.byref(spec), None, None, None)
    if not stream:
        raise DemivoxError("Nothing can be played: the sound server is not running, or has no speakers.")
    try:
        content = samples.tobytes()
        if (
            library.pa_simple_write(stream, content, len(content), None) < 0
            or library.pa_simple_drain(stream, None) < 0
        ):
            raise DemivoxError("The sound server stopped the playback.")
    finally:
        library.pa_simple_free(stream)


def _play_on_portaudio(samples: np.ndarray) -> None:
    import soxr

    with portaudio.session() as sounddevice:
        rate = sounddevice.query_devices(kind="output")["default_samplerate"]
        with sounddevice.OutputStream(samplerate=rate, channels=1, dtype="float32") as stream:
            stream.write(soxr.resample(samples, RATE, rate))
