"""What makes one curve's moments uncertain: its noise, its background, and the trapezoid rule.

The moments and percentiles depend on the readings only through a few weighted sums. The errors of
those sums are found exactly, and turned into as many small changes of the curve. No transport
model is assumed.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wetfate.core.records import Array, Baseline, Mask, Series
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.science.fitting.noise import Noise, baseline_shares, variance_of_mean
from wetfate.science.fitting.smoothing import NoiseShape, Smoothed, smooth_pulse
from wetfate.science.rtd.background import Background
from wetfate.science.rtd.moments import MOST_READINGS, moments, percentile_time
from wetfate.science.rtd.steps import Plateau, cumulative_distribution, step_percentile
from wetfate.science.rtd.tails import find_tail
from wetfate.science.screening.limits import LIMITS

FEWEST_READINGS = 7
# The noise is found from about this many means of neighbouring readings, but never from so few
# that the upper half of the pulse has under `_MEANS_IN_PEAK`.
_MEANS = 300
_MEANS_IN_PEAK = 15
# The curve is changed by this many standard errors, so that a quantity that is not linear in the
# readings is seen near the ends of its interval.
_STEP = 2.0
# A sum with less than this share of its variance unexplained by the earlier ones adds nothing.
_REDUNDANT = 1e-6
# A tail is extended from the last of these shares of the falling limb.
_TAIL_SHARES = (1 / 16, 1 / 8, 1 / 4, 1 / 2)
# Between two readings the curve is under this many times the higher, and has at most this error.
_HIGHEST_BETWEEN = 1.5
_LARGEST_ERROR_BETWEEN = 0.3
# The spline's own shape is a guess too, so the bias that it shows is unsure by this share.
_BIAS_ERROR = 0.1
# A trace of tracer among the background's readings is unsure by this share.
_TRACE_ERROR = 0.5
# A baseline may hold this fraction of the peak in the readings at its two ends, and not show it.
_UNSEEN_TRACE = 2 * LIMITS.negligible
# No reading above this fraction of the peak was taken for background.
_CLEAR_TRACER = 0.05
# Readings are even if no interval is this many times the usual one.
_UNEVEN = 1.5
# The margin on an error that is extrapolated from thinned readings.
_THINNING_MARGIN = 2.0


@dataclass(frozen=True, eq=False)
class CurveErrors:
    """A pulse, and the errors that it may have, in units of its `steps`."""

    pulse: Pulse
    # The pulse changed one way and the other, in each of some independent directions.
    steps: tuple[tuple[Pulse, Pulse], ...]
    # For each noise that the readings leave possible: its covariance, and how probable it is.
    noise_covariances: Array
    probabilities: Array
    degrees_of_freedom: float
    # The expected error of the trapezoid rule and of the background, and how well it is known.
    bias: Array
    bias_covariance: Array


def curve_errors(
    pulse: Pulse, flow: Series | None = None, kernels: Callable[[Array], Array] | None = None
) -> CurveErrors | None:
    """The errors of a pulse, or None if it has too few readings to show them.

    `flow` is the series that its moments are weighted by, if there is one.
    For other integrals of the curve, `kernels` gives a column of their weights at any times.
    """
    count = len(pulse.excess.time)
    if count < FEWEST_READINGS:
        return None
    # A very long record is first made shorter, as the moments are taken again for every step.
    pulse = replace(pulse, excess=_Runs(pulse.excess, -(-count // MOST_READINGS)).means)
    in_peak = int(np.count_nonzero(pulse.excess.value > pulse.excess.value.max() / 2))
    runs = _Runs(pulse.excess, min(-(-len(pulse.excess.time) // _MEANS), in_peak // _MEANS_IN_PEAK))
    time = runs.means.time
    peak = runs.means.value.max()
    baselines = [
        replace(baseline, readings=baseline.readings * len(time) / count)
        for baseline in pulse.background.baselines
    ]
    offsets = baseline_shares(time, baselines) if baselines else np.ones((len(time), 1))
    smoothed = smooth_pulse(time, runs.means.value / peak, offsets, pulse.observed.time[0])

    sums = replace(_Sums.of_pulse(pulse, flow), kernels=kernels)
    # The zero that may stand at the injection is no reading.
    weights = runs.totals(sums.weights(pulse.observed.time)[int(pulse.from_zero) :])
    noise = _NoiseOfSums(time, smoothed.level, baselines, weights)
    likeliest = max(smoothed.noises, key=lambda possible: possible.probabilities.sum())
    sigma = likeliest.sigmas[likeliest.probabilities.argmax()]
    with_readings = noise.covariance_with_readings(likeliest.shape)
    combinations = _independent_combinations(weights.T @ with_readings)
    changes = runs.repeated(_STEP * sigma * peak * with_readings @ combinations)

    to_steps = combinations.T / (_STEP * sigma)
    covariances = []
    for possible in smoothed.noises:
        of_sums = weights.T @ noise.covariance_with_readings(possible.shape)
        covariances.append(possible.sigmas[:, None, None] ** 2 * (to_steps @ of_sums @ to_steps.T))
    bias, bias_root = _trapezoid_error(pulse, smoothed, sums)
    by_trace = noise.bias_by_trace(smoothed.basis.at(time) @ smoothed.weights)
    bias = bias + by_trace
    by_unseen_trace = noise.shifts_by(_unseen_traces(pulse.background, peak))
    bias_root = to_steps @ np.column_stack([bias_root, _TRACE_ERROR * by_trace, by_unseen_trace])
    return CurveErrors(
        pulse=pulse,
        steps=tuple((_changed(pulse, change), _changed(pulse, -change)) for change in changes.T),
        noise_covariances=np.concatenate(covariances),
        probabilities=np.concatenate([possible.probabilities for possible in smoothed.noises]),
        degrees_of_freedom=smoothed.degrees_of_freedom,
        bias=to_steps @ bias,
        bias_covariance=bias_root @ bias_root.T,
    )


def _unseen_traces(background: Background, peak: float) -> Array:
    """The tracer that each baseline may hold unseen, over the peak.

    It is no more than the baseline reads, and none before the injection.
    """
    traces = []
    for baseline in background.baselines:
        most = abs(background.at(baseline.time)) / peak if baseline.time > 0 else 0.0
        traces.append(min(_UNSEEN_TRACE / baseline.readings, most))
    return np.array(traces)


class _Runs:
    """A series cut into runs of `length` readings, none of which spans a gap."""

    def __init__(self, series: Series, length: int) -> None:
        length = max(length, 1)
        intervals = np.diff(series.time)
        is_gap = intervals[1:-1] > length * (intervals[:-2] + intervals[2:])
        after_gaps = np.flatnonzero(is_gap) + 2
        self._starts: NDArray[np.intp] = np.union1d(
            np.arange(0, len(series.time), length), after_gaps
        )
        self._lengths = np.diff(self._starts, append=len(series.time))
        self.means = Series(
            self.totals(series.time) / self._lengths,
            self.totals(series.value) / self._lengths,
            series.unit,
        )

    def totals(self, rows: Array) -> Array:
        """One row for each run, from one for each reading."""
        return np.asarray(np.add.reduceat(rows, self._starts))

    def repeated(self, rows: Array) -> Array:
        """One row for each reading, from one for each run."""
        return np.repeat(rows, self._lengths, axis=0)


@dataclass(frozen=True, eq=False)
class _Sums:
    """The integrals of a curve that decide its moments, its percentiles and its tail."""

    flow: Series  # its mean around each reading, or ones
    mean: float
    spread: float
    ends: tuple[float, ...]  # of the integrals that stop early
    plateau: Plateau | None = None
    rise_start: float | None = None  # of a step, whose moments end at its plateau
    kernels: Callable[[Array], Array] | None = None  # in place of the moments and percentiles

    @classmethod
    def of_pulse(cls, pulse: Pulse, flow: Series | None) -> "_Sums":
        time = pulse.observed.time
        local_flow = Series(time, flow.means(_nearest_spans(time)) if flow else np.ones(len(time)))
        if pulse.is_step and pulse.plateau:
            return cls._of_step(pulse, pulse.plateau, local_flow)
        load = Series(time, pulse.observed.value * local_flow.value)
        if not moments(load).area > 0:
            load = pulse.observed
        ends = [percentile_time(load, share) for share in (0.1, 0.5, 0.9)]
        if pulse.tail.rate:
            falling = time[-1] - time[pulse.observed.value.argmax()]
            ends += [time[-1] - share * falling for share in _TAIL_SHARES]
        found = moments(load)
        # Noise can make the variance negative. Any spread serves then, as the sums are combined.
        spread = found.variance**0.5 if found.variance > 0 else float(np.ptp(time))
        return cls(local_flow, found.mean, spread, tuple(ends), pulse.plateau)

    @classmethod
    def _of_step(cls, pulse: Pulse, plateau: Plateau, flow: Series) -> "_Sums":
        """A percentile of a step rests on the readings between two ends that lie around it."""
        distribution = cumulative_distribution(pulse.excess, pulse.rise_start, plateau)
        shares = (0.085, 0.115, 0.485, 0.515, 0.885, 0.915)
        ends = [step_percentile(distribution, share) for share in shares]
        middle = step_percentile(distribution, 0.5)
        spread = max(ends[-1] - ends[0], float(np.diff(pulse.excess.time).min()))
        return cls(flow, middle, spread, tuple(ends), plateau, pulse.rise_start)

    def weights(self, time: Array) -> Array:
        """What the trapezoid rule on these times multiplies each value by, in each sum."""
        whole = _trapezoid_weights(time, time[-1])
        if self.kernels:
            return self._of_kernels(time, self.kernels(time))
        distance = (time - self.mean) / self.spread
        # The variance comes first: what rests on it is the least linear, and then needs one step.
        powers = [distance**2 - 1, np.ones(len(time)), distance, distance**3]
        columns = [whole * power for power in powers]
        if self.plateau:
            level = _level_weights(time, self.plateau)
            if self.rise_start is not None:
                columns = self._of_rise(
                    time, np.array([self.rise_start, self.plateau.start]), level
                )
                columns.insert(0, level)
            else:
                columns.append(level)
        columns += [_trapezoid_weights(time, end) for end in self.ends]
        return np.column_stack([np.column_stack(columns) * self.flow.at(time)[:, None], whole])

    def _of_kernels(self, time: Array, kernels: Array) -> Array:
        """The weights of the integrals against the kernels. A step's end at its plateau."""
        if self.plateau and self.rise_start is not None:
            rise = kernels * _trapezoid_weights(time, self.plateau.start)[:, None]
            return np.column_stack([_level_weights(time, self.plateau), rise])
        return kernels * (_trapezoid_weights(time, time[-1]) * self.flow.at(time))[:, None]

    def _of_rise(self, time: Array, ends: Array, level: Array) -> list[Array]:
        """The weights that `step_moments` gives the readings, for each power of the time."""
        rising = (time > ends[0]) & (time < ends[1])
        nodes = (np.insert(ends, 1, time[rising]) - self.mean) / self.spread
        middles = (nodes[1:] + nodes[:-1]) / 2
        grouping = np.diff(nodes) ** 2 / 12
        columns = []
        for of_interval in (middles**2 - grouping, middles, middles**3 - 3 * middles * grouping):
            column = of_interval[-1] * level
            column[rising] = -np.diff(of_interval)
            columns.append(column)
        return columns


