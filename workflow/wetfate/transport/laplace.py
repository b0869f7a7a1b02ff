"""Transport under steady flow, solved without a grid and inverted by a damped Fourier series.

The solver chooses its own resolution. Each constant below keeps one source of error under about
1e-4 of the peak, so that together they stay well inside 0.1 %.
"""

from collections.abc import Sequence
from math import inf, pi

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from wetfate.records import Array
from wetfate.transport import transfer as kernels
from wetfate.transport.budget import MassBudget, budget_spectra
from wetfate.transport.inlet import Inlet
from wetfate.transport.pieces import build_chain, reaches_of_pieces
from wetfate.transport.reach import Channel, Zone

# What is still flowing one period later folds back into the record, scaled by exp(-this).
_DAMPING_PER_PERIOD = 11.5
# Where the series is cut, relative to its first term. Undamping magnifies it up to 300 times.
_TRUNCATION = 1e-7
# Grid points per cycle of the highest frequency, for interpolating to the times asked for.
_POINTS_PER_CYCLE = 6
# The fewest terms for a mass budget, enough to resolve 1/1000 of the record.
_BUDGET_TERMS = 4096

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
        zone: Zone = "channel",
    ) -> list[Array]:
        """The rise above background at each distance (m), at that distance's own times (s).

        The other zones are those of the reach just above each distance; `sorbed` is over Kd.
        """
        if any(time.max(initial=-inf) > self._end for time in times):
            raise ValueError(f"this solver was set up for times up to {self._end} s")
        chain = build_chain(channel, tuple(distances))
        terms = self._terms(chain)
        if terms > len(self._inlet_spectrum):
            self._inlet_spectrum = self._transform_inlet(2 * terms)

        spectra = kernels.transfer(chain, self._damping, self._spacing, terms)
        spectra *= self._inlet_spectrum[:terms]
        if zone != "channel":
            spectra *= _lag(chain.pieces[chain.stations], self._frequencies(terms), zone)

        points = fft.next_fast_len(_POINTS_PER_CYCLE * terms, real=True)
        grids = fft.irfft(spectra, points) * (points / self._period)
        return [
            kernels.undamp(grid, self._period, self._damping, time - self._origin)
            for grid, time in zip(grids, times, strict=True)
        ]

    def mass_budget(self, channel: Channel, distance: float) -> MassBudget:
        """Where the solute is at the solver's end time, between the inlet and `distance`."""
        chain = build_chain(channel, (distance,))
        terms = max(2 * self._terms(chain), _BUDGET_TERMS)
        s, count = self._frequencies(terms), chain.stations[0] + 1
        flows = kernels.mass_flows(chain, s)[: count + 1]
        pieces, reaches = chain.pieces[:count], reaches_of_pieces(channel, (distance,))[:count]

        # Masses jump with the inlet, so their series converge slowly. A smooth taper restores fast
        # convergence at any time that is not close to a jump.
        weights = self._transform_inlet(terms) * np.exp(s * self._period / 2) * (2 / self._period)
        weights *= np.exp(-36 * np.linspace(0, 1, terms) ** 8)
        weights[0] /= 2
        lags = (_lag(pieces, s, "storage"), _lag(pieces, s, "sorbed"))
        spectra = budget_spectra(reaches, s, flows, *lags)
        return MassBudget(**{name: float((x @ weights).real) for name, x in spectra.items()})

    def _terms(self, chain: kernels.Chain) -> int:
        terms = kernels.terms_needed(
            chain, self._damping, self._spacing, self._corner, _TRUNCATION, self._most_terms
        )
        if not terms:
            raise ResolutionError("the record is too long for so sharp a response")
        return terms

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
    zone: Zone = "channel",
) -> Array:
    """The rise above background, by distance (m) and time (s), in the unit of the inlet."""
    solver = Solver(inlet, float(time.max()))
    return np.array(solver.concentration(channel, distances, [time] * len(distances), zone=zone))


def _lag(pieces: NDArray[np.void], s: kernels.Spectrum, zone: Zone) -> kernels.Spectrum:
    """A zone's concentration over the channel's, by piece and s."""
    column = pieces[:, np.newaxis]
    if zone == "sorbed":
        return np.asarray(column["sorption_rate"] / (s + column["sorption_rate"]))
    release = column["release_rate"]
    return np.asarray(release / (s + column["storage_loss_rate"] + release))
