"""Dynamic time warping."""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True, fastmath=True)
def warped_cost(costs: np.ndarray, rows: np.ndarray, columns: np.ndarray, bend: float, limit: float) -> float:
    """The cheapest way to pair `rows` with `columns` in order, each counted once; `limit` if it costs more.

    `bend` is added for every step on which only one of the two moves on.
    """
    above, totals = np.full(len(columns) + 1, 1e30), np.full(len(columns) + 1, 1e30)
    above[0] = 0
    for row in rows:
        least = totals[0] = 1e30
        for j, column in enumerate(columns):
            cost = costs[row, column]
            totals[j + 1] = min(above[j] + 2 * cost, min(above[j + 1], totals[j]) + cost + bend)
            least = min(least, totals[j + 1])
        if least >= limit:
            return limit
        above, totals = totals, above
    return min(above[-1], limit)
