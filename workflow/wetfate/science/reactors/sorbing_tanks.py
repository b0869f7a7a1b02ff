"""The solver of stirred tanks with Freundlich sorption, or with steps that are stiff.

The state of a reactor is its whole mass, dissolved and sorbed. Equation 15 of Alvord and Kadlec
(1996) follows concentration instead, and so cannot start from clean water.
"""

from math import exp, log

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
    STIFF,
    WEIGHTS,
    Tanks,
)

# A stiff step is taken in this many implicit ones, so the work is bounded whatever the rates.
_IMPLICIT_SUBSTEPS = 16
# A mass, kg, under which sorption is ignored, since its powers would underflow.
_NEGLIGIBLE_MASS = 1e-200
# Newton's method squares the error, so a step in ln C of this size leaves about 1e-10.
_NEWTON_TOLERANCE = 1e-5


@compiled()
def integrate_sorbing(
    step: Array,
    substep_counts: Indices,
    volume: Array,
    forcing: Array,
    formed: Array,
    tanks: Tanks,
    initial_mass: Array,
) -> tuple[Array, Array, Array, Array, Array]:
    """The fields of TanksRun."""
    reactors = len(initial_mass)
    state = np.zeros(reactors + FIRST_SOLID + len(tanks.decay_rates))
    state[:reactors] = initial_mass
    trial = np.zeros(reactors)
    slope = np.zeros(len(state))
    change = np.zeros(len(state))
    dissolved = np.zeros(reactors)
    biofilm = np.zeros(reactors)
    sorbed = np.zeros_like(tanks.capacity)
    _equilibrate(state, volume[0], tanks, dissolved, sorbed)

    concentration = np.zeros((len(volume), reactors))
    concentration[0] = dissolved
    outflow = np.zeros(len(step))
    reacted = np.zeros((len(step), reactors))
    for n in range(len(step)):
        is_stiff = substep_counts[n] == STIFF
        substeps = _IMPLICIT_SUBSTEPS if is_stiff else substep_counts[n]
        dt = step[n] / substeps
        rise = (volume[n + 1] - volume[n]) / substeps
        earlier_outflow = state[reactors + OUTFLOW]
        for substep in range(substeps):
            end_volume = volume[n] + (substep + 1) * rise
            if is_stiff:
                for i in range(reactors):
                    state[i] += formed[n, i] / substeps
                _implicit_step(state, end_volume, dissolved, sorbed, forcing[n], dt, tanks, biofilm)
                for i in range(reactors):
                    reacted[n, i] += biofilm[i]
                _equilibrate(state, end_volume, tanks, dissolved, sorbed)
                continue
            for stage in range(4):
                if stage:
                    for i in range(reactors):
                        trial[i] = state[i] + AHEAD[stage] * dt * slope[i]
                    stage_volume = volume[n] + (substep + AHEAD[stage]) * rise
                    _equilibrate(trial, stage_volume, tanks, dissolved, sorbed)
                _mass_rates(dissolved, sorbed, forcing, n, tanks, biofilm, slope)
                for i in range(reactors):
                    slope[i] += formed[n, i] / step[n]
                    reacted[n, i] += WEIGHTS[stage] * dt * biofilm[i]
                for i in range(len(state)):
                    change[i] += WEIGHTS[stage] * dt * slope[i]
            for i in range(len(state)):
                state[i] += change[i]
                change[i] = 0.0
            _equilibrate(state, end_volume, tanks, dissolved, sorbed)
        for i in range(reactors):
            concentration[n + 1, i] = dissolved[i]
        outflow[n] = state[reactors + OUTFLOW] - earlier_outflow
    return concentration, outflow, reacted, state[:reactors], state[reactors:]


@compiled(error_model="numpy")
def _implicit_step(
    state: Array,
    volume: float,
    dissolved: Array,
    sorbed: Array,
    forcing: Array,
    dt: float,
    tanks: Tanks,
    biofilm: Array,
) -> None:
    """Advance the `state` by implicit Euler to a `volume`, and set the mass lost on each `biofilm`.

    It has the terms of `_mass_rates`, with the ratio of sorbed to dissolved and the factor of the
    rate law held. No mass goes negative at any `dt`, and a steady state is exact.
    """
    shares = tanks.shares
    reactors = len(dissolved)
    gain = dt * (forcing[INFLOW_RATE] - forcing[OUTFLOW_RATE])
    arriving = dt * forcing[LOAD]
    for main in range(tanks.main_count):
        dead = main + tanks.main_count
        has_dead_zone = dead < reactors
        # Each reactor's balance is: mass before + mass in = C (holding + water out), in kg.
        main_holding = dead_holding = 1.0
        for i in range(main, reactors, tanks.main_count):
            biofilm[i] = dt * tanks.clearance[i] * forcing[RATE_FACTOR]
            biofilm[i] *= law_factor(tanks.law, dissolved[i])
            state[i] += biofilm[i] * tanks.background
            holding = shares[i] * (volume + dt * forcing[SEEPAGE_RATE]) + biofilm[i]
            for j in range(len(sorbed)):
                sorbed[j, i] = sorbed[j, i] / dissolved[i] if dissolved[i] > 0 else 0.0
                holding += sorbed[j, i] * (1 + dt * tanks.decay_rates[j])
            if i == main:
                main_holding = holding
            else:
                dead_holding = holding
        dead_share = shares[dead] if has_dead_zone else 0.0
        dead_mass = state[dead] if has_dead_zone else 0.0
        to_dead = dt * tanks.exchange_flow + max(dead_share * gain, 0.0)
        from_dead = dt * tanks.exchange_flow + max(-dead_share * gain, 0.0)
        share_downstream = (tanks.main_count - 1 - main) * (shares[main] + dead_share)
        leaving = dt * forcing[OUTFLOW_RATE] + share_downstream * gain
        returned = from_dead / (dead_holding + from_dead)
        drained = main_holding + leaving + to_dead * (1 - returned)
        dissolved[main] = (state[main] + arriving + returned * dead_mass) / drained
        if has_dead_zone:
            dissolved[dead] = (dead_mass + to_dead * dissolved[main]) / (dead_holding + from_dead)
        arriving = leaving * dissolved[main]
    state[reactors + OUTFLOW] += arriving

    for i in range(reactors):
        biofilm[i] *= dissolved[i] - tanks.background
        state[reactors + SEEPAGE] += dt * shares[i] * forcing[SEEPAGE_RATE] * dissolved[i]
        state[i] = shares[i] * volume * dissolved[i]
        for j in range(len(sorbed)):
            state[i] += sorbed[j, i] * dissolved[i]
            state[reactors + FIRST_SOLID + j] += (
                dt * tanks.decay_rates[j] * sorbed[j, i] * dissolved[i]
            )


