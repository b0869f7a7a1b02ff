"""Fitting a channel: reach by reach going downstream, then all the reaches together."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from wetfate.errors import InputError
from wetfate.fitting.parameters import Parameter, Values
from wetfate.fitting.search import Solution, multistart, refine
from wetfate.fitting.uncertainty import Uncertainty
from wetfate.records import Array, Uncertain
from wetfate.tracer.route import Route, Station
from wetfate.tracer.station_fit import PRECISION, SEARCH_READINGS, StationFit, time_scales
from wetfate.transport.laplace import ResolutionError, Solver

# A trial that needs more terms than this is far from any curve that the record could show.
_MOST_TERMS = 2**15
# In the joint fit, no station counts as more precise than this share of its peak.
_LEAST_SCATTER = 1e-3


@dataclass(frozen=True)
class Stretch:
    """The channel between a station and the one above it, or the inlet."""

    station: Station
    start: float
    length: float
    flow: float  # the uniform flow that would cross it in the same time, m3/s
    times: list[float]  # rough travel times through it, s


@dataclass(frozen=True)
class Plan:
    """What to fit in one stretch, where to start looking, and what to derive from the result."""

    station: Station
    parameters: Sequence[Parameter]
    starts: Sequence[Sequence[Values]]
    derived: Mapping[str, Callable[[Values], float]] = field(default_factory=dict)


def stretches(route: Route) -> list[Stretch]:
    found = []
    for above, station in zip([None, *route.reach_ends], route.reach_ends, strict=False):
        start, end = (above.distance if above else 0.0) or 0.0, station.distance or 0.0
        middles = start + (end - start) * (np.arange(200) + 0.5) / 200
        flow = 1 / np.mean(1 / np.interp(middles, route.channel.edges, route.channel.flows))
        found.append(Stretch(station, start, end - start, float(flow), time_scales(station, above)))
    return found


def fit_reaches(route: Route, plans: Sequence[Plan]) -> list[StationFit]:
    solutions: list[Solution] = []
    for plan in plans:
        search = _Problem(route, [plan.station.thinned(SEARCH_READINGS)])
        residuals = partial(search.of_last_reach, [solution.values for solution in solutions])
        solutions.append(multistart(residuals, plan.parameters, plan.starts))

    # Dispersion carries a reach's influence upstream too, so only a joint fit is exact.
    problem = _Problem(route, [plan.station for plan in plans])
    parameters = [
        replace(parameter, name=f"{index}.{parameter.name}")
        for index, plan in enumerate(plans)
        for parameter in plan.parameters
    ]
    values, start = (_join([getattr(x, name) for x in solutions]) for name in ("values", "start"))
    try:
        problem.weigh_by_scatter(_split(values))
        solution = refine(problem.of_all, parameters, Solution(values, start, np.inf, False))
        fitted = problem.predict(_split(solution.values))
    except ResolutionError:
        raise InputError(
            f"{plans[0].station.curve.tracer}: the record is too long for so sharp a curve. "
            "Narrow its 'window', and check the distances and any fixed parameters."
        ) from None
    errors = Uncertainty(problem.of_all, parameters, solution, PRECISION)
    return [
        StationFit(
            plan.station,
            _split(solution.values)[index],
            _estimates(plan, errors, index),
            fitted[index],
            sum(parameter.fixed is None for parameter in plan.parameters),
            solution.converged,
        )
        for index, plan in enumerate(plans)
    ]


def _estimates(plan: Plan, errors: Uncertainty, index: int) -> dict[str, Uncertain]:
    def of_reach(function: Callable[[Values], float], values: Values) -> float:
        return function(_split(values)[index])

    found = {p.name: errors.of(f"{index}.{p.name}") for p in plan.parameters}
    return found | {k: errors.of_function(partial(of_reach, f)) for k, f in plan.derived.items()}


class _Problem:
    """Residuals at some stations, each divided by a size of its own."""

    def __init__(self, route: Route, stations: Sequence[Station]) -> None:
        self._route, self._stations = route, stations
        self._sizes = [station.peak for station in stations]
        self._distances = [station.distance or 0.0 for station in stations]
        self._times = [station.excess.time for station in stations]
        self._solver = Solver(route.inlet, max(t[-1] for t in self._times), _MOST_TERMS)

    def predict(self, values: Sequence[Values]) -> list[Array]:
        """The stations are those that end the last reaches in `values`."""
        channel = self._route.with_values(values)
        curves = self._solver.concentration(channel, self._distances, self._times)
        return [x["mass_factor"] * c for x, c in zip(values[-len(curves) :], curves, strict=True)]

    def weigh_by_scatter(self, values: Sequence[Values]) -> None:
        """From here on, weigh each station by its scatter about the model with these values."""
        shares = [
            max(float(np.sqrt(np.mean((curve - s.excess.value) ** 2))) / s.peak, _LEAST_SCATTER)
            for s, curve in zip(self._stations, self.predict(values), strict=True)
        ]
        self._sizes = [
            s.peak * x / min(shares) for s, x in zip(self._stations, shares, strict=True)
        ]

    def of_last_reach(self, upstream: Sequence[Values], values: Values) -> Array:
        return self._residuals([*upstream, values])

    def of_all(self, values: Values) -> Array:
        return self._residuals(_split(values))

    def _residuals(self, values: Sequence[Values]) -> Array:
        try:
            curves = self.predict(values)
        except ResolutionError:
            return np.full(sum(map(len, self._times)), 1e3)
        return np.concatenate(
            [
                (curve - station.excess.value) / size
                for curve, station, size in zip(curves, self._stations, self._sizes, strict=True)
            ]
        )


def _join(values: Sequence[Values]) -> Values:
    return {f"{index}.{name}": x[name] for index, x in enumerate(values) for name in x}


def _split(values: Values) -> list[Values]:
    reaches: dict[str, dict[str, float]] = {}
    for key, value in values.items():
        index, name = key.split(".")
        reaches.setdefault(index, {})[name] = value
    return list(reaches.values())
