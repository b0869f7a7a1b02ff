"""The verdict on any fit, with or without free parameters: poor, not converged or undetermined."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import log, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from wetfate.core.doubts import TOLERANCE
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed, number, percent
from wetfate.core.records import Array, Estimate, Line, Uncertain
from wetfate.core.suspicions import Inputs, Suspicion

# A fit is poor if it misses some stretch of samples by this fraction of the highest one.
_POOR = 0.2
# Standard deviations beyond the largest miss that chance alone gives among so many stretches.
_BEYOND_CHANCE = 1.5
# The standard deviation of independent values, over the median difference between neighbours.
_SIGMA_PER_MEDIAN_STEP = 1.0483
# The same over their median second difference, which is larger by the root of three.
_SIGMA_PER_MEDIAN_BEND = _SIGMA_PER_MEDIAN_STEP / sqrt(3)
# Fewer high values than this cannot tell scatter that grows with the level from a miss.
_FEWEST_HIGH = 8
# A model may do worse than the mean by this fraction of it, as the noise of its inputs allows.
_WORSE_THAN_MEAN = 0.1


@dataclass(frozen=True, eq=False)
class FittedSeries:
    """Samples in the order of their times or places, and what a model gives for each."""

    name: str
    samples: Line
    modelled: Array
    errors: Array | None = None  # the standard error of each sample, where the user gave it
    place: Callable[[float], str] = number  # a time or a distance, as the user knows it


class Miss(NamedTuple):
    """The stretch of a series that a model misses most, and by more than scatter explains."""

    series: FittedSeries
    rows: slice
    size: float  # the mean of model less sample there, over the highest sample
    is_worse_than_mean: bool = False  # the stretch is then the whole series

    def __str__(self) -> str:
        if self.is_worse_than_mean:
            return f"the model fits {self.series.name} worse than their mean does."
        first, last = self.series.samples.x[self.rows][[0, -1]].tolist()
        where = " to ".join(dict.fromkeys(map(self.series.place, (first, last))))
        side = "above" if self.size > 0 else "below"
        return (
            f"the model lies {side} {self.series.name} at {where}, by "
            f"{percent(abs(self.size), 2)} of the highest value."
        )


def worst_miss(series: FittedSeries) -> Miss | None:
    """The largest systematic miss over stretches of 1, 2, 4, … samples, or None if there is none.

    This is a scan statistic: among n stretches, chance gives about sqrt(2 ln n) standard errors.
    """
    residuals = series.samples.residuals(series.modelled)
    count = len(residuals)
    scale = float(np.abs(series.samples.value).max(initial=0))
    if not scale:
        return None
    variances = _variances(series, residuals)
    threshold = sqrt(2 * log(count)) + _BEYOND_CHANCE
    sums = np.append(0.0, np.cumsum(residuals))
    summed_variances = np.append(0.0, np.cumsum(variances))
    worst = None
    for length in sorted({count, *(2**power for power in range(count.bit_length()))}):
        totals = sums[length:] - sums[:-length]
        noise = np.sqrt((summed_variances[length:] - summed_variances[:-length]).clip(0))
        sizes = np.where(np.abs(totals) > threshold * noise, totals / (length * scale), 0.0)
        start = int(np.argmax(np.abs(sizes)))
        # A longer stretch that is missed about as badly says more of where the fault lies.
        if sizes[start] and (worst is None or _outranks(float(sizes[start]), worst.size)):
            worst = Miss(series, slice(start, start + length), float(sizes[start]))
    return worst


def _outranks(size: float, shorter: float) -> bool:
    return abs(size) > min(abs(shorter), _POOR)


def _variances(series: FittedSeries, residuals: Array) -> Array:
    """Those that were given, or else one from the differences, which a smooth miss hardly moves."""
    if series.errors is not None:
        return np.asarray(series.errors**2)
    steps = np.abs(np.diff(residuals))
    sigma = _SIGMA_PER_MEDIAN_STEP * float(np.median(steps)) if len(steps) else 0.0
    level = np.abs(series.modelled)
    return np.asarray(np.maximum(sigma, _relative_scatter(level, residuals) * level) ** 2)


def _relative_scatter(level: Array, residuals: Array) -> float:
    """The scatter of the high values over their level, which a long low tail would understate."""
    is_high = level[1:-1] > _POOR * level.max()
    if is_high.sum() < _FEWEST_HIGH:
        return 0.0
    bends = np.abs(np.diff(residuals, 2))[is_high] / level[1:-1][is_high]
    return _SIGMA_PER_MEDIAN_BEND * float(np.median(bends))


def _is_worse_than_mean(series: FittedSeries) -> bool:
    """Whether the Nash-Sutcliffe efficiency is below zero, by a notable amount and beyond chance.

    Where the truth is level, the mean beats even a right model, by the square of Student's t times
    the variance.
    """
    samples = series.samples
    count = len(samples.value)
    if count < 3:
        return False
    of_model = np.sum(samples.residuals(series.modelled) ** 2)
    of_mean = np.sum(samples.residuals(np.full(count, samples.value.mean())) ** 2)
    variance = float(of_mean) / (count - 1)
    if series.errors is not None:
        variance = max(variance, float(np.mean(series.errors**2)))
    by_chance = stdtrit(count - 1, 0.995) ** 2 * variance
    notable = count * (_WORSE_THAN_MEAN * np.abs(samples.value).mean()) ** 2
    return bool(of_model - of_mean > max(by_chance, notable))


def _poor_part(series: FittedSeries) -> Miss | None:
    """Where a model follows a series too poorly to be trusted, if anywhere."""
    if not series.samples.value.any():
        return None
    if _is_worse_than_mean(series):
        bias = series.samples.residuals(series.modelled).mean()
        size = float(bias / np.abs(series.samples.value).max())
        return Miss(series, slice(0, len(series.modelled)), size, is_worse_than_mean=True)
    miss = worst_miss(series)
    # Given errors say how closely the samples can be followed, so a smaller miss then counts.
    limit = _POOR if series.errors is None else TOLERANCE
    return miss if miss and abs(miss.size) > limit else None


def is_determined(estimate: Estimate | Uncertain) -> bool:
    """Whether the samples, or the user, set a value. One on a bound of zero is a finding."""
    is_stopped = Flag.AT_BOUND in estimate.flags and estimate.value != 0
    return not (is_stopped or Flag.NOT_IDENTIFIABLE in estimate.flags)


@dataclass(frozen=True)
class FitVerdict:
    """What is wrong with a fit. `poor` has the miss of each series that it misses badly."""

    poor: tuple[Miss, ...] = ()
    converged: bool = True
    undetermined: tuple[str, ...] = ()  # in words

    @property
    def flags(self) -> tuple[str, ...]:
        """The flags for the fit's rows, whether or not they become doubtful."""
        raised = {
            Flag.POOR_FIT: bool(self.poor),
            Flag.NOT_CONVERGED: not self.converged,
            Flag.UNDERDETERMINED: bool(self.undetermined),
        }
        return tuple(flag for flag, is_raised in raised.items() if is_raised)

    def suspicions(
        self,
        subject: str,
        advice: str = "",
        *,
        remedy: str = "",
        disturbed: Inputs | None = None,
        reweighted: Callable[[FittedSeries, Array], Inputs] | None = None,
        equally_good: Mapping[str, Inputs] | None = None,
    ) -> Iterator[Suspicion[Inputs]]:
        """The suspicions to weigh. `advice` and `remedy` say what might mend a poor fit.

        `reweighted` gives the inputs with a weight on each squared residual of one series. A miss
        then matters only if the results hang on its stretch of samples. Likewise, what is
        undetermined matters only where other values that are `equally_good` give other results.
        """
        if not self.converged:
            seen = "the fit did not converge. Fix or bound some of its parameters."
            yield Suspicion(Flag.NOT_CONVERGED, seen, subject=subject, disturbed=disturbed)
        for miss in self.poor:
            yield Suspicion(
                Flag.POOR_FIT,
                f"{miss} {advice}".strip(),
                _without_the_miss(miss, reweighted) if reweighted else {},
                subject=subject,
                remedy=remedy,
                disturbed=disturbed,
            )
        if self.undetermined:
            yield Suspicion(
                Flag.UNDERDETERMINED,
                f"the data do not determine the {listed(list(self.undetermined))}. Fix a "
                "parameter from independent data, or fit a simpler model.",
                equally_good or {},
                subject=subject,
                disturbed=disturbed,
                is_assumption=True,
            )


def _without_the_miss(
    miss: Miss, reweighted: Callable[[FittedSeries, Array], Inputs]
) -> dict[str, Inputs]:
    """The fit without the stretch, unless that is the whole series."""
    weights = np.ones(len(miss.series.modelled))
    weights[miss.rows] = 0.0
    return {"Fitted without that part": reweighted(miss.series, weights)} if weights.any() else {}


def judge_fit(
    series: Sequence[FittedSeries],
    *,
    converged: bool = True,
    estimates: Mapping[str, Estimate | Uncertain] | None = None,
) -> FitVerdict:
    """The verdict on a model beside the samples that it should follow.

    `estimates` are those that the samples should determine, under their names in words.
    """
    return FitVerdict(
        poor=tuple(filter(None, map(_poor_part, series))),
        converged=converged,
        undetermined=tuple(name for name, x in (estimates or {}).items() if not is_determined(x)),
    )
