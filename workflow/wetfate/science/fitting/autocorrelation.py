"""Kernels for noise of unit variance, of which a part is autocorrelated and the rest is white.

Two readings a time dt apart have the correlation f exp(-dt / tau), where f is the
`correlated_fraction` and tau the `correlation_time`, in the unit of `time`. Each kernel takes a
time that is linear in the number of readings, however they are spaced.
"""

import numpy as np

from wetfate.core.records import Array
from wetfate.science.compiled import compiled

_NEAR_UNDERFLOW = 1e-200


@compiled()
def whiten(
    time: Array, correlation_time: float, correlated_fraction: float, columns: Array
) -> tuple[Array, float]:
    """The columns with their correlation taken out, and the log-determinant of the correlations.

    These are the standardised innovations of the filter of Kalman (1960), whose state x is the
    correlated part of the noise and has the variance P. For a reading y:

        predict   x <- d x,  P <- d^2 (P - f) + f,  where d = exp(-dt / tau)
        compare   v = y - x,  F = P + 1 - f
        update    x <- x + v P / F,  P <- P (1 - f) / F

    The whitened reading is v / sqrt(F), and the log-determinant is the sum of ln F.
    """
    whitened = np.empty_like(columns)
    state = np.zeros(columns.shape[1])
    state_variance = correlated_fraction
    log_determinant = 0.0
    determinant = 1.0
    interval = np.inf
    decay = 0.0
    for row in range(len(time)):
        # A logger keeps one interval, so most rows need no exponential.
        if row and time[row] - time[row - 1] != interval:
            interval = time[row] - time[row - 1]
            decay = np.exp(-interval / correlation_time)
        state_variance = (
            decay * decay * (state_variance - correlated_fraction) + correlated_fraction
        )
        innovation_variance = state_variance + 1 - correlated_fraction
        scale = 1 / np.sqrt(innovation_variance)
        gain = state_variance / innovation_variance
        for column in range(len(state)):
            predicted = decay * state[column]
            innovation = columns[row, column] - predicted
            whitened[row, column] = innovation * scale
            state[column] = predicted + gain * innovation
        state_variance = gain * (1 - correlated_fraction)
        determinant *= innovation_variance
        if determinant < _NEAR_UNDERFLOW:
            log_determinant += np.log(determinant)
            determinant = 1.0
    return whitened, log_determinant + np.log(determinant)


@compiled()
def exponential_filter(time: Array, correlation_time: float, columns: Array) -> Array:
    """Each row plus all those before it, weighted by exp(-age / `correlation_time`)."""
    filtered = columns.copy()
    for row in range(1, len(time)):
        decay = np.exp((time[row - 1] - time[row]) / correlation_time)
        for column in range(columns.shape[1]):
            filtered[row, column] += decay * filtered[row - 1, column]
    return filtered
