"""A sound for taking every stage through its work once."""

import numpy as np

from engine.frontend import RATE


def warm_up_sound() -> np.ndarray:
    """A buzz between two hushes."""
    time = np.arange(2 * RATE) / RATE
    buzz = np.where(abs(time - 1) < 0.25, time * 140 % 1 - 0.5, 0)
    return (buzz + 1e-3 * np.sin(1e4 * time**2)).astype(np.float32)
