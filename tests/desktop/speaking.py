"""Speaks to `demivox listen --json`, and waits for what comes of it."""

import json
import time

from tests.desktop.processes import SPEECH, wait_until

_PAUSE_AFTER_A_MISS = 2


def say(desktop, listener, recording):
    """Returns why nothing was done. Only where a starved machine has dropped the sound is it said again."""
    count = len(_outcomes(listener))
    desktop.speak(SPEECH / f"{recording}.flac")
    reason = wait_until(lambda: _outcomes(listener)[count:], 30, lambda: recording)[-1]["reason"]
    return say(desktop, listener, recording) if "broke off" in reason else reason


def have_done(desktop, listener, *recordings, tries=1):
    """With more tries, what is not heard is said again, as a user would. Returns how many utterances it took."""
    count = 0
    for recording in recordings:
        for _ in range(tries):
            count += 1
            if not (reason := say(desktop, listener, recording)):
                break
            time.sleep(_PAUSE_AFTER_A_MISS)
        assert not reason, f"{recording}: {_heard(listener)}"
    return count


def _outcomes(listener):
    return [json.loads(line) for line in listener.output.split("\n")[:-1] if line.startswith("{")]


def _heard(listener):
    return "\n".join(f"{each['start']} {each['phrase']} {each['reason']}" for each in _outcomes(listener))
