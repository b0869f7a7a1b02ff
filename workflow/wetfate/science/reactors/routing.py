"""Compounds through the network under a changing water budget.

This is Model II of Alvord and Kadlec (1996): the plug-flow section feeds the stirred tanks. The
loss on the biofilm is k_a (C - C*), as in Kadlec and Wallace (2009), and may form another compound.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wetfate.core.records import Array
from wetfate.science.kinetics.rate_laws import FIRST_ORDER, RateLaw
from wetfate.science.reactors import plug_flow, stirred_tanks, tank_terms
from wetfate.science.reactors.network import Network
from wetfate.science.reactors.plug_flow import NO_PRODUCT, Parcels, PlugFlowRun, Reactions
from wetfate.science.reactors.water_budget import WaterBudget

# Each run of a long record makes and frees megabytes of arrays. Once glibc has freed a block of
# this size it keeps such memory for the next run, and does not ask the system for each page anew.
np.empty(30_000_000, np.uint8)


@dataclass(frozen=True, eq=False)
class Solid:
    """A solid in equilibrium with the water, on which the compound decays.

    It holds C_s = K C^n, kg/kg, and loses k_d C_s: equations 6 and 8 of Alvord and Kadlec (1996).
    """

    coefficient: float  # K, for C in kg/m3
    exponent: float  # n
    decay_rate: float  # k_d, 1/s
    density: Array  # kg per m2 of each tank and dead zone


@dataclass(frozen=True, eq=False)
class Reactant:
    """One compound as it enters the network, and how it is lost there."""

    inflow: Array  # kg/m3 in each step
    areal_rates: Array  # m/s by reactor
    rate_factor: Array | float = 1.0  # on those rates in each step, as for the temperature
    background: float = 0.0  # C*, kg/m3
    product: int = NO_PRODUCT  # the later reactant that its net loss on the biofilm becomes
    solids: Sequence[Solid] = ()
    law: RateLaw = FIRST_ORDER


class NetworkState(NamedTuple):
    """What the network holds at one time."""

    parcels: Parcels
    tank_mass: Array  # kg, dissolved and sorbed, by compound and by tank and dead zone

    @property
    def mass(self) -> Array:
        """The mass of each compound, kg."""
        return np.asarray(self.parcels.mass.sum(axis=1) + self.tank_mass.sum(axis=1))


@dataclass(frozen=True, eq=False)
class Routed:
    """One compound's concentrations, kg/m3, and the masses of its balance, kg."""

    outlet: Array  # by time
    concentration: Array  # by time, and by tank and any dead zone
    outflow: Array  # in each step
    inflow: float
    formed: float  # from other compounds
    initial: float
    final: float
    seepage: float
    biofilm: float  # less what the background gave back
    sorbed_loss: Array  # by solid


