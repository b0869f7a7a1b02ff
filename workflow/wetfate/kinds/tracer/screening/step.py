"""Screening the curve of a constant-rate injection whose fall was not recorded, or of a washout."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.formatting import counted, number
from wetfate.core.records import Series
from wetfate.kinds.tracer.records.data import Curve, Injection
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.kinds.tracer.screening.pulse import (
    NoTracerError,
    censored_bound,
    choose_background,
    excess_over,
)
from wetfate.kinds.tracer.screening.readings import CurveReadings, Despiked, span_of_window
from wetfate.science.rtd.background import Background, background_through, baseline_of
from wetfate.science.rtd.moments import moments, start_of_rise
from wetfate.science.rtd.steps import Plateau
from wetfate.science.rtd.tails import Tail
from wetfate.science.screening.landmarks import find_landmarks
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import BackgroundNoise, background_noise, last_part, trend
from wetfate.science.screening.rise import Rise, continued, find_plateau, find_rise

# A top is a plateau if it is held for this many times the time from t10 to t90.
_HELD = 1.5
# Half of the blanks follow the slope of them all if they have this fraction of it.
_LASTING = 1 / 3


@dataclass(frozen=True)
class StepRecord:
    """A step's readings and landmarks. In a washout, whatever is called a rise is a fall."""

    curve: Curve
    injection: Injection
    despiked: Despiked
    rise: Rise

    @property
    def sign(self) -> int:
        """The direction in which the injection moves the readings."""
        return -1 if self.curve.washout else 1

    @cached_property
    def record(self) -> Series:
        """The readings that were kept, as far as the user wants them read."""
        return _in_reach(self.curve, self.injection, self.despiked)

    @property
    def stops_early(self) -> bool:
        """Whether the curve falls well before the stated duration would have it do so."""
        stopped = self.rise.stopped
        return (
            stopped is not None
            and stopped < (1 - LIMITS.minor) * self.injection.duration - self.rise.spread
        )

    @property
    def turns_at_once(self) -> bool:
        """Whether it falls early, and so soon that its top is a peak however level it looks."""
        rise = self.rise
        held = (rise.stopped or inf) + rise.foot - rise.t90
        return self.stops_early and held < _HELD * rise.spread and not self.curve.plateau

    @cached_property
    def end(self) -> float:
        """The last time at which the curve cannot yet show the end of the injection, s."""
        if self.curve.plateau:
            return self.curve.plateau[1]
        duration = min(self.injection.duration, self.rise.stopped or inf)
        time = self.record.time
        enough = min(int(np.searchsorted(time, self.rise.t50)) + 2, len(time) - 1)
        return float(min(max(duration + self.rise.foot, time[enough]), time[-1]))

    @cached_property
    def blanks(self) -> Series:
        """The readings before the tracer, for at most as long as the step was then watched."""
        before = self.record.taken(slice(max(self.rise.blanks, 1)))
        return last_part(before, self.end - self.rise.foot, LIMITS.readings_for_level)

    @cached_property
    def top(self) -> Series:
        """The readings of the later half of the time from t90 on, which are level if any are."""
        upper = self.record.between(-inf, self.end)
        return last_part(upper, (self.end - self.rise.t90) / 2)

    @cached_property
    def noise(self) -> BackgroundNoise:
        """The noise of the blanks or of the plateau, whichever makes a mean the less sure."""
        noises = [background_noise([x], self.rise.noise) for x in (self.blanks, self.top)]
        return max(noises, key=lambda noise: noise.error_of_mean(len(self.top.time)))

    def pulse(self, background: Background, readings: CurveReadings | None = None) -> Pulse:
        """The step above a background, from the kept readings or from others."""
        readings = readings or self.despiked.kept
        rise = self.rise
        whole = self._excess(background, readings)
        foot = float(self.record.time[rise.blanks - 1]) if rise.blanks else None
        fall_is_of_use = not (self.injection.stays_on or self.stops_early)
        start = min(0.0, rise.foot if foot is None else foot)
        end = float(self.record.time[-1]) if fall_is_of_use else self.end
        if self.curve.window:
            start = self.curve.window[0]
        excess = whole.between(start, end)

        if self.curve.plateau:
            plateau = Plateau(*self.curve.plateau)
        else:
            plateau = find_plateau(excess.between(start, self.end), rise.t50)
        rise_start = min(start_of_rise(excess), excess.time[0]) if foot is None else foot
        pulse = Pulse(
            tracer=self.curve.tracer,
            station=self.curve.station,
            excess=excess,
            background=background,
            window=(float(start), end),
            tail=Tail(0.0, 0.0),
            from_zero=bool(rise_start < excess.time[0]),
            rise_start=float(rise_start),
            plateau=plateau,
            is_step=True,
        )
        if not readings.side.any():
            return pulse
        bounds = [censored_bound(readings, background, self.sign * side) for side in (-1, 1)]
        least, most = (_times(bound, self.sign).between(start, end) for bound in bounds)
        return replace(pulse, least=least, most=most)

    def carried_on(self, pulse: Pulse) -> Pulse | None:
        """The step with the plateau that it may be heading for, or None if it is level."""
        assert pulse.plateau is not None  # every step has one
        observed = pulse.excess.between(-inf, pulse.plateau.end)
        if len(observed.time) < LIMITS.fewest_readings:
            return None
        further = continued(observed, self.rise, self.noise)
        if further is None:
            return None
        last = float(further.time[-1])
        return replace(pulse, excess=further, plateau=Plateau(last, last), least=None, most=None)

    def has_levelled_off(self, pulse: Pulse) -> bool:
        """Whether the step has little left to rise by the end of its plateau."""
        if self.turns_at_once:
            return False
        further = self.carried_on(pulse)
        return further is None or further.level < (1 + LIMITS.minor) * pulse.level

    def _excess(self, background: Background, readings: CurveReadings) -> Series:
        if self.curve.washout:
            return _times(background.removed_from(readings.record), -1)
        return excess_over(background, readings)

    def background(self) -> Background:
        """The user's background, or the level of the last blanks, or a slope that lasts."""
        rule = self.curve.background.method
        if rule in ("given", "averaged"):
            return _users_background(self.curve, self.despiked)
        if rule == "linear" or self._drifts_throughout():
            return self.line_through_blanks()
        nearest = last_part(
            self.blanks, 2 * (self.rise.t90 - self.rise.foot), LIMITS.readings_for_level
        )
        if not self.blanks_slope():
            nearest = self.blanks
        count = counted(len(nearest.time), "reading")
        return Background(
            at_injection=float(nearest.value.mean()),
            slope=0.0,
            method=f"estimated from {count} before the step arrived",
            assumed=self.lacks_blanks,
            baselines=(baseline_of(nearest),),
        )

    @property
    def lacks_blanks(self) -> bool:
        """Whether the record may begin after the step has arrived."""
        return self.rise.blanks < 2 and self.record.time[0] > 0

    def blanks_slope(self) -> float:
        """The slope of the readings before the tracer, per second, or zero if none is seen."""
        if len(self.blanks.time) < LIMITS.readings_for_noise:
            return 0.0
        slope = float(trend(self.blanks).slope)
        error = background_noise([self.blanks], self.rise.noise).error_of_slope(self.blanks)
        # A probe that has settled, or one change of the last digit, leaves the later half level.
        lasts = trend(_halves(self.blanks)[1]).slope / slope > _LASTING if slope else False
        return slope if lasts and abs(slope) > LIMITS.significant * error else 0.0

    def possible_drift(self, plateau: Series) -> float:
        """The slope of the blanks, per second, or else one of the plateau that they allow."""
        before = self.blanks_slope()
        if before or min(len(plateau.time), len(self.blanks.time)) < LIMITS.readings_for_noise:
            return before
        slope = float(trend(plateau).slope)
        # A tail may still lift the start of a plateau, but cannot lower its end.
        if self.sign * slope > 0:
            plateau = self.top
            slope = float(trend(plateau).slope)
        error, blanks_error = map(self.noise.error_of_slope, (plateau, self.blanks))
        is_allowed = abs(trend(self.blanks).slope - slope) < LIMITS.significant * blanks_error
        return slope if is_allowed and abs(slope) > LIMITS.significant * error else 0.0

    def line_through_blanks(self) -> Background:
        """The line through the means of the earlier and the later half of the blanks."""
        if len(self.blanks.time) < 4:
            raise InputError(
                f"{self.curve.name}: 'background: linear' needs four readings before the step "
                "arrives. Give the line instead: background: {times: [..., ...], values: [..., "
                "...]}."
            )
        parts = _halves(self.blanks)
        anchors = [(float(part.time.mean()), float(part.value.mean())) for part in parts]
        count = len(self.blanks.time)
        method = f"estimated as the line through {count} readings before the step arrived"
        return background_through(anchors, method, parts)

    def _drifts_throughout(self) -> bool:
        """Whether the plateau slopes as the blanks do, and no readings lie below their line."""
        slope = self.blanks_slope()
        if not slope or len(self.top.time) < LIMITS.readings_for_noise:
            return False
        error = self.noise.error_of_slope(self.top)
        agrees = abs(trend(self.top).slope - slope) < 0.25 * abs(slope) + error
        from_the_start = trend(_halves(self.blanks)[0]).slope / slope > _LASTING
        if not (agrees and from_the_start and abs(slope) > 2 * error):
            return False
        # Tracer only adds to a baseline, so the foot of the rise cannot lie below its line.
        foot = self.record.between(self.rise.foot, self.rise.t10)
        above = self.sign * self.line_through_blanks().removed_from(foot).value
        return not len(above) or bool(np.median(above) > -self.noise.sigma)


