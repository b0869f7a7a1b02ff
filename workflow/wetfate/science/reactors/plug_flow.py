"""The plug-flow section of a network under a changing water budget, as a queue of parcels.

Each step's inflow is one parcel, which carries every compound. Rain and evaporation change the
volumes of all parcels alike.
"""

from math import exp
from typing import NamedTuple

import numpy as np

from wetfate.core.records import Array, Indices
from wetfate.science.compiled import compiled
from wetfate.science.kinetics.rate_laws import RateLaw, law_factor
from wetfate.science.reactors.water_budget import WaterBudget

NO_PRODUCT = -1
# The columns of the totals of each compound.
SEEPAGE, BIOFILM, FORMED = range(3)
# The most of the section's water that half a step's weather may make up, so that it never empties.
_MOST_WEATHER = 0.9
# The least volume, as a share of that at the end of the step, so that it can be divided by.
_LEAST_VOLUME = 1e-9
# A parcel takes in further steps' inflow until it is this share of the section. That bounds the
# number of parcels, and so the work, however slow the flow.
_LEAST_PARCEL = 1e-3


class Parcels(NamedTuple):
    """The water in the section, oldest first."""

    volume: Array  # m3, by parcel
    mass: Array  # kg, by compound and parcel


class Reactions(NamedTuple):
    """The loss of each compound in the section. A product comes after whatever forms it."""

    clearance: Array  # k_a S_a by compound and step, m3/s
    background: Array  # C* by compound, kg/m3
    product: Indices  # the compound that each one's loss becomes, or NO_PRODUCT
    laws: Array  # the fields of a RateLaw, by compound


class PlugFlowRun(NamedTuple):
    """What passed through the section, by compound, and what it holds at the end."""

    outflow: Array  # kg in each step
    outlet: Array  # kg/m3 in each step: of the water that left, or else of the next to leave
    totals: Array  # kg, in the columns SEEPAGE, BIOFILM and FORMED
    parcels: Parcels


def route_plug_flow(
    share: float, water: WaterBudget, load: Array, reactions: Reactions, initial: Parcels
) -> PlugFlowRun:
    """The masses that leave, stay in and are lost from a section with this `share` of the basin.

    `load` is the mass that enters, kg, by compound and step. Each parcel decays as
    C - C* = (C_0 - C*) exp(-k_a S_a t / V). With C* = 0 that is equations 4 and 5 of Alvord and
    Kadlec (1996).
    """
    step = np.diff(water.time)
    # The water level is the same everywhere, so this much passes the end of the section.
    passing = water.inflow + share * (water.outflow - water.inflow)
    outflow, outlet, totals, volume, mass = _route_parcels(
        volume=share * water.volume,
        entering=water.inflow * step,
        leaving=passing * step,
        seeping=share * water.seepage * step,
        cleared=reactions.clearance * step,
        background=reactions.background,
        product=reactions.product,
        laws=reactions.laws,
        load=load,
        initial=initial,
    )
    return PlugFlowRun(outflow=outflow, outlet=outlet, totals=totals, parcels=Parcels(volume, mass))


