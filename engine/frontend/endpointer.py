"""Cuts a stream of samples into utterances. How the samples were chunked makes no difference."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.frontend import FRAME_SECONDS, HOP, activity
from engine.frontend.spectrum import WINDOW, frame_count, power_spectra

LEAD = 16  # frames kept before a sound, for a soft "s" or "f"
_PRIMING_FRAMES = 40
_OVERLAP = 110  # frames that the pieces of endless speech share, so that a keyword lies whole in one of them


@dataclass(frozen=True, eq=False)
class Segment:
    """An utterance so far, with the pause around it. Positions are frames from the start of the stream."""

    samples: np.ndarray
    noise: np.ndarray  # the room's power spectrum
    first: int  # the frame at which the samples start
    began: int
    ended: int  # the frame after the last that was loud
    final: bool  # the whole pause has passed; otherwise the speaker may go on
    endless: bool  # too long to keep, so this is only its latest piece
    quiet: int  # frames of pause so far; none where a piece of endless speech was cut off

    @cached_property
    def power(self) -> np.ndarray:
        return power_spectra(self.samples)

    @property
    def span(self) -> tuple[int, int]:
        """Where the sound lies among this segment's own frames."""
        return self.began - self.first, self.ended - self.first

    def seconds(self, frame: int) -> float:
        """The time in the stream of one of this segment's frames."""
        return max(0.0, round(float(self.first + frame) * FRAME_SECONDS, 3))

    def since(self, frame: int) -> "Segment":
        skipped = max(0, frame - self.first)
        return replace(self, samples=self.samples[skipped * HOP :], first=self.first + skipped, began=frame)


class Endpointer:
    def __init__(self, pause: float = 0.3, longest: float = 4.0) -> None:
        self._pause = max(round(pause / FRAME_SECONDS), activity.SHORT_PAUSE + 1)
        self.longest = longest
        self.reset()

    def reset(self) -> None:
        # The stream is taken to follow silence, so that a word at its very start has a lead too.
        self._samples, self._kept_from = np.zeros(LEAD * HOP, np.float32), -LEAD
        self._frame = self._began = 0
        self._first = -LEAD
        self._state: np.ndarray | None = None
        self._noise = np.zeros(0, np.float32)
        self.hearing = self._endless = False

    def feed(self, samples: np.ndarray) -> list[Segment]:
        """Gives each utterance at its short pauses, and once more when it is over."""
        self._samples = np.concatenate([self._samples, np.asarray(samples, np.float32)])
        if self._state is None and frame_count(len(self._samples)) < LEAD + _PRIMING_FRAMES:
            return []
        return self._advance()

    def finish(self) -> list[Segment]:
        """Ends the stream, and starts afresh."""
        segments = self._advance() if frame_count(len(self._samples)) > LEAD else []
        if self.hearing:
            segments += self.feed(np.zeros((self._pause + _PRIMING_FRAMES) * HOP + WINDOW, np.float32))
        self.reset()
        return segments

    def _advance(self) -> list[Segment]:
        power = power_spectra(self._samples[(self._frame - self._kept_from) * HOP :])
        if self._state is None:
            self._state, self._noise = activity.primed(power[:_PRIMING_FRAMES])
        segments, longest = [], round(self.longest / FRAME_SECONDS)
        while len(power):
            taken, event = activity.follow(power, self._state, self._noise, self._pause, longest)
            power, self._frame = power[taken:], self._frame + taken
            if event == activity.BEGAN:
                self._began, self.hearing, self._endless = self._frame - 1, True, False
                self._first = self._began - LEAD
            elif event != activity.NOTHING:
                self._endless |= event == activity.TOO_LONG
                self.hearing = event != activity.ENDED
                segments.append(self._segment(event, int(self._state["quiet"][0])))
                if event == activity.TOO_LONG:
                    self._first = max(self._first, self._frame - _OVERLAP)
        keep = self._first if self.hearing else self._frame - LEAD
        self._samples, self._kept_from = self._samples[(keep - self._kept_from) * HOP :], keep
        return segments

    def _segment(self, event: int, quiet: int) -> Segment:
        start, stop = ((frame - self._kept_from) * HOP for frame in (self._first, self._frame - 1))
        return Segment(
            *(self._samples[start : stop + WINDOW].copy(), self._noise.copy()),
            *(self._first, self._began, self._frame - quiet),
            final=event == activity.ENDED,
            endless=self._endless,
            quiet=quiet,
        )
