"""Fitting the transport equations: reach by reach going downstream, then all reaches together."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, product

import numpy as np

from wetfate.errors import InputError
from wetfate.fitting.parameters import Parameter, Values
from wetfate.fitting.search import Solution, multistart, refine
from wetfate.fitting.uncertainty import Uncertain, Uncertainty
from wetfate.records import Array
from wetfate.tracer.route import Route, Station
from wetfate.tracer.station_fit import PRECISION, SEARCH_READINGS, StationFit, time_scales
from wetfate.transport.laplace import ResolutionError, Solver
from wetfate.transport.reach import Channel

# A trial that needs more terms than this is far from any curve that the record could show.
_MOST_TERMS = 2**15
# In the joint fit, no station counts as more precise than this share of its peak.
_LEAST_SCATTER = 1e-3
_LOSSES = ("decay_rate", "storage_decay_rate")


def build_channel(route: Route, values: Sequence[Values]) -> Channel:
    """The route's channel with one set of values per reach; the last set runs to the end."""
    layout = _layout(route)
    ends = [station.distance or 0.0 for station in route.reach_ends][: len(values) - 1]
    properties = [{k: v for k, v in x.items() if k != "mass_factor"} for x in values]
    reaches = tuple(
        replace(reach, **properties[bisect(ends, start + reach.length / 2)])
        for reach, start in zip(layout.reaches, layout.edges, strict=False)
    )
    return replace(layout, reaches=reaches)


def fit_transport(route: Route, simpler: Sequence[StationFit] | None = None) -> list[StationFit]:
    """Fit advection-dispersion or, given that model's fits as `simpler`, transient storage."""
    stations = route.reach_ends
    reaches = [
        _Reach(route, above, station, storage=simpler is not None)
        for above, station in zip([None, *stations], stations, strict=False)
    ]
    solutions: list[Solution] = []
    for index, reach in enumerate(reaches):
        groups = reach.storage_starts(simpler[index].values) if simpler else reach.plain_starts()
        search = _Problem(route, [reach.station.thinned(SEARCH_READINGS)])
        residuals = partial(search.of_last_reach, [solution.values for solution in solutions])
        solutions.append(multistart(residuals, reach.parameters, groups))

    # Dispersion carries a reach's influence upstream too, so only a joint fit is exact.
    problem = _Problem(route, stations)
    parameters = [
        replace(parameter, name=f"{index}.{parameter.name}")
        for index, reach in enumerate(reaches)
        for parameter in reach.parameters
    ]
    values, start = (_join([getattr(x, field) for x in solutions]) for field in ("values", "start"))
    try:
        problem.weigh_by_scatter(_split(values))
        solution = refine(problem.of_all, parameters, Solution(values, start, np.inf, False))
        fitted = problem.predict(_split(solution.values))
    except ResolutionError:
        raise InputError(
            f"{stations[0].curve.tracer}: the record is too long for so sharp a curve. Narrow "
            "its 'window', and check the distances and any fixed parameters."
        ) from None
    errors = Uncertainty(problem.of_all, parameters, solution, PRECISION)
    return [
        StationFit(
            reach.station,
            _split(solution.values)[index],
            reach.estimates(errors, index),
            fitted[index],
            sum(parameter.fixed is None for parameter in reach.parameters),
            solution.converged,
        )
        for index, reach in enumerate(reaches)
    ]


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
        channel = build_channel(self._route, values)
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


