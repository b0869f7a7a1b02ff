"""The residuals of a channel at its stations, for any values of its reaches."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from math import isnan

import numpy as np

from wetfate.core.censoring import censored_residuals
from wetfate.core.records import Array
from wetfate.kinds.tracer.models.model import ChannelModel
from wetfate.kinds.tracer.setup.fit_setup import FitSetup
from wetfate.kinds.tracer.setup.station import Station
from wetfate.science.fitting.derivatives import Differentiable
from wetfate.science.fitting.local_profile import Neighbourhood
from wetfate.science.fitting.parameters import Parameter, Residuals, Values
from wetfate.science.transport.laplace import FINE, SteadyForwardModel
from wetfate.science.transport.reach import (
    AREA,
    DISPERSION,
    PROPERTIES,
    ForwardModel,
    ResolutionError,
)
from wetfate.science.transport.stepping import SteppedForwardModel
from wetfate.science.transport.zones import (
    fill_zones,
    stacked_tables,
    with_room_for_zones,
)

# A trial that needs more terms than this is far from any curve that the record could show.
_MOST_TERMS = 2**15
# Time stepping may take this many cells times steps, and have this error before extrapolation.
_MOST_WORK = 1e8
_STEPPING_TOLERANCE = 2e-3
# In the joint fit, no station counts as more precise than this share of its peak.
_LEAST_SCATTER = 1e-3
# The residual of a trial that cannot be solved: far worse than any that can.
_UNSOLVED = 1e3
_SLIGHTLY_LESS = 0.999
_COLUMNS = {name: column for column, name in enumerate(PROPERTIES)}
# No storage law depends on these.
_OUTSIDE_THE_LAW = ("dispersion", "decay_rate", "storage_decay_rate", "mass_factor")
# Of the central differences of a storage law, in a parameter's coordinate.
_LAW_STEP = 1e-4

# A free parameter, after the index of its reach and its name there.
_Placed = tuple[int, str, Parameter]


class ReachProblem:
    """The least-squares problem of a channel model at some stations.

    Its methods take a set of values for each reach from the inlet down, and the stations are those
    that end the last of these reaches. Each station's residuals are divided by a scale of its own.
    Given values to be `stepped_near`, it follows the flow series in time, on a mesh made for them.
    """

    def __init__(
        self,
        model: ChannelModel,
        setup: FitSetup,
        stations: Sequence[Station],
        stepped_near: Sequence[Values] = (),
        tolerance: float = FINE,
    ) -> None:
        self._model = model
        self._setup = setup
        self._stations = stations
        self._counts = [len(station.real_time) for station in stations]
        self._first_readings = np.cumsum([0, *self._counts[:-1]])
        self._station_of_reading = np.repeat(np.arange(len(stations)), self._counts)
        self._bounds = np.hstack([station.bounds for station in stations])
        self._is_censored = any(station.is_censored.any() for station in stations)
        self._peaks = np.repeat([station.peak for station in stations], self._counts)
        self._scales = self._peaks
        self._weights = np.ones(len(self._peaks))
        self._table = setup.channel.table
        # The channel is also cut where the flow changes, so a reach may span rows of the table.
        middles = np.convolve(setup.channel.edges, [0.5, 0.5], "valid")
        reach_starts = [0.0, *(end.distance or 0.0 for end in setup.reach_ends)]
        first_rows = np.searchsorted(middles, reach_starts).tolist()
        # The last reach that ends at one of the stations runs on to the outlet.
        count = 1 + [end.name for end in setup.reach_ends].index(stations[-1].name)
        self._rows = list(map(slice, first_rows, [*first_rows[1:count], None]))
        self._solve = _forward_model(model, setup, stations, stepped_near, tolerance)

    @property
    def scales(self) -> list[float]:
        """What each station's residuals are divided by."""
        return [float(self._scales[first]) for first in self._first_readings]

    def predict(self, values: Sequence[Values]) -> list[Array]:
        """The modelled curve of each station."""
        curves = self._curves(values)
        if np.isnan(curves).any():
            raise ResolutionError("the record is too long for so sharp a response")
        return np.split(curves, self._first_readings[1:])

    def weigh(self, values: Sequence[Values], weights: Sequence[Array]) -> None:
        """From here on, give the readings `weights`, and each station one over its scatter.

        The scatter is that about the model with these values.
        """
        self._weights = np.concatenate(weights)
        curves = np.concatenate(self.predict(values))
        misfit = self._weights * censored_residuals(curves, self._bounds) / self._peaks
        mean_squares = np.add.reduceat(misfit**2, self._first_readings) / self._counts
        scatter = np.sqrt(mean_squares).clip(_LEAST_SCATTER)
        self._scales = self._peaks * np.repeat(scatter / scatter.min(), self._counts)

    def residuals(self, values: Sequence[Values]) -> Array:
        """The scaled residuals of all the stations, end to end."""
        residuals: Array = censored_residuals(self._curves(values), self._bounds) / self._scales
        if isnan(residuals[0]):
            return np.full_like(residuals, _UNSOLVED)
        return self._weights * residuals

    def is_at_its_limit(self, values: Sequence[Values]) -> bool:
        """Whether a slightly narrower channel would be too sharp to solve, or would run dry."""
        table = self._table_with(values)
        table[:, [AREA, DISPERSION]] *= _SLIGHTLY_LESS
        return isnan(self._solve(table[None])[0, 0])

    def of_one_reach(self) -> Differentiable:
        """The residuals as a function of the values of the one reach that is not held."""
        return self._of_reaches(lambda values: [values], lambda name: (0, name))

    def of_all_reaches(self) -> Residuals:
        """The residuals as a function of the values of every reach, under their joint names."""
        joint = self._of_reaches(partial(by_reach, count=len(self._counts)), _reach_and_name)
        # Time stepping has no exact derivatives.
        return joint if isinstance(self._solve, SteadyForwardModel) else joint.residuals

    def _of_reaches(
        self, split: Callable[[Values], list[Values]], place: Callable[[str], tuple[int, str]]
    ) -> Differentiable:
        """For values that `split` gives to the reaches. `place` gives a name's reach and name."""

        def derivatives(free: Sequence[Parameter], joint: Values) -> Array:
            return self._derivatives(split(joint), [(*place(x.name), x) for x in free])

        return Differentiable(lambda joint: self.residuals(split(joint)), derivatives)

    def _derivatives(self, values: Sequence[Values], free: Sequence[_Placed]) -> Array:
        """Those of the residuals, with a row for each free parameter."""
        assert isinstance(self._solve, SteadyForwardModel)
        table = self._table_with(values)
        derivatives = self._solve.derivatives(table, self._directions(table, values, free))
        mass_factors = self._mass_factors(values)
        factors = self._weights / self._scales
        derivatives *= mass_factors
        if self._is_censored or any(name == "mass_factor" for _, name, _ in free):
            curves = self._solve(table[None])[0]
            if isnan(curves[0]):
                return derivatives
            for row, (reach, name, parameter) in enumerate(free):
                if name == "mass_factor":
                    is_own = self._station_of_reading == reach - len(values) + len(self._counts)
                    derivatives[row] = parameter.slope(values[reach][name]) * is_own * curves
        if self._is_censored:  # a limit that is met has no say
            least, most = self._bounds
            factors *= (curves * mass_factors <= least) | (curves * mass_factors >= most)
        return np.asarray(derivatives * factors)

    def _directions(self, table: Array, values: Sequence[Values], free: Sequence[_Placed]) -> Array:
        """The derivative of the table by each free parameter."""
        directions = np.zeros((len(free), *table.shape))
        for index, (reach, name, parameter) in enumerate(free):
            rows = directions[index, self._rows[reach]]
            if name in _COLUMNS:
                rows[:, _COLUMNS[name]] = parameter.slope(values[reach][name])
            if self._model.storage_law and name not in _OUTSIDE_THE_LAW:
                law = self._model.storage_law
                fill_zones(rows, *_law_derivatives(law, values[reach], name, parameter))
        return directions

    def neighbourhood(self, reach: int, best: Sequence[Values]) -> Neighbourhood:
        """What a profile of one reach disturbs, in a steady problem of every station.

        A reach can trade storage with those on either side. Their stations hold the curve within
        the noise, so little of the change reaches any further.
        """
        first = max(reach - 1, 0)
        last = min(reach + 1, len(best) - 1)
        rows = slice(self._first_readings[first], self._first_readings[last] + self._counts[last])
        nearby = ReachProblem(self._model, self._setup, self._stations[first : last + 1])
        nearby._scales = self._scales[rows]
        nearby._weights = self._weights[rows]
        nearby._table = self._table_with(best)
        nearby._rows = self._rows[first : last + 1]
        names = [{x: joint_name(index, x) for x in best[index]} for index in range(first, last + 1)]
        places = {key: (index, x) for index, own in enumerate(names) for x, key in own.items()}

        def split(joint: Values) -> list[Values]:
            return [{name: joint[key] for name, key in own.items()} for own in names]

        residuals = nearby._of_reaches(split, places.__getitem__)
        return Neighbourhood(rows=rows, residuals=residuals, parameters=places)

    def hold(self, upstream: Sequence[Values]) -> None:
        """From here on, the first reaches have these values, and methods take only the others."""
        self._table = self._table_with(upstream)
        self._rows = self._rows[len(upstream) :]

    def rmse_of_sets(self, values: Sequence[Values], names: Sequence[str], sets: Array) -> Array:
        """The root-mean-square residual with each row of `sets` in the last reach."""
        *upstream, last = values
        columns = dict(zip(names, sets.T[..., None], strict=True))
        if self._model.storage_law:  # it takes one set at a time
            trials = [{**last, **dict(zip(names, row, strict=True))} for row in sets.tolist()]
            tables = stacked_tables([self._table_with([*upstream, trial]) for trial in trials])
        else:
            tables = np.repeat(self._table_with(values)[None], len(sets), axis=0)
            _set_properties(tables[:, self._rows[len(upstream)]], columns)
        curves = self._solve(tables) * columns.get("mass_factor", last["mass_factor"])
        residuals = censored_residuals(curves, self._bounds)
        return np.asarray(np.sqrt(np.mean(residuals**2, axis=1)))

    def _curves(self, values: Sequence[Values]) -> Array:
        curves = self._solve(self._table_with(values)[None])[0]
        return np.asarray(curves * self._mass_factors(values))

    def _mass_factors(self, values: Sequence[Values]) -> Array | float:
        """That of each reading's station."""
        if len(self._counts) == 1:
            return values[-1]["mass_factor"]
        by_station = np.array([reach["mass_factor"] for reach in values[-len(self._counts) :]])
        return by_station[self._station_of_reading]

    def _table_with(self, values: Sequence[Values]) -> Array:
        table = self._table.copy()
        for rows, reach in zip(self._rows, values, strict=False):
            _set_properties(table[rows], reach)
            if self._model.storage_law:
                capacities, release_rates = self._model.storage_law(reach)
                table = with_room_for_zones(table, len(capacities))
                fill_zones(table[rows], capacities, release_rates)
        return table


