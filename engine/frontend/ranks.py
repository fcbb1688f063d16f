"""Order statistics for kernels. numba's own `partition` and `median` take a quarter of a minute to compile."""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True)
def nth_smallest(values: np.ndarray, count: int, rank: int) -> float:
    """Of the first `count` values, which it reorders. Ranks begin at 0."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = values[rank], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left += 1
                right -= 1
        if right < rank:
            low = left
        if rank < left:
            high = right
    return values[rank]
