"""Parts of a curve that were not read: gaps in time, and peaks beyond a sensor's range."""

import numpy as np

from wetfate.core.records import Array, Indices, Mask, Series
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import noise_level, running_median

# An interval is a gap at this many times those on either side. One lost reading makes it two.
_GAP = 1.8
# A curve may stray from the chord of a long gap by this fraction of its level there.
_STRAY = 0.4


def find_gaps(time: Array) -> Indices:
    """The index of the reading before each interval that is far longer than those around it."""
    intervals = np.diff(time)
    if len(intervals) < LIMITS.readings_for_level:
        return np.zeros(0, np.int64)
    padded = np.pad(intervals, 3, "reflect")
    nearby = running_median(padded, 3)
    usual = np.maximum(nearby[1:-5], nearby[5:-1])
    return np.flatnonzero(intervals > _GAP * usual)


def gaps_at_an_unresolved_peak(excess: Series) -> Indices:
    """The intervals on both sides of the peak, if too few readings show the pulse."""
    on_pulse = np.count_nonzero(excess.value > LIMITS.substantial * excess.value.max())
    peak = int(excess.value.argmax())
    if on_pulse > LIMITS.fewest_readings or len(excess.time) < LIMITS.readings_for_level:
        return np.zeros(0, np.int64)
    return np.array([x for x in (peak - 1, peak) if 0 <= x < len(excess.time) - 1])


def bridged(excess: Series, gaps: Indices, width: float, direction: int) -> Series:
    """The curve with a reading in each gap, as far above or below the chord as is plausible.

    `width` is that of the pulse, s: the longer a gap is against it, the more can have happened.
    """
    strays = [_stray(excess, before, width, direction) for before in gaps.tolist()]
    middle = (excess.time[gaps] + excess.time[gaps + 1]) / 2
    return with_readings(excess, gaps, middle, excess.at(middle) + strays)


def risen_across(excess: Series, gaps: Indices, direction: int) -> Series:
    """A step with a reading in each gap, as if it had risen there early (1) or late (-1).

    It may have made most of the rise in a fifth of the gap, or kept its slope on that side.
    """
    rise = np.diff(excess.value)[gaps]
    length = np.diff(excess.time)[gaps]
    slopes = np.array([_slopes_outside(excess, x, x + 1)[direction < 0] for x in gaps.tolist()])
    reach = slopes * length
    needed = np.divide(rise, reach, out=np.ones(len(gaps)), where=(reach > 0) & (rise > 0))
    early = np.maximum(1 - LIMITS.gross, 1 - needed / 2)
    fraction = early if direction > 0 else 1 - early
    time = excess.time[gaps] + (1 - fraction) * length
    return with_readings(excess, gaps, time, excess.value[gaps] + fraction * rise)


def with_readings(series: Series, gaps: Indices, time: Array, value: Array) -> Series:
    """The series with one more reading in each of these intervals."""
    return Series(
        np.insert(series.time, gaps + 1, time),
        np.insert(series.value, gaps + 1, value),
        series.unit,
    )


def _stray(excess: Series, before: int, width: float, direction: int) -> float:
    """A gap across a peak hides an arch. One on a limb hides a bend, or a shoulder if long."""
    left, right = excess.value[before : before + 2].tolist()
    length = float(excess.time[before + 1] - excess.time[before])
    higher = max(left, right, 0.0)
    on_the_pulse = higher > LIMITS.substantial * excess.value.max()
    shoulder = _STRAY * higher * min(2 * length / width, 1) ** 2 if on_the_pulse else 0.0
    bend = max(shoulder, abs(right - left) / 4)
    # A peak is steeper than its shoulders, so it may be twice what their slopes show.
    peak = 2 * arch(excess, before, before + 1) if on_the_pulse else 0.0
    if direction > 0:
        return float(max(bend, peak))
    return 0.0 if peak > bend else -float(min(bend, max(left + right, 0) / 2))


def arch(excess: Series, before: int, after: int) -> float:
    """How far above the chord between two readings a curve would rise, from its slopes outside.

    It is the middle of the cubic that has those slopes: (slope in - slope out) × length / 8.
    """
    slope_in, slope_out = _slopes_outside(excess, before, after)
    return max(slope_in - slope_out, 0.0) * float(excess.time[after] - excess.time[before]) / 8


def _slopes_outside(excess: Series, before: int, after: int) -> tuple[float, float]:
    """The slopes up to one reading, and on from a later one."""
    time = excess.time
    length = time[after] - time[before]
    # Slopes over a quarter of the length are steady against noise.
    earlier = max(min(int(np.searchsorted(time, time[before] - length / 4)), before - 1), 0)
    later = min(max(int(np.searchsorted(time, time[after] + length / 4)), after + 1), len(time) - 1)
    return _slope(excess, earlier, before), _slope(excess, after, later)


def find_clipping(record: Series, injection_duration: float = 0.0) -> Mask:
    """A mask of the readings at a sensor's ceiling: equal highest values with square shoulders."""
    value = record.value
    at_top = value == value.max()
    none = np.zeros(len(value), bool)
    first, last = np.flatnonzero(at_top)[[0, -1]].tolist()
    upper = np.unique(value[value > (value.max() + value.min()) / 2])
    if min(at_top.sum(), len(upper)) < LIMITS.fewest_readings or first == 0:
        return none
    step = float(np.diff(upper).min())

    # A plateau is approached gently, and so drops little within a few readings.
    reach = 1 if injection_duration else max(int(at_top.sum()) // 2, 1)
    outside = value[[max(first - reach, 0), min(last + reach, len(value) - 1)]]
    drop = value.max() - outside.mean()
    # A smooth peak that is only rounded falls by 3 or 4 digits there, and by more with noise.
    least_fraction = LIMITS.trace / 2 if injection_duration else LIMITS.wander
    least = max(LIMITS.clear * max(step, noise_level(record)), least_fraction * np.ptp(value))
    return at_top if drop > least else none


def unclipped(excess: Series, at_ceiling: Mask) -> Series:
    """The curve with an arch over each run of readings at the ceiling."""
    value = excess.value.copy()
    edges = np.flatnonzero(np.diff(at_ceiling, prepend=False, append=False))
    for first, stop in edges.reshape(-1, 2).tolist():
        before = max(first - 1, 0)
        after = min(stop, len(value) - 1)
        position = np.interp(excess.time[first:stop], excess.time[[before, after]], [0, 1])
        # A peak is steeper than its shoulders, so the arch is twice what their slopes show.
        value[first:stop] += 2 * arch(excess, before, after) * 4 * position * (1 - position)
    return Series(excess.time, value, excess.unit)


def _slope(series: Series, first: int, last: int) -> float:
    if first == last:
        return 0.0
    rise = series.value[last] - series.value[first]
    return float(rise / (series.time[last] - series.time[first]))
