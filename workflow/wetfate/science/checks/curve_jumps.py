"""Outliers in a breakthrough curve, which is steep by nature but has no jump once it has risen."""

from math import log

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from wetfate.core.records import Array, Line
from wetfate.science.checks.jumps import JUMP_DEVIATIONS

# Nitrate is 4.4 times its nitrogen, and phosphate 3.1 times its phosphorus.
_LEAST_JUMP = log(2.5)


def curve_jumps(samples: Line) -> list[tuple[slice, float]]:
    """Each stretch of positive samples from a jump to the jump back, or to the end.

    With it comes its offset in the logarithm.
    """
    level = np.log(samples.value)
    jumps = _jumps(samples.x, level)
    places = np.flatnonzero(jumps).tolist()
    offsets = []
    while places:
        first = places.pop(0)
        size = float(jumps[first])
        back = next((place for place in places if jumps[place] * size < 0), None)
        if back is not None:
            offsets.append((slice(first + 1, back + 1), size))
            places = [place for place in places if place > back]
        # The tracer may arrive at once, as it does in a stirred tank.
        elif size < 0 or np.ptp(level[: first + 1]) > _LEAST_JUMP:
            return [*offsets, (slice(first + 1, len(level)), size)]
    return offsets


def _jumps(time: Array, level: Array) -> Array:
    """How far each step exceeds what the two slopes on each side give it. Zero if by little."""
    intervals = np.diff(time)
    slopes = np.diff(level) / intervals
    around = sliding_window_view(np.pad(slopes, 2, "reflect"), 5)[:, [0, 1, 3, 4]]
    usual = np.median(around, axis=1)
    # One of the four may be the jump back.
    unrest = np.sort(np.abs(around - usual[:, None]), axis=1)[:, -2]
    excess = (slopes - usual) * intervals
    least = np.maximum(_LEAST_JUMP, JUMP_DEVIATIONS * unrest * intervals)
    is_jump = (np.abs(excess) > least) & (np.abs(np.diff(level)) > _LEAST_JUMP / 2)
    return np.where(is_jump, excess, 0.0)
