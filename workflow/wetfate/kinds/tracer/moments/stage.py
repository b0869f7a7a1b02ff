"""The moments stage: recovery, residence times and hydraulic indices of every curve."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import isnan, nan

import numpy as np

from wetfate.core.doubts import Doubt, marked
from wetfate.core.flags import Flag
from wetfate.core.quantities import described, unit_of
from wetfate.core.records import Estimate, Note, RowKey, Uncertain
from wetfate.core.suspicions import weigh
from wetfate.kinds.tracer.moments import balances, curve_checks
from wetfate.kinds.tracer.moments.curve_errors import CurveErrors, curve_errors
from wetfate.kinds.tracer.moments.effects import EXTENDED, Reevaluation, row_values, suspicions_of
from wetfate.kinds.tracer.moments.gauges import gauged_flows
from wetfate.kinds.tracer.moments.intervals import with_intervals
from wetfate.kinds.tracer.moments.quantities import BreakthroughCurves, quantities_of
from wetfate.kinds.tracer.moments.uptake import Analysed, uptake_results
from wetfate.kinds.tracer.records.data import Curve, TracerData
from wetfate.kinds.tracer.records.results import Pulse, TracerMoments
from wetfate.kinds.tracer.screening.pulse import NoTracerError
from wetfate.kinds.tracer.screening.screen import screen
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, Screened, TracerSuspicion
from wetfate.kinds.tracer.site.columns import column_moments
from wetfate.kinds.tracer.site.water_balance import water_budget
from wetfate.kinds.tracer.uncertainty.input_errors import InputFactors, with_input_errors
from wetfate.science.checks import general

# Noise biases the highest reading, and has no part in the other two.
_WITHOUT_INTERVAL = ("peak_time", "peak_concentration", "nominal_hrt", "expected_recovery")

# A result that is off by this factor more than a fault could move it has a cause of its own.
_UNIT_ERROR = 10
# By station. A curve with too few readings has None.
Errors = Mapping[str, CurveErrors | None]


def analyse_residence(test: TracerData, *, intervals: bool = True) -> TracerMoments:
    """Every curve's pulse and moments. A row that a fault could move is `doubtful`."""
    screened, notes = _screen_all(test)
    pulses = tuple(result.pulse for result in screened.values())
    test = TracerMoments(pulses).measured(test)
    rows: list[Estimate] = []
    notes += curve_checks.budget_notes(test, water_budget(test, pulses, test.tracers[0]))
    passages = {}
    suspicions: dict[str, list[TracerSuspicion]] = {}
    every_error: dict[str, CurveErrors | None] = {}
    for tracer in test.tracers:
        by_station = {pulse.station: pulse for pulse in pulses if pulse.tracer == tracer}
        breakthrough = BreakthroughCurves(test, by_station, water_budget(test, pulses, tracer))
        curves = test.downstream_order(tracer)
        errors = _errors(breakthrough, curves) if intervals else {}
        passages[tracer] = breakthrough
        every_error |= {curve.name: errors[curve.station] for curve in curves if errors}
        own_rows = [row for curve in curves for row in _rows(breakthrough, curve, errors)]
        suspicions |= {x.name: suspicions_of(breakthrough, x, screened[x.name]) for x in curves}
        doubts = list(_doubts(breakthrough, suspicions, own_rows))
        rows += marked(own_rows, doubts)
        notes += [doubt.note for doubt in doubts]
        for curve in curves:
            notes += _remarks(breakthrough, curve, screened[curve.name], doubts)

    disagreements = list(balances.disagreeing_stations(test, rows))
    notes += [doubt.note for doubt in disagreements]
    checked = _with_input_errors(test, passages, marked(rows, disagreements))
    analysed = Analysed(
        passages=passages, suspicions=suspicions, errors=every_error, rows=checked, notes=notes
    )
    uptake = uptake_results(test, analysed)
    notes += uptake.notes
    estimates = (
        *checked,
        *column_moments(test, checked),
        *uptake.estimates,
    )
    return TracerMoments(pulses, estimates, tuple(dict.fromkeys(notes)))


