"""Transport under steady flow, solved without a grid and inverted by a damped Fourier series.

    C(t) = (2/T) exp(a t) Re[F(a)/2 + sum over k of F(s_k) exp(2 pi i k t/T)]

for a transform F at s_k = a + 2 pi i k/T, with a period T (s) and a damping a (1/s), as in Crump
(1976). The solver chooses T, a and the number of terms. By default each source of error stays under
about 1e-4 of the peak, so that together they stay well inside 0.1 %.
"""

from collections.abc import Sequence
from math import inf, log, pi, sqrt

import numpy as np

from wetfate.core.records import Array, Indices
from wetfate.science.transport import fourier, sensitivity
from wetfate.science.transport import transfer as kernels
from wetfate.science.transport.budget import MassBudget, budget_spectra
from wetfate.science.transport.inlet import Inlet
from wetfate.science.transport.pieces import build_chain
from wetfate.science.transport.reach import Channel, ResolutionError, Zone
from wetfate.science.transport.zones import Spectrum, ZoneArrays

# Bounds on the error of the inversion, as a share of the peak. It is mostly a hundred times less.
ROUGH = 1e-2  # for a search among starts
FINE = 1e-4  # also holds 1 % of each value, down to about 3e-5 of the peak

MOST_TERMS = 2**20
# The terms of the inlet's transform to begin with, which are enough for most curves.
_FIRST_TERMS = 128
# Grid points per cycle of the highest frequency, for interpolating to the times asked for.
_POINTS_PER_CYCLE = 6
# The fewest terms for a mass budget, enough to resolve 1/1000 of the record.
_BUDGET_TERMS = 4096
# Up to this many times at a station, summing the series at each is faster than an FFT.
_FEW_TIMES = 1000
# The spectra of derivatives are found in batches of about this many terms, to bound the memory.
_TERMS_AT_ONCE = 2**21
# A frequency beyond all others. The kernels take no infinities.
_NO_CORNER = 1e100


