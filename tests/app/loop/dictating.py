"""The rig with the shipped dictionaries, an editor, and a stand-in for the dictation engine."""

from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from app.loop.events import Heard
from app.loop.listening.mimic import written_utterance
from app.store.dictionaries import Library
from engine.errors import DemivoxError
from engine.vocabulary import Utterance
from tests.app.loop.fake_editor import FakeEditor
from tests.app.loop.rig import Postponed, Rig
from tests.app.loop.test_pointing import Page

SPEECH = np.ones(1000, np.float32)


class Engine:
    def __init__(self):
        self.texts, self.is_open, self.fault, self.is_ready = [], False, "", True
        self.is_ready_to_score, self.joint_texts = False, []

    def transcribe(self, samples, settings, hints=None):
        if self.fault:
            raise DemivoxError(self.fault)
        self.is_open = True
        if not len(samples) and not hints:
            return []
        if len(samples) > 1.2 * len(SPEECH):  # joined to the speech before it
            return [self.joint_texts.pop(0)] if self.joint_texts else []
        return self.texts.pop(0).split("|") if self.texts else []

    def close(self):
        self.is_open = False


def dictating_rig(tmp_path):
    """For a fixture."""
    (tmp_path / "mine.txt").write_text("@always\nsearch for {$words} = {ctrl+l}{$words}{enter}")
    engine, worker, page = Engine(), Postponed(), Page()
    page.fields = editor = FakeEditor()
    parts = {"dictation_engine": engine, "workers": {"engine": worker}, "open_controls": lambda: page}
    with closing(Rig(Library(tmp_path), editor, parts=parts)) as rig:
        rig.engine, rig.worker, rig.page = engine, worker, page
        rig.settle()
        yield rig


@dataclass
class Unchanging:
    """A hearing that stays dictation, whatever names come."""

    utterance: Utterance
    lists: dict

    def with_names(self, lists):
        said = replace(self.utterance.recognitions[0], dictated=slice(0))
        return replace(self.utterance, recognitions=(said,), hearing=replace(self, lists=lists))


def dictate(rig, pattern, transcript, finish=True, **changes):
    utterance = replace(written_utterance(pattern, rig.room.listened, {}), **{"samples": SPEECH, **changes})
    utterance = replace(utterance, wanted_lists=frozenset({"text"}), hearing=Unchanging(utterance, {}))
    rig.engine.texts.append(transcript)
    rig.say(replace(utterance, start=1.0, recognitions=(replace(utterance.recognitions[0], dictated=slice(0)),)))
    return finish_all(rig) if finish else None


def finish_all(rig):
    rig.worker.run()
    rig.settle()
    rig.settle()
    return rig.told(Heard)[-1]