class _Reach:
    """The parameters of the reach between two stations, and where to start looking for them."""

    def __init__(
        self, route: Route, above: Station | None, station: Station, storage: bool
    ) -> None:
        self.station, self._flow_known, self._storage = station, route.flow_known, storage
        start, end = (above.distance if above else 0.0) or 0.0, station.distance or 0.0
        self._length = end - start
        self._flow = _transit_flow(_layout(route), start, end)
        self._times = time_scales(station, above)

        time = max(self._times)
        area = self._flow * time / self._length
        parameters = [
            Parameter.around("area", area, 1e-2, 1e2),
            Parameter.around("dispersion", self._length**2 / time, 1e-5, 10),
        ]
        if storage:
            parameters += [
                Parameter.around("storage_area", area, 1e-3, 1e2),
                Parameter.around("exchange_rate", 1 / time, 1e-3, 1e3),
            ]
        given = station.curve.parameters
        losses = [name for name in _LOSSES[: 1 + storage] if name in given]
        parameters += [Parameter(x, 0.1 / time, 0.0, 50 / time, logarithmic=False) for x in losses]
        # A loss that is being fitted is there to explain the missing mass.
        explained = station.amount_known and any(given[x].fixed is None for x in losses)
        factor = Parameter(
            "mass_factor",
            station.mass_factor,
            station.mass_factor / 100,
            station.largest_mass_factor,
        )
        parameters.append(
            replace(factor, fixed=1.0) if station.mass_closes or explained else factor
        )
        self.parameters = [p.constrained(given.get(p.name)) for p in parameters]

        if not route.flow_known and {"area", "storage_area"} & given.keys():
            raise InputError(
                f"{station.curve.name}: an area can be fixed or bounded only where the flow is "
                "known. Add flow.inflow or injection.mass, or remove that parameter."
            )

    def plain_starts(self) -> list[list[Values]]:
        return [
            [self._start(time, peclet) for time in self._times for peclet in peclets]
            for peclets in ((1, 3, 10), (30, 100), (300, 2000))
        ]

    def storage_starts(self, plain: Values) -> list[list[Values]]:
        """Groups from slow to fast exchange, each with several sizes of storage and dispersion."""
        plain_time = plain["area"] * self._length / self._flow
        peclet = self._length**2 / (plain_time * plain["dispersion"])
        groups: list[list[Values]] = []
        for entries in (0.1, 0.3, 1.0, 3.0, 10.0):  # into storage, per passage of the reach
            group: list[Values] = []
            for ratio, sharper in product((0.05, 0.2, 0.6, 2.0), (1, 3, 10)):
                # Storage delays the peak only as far as the tracer enters it.
                time = plain_time / (1 + ratio * (1 - np.exp(-entries / ratio)) * min(entries, 1))
                start = {**plain, **self._start(time, peclet * sharper)}
                start |= {"storage_area": ratio * start["area"], "exchange_rate": entries / time}
                group.append(start)
            groups.append(group)
        # From here the search cannot end worse than the model without storage.
        slight = {"storage_area": 0.02 * plain["area"], "exchange_rate": 0.02 / plain_time}
        return [*groups, [{**plain, **slight}]]

    def estimates(self, errors: Uncertainty, index: int) -> dict[str, Uncertain]:
        def velocity(x: Values) -> float:
            return self._flow / x["area"]

        def ratio(x: Values) -> float:
            return x.get("storage_area", 0.0) / x["area"]

        derived = {
            "velocity": velocity,
            "peclet": lambda x: velocity(x) * self._length / x["dispersion"],
            "travel_time": lambda x: (1 + ratio(x)) * self._length / velocity(x),
        } | ({"storage_ratio": ratio} if self._storage else {})
        found = {p.name: errors.of(f"{index}.{p.name}") for p in self.parameters}
        for name, function in derived.items():
            found[name] = errors.of_function(partial(lambda f, x: f(_split(x)[index]), function))
        return {k: v for k, v in found.items() if self._flow_known or not k.endswith("area")}

    def _start(self, time: float, peclet: float) -> Values:
        length = self._length
        return {"area": self._flow * time / length, "dispersion": length**2 / (time * peclet)}


def _layout(route: Route) -> Channel:
    if route.layout is None:
        raise ValueError("a route without distances has no channel")
    return route.layout


def _transit_flow(layout: Channel, start: float, end: float) -> float:
    """The uniform flow that would cross from `start` to `end` in the same time, m3/s."""
    places = np.linspace(start, end, 201)
    middles = [(above + below) / 2 for above, below in pairwise(places)]
    return float(1 / np.mean(1 / np.interp(middles, layout.edges, layout.flows)))


def _join(values: Sequence[Values]) -> Values:
    return {f"{index}.{name}": x[name] for index, x in enumerate(values) for name in x}


def _split(values: Values) -> list[Values]:
    reaches: dict[str, dict[str, float]] = {}
    for key, value in values.items():
        index, name = key.split(".")
        reaches.setdefault(index, {})[name] = value
    return list(reaches.values())
