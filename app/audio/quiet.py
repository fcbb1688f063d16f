"""Tells at the least cost that a room is as quiet as before, so that its sound can be left to gather."""

import math

import numpy as np

_LAG_SECONDS = 0.00036  # the difference over this time keeps speech, and leaves hum and rumble out
_LOUDER = 1.25  # in power. A quarter of a second that is as loud as the room adds twice as much to a block.
_FLOOR_RISE = 1.05  # from block to block
_LOWEST_FLOOR = 1e-10  # so that it can rise again after digital silence
_QUIET_BLOCKS = 2  # in a row, since the pause after a word belongs to it


class QuietWatch:
    def __init__(self, rate: int) -> None:
        self._lag = round(_LAG_SECONDS * rate)
        self._floor = math.inf
        self._quiet_blocks = 0

    def is_quiet(self, frames: np.ndarray) -> bool:
        """`frames` is the next block, with a column for each channel."""
        if len(frames) <= self._lag:
            return False
        changes = frames[self._lag :] - frames[: -self._lag]
        power = float(np.vdot(changes, changes)) / len(changes)
        self._quiet_blocks = self._quiet_blocks + 1 if power <= _LOUDER * self._floor else 0
        self._floor = max(min(_FLOOR_RISE * self._floor, power), _LOWEST_FLOOR)
        return self._quiet_blocks >= _QUIET_BLOCKS
