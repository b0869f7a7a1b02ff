"""Exact derivatives of a channel's transfer function, compiled.

A piece feels its reach in only two ways: through its conductance K = A D/L, and through its sink
e = (g + dilution/A) L^2/D. Its gain G, and the admittance Y at its inlet, follow from those two and
from the admittance at its outlet. Their partial derivatives are found once. Each parameter then
takes one tangent sweep, which has no root and no exponential.
"""

import numpy as np

from wetfate.core.records import Array
from wetfate.science.transport import transfer as layout
from wetfate.science.transport.transfer import (
    AREA,
    BLOCK,
    DILUTION,
    DISPERSION,
    FLOW_IN,
    FLOW_OUT,
    LENGTH,
    SMALL_Z_SQUARED,
    Chain,
    Frequencies,
    Spectrum,
    Sweep,
    block_of,
    inlined,
    inverse,
    kernel,
    part,
    squared_modulus,
    sweep,
)

# A piece's partial derivatives are those of ln G and of Y,
_OF_GAIN, _OF_ADMITTANCE = range(2)
# by e, by ln K, and by the admittance at its outlet.
_BY_SINK, _BY_CONDUCTANCE, _BY_OUTLET = range(3)


@part
def _add_zone_change(
    s: Spectrum,
    rates: tuple[float, float, float],
    changes: tuple[float, float, float],
    total: Spectrum,
) -> None:
    """Add the derivative of one zone's term in g(s), from those of its entry, release and loss."""
    entry, release, loss = rates
    entry_change, release_change, loss_change = changes
    if not (entry or entry_change):
        return
    for k in range(len(s)):
        turnover = s[k] + loss
        lag = inverse(turnover + release)
        of_rates = entry * (release * loss_change - turnover * release_change) * lag
        total[k] += (entry_change * turnover + of_rates) * lag


@part
def _uptake_change(s: Spectrum, row: Array, direction: Array, change: Spectrum) -> None:
    """Set `change` to the derivative of g(s) along a `direction` in a row of the table."""
    for k in range(len(s)):
        change[k] = direction[layout.DECAY_RATE]
    storage_loss = row[layout.STORAGE_DECAY_RATE] + row[layout.STORAGE_SORPTION_RATE]
    storage_loss_change = (
        direction[layout.STORAGE_DECAY_RATE] + direction[layout.STORAGE_SORPTION_RATE]
    )

    if row[layout.STORAGE_AREA] > 0:
        storage_area = max(row[layout.STORAGE_AREA], layout.LEAST_STORAGE_AREA)
        entry = row[layout.EXCHANGE_RATE]
        entry_change = direction[layout.EXCHANGE_RATE]
        release = entry * row[AREA] / storage_area
        flux_change = entry_change * row[AREA] + entry * direction[AREA]
        release_change = (flux_change - release * direction[layout.STORAGE_AREA]) / storage_area
        changes = (entry_change, release_change, storage_loss_change)
        _add_zone_change(s, (entry, release, storage_loss), changes, change)

    capacity = row[layout.SORPTION_CAPACITY]
    release = row[layout.SORPTION_RATE]
    release_change = direction[layout.SORPTION_RATE]
    entry_change = direction[layout.SORPTION_CAPACITY] * release + capacity * release_change
    changes = (entry_change, release_change, 0.0)
    _add_zone_change(s, (capacity * release, release, 0.0), changes, change)

    for zone in range(layout.FIRST_ZONE, len(row), layout.ZONE_WIDTH):
        capacity = row[zone + layout.CAPACITY]
        release = row[zone + layout.RELEASE_RATE]
        release_change = direction[zone + layout.RELEASE_RATE]
        entry_change = direction[zone + layout.CAPACITY] * release + capacity * release_change
        loss = row[zone + layout.LOSS_RATE]
        loss_change = direction[zone + layout.LOSS_RATE]
        if not row[zone + layout.IS_SORBENT]:
            loss += storage_loss
            loss_change += storage_loss_change
        changes = (entry_change, release_change, loss_change)
        _add_zone_change(s, (capacity * release, release, loss), changes, change)


