"""The Laplace transform of a channel's response to its inlet, compiled.

Transformed in time, each reach obeys D C'' - u(x) C' - g(s) C = 0, and everything that stores or
destroys solute is folded into g. The sweep carries A D C'/C from the outlet to the inlet. That
ratio is continuous where reaches meet and, unlike C itself, cannot overflow at any Peclet number.

Kernels that call each other share this file: numba's cache sees only edits to a function's own.
"""

import cmath
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from wetfate.records import Array

Spectrum = NDArray[np.complex128]

PIECE = np.dtype(
    [
        (name, np.float64)
        for name in (
            "length",
            "flow_in",
            "flow_out",
            "area",
            "dispersion",
            "exchange_rate",
            "release_rate",  # alpha A/As, 1/s
            "decay_rate",
            "storage_loss_rate",  # decay and sorption together, 1/s
            "sorption_capacity",
            "sorption_rate",
            "dilution_rate",  # (q_lat - q_evap)/A, 1/s
        )
    ]
)


class Chain(NamedTuple):
    """A channel cut into pieces, each uniform but for a small linear change in flow."""

    pieces: NDArray[np.void]
    stations: NDArray[np.int64]  # the piece at whose downstream end each station lies
    flux_inlet: bool
    unbounded: bool


@njit(cache=True)
def _uptake(s: complex, piece: Any) -> complex:
    """g(s) without dilution, 1/s. Another storage law would add a term here."""
    stored = s + piece.storage_loss_rate
    uptake: complex = (
        s + piece.decay_rate + piece.exchange_rate * stored / (stored + piece.release_rate)
    )
    if piece.sorption_capacity:
        uptake += piece.sorption_capacity * piece.sorption_rate * s / (s + piece.sorption_rate)
    return uptake


@njit(cache=True)
def _slope_correction(z: complex, slope: float) -> tuple[complex, complex]:
    """Changes to the diagonal and to the squared exponent of a piece's propagator.

    They are the first and second order of perturbation theory for w'' = (z + slope (2x - 1)) w
    on 0 < x < 1. The second order is put in the exponent, where it stays small at any Peclet
    number; added to the propagator it would not.
    """
    if abs(z) < 1e-2:
        first, second = 1 / 3 - z / 45, 1 / 15 - 2 * z / 315
    else:
        root = cmath.sqrt(z)
        decay = cmath.exp(-2 * root)
        first = (root * (1 + decay) / (1 - decay) - 1) / z
        second = (1 - 3 * first) / z
    return slope * first / 2, -slope * slope * second / 12


@njit(cache=True)
def _cross(s: complex, piece: Any, admittance: complex) -> tuple[complex, complex]:
    """From A D C'/C at a piece's outlet: the same at its inlet, and C(outlet)/C(inlet).

    With C = w exp(integral of u/2D), and lengths in units of the piece, w'' = (z + slope term) w.
    """
    conductance = piece.area * piece.dispersion / piece.length
    drift_in, drift_out = piece.flow_in / (2 * conductance), piece.flow_out / (2 * conductance)
    drift, change = (drift_in + drift_out) / 2, drift_out - drift_in

    # z less drift squared, kept apart so that the two need not cancel at a high Peclet number.
    excess = (_uptake(s, piece) + piece.dilution_rate) * piece.length**2 / piece.dispersion
    skew = 0j
    if change != 0:
        excess += change * change / 12 - change
        skew, shift = _slope_correction(drift * drift + excess, drift * change)
        excess += shift
    exponent = cmath.sqrt(drift * drift + excess)

    decay = cmath.exp(-2 * exponent) if exponent.real < 20 else 0j
    cosh, sinhc = (1 + decay) / 2, (1 - decay) / (2 * exponent)  # both times exp(-exponent)
    gradient = admittance / conductance - drift_out
    inverse = 1 / (cosh + (skew - gradient) * sinhc)
    upstream = (cosh - skew * sinhc) * gradient - (exponent * exponent - skew * skew) * sinhc
    return (
        (upstream * inverse + drift_in) * conductance,
        cmath.exp(-excess / (exponent + drift)) * inverse,
    )


@njit(cache=True)
def _outlet_admittance(s: complex, chain: Chain) -> complex:
    """Zero for a zero gradient; else that of the one solution which dies away downstream."""
    if not chain.unbounded:
        return 0j
    last: Any = chain.pieces[-1]
    uptake, velocity = _uptake(s, last), last.flow_out / last.area
    root = cmath.sqrt(velocity * velocity + 4 * last.dispersion * uptake)
    admittance: complex = -2 * last.area * last.dispersion * uptake / (velocity + root)
    return admittance