class Solver:
    """Solves any number of channels for one inlet, up to the time `end`.

    The inlet's transform does not depend on the channel, so a fit computes it only once.
    """

    def __init__(
        self, inlet: Inlet, end: float, most_terms: int = MOST_TERMS, tolerance: float = FINE
    ) -> None:
        self._inlet = inlet
        self._knots = inlet.knots
        self._origin = float(inlet.time[0])
        self._end = end
        # Nothing has arrived in a record that ends before the inlet starts: any period will do.
        self._period = 2 * (end - self._origin) if end > self._origin else 1.0
        # What still flows one period later folds back into the record, scaled by `aliasing`.
        # Undamping magnifies the error of cutting the series by the root of its inverse.
        aliasing = tolerance / 10
        self.frequencies = kernels.Frequencies(
            damping=-log(aliasing) / self._period,
            spacing=2 * pi / self._period,
            corner=_NO_CORNER,
            truncation=tolerance * sqrt(aliasing) / 3,
            most_terms=most_terms,
        )
        self.inlet_spectrum = np.empty(0, np.complex128)
        self.extend(_FIRST_TERMS)
        self.frequencies = self.frequencies._replace(corner=self._corner_frequency())

    def concentration(
        self,
        channel: Channel,
        distances: Sequence[float],
        times: Sequence[Array],
        *,
        zone: Zone = "channel",
    ) -> list[Array]:
        """The rise above background at each distance (m), at that distance's own times (s).

        `storage` and `sorbed` are the means over those zones of the reach just above each
        distance. `sorbed` is over Kd.
        """
        chain = build_chain(channel, distances)
        table = channel.table
        spectra = self.spectra(chain, table)
        if zone != "channel":
            zones = ZoneArrays.of(table[chain.reaches[chain.stations]])
            spectra *= zones.mean_lag(self._s(spectra.shape[1]), zone)
        return self.invert(spectra, times)

    def mass_budget(self, channel: Channel, distance: float) -> MassBudget:
        """Where the solute is at the solver's end time, between the inlet and `distance`."""
        chain = build_chain(channel, (distance,))
        terms = max(2 * int(self.terms(chain, channel.table).max()), _BUDGET_TERMS)
        self.extend(terms)
        s = self._s(terms)

        # The mass flow Q C - A D C', at the inlet and at the end of each piece above the station.
        pieces = chain.stations[0] + 1
        gain, admittance, *_ = kernels.sweep(chain, channel.table, s)
        flows = np.append(channel.inflow, chain.pieces[:pieces, kernels.FLOW_OUT])
        mass_flows = gain[: pieces + 1] * (flows[:, None] - admittance[: pieces + 1])
        spectra = budget_spectra(channel, chain.reaches[:pieces], s, mass_flows)

        # The series is summed at the end time, which is half a period.
        weights = self.inlet_spectrum[:terms] * np.exp(s * self._period / 2) * (2 / self._period)
        # Masses jump with the inlet, so their series converge slowly. A smooth taper, down to
        # rounding at exp(-36), restores fast convergence at any time that is not close to a jump.
        weights *= np.exp(-36 * np.linspace(0, 1, terms) ** 8)
        weights[0] /= 2
        masses = {name: float((spectrum @ weights).real) for name, spectrum in spectra.items()}
        return MassBudget(**masses)

    def spectra(self, chain: kernels.Chain, table: Array) -> Spectrum:
        """The transform of the concentration in the channel, by station."""
        terms = int(self.terms(chain, table).max())
        return kernels.transfer(chain, table, self.frequencies, terms) * self.inlet_spectrum[:terms]

    def terms(self, chain: kernels.Chain, table: Array) -> Indices:
        """The length of each station's series. `inlet_spectrum` is made long enough for all."""
        terms = kernels.terms_needed(chain, table, self.frequencies)
        lengths = terms.tolist()
        if 0 in lengths:
            raise ResolutionError("the record is too long for so sharp a response")
        self.extend(max(lengths))
        return terms

    def invert(self, spectra: Spectrum, times: Sequence[Array]) -> list[Array]:
        """The curve of each spectrum at its own times (s), by an FFT and interpolation.

        With a stack of spectra in place of each, it gives a stack of curves.
        """
        fewest_points = _POINTS_PER_CYCLE * spectra.shape[-1]
        points = 2 ** (fewest_points - 1).bit_length()
        grids = np.fft.irfft(spectra, points) * (points / self._period)
        curves = []
        for grid, time in zip(grids, times, strict=True):
            rows = fourier.undamp(
                np.atleast_2d(grid), self._period, self.frequencies.damping, self._elapsed(time)
            )
            curves.append(rows if grid.ndim > 1 else rows[0])
        return curves

    def fourier_basis(self, time: Array) -> Array:
        """A row each of cosines, sines and undamping factors, to sum a series at these times."""
        elapsed = self._elapsed(time)
        angle = self.frequencies.spacing * elapsed
        undamping = 2 / self._period * np.exp(self.frequencies.damping * elapsed)
        undamping[elapsed <= 0] = 0.0
        return np.array([np.cos(angle), np.sin(angle), undamping])

    def extend(self, terms: int) -> None:
        """Make `inlet_spectrum` at least this many terms long.

        A broken line is a sum of steps and ramps, whose transforms are exp(-s t)/s and
        exp(-s t)/s^2.
        """
        known_terms = len(self.inlet_spectrum)
        if terms <= known_terms:
            return
        s = self._s(max(terms, 2 * known_terms))
        jumps, bends = self._knots
        steps = self._sum_over_knots(jumps, len(s)) / s
        ramps = self._sum_over_knots(bends, len(s)) / s**2
        self.inlet_spectrum = self._inlet.impulse + steps + ramps

    def _sum_over_knots(self, weights: Array, terms: int) -> Spectrum:
        used = weights != 0
        time = self._inlet.time[used] - self._origin
        return fourier.knot_sum(
            time, weights[used], self.frequencies.damping, self.frequencies.spacing, terms
        )

    def _elapsed(self, time: Array) -> Array:
        if time.max(initial=-inf) > self._end:
            raise ValueError(f"this solver was set up for times up to {self._end} s")
        return time - self._origin

    def _s(self, terms: int) -> Spectrum:
        return np.asarray(
            self.frequencies.damping + 1j * self.frequencies.spacing * np.arange(terms)
        )

    def _corner_frequency(self) -> float:
        """Where the bound |transform| <= total variation / |s| drops below the first term."""
        first_term = float(abs(self.inlet_spectrum[0]))
        if self._inlet.impulse or not first_term:
            return _NO_CORNER
        damping = np.exp(-self.frequencies.damping * (self._inlet.time - self._origin))
        total_variation = float(self._inlet.changes @ np.concatenate([[1.0], damping]))
        return total_variation / first_term


