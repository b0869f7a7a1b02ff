"""Every input of the column: its unit, its default, and where that default comes from.

A printed default is from Table 2 or 3 of Wang and Park (2003).
"""

from collections.abc import Collection, Mapping
from typing import Literal, NamedTuple

from wetfate.core.quantities import QUANTITIES
from wetfate.science.sediment.minerals import MINERALS, species_with
from wetfate.science.sediment.species import SOLUTES

Inputs = Mapping[str, float]  # by name, in SI units
Origin = Literal["printed", "sourced", "assumed"]

GRAIN_DENSITY = 2650.0  # kg/m3, of quartz, and usual for silts and clays
REFERENCE_TEMPERATURE = 298.15  # K, of the default coefficients of diffusion
# The range of some inputs, in SI. The ionic strength ends at that of the sea.
RANGES = {
    "porosity": QUANTITIES["porosity"].possible,
    "ph": (3, 11),
    "reactive_share": (0, 1),
    "ionic_strength": (0, 700),
}


class SedimentInput(NamedTuple):
    """One input. Its `default` is in `unit`, the usual one. With none, the user must give it."""

    label: str
    unit: str
    default: float | None
    origin: Origin = "assumed"
    positive: bool = False
    follows: str = ""  # the input from which it is worked out, in place of a default

    @property
    def si_unit(self) -> str:
        """The unit in which the model holds it."""
        return _SI_UNITS[self.unit]


_SI_UNITS = {
    "1": "1",
    "K": "K",
    "cm": "m",
    "g/cm^3": "kg m-3",
    "cm/yr": "m s-1",
    "cm^2/yr": "m2 s-1",
    "mM": "mol m-3",
    "uM": "mol m-3",
    "mol/m^2/yr": "mol m-2 s-1",
    "1/yr": "s-1",
    "M/yr": "mol m-3 s-1",
    "1/M/yr": "m3 mol-1 s-1",
    "L/kg": "m3 kg-1",
}


def _printed(label: str, unit: str, default: float, *, positive: bool = False) -> SedimentInput:
    return SedimentInput(label, unit, default, "printed", positive)


class Pathway(NamedTuple):
    """The constants for the oxidation of organic carbon by one electron acceptor."""

    rate: float  # the fastest, M/yr of carbon
    half_saturation: float  # µM
    threshold: float  # µM, below which the next acceptor takes over


# Table 2, in the order in which the acceptors are used.
PATHWAYS = {
    "oxygen": Pathway(rate=4.0, half_saturation=100, threshold=0.5),
    "nitrate": Pathway(rate=1.5, half_saturation=20, threshold=6),
    "manganese_oxide": Pathway(rate=0.2, half_saturation=1, threshold=1),
    "iron_oxide": Pathway(rate=0.032, half_saturation=1, threshold=5),
    "sulfate": Pathway(rate=1.8, half_saturation=10, threshold=15),
}
# Molecular diffusion at 25 °C, cm2/yr, from Boudreau (1997).
_SOURCED_DIFFUSION = {
    "oxygen": 757,
    "nitrate": 606,
    "sulfate": 337,
    "ammonium": 626,
    "manganese": 223,
    "iron": 223,
    "sulfide": 544,
    "methane": 584,
}
# Arsenate is taken to diffuse as H2PO4-, and arsenite as H4SiO4.
_ASSUMED_DIFFUSION = {"dissolved_carbon": 200, "arsenate": 303, "arsenite": 316}
# Table 2, and its abiotic oxidation of arsenic, 1/M/yr.
_SECOND_ORDER = {
    "manganese_oxide_iron": ("Mn oxide with Fe(II)", 1.0e4),
    "manganese_oxide_sulfide": ("Mn oxide with sulfide", 8.0e5),
    "iron_oxide_sulfide": ("Fe oxide with sulfide", 1.0e3),
    "oxygen_sorbed_manganese": ("O₂ with sorbed Mn(II)", 2.1e7),
    "oxygen_sorbed_iron": ("O₂ with sorbed Fe(II)", 1.6e8),
    "oxygen_iron": ("O₂ with Fe(II)", 2.1e7),
    "oxygen_manganese": ("O₂ with Mn(II)", 4.6),
    "oxygen_sulfide": ("O₂ with sulfide", 2.0e5),
    "nitrate_iron": ("Nitrate with Fe(II)", 1.6e3),
    "sulfate_methane": ("Sulfate with methane", 1.0e4),
    "manganese_oxide_arsenite": ("Mn oxide with As(III)", 6.0e6),
}
_PRECIPITATION_RATE = 4e7  # 1/M/yr, which keeps the carbonates close to saturation
SORBED_ON_CARBON = ("arsenate", "arsenite", "iron", "manganese")