@compiled()
def _route_parcels(
    volume: Array,
    entering: Array,
    leaving: Array,
    seeping: Array,
    cleared: Array,
    background: Array,
    product: Indices,
    laws: Array,
    load: Array,
    initial: Parcels,
) -> tuple[Array, Array, Array, Array, Array]:
    """The fields of PlugFlowRun, from the volumes of water that move in each step, m3."""
    compounds, steps = load.shape
    oldest = 0
    count = len(initial.volume)  # of the parcels that have entered
    parcel_volume = np.zeros(count + steps)
    parcel_volume[:count] = initial.volume
    mass = np.zeros((compounds, count + steps))
    mass[:, :count] = initial.mass
    formed = np.zeros_like(mass)
    outflow = np.zeros_like(load)
    outlet = np.zeros_like(load)
    totals = np.zeros((compounds, 3))
    for n in range(steps):
        start = volume[n]
        end = volume[n + 1]
        # Half of the step's weather and loss comes before the parcels move, and half after.
        weather = (end - start - entering[n] + leaving[n]) / 2
        weather = min(max(weather, -_MOST_WEATHER * start), _MOST_WEATHER * end)
        first_half = (start, start + weather)
        second_half = (start + weather + entering[n] - leaving[n], end)
        for half, (before, after) in enumerate((first_half, second_half)):
            before = max(before, _LEAST_VOLUME * end)
            for compound in range(compounds):
                # Half of the step's volumes, over the mean volume of that half.
                _react(
                    parcel_volume[oldest:count],
                    mass[compound, oldest:count],
                    formed[compound, oldest:count],
                    formed[product[compound], oldest:count],
                    product[compound] != NO_PRODUCT,
                    seeping[n] / (before + after),
                    cleared[compound, n] / (before + after),
                    background[compound] * (before + after) / (2 * before),
                    RateLaw(laws[compound, 0], laws[compound, 1], laws[compound, 2]),
                    totals[compound],
                )
            for parcel in range(oldest, count):
                parcel_volume[parcel] *= after / before
            if half == 1:
                continue
            if entering[n] > 0:
                if count == oldest or parcel_volume[count - 1] >= _LEAST_PARCEL * end:
                    count += 1
                parcel_volume[count - 1] += entering[n]
                for compound in range(compounds):
                    mass[compound, count - 1] += load[compound, n]
            oldest = _push_out(parcel_volume, mass, oldest, count, leaving[n], outflow[:, n])
        for compound in range(compounds):
            if leaving[n] > 0:
                outlet[compound, n] = outflow[compound, n] / leaving[n]
            elif oldest < count:
                outlet[compound, n] = mass[compound, oldest] / parcel_volume[oldest]
    return outflow, outlet, totals, parcel_volume[oldest:count].copy(), mass[:, oldest:count].copy()


@compiled()
def _react(
    volume: Array,
    mass: Array,
    formed: Array,
    passed_on: Array,
    has_product: bool,
    seepage_exponent: float,
    first_order_exponent: float,
    background: float,
    law: RateLaw,
    totals: Array,
) -> None:
    """Take one compound's `mass` in each parcel through half a step, and add to its `totals`.

    It takes in what was `formed`, and any net loss on the biofilm is added to `passed_on`.
    """
    biofilm_exponent = first_order_exponent
    exponent = seepage_exponent + biofilm_exponent
    surviving = exp(-exponent)
    biofilm_part = biofilm_exponent / exponent if exponent else 0.0
    total_formed = 0.0
    total_seeped = 0.0
    total_reacted = 0.0
    for parcel in range(len(mass)):
        # Half of what forms is there for the loss to act on.
        start = mass[parcel] + formed[parcel] / 2
        if (law.slope or law.saturation) and volume[parcel] > 0:
            concentration = start / volume[parcel]
            halfway = concentration / (
                1 + first_order_exponent * law_factor(law, concentration) / 2
            )
            biofilm_exponent = first_order_exponent * law_factor(law, halfway)
            exponent = seepage_exponent + biofilm_exponent
            surviving = exp(-exponent)
            biofilm_part = biofilm_exponent / exponent if exponent else 0.0
        background_mass = background * volume[parcel]
        removed = (start - biofilm_part * background_mass) * (1 - surviving)
        seeped = (removed + biofilm_exponent * background_mass) * (1 - biofilm_part)
        mass[parcel] += formed[parcel] - removed
        total_formed += formed[parcel]
        total_seeped += seeped
        total_reacted += removed - seeped
        formed[parcel] = 0.0
        if has_product:
            passed_on[parcel] += max(removed - seeped, 0.0)
    totals[FORMED] += total_formed
    totals[SEEPAGE] += total_seeped
    totals[BIOFILM] += total_reacted


@compiled()
def _push_out(
    parcel_volume: Array, mass: Array, oldest: int, count: int, volume: float, outflow: Array
) -> int:
    """The oldest parcel left once the oldest `volume` is taken out, and added to the `outflow`."""
    while volume > 0 and oldest < count:
        share = volume / parcel_volume[oldest] if volume < parcel_volume[oldest] else 1.0
        for compound in range(len(outflow)):
            outflow[compound] += share * mass[compound, oldest]
            mass[compound, oldest] *= 1 - share
        volume -= parcel_volume[oldest]
        parcel_volume[oldest] *= 1 - share
        if share == 1:
            oldest += 1
    return oldest
