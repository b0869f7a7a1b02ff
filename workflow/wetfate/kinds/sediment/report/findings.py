"""All that is known of one sediment column, arranged for looking things up."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import nan

from scipy.constants import day

from wetfate.core.estimates import Lookup
from wetfate.core.quantities import QUANTITIES, YEAR
from wetfate.core.records import Estimate
from wetfate.kinds.sediment.records import SedimentData, SedimentFit, SedimentSimulation, Solved
from wetfate.report.display import Display, Unit
from wetfate.science.sediment.inputs import INPUTS
from wetfate.science.sediment.minerals import MINERALS, species_with
from wetfate.science.sediment.outcome import SUMS

LABELS = {name: species.label for name, species in species_with(MINERALS).items()} | SUMS

# The solver keeps every species just above zero. Below these, there is only that remnant.
_LEAST_CONCENTRATION = 1e-12  # mol/m3
_LEAST_FLUX = 1e-20  # mol/m2/s


@dataclass(frozen=True)
class _DailyFluxes(Display):
    """Units in which every flux is daily, as benthic fluxes are quoted."""

    typical_flux: float = 0.0

    def unit(self, quantity: str) -> Unit:
        if QUANTITIES[quantity].unit == "mol m-2 s-1":
            return self.chosen(quantity, _flux_unit(self.typical_flux))
        return super().unit(quantity)


def sediment_display(sediment: SedimentData, typical_flux: float) -> Display:
    """The units of a sediment's page, whose fluxes all take the unit that suits this one."""
    return _DailyFluxes(10 * YEAR, settings=sediment.report, typical_flux=typical_flux)


class SedimentFindings:
    """The records of every stage of a sediment column. `site` is the column with no changes."""

    def __init__(
        self, sediment: SedimentData, fitted: SedimentFit, columns: SedimentSimulation
    ) -> None:
        self.sediment = sediment
        self.fitted = fitted
        self.site = columns.of(sediment.site)
        self._estimates = Lookup(columns.estimates)
        oxygen = self.of_species(self.site, "oxygen")
        self.display = sediment_display(sediment, oxygen["influx"].value)

    def of_species(self, column: Solved, species: str) -> dict[str, Estimate]:
        """A species' fluxes, and the depth at which it is spent."""
        return _without_remnants(self._estimates[species, "species", column.model])

    def of_element(self, column: Solved, element: str) -> dict[str, Estimate]:
        """The terms of an element's budget."""
        return _without_remnants(self._estimates[element, "element", column.model])

    def of_reaction(self, column: Solved, reaction: str) -> dict[str, Estimate]:
        """A reaction's rate over the whole depth, and any fraction of the carbon."""
        return _without_remnants(self._estimates[reaction, "reaction", column.model])

    def misfit(self, species: str) -> dict[str, Estimate]:
        """How the site's column compares with the samples of a species."""
        return self._estimates[species, "measured", self.site.model]

    def main_pathway(self, column: Solved) -> Estimate | None:
        """The largest fraction of the carbon that a pathway uses. Its `tracer` names that one."""
        shares = (self.of_reaction(column, name).get("carbon_share") for name in column.rates)
        return max(filter(None, shares), key=lambda share: share.value, default=None)

    def arsenite_release(self, column: Solved) -> Estimate:
        """The flux of dissolved arsenite out of the sediment."""
        return self.of_species(column, "arsenite")["dissolved_influx"].negated()

    def input_unit(self, name: str) -> Unit:
        """The usual unit of one of the column's inputs."""
        unit = INPUTS[name].unit.replace("^2", "²").replace("^3", "³").replace("uM", "µM")
        return self.display.chosen("", Unit("" if unit == "1" else unit, self.sediment.sizes[name]))


def _flux_unit(flux: float) -> Unit:
    """The daily unit in which benthic fluxes of this size are quoted."""
    for prefix, size in (("m", 1e-3), ("µ", 1e-6)):
        if abs(flux) * day >= 0.1 * size or not flux:
            return Unit(f"{prefix}mol/m²/d", size / day)
    return Unit("nmol/m²/d", 1e-9 / day)


def present(column: Solved, names: Iterable[str]) -> list[str]:
    """Those of some species or sums that the column holds."""
    solved = filter(column.profiles.__contains__, names)
    return [name for name in solved if column.profiles[name].value.max() > _LEAST_CONCENTRATION]


def _without_remnants(estimates: dict[str, Estimate]) -> dict[str, Estimate]:
    remnants = {
        quantity: replace(estimate, value=0.0, low=nan, high=nan)
        for quantity, estimate in estimates.items()
        if abs(estimate.value) < _LEAST_FLUX
    }
    return estimates | remnants