class SteadyForwardModel:
    """A `reach.ForwardModel` under steady flow. What a fit leaves alone is set up once.

    The tables may have any number of further zones, whatever `channel` has.
    """

    def __init__(
        self,
        channel: Channel,
        inlet: Inlet,
        distances: Sequence[float],
        times: Sequence[Array],
        most_terms: int = MOST_TERMS,
        tolerance: float = FINE,
    ) -> None:
        all_times = np.concatenate(times)
        self._chain = build_chain(channel, distances)
        self._times = times
        self._curve_ends = np.cumsum([len(time) for time in times])
        self._row_length = len(all_times)
        self._solver = Solver(inlet, float(all_times.max()), most_terms, tolerance)
        has_few_times = len(all_times) <= _FEW_TIMES * len(times)
        self._basis = self._solver.fourier_basis(all_times) if has_few_times else None

    def __call__(self, tables: Array, out: Array | None = None) -> Array:
        """A row for each table, of the stations' curves end to end; NaN if it is too sharp."""
        curves = np.empty((len(tables), self._row_length)) if out is None else out
        if self._basis is None:
            self._fill_by_fft(tables, curves)
        else:
            self._fill_by_summing(tables, self._basis, curves)
        return curves

    def derivatives(self, table: Array, directions: Array) -> Array:
        """The exact derivative of a table's curves along each of a stack of `directions`.

        A direction holds the derivative of each entry of the table by one parameter. The
        derivatives are zero if the table is too sharp, as a search gives all such one high cost.
        """
        solver = self._solver
        try:
            terms = solver.terms(self._chain, table)
        except ResolutionError:
            return np.zeros((len(directions), self._row_length))
        longest = max(terms.tolist())
        derivatives = np.empty((len(directions), self._row_length))
        batch = 1 + _TERMS_AT_ONCE // (longest * len(terms))
        for first in range(0, len(directions), batch):
            rows = derivatives[first : first + batch]
            changes = sensitivity.transfer_derivatives(
                self._chain, table, directions[first : first + batch], solver.frequencies, longest
            )
            if self._basis is None:
                spectra = changes.swapaxes(0, 1) * solver.inlet_spectrum[:longest]
                rows[:] = np.hstack(solver.invert(spectra, self._times))
            else:
                for change, row in zip(changes, rows, strict=True):
                    fourier.sum_spectra(
                        change, terms, solver.inlet_spectrum, self._basis, self._curve_ends, row
                    )
        return derivatives

    def _fill_by_summing(self, tables: Array, basis: Array, curves: Array) -> None:
        solver = self._solver
        while True:
            terms_wanted = fourier.respond(
                self._chain,
                tables,
                solver.frequencies,
                solver.inlet_spectrum,
                basis,
                self._curve_ends,
                curves,
            )
            if not terms_wanted:
                return
            solver.extend(terms_wanted)

    def _fill_by_fft(self, tables: Array, curves: Array) -> None:
        for row, table in zip(curves, tables, strict=True):
            try:
                spectra = self._solver.spectra(self._chain, table)
            except ResolutionError:
                row[:] = np.nan
            else:
                row[:] = np.concatenate(self._solver.invert(spectra, self._times))


def simulate(
    channel: Channel,
    inlet: Inlet,
    distances: Sequence[float],
    time: Array,
    *,
    zone: Zone = "channel",
    tolerance: float = FINE,
) -> Array:
    """The rise above background, by distance (m) and time (s), in the unit of the inlet."""
    solver = Solver(inlet, float(time.max()), tolerance=tolerance)
    return np.array(solver.concentration(channel, distances, [time] * len(distances), zone=zone))
