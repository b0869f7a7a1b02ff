"""A forecast from the readings themselves, with its interval and its alternatives."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from math import nan
from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from wetfate.core.failures import NumericalError
from wetfate.core.flags import Flag
from wetfate.core.records import Z_95, Array, Uncertain
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.forecast import first_arrival
from wetfate.kinds.tracer.forecast.basins import TracedBasin
from wetfate.kinds.tracer.forecast.column import ForecastColumn, ForecastInputs, ForecastSuspicion
from wetfate.kinds.tracer.forecast.question import Answer, Question
from wetfate.kinds.tracer.forecast.site_water import water_above
from wetfate.kinds.tracer.moments.curve_errors import CurveErrors, curve_errors
from wetfate.kinds.tracer.moments.effects import suspicions_of
from wetfate.kinds.tracer.moments.intervals import with_intervals
from wetfate.kinds.tracer.moments.quantities import BreakthroughCurves
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.records.results import FROM_CURVE, Pulse
from wetfate.kinds.tracer.screening.screen import screen
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, TracerSuspicion
from wetfate.kinds.tracer.setup.fit_setup import FitSetup

# Rates over that of flushing. Any loss weighs the readings much as some mixture of these does.
_DAMKOHLER_NUMBERS = np.array([4.0, 0.0, 1.5, 10.0, 25.0, 0.3, 70.0])


class MeasuredTimes:
    """The `ResidenceTimes` that a curve shows, with its tail and net of what was fed.

    The share left is the integral of c exp(-k t) over that of c, divided by the same for the
    inlet. Under a varying flow, t is flow-weighted time.
    """

    def __init__(self, passage: BreakthroughCurves, curve: Curve) -> None:
        inlet = passage.test.inlet_curve(curve.tracer)
        self._out = _arrivals(passage, curve)
        self._fed = _arrivals(passage, inlet) if inlet else _Arrivals(np.zeros(1), np.ones(1), 0.0)
        self.mean = self._out.mean - self._fed.mean
        if not self.mean > 0:
            raise NumericalError("the breakthrough curve is not later than the inlet signal")

    def surviving_share(self, rate: float) -> float:
        """What a first-order loss at `rate`, 1/s, leaves. Noise can take it below zero."""
        start = float(self._fed.time[0])
        return self._out.left(rate, start) / self._fed.left(rate, start)


class _Arrivals(NamedTuple):
    """The share of a tracer that passes a station at each time, s on the steady clock."""

    time: Array
    shares: Array
    duration: float  # of the injection, where that has spread the times

    @property
    def mean(self) -> float:
        return float(self.time @ self.shares) - self.duration / 2

    def left(self, rate: float, start: float) -> float:
        """What a loss from the time `start` on leaves, had the injection been instantaneous."""
        decay = np.exp(-rate * np.maximum(self.time - start, 0))
        return float(self.shares @ decay) / float(exprel(-rate * self.duration))


def _arrivals(passage: BreakthroughCurves, curve: Curve) -> _Arrivals:
    """A pulse gives its shares by the trapezoid rule, and a step by its rise in each interval."""
    is_step = passage.pulses[curve.station].is_step
    readings = passage.distribution(curve) if is_step else passage.concentration(curve)
    time = _steady_clock(passage, readings.time - passage.earlier_by) + passage.earlier_by
    if is_step:
        return _Arrivals((time[1:] + time[:-1]) / 2, np.diff(readings.value), 0.0)
    half_steps = np.diff(time) / 2
    amounts = readings.value * (np.append(half_steps, 0) + np.append(0, half_steps))
    if not amounts.sum() > 0:
        raise NumericalError("the breakthrough curve has no area")
    (duration,) = _steady_clock(passage, np.array([passage.test.injection.duration]))
    return _Arrivals(time, amounts / amounts.sum(), float(duration))


def _steady_clock(passage: BreakthroughCurves, time: Array) -> Array:
    """Flow-weighted times, s: the cumulative outflow over the mean flow."""
    return passage.budget.steady_time(time) if passage.budget else time


def _on_both_sides(result: Uncertain) -> Uncertain:
    """An interval that allows the trapezoid rule's bias either sign.

    Under a fast loss the bias rests on the few readings of the rise, which hardly show it.
    """
    if not result.stderr > 0:
        return result
    low = min(result.low, result.value - Z_95 * result.stderr)
    return replace(result, low=low, high=max(result.high, result.value + Z_95 * result.stderr))


@dataclass(frozen=True)
class CurveForecast:
    """What the readings give for one compound, and how else they might be interpreted."""

    column: ForecastColumn
    suspicions: list[ForecastSuspicion]
    without_tail: ForecastInputs  # as if no tracer came after the record, which bounds the truth

    @property
    def alternative_answers(self) -> list[Answer]:
        """The answers under every alternative interpretation of the record."""
        return [
            self.column.answer(x) for each in self.suspicions for x in each.alternatives.values()
        ]

    @property
    def allowed(self) -> list[Answer]:
        """The answers at both ends of the intervals, and under every alternative."""
        lows = {row.quantity: row.low for row in self.column.rows}
        highs = {row.quantity: row.high for row in self.column.rows}
        return [lows, highs, *self.alternative_answers]


class MeasuredCurve:
    """The record at one station and at any measured inlet, ready for every compound's question."""

    def __init__(self, passage: BreakthroughCurves, setup: FitSetup, curve: Curve) -> None:
        self.curve = curve
        self._setup = setup
        self._windowed = passage
        self._inlet = passage.test.inlet_curve(curve.tracer)
        self._early_tracer = first_arrival.before_the_window(curve, passage.pulses[curve.station])
        self._passage = self._with_early_tracer(passage)
        self.basin = self._basin(self._passage)

    @property
    def counts_early_tracer(self) -> bool:
        """Whether readings from before the window of the moments are used."""
        if self._early_tracer is None:
            return False
        return not self.curve.window or self.curve.window[0] <= self._early_tracer.time[0]

    def forecast(self, question: Question) -> CurveForecast:
        """The answer with its interval, and the suspicions that could move it."""
        row = (question.forecast.name, self.curve.station, FROM_CURVE)
        column = ForecastColumn(row, ForecastInputs(question, self.basin), self._results(question))
        suspicions = [self._of_a_forecast(suspicion, question) for suspicion in self.suspicions]
        without_tail = self._inputs(replace(self._passage, extended=False), question)
        return CurveForecast(column, suspicions, without_tail)

    def _results(self, question: Question) -> dict[str, Uncertain]:
        values = question.answer(self.basin)
        if not all(self._errors):
            flags = (Flag.ERROR_NOT_ESTIMABLE,)
            return {name: Uncertain(value, flags=flags) for name, value in values.items()}

        def with_pulses(pulses: tuple[Pulse, ...]) -> Answer:
            passage = replace(self._passage, pulses={pulse.station: pulse for pulse in pulses})
            with suppress(NumericalError):
                return question.answer(self._basin(passage), values)
            return dict.fromkeys(values, nan)

        pulses = [self._passage.pulses[curve.station] for curve in self._curves]
        results = with_intervals(values, with_pulses, pulses, self._errors)
        return {name: _on_both_sides(result) for name, result in results.items()}

    def _of_a_forecast(self, suspicion: TracerSuspicion, question: Question) -> ForecastSuspicion:
        """A suspicion of the record, with each alternative as the inputs of a forecast."""
        alternatives = {
            words: self._inputs(self._under(change), question)
            for words, change in suspicion.alternatives.items()
        }
        return Suspicion(
            suspicion.cause,
            suspicion.seen,
            alternatives,
            subject=suspicion.subject,
            remedy=suspicion.remedy,
            # A fast loss magnifies any change in its outlet, which says nothing of its removal.
            disturbed=None if alternatives else ForecastInputs(question),
            is_assumption=suspicion.is_assumption,
        )

    @cached_property
    def suspicions(self) -> list[TracerSuspicion]:
        """All that could move a forecast."""
        test = self._passage.test
        pulse = self._passage.pulses[self.curve.station]
        found = []
        for curve in self._curves:
            found += suspicions_of(self._windowed, curve, screen(curve, test.injection))
        if self._early_tracer and not self.counts_early_tracer:
            early = self._early_tracer
            found.append(
                first_arrival.clipped_by_the_window(self.curve, test.injection, pulse, early)
            )
        if not (self._inlet or pulse.is_step):
            found += first_arrival.unwatched(self.curve, pulse)
        return found

    @property
    def _curves(self) -> list[Curve]:
        return [self.curve, self._inlet] if self._inlet else [self.curve]

    @cached_property
    def _errors(self) -> list[CurveErrors | None]:
        budget = self._passage.budget
        rates = _DAMKOHLER_NUMBERS / MeasuredTimes(self._passage, self.curve).mean

        def decay_by_rate(time: Array) -> Array:
            on_steady_clock = _steady_clock(self._passage, time)
            return np.exp(-np.outer(on_steady_clock - on_steady_clock[0], rates))

        flow = budget.series(None) if budget and budget.varies else None
        pulses = [self._passage.pulses[curve.station] for curve in self._curves]
        return [curve_errors(pulse, flow, decay_by_rate) for pulse in pulses]

    def _under(self, alternative: Reinterpretation) -> BreakthroughCurves | None:
        passage = self._passage.under(alternative)
        return self._with_early_tracer(passage) if passage else None

    def _with_early_tracer(self, passage: BreakthroughCurves) -> BreakthroughCurves:
        if not (self._early_tracer and self.counts_early_tracer):
            return passage
        pulse = passage.pulses[self.curve.station]
        return passage.with_pulse(first_arrival.from_the_injection(pulse, self._early_tracer))

    def _inputs(self, passage: BreakthroughCurves | None, question: Question) -> ForecastInputs:
        """The inputs that some interpretation gives. They have no site if it leaves no tracer."""
        if passage is None:
            return ForecastInputs(question)
        if passage.budget is not self._passage.budget:
            question = replace(question, water=water_above(self._setup, self.curve, passage.budget))
        with suppress(NumericalError):
            return ForecastInputs(question, self._basin(passage))
        return ForecastInputs(question)

    def _basin(self, passage: BreakthroughCurves) -> TracedBasin:
        water = water_above(self._setup, self.curve, passage.budget)
        return TracedBasin(MeasuredTimes(passage, self.curve), water)
