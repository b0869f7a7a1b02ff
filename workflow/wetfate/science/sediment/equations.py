"""Reading a chemical equation, and checking that it balances."""

import re
from collections import Counter
from dataclasses import dataclass

from wetfate.core.errors import InputError
from wetfate.science.sediment.minerals import MINERAL_SPECIES
from wetfate.science.sediment.species import CARBON_IN_ORGANIC_MATTER, ORGANIC_MATTER, SPECIES

_TERM = re.compile(r"(?:(?P<count>\d+\.?\d*) +)?(?P<formula>\S+)")
_FORMULA = re.compile(r"(?P<atoms>.*?)(?:(?P<sign>[-+])(?P<charge>\d?))?(?:\((?:s|roots|gas)\))?")
_GROUP = re.compile(r"([A-Z][a-z]?|\([^()]+\))(\d*)")  # an element or a bracket, and its count
_SPECIES_OF = {formula: name for name, species in SPECIES.items() for formula in species.formulas}
_ROUNDING = 1e-9  # of counts such as 84.8


@dataclass(frozen=True)
class Equation:
    """Moles made for each mole of the rate: of the 15 species, and of every other formula."""

    species: dict[str, float]
    others: dict[str, float]

    def made(self, name: str) -> float:
        """The moles made of one of the 15 species, or of one that minerals add."""
        if name in MINERAL_SPECIES:
            return sum(self.others.get(formula, 0.0) for formula in MINERAL_SPECIES[name].formulas)
        return self.species.get(name, 0.0)


def composition(formula: str) -> Counter[str]:
    """Atoms by element, and the charge under 'charge', of a formula such as SO4-2 or Fe(OH)3."""
    match = _FORMULA.fullmatch(formula.replace("OM", ORGANIC_MATTER))
    if not match or not match["atoms"] or _GROUP.sub("", match["atoms"]):
        raise InputError(f"'{formula}' is not a formula such as H2O, SO4-2 or Fe(OH)3.")
    atoms = Counter(charge=0)
    if match["sign"]:
        atoms["charge"] = int(match["sign"] + (match["charge"] or "1"))
    for group, count in _GROUP.findall(match["atoms"]):
        in_group = composition(group[1:-1]) if group.startswith("(") else {group: 1}
        for element, number in in_group.items():
            atoms[element] += number * int(count or 1)
    return atoms


def read_equation(text: str, per: str = "") -> Equation:
    """The stoichiometry of a balanced equation such as 'CH4 + 2 O2 -> CO2 + 2 H2O'.

    The rate counts the formula `per`, or else the first. Organic matter counts by its carbon.
    """
    coefficients = _coefficients(text)
    _check_balance(text, coefficients)

    per = per or next(iter(coefficients))
    counted_moles = abs(coefficients[per]) * _moles_per_formula(per)
    if counted_moles == 0:
        raise InputError(f"'{text}' uses none of its first formula, which the rate counts.")

    species: dict[str, float] = {}
    others: dict[str, float] = {}
    for formula, coefficient in coefficients.items():
        if name := _SPECIES_OF.get(formula):
            made = coefficient * _moles_per_formula(formula) / counted_moles
            species[name] = species.get(name, 0.0) + made
        else:
            others[formula] = coefficient / counted_moles
    return Equation(dict(sorted(species.items())), others)


def _coefficients(text: str) -> dict[str, float]:
    """The net moles of each formula: negative for a reactant, and positive for a product."""
    sides = text.split("->")
    if len(sides) != 2:
        raise InputError(f"write '{text}' with one arrow, as in 'CH4 + 2 O2 -> CO2 + 2 H2O'.")
    coefficients: dict[str, float] = {}
    for sign, side in zip((-1, 1), sides, strict=True):
        for term in re.split(r" +\+ +", side.strip()):
            match = _TERM.fullmatch(term)
            if not match:
                raise InputError(f"'{term}' is not a count and a formula, such as '2 H2O'.")
            formula = match["formula"]
            moles = sign * float(match["count"] or 1)
            coefficients[formula] = coefficients.get(formula, 0.0) + moles
    return coefficients


def _check_balance(text: str, coefficients: dict[str, float]) -> None:
    atoms = {formula: composition(formula) for formula in coefficients}
    for element in sorted(set().union(*atoms.values())):
        excess = sum(moles * atoms[formula][element] for formula, moles in coefficients.items())
        if abs(excess) > _ROUNDING:
            side = "right" if excess > 0 else "left"
            raise InputError(
                f"'{text}' does not balance: it has {abs(excess):g} {element} too many on the "
                f"{side}."
            )


def _moles_per_formula(formula: str) -> int:
    return CARBON_IN_ORGANIC_MATTER if "OM" in formula else 1
