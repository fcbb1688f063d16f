"""Hours of audio through the listening loop, as fast as it goes: does its memory grow?

python -m tests.benchmarks.endurance [--hours 8] [RECORDING...]
"""

import argparse
import os
import tempfile
import threading
from collections import Counter
from contextlib import closing
from itertools import cycle
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from app.audio.files import read_audio
from app.audio.source import Audio
from app.desktop.fake import FakeDesktop
from app.desktop.interface import FocusedWindow
from app.loop import events
from app.loop.service import LoopService
from app.store.settings import Settings
from engine.frontend import RATE
from tests.desktop.processes import SPEECH

_BLOCK = RATE // 10
_PAUSE_SECONDS = 6
_WARM_UP_HOURS = 0.25
_WINDOWS = (FocusedWindow(1, "editor"), FocusedWindow(2, "xterm"), FocusedWindow(3, "firefox"))


def resident_megabytes(process: int | str = "self", field: str = "VmRSS") -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.partition(f"{field}:")[2].split()[0]) * 1024 / 1e6


class Day:
    """The recordings over and over in a quiet room, while the focus moves between programs."""

    def __init__(self, recordings: list[Path], hours: float, desktop: FakeDesktop) -> None:
        self.memory: dict[float, float] = {}
        self.over = threading.Event()
        self._marks = sorted({_WARM_UP_HOURS, *range(1, int(hours) + 1), hours})
        self._desktop, self._windows = desktop, cycle(_WINDOWS)
        self._sounds = cycle([np.pad(read_audio(path), (0, _PAUSE_SECONDS * RATE)) for path in recordings])
        self._sound, self._hours = np.zeros(0, np.float32), 0.0
        self._random = np.random.default_rng(0)

    def read(self, device: str, eager: bool) -> Audio:
        if not len(self._sound):
            sound = next(self._sounds)
            self._sound = sound + 0.001 * self._random.standard_normal(len(sound), np.float32)
            self._desktop.window, self._desktop.sent, self._desktop.text = next(self._windows), [], ""
        block, self._sound = self._sound[:_BLOCK], self._sound[_BLOCK:]
        self._hours += len(block) / RATE / 3600
        if self._marks and self._hours >= self._marks[0]:
            self.memory[self._marks.pop(0)] = resident_megabytes()
        if not self._marks:
            self.over.set()
        return Audio(block)

    def close(self) -> None:
        pass


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", nargs="*", type=Path, help="played as well as tests/speech")
    parser.add_argument("--hours", type=float, default=8)
    options = parser.parse_args()
    desktop, told = FakeDesktop(), Counter()
    nap = [SPEECH / f"{name}.flac" for name in ("go-to-sleep", "sentence", "sentence-wake-up", "computer-wake-up")]
    day = Day([*sorted(set(SPEECH.glob("*.flac")) - set(nap)), *options.recordings, *nap], options.hours, desktop)

    def count(event: events.Event) -> None:
        if isinstance(event, events.Heard):
            told["acted on" if event.acted else "not acted on"] += 1
        elif isinstance(event, events.Status) and event.state in (events.State.ASLEEP, events.State.FAULTY):
            told[f"{event.state.value} {event.detail}".strip()] += 1

    with tempfile.TemporaryDirectory() as home:
        os.environ["DEMIVOX_HOME"] = home
        with closing(LoopService(Settings(), count, source=day, open_desktop=lambda: desktop)) as service:
            service.start()
            day.over.wait()
    for hours, megabytes in day.memory.items():
        print(f"after {hours:5.2f} h  {megabytes:6.1f} MB")
    print(f"growth after the first {_WARM_UP_HOURS} h: {day.memory[options.hours] - day.memory[_WARM_UP_HOURS]:.1f} MB")
    print(", ".join(f"{name}: {number}" for name, number in told.items()))


if __name__ == "__main__":
    main()