@njit(cache=True)
def _sweep(s: complex, chain: Chain, gain: Spectrum) -> None:
    """Fill `gain` with C/C_inlet at the downstream end of every piece."""
    admittance = _outlet_admittance(s, chain)
    for index in range(len(gain) - 1, -1, -1):
        admittance, gain[index] = _cross(s, chain.pieces[index], admittance)
    if chain.flux_inlet:
        gain[0] /= 1 - admittance / chain.pieces[0].flow_in
    for index in range(1, len(gain)):
        gain[index] *= gain[index - 1]


@njit(cache=True)
def transfer(chain: Chain, damping: float, spacing: float, terms: int) -> Spectrum:
    """C/C_inlet by station, at s = damping + i k spacing for each k below `terms`."""
    result = np.empty((len(chain.stations), terms), np.complex128)
    gain = np.empty(len(chain.pieces), np.complex128)
    for term in range(terms):
        _sweep(complex(damping, term * spacing), chain, gain)
        for row, piece in enumerate(chain.stations):
            result[row, term] = gain[piece]
    return result


@njit(cache=True)
def mass_flows(chain: Chain, s: Spectrum) -> Spectrum:
    """(Q C - A D C')/C_inlet at the inlet and at the downstream end of every piece, by s."""
    count = len(chain.pieces)
    result = np.empty((count + 1, len(s)), np.complex128)
    for term in range(len(s)):
        admittance = _outlet_admittance(s[term], chain)
        flows = result[:, term]
        for index in range(count - 1, -1, -1):
            flows[index + 1] = chain.pieces[index].flow_out - admittance
            admittance, gain = _cross(s[term], chain.pieces[index], admittance)
            flows[index + 1 :] *= gain
        inflow = chain.pieces[0].flow_in
        flows[0] = inflow - admittance
        if chain.flux_inlet:
            flows *= inflow / flows[0]
    return result


@njit(cache=True)
def terms_needed(
    chain: Chain, damping: float, spacing: float, corner: float, tolerance: float, most: int
) -> int:
    """How many terms until each station's spectrum is `tolerance` of its first; 0 past `most`.

    The inlet's spectrum is taken as flat up to the frequency `corner`, and as 1/frequency above.
    The response only falls with frequency, so a few probes find the place.
    """
    first = np.empty(len(chain.pieces), np.complex128)
    gain = np.empty_like(first)
    _sweep(complex(damping, 0), chain, first)
    terms = 16
    while terms <= most:
        _sweep(complex(damping, terms * spacing), chain, gain)
        envelope = min(1.0, corner / (terms * spacing))
        resolved = True
        for piece in chain.stations:
            resolved &= abs(gain[piece]) * envelope <= tolerance * abs(first[piece])
        if resolved:
            return terms
        terms += terms // 4
    return 0


@njit(cache=True)
def knot_sum(time: Array, weight: Array, damping: float, spacing: float, terms: int) -> Spectrum:
    """The sum over knots of weight × exp(-s time), at the same s as `transfer`."""
    phase = (weight * np.exp(-damping * time)).astype(np.complex128)
    turn = np.exp(-1j * spacing * time)
    result = np.empty(terms, np.complex128)
    for term in range(terms):
        total = 0j
        for knot in range(len(time)):
            total += phase[knot]
            phase[knot] *= turn[knot]
        result[term] = total
    return result


@njit(cache=True)
def undamp(grid: Array, period: float, damping: float, time: Array) -> Array:
    """A damped periodic signal at any times, by six-point interpolation; zero up to time zero."""
    result = np.zeros(len(time))
    for index, instant in enumerate(time):
        if instant <= 0:
            continue
        position = instant / period * len(grid)
        cell = int(position)
        x = position - cell
        a, b, c, d, e, f = x + 2, x + 1, x, x - 1, x - 2, x - 3
        value = (
            (grid[cell + 3] * a - grid[cell - 2] * f) * b * c * d * e / 120
            + (grid[cell - 1] * e - grid[cell + 2] * b) * a * c * d * f / 24
            + (grid[cell + 1] * c - grid[cell] * d) * a * b * e * f / 12
        )
        result[index] = value * np.exp(damping * instant)
    return result
