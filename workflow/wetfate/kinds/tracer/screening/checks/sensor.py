"""Checks of what the sensor or the laboratory may have got wrong."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import duration, number
from wetfate.core.records import Line, Series
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.screening import phrases
from wetfate.kinds.tracer.screening.checks.coverage import across_gaps
from wetfate.kinds.tracer.screening.examined import Examined, ExaminedStep
from wetfate.kinds.tracer.screening.pulse import with_excess
from wetfate.kinds.tracer.screening.readings import CurveReadings
from wetfate.kinds.tracer.screening.remedies import Keys, Remediable
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, TracerSuspicion, with_values
from wetfate.science.checks import general
from wetfate.science.checks.series import CheckedSeries
from wetfate.science.screening.gaps import unclipped
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import (
    chord_residuals,
)

# The baseline and the curve are each rounded. Their difference is off by this many digits, as a
# standard deviation: the root of 2/12.
_ROUNDING_ERROR = 0.4
# Noise of this many digits spreads the readings over several, and their mean is then sound.
_DITHER = 0.6
# The lower quartile of the size of a standard normal value.
_NORMAL_QUARTILE = 0.3186


def spikes(examined: Examined) -> Iterator[TracerSuspicion]:
    """Readings that were kept but may be spikes, and spikes that were excluded but may be real."""
    despiked = examined.despiked
    everything = CurveReadings.of(examined.curve)
    all_times = everything.at_limits.time
    start, end = examined.pulse.window

    suspects = despiked.suspects[(despiked.suspects > start) & (despiked.suspects < end)]
    if len(suspects):
        without = examined.from_readings(despiked.kept.without(suspects))
        yield Remediable(
            Flag.SPIKE,
            f"{phrases.readings_at(suspects, all_times)} may be a spike, but was kept.",
            {"Without it": Reinterpretation(without)},
            keys=Keys(exclude=phrases.spans_around(suspects, all_times)),
        )
    if len(unsure := despiked.unsure_spikes):
        others = np.setdiff1d(all_times, np.union1d(despiked.kept.rows.time, unsure))
        yield Remediable(
            Flag.SPIKE,
            f"{phrases.readings_at(unsure, all_times)} was excluded as a spike, but the readings "
            "are too far apart to be sure.",
            {"With it": Reinterpretation(examined.from_readings(everything.without(others)))},
            keys=Keys(unscreened=True),
        )


def influential_readings(examined: Examined) -> Iterator[TracerSuspicion]:
    """The general checks of a series, for a stuck sensor or a stretch in another unit."""
    kept = examined.despiked.kept
    # Not only the window is checked, as a faulty stretch may have been taken for the pulse.
    readings = kept.without(kept.rows.time[kept.side != 0]).at_limits
    readings = readings.between(min(examined.pulse.window[0], 0.0), inf)
    if examined.injection.duration:
        readings = _while_fed(examined, readings)
    if len(readings.time) < LIMITS.readings_for_level or not readings.value.any():
        return
    # A low tail that ends in zeros has passed under the limit of detection.
    last = int(np.flatnonzero(readings.value)[-1])
    if readings.value[last] < LIMITS.substantial * examined.height:
        readings = readings.taken(slice(max(last + 1, LIMITS.readings_for_level)))
    # A change of unit multiplies the baseline too, so that stays on. Ratios mean nothing near zero.
    size = np.abs(readings.value)
    noise = float(np.quantile(np.abs(chord_residuals(readings)), 0.25)) / _NORMAL_QUARTILE
    floor = max(LIMITS.clear * noise, float(size[size > 0].min()) * (size.min() == 0))

    def replaced(samples: Line) -> Reinterpretation:
        rest = kept.without(np.setdiff1d(readings.time, samples.x))
        if len(rest.record.between(*examined.pulse.window).time) < LIMITS.fewest_readings:
            return with_values(examined.pulse, 0 * examined.pulse.excess.value)
        is_cut = not len(samples.x) or samples.x[-1] < readings.time[-1]
        return Reinterpretation(examined.from_readings(rest), extended=is_cut)

    series = CheckedSeries(
        subject=examined.curve.name,
        samples=Line("elapsed", readings.time, size + floor),
        replaced=replaced,
        place=duration,
        is_smooth=True,
        is_episodic=not (noise or examined.digit),
        resolution=examined.digit,
    )
    for suspicion in general.suspicions_of([series]):
        alternatives = dict(suspicion.alternatives)
        for words, other in suspicion.alternatives.items():
            alternatives |= across_gaps(examined, other, words)
        yield replace(suspicion, alternatives=alternatives)


def _while_fed(examined: Examined, readings: Series) -> Series:
    """The readings from the first with tracer to the last. Near a pump, both ends are jumps."""
    sign = -1 if examined.curve.washout else 1
    rise = sign * examined.pulse.background.removed_from(readings).value
    with_tracer = np.flatnonzero(np.abs(rise) > LIMITS.minor * examined.height)
    return readings.taken(slice(with_tracer.min(initial=len(rise)), with_tracer.max(initial=0) + 1))


def coarse_readings(examined: Examined) -> Iterator[TracerSuspicion]:
    """A curve that is only a few times the sensor's resolution."""
    level = examined.level_stretches
    digit = examined.digit
    if not digit or min(stretch.value.std() for stretch in level) > _DITHER * digit:
        return
    pulse = examined.pulse
    excess = pulse.excess
    has_tracer = excess.value >= min(digit / 2, examined.height)
    with_tracer = excess.value[has_tracer]
    error = _ROUNDING_ERROR * digit / (pulse.level if pulse.is_step else with_tracer.mean())
    # A baseline that flickers between two digits shows about where it lies between them.
    if not pulse.is_step and level[0].value.std() > _DITHER / 2 * digit:
        error /= 2
    if error < LIMITS.trace:
        return
    lower, higher = (1 - error) * excess.value, (1 + error) * excess.value
    if error > LIMITS.minor and pulse.is_step:
        # Its times come from the readings on its rise, which may be off against both levels.
        on_the_rise = has_tracer & (excess.value < examined.height - digit / 2)
        shift = _ROUNDING_ERROR * digit * on_the_rise
        lower, higher = lower + (1 - error) * shift, higher - (1 + error) * shift
    elif error > LIMITS.minor:
        # A low tail is off by as much as the peak, and goes on unseen, which moves the times too.
        shift = error * with_tracer.mean()
        is_later = excess.time > excess.time[has_tracer][-1]
        lower = excess.value - shift * has_tracer
        higher = excess.value + shift * (has_tracer | is_later)
    yield Suspicion(
        Flag.COARSE_READINGS,
        f"the sensor's resolution is {examined.shown(digit)}, and the {examined.top} is only "
        f"{number(examined.height / digit, 2)} times that.",
        {"Rounded down": with_values(pulse, lower), "Rounded up": with_values(pulse, higher)},
    )


