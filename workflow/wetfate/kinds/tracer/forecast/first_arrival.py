"""The first tracer to arrive. It hardly moves a moment, but a fast loss leaves little else."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import duration, percent
from wetfate.core.records import Series
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.records.data import Curve, Injection
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.kinds.tracer.screening.pulse import excess_over
from wetfate.kinds.tracer.screening.readings import CurveReadings
from wetfate.kinds.tracer.screening.remedies import Keys, passing_with
from wetfate.kinds.tracer.screening.screen import screen
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, TracerSuspicion
from wetfate.science.rtd.moments import moments, start_of_rise
from wetfate.science.screening.noise import noise_level

# Readings before the window are tracer if a run of them stands this many standard errors high.
_CLEAR = 4.0
_RUNS = (1, 3, 9)
# A short circuit could pass unseen before a first reading at this share of the mean time.
_UNWATCHED = 0.2
# The share of the flow that such a short circuit is given. The mass recovered would not show it.
_UNSEEN_SHARE = 0.01
# A curve as narrow as this many tanks in series is a stream's or a pipe's, which has no bypass.
_CHANNEL_TANKS = 40
# A first reading that is above the next, and above this share of the peak, ends an earlier pulse.
_EARLIER_PULSE = 0.02


def before_the_window(curve: Curve, pulse: Pulse) -> Series | None:
    """The rise above background from the injection until the window, if it shows tracer."""
    readings = CurveReadings.of(curve)
    if pulse.set_aside:
        readings = readings.without(pulse.set_aside.time)
    excess = excess_over(pulse.background, readings)
    if curve.washout:
        excess = replace(excess, value=-excess.value)
    # A step's distribution is zero until the foot of its rise, whatever the readings before that.
    start = max(pulse.excess.time[0], pulse.rise_start if pulse.is_step else 0.0)
    early = excess.taken((excess.time >= 0) & (excess.time < start))
    if not len(early.time):
        return None
    noise = noise_level(excess)
    for run in _RUNS:
        totals = np.convolve(early.value, np.ones(run))
        if totals.max() > _CLEAR * noise * np.sqrt(run):
            return early
    return None


def from_the_injection(pulse: Pulse, early: Series) -> Pulse:
    """A pulse with these earlier readings before its own."""
    early = early.taken(early.time < pulse.excess.time[0])
    excess = Series(
        np.append(early.time, pulse.excess.time),
        np.append(early.value, pulse.excess.value),
        pulse.excess.unit,
    )
    return replace(
        pulse,
        excess=excess,
        window=(min(pulse.window[0], 0.0), pulse.window[1]),
        from_zero=bool(excess.time[0] > 0),
        rise_start=0.0 if pulse.is_step else start_of_rise(excess),
        least=None,
        most=None,
    )


def clipped_by_the_window(
    curve: Curve, injection: Injection, pulse: Pulse, early: Series
) -> TracerSuspicion:
    """That the user's window leaves out these early readings, which show tracer."""
    seen = f"its window starts at {duration(pulse.window[0])}, but tracer arrives before that."
    keys = Keys(window=(0.0, pulse.window[1]))
    helps = passing_with(keys, curve, injection, screen) is not None
    return Suspicion(
        Flag.MISSED_ARRIVAL,
        seen if helps else f"{seen} Look up whether those readings are of this injection.",
        {"With those readings": Reinterpretation(from_the_injection(pulse, early))},
        subject=curve.name,
        remedy=keys.lines(curve, injection, pulse.window) if helps else "",
    )


def unwatched(curve: Curve, pulse: Pulse) -> Iterator[TracerSuspicion]:
    """That a short circuit may have passed before the first reading."""
    shape = moments(pulse.observed)
    if not shape.variance * _CHANNEL_TANKS > shape.mean**2:
        return
    excess = pulse.excess
    first_time = _first_time(curve)
    if starts_late(curve, shape.mean):
        seen = f"its first reading after the injection is as late as {duration(first_time)}"
    elif _starts_on_a_fall(pulse):
        seen = f"its first reading, at {duration(first_time)}, is the end of an earlier pulse"
    else:
        return
    # A triangle over the unwatched time holds the short circuit's tracer.
    height = 2 * _UNSEEN_SHARE * shape.area / first_time
    level = float(excess.value[0]) if excess.time[0] <= first_time else 0.0
    hump = Series(first_time * np.array([0.0, 0.5, 0.999]), np.array([0.0, height + level, level]))
    later = replace(pulse, excess=excess.taken(excess.time >= first_time))
    yield Suspicion(
        Flag.MISSED_ARRIVAL,
        f"{seen}, so a short circuit could have passed unseen.",
        {
            f"If it took {percent(_UNSEEN_SHARE, 1)} of the flow": Reinterpretation(
                from_the_injection(later, hump)
            )
        },
        subject=curve.name,
    )


def starts_late(curve: Curve, mean_time: float) -> bool:
    """Whether much of the mean residence time, s, had passed before the first reading."""
    return _first_time(curve) > _UNWATCHED * mean_time


def _first_time(curve: Curve) -> float:
    return float(curve.readings.time[curve.readings.time > 0][0])


def _starts_on_a_fall(pulse: Pulse) -> bool:
    """Whether the first reading is tracer, the next is lower, and the peak is yet to come."""
    excess = pulse.excess
    if not (pulse.from_zero and excess.value.argmax() > 1):
        return False
    first, second = excess.value[:2].tolist()
    least = max(_EARLIER_PULSE * excess.value.max(), _CLEAR * noise_level(excess))
    return bool(first > max(second, least))
