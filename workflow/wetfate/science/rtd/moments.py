"""Temporal moments and percentiles of a curve, by the trapezoid rule on its own samples."""

from dataclasses import dataclass
from math import nan

import numpy as np

from wetfate.core.records import Array, Series

# A longer record is fitted, and has its errors found, as this many means.
MOST_READINGS = 4000
# Below this fraction of the peak, a first sample is too near the noise to follow its slope.
_STILL_AT_BACKGROUND = 0.05


@dataclass(frozen=True)
class Moments:
    """The area under a curve, and its first three cumulants in s, s2 and s3."""

    area: float
    mean: float
    variance: float
    third: float

    @property
    def skewness(self) -> float:
        return self.third / self.variance**1.5 if self.variance > 0 else nan

    def relative_to(self, inlet: "Moments") -> "Moments":
        """The moments of the response alone: cumulants add under convolution (Aris 1959)."""
        return Moments(
            self.area / inlet.area,
            self.mean - inlet.mean,
            self.variance - inlet.variance,
            self.third - inlet.third,
        )


def moments(curve: Series) -> Moments:
    """Negative values count as they are: setting them to zero would bias every moment."""
    time, value = curve.time, curve.value
    steps = np.diff(time) / 2
    mass = value * (np.append(steps, 0) + np.append(0, steps))
    if (area := float(mass.sum())) <= 0:
        return Moments(area, nan, nan, nan)
    mean = float(mass @ time) / area
    square = mass * (time - mean) ** 2 / area
    variance, third = float(square.sum()), float(square @ (time - mean))
    return Moments(area, mean, variance, third)


def variance_error(curve: Series, noise: float) -> float:
    """The standard error of the variance, s2, under independent noise of this size."""
    found = moments(curve)
    leverage = np.gradient(curve.time) * ((curve.time - found.mean) ** 2 - found.variance)
    return noise * float(np.linalg.norm(leverage)) / found.area


def rectangle_moments(duration: float) -> Moments:
    """Of a constant injection of unit area from time zero."""
    return Moments(1.0, duration / 2, duration**2 / 12, 0.0)


def percentile_time(curve: Series, fraction: float) -> float:
    """When `fraction` of the area has first passed, s, with straight lines between samples."""
    passed = np.append(0, np.cumsum(np.diff(curve.time) * (curve.value[1:] + curve.value[:-1]) / 2))
    if passed[-1] <= 0:
        return nan
    after = int(np.argmax(passed >= fraction * passed[-1]))
    rest = fraction * passed[-1] - passed[after - 1]
    (start, end), (first, last) = (x[after - 1 : after + 1] for x in (curve.time, curve.value))
    slope = (last - first) / (end - start)
    # The root of first x + slope x^2 / 2 = rest, in the form that survives a zero slope.
    return float(start + 2 * rest / (first + np.sqrt(max(first**2 + 2 * slope * rest, 0))))


def start_of_rise(curve: Series) -> float:
    """When a curve whose first sample is above zero left zero, s; not before the injection.

    The line through the first two samples is followed back. One that does not rise is either
    still at the background, or was at its highest from the start, as in a stirred tank.
    """
    if len(curve.time) < 2:
        return 0.0
    first_time, second_time = curve.time[:2].tolist()
    first, second = curve.value[:2].tolist()
    interval = second_time - first_time
    if first < _STILL_AT_BACKGROUND * curve.value.max():
        return float(max(first_time - interval, 0.0))
    if second <= first:
        return 0.0
    return float(max(first_time - interval * first / (second - first), 0.0))


def starting_from_zero(curve: Series, start: float = 0.0) -> Series:
    """The curve with a zero at `start`, so that the area before its first sample is not lost."""
    if curve.time[0] <= start:
        return curve
    return Series(np.insert(curve.time, 0, start), np.insert(curve.value, 0, 0.0), curve.unit)


def flow_weighted(curve: Series, flow: Series) -> Series:
    """Concentration times flow, at the sample times of both."""
    time = np.union1d(curve.time, flow.between(curve.time[0], curve.time[-1]).time)
    return Series(time, curve.at(time) * flow.at(time))


def merge_repeats(series: Series) -> Series:
    """One mean value for each distinct time."""
    if (np.diff(series.time) > 0).all():  # as is usual, and it spares a long record the sorting
        return Series(series.time, series.value, series.unit)
    time, group, count = np.unique(series.time, return_inverse=True, return_counts=True)
    return Series(time, np.asarray(np.bincount(group, series.value) / count), series.unit)


def run_means(*columns: Array) -> tuple[list[Array], int]:
    """Columns of a long record as the means of equal runs of rows, and the length of a run."""
    run = -(-len(columns[0]) // MOST_READINGS)
    starts = np.arange(0, len(columns[0]), run)
    return [np.add.reduceat(x, starts) / np.diff(starts, append=len(x)) for x in columns], run


def before_first_order_loss(curve: Series, surviving: float) -> Array:
    """The values of a curve, scaled to its own area, had no tracer been lost on the way.

    A loss at the rate k multiplies the curve by exp(-k t). To first order in the spread of the
    times, the `surviving` fraction is exp(-k × mean time).
    """
    observed = moments(curve)
    rate = -np.log(surviving) / observed.mean if observed.mean > 0 else 0.0
    # Far down the tail, the factor would only magnify noise.
    latest = observed.mean + 2 * np.sqrt(max(observed.variance, 0.0))
    value = curve.value * np.exp(rate * curve.time.clip(max=latest))
    return np.asarray(value * observed.area / np.trapezoid(value, curve.time))
