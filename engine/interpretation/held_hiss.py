"""A held hiss as an utterance, which is given as soon as it has begun."""

from collections import deque

import numpy as np

from engine.frontend import FRAME_SECONDS, HOP
from engine.frontend.echo.canceller import EchoCanceller
from engine.frontend.endpointer import Segment
from engine.frontend.hiss import BEGINS_AFTER, HissDetector
from engine.vocabulary import HELD_HISS, Recognition, Utterance

_KEPT_HISSES = 100


class HeldHiss:
    def __init__(self, fed: int) -> None:
        """`fed` is the samples of the stream that came before."""
        self._detector = HissDetector()
        self._offset = fed // HOP
        self._began: int | None = None
        self._ended: deque[range] = deque(maxlen=_KEPT_HISSES)  # frames

    @property
    def goes_on(self) -> bool:
        return self._began is not None

    def feed(self, samples: np.ndarray, canceller: EchoCanceller | None) -> list[Utterance]:
        utterances = []
        for frame, has_begun in self._detector.feed(samples):
            since = (self._detector.frame - frame) * HOP
            if self._began is not None:
                self._ended.append(range(self._began, self._offset + frame))
                self._began = None
            elif has_begun and not (canceller and canceller.explains(since + BEGINS_AFTER * HOP, since)):
                self._began = self._offset + frame - BEGINS_AFTER
                start, end = (round(each * FRAME_SECONDS, 3) for each in (self._began, self._began + BEGINS_AFTER))
                said = Recognition(start, end, HELD_HISS, 1.0, True)
                utterances.append(Utterance(start, end, (said,), True, "", np.zeros(0, np.float32), is_held=True))
        return utterances

    def fills(self, segment: Segment) -> bool:
        """Whether the segment is mostly a hiss. Otherwise the hiss was the long "s" of a word, which must be heard."""
        going_on = [range(self._began, segment.ended)] if self._began is not None else []
        shared = (min(each.stop, segment.ended) - max(each.start, segment.began) for each in (*self._ended, *going_on))
        return sum(max(frames, 0) for frames in shared) > 0.7 * (segment.ended - segment.began)