def is_surely_a_step(curve: Curve, injection: Injection) -> bool:
    """Whether the description alone rules out a pulse that comes and goes."""
    last = curve.window[1] if curve.window else inf
    return curve.washout or injection.duration >= min(last, curve.readings.time[-1])


def may_be_a_step(curve: Curve, injection: Injection) -> bool:
    """Whether the injection lasts for enough readings to show a step."""
    if not injection.duration:
        return False
    interval = float(np.ptp(curve.readings.time)) / len(curve.readings.time)
    return (
        is_surely_a_step(curve, injection)
        or injection.duration > LIMITS.readings_for_level * interval
    )


def find_step(curve: Curve, injection: Injection, despiked: Despiked) -> StepRecord | None:
    """The step in a curve, or None if it is better read as a pulse, by its area."""
    is_sure = is_surely_a_step(curve, injection)
    record = _in_reach(curve, injection, despiked)
    if np.count_nonzero(record.time >= 0) < LIMITS.fewest_readings:
        return None
    sign = -1 if curve.washout else 1
    is_given = curve.background.method in ("given", "averaged")
    if is_given:
        excess = _users_background(curve, despiked).removed_from(record)
        rise = find_rise(_times(excess, sign), 0.0)
    else:
        rise = find_rise(_times(record, sign))
    is_noise = rise is not None and rise.height < LIMITS.significant * rise.noise
    if rise is None or (is_noise and curve.screening and not is_given):
        if is_sure:
            raise no_step_error(curve)
        return None
    step = StepRecord(curve, injection, despiked, rise)
    if curve.plateau and not len(record.between(*curve.plateau).time):
        raise InputError(f"{curve.name}: its 'plateau' holds no reading that was kept.")
    return step if is_sure or _fall_is_missing(step) else None


