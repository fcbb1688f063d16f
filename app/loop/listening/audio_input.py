"""The loop's source of sound, with its level and its fault."""

from dataclasses import replace

import numpy as np

from app.audio.microphone import Microphone
from app.audio.pairing import Pairing
from app.audio.source import SILENCE, Audio, Source, meter_level
from app.settings import Settings
from app.store.log import log
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.frontend.samples import usable

_RECENT_SAMPLES = 3 * RATE


class AudioInput:
    def __init__(self, source: Source, pairing: Pairing | None = None) -> None:
        self._pairing = pairing
        self.is_open = False
        self.has_flowed = False
        self.fault = ""
        self._latest = SILENCE
        self.recent = SILENCE
        self._source = source

    @property
    def gathers(self) -> bool:
        """Whether sound comes in between two reads. A recording gives it only when it is read."""
        return isinstance(self._source, Microphone) and self.has_flowed and not self.fault

    @property
    def level(self) -> float:
        """From 0 to 1. Any thread may ask."""
        samples = self._latest
        return meter_level(samples) if len(samples) else 0.0

    def read(self, settings: Settings, *, eager: bool, keep: bool) -> Audio:
        """The start of a fault counts as a gap. With `keep`, the sound is added to `recent`."""
        self.is_open = True
        try:
            audio = self._source.read(settings.microphone, eager=eager)
        except DemivoxError as error:
            began, self.fault, self._latest = not self.fault, str(error), SILENCE
            return Audio(SILENCE, after_gap=began)
        self.fault = ""
        audio = replace(audio, samples=usable(audio.samples))
        if audio.after_gap:
            log.info("audio was lost or came late, and was dropped")
            self._latest = SILENCE
        if len(audio.samples):
            self._latest, self.has_flowed = audio.samples, True
            if keep:
                self.recent = np.concatenate((self.recent, audio.samples))[-_RECENT_SAMPLES:]
        if self._pairing and settings.cancel_echo:
            return self._pairing.paired(audio)
        self._close_pairing()
        return audio

    def is_still_quiet(self) -> bool:
        return isinstance(self._source, Microphone) and self._source.is_still_quiet()

    def forget_recent(self) -> None:
        self.recent = SILENCE

    def close(self) -> None:
        self._source.close()
        self._close_pairing()
        self.is_open, self.fault, self._latest = False, "", SILENCE

    def _close_pairing(self) -> None:
        if self._pairing:
            self._pairing.close()