@inlined
def _slope_terms(z: complex, slope: float, skew: complex) -> tuple[complex, complex, complex]:
    """The derivatives of a sloping piece's skew by z, and of its shift by z and by ln K.

    The skew is slope f1/2 and the shift -slope^2 f2/12, where f1 = (root coth(root) - 1)/z and
    f2 = (1 - 3 f1)/z. So df1/dz = (f2 - f1^2)/2. The slope goes with 1/K^2.
    """
    first_order = skew * (2 / slope)
    if squared_modulus(z) < SMALL_Z_SQUARED:
        second_order = 1 / 15 - z * (2 / 315)
        first_by_z = complex(-1 / 45)
        second_by_z = complex(-2 / 315)
    else:
        per_z = inverse(z)
        second_order = (1 - 3 * first_order) * per_z
        first_by_z = 0.5 * (second_order - first_order * first_order)
        second_by_z = -(3 * first_by_z + second_order) * per_z
    squared = slope * slope
    return slope / 2 * first_by_z, -squared / 12 * second_by_z, squared / 3 * second_order


@part
def _linearise(
    piece: Array, row: Array, swept: Sweep, index: int, reach: int, of: Spectrum
) -> None:
    """Set `of` to the partial derivatives of the piece of this `index`.

    In the terms of `transfer._cross`, let h = root coth(root), q = h^2 - z, and y = w'/w. Then

        G = exp(drift) sqrt(q) / V,   y(inlet) = skew - h + q / V,   V = h + skew - y(outlet)

    With f = (h - 1)/z, dh/dz = (1 - h f)/2 and d(ln q)/dz = -f. Every drift goes with 1/K.
    """
    conductance = row[AREA] * row[DISPERSION] / piece[LENGTH]
    mixing_time = piece[LENGTH] * piece[LENGTH] / row[DISPERSION]
    drift_in = piece[FLOW_IN] / (2 * conductance)
    drift_out = piece[FLOW_OUT] / (2 * conductance)
    drift = (drift_in + drift_out) / 2
    change = drift_out - drift_in
    z_of_drifts = drift * drift + change * change / 12 - change
    z_by_conductance = change - 2 * drift * drift - change * change / 6

    for k in range(swept.gain.shape[1]):
        root = swept.work[index, layout.ROOT, k]
        decay = swept.work[index, layout.DECAY, k]
        skew = swept.work[index, layout.SKEW, k]
        skew_by_z = shift_by_z = shift_by_conductance = 0j
        if change != 0:
            sink = (swept.uptake[reach, k] + piece[DILUTION] / row[AREA]) * mixing_time
            skew_by_z, shift_by_z, shift_by_conductance = _slope_terms(
                z_of_drifts + sink, drift * change, skew
            )
        ratio = root * inverse(1 - decay)
        h = ratio * (1 + decay)
        f = (h - 1) * inverse(root * root)
        h_by_z = 0.5 * (1 - h * f)
        gradient_out = swept.admittance[index + 1, k] * (1 / conductance) - drift_out
        per_value = inverse(h + skew - gradient_out)
        coupling = 4 * decay * ratio * ratio * per_value  # q / V

        # By e, which moves z alone.
        z_change = 1 + shift_by_z
        log_value = (h_by_z * z_change + skew_by_z) * per_value
        gain = -0.5 * f * z_change - log_value
        gradient = skew_by_z - h_by_z * z_change - coupling * (f * z_change + log_value)
        of[_OF_GAIN, _BY_SINK, k] = gain
        of[_OF_ADMITTANCE, _BY_SINK, k] = conductance * gradient

        # By ln K, which moves z as e does, and also the slope and both gradients.
        gain *= z_by_conductance
        gradient *= z_by_conductance
        z_change = shift_by_conductance
        log_value = (h_by_z * z_change - 2 * skew + gradient_out) * per_value
        gain -= drift + 0.5 * f * z_change + log_value
        gradient -= 2 * skew + h_by_z * z_change + coupling * (f * z_change + log_value)
        of[_OF_GAIN, _BY_CONDUCTANCE, k] = gain
        of[_OF_ADMITTANCE, _BY_CONDUCTANCE, k] = swept.admittance[index, k] + conductance * (
            gradient - drift_in
        )

        of[_OF_GAIN, _BY_OUTLET, k] = per_value * (1 / conductance)
        of[_OF_ADMITTANCE, _BY_OUTLET, k] = coupling * per_value


