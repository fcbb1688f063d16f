import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile
import soxr

from app.audio.files import read_audio
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.recognizer import Recognizer
from tests.desktop.processes import Missing
from tests.engine.speech import acted, hiss, phrases, said

FILES = Path(__file__).parents[2] / "files"


@pytest.mark.parametrize("rate", [8000, 11025, 16000, 44100, 96000])
@pytest.mark.parametrize("sides", [(1,), (0, 1), (1, -1)])
def test_any_rate_and_wiring_gives_the_same_sound(tmp_path, rate, sides):
    speech = said("go to sleep")
    soundfile.write(tmp_path / "a.wav", np.outer(soxr.resample(speech, RATE, rate), sides), rate)
    read = read_audio(tmp_path / "a.wav")
    assert abs(len(read) - len(speech)) <= 2
    assert np.corrcoef(read[: len(speech) - 2], speech[:-2])[0, 1] > 0.9


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "is empty"), (b"RIFF nonsense", "damaged"), (None, "cannot be read")]
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, content, cause):
    if content is not None:
        (tmp_path / "bad.wav").write_bytes(content)
    with pytest.raises(DemivoxError, match=f"bad.wav: .*{cause}"):
        read_audio(tmp_path / "bad.wav")


def test_samples_that_are_not_numbers_become_silence(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.array([0.5, np.nan, np.inf, 1e30]), RATE, "FLOAT")
    assert read_audio(tmp_path / "a.wav").tolist() == [0.5, 0, 0, 0]


def require_ffmpeg():
    if not shutil.which("ffmpeg"):
        raise Missing("needs: sudo apt install ffmpeg")


@pytest.mark.parametrize("name", ["stale-size.wav", "size-zero.wav", "piped.flac", "memo.m4a", "memo.webm"])
def test_what_recorders_leave_is_recognised(name, monkeypatch):
    if name.startswith("memo"):
        require_ffmpeg()
    else:
        monkeypatch.setenv("PATH", "")
    assert acted(Recognizer(phrases("save file", "new tab")), read_audio(FILES / name)) == ["save file"]


@pytest.mark.parametrize(("name", "format"), [("memo.m4a", "M4A"), ("memo.webm", "WebM")])
def test_without_ffmpeg_the_format_and_the_cure_are_named(name, format, monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(DemivoxError, match=f"{name}: .*{format}.*Install ffmpeg, or convert"):
        read_audio(FILES / name)


def test_a_memo_that_ffmpeg_cannot_read_is_damaged(tmp_path):
    require_ffmpeg()
    (tmp_path / "a.m4a").write_bytes((FILES / "memo.m4a").read_bytes()[:5000])
    with pytest.raises(DemivoxError, match="a.m4a: .*damaged"):
        read_audio(tmp_path / "a.m4a")


@pytest.mark.parametrize(("format", "subtype"), [("WAV", "PCM_24"), ("WAV", "FLOAT"), ("AIFF", "PCM_16")])
def test_sound_beyond_a_stale_header_is_read(tmp_path, format, subtype):
    soundfile.write(tmp_path / "early", hiss(1)[:1000], RATE, subtype, format=format)
    soundfile.write(tmp_path / "whole", hiss(2), RATE, subtype, format=format)
    early, whole = ((tmp_path / name).read_bytes() for name in ("early", "whole"))
    (tmp_path / "cut").write_bytes(early + whole[len(early) :])
    assert np.array_equal(read_audio(tmp_path / "cut"), read_audio(tmp_path / "whole"))


@pytest.mark.parametrize("tail", [b"LIST\4\0\0\0INFO", b"cue \4\0\0\0\0\0\0\0", b"TAG" + b"x" * 125])
def test_tags_after_the_sound_are_not_sound(tmp_path, tail):
    soundfile.write(tmp_path / "a.wav", hiss(1), RATE)
    (tmp_path / "a.wav").write_bytes((tmp_path / "a.wav").read_bytes() + tail)
    assert len(read_audio(tmp_path / "a.wav")) == RATE


def test_a_flac_that_was_cut_off_is_read_as_far_as_it_goes(tmp_path):
    require_ffmpeg()
    soundfile.write(tmp_path / "a.flac", hiss(30), RATE)
    whole = read_audio(tmp_path / "a.flac")
    (tmp_path / "a.flac").write_bytes((tmp_path / "a.flac").read_bytes()[:-20_000])
    read = read_audio(tmp_path / "a.flac")
    assert len(read) > 25 * RATE and np.array_equal(read, whole[: len(read)])
