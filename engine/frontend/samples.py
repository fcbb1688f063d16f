"""What every listener does to its samples first."""

import numpy as np

_LARGEST = 1e6  # full scale is 1, but float files may hold anything. Beyond this, squares overflow.


def usable(samples: np.ndarray) -> np.ndarray:
    """As float32, with zeros for what is no number or absurdly large. One such value would spoil a running mean."""
    if not np.vdot(samples, samples) < _LARGEST**2:
        samples = np.where(np.abs(samples) < _LARGEST, samples, 0)
    return np.asarray(samples, np.float32)
