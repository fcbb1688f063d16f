import numpy as np
import pytest

from app.audio.halving import Halver
from engine.frontend import RATE


@pytest.mark.parametrize(("hertz", "gain"), [(200, 1), (5150, 1), (5900, 0), (9000, 0)])
def test_the_speech_band_is_kept_and_nothing_folds_into_it(hertz, gain):
    tone = np.sqrt(2) * np.sin(np.pi * hertz * np.arange(2 * RATE) / RATE)
    halved = Halver().convert(tone.astype(np.float32))
    assert len(halved) == RATE
    assert halved[100:].std() == pytest.approx(gain, abs=0.01)


def test_the_size_of_the_blocks_makes_no_difference():
    samples, halver = np.random.default_rng(0).standard_normal(999, np.float32), Halver()
    pieces = [halver.convert(block) for block in np.split(samples, [0, 1, 2, 5, 440, 441])]
    np.testing.assert_allclose(np.concatenate(pieces), Halver().convert(samples), atol=1e-5)
