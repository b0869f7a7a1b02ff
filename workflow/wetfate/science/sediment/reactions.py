"""The reactions of the column: one row for each, with its equation and its rate law.

A rate is in moles per bulk volume and second. Anything in an equation that is not one of the
column's species is a source or a sink. The table that the comments cite is that of Wang and
Park (2003).
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from wetfate.science.sediment import rate_laws as laws
from wetfate.science.sediment.equations import Equation, read_equation
from wetfate.science.sediment.equilibrium import Field
from wetfate.science.sediment.minerals import MINERALS


@dataclass(frozen=True)
class Reaction:
    """A chemical equation, and how fast it runs."""

    name: str
    text: str  # the equation
    constant: str  # the name of the input that is its rate constant
    law: laws.RateLaw
    per: str = ""  # the formula whose moles the rate counts, if not the first

    @cached_property
    def equation(self) -> Equation:
        """Its stoichiometry, checked for the balance of every element and of charge."""
        return read_equation(self.text, self.per)

    def rate(self, conditions: laws.Conditions) -> Field:
        """The rate constant times the law, mol/m3/s."""
        return conditions.inputs[self.constant] * self.law(conditions)


_MINERALS = "106 CO2 + 16 NH3 + H3PO4"
_IRON_OXIDATION = "4 Fe+2 + O2 + 10 H2O -> 4 Fe(OH)3 + 8 H+"
_MANGANESE_OXIDATION = "2 Mn+2 + O2 + 2 H2O -> 2 MnO2 + 4 H+"

REACTIONS = (
    # Table 1, rows 1 to 6. These pathways must stay first, in the order in which they take over.
    # Rows 1 to 5 print H3PO3, which does not balance.
    Reaction(
        "Aerobic respiration",
        f"OM + 106 O2 -> {_MINERALS} + 106 H2O",
        "oxygen_rate",
        laws.respiration("oxygen"),
    ),
    Reaction(
        "Denitrification",
        f"OM + 84.8 NO3- + 84.8 H+ -> {_MINERALS} + 42.4 N2 + 148.4 H2O",
        "nitrate_rate",
        laws.respiration("nitrate"),
    ),
    Reaction(
        "Manganese reduction",
        f"OM + 212 MnO2 + 424 H+ -> {_MINERALS} + 212 Mn+2 + 318 H2O",
        "manganese_oxide_rate",
        laws.respiration("manganese_oxide"),
    ),
    Reaction(
        "Iron reduction",
        f"OM + 424 FeOOH + 848 H+ -> {_MINERALS} + 424 Fe+2 + 742 H2O",
        "iron_oxide_rate",
        laws.respiration("iron_oxide"),
    ),
    Reaction(
        "Sulfate reduction",
        f"OM + 53 SO4-2 + 53 H+ -> {_MINERALS} + 53 HS- + 106 H2O",
        "sulfate_rate",
        laws.respiration("sulfate"),
    ),
    Reaction(
        "Methanogenesis",
        "OM -> 53 CO2 + 53 CH4 + 16 NH3 + H3PO4",
        "methanogenesis_rate",
        laws.methanogenesis,
    ),
    # Not printed: what settles must dissolve before the pathways can use it.
    Reaction(
        "Hydrolysis",
        "OM(s) -> OM",
        "hydrolysis_rate",
        laws.hydrolysis,
    ),
    # Table 1, rows 1a to 1e.
    Reaction(
        "Nitrification",
        "NH4+ + 2 O2 -> NO3- + H2O + 2 H+",
        "nitrification_rate",
        laws.aerobic_oxidation("ammonium"),
    ),
    Reaction(
        "Mn(II) with oxygen",
        _MANGANESE_OXIDATION,
        "oxygen_manganese_rate",
        laws.mass_action("manganese", "oxygen"),
    ),
    Reaction(
        "Sorbed Mn(II) with oxygen",
        _MANGANESE_OXIDATION,
        "oxygen_sorbed_manganese_rate",
        laws.sorbed_oxidation("manganese"),
    ),
    Reaction(
        "Fe(II) with oxygen",
        _IRON_OXIDATION,
        "oxygen_iron_rate",
        laws.mass_action("iron", "oxygen"),
    ),
    Reaction(
        "Sorbed Fe(II) with oxygen",
        _IRON_OXIDATION,
        "oxygen_sorbed_iron_rate",
        laws.sorbed_oxidation("iron"),
    ),
    Reaction(
        "Sulfide with oxygen",
        "H2S + 2 O2 -> SO4-2 + 2 H+",
        "oxygen_sulfide_rate",
        laws.mass_action("sulfide", "oxygen"),
    ),
    Reaction(
        "Methane with oxygen",
        "CH4 + 2 O2 -> CO2 + 2 H2O",
        "methane_oxidation_rate",
        laws.aerobic_oxidation("methane"),
    ),
    # Row 2a, which prints ten Fe(II) and so does not balance in charge.
    Reaction(
        "Fe(II) with nitrate",
        "8 Fe+2 + NO3- + 21 H2O -> NH4+ + 8 Fe(OH)3 + 14 H+",
        "nitrate_iron_rate",
        laws.mass_action("iron", "nitrate"),
    ),
    # Rows 3a, 3b, 4a and 5a.
    Reaction(
        "Sulfide with Mn oxide",
        "H2S + MnO2 + 2 H+ -> Mn+2 + S + 2 H2O",
        "manganese_oxide_sulfide_rate",
        laws.mass_action("sulfide", "manganese_oxide"),
    ),
    Reaction(
        "Fe(II) with Mn oxide",
        "MnO2 + 2 Fe+2 + 4 H2O -> Mn+2 + 2 Fe(OH)3 + 2 H+",
        "manganese_oxide_iron_rate",
        laws.mass_action("iron", "manganese_oxide"),
    ),
    Reaction(
        "Sulfide with Fe oxide",
        "H2S + 2 Fe(OH)3 + 4 H+ -> 2 Fe+2 + S + 6 H2O",
        "iron_oxide_sulfide_rate",
        laws.mass_action("sulfide", "iron_oxide"),
    ),
    Reaction(
        "Methane with sulfate",
        "CH4 + SO4-2 + 2 H+ -> H2S + CO2 + 2 H2O",
        "sulfate_methane_rate",
        laws.mass_action("methane", "sulfate"),
    ),
    # The paper describes the rest in words, and prints no chemical equation for them.
    Reaction(
        "As(V) reduction",
        f"212 H3AsO4 + OM -> {_MINERALS} + 212 H3AsO3 + 106 H2O",
        "arsenate_reduction_rate",
        laws.arsenate_reduction,
    ),
    Reaction(
        "As(III) with Mn oxide",
        "H3AsO3 + MnO2 + 2 H+ -> H3AsO4 + Mn+2 + H2O",
        "manganese_oxide_arsenite_rate",
        laws.mass_action("arsenite", "manganese_oxide"),
    ),
    Reaction(
        "FeS precipitation",
        MINERALS["iron_sulfide"].equation,
        "iron_sulfide_rate",
        laws.iron_sulfide_precipitation,
    ),
    Reaction(
        "Orpiment precipitation",
        "2 H3AsO3 + 3 HS- + 3 H+ -> As2S3 + 6 H2O",
        "orpiment_rate",
        laws.orpiment_precipitation,
        per="As2S3",
    ),
    Reaction("Oxygen from roots", "O2(roots) -> O2", "root_oxygen", laws.root_release),
    Reaction("Carbon from roots", "OM(roots) -> OM", "root_carbon", laws.root_release),
    Reaction("Nitrate uptake", "NO3- -> NO3-(roots)", "uptake_rate", laws.root_uptake("nitrate")),
    Reaction("Ammonium uptake", "NH4+ -> NH4+(roots)", "uptake_rate", laws.root_uptake("ammonium")),
)
# Not printed. It is for a column that is given a methane_saturation.
EBULLITION = Reaction("Ebullition", "CH4 -> CH4(gas)", "ebullition_rate", laws.ebullition)
EBULLITION_RATE = 1e-5  # 1/s; assumed, and fast enough to hold methane close to saturation


def reactions_with(minerals: Collection[str]) -> tuple[Reaction, ...]:
    """REACTIONS, followed by those of these minerals. That of FeS replaces the one-way reaction."""
    by_name = {reaction.name: reaction for reaction in REACTIONS}
    for name in minerals:
        mineral = MINERALS[name]
        title = f"{mineral.label} precipitation"
        law = laws.precipitation(name)
        by_name[title] = Reaction(title, mineral.equation, f"{name}_rate", law, mineral.formula)
    return tuple(by_name.values())