@dataclass(frozen=True)
class NetworkWetland:
    """A network with its `area`, m2. `mean_inflow`, m3/s, sets the exchange with the dead zones."""

    network: Network
    area: float
    mean_inflow: float

    def filled(
        self, volume: float, reactants: Sequence[Reactant], concentrations: Sequence[float]
    ) -> NetworkState:
        """The contents when a `volume` of water holds each compound at one concentration."""
        plug_volume = np.array([self.network.plug_share * volume])
        tank_mass = []
        for reactant, concentration in zip(reactants, concentrations, strict=True):
            tanks = self._tanks(reactant)
            sorbed = concentration**tanks.exponents @ tanks.capacity
            tank_mass.append(concentration * tanks.shares * volume + sorbed)
        parcels = Parcels(plug_volume, np.outer(concentrations, plug_volume))
        return NetworkState(parcels, np.array(tank_mass))

    def route(
        self, water: WaterBudget, reactants: Sequence[Reactant], initial: NetworkState
    ) -> tuple[list[Routed], NetworkState]:
        """Each compound's passage through the network, and the contents at the end."""
        step = np.diff(water.time)
        load = np.array([water.inflow * reactant.inflow * step for reactant in reactants])
        plug = self._through_plug_flow(water, reactants, load, initial.parcels)
        tank_runs, formed_in_tanks = self._through_tanks(water, reactants, plug, initial.tank_mass)
        final = NetworkState(plug.parcels, np.array([run.final_mass for run in tank_runs]))

        routed = []
        for index, (reactant, tanks) in enumerate(zip(reactants, tank_runs, strict=True)):
            if self.network.has_tanks:
                outlet = tanks.concentration[:, self.network.tanks - 1]
            else:
                outlet = np.interp(water.time, water.middle, plug.outlet[index])
            sorbed_loss = np.zeros(len(reactant.solids))
            is_present = [solid.density.any() for solid in reactant.solids]
            sorbed_loss[is_present] = tanks.sinks[tank_terms.FIRST_SOLID :]
            plug_totals = plug.totals[index]
            routed.append(
                Routed(
                    outlet=outlet,
                    concentration=tanks.concentration,
                    outflow=tanks.outflow,
                    inflow=float(load[index].sum()),
                    formed=plug_totals[plug_flow.FORMED] + formed_in_tanks[index],
                    initial=initial.mass[index],
                    final=final.mass[index],
                    seepage=tanks.sinks[tank_terms.SEEPAGE] + plug_totals[plug_flow.SEEPAGE],
                    biofilm=tanks.reacted.sum() + plug_totals[plug_flow.BIOFILM],
                    sorbed_loss=sorbed_loss,
                )
            )
        return routed, final

    def _clearance(self, reactant: Reactant) -> Array:
        """k_a S_a of each reactor: the flow of water that its biofilm strips of the compound."""
        return np.asarray(reactant.areal_rates * self.network.shares * self.area)

    def _through_plug_flow(
        self, water: WaterBudget, reactants: Sequence[Reactant], load: Array, initial: Parcels
    ) -> PlugFlowRun:
        if not self.network.plug_share:
            nothing = np.zeros((len(reactants), 3))
            return PlugFlowRun(outflow=load, outlet=0 * load, totals=nothing, parcels=initial)
        reactions = Reactions(
            clearance=np.array(
                [self._clearance(each)[0] * _rate_factors(each) for each in reactants]
            ),
            background=np.array([each.background for each in reactants], float),
            product=np.array([each.product for each in reactants], np.int64),
            laws=np.array([each.law for each in reactants], float),
        )
        return plug_flow.route_plug_flow(self.network.plug_share, water, load, reactions, initial)

    def _through_tanks(
        self, water: WaterBudget, reactants: Sequence[Reactant], plug: PlugFlowRun, initial: Array
    ) -> tuple[list[stirred_tanks.TanksRun], Array]:
        """Each compound's run through the tanks, and the mass of each that formed in them."""
        step = np.diff(water.time)
        formed = np.zeros((len(reactants), len(step), initial.shape[1]))
        formed_totals = np.zeros(len(reactants))
        runs = []
        for index, reactant in enumerate(reactants):
            if not self.network.has_tanks:
                runs.append(stirred_tanks.bypassed(plug.outflow[index], initial[index]))
                continue
            load = plug.outflow[index] / step
            columns = [water.inflow, water.outflow, water.seepage, load, _rate_factors(reactant)]
            forcing = np.array(columns, order="C").T
            run = stirred_tanks.integrate(
                step, water.volume, forcing, formed[index], self._tanks(reactant), initial[index]
            )
            if reactant.product != NO_PRODUCT:
                passed_on = np.maximum(run.reacted, 0)
                formed[reactant.product] += passed_on
                formed_totals[reactant.product] += passed_on.sum()
            runs.append(run)
        return runs, formed_totals

    def _tanks(self, reactant: Reactant) -> tank_terms.Tanks:
        network = self.network
        present = [solid for solid in reactant.solids if solid.density.any()]
        count = network.tanks * (2 if network.dead_share else 1)
        shares = network.shares[1:][:count]
        capacity = [x.coefficient * x.density[:count] * shares * self.area for x in present]
        return tank_terms.Tanks(
            main_count=network.tanks,
            shares=shares,
            clearance=self._clearance(reactant)[1:][:count],
            law=reactant.law,
            background=float(reactant.background),
            exchange_flow=network.exchange_ratio * self.mean_inflow if network.dead_share else 0.0,
            capacity=np.reshape(capacity, (-1, len(shares))),
            exponents=np.array([solid.exponent for solid in present], float),
            decay_rates=np.array([solid.decay_rate for solid in present], float),
        )


def _rate_factors(reactant: Reactant) -> Array:
    """The factor on the reactant's rates in each step."""
    return np.broadcast_to(reactant.rate_factor, reactant.inflow.shape)
