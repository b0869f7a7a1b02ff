"""Choosing the part of a record that holds the pulse.

Noise far from the pulse enters the variance times the square of its distance, so a window that
is too long does as much harm as one that is too short.
"""

from math import inf

import numpy as np

from wetfate.core.records import Series
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import (
    BackgroundNoise,
    last_part,
    noise_level,
    running_median,
    smoothed,
)

# A tail at this fraction of the peak can still hold several per cent of the tracer.
_LOWEST_TAIL = 0.005


def choose_window(
    excess: Series, earliest: float, until: float, *, by_logger: bool
) -> tuple[float, float]:
    """Start and end, s, around everything from the `earliest` time on that is surely tracer.

    From there each limit moves outward until a stretch half as long as the window so far has a
    mean within one standard error of zero, or of the slight offset at which the record ends. That
    stretch is kept too. A long stretch shows a tail too low to see in any single reading. The end
    moves no further than `until`, where the background is last known.
    """
    record = excess.between(earliest, inf)
    value = smoothed(record.value)
    peak = value.max()
    noise = noise_level(excess)
    threshold = max(LIMITS.minor * peak, min(LIMITS.clear * noise, peak / 2))
    first_sure, last_sure = record.time[value >= min(threshold, peak)][[0, -1]]
    # Among grab samples the noise is overestimated, and must not end the window early.
    noise = min(noise, (LIMITS.minor if by_logger else _LOWEST_TAIL) * abs(peak))

    # A sharp fall below the background is a sensor that was moved. Nothing after it counts.
    lasting = running_median(value, 7)
    fallen = (record.time > last_sure) & (lasting < -max(threshold / 2, LIMITS.clear * noise))
    if fallen.any():
        record = record.between(earliest, record.time[fallen.argmax() - 1])
    if until > last_sure:
        record = record.between(earliest, until)

    final = last_part(record, (record.time[-1] - last_sure) / 2).value.mean()
    offset = float(np.clip(final, 0, 2 * LIMITS.negligible * abs(peak) + noise))
    end = _extent(record, first_sure, last_sure, noise, offset)
    mirrored = Series(-record.time[::-1], record.value[::-1])
    start = -_extent(mirrored, -last_sure, -first_sure, noise, 0.0)
    return (earliest if start == record.time[0] else start), end


def early_arrival(excess: Series, foot: float, noise: float) -> float | None:
    """The first time before the injection with sure tracer, s, on the rise from the `foot`."""
    rise = excess.between(foot, inf)
    sure = rise.value > max(LIMITS.wander * rise.value.max(), LIMITS.clear * noise)
    # A time that was meant as zero may be a rounding below it.
    before = rise.time < -1e-6 * np.ptp(excess.time)
    early = rise.time[sure & before]
    return float(early[0]) if len(early) else None


def end_of_later_rise(
    excess: Series, end: float, noise: BackgroundNoise, wander: float
) -> float | None:
    """When the last rise after a window's `end` is over, s, if any exceeds noise and `wander`."""
    least = max(
        _LOWEST_TAIL * excess.between(-inf, end).value.max(),
        LIMITS.significant * noise.error_of_mean(LIMITS.readings_for_noise),
        wander,
    )
    later = excess.between(end, inf)
    if len(later.time) < 2 * LIMITS.readings_for_noise:
        return None
    value = smoothed(running_median(later.value, LIMITS.readings_for_noise | 1))
    high = np.flatnonzero(value > least)
    if not len(high):
        return None
    over = value[high[-1] :] < least / 10
    return float(later.time[high[-1] + over.argmax()] if over.any() else later.time[-1])


def _extent(excess: Series, first: float, last: float, noise: float, offset: float) -> float:
    """The end of the first quiet stretch after the `last` sure time."""
    time = excess.time
    begin = np.flatnonzero(time > last)
    stop = np.searchsorted(time, time[begin] + (time[begin] - first) / 2, side="right")
    stop = np.minimum(np.maximum(stop, begin + 2), len(time))
    total = np.concatenate([[0.0], np.cumsum(excess.value)])
    count = stop - begin
    quiet = total[stop] - total[begin] <= offset * count + noise * np.sqrt(count)
    return float(time[stop[quiet.argmax()] - 1] if quiet.any() else time[-1])
