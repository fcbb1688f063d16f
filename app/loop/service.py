"""The listening loop as its owner sees it. Every method may be called from any thread, and only `close` waits."""

import queue
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

import numpy as np

from app.desktop.interface import FocusedWindow
from app.loop.assembly import Hearing, Machine, assemble
from app.loop.events import Mode, Notice, ProfileChanged, Status, Tell
from app.loop.learning.corrections import learn_from
from app.settings import Settings
from app.store.log import explained
from app.store.profiles import DEFAULT_NAME
from app.workers.threads import start_thread, worker_thread
from engine.dictionary.entry import Entry
from engine.vocabulary import Phrase

_AFTER_FAILURE_SECONDS = 0.1


class LoopService:
    """Make it on the main thread. By default it listens to the microphone and types on this desktop."""

    def __init__(
        self, settings: Settings, tell: Tell, hearing: Hearing | None = None, machine: Machine | None = None
    ) -> None:
        machine = machine or Machine()
        self._tell = tell
        self._clock = machine.clock
        self._commands: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._wake = threading.Event()
        self._parts = assemble(settings, hearing or Hearing(), machine, tell=tell, post=self._post, wake=self._wake.set)
        self._loop, self._output = self._parts.loop, self._parts.output
        self._thread: threading.Thread | None = None
        self._learner = worker_thread("learning")
        self._closing = False
        self._post(self._parts.hotkey.follow_settings)

    @property
    def mode(self) -> Mode:
        return self._loop.modes.mode

    @property
    def status(self) -> Status:
        return self._loop.status.told

    @property
    def level(self) -> float:
        """The microphone's loudness now, from 0 to 1."""
        return self._loop.listener.audio.level

    def recent(self) -> np.ndarray:
        """The last three seconds of sound, while capturing."""
        return self._loop.listener.audio.recent

    def start(self) -> None:
        self._tell(self.status)
        self._output.start()
        self._thread = start_thread("listening", self._run)

    def close(self) -> None:
        """Stop, with every key released."""
        self._closing = True
        self._post(lambda: None)
        self._output.close()
        if self._thread:
            self._thread.join(3)
        self._learner.shutdown(wait=False)
        self._parts.closing.close()

    def set_mode(self, mode: Mode) -> None:
        self._post(lambda: self._loop.set_mode(mode))

    def toggle(self) -> None:
        self._post(self._loop.toggle)

    def change(self, **values: Any) -> None:
        """Only these settings change. The loop may have changed others meanwhile, as by `{use}`."""
        self._post(lambda: self._loop.change(**values))
        self._post(self._parts.hotkey.follow_settings)

    def reload(self) -> None:
        """Read the profile and the dictionaries again."""
        self._post(self._loop.reload)

    def test(self, entries: Sequence[Entry]) -> None:
        """Hear only these entries and send no keys, until `resume`."""
        self._post(lambda: self._loop.divert(test_entries=entries))

    def capture(self) -> None:
        """Hand over each take as it is and send no keys, until `resume`."""
        self._post(lambda: self._loop.divert(capturing=True))

    def resume(self) -> None:
        self._post(self._loop.divert)

    def note_help(self, *, is_shown: bool) -> None:
        self._post(lambda: setattr(self._loop.modes, "is_help_shown", is_shown))

    def mimic(self, words: str) -> None:
        """Act as if these active phrases had been said in one breath."""
        self._post(lambda: self._loop.mimic(words))

    def focused_window(self) -> Future[FocusedWindow]:
        return self._output.focused_window()

    def type_draft(self, text: str, window: Future[FocusedWindow]) -> None:
        """If that window has the focus. A `Heard` tells what came of it."""
        self._post(lambda: self._loop.type_draft(text, window))

    def write_down(self, samples: np.ndarray) -> Future[Future[str]]:
        """With the dictation engine. The outer future is done as soon as the loop has taken it in."""
        loop, taken = self._loop, Future[Future[str]]()
        self._post(lambda: taken.set_result(loop.listener.transcription.write(samples, loop.modes.settings)))
        return taken

    def learn(self, samples: np.ndarray, phrase: Phrase) -> None:
        """Improve the profile with a take that the user has confirmed or corrected."""
        if not self._closing:
            self._learner.submit(self._learn, samples, phrase)

    def save_uses(self) -> None:
        """Put what has been collected from use into the profile now. `UsesKept` follows if there was any."""
        self._post(lambda: self._loop.learner.save(fit=False))

    def drop_unsaved_uses(self) -> None:
        self._post(self._loop.learner.drop_unsaved)

    def step_listening(self, *, after_a_rest: bool = False) -> None:
        """One pass of the listening thread. In place of `start`, a test may call this and `step_output` in turn."""
        try:
            if after_a_rest and self._loop.listener.can_rest_on():
                return
            while not self._commands.empty():
                self._commands.get()()
            if not self._closing:
                self._loop.step()
        except Exception as error:
            self._loop.fail(explained(error))
            self._clock.sleep(_AFTER_FAILURE_SECONDS)

    def step_output(self) -> bool:
        """One pass of the output thread. Returns whether it had work."""
        return self._output.step(wait=False)

    def _run(self) -> None:
        while not self._closing:
            seconds = self._loop.seconds_to_rest
            if is_woken := self._wake.wait(seconds):
                self._wake.clear()
            self.step_listening(after_a_rest=seconds > 0 and not is_woken)
        self._parts.hotkey.close()
        self._loop.listener.audio.close()
        with suppress(RuntimeError):  # `close` has given up waiting for this thread
            self._loop.learner.save(fit=False)

    def _post(self, command: Callable[[], None]) -> None:
        self._commands.put(command)
        self._wake.set()

    def _learn(self, samples: np.ndarray, phrase: Phrase) -> None:
        name = self._loop.modes.settings.profile or DEFAULT_NAME
        try:
            messages = learn_from(name, samples, phrase, [entry.phrase for entry in self._loop.tuner.entries.values()])
        except Exception as error:
            messages = [explained(error)]
        else:
            self.change(profile=name)
            self.reload()
            self._tell(ProfileChanged(name))
        for message in messages:
            self._tell(Notice(message))
