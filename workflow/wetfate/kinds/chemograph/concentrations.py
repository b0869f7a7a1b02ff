"""The concentration of an inflow or an outflow in every step, from its samples."""

from dataclasses import dataclass, field, replace
from datetime import datetime

import numpy as np
from scipy.constants import day

from wetfate.core.records import Array, Mask, Series
from wetfate.kinds.chemograph.records import ChemographData, Samples
from wetfate.science.loads.errors import STORM_EXPONENT
from wetfate.science.loads.rating import RatingCurve, find_ratings

# Samples this far apart or more are related to the day's mean flow. They often lack a time of day.
_SPARSE = 0.9 * day
# Beyond this share of samples that are only limits, or not above zero, no relation is fitted.
_MOST_WITHOUT_LOGARITHM = 0.1


@dataclass(frozen=True, eq=False)
class Filled:
    """A concentration in every step, kg/m3, with how it was found and what else it might be."""

    by_step: Array
    flow: Array  # m3/s in each step, as the rating takes it
    rating: RatingCurve | None = None  # None if the period has too few samples to show any error
    # Other plausible values by step, under the words that say what each assumes.
    in_storms: dict[str, Array] = field(default_factory=dict)
    # The times of the samples that were left out, as no water passed.
    standing: Array = field(default_factory=lambda: np.empty(0))

    @property
    def is_regression(self) -> bool:
        """Whether it rests on a relation to flow or season, and not on straight lines."""
        return bool(self.rating and self.rating.terms)


def fill(record: ChemographData, samples: Samples, time: Array, flow: Array) -> Filled:
    """The concentration in the steps that end at each `time`, and carry this `flow`."""
    series = samples.substituted(record.non_detect_share)
    if samples.stated or not flow.any():
        return Filled(series.means(time), flow)
    daily_flow = _daily_means(record, time, flow)
    if len(series.time) < 2 or np.median(np.diff(series.time)) >= _SPARSE:
        flow = daily_flow
    is_standing = _is_standing(series, time, daily_flow)
    # An outflow that is only computed is too unsure of its stops to overrule a sample.
    if "outflow" not in record.water and any(samples is x.outflow for x in record.solutes):
        is_standing[:] = False
    filled = _between(record, samples, series.taken(~is_standing), time, flow)
    return replace(filled, standing=series.time[is_standing])


def _is_standing(series: Series, time: Array, flow: Array) -> Mask:
    """Which samples to leave out, as no water passed that day. If that is all of them, none is."""
    sampled_flow = at_samples(flow, time, series.time)
    return np.asarray((sampled_flow == 0) & sampled_flow.any())


def _between(
    record: ChemographData, samples: Samples, series: Series, time: Array, flow: Array
) -> Filled:
    """The concentration in each step, from the `series` of those samples that count."""
    lines = series.means(time)
    in_period = series.between(0, record.duration)
    if len(in_period.time) < 2:
        return Filled(lines, flow)

    interval = float(np.median(np.diff(in_period.time)))
    sampled_flow = at_samples(flow, time, in_period.time)
    ratings = find_ratings(in_period, sampled_flow, float(flow.mean()))
    lacks_logarithm = (samples.censoring.value != 0) | (samples.readings.value <= 0)
    # Samples that are closer than the steps leave nothing for a relation to fill.
    may_relate = interval >= record.step and lacks_logarithm.mean() <= _MOST_WITHOUT_LOGARITHM
    relation = ratings.relation if may_relate else None
    is_auto = record.between == "auto"
    is_worth_weighing = ratings.relation_is_plausible if is_auto else ratings.relation_is_better
    filled = Filled(lines, flow, ratings.lines)
    if relation:
        related = relation.concentration((time[:-1] + time[1:]) / 2, flow)
        if record.between == "regression" or (is_auto and ratings.relation_is_better):
            filled = Filled(related, flow, relation)
        elif "flow" in relation.terms and is_worth_weighing:
            filled.in_storms["By a regression on the flow"] = related
    # Whoever asks for straight lines has said that the flow has no bearing on the concentration.
    if record.between != "linear":
        factor = _unsampled_storm_factor(ratings.lines, flow)
        if factor.max() > 1:
            filled.in_storms["If storms raise the concentration"] = filled.by_step * factor
            filled.in_storms["If storms dilute it"] = filled.by_step / factor
    return filled


def at_samples(by_step: Array, time: Array, sample_time: Array) -> Array:
    """The value in the step that holds each sample, or in the nearest step."""
    steps = np.searchsorted(time, sample_time, side="right").clip(1, len(by_step)) - 1
    return np.asarray(by_step[steps])


def _unsampled_storm_factor(rating: RatingCurve, flow: Array) -> Array:
    """The factor by which the concentration may differ at flows above any that was sampled.

    Samples that span a wide range of flows show the relation for some way beyond it. So the
    departure builds up over as wide a range again.
    """
    log_sampled = np.log(np.maximum(rating.sampled_flow, rating.least_flow))
    beyond = (np.log(np.maximum(flow, rating.least_flow)) - log_sampled.max()).clip(0)
    sampled_range = log_sampled.max() - np.median(log_sampled)
    built_up = np.minimum(beyond / sampled_range, 1) if sampled_range else 1.0
    return np.asarray(np.exp(STORM_EXPONENT * beyond * built_up))


def _daily_means(record: ChemographData, time: Array, flow: Array) -> Array:
    """For each step, the mean flow of the day that it lies in."""
    since_midnight = 0.0
    if record.start_date:
        start = datetime.fromisoformat(record.start_date)
        since_midnight = (start - start.replace(hour=0, minute=0, second=0)).total_seconds()
    step = np.diff(time)
    _, days = np.unique((time[:-1] + step / 2 + since_midnight) // day, return_inverse=True)
    return np.asarray(np.bincount(days, flow * step) / np.bincount(days, step))[days]