class _NoiseOfSums:
    """The noise in weighted sums of a pulse's readings, from which a background was taken away.

    Readings of a baseline that lie in the window count twice: as themselves, and through the
    background. The rest of each baseline is an independent error.
    """

    def __init__(
        self, time: Array, level: Array, baselines: list[Baseline], weights: Array
    ) -> None:
        self._time = time
        self._level = level
        self._shares = baseline_shares(time, baselines)
        self._in_means = np.zeros_like(self._shares)  # of each reading, in each baseline's mean
        # Where readings are denser than those of a baseline, only some of them can belong to it.
        spacings = np.array([baseline.duration / baseline.readings for baseline in baselines])
        intervals = np.gradient(time)[:, None]
        self._membership = intervals / np.maximum(spacings, intervals) if baselines else 1.0
        self._outside = []
        for index, baseline in enumerate(baselines):
            inside = np.abs(time - baseline.time) <= baseline.duration / 2
            # The mean of uneven times is off centre, so this span may reach into the pulse.
            inside &= _beside_the_pulse(time, level, baseline.time)
            readings = max(baseline.readings, inside.sum())
            self._in_means[:, index] = inside / readings
            self._outside.append((1 - inside.sum() / readings, baseline))
        self._on_baselines = self._shares.T @ weights
        self._net_weights = weights - self._in_means @ self._on_baselines

    def bias_by_trace(self, curve: Array) -> Array:
        """How far each sum is off, as the foot or tail of this curve has raised the background."""
        traces = ((self._in_means * self._membership).T @ curve).clip(0)
        return self.shifts_by(traces)

    def shifts_by(self, rises: Array) -> Array:
        """How far each sum is off, if each baseline is too high by so much."""
        return np.asarray(-rises @ self._on_baselines)

    def covariance_with_readings(self, shape: NoiseShape) -> Array:
        """By reading and sum, for a noise whose standard deviation is one at a level of zero."""
        correlation = shape.correlation_time, shape.correlated_fraction
        no_offsets = np.zeros((len(self._time), 0))
        noise = Noise(self._time, shape.relative_sigma(self._level), *correlation, no_offsets, 0)
        with_raw = noise.covariance_with_readings(self._net_weights)
        with_baselines = self._in_means.T @ with_raw
        for index, (share, baseline) in enumerate(self._outside):
            if share > 0:
                rest = Baseline(baseline.time, share * baseline.duration, share * baseline.readings)
                variance = share**2 * variance_of_mean(rest, *correlation)
                with_baselines[index] -= variance * self._on_baselines[index]
        return np.asarray(with_raw - self._shares @ with_baselines)


