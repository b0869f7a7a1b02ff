"""Finding the rise and the plateau of a step. Every record here rises: a washout is mirrored."""

from dataclasses import dataclass
from math import log

import numpy as np
import scipy

from wetfate.core.records import Array, Mask, Series
from wetfate.science.rtd.steps import Plateau
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import (
    BackgroundNoise,
    coarse_resolution,
    last_part,
    running_median,
    scatter,
    trend,
)

# A normal curve leaves its background this many times t50 - t25 before t25, at 0.2 % of its height.
_FOOT_LEAD = 3.3
# The level is taken over at least this fraction of the time since the half rise.
_SHORTEST_PLATEAU = 0.25
# The plateau may begin once the smoothed curve is at this fraction of its last level.
_ARRIVED = 0.997


@dataclass(frozen=True)
class Rise:
    """The landmarks of a step in a record. Times are in seconds."""

    blanks: int  # the number of readings before the tracer
    foot: float
    t10: float
    t50: float
    t90: float
    base: float
    height: float
    noise: float
    last_fraction: float  # of the height, at the end of the record
    stopped: float | None  # how long the injection ran, if the record shows it to fall

    @property
    def spread(self) -> float:
        """The time from a tenth of the height to nine tenths."""
        return self.t90 - self.t10


def find_rise(record: Series, base: float | None = None) -> Rise | None:
    """The step in a record, above its `base` if that is known. None if it never rises."""
    time = record.time
    first = min(int(np.searchsorted(time, 0)), len(time) - 1)
    # The running median is wide, to pass over a short slug.
    width = int(LIMITS.substantial * (len(time) - first))
    value = running_median(record.value, width | 1)
    narrow = running_median(record.value, (width // 6) | 1)
    # A mirrored median would lift the start of a record that begins on the rise.
    unlifted = scipy.ndimage.median_filter(record.value, width | 1, mode="nearest")
    value[: width // 2] = np.minimum(value, unlifted)[: width // 2]
    top = first + int(value[first:].argmax())
    lowest = 0
    if base is None:
        # Readings from long before say little of a background that wanders.
        lookback = max(min(int(np.searchsorted(time, -time[top])), first - 1), 0)
        lowest = lookback + int(value[lookback : top + 1].argmin())
        base = float(value[lowest])
    height = float(value[top]) - base
    if height <= 0:
        return None
    fraction = (value - base) / height

    half = lowest + int(np.argmax(fraction[lowest:] >= 0.5))
    t50 = _crossing(time, fraction, half, 0.5)
    t25 = _crossing(time, fraction, half, 0.25)
    foot = t25 - _FOOT_LEAD * (t50 - t25)
    at_foot = float(np.interp(foot, time, fraction)) if foot > time[0] else 0.0
    t10 = _crossing(time, fraction, half, min(at_foot + 0.1, 0.25))
    first_with_tracer = int(np.searchsorted(time, t10))
    if time[first_with_tracer] >= 0:
        foot = max(foot, 0.0)
    blanks = min(int(np.searchsorted(time, foot, "right")), first_with_tracer)

    noise = scatter(record)
    narrow_fraction = (narrow - base) / height
    last_fraction = float(np.median(narrow_fraction[-3:] if width > 2 else narrow_fraction[-1:]))
    stopped = None
    if 1 - last_fraction > max(LIMITS.substantial, 4 * noise / height):
        # The fall mirrors the rise, later by the duration of the injection.
        drop = min(0.25, 0.8 * (1 - last_fraction))
        last_high = np.flatnonzero(narrow_fraction >= 1 - drop).max(initial=top)
        stopped = float(time[last_high]) - _crossing(time, fraction, half, drop)
    return Rise(
        blanks=blanks,
        foot=foot,
        t10=t10,
        t50=t50,
        t90=_crossing(time, fraction, half + int(np.argmax(fraction[half:] >= 0.9)), 0.9),
        base=base,
        height=height,
        noise=noise,
        last_fraction=last_fraction,
        stopped=stopped,
    )


def _crossing(time: Array, fraction: Array, before: int, level: float) -> float:
    """When the curve last rose through a level, up to the reading `before`, which is above it."""
    below = np.flatnonzero(fraction[:before] < level)
    if not len(below):
        return float(time[0])
    pair = slice(below[-1], below[-1] + 2)
    return float(np.interp(level, fraction[pair], time[pair]))


def find_plateau(excess: Series, t50: float) -> Plateau:
    """The last stretch of a step response: from well after it has levelled off, to its end."""
    upper = excess.between(min(t50, excess.time[-1]), np.inf)
    time = upper.time
    last = last_part(upper, _SHORTEST_PLATEAU * (time[-1] - t50), LIMITS.fewest_readings)
    smooth = scipy.ndimage.uniform_filter1d(upper.value, (len(time) // 10) | 1, mode="nearest")
    arrived = float(time[np.argmax(smooth >= _ARRIVED * last.value.mean())])
    # Noise lifts a curve to its level early, so it is given half as long again.
    start = min(arrived + (arrived - t50) / 2, float(last.time[0]))
    return Plateau(float(time[np.searchsorted(time, start)]), float(time[-1]))


def find_ceiling(record: Series) -> Mask:
    """A mask of the readings of a step that are at a sensor's ceiling.

    They are all alike, and the curve runs into them steeply. It comes to a plateau gently.
    """
    value = record.value
    at_top: Mask = value == value.max()
    first, last = np.flatnonzero(at_top)[[0, -1]].tolist()
    blanks = value[: max(first // 4, 1)]
    height = value.max() - np.median(blanks)
    half = int(np.argmax(value >= value.max() - height / 2))
    if at_top.sum() < max(3, 0.8 * (last - first)):
        return np.zeros_like(at_top)
    # The blanks show a noise that a true plateau would have too.
    changes = np.diff(blanks)
    is_noisy = min(np.sum(changes > 0), np.sum(changes < 0)) > max(len(changes) / 3, 2)
    if is_noisy and at_top.sum() >= 2 * LIMITS.readings_for_noise:
        return at_top
    # A rise that takes only a few readings shows nothing of how it ends.
    if first - half < 4:
        return np.zeros_like(at_top)
    last_quarter = value.max() - np.median(value[first - (first - half) // 2 : first])
    least = max(
        LIMITS.minor * height, LIMITS.significant * scatter(record), 2 * coarse_resolution([record])
    )
    return at_top if last_quarter > least else np.zeros_like(at_top)


def continued(excess: Series, rise: Rise, noise: BackgroundNoise) -> Series | None:
    """A step response carried on to the level that it may be heading for. None if it is level.

    It approaches that level exponentially, from its last slope. Real tails slow down, so the time
    constant is twice that by which the slope has been falling, up to the age of the rise.
    """
    upper = excess.between(min(rise.t50, excess.time[-1]), np.inf)
    end = float(excess.time[-1])
    age = max(end - rise.t50, float(np.diff(excess.time[-2:]).sum()))
    last = last_part(excess, age / 3)
    slope = float(trend(last).slope)
    error = noise.error_of_slope(last)
    if slope < LIMITS.significant * error:
        # Noise can hide the slope of a record that ends soon after its rise.
        if end - rise.t90 > rise.spread:
            return None
        slope = max(slope, 0.0) + error
    if slope <= 0:
        return None

    time_constant = age
    earlier = upper.between(end - 2 * age / 3, last.time[0])
    if len(earlier.time) >= LIMITS.fewest_readings and trend(earlier).slope > slope:
        lag = float(last.time.mean() - earlier.time.mean())
        time_constant = min(2 * lag / log(trend(earlier).slope / slope), age)
    # The slope is that of the middle of the last stretch. Eight time constants leave 0.03 %.
    middle = float(last.time.mean())
    time = end + time_constant * np.linspace(0, 8, 81)[1:]
    gained = slope * time_constant * -np.expm1((middle - time) / time_constant)
    value = np.append(excess.value, last.value.mean() + gained)
    return Series(np.append(excess.time, time), value, excess.unit)
