from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import soxr
from threadpoolctl import threadpool_info, threadpool_limits

from app import api
from app.store.log import log
from tests.desktop.processes import SPEECH, wait_until
from tests.engine.speech import in_a_room, said


def test_a_recording_is_recognised():
    (result,) = api.recognize(SPEECH / "press-enter.flac", "keys")
    assert (result.phrase, result.accepted) == ("press enter", True)
    assert 0 < result.start < result.end and result.keys == "{enter}"


def test_matrices_are_multiplied_on_one_thread_but_not_the_callers():
    def threads():
        return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

    def blocks():
        meanwhile.append(threads())
        yield in_a_room(said("press enter"))

    meanwhile = []
    with threadpool_limits(2, "blas"):
        before = threads()
        assert [threads() for _ in api.recognize_samples(blocks(), 11025, "keys")] == [before]
    assert meanwhile == [{1} if before else set()]


@pytest.mark.parametrize("wrong", [{"dictionary": "nosuch"}, {"scorer": "nosuch"}, {"profile": "nosuch"}])
def test_what_is_wrong_is_raised_at_the_call(wrong):
    with pytest.raises(api.DemivoxError, match="nosuch"):
        api.recognize(SPEECH / "press-enter.flac", **wrong)


def test_listening_yields_what_it_typed(desktop, monkeypatch):
    editor, logged = desktop.editor(), []
    monkeypatch.setattr(log, "info", lambda message, *values: logged.extend(values))

    def speak_once_it_listens():
        wait_until(lambda: "listening" in logged, 300)
        desktop.speak("press-enter")

    with ThreadPoolExecutor() as speaker, closing(api.listen()) as results:
        speaker.submit(speak_once_it_listens)
        first = next(results)
    assert (first.keys, first.accepted) == ("{enter}", True)
    editor.wait_for_keys("Return")


def test_mimic_gives_what_words_would_do_in_one_breath():
    assert [each.keys for each in api.mimic("go down five times")] == ["{down}", "{times 5}"]
    assert api.mimic("say Hello there")[0].keys == "Hello there"
    assert api.mimic("copy that", window="konsole")[0].keys.startswith("{ctrl+shift+c")
    assert api.mimic("new tab new tab") == api.mimic("") == []


@pytest.mark.parametrize("as_bytes", [False, True])
def test_blocks_of_samples_are_recognised_and_spotted_in(as_bytes):
    samples = (soxr.resample(in_a_room(said("new-tab")), 11025, 16000) * 32767).astype("<i2")
    whole = samples.tobytes() if as_bytes else samples
    blocks = [whole[at : at + 333] for at in range(0, len(whole), 333)]
    assert [each.phrase for each in api.recognize_samples(iter(blocks), 16000)] == ["new tab"]
    assert [each.phrase for each in api.spot_samples(iter(blocks), 16000, ["new tab"])] == ["new tab"]
