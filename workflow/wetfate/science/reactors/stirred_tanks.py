"""The mass balances of a network's stirred tanks and dead zones: the choice of steps and solver."""

from typing import NamedTuple

import numpy as np

from wetfate.core.records import Array, Indices
from wetfate.science.compiled import compiled
from wetfate.science.reactors.dissolved_tanks import integrate_dissolved
from wetfate.science.reactors.sorbing_tanks import integrate_sorbing
from wetfate.science.reactors.tank_terms import (
    FIRST_SOLID,
    INFLOW_RATE,
    LOAD,
    OUTFLOW_RATE,
    RATE_FACTOR,
    SEEPAGE_RATE,
    STIFF,
    Tanks,
)

# The most of a tank that one Runge-Kutta step may replace. Below one, no mass can go negative.
# It is no round number, as a fit that starts from round ones would then take its first derivative
# across a change in the number of steps.
_TURNOVER = 0.50037
# A step that would need more Runge-Kutta steps than this is stiff, and is taken implicitly.
_MOST_SUBSTEPS = 32


class TanksRun(NamedTuple):
    """One compound's concentrations in the reactors, kg/m3, and where its mass went, kg."""

    concentration: Array  # by time and reactor
    outflow: Array  # by step
    reacted: Array  # the net loss on the biofilm, by step and reactor
    final_mass: Array  # by reactor
    sinks: Array  # at OUTFLOW, SEEPAGE and FIRST_SOLID onward


def bypassed(load: Array, initial_mass: Array) -> TanksRun:
    """The run of tanks that have no volume, so that the `load` of each step leaves at once."""
    reactors = len(initial_mass)
    return TanksRun(
        concentration=np.zeros((len(load) + 1, reactors)),
        outflow=load,
        reacted=np.zeros((len(load), reactors)),
        final_mass=initial_mass,
        sinks=np.zeros(FIRST_SOLID),
    )


def integrate(
    step: Array, volume: Array, forcing: Array, formed: Array, tanks: Tanks, initial_mass: Array
) -> TanksRun:
    """One compound's run, by classical Runge-Kutta, or by implicit Euler where that is stiff.

    `forcing` has a row for each step, and `formed` the mass that forms in each step and reactor.
    The sinks take the same steps as the reactors, so mass closes.
    """
    counts = _substep_counts(step, volume, forcing, tanks, initial_mass)
    is_plain = not len(tanks.capacity) and STIFF not in counts
    kernel = integrate_dissolved if is_plain else integrate_sorbing
    return TanksRun(*kernel(step, counts, volume, forcing, formed, tanks, initial_mass))


@compiled()
def _substep_counts(
    step: Array, volume: Array, forcing: Array, tanks: Tanks, initial_mass: Array
) -> Indices:
    """The Runge-Kutta steps within each step, from a bound on how fast any reactor loses mass."""
    shares = tanks.shares
    # Each of these is a flow over the share of the reactor that it drains, m3/s.
    biofilm = (tanks.clearance / shares).max()
    exchange = tanks.exchange_flow / shares.min()
    sorbed_decay_rate = tanks.decay_rates.sum()
    highest = (initial_mass / shares).max() / volume[0]  # concentration so far
    counts = np.empty(len(step), np.int64)
    for n in range(len(step)):
        if tanks.law.slope and forcing[n, INFLOW_RATE] > 0:
            highest = max(highest, forcing[n, LOAD] / forcing[n, INFLOW_RATE])
        steepest = tanks.law.constant + 2 * tanks.law.slope * highest
        through_flow = max(forcing[n, INFLOW_RATE], forcing[n, OUTFLOW_RATE]) / shares[0]
        levelling = abs(forcing[n, INFLOW_RATE] - forcing[n, OUTFLOW_RATE])
        drained = through_flow + levelling + forcing[n, SEEPAGE_RATE] + exchange
        turnover = drained + biofilm * forcing[n, RATE_FACTOR] * steepest
        fastest_rate = turnover / min(volume[n], volume[n + 1]) + sorbed_decay_rate
        needed = np.ceil(fastest_rate * step[n] / _TURNOVER)
        counts[n] = max(int(needed), 1) if needed <= _MOST_SUBSTEPS else STIFF
    return counts
