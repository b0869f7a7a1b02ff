"""Excluding the readings that are not of the water: codes, spikes and readings in air."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import Self

import numpy as np

from wetfate.core.records import Array, Series
from wetfate.kinds.tracer.records.data import Curve, Injection
from wetfate.kinds.tracer.screening.phrases import readings_at
from wetfate.science.rtd.moments import merge_repeats
from wetfate.science.screening.day import find_pulses
from wetfate.science.screening.gaps import find_clipping
from wetfate.science.screening.immersion import find_readings_in_air
from wetfate.science.screening.landmarks import find_landmarks
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.own_readings import (
    OwnReadings,
    after,
    find_own_readings,
    next_injection,
)
from wetfate.science.screening.rise import find_ceiling
from wetfate.science.screening.sampling import is_from_a_logger
from wetfate.science.screening.spikes import (
    FEWEST_READINGS,
    LONGEST_SPIKE,
    find_codes,
    find_spikes,
    find_spikes_on_a_step,
)

_MOVED = "as the sensor was out of the water, or in other water"


@dataclass(frozen=True, eq=False)
class CurveReadings:
    """The rows of a curve. `side` is -1 for a non-detect, 1 for over range, and otherwise 0."""

    rows: Series
    side: Array

    @classmethod
    def of(cls, curve: Curve) -> Self:
        """All of a curve's rows."""
        count = len(curve.readings.time)
        return cls(curve.readings, curve.censoring.value if curve.censoring else np.zeros(count))

    @cached_property
    def at_limits(self) -> Series:
        """One value for each time, with a censored reading at its limit."""
        return merge_repeats(self.rows)

    @cached_property
    def record(self) -> Series:
        """One value for each time, with a non-detect at zero."""
        value = np.where(self.side < 0, 0.0, self.rows.value)
        return merge_repeats(replace(self.rows, value=value))

    def without(self, times: Array) -> Self:
        """These rows, but for those at some times."""
        if not len(times):
            return self
        kept = ~np.isin(self.rows.time, times)
        return type(self)(self.rows.taken(kept), self.side[kept])

    def over_range_at(self, times: Array) -> Self:
        """These rows, with those at some times known only to be at least what they read."""
        return type(self)(self.rows, np.where(np.isin(self.rows.time, times), 1.0, self.side))

    def uncensored(self, times: Array) -> Array:
        """Those of some times whose readings are not limits, which the user has vouched for."""
        return np.setdiff1d(times, self.rows.time[self.side != 0])


@dataclass(frozen=True, eq=False)
class Despiked:
    """The readings that are kept, and the times of those that another eye might judge otherwise."""

    kept: CurveReadings
    corrections: tuple[str, ...]
    unsure_spikes: Array  # excluded, but they may be real
    suspects: Array  # kept, but they may be spikes
    clipped: Array  # kept as over range
    by_logger: bool  # or else they are grab samples
    lifted_out: bool = False
    own: OwnReadings = OwnReadings()  # noqa: RUF009  (frozen)


def despike(curve: Curve, injection: Injection, *, as_step: bool = False) -> Despiked:
    """A curve's readings without those that the user excluded, or that are plainly no water's."""
    readings = CurveReadings.of(curve)
    all_times = readings.at_limits.time
    corrections = []

    def exclude(times: Array, why: str) -> CurveReadings:
        if len(times):
            corrections.append(f"excluded {why}: {readings_at(times, all_times)}.")
        return readings.without(times)

    excluded = [readings.at_limits.between(*span).time for span in curve.exclude]
    readings = exclude(np.unique(np.concatenate([[], *excluded])), "under 'exclude'")
    by_logger = is_from_a_logger(readings.at_limits)
    nothing = np.zeros(0)
    if not curve.screening or len(readings.at_limits.time) < FEWEST_READINGS:
        return Despiked(readings, tuple(corrections), nothing, nothing, nothing, by_logger)

    record = readings.at_limits
    codes = readings.uncensored(record.time[find_codes(record, by_logger=by_logger)])
    readings = exclude(codes, "as a logger's error code (one value far outside all others)")

    own = _own_readings(curve, injection, readings, as_step) if by_logger else OwnReadings()
    time = readings.at_limits.time
    earlier, later = time[time < own.start], time[time > own.end]
    readings = exclude(
        earlier, "as part of an earlier injection" if own.follows_a_pulse else _MOVED
    )
    why = "as part of a second injection (to include it, give a 'window')"
    readings = exclude(later, why if own.precedes_a_release else _MOVED)
    was_moved = len(later) > 0 and not own.precedes_a_release

    in_air = _in_air(curve, readings, injection.duration, as_step) if by_logger else nothing
    readings = exclude(in_air, "as the sensor was out of the water")

    spikes, unsure_spikes, suspects = (_spikes_of_a_step if as_step else _spikes)(
        readings, by_logger
    )
    readings = exclude(spikes, "as spikes")

    record = readings.at_limits
    at_ceiling = find_ceiling(record) if as_step else find_clipping(record, injection.duration)
    clipped = readings.uncensored(record.time[at_ceiling])
    return Despiked(
        kept=readings.over_range_at(clipped),
        corrections=tuple(corrections),
        unsure_spikes=unsure_spikes,
        suspects=suspects,
        clipped=clipped,
        by_logger=by_logger,
        lifted_out=was_moved or bool((in_air > record.time[-1]).any()),
        own=own,
    )


