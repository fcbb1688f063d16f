"""The listening loop with no devices, threads or waiting: a test says what is heard, and reads what was typed."""

from collections import deque
from concurrent.futures import Executor, Future
from dataclasses import fields, replace

import numpy as np

from app.audio.source import SILENCE, Audio
from app.loop import events
from app.loop.assembly import Hearing, Machine
from app.loop.listening.mimic import written_utterance
from app.loop.listening.recognizers import Task
from app.loop.service import LoopService
from app.settings import Settings
from app.store.dictionaries import Library
from app.workers.threads import worker_thread
from engine.errors import DemivoxError
from tests.desktop.fake import FakeDesktop


class FakeClock:
    """Time passes only in `sleep`, which also does what was planned for then."""

    def __init__(self):
        self.seconds = self.suspended_seconds = 0.0
        self.planned = []

    def now(self):
        return self.seconds

    def wall(self):
        return self.seconds + self.suspended_seconds

    def after(self, seconds, happening):
        self.planned = sorted([*self.planned, (self.seconds + seconds, happening)], key=lambda each: each[0])

    def sleep(self, seconds, until=None):
        end = self.seconds + seconds
        while self.planned and self.planned[0][0] <= end:
            moment, happening = self.planned.pop(0)
            self.seconds = max(self.seconds, moment)
            happening()
            if until and until.is_set():
                return
        self.seconds = max(self.seconds, end)


class FakeRoom:
    """Both the source and the recognisers: what is put in `sounds` comes out recognised."""

    def __init__(self):
        self.sounds = deque()
        self.fault = self.tuning_fault = ""
        self.is_open = self.hearing = self.gap = self.listens_for_hiss = self.is_hissing = False
        self.waits_for_canceller, self.hears_only_talk, self.seconds_to_spare = False, False, 0.0
        self.task, self.phrases, self.prepared, self.settings = None, (), [], None
        self.unfinished = self.profile = self.likely_dictation = self.dropped = None
        self.lists, self.wanted_lists, self.speech_so_far = {}, frozenset(), SILENCE

    def read(self, device, eager):
        self.is_open = True
        if self.fault:
            raise DemivoxError(self.fault)
        gap, self.gap = self.gap, False
        return Audio(np.full(10, 0.1, np.float32), gap, dropped=self.dropped)

    def close(self):
        self.is_open = False

    def needs_compiling(self):
        return False

    def tune(self, settings, profile):
        if self.tuning_fault:
            raise DemivoxError(self.tuning_fault)
        self.settings = settings

    def set_profile(self, profile):
        self.profile = profile

    def listen_for(self, task, phrases):
        self.task, self.phrases, self.listened = task, [phrase.text for phrase in phrases], phrases

    def prepare(self, phrases):
        self.prepared.append([phrase.text for phrase in phrases])

    def prepare_list(self, values):
        pass

    def replace_lists(self, lists):
        self.lists = lists

    def without_echo(self, audio):
        return audio.samples

    def feed(self, samples):
        if not self.sounds:
            return []
        utterance, self.hearing = self.sounds.popleft(), False
        if self.task is Task.CUT:
            return [SILENCE]
        if isinstance(utterance, str):
            utterance = replace(written_utterance(utterance, self.listened, self.lists), start=1.0)
        return [utterance] if utterance.accepted or self.task is Task.RECOGNIZE else []

    def finish(self):
        words, self.unfinished = self.unfinished, None
        return [written_utterance(words, self.listened, {})] if words else []

    def reset(self):
        self.hearing = False


class SameThread(Executor):
    def submit(self, work, /, *arguments, **keywords):
        job = Future()
        try:
            job.set_result(work(*arguments, **keywords))
        except Exception as error:
            job.set_exception(error)
        return job


class Postponed(SameThread):
    """For work that waits on the output thread, which a test runs in turn."""

    def __init__(self):
        self.waiting = []

    def submit(self, work, /, *arguments):
        self.waiting.append((job := Future(), work, arguments))
        return job

    def run(self):
        while self.waiting:
            job, work, arguments = self.waiting.pop(0)
            if not job.cancelled():
                done = super().submit(work, *arguments)
                job.set_exception(done.exception()) if done.exception() else job.set_result(done.result())


class FakeHotkey:
    def __init__(self, chord, *, changed, failed, is_ours, held_modifiers):
        self.keys, self.changed, self.is_ours = chord.split("+"), changed, is_ours

    def press(self):
        """As the system reports it, whoever pressed it."""
        if not self.is_ours(self.keys):
            self.changed(True)

    def close(self):
        pass


class Rig:
    """The two threads take turns. What `clock.after` plans happens in the middle of an output that waits."""

    def __init__(self, library, desktop=None, parts=(), **settings):
        self.room, self.desktop, self.clock, self.events = FakeRoom(), desktop or FakeDesktop(), FakeClock(), []
        self.library, self.hotkey, self.opened, self.name_worker = library, None, 0, Postponed()
        self.settings = replace(Settings(key_milliseconds=0), **settings)
        parts = {"source": self.room, "recognizers": self.room, "library": library, **dict(parts)}
        workers = {"uses": SameThread(), "dictionaries": SameThread()}
        workers |= dict.fromkeys(("names", "picture"), self.name_worker)
        workers |= parts.pop("workers", {})
        hearing = {each.name: parts.pop(each.name) for each in fields(Hearing) if each.name in parts}
        machine = Machine(
            open_desktop=self._open_desktop,
            open_hotkey=self._open_hotkey,
            clock=self.clock,
            new_worker=lambda name: workers.get(name) or worker_thread(name),
            **parts,
        )
        self.service = LoopService(self.settings, self.events.append, Hearing(**hearing), machine)

    @property
    def state(self):
        return self.service.status.state

    def hear(self, words):
        """Only the listening thread runs, as while the output thread is busy."""
        self.room.sounds.append(words)
        self.service.step_listening()
        self.room.sounds.clear()

    def say(self, words):
        """Returns what came of it, or None if it was not heard."""
        count = len(self.told(events.Heard))
        self.settle()
        self.hear(words)
        self.settle()
        return next(iter(self.told(events.Heard)[count:]), None)

    def settle(self):
        """Let both threads deal with all that has happened so far."""
        for _ in range(3):
            while self.service.step_output():
                pass
            self.name_worker.run()
            self.service.step_listening()

    def wait(self, seconds):
        for _ in range(round(seconds / 0.5)):
            self.clock.sleep(0.5)
            self.settle()

    def told(self, kind):
        return [event for event in self.events if isinstance(event, kind)]

    def close(self):
        self.service.close()
        self.settle()

    def _open_desktop(self):
        self.opened += 1
        return self.desktop

    def _open_hotkey(self, chord, **callbacks):
        self.hotkey = FakeHotkey(chord, **callbacks)
        return self.hotkey


def library_of(folder, dictionaries):
    for name, text in dictionaries.items():
        (folder / f"{name}.txt").write_text(text, encoding="utf-8")
    return Library(folder, folder / "none")