def dry_bulk_density(porosity: float) -> float:
    """The dry mass in a volume of a mineral sediment, kg/m3: (1 - φ) times that of its grains."""
    return (1 - porosity) * GRAIN_DENSITY


def _pathway_inputs() -> dict[str, SedimentInput]:
    inputs = {}
    for acceptor, pathway in PATHWAYS.items():
        label = f"{acceptor.replace('_', ' ').capitalize()} reduction"
        inputs[f"{acceptor}_rate"] = _printed(f"{label}, fastest", "M/yr", pathway.rate)
        inputs[f"{acceptor}_half_saturation"] = _printed(
            f"{label}, half-saturation", "uM", pathway.half_saturation, positive=True
        )
        inputs[f"{acceptor}_threshold"] = _printed(
            f"{label}, threshold", "uM", pathway.threshold, positive=True
        )
    return inputs


def _diffusion_inputs(defaults: Mapping[str, float], origin: Origin) -> dict[str, SedimentInput]:
    return {
        f"{name}_diffusion": SedimentInput(
            f"Diffusion of {SOLUTES[name].label}", "cm^2/yr", default, origin, positive=True
        )
        for name, default in defaults.items()
    }


_OF_EVERY_COLUMN = {
    "depth": SedimentInput("Depth of the column", "cm", None, positive=True),
    "porosity": SedimentInput("Porosity", "1", None, positive=True),
    "temperature": SedimentInput("Temperature, for diffusion", "K", REFERENCE_TEMPERATURE),
    "bulk_density": SedimentInput(
        "Dry bulk density", "g/cm^3", None, positive=True, follows="porosity"
    ),
    "burial": SedimentInput("Burial", "cm/yr", None, positive=True),
    "infiltration": SedimentInput("Pore water velocity, downward", "cm/yr", 0),
    "dispersivity": SedimentInput("Dispersivity", "cm", 0),
    "bioturbation": SedimentInput("Bioturbation", "cm^2/yr", 0),
    "irrigation": SedimentInput("Irrigation", "cm^2/yr", 0),
    "bioturbation_depth": _printed("Depth of bioturbation", "cm", 10.5),
    "irrigation_depth": _printed("Depth of irrigation", "cm", 10.5),
    "ph": SedimentInput("pH", "1", None, positive=True),
    "ionic_strength": SedimentInput("Ionic strength", "mM", 10, positive=True),
    "alkalinity": SedimentInput("Alkalinity", "mM", 3),
    "carbon_deposition": SedimentInput("Deposition of organic C", "mol/m^2/yr", None),
    "iron_deposition": SedimentInput("Deposition of Fe oxide", "mol/m^2/yr", 0),
    "manganese_deposition": SedimentInput("Deposition of Mn oxide", "mol/m^2/yr", 0),
    "reactive_share": SedimentInput("Fraction of those oxides that reacts", "1", 1),
    **{
        f"water_{name}": SedimentInput(f"{x.label} in the water above", "uM", 0)
        for name, x in SOLUTES.items()
    },
    **{
        f"groundwater_{name}": SedimentInput(f"{x.label} in rising water", "uM", 0)
        for name, x in SOLUTES.items()
    },
    "root_depth": _printed("Depth of the roots", "cm", 8.5, positive=True),
    "root_oxygen": SedimentInput("O₂ from the roots", "mol/m^2/yr", 0),
    "root_carbon": SedimentInput("Organic C from the roots", "mol/m^2/yr", 0),
    "evapotranspiration": SedimentInput("Evapotranspiration", "cm/yr", 0),
    "uptake_rate": SedimentInput("Uptake of nitrogen", "1/yr", 0),
    "uptake_cutoff": SedimentInput("Nitrogen that roots leave", "uM", 1),
    "hydrolysis_rate": SedimentInput("Hydrolysis of organic C", "1/yr", 0.3),
    **_pathway_inputs(),
    "carbon_half_saturation": _printed("Organic C, half-saturation", "uM", 100, positive=True),
    "methanogenesis_rate": SedimentInput("Methanogenesis, fastest", "M/yr", 1.8),
    "methane_saturation": SedimentInput("Methane above which bubbles form; 0 for none", "mM", 0),
    # The paper gives these two per year, but its rate law needs a concentration per year.
    "nitrification_rate": _printed("Nitrification, fastest", "M/yr", 30),
    "methane_oxidation_rate": _printed("Methane oxidation, fastest", "M/yr", 10),
    "ammonium_half_saturation": _printed("Nitrification, half-saturation", "uM", 30, positive=True),
    "methane_half_saturation": _printed(
        "Methane oxidation, half-saturation", "uM", 10, positive=True
    ),
    **{
        f"{name}_rate": _printed(label, "1/M/yr", value)
        for name, (label, value) in _SECOND_ORDER.items()
    },
    "arsenate_reduction_rate": _printed("As(V) reduction", "1/yr", 130),
    "arsenate_carbon_half_saturation": SedimentInput(
        "Its half-saturation in organic C", "uM", 1, positive=True
    ),
    "iron_sulfide_rate": SedimentInput("Precipitation of FeS", "1/M/yr", _PRECIPITATION_RATE),
    "orpiment_rate": SedimentInput("Precipitation and solution of orpiment", "1/yr", 10),
    "ammonium_sorption": SedimentInput("Sorbed over dissolved ammonium", "1", 1.3),
    "iron_oxide_sorption": SedimentInput("Sites on Fe oxide, over those of ferrihydrite", "1", 1),
    "manganese_oxide_sorption": SedimentInput("The same on Mn oxide", "1", 1),
    **{
        f"{name}_carbon_sorption": SedimentInput(f"Koc of {SOLUTES[name].label}", "L/kg", 0)
        for name in SORBED_ON_CARBON
    },
    **_diffusion_inputs(_SOURCED_DIFFUSION, "sourced"),
    **_diffusion_inputs(_ASSUMED_DIFFUSION, "assumed"),
}
_OF_PHOSPHATE = {
    "water_phosphate": SedimentInput("Phosphate in the water above", "uM", 0),
    "groundwater_phosphate": SedimentInput("Phosphate in rising water", "uM", 0),
    "phosphate_diffusion": SedimentInput(
        "Diffusion of phosphate", "cm^2/yr", _ASSUMED_DIFFUSION["arsenate"], positive=True
    ),
}


def inputs_with(minerals: Collection[str]) -> dict[str, SedimentInput]:
    """The inputs of a column that forms these minerals."""
    inputs = dict(_OF_EVERY_COLUMN)
    for name in minerals:
        label = f"Precipitation and solution of {MINERALS[name].formula}"
        inputs.setdefault(f"{name}_rate", SedimentInput(label, "1/M/yr", _PRECIPITATION_RATE))
    if minerals:
        inputs["mineral_half_saturation"] = SedimentInput(
            "Mineral in the solids at which it dissolves half as fast", "mM", 1, positive=True
        )
    if "phosphate" in species_with(minerals):
        inputs |= _OF_PHOSPHATE
    return inputs


INPUTS = inputs_with(MINERALS)
