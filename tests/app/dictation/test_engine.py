"""The real engine, with the smallest model."""

import json
import os
import re
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest
import soundfile

from app.api import recognize
from app.cli import main
from app.dictation.process import DictationProcess
from app.settings import Settings, save_settings
from app.workers.processes import Child
from engine.errors import DemivoxError
from engine.frontend import RATE
from tests.desktop.processes import SPEECH, require, wait_until
from tests.desktop.speaking import User
from tests.engine.speech import hiss, in_a_room, said


def test_a_recording_is_written_down_and_noise_gives_no_text(whisper, tmp_path, capsys):
    clicks = np.concatenate([np.pad(hiss(0.02, 0.3, seed), 1200) for seed in range(20)])
    soundfile.write(tmp_path / "a.wav", in_a_room(said("sentence"), hiss(1), clicks, hiss(2), said("stay calm")), RATE)
    soundfile.write(tmp_path / "silent.wav", np.zeros(5 * RATE), RATE)
    assert main(["dictate", str(tmp_path / "a.wav"), str(tmp_path / "silent.wav"), "--model", whisper, "--json"]) == 0
    first, second = map(json.loads, capsys.readouterr().out.splitlines())
    assert list(first) == ["file", "start", "end", "text"] and 1 < first["start"] < first["end"] < second["start"]
    assert "before the meeting started" in first["text"] and "bring the keys" in second["text"]
    assert "ctranslate2" not in sys.modules


def test_a_graphics_card_that_cannot_be_used_leaves_the_work_to_the_processor(whisper):
    script = """
import pathlib, sys, ctranslate2
from app.dictation.messages import Hints
from app.dictation.whisper import Whisper
from tests.engine.speech import said
ctranslate2.get_cuda_device_count = lambda: 1
print(Whisper(pathlib.Path(sys.argv[1])).transcribe(said("sentence"), "en", [], Hints())[0])
"""
    environment = os.environ | {"CUDA_VISIBLE_DEVICES": ""}
    assert "meeting" in subprocess.check_output([sys.executable, "-c", script, whisper], env=environment, text=True)


def test_a_crash_loses_one_sentence(whisper, monkeypatch):
    settings = Settings(dictation_model=whisper)
    with closing(DictationProcess()) as engine:
        assert "meeting" in engine.transcribe(said("sentence"), settings)[0]
        engine._process.kill()
        with monkeypatch.context() as patch, pytest.raises(DemivoxError, match="that sentence is lost"):
            patch.setattr(Child, "is_running", True)  # as if it died during the sentence
            engine.transcribe(said("sentence"), settings)
        assert "meeting" in engine.transcribe(said("sentence"), settings)[0]
        with pytest.raises(DemivoxError, match='language "xx"'):
            engine.transcribe(said("sentence"), Settings(dictation_model=whisper, dictation_language="xx"))


@pytest.mark.parametrize(
    ("name", "keys"), [("say-call-sam", "call sam"), ("snake-case-user-name", "{snake: user ?name}")]
)
def test_words_are_dictated_in_a_pattern(whisper, name, keys):
    (without,) = recognize(SPEECH / f"{name}.flac")
    assert not without.accepted
    save_settings(dictation_model=whisper)
    (result,) = recognize(SPEECH / f"{name}.flac")
    assert result.accepted and re.match(keys, result.keys.lower())
    assert not any(each.accepted for each in recognize(SPEECH / "stay-calm.flac"))


def test_a_sentence_is_dictated_into_an_editor_corrected_and_saved_by_voice(whisper, desktop):
    require(mousepad="mousepad")
    save_settings(introduced=True, sensitivity=0.6, dictation_model=whisper)
    user, path = User(desktop), desktop.folder / "note.txt"
    path.touch()
    desktop.start("mousepad", "--disable-server", path, variables={"GSETTINGS_BACKEND": "memory"})
    wait_until(lambda: "note.txt" in desktop.focused_title())

    def saved(text):
        user.say("save file")
        wait_until(lambda: path.read_text().strip() == text, seen=path.read_text)

    user.say("start dictating")
    user.speak("bring-the-keys")
    saved("Bring the keys.")
    user.speak("select-keys", "letters", "stop-dictating")
    saved("Bring the letters.")
    assert "Traceback" not in user.app.output
