"""Stretches of a series that jump away from the rest, and back."""

from itertools import pairwise
from math import log

import numpy as np

from wetfate.core.records import Array
from wetfate.science.screening.noise import NORMAL_MAD

# A jump is at least this factor, and this many standard deviations of the record's own steps.
LEAST_JUMP = log(4)
JUMP_DEVIATIONS = 4.0


def offset_stretches(
    level: Array, least_jump: float = LEAST_JUMP, exempt: float = 0.0
) -> list[tuple[slice, float]]:
    """Each stretch that jumps away from the rest and back, with its offset in the logarithm.

    It must stay away throughout, but for an `exempt` fraction of its samples.
    """
    steps = np.diff(level)
    steps = steps - np.median(steps)
    least = max(least_jump, JUMP_DEVIATIONS * robust_deviation(steps))
    edges = [0, *(np.flatnonzero(np.abs(steps) > least) + 1).tolist(), len(level)]
    stretches = [slice(start, stop) for start, stop in pairwise(edges)]
    # A fault in the middle may be longer than either sound side, but not than both.
    middle = np.quantile(level, 0.5, method="nearest")
    usual = [x for x in stretches if level[x].min() - least <= middle <= level[x].max() + least]
    longest = max(usual, key=lambda rows: rows.stop - rows.start)
    offsets = []
    for rows in stretches:
        if rows is longest:
            continue
        above_before = [steps[rows.start - 1]] if rows.start else []
        above_after = [-steps[rows.stop - 1]] if rows.stop < len(level) else []
        jumps = [*above_before, *above_after]
        size = float(min(jumps, key=abs))
        if np.ptp(np.sign(jumps)) == 0 and _stands_apart(level[rows], level[longest], size, exempt):
            offsets.append((rows, size))
    return offsets


def _stands_apart(stretch: Array, rest: Array, size: float, exempt: float) -> bool:
    """Whether a stretch lies well to one side of the record's usual level."""
    distances = np.sign(size) * (stretch - np.median(rest))
    return bool(np.quantile(distances, exempt) > abs(size) / 2) or len(stretch) == 1


def robust_deviation(steps: Array) -> float:
    """The standard deviation of some steps, from their median absolute deviation."""
    return NORMAL_MAD * float(np.median(np.abs(steps - np.median(steps))))