def _screen_all(test: TracerData) -> tuple[dict[str, Screened], list[Note]]:
    """The curves that show tracer, by name, and a warning of each that is excluded for none."""
    screened = {}
    failures = []
    for curve in test.curves:
        try:
            screened[curve.name] = screen(curve, test.injection)
        except NoTracerError as error:
            failures.append((curve, error))
    tracers_left = {result.pulse.tracer for result in screened.values()}
    tracers_needed = {
        *test.hydraulics_from.values(),
        *(asked.tracer for asked in test.forecasts),
        *(asked.tracer for asked in test.scenarios),
    }
    for curve, failure in failures:
        is_needed = (
            curve.station == test.inlet_station or curve.tracer in tracers_needed - tracers_left
        )
        if is_needed or not screened:
            raise failure
    return screened, [
        Note(f"{failure} That curve is excluded, and has no results.", warning=True)
        for _, failure in failures
    ]


def _with_input_errors(
    test: TracerData, passages: Mapping[str, BreakthroughCurves], rows: Sequence[Estimate]
) -> tuple[Estimate, ...]:
    def evaluate(factors: InputFactors) -> dict[RowKey, float]:
        change = Reinterpretation(test=factors.applied_to(test))
        changed = filter(None, (curves.under(change) for curves in passages.values()))
        return {key: value for curves in changed for key, value in row_values(curves).items()}

    return with_input_errors(test, rows, evaluate)


def _errors(breakthrough: BreakthroughCurves, curves: Sequence[Curve]) -> Errors:
    budget = breakthrough.budget
    errors = {}
    for curve in curves:
        flow = budget.series(curve.distance) if budget and budget.varies else None
        errors[curve.station] = curve_errors(breakthrough.pulses[curve.station], flow)
    return errors


def _rows(breakthrough: BreakthroughCurves, curve: Curve, errors: Errors) -> Iterator[Estimate]:
    """A curve's moments as observed, and then with its tail extended."""
    pulse = breakthrough.pulses[curve.station]
    with_tails = replace(breakthrough, extended=True)
    observed = quantities_of(breakthrough, curve)
    extended = quantities_of(with_tails, curve)

    results = _uncertain(observed, breakthrough, curve, errors)
    by_model = {"moments": _bookkeeping(pulse) | results, EXTENDED: results}
    if pulse.tail.declined:
        by_model[EXTENDED] = dict.fromkeys(extended, Uncertain(nan, flags=(Flag.NOT_EXTENDED,)))
    elif any(other.tail.rate for other in breakthrough.pulses.values()):
        by_model[EXTENDED] = _uncertain(extended, with_tails, curve, errors)

    flags = curve_checks.curve_flags(
        breakthrough.test, curve, pulse, breakthrough.budget, observed, extended
    )
    for model, results in by_model.items():
        for name, result in results.items():
            flagged = replace(result, flags=flags + result.flags)
            unit = unit_of(name, curve.readings.unit)
            yield flagged.as_estimate(curve.tracer, curve.station, model, name, unit)


def _uncertain(
    values: Mapping[str, float], breakthrough: BreakthroughCurves, curve: Curve, errors: Errors
) -> dict[str, Uncertain]:
    """The values of a curve with their intervals. `errors` is empty if none are wanted."""

    def quantities(pulses: tuple[Pulse, ...]) -> dict[str, float]:
        changed = replace(breakthrough, pulses={pulse.station: pulse for pulse in pulses})
        return quantities_of(changed, curve)

    results = {name: Uncertain(float(value)) for name, value in values.items()}
    wanted = {name: float(x) for name, x in values.items() if name not in _WITHOUT_INTERVAL}
    if errors.get(curve.station):
        pulses = [breakthrough.pulses[station] for station in errors]
        results |= with_intervals(wanted, quantities, pulses, list(errors.values()))
    elif errors:
        flags = (Flag.ERROR_NOT_ESTIMABLE,)
        results |= {name: Uncertain(value, flags=flags) for name, value in wanted.items()}

    for name, value in values.items():
        if isnan(value):
            results[name] = Uncertain(nan, flags=(Flag.UNDEFINED,))
        # Of the rest, only a time since the injection may be negative, and hardly ever is.
        elif name not in ("skewness", "discharge_gain") and results[name].low < 0 < value:
            results[name] = replace(results[name], low=0.0)
    return results


