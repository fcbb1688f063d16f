"""A WAV stream on standard input, as another machine would send it."""

import io
import json
import subprocess

import numpy as np
import pytest
import soundfile

from app.audio import wav_stream
from engine.errors import DemivoxError
from tests.desktop.processes import DEMIVOX, ROOT
from tests.engine.speech import in_a_room, said


def wav(samples, subtype="PCM_16", size=None, kind="WAV"):
    file = io.BytesIO()
    soundfile.write(file, samples, 11025, subtype, format=kind)
    head, mark, rest = file.getvalue().partition(b"data")
    return head + mark + (rest if size is None else size.to_bytes(4, "little") + rest[4:])


@pytest.mark.parametrize("command", [["recognize"], ["spot", "--phrase", "new tab"]])
def test_each_result_comes_while_the_stream_is_still_open(command):
    stream = wav(in_a_room(said("new-tab"), np.zeros(22050)), size=0x7FFFFFFF)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(["timeout", "200", *DEMIVOX, *command, "-", "--json"], cwd=ROOT, **pipes) as program:
        for piece in (stream, stream[44:]):
            program.stdin.write(piece)
            program.stdin.flush()
            assert json.loads(program.stdout.readline()).items() >= {"file": "-", "phrase": "new tab"}.items()
    assert program.returncode == 0


@pytest.mark.parametrize("size", [None, 0, 0xFFFFFFFF])
@pytest.mark.parametrize(
    ("subtype", "kind"), [("PCM_U8", "WAV"), ("PCM_24", "WAVEX"), ("FLOAT", "WAV"), ("ULAW", "WAV")]
)
def test_it_gives_the_samples_that_a_file_would(subtype, kind, size):
    samples = np.random.default_rng(0).uniform(-0.5, 0.5, (30_000, 2))
    blocks = wav_stream.decode(io.BytesIO(wav(samples, subtype, size, kind)))
    assert np.allclose(np.concatenate([block for _, block in blocks]), samples, atol=0.02)


@pytest.mark.parametrize("stream", [b"", b"hello, this is text", wav(np.zeros(9))[:30], wav(np.zeros(9), "IMA_ADPCM")])
def test_what_is_no_such_stream_is_refused_in_words(stream):
    with pytest.raises(DemivoxError, match=r"^-: "):
        list(wav_stream.decode(io.BytesIO(stream)))
