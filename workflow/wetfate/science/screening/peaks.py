"""The peaks of a series, and how far each stands above its surroundings.

scipy.signal has the same, but importing it takes as long as fitting a tracer test.
"""

from typing import NamedTuple

import numpy as np

from wetfate.core.records import Array, Indices


class Peaks(NamedTuple):
    """Readings that are higher than both of their neighbours."""

    rows: Indices
    rise: Array  # above the lowest reading since a higher one, or since the start
    prominence: Array  # the lesser of that rise and the same on the other side


def find_peaks(value: Array) -> Peaks:
    """Every peak, in order."""
    rows = 1 + np.flatnonzero((value[1:-1] > value[:-2]) & (value[1:-1] > value[2:]))
    tops = value[rows]
    valleys = np.minimum.reduceat(value, np.append(0, rows))
    rise = _rises(tops, valleys[:-1])
    fall = _rises(tops[::-1], valleys[:0:-1])[::-1]
    return Peaks(rows, rise, np.minimum(rise, fall))


def _rises(tops: Array, valleys_before: Array) -> Array:
    """The height of each top above the lowest valley since a higher top."""
    unsurpassed: list[tuple[float, float]] = []  # each top with its base
    bases = []
    for top, valley in zip(tops.tolist(), valleys_before.tolist(), strict=True):
        base = valley
        while unsurpassed and unsurpassed[-1][0] <= top:
            base = min(base, unsurpassed.pop()[1])
        unsurpassed.append((top, base))
        bases.append(base)
    return np.asarray(tops - bases)
