"""Transport under steady flow, solved without a grid and inverted by a damped Fourier series.

The solver chooses its own resolution. Each constant below keeps one source of error under about
1e-4 of the peak, so that together they stay well inside 0.1 %.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import ceil, inf, log, pi

import numpy as np
from scipy import fft

from wetfate.records import Array
from wetfate.transport import transfer as kernels
from wetfate.transport.inlet import Inlet
from wetfate.transport.reach import Channel, Reach

# What is still flowing one period later folds back into the record, scaled by exp(-this).
_DAMPING_PER_PERIOD = 11.5
# Where the series is cut, relative to its first term. Undamping magnifies it up to 300 times.
_TRUNCATION = 1e-7
# The largest relative change of flow within one piece.
_FLOW_CHANGE_PER_PIECE = 0.07
# Grid points per cycle of the highest frequency, for interpolating to the times asked for.
_POINTS_PER_CYCLE = 6

MOST_TERMS = 2**20


class ResolutionError(ArithmeticError):
    """The response is too sharp to resolve over so long a record."""


class Solver:
    """Solves any number of channels for one inlet, up to the time `end`.

    The inlet's transform does not depend on the channel, so a fit computes it only once.
    """

    def __init__(self, inlet: Inlet, end: float, most_terms: int = MOST_TERMS) -> None:
        self._origin = float(inlet.time[0])
        self._end = end
        self._most_terms = most_terms
        # Nothing has arrived in a record that ends before the inlet starts: any period will do.
        self._period = 2 * (end - self._origin) if end > self._origin else 1.0
        self._damping = _DAMPING_PER_PERIOD / self._period
        self._spacing = 2 * pi / self._period
        self._inlet = inlet
        self._inlet_spectrum = self._transform_inlet(64)
        self._corner = self._corner_frequency()

    def concentration(
        self,
        channel: Channel,
        distances: Sequence[float],
        times: Sequence[Array],
        *,
        storage: bool = False,
    ) -> list[Array]:
        """The rise above background at each distance (m), at that distance's own times (s).

        With `storage`, the rise in the storage zone of the reach just above each distance.
        """
        if any(time.max(initial=-inf) > self._end for time in times):
            raise ValueError(f"this solver was set up for times up to {self._end} s")
        chain = _chain(channel, tuple(distances))
        terms = kernels.terms_needed(
            chain, self._damping, self._spacing, self._corner, _TRUNCATION, self._most_terms
        )
        if not terms:
            raise ResolutionError("the record is too long for so sharp a response")
        if terms > len(self._inlet_spectrum):
            self._inlet_spectrum = self._transform_inlet(2 * terms)

        spectra = kernels.transfer(chain, self._damping, self._spacing, terms)
        spectra *= self._inlet_spectrum[:terms]
        if storage:
            pieces = chain.pieces[chain.stations, np.newaxis]
            release = pieces["release_rate"]
            spectra *= release / (self._frequencies(terms) + pieces["storage_decay_rate"] + release)

        points = fft.next_fast_len(_POINTS_PER_CYCLE * terms, real=True)
        grids = fft.irfft(spectra, points) * (points / self._period)
        return [
            kernels.undamp(grid, self._period, self._damping, time - self._origin)
            for grid, time in zip(grids, times, strict=True)
        ]

    def _frequencies(self, terms: int) -> kernels.Spectrum:
        return np.asarray(self._damping + 1j * self._spacing * np.arange(terms))

    def _transform_inlet(self, terms: int) -> kernels.Spectrum:
        time, s = self._inlet.time - self._origin, self._frequencies(terms)
        jumps, bends = (
            kernels.knot_sum(time, weight, self._damping, self._spacing, terms)
            for weight in self._inlet.knots()
        )
        return self._inlet.impulse + jumps / s + bends / s**2

    def _corner_frequency(self) -> float:
        """Where the bound |transform| <= total variation / |s| drops below the first term."""
        first = float(abs(self._inlet_spectrum[0]))
        if self._inlet.impulse or not first:
            return inf
        damping = np.exp(-self._damping * (self._inlet.time - self._origin))
        steps = np.abs(np.diff(self._inlet.concentration, prepend=0.0, append=0.0))
        return float(steps @ np.concatenate([[1.0], damping])) / first


def simulate(
    channel: Channel,
    inlet: Inlet,
    distances: Sequence[float],
    time: Array,
    *,
    storage: bool = False,
) -> Array:
    """The rise above background, by distance (m) and time (s), in the unit of the inlet."""
    solver = Solver(inlet, float(time.max()))
    return np.array(
        solver.concentration(channel, distances, [time] * len(distances), storage=storage)
    )


def _chain(channel: Channel, distances: tuple[float, ...]) -> kernels.Chain:
    cuts, stations = _cut(channel.edges, channel.flows, distances)
    properties = [_properties(reach) for reach in channel.reaches]
    pieces = np.array([shape + properties[reach] for reach, shape in cuts], kernels.PIECE)
    return kernels.Chain(
        pieces, np.array(stations), channel.inlet_condition == "flux", channel.unbounded
    )


def _properties(reach: Reach) -> tuple[float, ...]:
    """The fields of a piece that follow its length and flows."""
    exchange = reach.exchange_rate if reach.storage_area else 0.0
    return (
        reach.area,
        reach.dispersion,
        exchange,
        exchange * reach.area / reach.storage_area if exchange else 0.0,
        reach.decay_rate,
        reach.storage_decay_rate,
        (reach.lateral_inflow - reach.evaporation) / reach.area,
    )


@lru_cache(maxsize=64)
def _cut(
    edges: tuple[float, ...], flows: tuple[float, ...], distances: tuple[float, ...]
) -> tuple[list[tuple[int, tuple[float, float, float]]], list[int]]:
    """Each piece's reach with its length and end flows, and the piece above each station.

    The cuts do not depend on anything that is fitted, which keeps a fit's derivatives smooth.
    """
    slack = 1e-9 * edges[-1]
    if not all(slack < distance <= edges[-1] + slack for distance in distances):
        raise ValueError(f"stations must lie below the inlet and within {edges[-1]} m of it")
    places = [*edges, *distances]
    for (start, end), (flow_in, flow_out) in zip(pairwise(edges), pairwise(flows), strict=True):
        count = ceil(abs(log(flow_out / flow_in)) / _FLOW_CHANGE_PER_PIECE)
        for flow in np.geomspace(flow_in, flow_out, count + 1)[1:-1]:
            places.append(start + (end - start) * (flow - flow_in) / (flow_out - flow_in))
    x = np.sort(places)
    x = x[np.diff(x, prepend=-inf) > slack]
    q = np.interp(x, edges, flows)
    reaches = np.searchsorted(edges, (x[:-1] + x[1:]) / 2) - 1
    cuts = [(int(reach), (x[i + 1] - x[i], q[i], q[i + 1])) for i, reach in enumerate(reaches)]
    return cuts, [int(np.abs(x[1:] - distance).argmin()) for distance in distances]
