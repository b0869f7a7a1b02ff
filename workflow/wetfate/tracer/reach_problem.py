"""The residuals of a channel at its stations, for any values of its reaches."""

from collections.abc import Sequence

import numpy as np

from wetfate.fitting.parameters import Values
from wetfate.records import Array
from wetfate.tracer.route import Route, Station
from wetfate.transport.laplace import FINE, SteadyGauge
from wetfate.transport.reach import PROPERTIES, Gauge, ResolutionError
from wetfate.transport.stepping import SteppedGauge

# A trial that needs more terms than this is far from any curve that the record could show.
_MOST_TERMS = 2**15
# Time stepping may take this many cells times steps, and have this error before extrapolation.
_MOST_WORK, _TOLERANCE = 1e8, 2e-3
# In the joint fit, no station counts as more precise than this share of its peak.
_LEAST_SCATTER = 1e-3
_COLUMNS = {name: column for column, name in enumerate(PROPERTIES)}


class ReachProblem:
    """Each station's residuals are divided by a size of its own.

    Given values to be `stepped_near`, it follows the flow series in time, on a mesh made for them.
    """

    def __init__(
        self,
        route: Route,
        stations: Sequence[Station],
        stepped_near: Sequence[Values] = (),
        tolerance: float = FINE,
    ) -> None:
        distances, self._counts = (
            [x.distance or 0.0 for x in stations],
            [len(x.real_time) for x in stations],
        )
        self._observed = np.concatenate([station.excess.value for station in stations])
        self._sizes = self._peaks = np.repeat([station.peak for station in stations], self._counts)
        self._starts = np.cumsum([0, *self._counts[:-1]])
        # The first row of the table that belongs to each station's reach.
        middles = np.convolve(route.channel.edges, [0.5, 0.5], "valid")
        self._rows = np.searchsorted(
            middles, [0.0, *(x.distance or 0.0 for x in route.reach_ends)]
        ).tolist()
        self._table = route.channel.table
        self._gauge: Gauge
        if stepped_near and route.feed:
            times, channel = (
                [station.real_time for station in stations],
                route.with_values(stepped_near),
            )
            self._gauge = SteppedGauge(
                channel, route.feed, distances, times, tolerance=_TOLERANCE, most_work=_MOST_WORK
            )
        else:
            times = [station.excess.time for station in stations]
            self._gauge = SteadyGauge(
                route.channel, route.inlet, distances, times, _MOST_TERMS, tolerance
            )

    def predict(self, values: Sequence[Values]) -> list[Array]:
        """The stations are those that end the last reaches in `values`."""
        if np.isnan(curves := self._curves(values)).any():
            raise ResolutionError("the record is too long for so sharp a response")
        return np.split(curves, self._starts[1:])

    def weigh_by_scatter(self, values: Sequence[Values]) -> None:
        """From here on, weigh each station by its scatter about the model with these values."""
        gaps = (np.concatenate(self.predict(values)) - self._observed) / self._peaks
        shares = np.sqrt(np.add.reduceat(gaps**2, self._starts) / self._counts).clip(_LEAST_SCATTER)
        self._sizes = self._peaks * np.repeat(shares / shares.min(), self._counts)

    def __call__(self, values: Sequence[Values]) -> Array:
        residuals = (self._curves(values) - self._observed) / self._sizes
        return np.full_like(residuals, 1e3) if np.isnan(residuals[0]) else residuals

    def _curves(self, values: Sequence[Values]) -> Array:
        table = self._table.copy()
        for row, own in zip(self._rows, values, strict=False):
            for name in own.keys() & _COLUMNS:
                table[row:, _COLUMNS[name]] = own[name]
        factors = [x["mass_factor"] for x in values[-len(self._counts) :]]
        return np.asarray(self._gauge(table[None])[0] * np.repeat(factors, self._counts))
