import subprocess
import sys
import threading

import numpy as np

from app.audio.source import Audio
from app.loop.listening.recognizers import Recognizers
from app.workers.own_command import own_environment

# As the frozen app does it, with the smallest kernel.
PROGRAM = """
import sys, pathlib, numpy
from app.shipped_kernels import use_shipped_kernels
use_shipped_kernels(*map(pathlib.Path, sys.argv[1:]))
from engine.frontend.ranks import nth_smallest
print(nth_smallest(numpy.array([3.0, 1.0]), 2, 1), len(nth_smallest.stats.cache_hits))
"""


def test_kernels_that_were_compiled_in_one_folder_are_loaded_from_another(tmp_path):
    def run(shipped, cache):
        command = [sys.executable, "-c", PROGRAM, tmp_path / shipped, tmp_path / cache]
        return subprocess.check_output(command, env=own_environment(), text=True).split()

    assert run("none", "built") == ["3.0", "0"]
    assert run("built", "user/cache") == ["3.0", "1"]


def test_what_the_computer_plays_is_not_heard_while_the_canceller_is_being_compiled(monkeypatch):
    compiled, recognizers, sound = threading.Event(), Recognizers(), np.full(2000, 0.1, np.float32)
    monkeypatch.setattr("app.compiling.compile_kernels", lambda: compiled)
    recognizers.compile()
    assert recognizers.without_echo(Audio(sound, played=0 * sound)).any()
    assert not recognizers.without_echo(Audio(sound, played=sound)).any() and recognizers.waits_for_canceller
    compiled.set()
    assert recognizers.without_echo(Audio(sound, played=0 * sound)).any() and not recognizers.waits_for_canceller
