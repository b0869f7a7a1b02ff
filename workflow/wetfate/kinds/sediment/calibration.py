"""Fitting the free inputs of a column, and weighing each doubt by fitting them again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import exp, isfinite, log, nan, sqrt

import numpy as np
from scipy.special import fdtri

from wetfate.core.doubts import effect, is_moved, marked
from wetfate.core.flags import Flag
from wetfate.core.progress import counter
from wetfate.core.records import Line, Note, RowKey, Uncertain
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.sediment import checks
from wetfate.kinds.sediment.assumptions import assumptions_of
from wetfate.kinds.sediment.records import FITTED, Measurement, SedimentData, SedimentFit
from wetfate.kinds.sediment.scenario import modelled, relative_residuals, solve_scenario
from wetfate.kinds.sediment.search import Search, refit, search
from wetfate.science.checks.general import check
from wetfate.science.checks.series import CheckedSeries
from wetfate.science.fitting.checks import are_autocorrelated
from wetfate.science.fitting.parameters import Parameter, Values
from wetfate.science.fitting.uncertainty import Uncertainty
from wetfate.science.fitting.verdict import FitVerdict, judge_fit
from wetfate.science.sediment.inputs import INPUTS, RANGES
from wetfate.science.sediment.marching import ConvergenceError
from wetfate.science.sediment.outcome import Outcome

_PRECISION = 1e-3  # of the grid, as a fraction of a profile's highest value
_RIVAL_FACTOR = 2.0  # by which an undetermined input is moved, to see what rests on it
_ELSEWHERE = 0.5  # descents that end within this fraction of each other are in one valley
# A cold start that misses by this much more than the search did has found another steady state.
_OTHER_STATE = 0.02
_SCANNED = Note(
    "The fit started from your values and from the best points of a coarse scan of the parameter "
    "ranges. It may have missed a narrow optimum elsewhere."
)


def calibrate(sediment: SedimentData) -> SedimentFit:
    """The best values of the free inputs, with intervals, doubts and any rival values."""
    parameters = _parameters(sediment)
    with counter("Fitting the column", "columns") as solved:
        found = search(sediment, parameters, solved)
        values = dict(found.best.values)
        uncertainty = _uncertainty(found, parameters)
        fitted = {name: uncertainty.linear_interval(name) for name in values}
        rows = [x.as_estimate("", "", FITTED, k, INPUTS[k].si_unit) for k, x in fitted.items()]
        steady = solve_scenario(sediment, sediment.site, values)

        def evaluate(other: SedimentData) -> dict[RowKey, float]:
            refitted = dict(other.inputs)
            start = {name: values[name] for name in other.free}
            try:
                if start:
                    refitted |= refit(other, _parameters(other), start, steady, solved)
            except ConvergenceError:
                refitted = dict.fromkeys(values, nan)
            return {row.key: refitted[row.quantity] for row in rows}

        outcome = Outcome(steady)
        profiles = [x for x in sediment.measurements if x.fitted]
        verdict = judge_fit(
            [checks.beside_model(outcome, profile) for profile in profiles],
            converged=found.best.converged,
            estimates={name.replace("_", " "): value for name, value in fitted.items()},
        )
        rivals = [] if verdict.poor else [*_rivals(found, fitted, uncertainty, parameters)]
        suspicions = [
            *checks.impossible(outcome, sediment.site),
            *_of_the_search(sediment, verdict, rivals),
            *_other_steady_state(found, outcome, profiles),
        ]
        refitted = {}
        for assumption in assumptions_of(outcome, sediment.given):
            found_then = evaluate(_held_at(sediment, assumption.inputs))
            then = {row.quantity: found_then[row.key] for row in rows}
            refitted[assumption.name] = {k: x for k, x in then.items() if isfinite(x)}
            alternative = _held_at(sediment, assumption.inputs | then)
            suspicions.append(assumption.suspicion(alternative, sediment.site))
        series = [_checked(sediment, outcome, profile) for profile in profiles]
        doubts = check(rows, evaluate, series, suspicions, is_key=lambda _: True)
    has_intervals = all(isfinite(row.high - row.low) for row in rows)
    return SedimentFit(
        values=values,
        estimates=marked(rows, doubts),
        notes=(*(doubt.note for doubt in doubts), _SCANNED),
        rivals=tuple(rivals),
        refitted=refitted,
        shifts=tuple(map(dict, uncertainty.shifts(widened=True))) if has_intervals else (),
    )


def _parameters(sediment: SedimentData) -> list[Parameter]:
    return [
        Parameter(name, scale=free.start or 1.0, low=free.low or 0.0, high=free.high or 0.0)
        for name, free in sediment.free.items()
    ]


def _uncertainty(found: Search, parameters: Sequence[Parameter]) -> Uncertainty:
    """The errors of a fit. Autocorrelated residuals count as n (1 − ρ)/(1 + ρ) independent ones."""
    residuals = found.trials.residuals(found.best.values)
    sigma = None
    if are_autocorrelated(residuals, _PRECISION):
        lag_one = residuals[1:] @ residuals[:-1] / found.best.cost
        variance = found.best.cost / (len(residuals) - len(parameters))
        sigma = sqrt(variance * (1 + lag_one) / (1 - lag_one))
    return Uncertainty(found.trials.residuals, parameters, found.best, _PRECISION, sigma)


def _checked(
    sediment: SedimentData, outcome: Outcome, profile: Measurement
) -> CheckedSeries[SedimentData]:
    return CheckedSeries(
        subject=profile.label,
        samples=profile.samples,
        replaced=partial(_with_samples, sediment, profile),
        place=checks.depth_in_words,
        expected=modelled(outcome, profile),
    )


def _with_samples(sediment: SedimentData, profile: Measurement, samples: Line) -> SedimentData:
    # Each profile is weighted by its highest sample, so one of zeros alone has no weight.
    changed = [replace(profile, samples=samples)] if samples.value.any() else [profile]
    others = [x for x in sediment.measurements if x is not profile]
    return replace(sediment, measurements=(*others, *changed))


def _held_at(sediment: SedimentData, values: Values) -> SedimentData:
    """The column with these inputs fixed."""
    free = {name: bounds for name, bounds in sediment.free.items() if name not in values}
    return replace(sediment, inputs={**sediment.inputs, **values}, free=free)


def _of_the_search(
    sediment: SedimentData, verdict: FitVerdict, rivals: Sequence[Values]
) -> Iterator[Suspicion[SedimentData]]:
    """The verdict on the fit, and other values that match the profiles about as well."""
    equally_good = {
        f"With {_in_words(sediment, values)}": _held_at(sediment, values) for values in rivals
    }
    if verdict.poor:
        verdict = replace(verdict, undetermined=())  # the errors of a poor fit say nothing
    yield from verdict.suspicions(
        sediment.site,
        "A better fit may lie outside the range searched, or the model may lack a process. Try "
        "other starts, or free other inputs.",
        equally_good=equally_good,
    )
    if equally_good and not verdict.undetermined:
        yield Suspicion(
            Flag.UNDERDETERMINED,
            "other parameter values fit the profiles about as well. Fix one input from "
            "independent data, or add the profile of another species.",
            equally_good,
            subject=sediment.site,
            is_assumption=True,
        )


def _other_steady_state(
    found: Search, from_cold: Outcome, profiles: Sequence[Measurement]
) -> Iterator[Suspicion[SedimentData]]:
    residuals = np.concatenate([relative_residuals(from_cold, x) for x in profiles])
    if sqrt(np.mean(residuals**2)) > sqrt(found.best.cost / len(residuals)) + _OTHER_STATE:
        yield Suspicion(
            Flag.NOT_CONVERGED,
            "The fit ended on a solution that the default initial state does not reach, so there "
            "may be two steady states. Try other starts, or narrower bounds.",
        )


def _rivals(
    found: Search,
    fitted: Mapping[str, Uncertain],
    uncertainty: Uncertainty,
    parameters: Sequence[Parameter],
) -> Iterator[dict[str, float]]:
    """Values beyond the intervals that the profiles cannot tell from the best.

    They are the ends of other descents, steps each way along the least determined direction, and
    a step beyond each bound that stopped the search.
    """
    values = found.best.values
    sample_count = len(found.trials.residuals(values))
    chosen, *others = found.valleys
    least_cost = max(chosen.cost, sample_count * _PRECISION**2)
    # The joint 95 % region of least squares: S / S_min < 1 + p F(p, n - p) / (n - p).
    degrees_of_freedom = sample_count - len(values)
    margin = len(values) * fdtri(len(values), degrees_of_freedom, 0.95) / degrees_of_freedom
    for other in others:
        # Each is carried over by its ratio to the chosen one, as both come from a coarse grid.
        carried = {
            each.name: each.clip(
                values[each.name] * other.values[each.name] / chosen.values[each.name]
            )
            for each in parameters
        }
        is_apart = any(is_moved(fitted[name], carried[name]) for name in values)
        is_elsewhere = max(effect(values[name], carried[name]) for name in values) > _ELSEWHERE
        if other.cost < least_cost * (1 + margin) and is_apart and is_elsewhere:
            yield carried

    if any(Flag.NOT_IDENTIFIABLE in value.flags for value in fitted.values()):
        yield from _along_the_valley(values, uncertainty, parameters)
    for each in parameters:
        if Flag.AT_BOUND in fitted[each.name].flags:
            factor = _RIVAL_FACTOR if fitted[each.name].value == each.high else 1 / _RIVAL_FACTOR
            beyond = np.clip(factor * values[each.name], *RANGES.get(each.name, (0, np.inf)))
            yield {**values, each.name: float(beyond)}


def _along_the_valley(
    values: Values, uncertainty: Uncertainty, parameters: Sequence[Parameter]
) -> Iterator[dict[str, float]]:
    log_shifts = [
        np.array([shift.get(each.name, 0.0) / values[each.name] for each in parameters])
        for shift in uncertainty.shifts()
    ]
    weakest = max(log_shifts, key=lambda shift: float(np.linalg.norm(shift)))
    step = weakest * log(_RIVAL_FACTOR) / np.abs(weakest).max()
    for sign in (-1, 1):
        yield {
            each.name: each.clip(values[each.name] * exp(sign * move))
            for each, move in zip(parameters, step, strict=True)
        }


def _in_words(sediment: SedimentData, values: Values) -> str:
    """Some inputs as they would stand in dataset.yaml."""
    return ", ".join(
        f"{name}: {value / sediment.sizes[name]:.3g} {INPUTS[name].unit}".removesuffix(" 1")
        for name, value in values.items()
    )