def over_range(examined: Examined) -> Iterator[TracerSuspicion]:
    """Readings at a sensor's ceiling, or marked as over its range."""
    pulse = examined.pulse
    is_over = np.isinf(pulse.bounds[1])
    # The limits of a washout are non-detects, which leave its end at most zero.
    if examined.curve.washout or not is_over.any():
        return
    times = pulse.excess.time[is_over]
    which = phrases.readings_at(times, pulse.excess.time)
    if len(examined.despiked.clipped):
        cause = Flag.CLIPPED
        seen = f"the {examined.top} is flat, as if the sensor had saturated: {which}."
    else:
        cause = Flag.CENSORED
        seen = f"over range: {which}."

    if isinstance(examined, ExaminedStep):
        if np.isin(examined.plateau.readings(pulse.excess).time, times).any():
            yield Remediable(cause, f"{seen} The true plateau may be much higher.")
        return
    rounded = with_excess(pulse, unclipped(pulse.excess, is_over))
    alternatives = {"With a rounded peak": Reinterpretation(rounded)}
    if cause is Flag.CLIPPED:
        unstuck = examined.from_readings(examined.despiked.kept.without(times[1:]))
        alternatives["If the sensor was stuck"] = Reinterpretation(unstuck)
    counted = "The moments use the limit as their value, and the fits treat it as a lower bound."
    yield Remediable(cause, f"{seen} {counted}", alternatives)