def _fall_is_missing(step: StepRecord) -> bool:
    """Whether the record ends before the fall, or on the fall from a plateau that was held."""
    rise = step.rise
    duration = step.injection.duration
    last = step.record.time[-1]
    # A sharp fall to the background is the pump's stop, though it was taken for a lifted logger.
    in_window = step.curve.readings.between(*(step.curve.window or (-inf, inf)))
    after = in_window.taken(in_window.time > last)
    if len(after.time):
        landing = np.median(after.value[: LIMITS.readings_for_noise]) - step.background().at(last)
        if abs(landing) < rise.height / 2:
            return False
    if last <= duration + rise.t10:
        return rise.last_fraction > LIMITS.substantial
    # A model fed by this curve needs its tail, and only a pulse has one.
    is_an_inlet = step.curve.distance == 0
    was_held = duration + rise.foot > rise.t90 + rise.spread
    return was_held and rise.last_fraction > LIMITS.substantial and not is_an_inlet


def with_plateau(pulse: Pulse, curve: Curve, injection: Injection) -> Pulse:
    """A pulse that came and went, with its plateau if the injection was long enough for one.

    Whatever the shape of the curve, a plateau is its area over the duration of the injection.
    """
    if curve.plateau:
        return replace(pulse, plateau=Plateau(*curve.plateau))
    rise = find_rise(pulse.excess, 0.0) if injection.duration else None
    if rise is None:
        return pulse
    end = injection.duration + rise.foot
    if len(pulse.excess.between(rise.t90, end).time) < LIMITS.fewest_readings:
        return pulse
    plateau = find_plateau(pulse.excess.between(-inf, end), rise.t50)
    by_area = moments(pulse.with_tail).area / injection.duration
    if plateau.level(pulse.excess) < (1 - LIMITS.minor) * by_area:
        plateau = replace(plateau, reached=False)
    return replace(pulse, plateau=plateau)


def no_step_error(curve: Curve) -> NoTracerError:
    """The error for a record that does not move as its injection would have it."""
    level = number(float(np.median(curve.readings.value)) / curve.display_size, 4)
    if curve.washout:
        seen = "shows no washout: it does not fall"
        advice = "Check the column, and whether the test was a washout."
    else:
        seen = "shows no step: it does not rise"
        advice = (
            "If the logger went in after the tracer had arrived, give its baseline as "
            "'background'. If the tracer was flushed out, add 'washout: true' to the injection. "
            "Else check the column."
        )
    return NoTracerError(
        f"{curve.name} {seen} clear of its noise, about {level} {curve.display_unit}. {advice}"
    )


def _in_reach(curve: Curve, injection: Injection, despiked: Despiked) -> Series:
    """The record around the user's window or, where no fall can follow, their plateau."""
    start, end = span_of_window(curve.window, despiked) if curve.window else (-inf, inf)
    if curve.plateau and is_surely_a_step(curve, injection):
        end = min(end, curve.plateau[1])
    return despiked.kept.record.between(start, end)


def _users_background(curve: Curve, despiked: Despiked) -> Background:
    record = despiked.kept.record
    landmarks = find_landmarks(record, by_logger=despiked.by_logger)
    return choose_background(curve, despiked.kept, record, landmarks).background


def _halves(series: Series) -> list[Series]:
    half = len(series.time) // 2
    return [series.taken(slice(half)), series.taken(slice(half, None))]


def _times(series: Series, factor: float) -> Series:
    return replace(series, value=factor * series.value)