@compiled()
def _equilibrate(mass: Array, volume: float, tanks: Tanks, dissolved: Array, sorbed: Array) -> None:
    """Set each reactor's `dissolved` concentration and `sorbed` masses from its whole mass.

    M = C V + sum of W K C^n: equations 12 and 6 of Alvord and Kadlec (1996). `dissolved` comes in
    as the first guess. ln M is convex in ln C, so Newton's method cannot fail.
    """
    capacity = tanks.capacity
    exponents = tanks.exponents
    for i in range(len(dissolved)):
        water = tanks.shares[i] * volume
        total_capacity = 0.0
        for j in range(len(exponents)):
            total_capacity += capacity[j, i]
            sorbed[j, i] = 0.0
        if mass[i] < _NEGLIGIBLE_MASS or not total_capacity:
            dissolved[i] = mass[i] / water if water else 0.0
            continue
        log_concentration = log(dissolved[i] if dissolved[i] > 0 else mass[i] / water)
        newton_step = 1.0
        while abs(newton_step) > _NEWTON_TOLERANCE:
            total = water * exp(log_concentration)
            derivative = total  # of the total, by ln C
            for j in range(len(exponents)):
                sorbed[j, i] = capacity[j, i] * exp(exponents[j] * log_concentration)
                total += sorbed[j, i]
                derivative += exponents[j] * sorbed[j, i]
            newton_step = log(mass[i] / total) * total / derivative
            log_concentration += newton_step
        # The last step is small enough to be taken as linear.
        for j in range(len(exponents)):
            sorbed[j, i] *= 1 + exponents[j] * newton_step
        dissolved[i] = exp(log_concentration)


@compiled()
def _mass_rates(
    dissolved: Array,
    sorbed: Array,
    forcing: Array,
    n: int,
    tanks: Tanks,
    biofilm: Array,
    rate: Array,
) -> None:
    """Set the `rate` at which each reactor and sink gains mass in step `n`, kg/s.

    dM/dt = sum of Q_in C_in - sum of Q_out C_out - k_a S_a (C - C*) - sum of k_d W C_s. With
    C* = 0 it is equation 14 of Alvord and Kadlec (1996), with the rates of their equations 2 and 8.
    `biofilm` is set to each reactor's k_a S_a (C - C*).
    """
    inflow = forcing[n, INFLOW_RATE]
    outflow = forcing[n, OUTFLOW_RATE]
    seepage = forcing[n, SEEPAGE_RATE]
    arriving = forcing[n, LOAD]
    shares = tanks.shares
    clearance = tanks.clearance
    decay_rates = tanks.decay_rates
    reactors = len(dissolved)
    for sink in range(reactors, len(rate)):
        rate[sink] = 0.0
    for i in range(reactors):
        biofilm[i] = clearance[i] * forcing[n, RATE_FACTOR] * (dissolved[i] - tanks.background)
        biofilm[i] *= law_factor(tanks.law, dissolved[i])
        rate[i] = -biofilm[i] - shares[i] * seepage * dissolved[i]
        rate[reactors + SEEPAGE] += shares[i] * seepage * dissolved[i]
        for j in range(len(decay_rates)):
            rate[i] -= decay_rates[j] * sorbed[j, i]
            rate[reactors + FIRST_SOLID + j] += decay_rates[j] * sorbed[j, i]

    for main in range(tanks.main_count):
        share = shares[main]
        dead = main + tanks.main_count
        if dead < reactors:
            share += shares[dead]
            # The level is the same everywhere, so each reactor takes its share of the net inflow.
            levelling_flow = shares[dead] * (inflow - outflow)
            source = main if levelling_flow > 0 else dead
            exchanged = tanks.exchange_flow * (dissolved[main] - dissolved[dead])
            to_dead_zone = exchanged + levelling_flow * dissolved[source]
            rate[main] -= to_dead_zone
            rate[dead] += to_dead_zone
        share_downstream = (tanks.main_count - 1 - main) * share
        leaving = (outflow + share_downstream * (inflow - outflow)) * dissolved[main]
        rate[main] += arriving - leaving
        arriving = leaving
    rate[reactors + OUTFLOW] = arriving
