"""The one table of checks, for pulses and steps."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, NamedTuple

from wetfate.core.doubts import TOLERANCE, effect
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.kinds.tracer.screening.checks import baseline, clock, coverage, plateau, sensor, tail
from wetfate.kinds.tracer.screening.examined import Examined, ExaminedPulse, ExaminedStep
from wetfate.kinds.tracer.screening.suspicions import TracerSuspicion, distorted
from wetfate.science.rtd.moments import moments


class Check(NamedTuple):
    """A function that yields suspicions. It serves both shapes, unless it says why not."""

    find: Callable[[Any], Iterable[TracerSuspicion]]
    only: type[Examined] | None = None
    because: str = ""
    is_final: bool = False  # if it finds anything, there is no curve left to check


_NO_TAIL = "a step has no tail"
_NO_PLATEAU = "a pulse is read by its area"

CHECKS = (
    Check(baseline.no_tracer, is_final=True),
    Check(baseline.leap_from_air, ExaminedStep, "a pulse falls back", is_final=True),
    Check(clock.early_arrival),
    Check(clock.late_record),
    Check(clock.whose_pulse),
    Check(baseline.unsure_baseline, ExaminedPulse, "it needs readings after the tracer"),
    Check(baseline.missing_blanks, ExaminedStep, "`unsure_baseline` covers a pulse"),
    Check(baseline.unseen_drift, ExaminedStep, "`unsure_baseline` covers a pulse"),
    Check(coverage.missed_rise),
    Check(coverage.gaps),
    Check(coverage.rival_interpolation),
    Check(sensor.spikes),
    Check(sensor.influential_readings),
    Check(sensor.coarse_readings),
    Check(sensor.over_range),
    Check(tail.non_detects, ExaminedPulse, _NO_TAIL),
    Check(tail.sudden_end, ExaminedPulse, _NO_TAIL),
    Check(tail.truncation, ExaminedPulse, _NO_TAIL),
    Check(tail.crowded_tail, ExaminedPulse, _NO_TAIL),
    Check(tail.slow_tail, ExaminedPulse, _NO_TAIL),
    Check(tail.second_pulse, ExaminedPulse, _NO_TAIL),
    Check(tail.later_rise, ExaminedPulse, _NO_TAIL),
    Check(plateau.not_reached, ExaminedStep, _NO_PLATEAU),
    Check(plateau.wandering, ExaminedStep, _NO_PLATEAU),
    Check(plateau.setback, ExaminedStep, _NO_PLATEAU),
    Check(plateau.early_stop, ExaminedStep, _NO_PLATEAU),
)


def find_suspicions(examined: Examined) -> tuple[TracerSuspicion, ...]:
    """Whatever in a record could make its results wrong."""
    suspicions: list[TracerSuspicion] = []
    for check in CHECKS:
        if check.only and not isinstance(examined, check.only):
            continue
        found = list(check.find(examined))
        suspicions += found
        if found and check.is_final:
            break
    return tuple(_with_subject(suspicion, examined) for suspicion in suspicions)


def _with_subject(suspicion: TracerSuspicion, examined: Examined) -> TracerSuspicion:
    """The suspicion with its curve. If the amount of tracer hangs on it, so may any result."""
    pulse = examined.pulse
    others = [other.pulse for other in suspicion.alternatives.values() if other.pulse]
    moves_the_amount = any(effect(_amount(pulse), _amount(x)) > TOLERANCE for x in others)
    disturbed = distorted(pulse) if moves_the_amount or not suspicion.alternatives else None
    return replace(suspicion, subject=examined.curve.name, disturbed=disturbed)


def _amount(pulse: Pulse) -> float:
    return pulse.level if pulse.is_step else moments(pulse.with_tail).area
