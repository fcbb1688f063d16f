"""A day's commands, dictation, names and scripts through the listening loop: do its memory, threads or files grow?

python -m tests.benchmarks.endurance [--hours 8] [RECORDING...]

The sound goes as fast as the loop takes it. It needs Linux, and the `base` dictation model.
"""

import argparse
import os
import tempfile
import threading
import time
from collections import Counter
from contextlib import closing
from itertools import count, cycle
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from app.audio.files import read_audio
from app.audio.source import Audio
from app.desktop.controls import Control, Controls
from app.desktop.interface import FocusedWindow
from app.loop import events
from app.loop.assembly import Machine
from app.loop.service import LoopService
from app.settings import Settings
from app.store import folders
from engine.frontend import RATE
from tests.app.loop.fake_editor import FakeEditor
from tests.benchmarks.usage import open_files, resident_megabytes, threads, with_descendants
from tests.desktop.processes import SPEECH
from tests.engine.editing.marked import field_of

_BLOCK = RATE // 10
_PAUSE_SECONDS, _ANSWER_SECONDS = 6, 2
_WARM_UP_HOURS = 0.5
_WINDOWS = (FocusedWindow(1, "editor"), FocusedWindow(2, "xterm"), FocusedWindow(3, "firefox"))
_NAP = "go-to-sleep", "sentence", "sentence-wake-up", "computer-wake-up"
_WORK = (
    "start-dictating",
    "bring-the-keys",
    "dictation/doubled-sign",
    "stop-dictating",
    "editing/replace-monday-with-friday",
    "editing/delete-almost",
    "code/check-out-main-line",
)
_SCRIPT = """
from app.api import action, values

@action
def check_out(keys, branch):
    keys.type(f"git switch {branch}")

@values
def branch():
    return {"main line": "main"}
"""


class Page(Controls):
    """Some of its names are new each time, so that whatever keeps them would grow."""

    def __init__(self, editor: FakeEditor) -> None:
        self.fields, self._visits = editor, count()

    def showing(self, window: FocusedWindow) -> list[Control]:
        visit = next(self._visits)
        names = ["Send", "Save draft", "Read more", "Privacy policy", *(f"Order {visit} part {n}" for n in range(30))]
        return [Control(name, name) for name in names]

    def located(self, controls: list[Control]) -> list[Control]:
        return controls

    def press(self, control: Control) -> bool:
        return True


class Day:
    """The recordings over and over in a quiet room, while the focus moves between programs."""

    def __init__(self, recordings: list[Path], hours: float, editor: FakeEditor) -> None:
        self.over, self.answered = threading.Event(), threading.Event()
        self._marks = sorted({_WARM_UP_HOURS, *range(1, int(hours) + 1), hours})
        self._editor, self._turns = editor, count()
        self._sounds = cycle([np.pad(read_audio(path), (0, _PAUSE_SECONDS * RATE)) for path in recordings])
        self._sound, self._hours, self._deadline = np.zeros(0, np.float32), 0.0, 0.0
        self._random = np.random.default_rng(0)

    def read(self, device: str, eager: bool) -> Audio:
        if not len(self._sound):
            if not self.answered.wait(0.005) and time.monotonic() < self._deadline:
                return Audio(self._sound)
            self._begin_next()
        block, self._sound = self._sound[:_BLOCK], self._sound[_BLOCK:]
        self._hours += len(block) / RATE / 3600
        self._deadline = time.monotonic() + _ANSWER_SECONDS
        if self._marks and self._hours >= self._marks[0]:
            report(self._marks.pop(0))
        if not self._marks:
            self.over.set()
        return Audio(block)

    def close(self) -> None:
        pass

    def _begin_next(self) -> None:
        sound, turn, editor = next(self._sounds), next(self._turns), self._editor
        self._sound = sound + 0.001 * self._random.standard_normal(len(sound), np.float32)
        self.answered.clear()
        editor.window, editor.sent, editor.text, editor.shortcuts = _WINDOWS[turn // 7 % len(_WINDOWS)], [], "", []
        editor.field = field_of(f"Order {turn} is almost ready. Bring the keys to the warehouse on Monday. |")


def report(hours: float) -> None:
    own, *others = processes = with_descendants(os.getpid())
    print(
        f"after {hours:3.1f} h: {resident_megabytes(own):.1f} MB,"
        f" {sum(map(resident_megabytes, others)):.1f} MB in {len(others)} more processes,"
        f" {sum(map(threads, processes))} threads, {sum(map(open_files, processes))} open files",
        flush=True,
    )


def move_in(home: Path) -> None:
    """An empty home, but for the user's dictation models and a script."""
    (home / "dictation").symlink_to(folders.dictation_folder())
    os.environ["DEMIVOX_HOME"] = str(home)
    for path, text in {
        folders.scripts_folder() / "mine.py": _SCRIPT,
        folders.dictionaries_folder() / "mine.txt": "@always\ncheck out {$branch} = {call check_out: $branch}\n",
    }.items():
        path.parent.mkdir()
        path.write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", nargs="*", type=Path, help="played as well as tests/speech")
    parser.add_argument("--hours", type=float, default=8)
    options = parser.parse_args()
    editor, told = FakeEditor(), Counter()
    work, nap = ([SPEECH / f"{name}.flac" for name in names] for names in (_WORK, _NAP))
    commands = sorted(set(SPEECH.glob("*.flac")) - {*work, *nap})
    day = Day([*work, *commands, *options.recordings, *nap], options.hours, editor)

    def note(event: events.Event) -> None:
        if isinstance(event, events.Heard):
            day.answered.set()
            kinds = {type(action).__name__ for entry in event.entries for action in entry.actions}
            told.update(kinds if event.acted else ["not acted on"])
        elif isinstance(event, events.Status) and event.state in (events.State.ASLEEP, events.State.FAULTY):
            told[f"{event.state.value} {event.detail}".strip()] += 1

    with tempfile.TemporaryDirectory() as home:
        move_in(Path(home))
        parts = {"source": day, "open_desktop": lambda: editor, "open_controls": lambda: Page(editor)}
        with closing(
            LoopService(Settings(scripts=True, key_milliseconds=0), note, machine=Machine(**parts))
        ) as service:
            service.start()
            day.over.wait()
    print(", ".join(f"{name}: {number}" for name, number in told.most_common()))


if __name__ == "__main__":
    main()
