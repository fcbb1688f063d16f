"""Cuts a stream of samples into utterances. How the samples were chunked makes no difference."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from engine.frontend import FRAME_SECONDS, HOP, activity, near_voice
from engine.frontend.samples import usable
from engine.frontend.spectrum import WINDOW, frame_count, power_spectra

LEAD = 20  # frames kept before a sound, for a soft "s" or "f"
_PRIMING_FRAMES = 40
# Frames that the pieces of endless speech share, so that a keyword or a near voice lies whole in one of them.
_OVERLAP = near_voice.LOOK_BACK + LEAD


@dataclass(frozen=True, eq=False)
class Segment:
    """An utterance so far, with the pause around it. Positions are frames from the start of the stream."""

    samples: np.ndarray
    noise: np.ndarray  # the room's power spectrum
    first: int  # the frame at which the samples start
    began: int
    ended: int  # the frame after the last that was loud
    final: bool  # the whole pause has passed; otherwise the speaker may go on
    endless: bool  # too long to keep, or interrupted by a nearer voice, so this is only a piece of it
    quiet: int  # frames of pause so far; none where a piece of endless speech was cut off
    peak: float  # its loudness, in decibels
    over_background: float  # decibels by which that tops the talk, music or noise of the last seconds; vast if unknown
    over_earlier: float  # and the sound that it interrupted
    is_first_piece: bool = False  # of endless speech

    @cached_property
    def power(self) -> np.ndarray:
        return power_spectra(self.samples)

    @property
    def span(self) -> tuple[int, int]:
        """Where the sound lies among this segment's own frames."""
        return self.began - self.first, self.ended - self.first

    @property
    def loud_seconds(self) -> float:
        return (self.ended - self.began) * FRAME_SECONDS

    def seconds(self, frame: int) -> float:
        """The time in the stream of one of this segment's frames."""
        return max(0.0, round(float(self.first + frame) * FRAME_SECONDS, 3))

    def until(self, frame: int) -> "Segment":
        return replace(self, samples=self.samples[: (frame - self.first - 1) * HOP + WINDOW], ended=frame, quiet=0)

    def since(self, frame: int) -> "Segment":
        skipped = max(0, frame - self.first)
        return replace(self, samples=self.samples[skipped * HOP :], first=self.first + skipped, began=frame)


class Endpointer:
    def __init__(self, pause: float = 0.3, longest: float = 4.0, patience: int = 0) -> None:
        """`patience` is frames to wait beyond the pause, for a caller that ends utterances itself with `close`."""
        self.pause = max(round(pause / FRAME_SECONDS), activity.SHORT_PAUSE + 1)
        self.longest, self.patience = longest, patience
        self.dictates = False  # the sound under way is to be typed, so no louder one may cut it off
        self.reset()

    @property
    def hearing(self) -> bool:
        return self._state is not None and bool(self._state["hearing"][0])

    @property
    def samples_so_far(self) -> np.ndarray:
        """Of the utterance that is under way."""
        return self._samples[(self._first - self._kept_from) * HOP :] if self.hearing else self._samples[:0]

    @property
    def segment_so_far(self) -> Segment | None:
        return self._segment(self._state[0], final=False) if self._state is not None and self.hearing else None

    def reset(self) -> None:
        # The stream is taken to follow silence, so that a word at its very start has a lead too.
        self._samples, self._kept_from = np.zeros(LEAD * HOP, np.float32), -LEAD
        self._frame = self._began = 0
        self._first = self._earliest = -LEAD
        self._state: np.ndarray | None = None
        self._noise = np.zeros(0, np.float32)
        self._endless = False

    def feed(self, samples: np.ndarray) -> list[Segment]:
        return list(self.segments(samples))

    def finish(self) -> list[Segment]:
        return list(self.last_segments())

    def segments(self, samples: np.ndarray) -> Iterator[Segment]:
        """Gives each utterance at every frame of its pauses but the first few, and once more when it is over."""
        self._samples = np.concatenate([self._samples, usable(samples)])
        if self._state is not None or frame_count(len(self._samples)) >= LEAD + _PRIMING_FRAMES:
            yield from self._advance()

    def last_segments(self) -> Iterator[Segment]:
        """Ends the stream, and starts afresh."""
        if frame_count(len(self._samples)) > LEAD:
            yield from self._advance()
        while self.hearing:
            yield from self.segments(np.zeros((self.pause + self.patience + _PRIMING_FRAMES) * HOP, np.float32))
        self.reset()

    def close(self, ended: int) -> None:
        """The utterance just given is over, and the next one's lead starts no earlier than the frame `ended`."""
        assert self._state is not None
        self._state["hearing"] = 0
        self._earliest = min(ended, self._frame)  # the next sound may begin with the very next frame

    def begin_at(self, frame: int, earliest: int) -> Segment:
        """The utterance under way is a new one from this frame on. Its lead starts no earlier than `earliest`."""
        assert self._state is not None
        self._state["began"] = self._began = frame
        self._first = max(self._first, frame - LEAD, min(earliest, frame))
        return self._segment(self._state[0], final=not self.hearing)

    def _advance(self) -> Iterator[Segment]:
        power = power_spectra(self._samples[(self._frame - self._kept_from) * HOP :])
        if self._state is None:
            self._state, self._noise = activity.primed(power[:_PRIMING_FRAMES])
        while len(power):
            interrupts, longest = self.hearing, round(self.longest / FRAME_SECONDS)
            limits = self.pause, self.patience, longest
            taken, event = activity.follow(power, self._state, self._noise, *limits, self.dictates)
            power, self._frame = power[taken:], self._frame + taken
            if event == activity.BEGAN:
                if interrupts:
                    self._endless = True
                    yield self._segment(self._state[0], final=False)
                self._began, self._endless = int(self._state["began"][0]), False
                self._first = max(self._began - LEAD, self._earliest)
            elif event != activity.NOTHING:
                is_whole = event == activity.TOO_LONG and not self._endless
                self._endless |= event == activity.TOO_LONG
                yield replace(self._segment(self._state[0], final=event == activity.ENDED), is_first_piece=is_whole)
                if event == activity.TOO_LONG:
                    self._first = max(self._first, self._frame - _OVERLAP)
        keep = self._first if self.hearing else max(self._frame - LEAD, self._earliest)
        self._samples, self._kept_from = self._samples[(keep - self._kept_from) * HOP :], keep

    def _segment(self, state: np.void, final: bool) -> Segment:
        start, stop = ((frame - self._kept_from) * HOP for frame in (self._first, self._frame - 1))
        peak, quiet = float(state["peak"]), int(state["quiet"])
        return Segment(
            samples=self._samples[start : stop + WINDOW],
            noise=self._noise.copy(),
            first=self._first,
            began=self._began,
            ended=self._frame - quiet,
            final=final,
            endless=self._endless,
            quiet=quiet,
            peak=peak,
            over_background=peak - float(state["background"]),
            over_earlier=peak - float(state["before"]),
        )
