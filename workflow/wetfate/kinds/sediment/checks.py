"""What both stages look for in a solved column: impossible values, and misses of its profiles."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import number
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.sediment.records import Measurement
from wetfate.kinds.sediment.scenario import modelled
from wetfate.science.checks.possible import impossible_inputs
from wetfate.science.fitting.verdict import FittedSeries
from wetfate.science.sediment.outcome import Outcome

# The least mass of a mole of each solid, kg: as C, MnO2 and FeOOH.
_MOLAR_MASS = {"organic_carbon": 0.0120, "manganese_oxide": 0.0869, "iron_oxide": 0.0889}
_MINERAL_MOLAR_MASS = {
    "iron_sulfide": 0.0879,
    "manganese_sulfide": 0.0870,
    "siderite": 0.1159,
    "rhodochrosite": 0.1149,
    "vivianite": 0.5016,  # with its eight waters
    "manganese_phosphate": 0.1509,
}


def depth_in_words(depth: float) -> str:
    """A depth in m as, say, "1.25 cm"."""
    return f"{number(100 * depth)} cm"


def beside_model(outcome: Outcome, profile: Measurement) -> FittedSeries:
    """A measured profile with the model's, for the verdict on a fit."""
    name = f"the samples of {profile.label}"
    return FittedSeries(name, profile.samples, modelled(outcome, profile), place=depth_in_words)


def impossible(outcome: Outcome, scenario: str) -> Iterator[Suspicion[Any]]:
    """Inputs that no sediment has, and reactive solids that outweigh the whole sediment."""
    inputs = outcome.inputs
    values = {
        "grain_density": inputs["bulk_density"] / (1 - inputs["porosity"]),
        "burial_velocity": inputs["burial"],
        "dissolved_oxygen": inputs["water_oxygen"],
        "carbon_deposition": inputs["carbon_deposition"],
    }
    yield from impossible_inputs(values, scenario)

    minerals = outcome.column.model.minerals
    molar_masses = _MOLAR_MASS | {name: _MINERAL_MOLAR_MASS[name] for name in minerals}
    mass_fraction = sum(mass * outcome.profiles[solid] for solid, mass in molar_masses.items())
    highest = float(np.max(mass_fraction))
    if highest > 1:
        solids = "carbon, oxides and minerals" if minerals else "carbon and oxides"
        seen = (
            f"its {solids} reach {number(highest, 2)} kg in each kg of sediment. Check "
            "their deposition against the burial and the bulk density, or bound a fitted one."
        )
        yield Suspicion(Flag.IMPOSSIBLE_SOLIDS, seen, subject=scenario)


def has_too_much_iron(outcome: Outcome) -> bool:
    """Whether Fe(II)'s part of the ionic strength, ½ z² C, exceeds the whole that was given."""
    return bool(2 * outcome.profiles["iron"].max() > outcome.inputs["ionic_strength"])
