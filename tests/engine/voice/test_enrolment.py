import shutil
from dataclasses import replace

import numpy as np
import pytest
import soxr

from engine.errors import DemivoxError
from engine.frontend.cepstrum import spliced
from engine.recognizer import Recognizer
from engine.scorer.network import Network
from engine.storage import RESOURCES, load_arrays, save_arrays
from engine.units.demisyllables import MONOPHONES
from engine.vocabulary import SCORERS
from engine.voice.adaptation import network_tuning
from engine.voice.adaptation.enrolment import check_take, enrol
from engine.voice.adaptation.network_tuning import gradients
from engine.voice.adaptation.scorers import fitted_takes
from engine.voice.profile import FILE_NAME, Profile, Take
from engine.voice.rebuilding import is_stale, refreshed
from tests.engine.speech import COMMANDS, heard, hiss, in_a_room, phrases, said


def deep_voice(name):
    """A voice that the models know less well."""
    return in_a_room(soxr.resample(said(name), 100, 150))


def take(name, samples=None):
    return Take(phrases(name)[0], deep_voice(name) if samples is None else samples)


@pytest.fixture(scope="module")
def enrolment():
    return enrol(Profile(), [*map(take, COMMANDS[:11]), take("page down", hiss(2))])


@pytest.mark.parametrize(
    ("samples", "cause"),
    [
        (hiss(2), "silent"),
        (np.clip(said("page up") * 30, -1, 1), "clipped"),
        (said("switch window"), "does not sound like"),
    ],
)
def test_a_bad_take_is_found(samples, cause):
    assert cause in check_take(take("page up", samples))


def test_bad_takes_are_left_out_and_the_rest_measured(enrolment):
    assert [index for index, _ in enrolment.left_out] == [11]
    assert len(enrolment.profile.takes) == 11
    assert enrolment.improved
    assert enrolment.after >= enrolment.before


@pytest.mark.parametrize("scorer", SCORERS)
def test_a_profile_helps_with_words_that_it_has_not_heard(enrolment, scorer, tmp_path):
    enrolment.profile.save(tmp_path)
    unheard = "switch window", "what can i say", "charlie whiskey seven", "computer wake up", "go down five times"

    def doubt(profile):
        recognizer = Recognizer(phrases(*unheard), scorer, profile)
        return sum(1 - heard(recognizer, deep_voice(name))[0].recognitions[0].confidence for name in unheard)

    assert doubt(Profile.load(tmp_path)) < doubt(None)


def test_enrolling_again_adds_to_what_is_there(enrolment):
    more = "switch window", "what can i say", "charlie whiskey seven"
    again = enrol(enrolment.profile, [*map(take, more)])
    assert [t.phrase.text for t in again.profile.takes] == [*COMMANDS[:11], *more]
    assert len(fitted_takes(again.profile, "neural")) == 14


def test_a_worse_fit_is_refused_and_one_more_take_does_not_install_it(monkeypatch):
    monkeypatch.setitem(network_tuning._RATES, "warp", 1.0)  # steps so long that they ruin the network
    refused = enrol(Profile(), [*map(take, COMMANDS[:10])])
    corrected = enrol(refused.profile, [take("switch window")])
    assert refused.after < refused.before
    assert (refused.improved, corrected.improved) == (False, False)
    assert "neural" not in corrected.profile.learned
    assert len(corrected.profile.takes) == 11


def test_fitting_tells_its_progress():
    shares = []
    enrol(Profile(), [*map(take, COMMANDS[:4])], progress=shares.append)
    assert shares == sorted(shares)
    assert 0 < shares[0] < shares[-1] == 1


def test_a_profile_is_rebuilt_from_its_recordings_when_the_models_change(enrolment, tmp_path):
    for path in RESOURCES.glob("*.npz"):
        shutil.copy(path, tmp_path)
    network = Network.load(RESOURCES)
    replace(network, input_bias=network.input_bias + 1e-6).save(tmp_path)  # other files, with the same alignments
    broken = replace(enrolment.profile, learned={"tree": {"means": np.zeros(1)}})
    assert is_stale(broken, tmp_path)
    rebuilt = refreshed(broken, tmp_path)
    assert not is_stale(rebuilt, tmp_path)
    np.testing.assert_allclose(rebuilt.learned["tree"]["means"], enrolment.profile.learned["tree"]["means"], atol=1e-3)


def test_a_damaged_or_newer_profile_is_refused_by_name(enrolment, tmp_path):
    enrolment.profile.save(tmp_path)
    path = tmp_path / FILE_NAME
    whole, arrays = path.read_bytes(), load_arrays(path, 2)
    path.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(DemivoxError, match="profile.npz: the file is damaged"):
        Profile.load(tmp_path)
    save_arrays(path, int(arrays.pop("version")) + 1, arrays)
    with pytest.raises(DemivoxError, match="a newer demivox"):
        Profile.load(tmp_path)


@pytest.mark.parametrize("name", ["warp", "colour", "biases", "gains"])
def test_back_propagation_agrees_with_the_adapted_network(name):
    network, rng = Network.load(RESOURCES), np.random.default_rng(0)
    features = rng.normal(0, 0.5, (30, 80)).astype(np.float32)
    shapes = {
        "warp": (40, 40),
        "colour": 40,
        "biases": network.expansion_bias.shape,
        "gains": network.expansion_bias.shape,
    }
    changes = {key: rng.normal(0, 0.01, shape).astype(np.float32) for key, shape in shapes.items()}
    targets = np.eye(network.output_layer.shape[1] - MONOPHONES, dtype=np.float32)[100:115]
    slope = gradients(network, changes, spliced(features, 5, 2), lambda _: targets)[name]

    def loss(step):
        adapted = network.adapted({**changes, name: changes[name] + np.float32(step) * slope / np.linalg.norm(slope)})
        return -(adapted.log_posteriors(adapted.hidden(features))[:, :-MONOPHONES] * targets).sum()

    assert (loss(2e-3) - loss(-2e-3)) / 4e-3 == pytest.approx(np.linalg.norm(slope), rel=0.05)
