"""What a solved column says: its profiles, zones, fluxes and budgets."""

from functools import cached_property

import numpy as np

from wetfate.core.records import Array
from wetfate.science.sediment.column import as_fields
from wetfate.science.sediment.equations import composition
from wetfate.science.sediment.inputs import PATHWAYS
from wetfate.science.sediment.minerals import MINERALS
from wetfate.science.sediment.redox import depletion_depth, pe_by_couple
from wetfate.science.sediment.solver import SteadyColumn
from wetfate.science.sediment.speciation import MOLAR
from wetfate.science.sediment.species import SOLIDS, SOLUTES, SPECIES
from wetfate.science.sediment.transport import pore_velocity

# Besides each species and its sorbed part, these can be drawn or set against measurements.
SUMS = {
    "arsenic": "Dissolved As",
    "solid_arsenic": "Solid and sorbed As",
    "free_iron": "Fe²⁺ activity",
}
PER_MASS = (*SOLIDS, *MINERALS, "solid_arsenic", *(f"sorbed_{name}" for name in SOLUTES))
PATHWAY_COUNT = len(PATHWAYS) + 1  # one for each electron acceptor, and methanogenesis


class Outcome:
    """The results of a steady column. Fluxes point down, mol/m2/s, and go by species."""

    def __init__(self, steady: SteadyColumn) -> None:
        column = steady.column
        self.column = column
        self.state = steady.state
        self.inputs = column.model.inputs
        self.species = list(column.model.species)
        self.depth = column.depth
        self.solid_phase, self.rates = column.solid_phase_and_rates(self.state)
        self.totals = column.width @ self.rates  # each reaction's rate, summed over the depth

        in_water, in_solids = column.fluxes(self.state, self.solid_phase)
        self.drainage = in_water[-1]
        self.burial = in_solids[-1]

        # A solute enters as fast as it leaves the top cell, less what that cell makes.
        made_in_top_cell = column.width[0] * self.rates[0] @ column.stoichiometry
        solute_influx = in_water[0] + in_solids[0] - made_in_top_cell
        self.influx = np.where(column.is_dissolved, solute_influx, column.deposition)

        # The flux on the solids is extrapolated to the interface from the two faces below it.
        first_face, second_face = np.cumsum(column.width[:2])
        rise = (in_solids[1] - in_solids[0]) * first_face / (second_face - first_face)
        sorbed_influx = in_solids[0] - rise
        self.dissolved_influx = column.is_dissolved * (self.influx - sorbed_influx)

    @cached_property
    def profiles(self) -> dict[str, Array]:
        """Each profile, in mol/m3 of pore water, or for those in PER_MASS in mol/kg of sediment."""
        per_bulk_volume = self.solid_phase.T * (1 - self.inputs["porosity"])
        per_mass = dict(
            zip(self.species, per_bulk_volume / self.inputs["bulk_density"], strict=True)
        )

        profiles = {name: self._concentration[name] for name in SOLUTES}
        profiles |= {name: per_mass[name] for name in SOLIDS}
        profiles |= {f"sorbed_{name}": per_mass[name] for name in SOLUTES if per_mass[name].any()}
        profiles["arsenic"] = profiles["arsenate"] + profiles["arsenite"]
        sorbed_arsenic = per_mass["arsenate"] + per_mass["arsenite"]
        profiles["solid_arsenic"] = sorbed_arsenic + 2 * per_mass["orpiment"]  # As2S3
        profiles["free_iron"] = MOLAR * self._activity["iron"]
        for name in self.species[len(SPECIES) :]:
            profiles[name] = per_mass[name] if name in MINERALS else self._concentration[name]
        return profiles

    @property
    def zone(self) -> Array:
        """At each depth, the place in the sequence of the pathway that oxidises most carbon."""
        return np.asarray(self.rates[:, :PATHWAY_COUNT].argmax(axis=1))

    @property
    def pe(self) -> Array:
        """At each depth, the pE of the redox couple of its `zone`."""
        couples = pe_by_couple(
            self._concentration, self._activity, self.inputs["ph"], self.inputs["alkalinity"]
        )
        return np.asarray(couples[self.zone.astype(int), np.arange(len(self.depth))])

    def depletion(self, acceptor: str) -> float:
        """The depth below which an electron acceptor is spent, m, or NaN if it never is."""
        threshold = self.inputs[f"{acceptor}_threshold"]
        return depletion_depth(self.depth, self._concentration[acceptor], threshold)

    def dissolved_influx_of(self, solute: str) -> float:
        """One solute's `dissolved_influx`."""
        return float(self.dissolved_influx[self.species.index(solute)])

    def diffusive_influx_of(self, solute: str) -> float:
        """That, less what the pore water carries across the interface, φ (V + w) C."""
        flow = pore_velocity(np.zeros(1), self.inputs, self.column.model.root_flow)[0]
        velocity = flow + self.inputs["burial"]
        carried = self.inputs["porosity"] * velocity * self._concentration[solute][0]
        return self.dissolved_influx_of(solute) - float(carried)

    def budget(self, element: str) -> dict[str, float]:
        """The `influx` of an element, and the `burial`, `drainage` and `sink` that add up to it.

        The sink is net, to anything but the column's species.
        """
        model = self.column.model
        atoms_in_species = model.atoms[:, list(model.elements).index(element)]
        tracked = {formula for x in model.species.values() for formula in x.formulas}
        atoms_lost_by_reaction = []
        for reaction in model.reactions:
            untracked = [x for x in reaction.equation.others.items() if x[0] not in tracked]
            atoms_lost_by_reaction.append(
                sum(moles * composition(formula)[element] for formula, moles in untracked)
            )
        return {
            "influx": float(atoms_in_species @ self.influx),
            "burial": float(atoms_in_species @ self.burial),
            "drainage": float(atoms_in_species @ self.drainage),
            "sink": float(self.totals @ atoms_lost_by_reaction),
        }

    @cached_property
    def _concentration(self) -> dict[str, Array]:
        return dict(zip(self.species, self.state.T, strict=True))

    @cached_property
    def _activity(self) -> dict[str, Array]:
        stacked = self.column.conditions(as_fields(self.state)).activity
        return {name: activity[0] for name, activity in stacked.items()}
