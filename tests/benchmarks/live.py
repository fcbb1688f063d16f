"""The running app, measured from outside on a private desktop. Linux only; run it on an idle machine.

python -m tests.benchmarks.live [MEASURE...] [--talk SET] [--beside CHECKOUT]

With `start idle latency --talk SET --beside CHECKOUT`, it gives the ratios to another version in about seven minutes.
"""

import argparse
import os
import shutil
import signal
import subprocess
import tempfile
import threading
import time
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import product
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
import soundfile
from Xlib.display import Display

from app.loop.listening.recognizers import Recognizers, Task
from app.settings import Settings, save_settings
from app.store.dictionaries import Library
from app.store.folders import dictionaries_folder, settings_file
from app.store.log import log_file
from app.store.own_commands import set_command
from engine.frontend import RATE
from engine.vocabulary import HELD_HISS
from tests.benchmarks.sets import clips
from tests.benchmarks.usage import processor_seconds, resident_megabytes
from tests.desktop.processes import DEMIVOX, ROOT, Program, wait_until
from tests.desktop.session import Editor, VirtualDesktop
from tests.engine.speech import held_hiss

PROGRAMS = {"tray": (), "listen": ("listen",)}
PHRASES = {
    "lone phrases": ("close-tab", "new-tab-higher", "new-tab"),
    "chaining ones": ("back-space", "page-up", "press-enter"),
}
_ROOM_NOISE = 0.001  # -60 dB
_IDLE_SECONDS, _STARTS, _ROUNDS = 60, 5, 5
_FRAME = 55  # 5 ms
_END_OF_SPEECH = 10 ** (-35 / 20)  # of the loudest frame


def home_of(code: Path, name: str) -> Path:
    """Each program has its own, so that they can listen side by side, and none meets another version's files."""
    own = settings_file().parent
    home = own if (code, name) == (ROOT, "tray") else own / f"{name}-{zlib.crc32(bytes(code))}"
    if not home.exists():
        home.mkdir()
        shutil.copy(settings_file(), home)
    return home


def logged(word: str, code: Path, name: str) -> int:
    log = home_of(code, name) / log_file().name
    return log.read_text().count(f"INFO {word}") if log.exists() else 0


@contextmanager
def running(desktop: VirtualDesktop, code: Path, name: str) -> Iterator[tuple[Program, float]]:
    """The program once it listens, and how long that took."""
    before, began = logged("listening", code, name), time.monotonic()
    program = desktop.start(*DEMIVOX, *PROGRAMS[name], cwd=code, variables={"DEMIVOX_HOME": str(home_of(code, name))})
    try:
        wait_until(lambda: logged("listening", code, name) > before, 300, lambda: program.output)
        yield program, time.monotonic() - began
    finally:
        program.end()


def report(what: str, figures: Sequence[float], unit: str) -> None:
    """This version's figure, and that of the one beside it."""
    own, *others = figures
    beside = "".join(f", beside {other:.3g}: a ratio of {own / other:.2f}" for other in others)
    print(f"{what}: {own:.3g} {unit}{beside}")


def percent_of_a_core(programs: Sequence[Program], wait: Callable[[], object]) -> np.ndarray:
    """The processes that they start count too."""
    before, began = [processor_seconds(each.pid) for each in programs], time.monotonic()
    wait()
    return 100 * np.subtract([processor_seconds(each.pid) for each in programs], before) / (time.monotonic() - began)


def start(desktop: VirtualDesktop, versions: list[Path]) -> None:
    """In turns, since the machine's speed drifts."""
    for name in PROGRAMS:
        seconds = {code: [] for code in versions}
        for code in versions * _STARTS:
            with running(desktop, code, name) as (_, taken):
                seconds[code].append(taken)
        report(f"start to listening, {name}, median of {_STARTS}", [*map(np.median, seconds.values())], "s")


def first(desktop: VirtualDesktop, versions: list[Path]) -> None:
    """The very first start, which has to compile."""
    for code in versions * 3:
        with tempfile.TemporaryDirectory() as cache:
            desktop.variables["NUMBA_CACHE_DIR"] = cache
            with running(desktop, code, "tray") as (program, taken):
                desktop.speak("new-tab", "sentence")
                time.sleep(40)
                print(f"{code}: the first start: {taken:.1f} s, then {resident_megabytes(program.pid):.0f} MB")
    del desktop.variables["NUMBA_CACHE_DIR"]


