"""Results that the balance of water and tracer does not allow."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from math import isnan, log10

import numpy as np

from wetfate.core import doubts
from wetfate.core.doubts import Doubt
from wetfate.core.estimates import Lookup
from wetfate.core.flags import Flag
from wetfate.core.formatting import duration, number, percent
from wetfate.core.quantities import Role, described
from wetfate.core.records import Estimate, Note
from wetfate.core.suspicions import Suspicion, weigh
from wetfate.kinds.tracer.moments.effects import EXTENDED, Reevaluation
from wetfate.kinds.tracer.moments.quantities import BreakthroughCurves
from wetfate.kinds.tracer.records.data import Curve, Flows, TracerData
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, TracerSuspicion, with_values
from wetfate.kinds.tracer.site.dilution import is_lost
from wetfate.science.rtd.moments import before_first_order_loss

# Gauging and calibration errors can carry a recovery this high, and no higher.
POSSIBLE_RECOVERY = described("recovery").possible[1]
HIGH_RECOVERY = 1 + doubts.TOLERANCE
# Below this fraction of what the water budget allows, a wrong unit is likelier than a loss.
UNLIKELY_RECOVERY = 0.02
# Two loggers, each calibrated to 5 %, may differ by this much in one flow.
_TWO_CALIBRATIONS = 1.1
# Inflow may add this fraction to a stream within any reach, and as much again in every 500 m.
_LOCAL_GAIN, _GAIN_LENGTH = 0.5, 500.0
# A site of unknown length may gain this many times its inflow.
_MOST_GAIN = 2 * _LOCAL_GAIN


def impossible_recovery(curve: Curve, rows: Sequence[Estimate], reactive: bool) -> Iterator[Doubt]:
    """More tracer than went in, or so little that a unit must be wrong."""
    observed = Lookup(rows)[curve.tracer, curve.station, "moments"]
    if "recovery" not in observed:
        return
    recovery = observed["recovery"]
    allowed = observed["expected_recovery"].value if "expected_recovery" in observed else 1.0
    too_low = recovery.value < UNLIKELY_RECOVERY * allowed and not reactive
    if recovery.value > POSSIBLE_RECOVERY or too_low:
        cause = Flag.IMPOSSIBLE_RECOVERY
        power = 3 * round(log10(recovery.value / allowed) / 3)
        hint = f" It is off by about {10 ** abs(power):,} times." if power else ""
        verdict = "is implausibly low" if too_low else "is impossible"
        text = (
            f"a recovery of {percent(recovery.value)} {verdict}, and a unit error is likely.{hint} "
            "Check the units of mass, flow, concentration and time, then the baseline."
        )
    elif recovery.value > HIGH_RECOVERY and doubts.is_moved(recovery, 1.0):
        cause = Flag.HIGH_RECOVERY
        text = (
            f"{percent(recovery.value)} was recovered, more than went in. Check the flow, the "
            "calibration and the baseline."
        )
    else:
        return
    effect = doubts.effect(recovery.value, allowed)
    note = Note(text, curve.name, warning=True, cause=cause.value, effect=effect)
    yield Doubt.on(_amounts_at(rows, curve), note)


def missing_tracer(
    breakthrough: BreakthroughCurves, curve: Curve, rows: Sequence[Estimate]
) -> Iterator[TracerSuspicion]:
    """A low recovery. Tracer that is lost on the way is lost most from the slowest water."""
    found = Lookup(rows)[curve.tracer, curve.station, "moments"]
    recovery = found.get("recovery")
    if not recovery or Flag.LOW_RECOVERY not in recovery.flags:
        return
    allowed = found["expected_recovery"].value if "expected_recovery" in found else 1.0
    pulse = breakthrough.pulses[curve.station]
    other = Reinterpretation()
    if not (pulse.is_step or is_lost(breakthrough.test, curve)):
        restored = before_first_order_loss(pulse.excess, recovery.value / allowed)
        other = with_values(pulse, restored)
    yield Suspicion(
        Flag.LOW_RECOVERY,
        f"{percent(recovery.value)} was recovered, where the water budget allows "
        f"{percent(allowed)}. The moments describe only the tracer that came out. If none was "
        "lost, check the mass, the flow and the calibration.",
        {"If the rest was lost at a first-order rate": other},
        subject=curve.name,
        is_assumption=True,
    )


def unexplained_gain(breakthrough: BreakthroughCurves) -> Iterator[TracerSuspicion]:
    """An outflow so far above the inflow that one of them may be in another unit."""
    test, budget = breakthrough.test, breakthrough.budget
    flows = test.flows
    if budget is None or flows.stations or flows.outflow is None:
        return
    outlet = float(budget.places[-1])
    gain = -budget.seepage(0.0, outlet) * outlet / budget.mean(0.0)
    if gain > _MOST_GAIN:
        by_outflow = replace(test, flows=Flows(outflow=flows.outflow))
        yield Suspicion(
            Flag.IMPOSSIBLE_VALUE,
            f"the outflow is {number(budget.mean(None) / budget.mean(0.0), 2)} times the inflow. "
            "Check the units of both. If more water joins on the way, give flow.lateral_inflow.",
            {"With the outflow alone": Reinterpretation(test=by_outflow)},
            subject="flow",
        )


def impossible_time(
    breakthrough: BreakthroughCurves, curve: Curve, rows: Sequence[Estimate]
) -> Iterator[Doubt]:
    """Water cannot stay longer, on average, than its volume takes to pass at the lowest flow.

    That flow is the outflow where water is lost. A varying flow is put on the clock of the volume
    that has passed.
    """
    test = breakthrough.test
    budget = breakthrough.budget
    observed = Lookup(rows)[curve.tracer, curve.station, "moments"]
    if "nominal_hrt" not in observed or not (budget and test.volume):
        return
    mean_time = observed["mean_time"]
    longest = test.volume / min(budget.mean(0.0), budget.mean(curve.distance))
    longest *= budget.mean(0.0) / breakthrough.inflow_during(curve)
    if not (mean_time.value > longest and doubts.is_moved(mean_time, longest)):
        return

    text = (
        f"a mean residence time of {duration(mean_time.value)} is not possible: the volume and "
        f"the flows allow {duration(longest)} at most."
    )
    first = float(curve.readings.time[0])
    if first > mean_time.value - longest - longest / 2 > 0:
        text += (
            f" The record starts {duration(first)} after the injection, so look up that time "
            "first, and compare the logger's clock with the watch."
        )
    else:
        text += (
            " Check site.volume, the flow and injection.time. A tracer that sorbs is late too: "
            "then add 'sorbs: true' to its curve."
        )
    # The clock or the volume is wrong, so the doubt reaches whatever changes with either. No line
    # is offered, as one made to fit would only silence it.
    disturbed = Reinterpretation(test=replace(test, volume=2 * test.volume), earlier_by=longest)
    suspicion = Suspicion(Flag.IMPOSSIBLE_TIME, text, subject=curve.name, disturbed=disturbed)
    own_rows = [row for row in rows if row.station == curve.station]
    doubt = weigh(suspicion, own_rows, Reevaluation(breakthrough))
    yield replace(doubt, note=replace(doubt.note, effect=doubts.effect(mean_time.value, longest)))


def disagreeing_stations(test: TracerData, rows: Sequence[Estimate]) -> Iterator[Doubt]:
    """Discharges by dilution that fall downstream, or rise by more than inflow could explain.

    Water that leaves a stream takes its tracer along, so dilution never shows a loss of flow. A
    discharge that is already `doubtful` has its own cause, and is left out.
    """
    found = Lookup(rows)
    for tracer in test.tracers:
        if tracer in test.hydraulics_from:
            continue
        gauged = [
            (curve, _sound_discharge(found, curve)) for curve in test.downstream_order(tracer)
        ]
        sound = [(curve, discharge) for curve, discharge in gauged if discharge]
        for (upper, upper_flow), (lower, lower_flow) in pairwise(sound):
            if not _could_both_hold(upper, upper_flow, lower, lower_flow):
                yield _incomplete_mixing(upper, upper_flow.value, lower, lower_flow.value, rows)


def _sound_discharge(found: Lookup, curve: Curve) -> Estimate | None:
    for model in (EXTENDED, "moments"):
        row = found[curve.tracer, curve.station, model].get("discharge")
        if row and not isnan(row.value):
            return None if Flag.DOUBTFUL in row.flags else row
    return None


def _could_both_hold(
    upper: Curve, upper_flow: Estimate, lower: Curve, lower_flow: Estimate
) -> bool:
    if upper.distance is None or lower.distance is None:
        # Without distances, either may be downstream.
        most = 1 + _MOST_GAIN
        least = 1 / most
    else:
        length = lower.distance - upper.distance
        most = 1 + _LOCAL_GAIN * (1 + length / _GAIN_LENGTH) if length else _TWO_CALIBRATIONS
        least = 1 / _TWO_CALIBRATIONS
    ratio = lower_flow.value / upper_flow.value
    errors = [np.nan_to_num(x.stderr) / x.value for x in (upper_flow, lower_flow)]
    margin = 1 + 2 * float(np.hypot(*errors))
    return least / margin <= ratio <= most * margin


def _incomplete_mixing(
    upper: Curve, upper_flow: float, lower: Curve, lower_flow: float, rows: Sequence[Estimate]
) -> Doubt:
    change = (
        "more than inflow could add" if lower_flow > upper_flow else "which dilution cannot give"
    )
    text = (
        f"dilution gauging gives {number(upper_flow)} m³/s at {upper.station} and "
        f"{number(lower_flow)} m³/s at {lower.station}, {change}. Incomplete mixing at "
        f"{upper.station} is the likely cause, and {lower.station} the more reliable value. Check "
        "both calibrations too."
    )
    note = Note(
        text=text,
        subject=upper.tracer,
        warning=True,
        cause=Flag.INCOMPLETE_MIXING.value,
        effect=doubts.effect(upper_flow, lower_flow),
    )
    return Doubt.on(_amounts_at(rows, upper) + _amounts_at(rows, lower), note)


def _amounts_at(rows: Sequence[Estimate], curve: Curve) -> list[Estimate]:
    """The rows that say how much tracer or water passed a station."""
    own = [row for row in rows if (row.tracer, row.station) == (curve.tracer, curve.station)]
    return [row for row in own if described(row.quantity).role is Role.AMOUNT]
