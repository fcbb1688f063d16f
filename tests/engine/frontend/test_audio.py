import numpy as np
import pytest
import soundfile
import soxr

from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.frontend.audio import read_audio
from tests.engine.speech import said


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
