"""The compiled inner loop of the heuristic: weighted least squares, one entry of U or V at a time."""

from contextlib import suppress

import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
OVERSHOOT = 1.7  # any factor below 2 still descends, and this one crosses flat valleys sooner


@njit(fastmath=True)
def sweep(error: Floats, weights: Floats, u: Floats, v: Floats, times: int) -> None:
    """Lower sum(weights * error^2), where error = S - u' v. All three change in place; u and v stay >= 0."""
    rank, n = u.shape
    slope, curvature, step = np.empty(n), np.empty(n), np.empty(n)
    for _ in range(times):
        for t in range(rank):
            for j in range(n):
                slope[j], curvature[j] = 0.0, 1e-200
            for i in range(n):
                entry = u[t, i]
                if entry > 0:
                    for j in range(n):
                        slope[j] += weights[i, j] * entry * error[i, j]
                        curvature[j] += weights[i, j] * entry * entry
            for j in range(n):
                step[j] = max(-v[t, j], OVERSHOOT * slope[j] / curvature[j])
                v[t, j] += step[j]
            for i in range(n):
                entry, row_slope, row_curvature = u[t, i], 0.0, 1e-200
                for j in range(n):
                    error[i, j] -= entry * step[j]
                    row_slope += weights[i, j] * v[t, j] * error[i, j]
                    row_curvature += weights[i, j] * v[t, j] * v[t, j]
                change = max(-entry, OVERSHOOT * row_slope / row_curvature)
                if change != 0:
                    u[t, i] += change
                    for j in range(n):
                        error[i, j] -= change * v[t, j]


with suppress(RuntimeError):  # raised when no folder for the cache can be written
    sweep.enable_caching()