def _bookkeeping(pulse: Pulse) -> dict[str, Uncertain]:
    values = {
        "background": pulse.background.at_injection,
        "window_start": pulse.window[0],
        "window_end": pulse.window[1],
        "readings": len(pulse.excess.time),
        "negative_readings": int(np.count_nonzero(pulse.excess.value < 0)),
    }
    if pulse.plateau and (pulse.plateau.reached or pulse.is_step):
        values |= {"plateau_start": pulse.plateau.start, "plateau_end": pulse.plateau.end}
    return {name: Uncertain(value) for name, value in values.items()}


def _doubts(
    breakthrough: BreakthroughCurves,
    suspicions: Mapping[str, Sequence[TracerSuspicion]],
    rows: Sequence[Estimate],
) -> Iterator[Doubt]:
    """The doubts of one tracer. An impossible result is named only if no fault explains it."""
    test = breakthrough.test
    curves = breakthrough.downstream_order
    raised = [suspicion for curve in curves for suspicion in suspicions[curve.name]]
    raised += general.suspicions_of(gauged_flows(breakthrough, rows))
    raised += balances.unexplained_gain(breakthrough)
    doubts = general.check(rows, Reevaluation(breakthrough), suspicions=raised)
    faults, symptoms = doubts[: len(raised)], doubts[len(raised) :]
    yield from faults

    impossible: list[Doubt] = []
    for curve in curves:
        reactive = curve.tracer in test.hydraulics_from
        impossible += balances.impossible_recovery(curve, rows, reactive)
        if not (reactive or curve.sorbs):
            impossible += balances.impossible_time(breakthrough, curve, rows)
    yield from (x for x in impossible if not any(_explains(fault, x) for fault in faults))
    yield from _of_missing_tracer(breakthrough, rows, faults)
    yield from general.unexplained(symptoms, [*faults, *impossible])


def _of_missing_tracer(
    breakthrough: BreakthroughCurves, rows: Sequence[Estimate], faults: Sequence[Doubt]
) -> Iterator[Doubt]:
    """The doubts of low recoveries that no fault explains. Each warns, as the mass may be wrong."""
    explained = {key[1] for fault in faults for key in fault.rows if key[3] == "recovery"}
    for curve in breakthrough.downstream_order:
        if curve.station in explained:
            continue
        for suspicion in balances.missing_tracer(breakthrough, curve, rows):
            doubt = weigh(suspicion, rows, Reevaluation(breakthrough))
            # Every row has the flag, so a lesser doubt would pass to the fits as a grave one.
            warning = Note(suspicion.seen, curve.name, warning=True)
            yield doubt if doubt.note.effect else Doubt(warning)


def _explains(fault: Doubt, symptom: Doubt) -> bool:
    """Whether a fault reaches an impossible key number, and is of the size to be its cause."""
    shares_a_key_number = any(described(key[3]).main for key in fault.rows if key in symptom.rows)
    return shares_a_key_number and symptom.note.effect < _UNIT_ERROR * max(fault.note.effect, 1)


def _remarks(
    breakthrough: BreakthroughCurves, curve: Curve, screened: Screened, doubts: Sequence[Doubt]
) -> Iterator[Note]:
    test = breakthrough.test
    pulse = screened.pulse
    observed = quantities_of(breakthrough, curve)
    if not any(key[1] == curve.station for doubt in doubts for key in doubt.rows):
        yield from curve_checks.shape_notes(curve, pulse, observed)
    yield from (Note(text, curve.name) for text in screened.corrections)
    yield from curve_checks.choices(test, curve, pulse, observed)
