import threading
from contextlib import closing

import pytest

from app import api
from tests.desktop.processes import SPEECH, wait_until


def test_a_recording_is_recognised():
    (result,) = api.recognize(SPEECH / "press-enter.flac", "keys")
    assert (result.phrase, result.accepted) == ("press enter", True)
    assert 0 < result.start < result.end and result.keys == "{enter}"


@pytest.mark.parametrize("wrong", [{"dictionary": "nosuch"}, {"scorer": "nosuch"}, {"profile": "nosuch"}])
def test_what_is_wrong_is_raised_at_the_call(wrong):
    with pytest.raises(api.DemivoxError, match="nosuch"):
        api.recognize(SPEECH / "press-enter.flac", **wrong)


def test_listening_yields_what_it_typed(desktop):
    editor, done = desktop.editor(), threading.Event()

    def keep_speaking():
        while not done.wait(1):
            desktop.speak("press-enter")

    speaker = threading.Thread(target=keep_speaking)
    speaker.start()
    try:
        with closing(api.listen()) as results:
            first = next(result for _, result in zip(range(10), results, strict=False) if result.accepted)
    finally:
        done.set()
        speaker.join()
    assert (first.keys, wait_until(lambda: editor.keys)[0]) == ("{enter}", "Return")
