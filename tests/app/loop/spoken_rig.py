"""The rig with the real recognisers and the real dictation engine, on an editor in memory. It takes sound."""

import numpy as np

from app.audio.source import Audio
from app.desktop.controls import Controls
from app.dictation.process import DictationProcess
from app.loop.events import Heard
from app.loop.listening.recognizers import Recognizers
from app.store.dictionaries import Library
from engine.frontend import RATE
from tests.app.loop.fake_editor import FakeEditor
from tests.app.loop.rig import Rig, SameThread

_CHUNK = RATE // 10


class _Loudspeaker:
    def __init__(self):
        self.samples = np.zeros(0, np.float32)

    def read(self, device, eager):
        chunk, self.samples = self.samples[:_CHUNK], self.samples[_CHUNK:]
        return Audio(chunk, False)

    def close(self):
        pass


class _NoControls(Controls):
    def showing(self, window):
        return []

    def located(self, controls):
        return []

    def press(self, control):
        return False


class SpokenRig(Rig):
    def __init__(self, folder, models=None, **settings):
        self._loudspeaker, controls = _Loudspeaker(), _NoControls()
        controls.fields = editor = FakeEditor()
        parts = {"source": self._loudspeaker, "recognizers": Recognizers(models), "open_controls": lambda: controls}
        parts |= {"dictation_engine": DictationProcess(), "workers": {"engine": SameThread()}, "models": models}
        super().__init__(Library(folder), editor, parts, overlay=False, **settings)
        self.settle()

    def play(self, samples):
        """Returns all that came of it. The samples must end with a pause."""
        count, self._loudspeaker.samples = len(self.told(Heard)), samples.astype(np.float32)
        while len(self._loudspeaker.samples):
            self.clock.sleep(3 * _CHUNK / RATE)
            self.settle()
        self.settle()
        return self.told(Heard)[count:]