def talk(desktop: VirtualDesktop, versions: list[Path], folder: Path, seconds: int) -> None:
    """Every tenth sentence of a set. The versions listen side by side."""
    sentences = np.concatenate([clip for _, clip in clips(folder, every=10)])[: seconds * RATE]
    soundfile.write(desktop.folder / "talk.wav", sentences, RATE)
    with ExitStack() as stack:
        programs = [stack.enter_context(running(desktop, code, "tray"))[0] for code in versions]
        time.sleep(10)
        shares = percent_of_a_core(programs, desktop.start("paplay", "-d", "mic_in", desktop.folder / "talk.wav").wait)
    report(f"talk, over {len(sentences) / RATE:.0f} s", shares, "% of a core")


def idle(desktop: VirtualDesktop, versions: list[Path]) -> None:
    """All listen side by side."""
    with ExitStack() as stack:
        programs = [stack.enter_context(running(desktop, code, name))[0] for name, code in product(PROGRAMS, versions)]
        desktop.speak("new-tab", "sentence")
        time.sleep(10)
        shares = percent_of_a_core(programs, lambda: time.sleep(_IDLE_SECONDS))
        for place, name in enumerate(PROGRAMS):
            own = slice(place * len(versions), (place + 1) * len(versions))
            report(f"quiet room, {name}, over {_IDLE_SECONDS} s", shares[own], "% of a core")
            for kind, field in ("resident", "VmRSS"), ("at most", "VmHWM"), ("its own", "RssAnon"):
                report(f"memory, {name}, {kind}", [resident_megabytes(each.pid, field) for each in programs[own]], "MB")


def latency(desktop: VirtualDesktop, versions: list[Path]) -> None:
    delays = [_delays(desktop, code) for code in versions]
    for kind in delays[0]:
        acted = [[delay for delay in each[kind] if delay is not None] or [np.nan] for each in delays]
        counts = " and ".join(f"{len(each)}/{len(delays[0][kind])}" for each in acted)
        for share, name in (50, "median"), (95, "95 %"):
            report(f"end of speech to key, {kind} ({counts}), {name}", [np.percentile(x, share) for x in acted], "ms")


@contextmanager
def _recorded(desktop: VirtualDesktop) -> Iterator[list[tuple[float, float]]]:
    """A second recorder on the microphone gives the time and the level of each frame."""
    frames = []
    command = ["parec", "-d", "vmic", f"--rate={RATE}", "--channels=1", "--format=float32le", "--latency-msec=5"]
    recorder = subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | desktop.variables)

    def record() -> None:
        while len(block := recorder.stdout.read(4 * _FRAME)) == 4 * _FRAME:
            frames.append((time.time(), np.frombuffer(block, np.float32).std()))

    threading.Thread(target=record, daemon=True).start()
    try:
        yield frames
    finally:
        recorder.terminate()
        recorder.wait()


def _delays(desktop: VirtualDesktop, code: Path) -> dict[str, list[float | None]]:
    editor = desktop.editor()
    try:
        with _recorded(desktop) as frames, running(desktop, code, "tray"):
            time.sleep(3)
            delays = {
                kind: [_delay(desktop, editor, frames, name) for name in names * _ROUNDS]
                for kind, names in PHRASES.items()
            }
    finally:
        editor.program.end()
    return {**delays, "all": sum(delays.values(), [])}


def _delay(desktop: VirtualDesktop, editor: Editor, frames: list[tuple[float, float]], name: str) -> float | None:
    frames.clear()
    keys = len(editor.keys)
    desktop.speak(name)
    time.sleep(0.7)
    times, levels = np.array(frames).T
    ended = times[levels > max(levels.max() * _END_OF_SPEECH, 3 * _ROOM_NOISE)][-1]
    return next((1000 * (at - ended) for at in editor.reports("at")[keys:]), None)