@part
def _tangent_sweep(
    chain: Chain,
    table: Array,
    direction: Array,
    s: Spectrum,
    swept: Sweep,
    partials: Spectrum,
    log_gain: Spectrum,
    scratch: Spectrum,
) -> None:
    """Set `log_gain` to the derivative of ln(C/C_inlet) along a direction, as `Sweep.gain`."""
    count = len(chain.pieces)
    uptake_change = scratch[0]
    admittance = scratch[1]
    for k in range(len(s)):
        admittance[k] = 0
    is_moved = False
    for index in range(count - 1, -1, -1):
        reach = chain.reaches[index]
        row = table[reach]
        log_area = direction[reach, AREA] / row[AREA]
        log_dispersion = direction[reach, DISPERSION] / row[DISPERSION]
        log_conductance = log_area + log_dispersion
        uptake = swept.uptake[reach]
        if index == count - 1 or reach != chain.reaches[index + 1]:
            is_moved = False
            for column in range(len(row)):
                is_moved |= direction[reach, column] != 0
            if is_moved:
                _uptake_change(s, row, direction[reach], uptake_change)

        if is_moved and chain.unbounded and index == count - 1:
            # Below the last piece, Y^2 - Q Y = A^2 D g.
            spreading = row[AREA] * row[AREA] * row[DISPERSION]
            for k in range(len(s)):
                sink = spreading * (uptake_change[k] + uptake[k] * (log_area + log_conductance))
                slope = 2 * swept.admittance[count, k] - chain.pieces[index, FLOW_OUT]
                admittance[k] = sink * inverse(slope)

        gain = log_gain[index + 1]
        of_gain = partials[index, _OF_GAIN]
        of_admittance = partials[index, _OF_ADMITTANCE]
        for k in range(len(s)):
            gain[k] = of_gain[_BY_OUTLET, k] * admittance[k]
            admittance[k] *= of_admittance[_BY_OUTLET, k]
        if is_moved:
            mixing_time = chain.pieces[index, LENGTH] ** 2 / row[DISPERSION]
            of_dilution = chain.pieces[index, DILUTION] / row[AREA] * log_conductance
            for k in range(len(s)):
                sink = mixing_time * (uptake_change[k] - uptake[k] * log_dispersion - of_dilution)
                gain[k] += of_gain[_BY_SINK, k] * sink
                gain[k] += of_gain[_BY_CONDUCTANCE, k] * log_conductance
                admittance[k] += of_admittance[_BY_SINK, k] * sink
                admittance[k] += of_admittance[_BY_CONDUCTANCE, k] * log_conductance

    per_flow = 1 / chain.pieces[0, FLOW_IN] if chain.flux_inlet else 0.0
    for k in range(len(s)):
        log_gain[0, k] = swept.gain[0, k] * admittance[k] * per_flow
    for index in range(count):
        for k in range(len(s)):
            log_gain[index + 1, k] += log_gain[index, k]


@kernel
def transfer_derivatives(
    chain: Chain, table: Array, directions: Array, frequencies: Frequencies, terms: int
) -> Spectrum:
    """The derivatives of C/C_inlet by direction and station, at the first `terms` frequencies."""
    count = len(chain.pieces)
    derivatives = np.empty((len(directions), len(chain.stations), terms), np.complex128)
    for start in range(0, terms, BLOCK):
        s = block_of(frequencies, start, terms)
        swept = sweep(chain, table, s)
        partials = np.empty((count, 2, 3, len(s)), np.complex128)
        for index in range(count):
            reach = chain.reaches[index]
            _linearise(chain.pieces[index], table[reach], swept, index, reach, partials[index])
        log_gain = np.empty((count + 1, len(s)), np.complex128)
        scratch = np.empty((2, len(s)), np.complex128)
        for row in range(len(directions)):
            _tangent_sweep(chain, table, directions[row], s, swept, partials, log_gain, scratch)
            for station, piece in enumerate(chain.stations):
                for k in range(len(s)):
                    change = swept.gain[piece + 1, k] * log_gain[piece + 1, k]
                    derivatives[row, station, start + k] = change
    return derivatives