def _beside_the_pulse(time: Array, level: Array, when: float) -> Mask:
    """Which readings have no clear tracer between them and a time. `level` is over the peak."""
    clear = time[level > _CLEAR_TRACER]
    first = clear[clear < when].max(initial=-np.inf)
    last = clear[clear >= when].min(initial=np.inf)
    return np.asarray((time > first) & (time < last))


def _independent_combinations(covariance: Array) -> Array:
    """Columns that combine sums into independent ones of unit variance, by Gram-Schmidt."""
    combinations = np.zeros((len(covariance), 0))
    for index, unit_vector in enumerate(np.eye(len(covariance))):
        new_part = unit_vector - combinations @ (combinations.T @ covariance[index])
        variance = new_part @ covariance @ new_part
        if variance > _REDUNDANT * covariance[index, index] > 0:
            combinations = np.column_stack([combinations, new_part / np.sqrt(variance)])
    return combinations


def _trapezoid_error(pulse: Pulse, smoothed: Smoothed, sums: _Sums) -> tuple[Array, Array]:
    """How far the trapezoid rule would be off in each sum, on the smooth curve of peak one.

    With it comes a root of its covariance, from what the curve could do between the readings.
    """
    time = pulse.observed.time
    parts = int(np.clip(1500 // len(time), 2, 12))
    places = np.arange((len(time) - 1) * parts + 1) / parts
    fine_time = np.interp(places, np.arange(len(time)), time)
    curves = smoothed.basis.at(fine_time)
    value = curves @ smoothed.weights
    root = curves @ smoothed.covariance_root

    # A spline can swing across a long interval, as no concentration does.
    at_readings = np.abs(value[::parts])
    higher = np.maximum(at_readings[1:], at_readings[:-1])
    higher = np.append(np.repeat(higher, parts), at_readings[-1])
    value = value.clip(0, _HIGHEST_BETWEEN * higher)
    error = np.linalg.norm(root, axis=1)
    largest_error = _LARGEST_ERROR_BETWEEN * higher
    too_large = error > largest_error
    root[too_large] *= (largest_error[too_large] / error[too_large])[:, None]

    excess_weights = -sums.weights(fine_time)
    excess_weights[::parts] += sums.weights(time)
    bias = excess_weights.T @ value
    bias_root = np.column_stack([excess_weights.T @ root, _BIAS_ERROR * bias])
    if np.diff(time).max() > _UNEVEN * np.median(np.diff(time)):
        return bias, bias_root

    # On even readings of a smooth curve the errors of the intervals cancel, far better than a
    # spline can vouch for.
    size = np.hypot(bias, np.linalg.norm(bias_root, axis=1))
    limit = _THINNING_MARGIN * _error_by_thinning(time, value[::parts], sums)
    shrinkage = np.divide(limit, size, out=np.ones_like(size), where=size > limit)
    return shrinkage * bias, shrinkage[:, None] * bias_root


def _error_by_thinning(time: Array, value: Array, sums: _Sums) -> Array:
    """The size of the trapezoid rule's error in each sum, from every second and third reading.

    An error that goes as the square of the interval changes by m^2 - 1 times itself when only
    every m-th reading is kept (Richardson 1911).
    """
    whole = value @ sums.weights(time)
    errors = []
    for stride in (2, 3):
        changes = []
        for first in range(stride):
            kept = np.union1d(np.arange(first, len(time), stride), [0, len(time) - 1])
            changes.append(value[kept] @ sums.weights(time[kept]) - whole)
        errors.append(np.sqrt(np.mean(np.square(changes), axis=0)) / (stride**2 - 1))
    return np.asarray(np.max(errors, axis=0))


def _trapezoid_weights(time: Array, end: float) -> Array:
    """The weight of each value in the area up to `end`, under straight lines between them."""
    intervals = np.diff(time)
    covered = np.clip((end - time[:-1]) / intervals, 0, 1)
    of_later = intervals * covered**2 / 2
    of_earlier = intervals * covered - of_later
    return np.asarray(np.append(of_earlier, 0) + np.append(0, of_later))


def _level_weights(time: Array, plateau: Plateau) -> Array:
    """The weight of each value in the mean over a plateau."""
    on_plateau = (time >= plateau.start) & (time <= plateau.end)
    return np.asarray(on_plateau / max(on_plateau.sum(), 1))


def _nearest_spans(time: Array) -> Array:
    """The edges of the spans that are nearer to each time than to the others."""
    return np.concatenate([time[:1], (time[1:] + time[:-1]) / 2, time[-1:]])


def _changed(pulse: Pulse, change: Array) -> Pulse:
    """A pulse with a change added to its readings, and any extension of its tail found again."""
    changed = replace(pulse, excess=replace(pulse.excess, value=pulse.excess.value + change))
    if pulse.tail.rate and moments(changed.observed).area > 0:
        return replace(changed, tail=find_tail(changed.observed))
    return changed