def _law_derivatives(
    law: Callable[[Values], tuple[Array, Array]], values: Values, name: str, parameter: Parameter
) -> tuple[Array, Array]:
    """Those of the zones' capacities and release rates, by a parameter's coordinate.

    A law is plain algebra, so differences lose next to nothing. They are central, unless the law
    gains a zone between the two sides.
    """
    here = parameter.coordinate(values[name])

    def zones_at(step: float) -> tuple[Array, Array]:
        return law({**values, name: parameter.value(here + step)})

    below = zones_at(-_LAW_STEP)
    above = zones_at(_LAW_STEP)
    span = 2 * _LAW_STEP
    if len(below[0]) != len(above[0]):
        middle = law(values)
        below, above = (below, middle) if len(below[0]) == len(middle[0]) else (middle, above)
        span = _LAW_STEP
    return (above[0] - below[0]) / span, (above[1] - below[1]) / span


def _set_properties(rows: Array, values: Mapping[str, float | Array]) -> None:
    for name, value in values.items():
        if name in _COLUMNS:
            rows[..., _COLUMNS[name]] = value


def _forward_model(
    model: ChannelModel,
    setup: FitSetup,
    stations: Sequence[Station],
    stepped_near: Sequence[Values],
    tolerance: float,
) -> ForwardModel:
    distances = [station.distance or 0.0 for station in stations]
    if not (stepped_near and setup.forcing):
        times = [station.excess.time for station in stations]
        return SteadyForwardModel(
            setup.channel, setup.inlet, distances, times, _MOST_TERMS, tolerance
        )
    names = [end.name for end in setup.reach_ends]
    return SteppedForwardModel(
        setup.channel_of(model, dict(zip(names, stepped_near, strict=False))),
        setup.forcing,
        distances,
        [station.real_time for station in stations],
        tolerance=_STEPPING_TOLERANCE,
        most_work=_MOST_WORK,
    )


def joint_name(reach: int, name: str) -> str:
    """The name of one reach's parameter in a fit of all the reaches together."""
    return f"{reach}.{name}"


def joint_parameters(reaches: Sequence[Sequence[Parameter]]) -> list[Parameter]:
    """The parameters of all the reaches, under their joint names."""
    return [
        replace(parameter, name=joint_name(index, parameter.name))
        for index, parameters in enumerate(reaches)
        for parameter in parameters
    ]


def joined(reaches: Sequence[Values]) -> Values:
    """The values of all the reaches, under their joint names."""
    return {
        joint_name(index, name): value
        for index, values in enumerate(reaches)
        for name, value in values.items()
    }


@cache
def _reach_and_name(joint: str) -> tuple[int, str]:
    index, name = joint.split(".")
    return int(index), name


def by_reach(joint: Values, count: int) -> list[Values]:
    """The values of each of `count` reaches: the inverse of `joined`."""
    reaches: list[dict[str, float]] = [{} for _ in range(count)]
    for key, value in joint.items():
        index, name = _reach_and_name(key)
        reaches[index][name] = value
    return list(reaches)
