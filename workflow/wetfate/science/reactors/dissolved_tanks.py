"""The fast solver of stirred tanks in which nothing sorbs and no step is stiff."""

import numpy as np

from wetfate.core.records import Array, Indices
from wetfate.science.compiled import compiled
from wetfate.science.kinetics.rate_laws import RateLaw, law_factor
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
    """The same as `integrate_sorbing`, for tanks that need neither sorbents nor implicit steps.

    No water flows upstream, so each tank and its dead zone take all four stages of a Runge-Kutta
    step before the next tank does. Their state then stays in the processor's registers.
    """
    count = tanks.main_count
    reactors = len(initial_mass)
    has_dead_zones = reactors > count
    share = tanks.shares[0]
    dead_share = tanks.shares[-1] if has_dead_zones else 0.0
    clearances = tanks.clearance
    law = tanks.law
    background = tanks.background
    per_share = 1 / tanks.shares
    mass = initial_mass.copy()
    concentration = np.empty((len(volume), reactors))
    concentration[0] = mass * per_share / volume[0]
    outflow = np.zeros(len(step))
    reacted = np.zeros((len(step), reactors))
    seeped = 0.0
    # In each stage: one over the basin's volume, and the load on the tank whose turn it is.
    per_volume = np.empty(4)
    arriving = np.empty(4)
    per_volume[3] = 1 / volume[0]
    for n in range(len(step)):
        per_step = 1 / step[n]
        per_substep = 1 / substep_counts[n]
        dt = step[n] * per_substep
        rise = (volume[n + 1] - volume[n]) * per_substep
        rate_factor = forcing[n, RATE_FACTOR]
        seepage = forcing[n, SEEPAGE_RATE]
        net_inflow = forcing[n, INFLOW_RATE] - forcing[n, OUTFLOW_RATE]
        kept = (share + dead_share) * net_inflow  # by each tank and its dead zone
        to_dead = tanks.exchange_flow + max(dead_share * net_inflow, 0.0)
        from_dead = tanks.exchange_flow + max(-dead_share * net_inflow, 0.0)
        for substep in range(substep_counts[n]):
            per_volume[0] = per_volume[3]
            per_volume[1] = per_volume[2] = 1 / (volume[n] + (substep + 0.5) * rise)
            per_volume[3] = 1 / (volume[n] + (substep + 1) * rise)
            for stage in range(4):
                arriving[stage] = forcing[n, LOAD]
            for main in range(count):
                dead = main + count if has_dead_zones else main
                onward = forcing[n, OUTFLOW_RATE] + (count - 1 - main) * kept
                drained = onward + to_dead + share * seepage
                clearance = clearances[main] * rate_factor
                forming = formed[n, main] * per_step
                start = mass[main]
                slope = change = lost = dead_slope = dead_change = dead_lost = 0.0
                for stage in range(4):
                    ahead = AHEAD[stage] * dt
                    weight = WEIGHTS[stage] * dt
                    in_main = (start + ahead * slope) * (per_volume[stage] * per_share[main])
                    gained = arriving[stage] + forming
                    if has_dead_zones:
                        dead_mass = mass[dead] + ahead * dead_slope
                        in_dead = dead_mass * (per_volume[stage] * per_share[dead])
                        dead_clearance = clearances[dead] * rate_factor
                        biofilm = _biofilm_loss(law, dead_clearance, in_dead, background)
                        dead_slope = formed[n, dead] * per_step + to_dead * in_main - biofilm
                        dead_slope -= (from_dead + dead_share * seepage) * in_dead
                        gained += from_dead * in_dead
                        dead_change += weight * dead_slope
                        dead_lost += weight * biofilm
                        seeped += weight * dead_share * seepage * in_dead
                    biofilm = _biofilm_loss(law, clearance, in_main, background)
                    slope = gained - drained * in_main - biofilm
                    change += weight * slope
                    lost += weight * biofilm
                    seeped += weight * share * seepage * in_main
                    arriving[stage] = onward * in_main
                mass[main] = start + change
                reacted[n, main] += lost
                if has_dead_zones:
                    mass[dead] += dead_change
                    reacted[n, dead] += dead_lost
            for stage in range(4):
                outflow[n] += WEIGHTS[stage] * dt * arriving[stage]
        for i in range(reactors):
            concentration[n + 1, i] = mass[i] * per_share[i] * per_volume[3]
    sinks = np.zeros(FIRST_SOLID)
    sinks[OUTFLOW] = outflow.sum()
    sinks[SEEPAGE] = seeped
    return concentration, outflow, reacted, mass, sinks


@compiled(error_model="numpy")
def _biofilm_loss(law: RateLaw, clearance: float, concentration: float, background: float) -> float:
    """The loss k_a S_a (C - C*) under a rate law, kg/s."""
    if law.slope or law.saturation:
        clearance *= law_factor(law, concentration)
    return clearance * (concentration - background)
