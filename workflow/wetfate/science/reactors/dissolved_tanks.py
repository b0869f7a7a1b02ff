"""The fast solver of stirred tanks in which nothing sorbs and no step is stiff."""

import numpy as np

from wetfate.core.records import Array, Indices
from wetfate.science.compiled import compiled
from wetfate.science.kinetics.rate_laws import law_factor
from wetfate.science.reactors.tank_terms import (
    AHEAD,
    FIRST_SOLID,
    INFLOW_RATE,
    LOAD,
    OUTFLOW,
    OUTFLOW_RATE,
    RATE_FACTOR,
    SEEPAGE,
    SEEPAGE_RATE,
    WEIGHTS,
    Tanks,
)


@compiled(error_model="numpy")
def integrate_dissolved(
    step: Array,
    substep_counts: Indices,
    volume: Array,
    forcing: Array,
    formed: Array,
    tanks: Tanks,
    initial_mass: Array,
) -> tuple[Array, Array, Array, Array, Array]:
    """The same as `integrate_sorbing` without sorbents or stiff steps, and much faster."""
    count = tanks.main_count
    reactors = len(initial_mass)
    shares = tanks.shares
    per_share = 1 / shares
    clearance = tanks.clearance
    mass = initial_mass.copy()
    slope = np.zeros(reactors)
    change = np.zeros(reactors)
    concentration = np.empty((len(volume), reactors))
    concentration[0] = mass * per_share / volume[0]
    outflow = np.zeros(len(step))
    reacted = np.zeros((len(step), reactors))
    seeped = 0.0
    dead_share = shares[-1] if reactors > count else 0.0
    for n in range(len(step)):
        per_step = 1 / step[n]
        dt = step[n] / substep_counts[n]
        rise = (volume[n + 1] - volume[n]) / substep_counts[n]
        net_inflow = forcing[n, INFLOW_RATE] - forcing[n, OUTFLOW_RATE]
        kept = (shares[0] + dead_share) * net_inflow  # by each tank and its dead zone
        to_dead = tanks.exchange_flow + max(dead_share * net_inflow, 0.0)
        from_dead = tanks.exchange_flow + max(-dead_share * net_inflow, 0.0)
        for substep in range(substep_counts[n]):
            for stage in range(4):
                ahead = AHEAD[stage] * dt
                weight = WEIGHTS[stage] * dt
                per_volume = 1 / (volume[n] + (substep + AHEAD[stage]) * rise)
                arriving = forcing[n, LOAD]
                for main in range(count):
                    dead = main + count
                    in_main = (mass[main] + ahead * slope[main]) * (per_volume * per_share[main])
                    leaving = (forcing[n, OUTFLOW_RATE] + (count - 1 - main) * kept) * in_main
                    gained = arriving - leaving
                    arriving = leaving
                    in_dead = exchanged = 0.0
                    if dead_share:
                        in_dead = (mass[dead] + ahead * slope[dead]) * per_volume * per_share[dead]
                        exchanged = to_dead * in_main - from_dead * in_dead
                    for zone in range(2):
                        if zone and not dead_share:
                            break
                        i = dead if zone else main
                        dissolved = in_dead if zone else in_main
                        rate = clearance[i] * forcing[n, RATE_FACTOR]
                        rate *= law_factor(tanks.law, dissolved)
                        biofilm = rate * (dissolved - tanks.background)
                        seeping = shares[i] * forcing[n, SEEPAGE_RATE] * dissolved
                        carried = exchanged if zone else gained - exchanged
                        slope[i] = carried + formed[n, i] * per_step - biofilm - seeping
                        change[i] += weight * slope[i]
                        reacted[n, i] += weight * biofilm
                        seeped += weight * seeping
                outflow[n] += weight * arriving
            for i in range(reactors):
                mass[i] += change[i]
                change[i] = 0.0
        for i in range(reactors):
            concentration[n + 1, i] = mass[i] * per_share[i] / volume[n + 1]
    sinks = np.zeros(FIRST_SOLID)
    sinks[OUTFLOW] = outflow.sum()
    sinks[SEEPAGE] = seeped
    return concentration, outflow, reacted, mass, sinks
