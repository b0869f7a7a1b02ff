"""Fitting a channel: reach by reach going downstream, then all the reaches together."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from typing import NamedTuple

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.progress import progress
from wetfate.core.records import Z_95, Array, Uncertain
from wetfate.kinds.tracer.fit.first_stage import FirstStageError
from wetfate.kinds.tracer.fit.fit_intervals import FitIntervals
from wetfate.kinds.tracer.fit.reach_problem import (
    ReachProblem,
    by_reach,
    joined,
    joint_name,
    joint_parameters,
)
from wetfate.kinds.tracer.fit.station_fit import SEARCH_READINGS, StationFit
from wetfate.kinds.tracer.fit.weighting import weigh_readings, weighted_series
from wetfate.kinds.tracer.models.model import ChannelModel, Derived, Starts
from wetfate.kinds.tracer.setup.fit_setup import FitSetup
from wetfate.kinds.tracer.setup.station import Station
from wetfate.science.fitting.joint_noise import PRECISION, JointNoise, SeriesResiduals
from wetfate.science.fitting.local_profile import LocalProfile
from wetfate.science.fitting.parameters import Parameter, Residuals, Values
from wetfate.science.fitting.search import Solution, multistart, refine
from wetfate.science.fitting.uncertainty import Uncertainty
from wetfate.science.transport.laplace import FINE, ROUGH
from wetfate.science.transport.reach import ResolutionError

# Each round of time stepping is exact at its own start, and the last starts at the answer.
_STEPPED_ROUNDS = 3
# Of the descent. Time stepping is too rough for the tight one. Among many reaches, some parameter
# is nearly always free to creep along a flat valley, for no gain.
_TIGHT_TOLERANCE = 1e-10
_LOOSE_TOLERANCE = 1e-6
# Up to this many, a profile searches the parameters of all the reaches.
_MOST_REACHES_AT_ONCE = 2
# Scatter may move the mean time of the readings by this many times their rmse over their peak.
_MEAN_TIME_PER_SCATTER = 3.0


class MeanTime(NamedTuple):
    """The mean travel time through a reach, as the readings at its ends show it."""

    value: float  # s
    from_inlet: float  # to the reach's lower end, s


@dataclass(frozen=True, kw_only=True)
class ReachPlan:
    """What to fit above one station, where to start looking, and what to derive from the result."""

    station: Station
    parameters: Sequence[Parameter]
    starts: Starts
    derived: Derived
    mean_time: MeanTime | None = None


class _RoughFit(NamedTuple):
    """One reach as it was fitted by itself."""

    station: Station  # a long record is in means
    weights: Array  # of its readings
    solution: Solution


@dataclass(frozen=True, kw_only=True)
class _JointFit:
    """The best values of all the reaches together, and the problem that they solve."""

    problem: ReachProblem
    stations: Sequence[Station]  # as they were fitted, which for a long record is in means
    weights: Sequence[Array]
    solution: Solution
    curves: Sequence[Array]
    unsteady: bool

    def by_reach(self, joint: Values) -> list[Values]:
        return by_reach(joint, len(self.stations))


@dataclass(frozen=True, kw_only=True)
class _ReachErrors:
    """One reach's part of the uncertainty of a joint fit."""

    estimates: dict[str, Uncertain]
    misfit: SeriesResiduals
    shifts: Sequence[Values] = ()
    intervals: FitIntervals | None = None


def fit_reaches(
    model: ChannelModel,
    setup: FitSetup,
    plans: Sequence[ReachPlan],
    first_stage: Sequence[FirstStageError] = (),
) -> list[StationFit]:
    """The fit of each reach, with intervals that include the errors of any first stage.

    The search is on the steady-flow clock. Under a flow series, time stepping finishes it.
    """
    try:
        joint = _refine(model, setup, plans, _search(model, setup, plans, ROUGH))
    except ResolutionError:
        # The rough solver overlooks a faint, sharp spike, such as that of the tracer that never
        # enters a large storage zone. Its best values may then be beyond the fine one.
        joint = _refine(model, setup, plans, _search(model, setup, plans, FINE))
    errors = _errors(plans, joint, _residual_changes(model, setup, joint, first_stage))
    return _assemble(model, setup, plans, joint, errors)