def motion(desktop: VirtualDesktop, _versions: list[Path]) -> None:
    """The pointer is watched, since it moves at every tick."""
    library, hiss = Library(dictionaries_folder()), desktop.folder / "hiss.wav"
    set_command(library, HELD_HISS, "{keep moving right}")
    soundfile.write(hiss, np.pad(held_hiss(1), RATE // 3), RATE)
    display, delays = Display(desktop.variables["DISPLAY"]), {"a hiss starts it": [], "a voice stops it": []}

    def moves_during(recording: str | Path) -> np.ndarray:
        """In milliseconds from the start of its sound."""
        frames.clear()
        speaking, places = threading.Thread(target=desktop.speak, args=[recording]), []
        speaking.start()
        while speaking.is_alive():
            places.append((time.time(), display.screen().root.query_pointer().root_x))
            time.sleep(0.003)
        (times, levels), (looks, xs) = np.array(frames).T, np.array(places).T
        return 1000 * (looks[1:][np.diff(xs) != 0] - times[levels > 3 * _ROOM_NOISE][0])

    with _recorded(desktop) as frames, running(desktop, ROOT, "tray"):
        time.sleep(5)
        for _ in range(4 * _ROUNDS):
            desktop.run("xdotool", "mousemove", 0, 300)
            delays["a hiss starts it"] += list(moves_during(hiss)[:1])
            desktop.speak("pointer/start-moving-right")
            time.sleep(0.5)
            delays["a voice stops it"] += list(moves_during("pointer/stop-scrolling")[-1:])
    set_command(library, HELD_HISS, "")
    for name, found in delays.items():
        print(f"motion, {name}: median {np.median(found):.0f} ms, at most {max(found):.0f} ms ({len(found)})")


def faults(desktop: VirtualDesktop, _versions: list[Path]) -> None:
    sound = desktop.sound
    causes = {
        "microphone unplugged": (sound.unplug, sound.plug_in),
        "sound server frozen": [lambda n=n: sound.program.send_signal(n) for n in (signal.SIGSTOP, signal.SIGCONT)],
        "sound server killed": (lambda: sound.program.kill(), sound.start),
    }
    with running(desktop, ROOT, "listen"):
        for name, steps in causes.items():
            seconds = []
            for step, word in zip(steps, ("faulty", "listening"), strict=True):
                time.sleep(2)
                before, began = logged(word, ROOT, "listen"), time.monotonic()
                step()
                wait_until(lambda word=word, before=before: logged(word, ROOT, "listen") > before)
                seconds.append(time.monotonic() - began)
            print(f"{name}: shown after {seconds[0]:.2f} s, listening {seconds[1]:.2f} s after its return")


def switch(_desktop: VirtualDesktop, _versions: list[Path]) -> None:
    """Inside this process: the two calls that the loop makes when the focus moves."""
    library, recognizers = Library(dictionaries_folder()), Recognizers()
    recognizers.listen_for(Task.RECOGNIZE, library.active().phrases)
    windows = [library.get(name).windows[:1] for name in library.names() if library.get(name).windows]
    for kind in ("met for the first time", "met before"):
        taken = []
        for (pattern,) in windows:
            began = time.perf_counter()
            recognizers.listen_for(
                Task.RECOGNIZE, library.active(window=(pattern.partition(":")[2] or pattern,) * 2).phrases
            )
            taken.append(1000 * (time.perf_counter() - began))
        print(f"dictionary switch, {kind}: median {np.median(taken):.1f} ms, longest {max(taken):.1f} ms")


def main() -> None:
    measures = {measure.__name__: measure for measure in (first, start, idle, latency, motion, switch, faults)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measures", nargs="*", help=f"{', '.join(measures)}; by default all")
    parser.add_argument("--scorer", default=Settings.scorer)
    parser.add_argument(
        "--beside", type=Path, help="a checkout of another version, to start, idle and speak to as well"
    )
    parser.add_argument("--talk", type=Path, metavar="SET", help="play its sentences, and measure the processor time")
    parser.add_argument("--talk-seconds", type=int, default=180)
    options = parser.parse_args()
    versions = [ROOT, *([options.beside.resolve()] if options.beside else [])]
    with tempfile.TemporaryDirectory() as home, closing(VirtualDesktop()) as desktop:
        os.environ["DEMIVOX_HOME"] = home
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # each start would compile every module
        save_settings(scorer=options.scorer, introduced=True)
        noise = np.random.default_rng(0).normal(0, _ROOM_NOISE, 3600 * RATE)
        soundfile.write(desktop.folder / "room.wav", noise, RATE)
        desktop.start("paplay", "-d", "mic_in", desktop.folder / "room.wav")
        for code in versions:
            with running(desktop, code, "listen"):  # compiles, if that is still to do
                print(f"load average {os.getloadavg()[0]:.1f}, scorer {options.scorer}")
        for name in measures:
            if name in (options.measures or (() if options.talk else measures)):
                measures[name](desktop, versions)
        if options.talk:
            talk(desktop, versions, options.talk, options.talk_seconds)


if __name__ == "__main__":
    main()
