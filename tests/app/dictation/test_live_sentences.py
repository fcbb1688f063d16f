"""Sentences that once came out wrong, through the real recogniser and the real engine."""

from contextlib import closing

import numpy as np
import pytest

from app.audio.files import read_audio
from app.desktop.interface import FocusedWindow
from engine.frontend import RATE
from tests.app.gui.test_code_by_voice import PROGRAM, WRITING
from tests.app.loop.spoken_rig import SpokenRig
from tests.desktop.processes import SPEECH


@pytest.mark.parametrize(
    ("recording", "mode", "parts"),
    [
        ("pause-mid-sentence", "dictation", ["contract to Margaret before"]),
        ("doubled-sign", "dictation", ["open today?|"]),
        ("new-line", "dictation", ["\n|"]),
        ("say-in-dictation", "dictation", ["Say hello to your mother"]),
        ("long-speech-lost", "dictation", ["The committee met", "the chairman asked the clerk", "move the horses.|"]),
        ("say-with-pause", "", ["Please", "bring the blue folder and the keys"]),
        ("say-cut-short", "", ["some more before lunch"]),
    ],
)
def test_a_sentence_reads_as_it_was_meant(whisper, tmp_path, recording, mode, parts):
    speech = np.pad(read_audio(SPEECH / f"dictation/{recording}.flac"), (RATE, 3 * RATE))
    with closing(SpokenRig(tmp_path, dictation_model=whisper, dictionary=mode)) as rig:
        rig.play(speech + np.random.default_rng(0).normal(0, 1e-4, len(speech)))
    assert all(part in rig.desktop.marked for part in parts), rig.desktop.marked


def test_a_program_is_written_with_each_line_said_once(whisper, tmp_path):
    with closing(SpokenRig(tmp_path, dictation_model=whisper)) as rig:
        rig.desktop.window = FocusedWindow(5, "mousepad", "x.py")
        rig.settle()
        for number in range(1, len(WRITING) + 1):
            speech = np.pad(read_audio(SPEECH / f"code/{number:02}.flac"), (RATE, 2 * RATE))
            rig.play(speech + np.random.default_rng(0).normal(0, 1e-4, len(speech)))
    assert rig.desktop.field.text == PROGRAM
