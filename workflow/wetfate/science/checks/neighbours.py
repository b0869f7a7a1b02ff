"""Outliers by their neighbours, allowing for what flow and season explain, and for flushes."""

from math import log

import numpy as np

from wetfate.core.records import Array
from wetfate.core.suspicions import Inputs
from wetfate.science.checks.curve_jumps import curve_jumps
from wetfate.science.checks.flow_jumps import flow_jumps
from wetfate.science.checks.jumps import offset_stretches, robust_deviation
from wetfate.science.checks.level_shift import level_shift
from wetfate.science.checks.series import FEWEST_SAMPLES, LOG_FLOOR, CheckedSeries

# Neither flow nor season takes several samples this far off at once, and back at once.
_GROSS_JUMP = log(100)
# The fraction of such a stretch that may belong to a flush.
_IN_A_FLUSH = 0.5
# By the next sample, the logarithm of a flush falls by under this fraction of its rise.
_FLUSH_FALL = 0.75
# It then still stands this far above the sample before it.
_FLUSH_LEFT = log(2)
# A regression smooths, so it shows less of a storm than the sample does. It must leave this
# fraction of a jump unexplained.
_UNEXPLAINED = 2 / 3


def off_the_neighbours(series: CheckedSeries[Inputs]) -> list[tuple[slice, float]]:
    """Each stretch that is set off from its neighbours, by more than was `expected` of it."""
    value = series.samples.value
    if len(value) < FEWEST_SAMPLES:
        return []
    if series.is_smooth:
        return curve_jumps(series.samples)
    if series.is_episodic:
        return flow_jumps(value)
    floor = LOG_FLOOR * float(np.median(value[value > 0]))
    level = np.log(np.maximum(value, floor))
    offsets = offset_stretches(level)
    if series.expected is None:
        return offsets
    residual = level - np.log(np.maximum(series.expected, floor))
    offsets = [(rows, size) for rows, size in offsets if _is_offset(residual, rows, size)]
    if series.span is None:
        return offsets
    # A regression on few samples can bend to a whole season in another unit. A flush within that
    # season would cut it into pieces by its own jumps, and reach back towards the usual level.
    gross = offset_stretches(level, _GROSS_JUMP, exempt=_IN_A_FLUSH)
    gross = [(rows, size) for rows, size in gross if rows.stop - rows.start > 1]
    offsets = gross + [x for x in offsets if not any(_is_within(x[0], rows) for rows, _ in gross)]

    # Samples that cover a period scatter widely, and may show flushes. A regression takes out some
    # of that scatter, but may also take up a part of a shift.
    for steps in (np.diff(residual), np.diff(level)):
        shifts = level_shift(level, steps, robust_deviation(steps))
        offsets = offsets or [x for x in shifts if _is_offset(residual, *x)]
    return _without_flushes(level, offsets)


def _without_flushes(level: Array, offsets: list[tuple[slice, float]]) -> list[tuple[slice, float]]:
    """The offsets, less those that belong to a flush, which rises at once and then fades."""
    rises = np.diff(level, prepend=level[0], append=level[-1])
    other_rises = np.delete(rises, [x for rows, _ in offsets for x in (rows.start, rows.stop)])

    def is_of_a_flush(rows: slice, size: float) -> bool:
        rise = rises[rows.start]
        fall = -rises[rows.stop]
        if size < 0 and rows.start == 0:
            # The baseline before a flush, to which the record returns with no second jump.
            later_low = np.quantile(level[rows.stop :], 0.1)
            return len(offsets) == 1 and bool(later_low < level[rows].max() - size / 3)
        if size < 0:
            # A lull between two flushes only falls back towards the usual level.
            return rows.stop < len(level) and bool(level[rows].min() > np.median(level))
        lingers = 0 < fall < min(_FLUSH_FALL * rise, rise - _FLUSH_LEFT)
        is_like_others = rows.stop - rows.start == 1 and size < other_rises.max(initial=0)
        return bool(lingers or is_like_others)

    return [offset for offset in offsets if not is_of_a_flush(*offset)]


def _is_within(rows: slice, others: slice) -> bool:
    return bool(others.start <= rows.start and rows.stop <= others.stop)


def _is_offset(residual: Array, rows: slice, size: float) -> bool:
    """Whether most of the jumps at a stretch's ends are left once the expected values are out."""
    ends = ((rows.start, rows.start - 1), (rows.stop - 1, rows.stop))
    jumps = [
        residual[inner] - residual[outer] for inner, outer in ends if 0 <= outer < len(residual)
    ]
    return bool(np.mean(jumps) / size > _UNEXPLAINED)