def _search(
    model: ChannelModel, setup: FitSetup, plans: Sequence[ReachPlan], tolerance: float
) -> list[_RoughFit]:
    """Rough values from many starts, for one reach at a time with those above it held."""
    fits: list[_RoughFit] = []

    def residuals_at(station: Station, tolerance: float) -> Residuals:
        problem = ReachProblem(model, setup, [station], tolerance=tolerance)
        problem.hold([fit.solution.values for fit in fits])
        return problem.of_one_reach()

    for plan in progress(plans, "Fitting the reaches"):
        thinned = plan.station.thinned(SEARCH_READINGS)
        best = multistart(residuals_at(thinned, tolerance), plan.parameters, plan.starts)
        averaged = plan.station.averaged()
        in_full = residuals_at(averaged, FINE)
        weights, best = weigh_readings(setup, averaged, in_full, plan.parameters, best)
        best = replace(best, values=model.in_order(best.values, plan.parameters))
        fits.append(_RoughFit(averaged, weights, best))
    return fits


def _refine(
    model: ChannelModel, setup: FitSetup, plans: Sequence[ReachPlan], rough: Sequence[_RoughFit]
) -> _JointFit:
    """All the reaches together, since dispersion carries a reach's influence upstream too."""
    stations = [fit.station for fit in rough]
    weights = [fit.weights for fit in rough]
    parameters = joint_parameters([plan.parameters for plan in plans])
    split = partial(by_reach, count=len(plans))

    def descend(start: Solution, *, unsteady: bool) -> _JointFit:
        reaches = split(start.values)
        problem = ReachProblem(model, setup, stations, reaches if unsteady else ())
        problem.weigh(reaches, weights)
        is_slow = unsteady or len(plans) > _MOST_REACHES_AT_ONCE
        tolerance = _LOOSE_TOLERANCE if is_slow else _TIGHT_TOLERANCE
        solution = refine(problem.of_all_reaches(), parameters, start, tolerance)
        return _JointFit(
            problem=problem,
            stations=stations,
            weights=weights,
            solution=solution,
            curves=problem.predict(split(solution.values)),
            unsteady=unsteady,
        )

    one_by_one = Solution(
        values=joined([fit.solution.values for fit in rough]),
        start=joined([fit.solution.start for fit in rough]),
        cost=inf,
        converged=False,
    )
    joint = descend(one_by_one, unsteady=False)
    if setup.forcing:
        with suppress(ResolutionError):  # the notes then say which clock was used
            for _ in progress(range(_STEPPED_ROUNDS), "Fitting with unsteady flow"):
                joint = descend(joint.solution, unsteady=True)
    return joint


def _residual_changes(
    model: ChannelModel, setup: FitSetup, joint: _JointFit, errors: Sequence[FirstStageError]
) -> list[Array]:
    """What one standard error of each error of the first stage does to the scaled residuals."""
    if not errors:
        return []
    values = joint.by_reach(joint.solution.values)
    unchanged = ReachProblem(model, setup, joint.stations).predict(values)
    changes = []
    for error in errors:
        moved = ReachProblem(model, error.setup, joint.stations).predict(values)
        by_station = []
        for index, station in enumerate(joint.stations):
            change = error.mass_factors.get(station.name, 1.0) * moved[index] - unchanged[index]
            by_station.append(change * joint.weights[index] / joint.problem.scales[index])
        changes.append(np.concatenate(by_station) / (error.fraction * Z_95))
    return changes


