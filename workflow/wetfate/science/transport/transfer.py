"""The Laplace transform of a channel's response to its inlet, compiled.

Transformed in time, each reach obeys D C'' - u(x) C' - g(s) C = 0, and everything that stores or
destroys solute is folded into g. The sweep carries the admittance A D C'/C from the outlet to the
inlet. That ratio is continuous where reaches meet and, unlike C itself, cannot overflow at any
Peclet number.

The inner loops run over frequencies, and call no library function, so that the compiler can take
several frequencies at once.
"""

from math import copysign, pi, sqrt
from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from wetfate.core.records import Array, Indices
from wetfate.science.compiled import compiled

Spectrum = NDArray[np.complex128]

_OPTIONS = {"fastmath": {"contract", "nsz", "arcp", "nnan", "ninf"}, "error_model": "numpy"}
kernel = compiled(nogil=True, no_cfunc_wrapper=True, **_OPTIONS)
# Only kernels call these. Without an entry from Python, they compile far faster.
# A `part` allocates nothing, so it need not count the references to its arrays.
part = register_jitable(no_cfunc_wrapper=True, _nrt=False, **_OPTIONS)
inlined = register_jitable(forceinline=True, no_cfunc_wrapper=True, **_OPTIONS)

# The columns of a table, as in reach.PROPERTIES.
AREA, DISPERSION, STORAGE_AREA, EXCHANGE_RATE, DECAY_RATE, STORAGE_DECAY_RATE = range(6)
SORPTION_CAPACITY, SORPTION_RATE, STORAGE_SORPTION_RATE, FIRST_ZONE = range(6, 10)
# The columns of each further zone, from its first, as in reach.ZONE_PROPERTIES.
CAPACITY, RELEASE_RATE, LOSS_RATE, IS_SORBENT, ZONE_WIDTH = range(5)
# The columns of Chain.pieces: m, m3/s at each end, and q_lat - q_evap in m3/s per m.
LENGTH, FLOW_IN, FLOW_OUT, DILUTION = range(4)
# The rows of the work array that `_cross` explains.
_EXCESS, SKEW, ROOT, DECAY, _WORK_ROWS = range(5)

# The lengths of series that are tried, each 19 % above the last. `fourier` needs multiples of
# four. One sweep tries this many of them, which with s at zero fill the processor's vectors.
_LADDER = 4 * np.round(4 * 1.19 ** np.arange(72)).astype(np.int64)
_TRIED_AT_ONCE = 15
# Frequencies to a sweep, so that its work stays in the processor's cache.
BLOCK = 128
# Below this, an exponential counts as zero.
_LEAST_EXPONENT = -80.0
# Below this squared modulus of z, the terms of `_correct_for_slope` cancel to nothing.
SMALL_Z_SQUARED = 1e-4
# A smaller storage area counts as this, m2, so that the square of its release rate is finite.
LEAST_STORAGE_AREA = 1e-30


class Chain(NamedTuple):
    """A channel cut into pieces, each uniform but for a small linear change in flow."""

    pieces: Array  # by piece: LENGTH, FLOW_IN, FLOW_OUT and DILUTION
    reaches: Indices  # the reach that each piece belongs to
    stations: Indices  # the piece at whose downstream end each station lies
    flux_inlet: bool
    unbounded: bool


class Frequencies(NamedTuple):
    """s = damping + i k spacing. The inlet's spectrum is flat up to `corner`, and then falls."""

    damping: float
    spacing: float
    corner: float
    truncation: float  # where the series is cut, relative to its first term
    most_terms: int


class Sweep(NamedTuple):
    """What a sweep finds, with s along the last axis."""

    gain: Spectrum  # C/C_inlet, at the inlet and at the downstream end of every piece
    admittance: Spectrum  # A D C'/C, at the same places
    uptake: Spectrum  # g(s) without dilution, by row of the table
    work: Spectrum  # by piece, the rows that `_cross` leaves


