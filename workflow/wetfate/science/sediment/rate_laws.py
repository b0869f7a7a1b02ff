"""How the rate of each reaction depends on the sediment around it, without its rate constant.

Unless a law says otherwise, it is from the appendix of Wang and Park (2003), which numbers no
equation. Concentrations are in mol/m3, and activities in mol/L.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import mul

import numpy as np

from wetfate.core.records import Array
from wetfate.science.sediment.equilibrium import Field
from wetfate.science.sediment.inputs import PATHWAYS, Inputs
from wetfate.science.sediment.minerals import MINERALS

_LOG_K_ORPIMENT = -44.9  # As2S3 + 6 H2O = 2 H3AsO3 + 3 HS- + 3 H+; amorphous, from wateq4f.dat
_MOLAR_SQUARED = 1e6  # (mol/m3)² in one (mol/L)²


@dataclass(frozen=True)
class Conditions:
    """What a rate law may use, at every depth."""

    inputs: Inputs
    concentration: Mapping[str, Field]
    activity: Mapping[str, Field]
    on_oxides: Mapping[str, Field]  # what is sorbed there, per volume of solids
    root_density: Array  # as a fraction of that at the surface

    def monod(self, species: str, constant_of: str = "") -> Field:
        """Monod's factor C / (C + K). K is the half-saturation of `constant_of` or the species."""
        half_saturation = self.inputs[f"{constant_of or species}_half_saturation"]
        return self.concentration[species] / (self.concentration[species] + half_saturation)

    @cached_property
    def carbon_limitation(self) -> Field:
        """Monod's factor for dissolved organic carbon, which all six pathways share."""
        return self.monod("dissolved_carbon", "carbon")

    @cached_property
    def abundance(self) -> dict[str, Field]:
        """For each electron acceptor, (C / threshold)⁴, which is large where it is in use."""
        return {
            acceptor: _fourth_power(self.concentration[acceptor] * (1 / self._threshold(acceptor)))
            for acceptor in PATHWAYS
        }

    @cached_property
    def spent_through(self) -> dict[str, Field]:
        """For each acceptor, how far it and all before it are spent, from 0 to 1.

        One acceptor is spent to the degree s = 1 / (1 + `abundance`).
        """
        spent_through = {}
        so_far = np.ones(1)
        for acceptor in PATHWAYS:
            so_far = so_far / (1 + self.abundance[acceptor])
            spent_through[acceptor] = so_far
        return spent_through

    def _threshold(self, acceptor: str) -> float:
        return self.inputs[f"{acceptor}_threshold"]


RateLaw = Callable[[Conditions], Field]


def respiration(acceptor: str) -> RateLaw:
    """The law for the oxidation of dissolved organic carbon by one electron acceptor.

    R / μ = χ × C_eA / (K_eA + C_eA) × C_c / (K_c + C_c). The paper's indicator χ jumps between 0
    and 1 at the thresholds. Here it is smooth: 1 - s of this acceptor, times s of each before it.
    """

    def law(at: Conditions) -> Field:
        indicator = at.spent_through[acceptor] * at.abundance[acceptor]
        return np.asarray(indicator * at.monod(acceptor) * at.carbon_limitation)

    return law


def methanogenesis(at: Conditions) -> Field:
    """R / μ = C_c / (K_c + C_c), where every acceptor is spent."""
    return np.asarray(at.spent_through["sulfate"] * at.carbon_limitation)


def hydrolysis(at: Conditions) -> Field:
    """R / k = (1 - φ) S, the solid organic carbon in a bulk volume. The paper prints no law."""
    return (1 - at.inputs["porosity"]) * at.concentration["organic_carbon"]


def aerobic_oxidation(species: str) -> RateLaw:
    """The law R / μ = C / (K + C) × C_O2 / (K_O2 + C_O2), for ammonium and methane."""
    return lambda at: at.monod(species) * at.monod("oxygen")


