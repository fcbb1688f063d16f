"""Speaks to `demivox listen --json`, and waits for what comes of it."""

import json

from tests.desktop.processes import SPEECH, wait_until


def say(desktop, listener, recording):
    """Returns why nothing was done. Only where a starved machine has dropped the sound is it said again."""

    def outcomes():
        return [json.loads(line) for line in listener.output.split("\n")[:-1] if line.startswith("{")]

    count = len(outcomes())
    desktop.speak(SPEECH / f"{recording}.flac")
    reason = wait_until(lambda: outcomes()[count:], 30, lambda: recording)[-1]["reason"]
    return say(desktop, listener, recording) if "broke off" in reason else reason


def have_done(desktop, listener, *recordings):
    for recording in recordings:
        assert say(desktop, listener, recording) == "", f"{recording}: {listener.output[-600:]}"