def _errors(
    plans: Sequence[ReachPlan], joint: _JointFit, inherited: Sequence[Array]
) -> list[_ReachErrors]:
    """The noise at each station, and the linearised interval of each quantity."""
    scaled = []
    for index, plan in enumerate(plans):
        free = [joint_name(index, p.name) for p in plan.parameters if p.fixed is None]
        scale = joint.problem.scales[index]
        scaled.append(weighted_series(joint.stations[index], scale, joint.weights[index], free))
    noise = JointNoise(scaled, limits_misfit=True)
    parameters = joint_parameters([plan.parameters for plan in plans])
    errors = Uncertainty(
        joint.problem.of_all_reaches(),
        parameters,
        joint.solution,
        PRECISION,
        noise.estimate,
        inherited,
    )
    values = joint.by_reach(joint.solution.values)
    if joint.problem.is_at_its_limit(values):
        return _at_the_limit(plans, joint, noise)
    shifts = [joint.by_reach(shift) for shift in errors.shifts(widened=True)]

    def local_profile(index: int) -> LocalProfile:
        return errors.local_profile(joint.problem.neighbourhood(index, values))

    reaches = []
    for index, plan in enumerate(plans):
        intervals = FitIntervals(
            errors=errors,
            names={p.name: joint_name(index, p.name) for p in plan.parameters},
            derived=plan.derived,
            ranges=_travel_time_range(plan, values[index], noise.by_series[index]),
            local=partial(local_profile, index) if len(plans) > _MOST_REACHES_AT_ONCE else None,
        )
        reaches.append(
            _ReachErrors(
                estimates=intervals.estimates(),
                misfit=noise.by_series[index],
                shifts=[shift[index] for shift in shifts],
                # Profiles take thousands of solutions, and time stepping is too slow.
                intervals=None if joint.unsteady else intervals,
            )
        )
    return reaches


def _travel_time_range(
    plan: ReachPlan, best: Values, misfit: SeriesResiduals
) -> dict[str, tuple[float, float]]:
    """What the readings' own mean time leaves to a model's, if the best fit agrees with it.

    Without this, a profile can drain tracer into a vast zone that never gives it back. As much of
    the mean time may hide behind the end of a record as of the area.
    """
    if not plan.mean_time:
        return {}
    station = plan.station
    scatter = float(np.sqrt(np.mean(misfit.residuals**2))) * misfit.series.scale / station.peak
    share = station.max_area_ratio - 1 + _MEAN_TIME_PER_SCATTER * scatter
    margin = share * plan.mean_time.from_inlet
    shorter, longer = sorted((plan.mean_time.value, plan.derived["travel_time"](best)))
    if not longer - shorter < margin:
        return {}
    return {"travel_time": (max(shorter - margin, 0.0), longer + margin)}


def _at_the_limit(
    plans: Sequence[ReachPlan], joint: _JointFit, noise: JointNoise
) -> list[_ReachErrors]:
    """Values without intervals, for a fit that ended beside values that cannot be solved.

    That limit has stopped the search as a bound would, and the Jacobian there means nothing.
    """
    reaches = []
    for index, values in enumerate(joint.by_reach(joint.solution.values)):
        estimates = {}
        for parameter in plans[index].parameters:
            flag = Flag.AT_BOUND if parameter.fixed is None else Flag.FIXED
            estimates[parameter.name] = Uncertain(values[parameter.name], flags=(flag,))
        for name, function in plans[index].derived.items():
            estimates[name] = Uncertain(function(values), flags=(Flag.AT_BOUND,))
        reaches.append(_ReachErrors(estimates=estimates, misfit=noise.by_series[index]))
    return reaches


def _assemble(
    model: ChannelModel,
    setup: FitSetup,
    plans: Sequence[ReachPlan],
    joint: _JointFit,
    errors: Sequence[_ReachErrors],
) -> list[StationFit]:
    """A result for each station, with the curve at all of its readings."""
    values = joint.by_reach(joint.solution.values)
    stations = [plan.station for plan in plans]
    curves = joint.curves
    if sum(map(len, curves)) < sum(len(station.real_time) for station in stations):
        problem = ReachProblem(model, setup, stations, values if joint.unsteady else ())
        curves = problem.predict(values)
    return [
        StationFit(
            model=model,
            station=plan.station,
            parameters=plan.parameters,
            values=values[index],
            estimates=errors[index].estimates,
            fitted=curves[index],
            converged=joint.solution.converged,
            misfit=errors[index].misfit,
            shifts=errors[index].shifts,
            intervals=errors[index].intervals,
            unsteady=joint.unsteady,
        )
        for index, plan in enumerate(plans)
    ]
