"""A user of the whole app, who says each thing once and waits for what comes of it."""

import json
import os
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

from tests.desktop.processes import ROOT, wait_until


class User:
    """Starts `demivox` with these arguments: none for the tray app. `checkout` is the copy of demivox to run."""

    def __init__(self, desktop, *arguments, checkout=ROOT):
        self._desktop = desktop
        folder = Path(tempfile.mkdtemp(dir=desktop.folder))
        os.mkfifo(folder / "words")
        self._words, self._events_path = folder / "words", folder / "events"
        self._events_path.touch()
        self._events, self._bytes_read = [], 0
        relay = Path(__file__).with_name("relay.py")
        command = sys.executable, "-P", relay, self._words, self._events_path, *arguments
        self.app = desktop.start(*command, variables={"PYTHONPATH": str(checkout)})
        self._wait_until(lambda: "listening" in self.texts("Status"), 300)  # it may have to compile its kernels

    def events(self, kind=None):
        with self._events_path.open("rb") as file:
            file.seek(self._bytes_read)
            for line in file:
                if line.endswith(b"\n"):
                    self._bytes_read += len(line)
                    self._events.append(SimpleNamespace(**json.loads(line)))
        return [event for event in self._events if kind in (None, event.kind)]

    def texts(self, kind):
        return [event.text for event in self.events(kind)]

    def wait_for_phrase(self, phrase):
        """Until a line of a dictionary that has just changed can be said."""
        self._wait_until(lambda: phrase in self.events("AvailablePhrases")[-1].phrases, 60)

    def try_saying(self, words):
        """The words are injected, with free speech in angle brackets. Returns the `Heard` event."""
        return self._outcome_of(lambda: self._words.write_text(f"{words}\n"))

    def try_speaking(self, recording):
        """The recording is played into the microphone. Returns the `Heard` event."""
        return self._outcome_of(lambda: self._desktop.speak(recording))

    def say(self, *utterances):
        for words in utterances:
            heard = self.try_saying(words)
            assert heard.acted, f"{words}: {heard.reason}"

    def speak(self, *recordings):
        for recording in recordings:
            heard = self.try_speaking(recording)
            assert heard.acted, f"{recording}: {heard.phrase}: {heard.reason}"

    def _outcome_of(self, utter):
        count = len(self.events("Heard"))
        utter()
        return self._wait_until(lambda: self.events("Heard")[count:], 60)[0]

    def _wait_until(self, condition, seconds):
        found = wait_until(lambda: condition() or self.app.poll() is not None, seconds, lambda: self.app.output)
        assert self.app.poll() is None, self.app.output
        return found
