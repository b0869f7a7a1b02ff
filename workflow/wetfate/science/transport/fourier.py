"""Going between a record and its damped Fourier series, compiled."""

import numpy as np

from wetfate.core.records import Array, Indices
from wetfate.science.compiled import compiled
from wetfate.science.transport.transfer import (
    Chain,
    Frequencies,
    inlined,
    kernel,
    part,
    terms_needed,
    transfer,
)
from wetfate.science.transport.zones import Spectrum

# The rows of a Fourier basis.
_COS, _SIN, _UNDAMPING = range(3)


@compiled(fastmath={"contract", "reassoc"})
def knot_sum(time: Array, weight: Array, damping: float, spacing: float, terms: int) -> Spectrum:
    """The sum over knots of weight × exp(-s time), at s = damping + i k spacing.

    From one k to the next, each knot's term turns through a fixed angle, so that no sine or cosine
    is needed after the first.
    """
    real = weight * np.exp(-damping * time)
    imaginary = np.zeros(len(time))
    cos = np.cos(spacing * time)
    sin = np.sin(spacing * time)
    sums = np.empty(terms, np.complex128)
    for term in range(terms):
        real_sum = 0.0
        imaginary_sum = 0.0
        for knot in range(len(time)):
            x = real[knot]
            y = imaginary[knot]
            real_sum += x
            imaginary_sum += y
            real[knot] = x * cos[knot] + y * sin[knot]
            imaginary[knot] = y * cos[knot] - x * sin[knot]
        sums[term] = complex(real_sum, imaginary_sum)
    return sums


@compiled()
def undamp(grids: Array, period: float, damping: float, time: Array) -> Array:
    """Signals at any times, from a row each of even `grids` over one period of their damped form.

    It is Lagrange's polynomial through the six nearest points, and zero up to time zero.
    """
    signals = np.zeros((len(grids), len(time)))
    for index, instant in enumerate(time):
        if instant <= 0:
            continue
        position = instant / period * grids.shape[1]
        cell = int(position)
        # How far the instant lies past each of the points, from cell - 2 (a) to cell + 3 (f).
        c = position - cell
        a = c + 2
        b = c + 1
        d = c - 1
        e = c - 2
        f = c - 3
        undamping = np.exp(damping * instant)
        outer = b * c * d * e * undamping / 120
        middle = a * c * d * f * undamping / 24
        inner = a * b * e * f * undamping / 12
        for row in range(len(grids)):
            signals[row, index] = (
                (grids[row, cell + 3] * a - grids[row, cell - 2] * f) * outer
                + (grids[row, cell - 1] * e - grids[row, cell + 2] * b) * middle
                + (grids[row, cell + 1] * c - grids[row, cell] * d) * inner
            )
    return signals


@inlined
def _horner_step(x: float, y: float, cos: float, sin: float, term: complex) -> tuple[float, float]:
    """The two parts of (x + i y)(cos + i sin) + term. In this order it takes four instructions."""
    real = term.real + x * cos - y * sin
    imaginary = term.imag + x * sin + y * cos
    return real, imaginary


@part
def _sum_series(series: Spectrum, cos: Array, sin: Array, real: Array, imaginary: Array) -> None:
    """Set `real` to the real part of the sum of series[k] z^k, at each z = cos + i sin.

    It is Horner's rule, four terms to each pass over the times. `imaginary` is scratch.
    """
    real[:] = 0
    imaginary[:] = 0
    for k in range(len(series) - 4, -1, -4):
        first = series[k + 3]
        second = series[k + 2]
        third = series[k + 1]
        fourth = series[k]
        for i in range(len(real)):
            x, y = _horner_step(real[i], imaginary[i], cos[i], sin[i], first)
            x, y = _horner_step(x, y, cos[i], sin[i], second)
            x, y = _horner_step(x, y, cos[i], sin[i], third)
            real[i], imaginary[i] = _horner_step(x, y, cos[i], sin[i], fourth)


@kernel
def sum_spectra(
    gains: Spectrum,
    terms: Indices,
    inlet_spectrum: Spectrum,
    basis: Array,
    curve_ends: Indices,
    curves: Array,
) -> None:
    """Fill `curves` with each station's answer to the inlet, up to its place in `curve_ends`.

    `gains` has a row for each station, which is overwritten, and whose first `terms` count.
    `basis` is the Fourier basis of the curves' times.
    """
    scratch = np.empty(len(curves))
    start = 0
    for station, end in enumerate(curve_ends):
        series = gains[station, : terms[station]]
        for k in range(len(series)):
            series[k] *= inlet_spectrum[k]
        series[0] *= 0.5
        curve = curves[start:end]
        _sum_series(series, basis[_COS, start:end], basis[_SIN, start:end], curve, scratch)
        for i in range(len(curve)):
            curve[i] *= basis[_UNDAMPING, start + i]
        start = end


@kernel
def respond(
    chain: Chain,
    tables: Array,
    frequencies: Frequencies,
    inlet_spectrum: Spectrum,
    basis: Array,
    curve_ends: Indices,
    curves: Array,
) -> int:
    """Zero once `curves` is filled, or else how many terms of `inlet_spectrum` it needs first.

    `curves` gets a row for each table, as from `sum_spectra`, or of NaN if it cannot be resolved.
    """
    for row in range(len(tables)):
        terms = terms_needed(chain, tables[row], frequencies)
        if not terms.all():
            curves[row] = np.nan
            continue
        if terms.max() > len(inlet_spectrum):
            return int(terms.max())
        gains = transfer(chain, tables[row], frequencies, terms.max())
        sum_spectra(gains, terms, inlet_spectrum, basis, curve_ends, curves[row])
    return 0
