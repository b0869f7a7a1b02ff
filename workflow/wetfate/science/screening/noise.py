"""Levels, slopes and noise of a record, estimated so that spikes do not decide them."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import sqrt
from typing import NamedTuple

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from wetfate.core.records import Array, Series
from wetfate.science.screening.limits import LIMITS

# The root mean square of the smallest 80 % of standard normal values.
_TRIMMED_RMS = 0.6616
# The standard deviation of normal noise over its median absolute deviation.
NORMAL_MAD = 1.482602
# Beyond this, a correlation from one reading to the next cannot be told from a drift.
_HIGHEST_CORRELATION = 0.97


class Trend(NamedTuple):
    """A straight line through some samples, with standard errors."""

    mean: float
    mean_error: float
    slope: float
    slope_error: float


@dataclass(frozen=True)
class BackgroundNoise:
    """The scatter of readings that hold no tracer, and its correlation from one to the next."""

    sigma: float
    correlation: float = 0.0

    def error_of_mean(self, count: int) -> float:
        """The standard error of the mean of `count` successive readings.

        They are worth n (1 - r)/(1 + r) independent ones, for a lag-one correlation r.
        """
        independent = count * (1 - self.correlation) / (1 + self.correlation)
        return self.sigma / sqrt(max(independent, 1.0))

    def error_of_slope(self, readings: Series) -> float:
        """The standard error of the least-squares slope through these readings, per second."""
        return self.error_of_mean(len(readings.time)) / float(readings.time.std())


def chord_residuals(series: Series) -> Array:
    """How far each inner sample lies off its neighbours' chord, scaled to the noise of one."""
    time = series.time
    value = series.value
    fraction = (time[1:-1] - time[:-2]) / (time[2:] - time[:-2])
    residuals = value[1:-1] - (1 - fraction) * value[:-2] - fraction * value[2:]
    return np.asarray(residuals / np.sqrt(1 + fraction**2 + (1 - fraction) ** 2))


def noise_level(series: Series) -> float:
    """The standard deviation of the noise, or zero if there are too few readings to show it."""
    if len(series.time) < LIMITS.readings_for_noise:
        return 0.0
    squares = chord_residuals(series) ** 2
    # The largest residuals are the curve's own bends.
    count = int(0.8 * len(squares))
    smallest = np.partition(squares, count)[:count]
    return float(np.sqrt(smallest.mean()) / _TRIMMED_RMS)


def resolution(values: Array) -> float:
    """The step in which the values were rounded, or zero if they do not repeat enough to show."""
    distinct = np.unique(values)
    if not 1 < len(distinct) < 0.8 * len(values):
        return 0.0
    step = float(np.diff(distinct).min())
    # A rectangular pulse has two values, and that says nothing of rounding.
    return step if len(distinct) > 2 else 0.0


def coarse_resolution(stretches: Iterable[Series]) -> float:
    """The step by which level stretches flicker, or zero if their noise is not in steps.

    Unlike `resolution`, it allows for the slight creep that a correction for temperature adds.
    """
    changes = np.abs(np.concatenate([np.diff(stretch.value) for stretch in stretches]))
    if len(changes) < 2 * LIMITS.readings_for_noise:
        return 0.0
    typical_largest = np.sort(changes)[-3]
    flickers = changes[changes > 0.3 * typical_largest]
    still = np.count_nonzero(changes < 0.1 * typical_largest)
    is_in_steps = still > len(changes) / 2 and still + len(flickers) > 0.97 * len(changes)
    return float(np.median(flickers)) if is_in_steps and typical_largest else 0.0


def scatter(series: Series) -> float:
    """The noise level, or half the step of rounding if that hides the noise."""
    return max(noise_level(series), resolution(series.value) / 2)


def background_noise(stretches: Iterable[Series], fallback: float) -> BackgroundNoise:
    """The noise about a line through each quiet stretch, or `fallback` if they are too short."""
    parts = [residuals_from_line(part) for part in stretches if len(part.time) > 3]
    degrees_of_freedom = sum(len(part) - 2 for part in parts)
    sum_of_squares = sum(float(part @ part) for part in parts)
    if degrees_of_freedom < 4 or not sum_of_squares:
        return BackgroundNoise(fallback)
    lagged = sum(float(part[1:] @ part[:-1]) for part in parts)
    # Taking out a line lowers the correlation of what is left, by about this much.
    bias = 4 * len(parts) / degrees_of_freedom
    correlation = lagged / sum_of_squares
    correlation = float(np.clip(correlation * (1 + bias), 0, _HIGHEST_CORRELATION))
    return BackgroundNoise(sqrt(sum_of_squares / degrees_of_freedom), correlation)


def level(values: Array, noise: float) -> float:
    """The mean of the values within three standard deviations of their median.

    A plain median would be biased by the steps of a logger's resolution.
    """
    deviations = np.abs(values - np.median(values))
    spread = max(NORMAL_MAD * float(np.median(deviations)), noise)
    return float(values[deviations <= 3 * spread].mean())


def windows_of(values: Array, width: int) -> Array:
    """A view with a column for each run of `width` values, which reduces far faster than rows."""
    return sliding_window_view(values, len(values) - width + 1)


def running_median(values: Array, width: int) -> Array:
    """The median of the `width` values around each. The ends are mirrored."""
    return np.asarray(scipy.ndimage.median_filter(values, size=width, mode="mirror"))


def despiked(values: Array) -> Array:
    """A running median over about 1/50 of the samples that stand above half height."""
    high = np.count_nonzero(values > (np.median(values) + values.max()) / 2)
    width = 1 if len(values) < 200 else min(3 + 2 * (high // 100), 51)
    return np.asarray(scipy.ndimage.median_filter(values, size=width, mode="nearest"))


def smoothed(values: Array) -> Array:
    """A running mean over about a tenth of the samples that stand above half height."""
    high = int(np.count_nonzero(values > (np.quantile(values, 0.1) + values.max()) / 2))
    width = 1 + 2 * (min(high, len(values) // 4) // 20)
    return np.asarray(scipy.ndimage.uniform_filter1d(values, width, mode="mirror"))


def trend(series: Series) -> Trend:
    """The least-squares line through three or more samples."""
    time = series.time - series.time.mean()
    mean = series.value.mean()
    slope = time @ series.value / (time @ time)
    residuals = series.value - mean - slope * time
    sigma = np.sqrt(residuals @ residuals / (len(time) - 2))
    return Trend(mean, sigma / np.sqrt(len(time)), slope, sigma / np.sqrt(time @ time))


def residuals_from_line(series: Series) -> Array:
    """The samples less their least-squares line."""
    line = trend(series)
    return np.asarray(series.value - line.mean - line.slope * (series.time - series.time.mean()))


def last_part(series: Series, duration: float, at_least: int = 3) -> Series:
    """The samples of the final `duration`, or the last `at_least` if that is more."""
    first = int(np.searchsorted(series.time, series.time[-1] - duration))
    first = max(0, min(first, len(series.time) - at_least))
    return series.taken(slice(first, None))
