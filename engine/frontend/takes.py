"""Takes: recordings of one word or sound, for enrolling and teaching."""

import numpy as np

from engine.frontend.endpointer import Endpointer, Segment

_PAUSE_SECONDS, _LONGEST_SECONDS = 0.4, 6.0
_SOFTEST_SHARE = 0.01  # of the power of the last take: anything under it is a breath or a chair


class TakeCutter:
    """Cuts a live stream into takes, with no recognition."""

    def __init__(self) -> None:
        self._endpointer = Endpointer(_PAUSE_SECONDS, _LONGEST_SECONDS)
        self._softest = 0.0

    @property
    def hearing(self) -> bool:
        return self._endpointer.hearing

    def feed(self, samples: np.ndarray) -> list[np.ndarray]:
        takes = []
        for segment in self._endpointer.feed(samples):
            if segment.final and not segment.endless and _rise(segment) > 10:
                peak = float(segment.power.sum(axis=1).max())
                if peak > self._softest:
                    takes.append(segment.samples)
                self._softest = peak * _SOFTEST_SHARE
        return takes


def _rise(segment: Segment) -> float:
    return float(segment.power.sum(axis=1).max() / segment.noise.sum())


def loudest_segment(samples: np.ndarray) -> Segment | None:
    """The sound in a take, cut as the live endpointer would. None when the take is silent or endless."""
    endpointer = Endpointer(_PAUSE_SECONDS, _LONGEST_SECONDS)
    segments = [s for s in endpointer.feed(samples) + endpointer.finish() if s.final and not s.endless]
    return max(segments, key=lambda segment: segment.power.sum(), default=None)