@inlined
def squared_modulus(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


@inlined
def inverse(z: complex) -> complex:
    scale = 1 / squared_modulus(z)
    return complex(z.real * scale, -z.imag * scale)


@inlined
def _sqrt(z: complex) -> complex:
    """The principal root. Its larger part comes first, so that nothing cancels."""
    large = sqrt(0.5 * (sqrt(squared_modulus(z)) + abs(z.real)))
    small = 0.5 * z.imag / large
    real = large if z.real >= 0 else abs(small)
    imaginary = small if z.real >= 0 else copysign(large, z.imag)
    return complex(real, imaginary)


@inlined
def _exp(z: complex) -> complex:
    """exp(z), by Taylor's series for 1/256 of the real part and 1/16 of the angle."""
    x = max(z.real, _LEAST_EXPONENT) / 256
    y = (z.imag - 2 * pi * np.rint(z.imag / (2 * pi))) / 16
    x2 = x * x
    y2 = y * y
    modulus = 1 + x2 * (1 / 2 + x2 * (1 / 24 + x2 * (1 / 720 + x2 * (1 / 40320))))
    modulus += x * (1 + x2 * (1 / 6 + x2 * (1 / 120 + x2 * (1 / 5040 + x2 * (1 / 362880)))))
    cos = 1 - y2 * (1 / 2 - y2 * (1 / 24 - y2 * (1 / 720 - y2 * (1 / 40320))))
    sin = y * (1 - y2 * (1 / 6 - y2 * (1 / 120 - y2 * (1 / 5040 - y2 * (1 / 362880)))))
    # Each turn multiplies the real part by four and the angle by two.
    for _ in range(4):
        modulus = modulus * modulus * (modulus * modulus)
        cos_of_double = cos * cos - sin * sin
        sin = 2 * sin * cos
        cos = cos_of_double
    modulus = modulus if z.real > _LEAST_EXPONENT else 0.0
    return complex(modulus * cos, modulus * sin)


@inlined
def _zone_uptake(s: complex, entry_rate: float, release_rate: float, loss_rate: float) -> complex:
    """What one exchange zone adds to g(s), 1/s: beta r (s + k) / (s + k + r).

    It is the transform of the equations of `reach.ExchangeZone`, whose entry rate is beta r.
    """
    turnover = s + loss_rate
    return entry_rate * turnover * inverse(turnover + release_rate)


@part
def _uptake(s: Spectrum, row: Array, uptake: Spectrum) -> None:
    """Set `uptake` to g(s) without dilution, 1/s: s + k, and a term for each exchange zone."""
    decay_rate = row[DECAY_RATE]
    storage_loss = row[STORAGE_DECAY_RATE] + row[STORAGE_SORPTION_RATE]

    entry = 0.0
    release = 0.0
    if row[STORAGE_AREA] > 0:
        entry = row[EXCHANGE_RATE]
        release = entry * row[AREA] / max(row[STORAGE_AREA], LEAST_STORAGE_AREA)
    for k in range(len(s)):
        uptake[k] = s[k] + decay_rate + _zone_uptake(s[k], entry, release, storage_loss)

    release = row[SORPTION_RATE]
    entry = row[SORPTION_CAPACITY] * release
    if entry:
        for k in range(len(s)):
            uptake[k] += _zone_uptake(s[k], entry, release, 0.0)

    for zone in range(FIRST_ZONE, len(row), ZONE_WIDTH):
        release = row[zone + RELEASE_RATE]
        entry = row[zone + CAPACITY] * release
        loss = row[zone + LOSS_RATE]
        if not row[zone + IS_SORBENT]:
            loss += storage_loss
        if entry:
            for k in range(len(s)):
                uptake[k] += _zone_uptake(s[k], entry, release, loss)


@part
def _roots(drift_squared: float, excess: Spectrum, root: Spectrum, decay: Spectrum) -> None:
    """Set `root` to that of z = `drift_squared` + `excess`, and `decay` to exp(-2 root)."""
    for k in range(len(root)):
        root[k] = _sqrt(drift_squared + excess[k])
    for k in range(len(root)):
        decay[k] = _exp(-2 * root[k])


@part
def _correct_for_slope(
    drift_squared: float,
    slope: float,
    excess: Spectrum,
    root: Spectrum,
    decay: Spectrum,
    skew: Spectrum,
) -> None:
    """Set `skew`, the change to the diagonal of a piece's propagator, and shift its exponent.

    They are the first and second order of perturbation theory for w'' = (z + slope (2x - 1)) w
    on 0 < x < 1. The second order is put in the exponent, where it stays small at any Peclet
    number; added to the propagator it would not.
    """
    for k in range(len(skew)):
        z = drift_squared + excess[k]
        per_z = inverse(z)
        first_order = (root[k] * (1 + decay[k]) * inverse(1 - decay[k]) - 1) * per_z
        second_order = (1 - 3 * first_order) * per_z
        if squared_modulus(z) < SMALL_Z_SQUARED:  # their Taylor series take over
            first_order = 1 / 3 - z * (1 / 45)
            second_order = 1 / 15 - z * (2 / 315)
        shift = -slope * slope / 12 * second_order
        # Wherever the decay is not nil, the root's step is tiny.
        relative_shift = shift * per_z
        root_step = root[k] * relative_shift * (0.5 - 0.125 * relative_shift)
        skew[k] = slope / 2 * first_order
        excess[k] += shift
        root[k] += root_step
        decay[k] *= 1 - 2 * root_step * (1 - root_step)


@part
def _propagate(
    root: Spectrum,
    decay: Spectrum,
    skew: Spectrum,
    conductance: float,
    drift_in: float,
    drift_out: float,
    admittance: Spectrum,
    gain: Spectrum,
) -> None:
    """Carry w and w' from the outlet of a piece, where w is one, to its inlet."""
    for k in range(len(gain)):
        # cosh(root) and sinh(root)/root, each times 2 root exp(-root) so as not to overflow.
        cosh = (1 + decay[k]) * root[k]
        sinhc = 1 - decay[k]
        gradient_out = admittance[k] * (1 / conductance) - drift_out
        inverse_value_in = inverse(cosh + (skew[k] - gradient_out) * sinhc)
        curvature = root[k] * root[k] - skew[k] * skew[k]
        gradient_in = (cosh - skew[k] * sinhc) * gradient_out - curvature * sinhc
        attenuation = 2 * root[k] * inverse_value_in
        admittance[k] = (gradient_in * inverse_value_in + drift_in) * conductance
        gain[k] *= attenuation


@part
def _cross(
    piece: Array, row: Array, uptake: Spectrum, admittance: Spectrum, gain: Spectrum, work: Spectrum
) -> None:
    """Carry `admittance`, A D C'/C, up through a piece, and set `gain` to C(outlet)/C(inlet).

    With C = w exp(integral of u/2D), and lengths in units of the piece, w'' = (z + slope term) w.
    The drift is u/2D in those units, which is half the piece's Peclet number. `work` is left with
    the root of z, exp(-2 root), and the skew that the slope term gives.
    """
    excess = work[_EXCESS]
    skew = work[SKEW]
    root = work[ROOT]
    decay = work[DECAY]

    length = piece[LENGTH]
    conductance = row[AREA] * row[DISPERSION] / length
    mixing_time = length * length / row[DISPERSION]
    drift_in = piece[FLOW_IN] / (2 * conductance)
    drift_out = piece[FLOW_OUT] / (2 * conductance)
    drift = (drift_in + drift_out) / 2
    change = drift_out - drift_in

    # The excess is z less drift squared. Kept apart, the two need not cancel at a high Peclet
    # number.
    from_water_balance = piece[DILUTION] / row[AREA] * mixing_time + change * change / 12 - change
    for k in range(len(gain)):
        excess[k] = uptake[k] * mixing_time + from_water_balance
    _roots(drift * drift, excess, root, decay)
    if change != 0:
        _correct_for_slope(drift * drift, drift * change, excess, root, decay, skew)
    else:
        for k in range(len(gain)):
            skew[k] = 0
    for k in range(len(gain)):
        gain[k] = _exp(-excess[k] * inverse(root[k] + drift))  # exp(drift - root)
    _propagate(root, decay, skew, conductance, drift_in, drift_out, admittance, gain)


@kernel
def sweep(chain: Chain, table: Array, s: Spectrum) -> Sweep:
    """The transform of the channel's response at each s, from the outlet up to the inlet."""
    count = len(chain.pieces)
    # One allocation serves them all, as it takes a good part of a short sweep's time.
    places = count + 1
    memory = np.empty((2 * places + len(table) + count * _WORK_ROWS, len(s)), np.complex128)
    gain = memory[:places]
    admittance = memory[places : 2 * places]
    uptake = memory[2 * places : 2 * places + len(table)]
    work = memory[2 * places + len(table) :].reshape(count, _WORK_ROWS, len(s))
    swept = Sweep(gain, admittance, uptake, work)
    _fill(swept, chain, table, s)
    return swept


@part
def _fill(swept: Sweep, chain: Chain, table: Array, s: Spectrum) -> None:
    gain, admittance, uptake, work = swept
    count = len(chain.pieces)
    for reach in range(len(table)):
        _uptake(s, table[reach], uptake[reach])

    # The outlet has a zero gradient, or else the one solution which dies away downstream:
    # A D C'/C = (Q - sqrt(Q^2 + 4 A^2 D g)) / 2, written so that nothing cancels.
    for k in range(len(s)):
        admittance[count, k] = 0
    if chain.unbounded:
        flow = chain.pieces[-1, FLOW_OUT]
        area = table[-1, AREA]
        spreading = area * table[-1, DISPERSION]
        for k in range(len(s)):
            sink = spreading * area * uptake[-1, k]
            admittance[count, k] = -2 * sink * inverse(flow + _sqrt(flow * flow + 4 * sink))

    for index in range(count - 1, -1, -1):
        reach = chain.reaches[index]
        for k in range(len(s)):
            admittance[index, k] = admittance[index + 1, k]
        piece = chain.pieces[index]
        _cross(piece, table[reach], uptake[reach], admittance[index], gain[index + 1], work[index])

    # A flux inlet has Q C - A D C' = Q C_inlet, and a concentration inlet has C = C_inlet.
    per_flow = 1 / chain.pieces[0, FLOW_IN] if chain.flux_inlet else 0.0
    for k in range(len(s)):
        gain[0, k] = inverse(1 - admittance[0, k] * per_flow)
    for index in range(count):
        above = gain[index]
        here = gain[index + 1]
        for k in range(len(s)):
            here[k] *= above[k]


@kernel
def terms_needed(chain: Chain, table: Array, frequencies: Frequencies) -> Indices:
    """The length of series that each station needs; zero where even the most is too few.

    The response only falls with frequency, so a few trials find the place.
    """
    terms = np.zeros(len(chain.stations), np.int64)
    # The first s stays at frequency zero, with which the others are compared.
    s = np.full(1 + _TRIED_AT_ONCE, complex(frequencies.damping))
    for start in range(0, len(_LADDER), _TRIED_AT_ONCE):
        trials = _LADDER[start : start + _TRIED_AT_ONCE]
        if trials[0] > frequencies.most_terms or terms.all():
            break
        for k, trial in enumerate(trials):
            s[k + 1] = complex(frequencies.damping, trial * frequencies.spacing)
        gain = sweep(chain, table, s).gain
        for station, piece in enumerate(chain.stations):
            negligible = frequencies.truncation**2 * squared_modulus(gain[piece + 1, 0])
            for k, trial in enumerate(trials):
                inlet_fall = min(1.0, frequencies.corner / (trial * frequencies.spacing))
                power = squared_modulus(gain[piece + 1, k + 1]) * inlet_fall**2
                if not terms[station] and trial <= frequencies.most_terms and power <= negligible:
                    terms[station] = trial
    return terms


@inlined
def block_of(frequencies: Frequencies, start: int, terms: int) -> Spectrum:
    """The values of s for one sweep, from the term `start` of a series of so many `terms`."""
    s = np.empty(min(BLOCK, terms - start), np.complex128)
    for k in range(len(s)):
        s[k] = complex(frequencies.damping, (start + k) * frequencies.spacing)
    return s


@kernel
def transfer(chain: Chain, table: Array, frequencies: Frequencies, terms: int) -> Spectrum:
    """C/C_inlet by station, at the first `terms` frequencies."""
    spectra = np.empty((len(chain.stations), terms), np.complex128)
    for start in range(0, terms, BLOCK):
        s = block_of(frequencies, start, terms)
        gain = sweep(chain, table, s).gain
        for station, piece in enumerate(chain.stations):
            for k in range(len(s)):
                spectra[station, start + k] = gain[piece + 1, k]
    return spectra