def span_of_window(window: tuple[float, float], despiked: Despiked) -> tuple[float, float]:
    """A given window with the blanks before it: a logger's for as long again, or every sample."""
    start, end = window
    time = despiked.kept.record.time
    blanks = time[time < min(start, 0.0)][-LIMITS.readings_for_noise :]
    earliest = min(start, 0.0) - (end - start)
    return (min([earliest, *blanks]) if despiked.by_logger else -inf), end


def _own_readings(
    curve: Curve, injection: Injection, readings: CurveReadings, as_step: bool
) -> OwnReadings:
    """The part of a logger's record that is of this test. It holds all of a given window."""
    if curve.washout:
        return OwnReadings()
    record = readings.at_limits
    pulses = find_pulses(record, is_conductivity=curve.is_conductivity)
    if as_step:
        # A step has its own rule for moves, as it may itself be a jump.
        over = [x for x in pulses if x.end is not None and x.end < 0]
        is_the_test = len(over) == len(pulses) and not injection.stays_on
        start = after(over[-1], 0.0) if over and not is_the_test else -inf
        end = next_injection(injection.others) if injection.stays_on else inf
        own = OwnReadings(start=start, end=end, follows_a_pulse=True, precedes_a_release=True)
    else:
        if injection.duration:
            pulses = [x for x in pulses if x.has_peaked]
        own = find_own_readings(record, pulses, injection.others, curve.window)
    if curve.window:
        own = replace(own, start=min(own.start, curve.window[0]), end=max(own.end, curve.window[1]))
    is_enough = len(record.between(own.start, own.end).time) >= FEWEST_READINGS
    return own if is_enough else OwnReadings()


def _in_air(
    curve: Curve, readings: CurveReadings, injection_duration: float, as_step: bool
) -> Array:
    """The times of a logger's readings out of the stream."""
    record = readings.at_limits
    is_mirrored = as_step and curve.washout
    in_air = np.zeros(len(record.time), bool)
    if is_mirrored and curve.is_conductivity:
        # A washout ends at its lowest, and a fall far below that would pass for its step.
        in_air = record.value < LIMITS.gross * np.median(record.value[-LIMITS.readings_for_level :])
    rest = record.taken(~in_air)
    in_air[~in_air] = find_readings_in_air(
        replace(rest, value=-rest.value) if is_mirrored else rest,
        is_step=as_step,
        is_conductivity=curve.is_conductivity and not is_mirrored,
        injection_duration=injection_duration,
    )
    if curve.window:
        # The user says that the test is there, so that is not what lay in the air.
        in_window = (record.time >= curve.window[0]) & (record.time <= curve.window[1])
        if in_air[in_window].sum() > in_window.sum() / 2 and record.value[in_window].min() > 0:
            in_air &= ~in_window
    return readings.uncensored(record.time[in_air])


def _spikes_of_a_step(readings: CurveReadings, by_logger: bool) -> tuple[Array, Array, Array]:
    """As `_spikes`, which takes the first readings of a quick rise for a dip."""
    record = readings.at_limits
    sure, _, suspects = _spikes(readings, by_logger)
    if record.time[LONGEST_SPIKE] >= 0:
        sure = sure[sure >= record.time[LONGEST_SPIKE]]
    if by_logger:
        sure = np.union1d(sure, readings.uncensored(record.time[find_spikes_on_a_step(record)]))
    # A step has no peak that a spike could be mistaken for.
    return sure, sure[:0], np.setdiff1d(suspects, sure)


def _spikes(readings: CurveReadings, by_logger: bool) -> tuple[Array, Array, Array]:
    """The times of the spikes, of those among them that may be real, and of further suspects."""
    record = readings.at_limits
    spikes = find_spikes(record, by_logger=by_logger)
    sure = readings.uncensored(record.time[spikes.sure])
    suspects = readings.uncensored(record.time[spikes.suspect])
    if not len(sure):
        return sure, sure, suspects

    rest = readings.without(sure).at_limits
    landmarks = find_landmarks(rest, by_logger=by_logger)
    if landmarks.faint:  # the leap may be all that the readings caught of the pulse
        return sure[:0], sure[:0], np.union1d(sure, suspects)
    leaps = record.at(sure) - rest.at(sure)
    plausible = (sure > 0) & (leaps > 0) & (leaps < 3 * landmarks.height)
    if spikes.dense:
        # Only a short circuit could be so brief, and it would come soon after the injection.
        plausible &= sure < LIMITS.gross * rest.time[landmarks.peak]
    return sure, sure[plausible], suspects