def mass_action(*species: str) -> RateLaw:
    """The law R / k = C_i C_j …, which for two species is the paper's second-order law."""
    return lambda at: reduce(mul, [at.concentration[name] for name in species] or [np.ones(1)])


def sorbed_oxidation(metal: str) -> RateLaw:
    """The law R / k = [metal sorbed on oxides] C_O2."""
    return lambda at: at.on_oxides[metal] * at.concentration["oxygen"]


def arsenate_reduction(at: Conditions) -> Field:
    """R / k = C_As(V) × C_c / (K + C_c), beside the other pathways, once nitrate is spent.

    Table 2 gives k per year, so the law is taken as first order in arsenate.
    """
    carbon = at.monod("dissolved_carbon", "arsenate_carbon")
    return np.asarray(at.concentration["arsenate"] * at.spent_through["nitrate"] * carbon)


def iron_sulfide_precipitation(at: Conditions) -> Field:
    """R / k = {Fe+2}{HS-} - K {H+}, in (mol/m3)².

    This is for a column that keeps no FeS to dissolve again, so R is never negative.
    """
    solubility_product = MINERALS["iron_sulfide"].solubility(at.inputs["ph"])
    excess = at.activity["iron"] * at.activity["sulfide"] - solubility_product
    return _MOLAR_SQUARED * _positive_part(excess)


def precipitation(name: str) -> RateLaw:
    """The law R / k = {metal}{anion} - K for one of MINERALS, in (mol/m3)².

    The paper gives k only for a solid of two ions. For one of n, both terms are here raised to
    2/n, so that k keeps its unit. Below saturation R is negative. It is then multiplied by Monod's
    factor of the solid, which the paper lacks, so that dissolution ends with the solid.
    """
    mineral = MINERALS[name]

    def law(at: Conditions) -> Field:
        excess = mineral.ion_product(at.activity) - mineral.solubility(at.inputs["ph"])
        return _MOLAR_SQUARED * excess * np.where(excess.real > 0, 1, at.monod(name, "mineral"))

    return law


def orpiment_precipitation(at: Conditions) -> Field:
    """R / k = f C_As(III) if f > 0, and else f S_As2S3, which dissolves it.

    f = (√Ω - 1) / (√Ω + 1), for the saturation ratio Ω = {H3AsO3}² {HS-}³ {H+}³ / K. This law is
    assumed, as the paper prints no constants for orpiment.
    """
    sulfide_and_protons = at.activity["sulfide"] * 10 ** -at.inputs["ph"]
    root_of_product = at.activity["arsenite"] * sulfide_and_protons * np.sqrt(sulfide_and_protons)
    root_of_saturation = root_of_product * 10 ** (-_LOG_K_ORPIMENT / 2)
    drive = (root_of_saturation - 1) / (root_of_saturation + 1)
    reactant = np.where(drive.real > 0, at.concentration["arsenite"], at.concentration["orpiment"])
    return np.asarray(drive * reactant)


def ebullition(at: Conditions) -> Field:
    """R / k = C − C_sat, for methane above its saturation. The paper has no bubbles."""
    return _positive_part(at.concentration["methane"] - at.inputs["methane_saturation"])


def root_release(at: Conditions) -> Field:
    """R / load = (π / 2) w(z) / z_rhiz, 1/m, which spreads a load per area over the roots."""
    return np.pi / 2 * at.root_density / at.inputs["root_depth"]


def root_uptake(species: str) -> RateLaw:
    """The law R / k = w(z) (C - C_0), above the cutoff C_0. k holds the paper's factor ET."""

    def law(at: Conditions) -> Field:
        available = _positive_part(at.concentration[species] - at.inputs["uptake_cutoff"])
        return at.root_density * available

    return law


def _fourth_power(value: Field) -> Field:
    """value⁴, by products, which take a fraction of the time of a complex power."""
    square = value * value
    return np.asarray(square * square)


def _positive_part(value: Field) -> Field:
    """max(value, 0), in a form that keeps the derivative in an imaginary part."""
    return np.where(value.real > 0, value, 0)
