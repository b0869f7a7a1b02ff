"""All that is known of one system of lakes, arranged for looking things up."""

from wetfate.core.estimates import Lookup
from wetfate.core.quantities import YEAR
from wetfate.core.records import Estimate
from wetfate.kinds.lakes.records import GIVEN, LakesData, LakesFit, LakesSimulation
from wetfate.report.display import (
    MICROGRAMS_PER_LITRE,
    MILLIGRAMS_PER_LITRE,
    NANOGRAMS_PER_LITRE,
    Display,
    Unit,
)


class LakeFindings:
    """The records of every stage of a system of lakes. `leading` names the rates that lead."""

    def __init__(self, lakes: LakesData, fitted: LakesFit, histories: LakesSimulation) -> None:
        self.lakes = lakes
        self.histories = histories
        self.leading = next(iter(fitted.rates))
        self.may_be_stratified = {x.station for x in fitted.rival_layers if x.model == self.leading}
        highest = max(float(history.modelled.value.max()) for history in histories.histories)
        rows = fitted.estimates + histories.estimates
        self.estimates = Lookup(rows)
        self.display = Display(10 * YEAR, *_survey_unit(highest), settings=lakes.report, rows=rows)

    def of(self, basin: str, model: str) -> dict[str, Estimate]:
        """A basin's estimates under a fit or a scenario, by quantity."""
        return self.estimates[self.lakes.compound, basin, model]

    def in_year(self, basin: str, year: int) -> dict[str, Estimate]:
        """A basin's means over one year of the record, under the leading rates."""
        return self.of(basin, f"{self.leading}, {year}")

    @property
    def means(self) -> dict[str, dict[str, Estimate]]:
        """By basin, its leading rate and its means over the record."""
        return {basin: self.of(basin, self.leading) for basin in self.lakes.names}

    @property
    def leading_basin(self) -> str:
        """The basin of the key numbers: the one that holds the most."""
        means = self.means
        return max(means, key=lambda basin: means[basin]["inventory"].value)

    @property
    def leading_rates(self) -> str:
        """The leading rates, as a sentence calls them."""
        return self.rates_in_words(self.leading)

    def rates_in_words(self, rates: str) -> str:
        """The rates of a fit, or the given ones. A lone fit needs no name."""
        if rates == GIVEN:
            return "the given rates"
        return f"the rates of “{rates}”" if len(self.lakes.fits) > 1 else "the fitted rates"


def _survey_unit(highest: float) -> Unit:
    """Surveys of lakes are given in ng/L or µg/L, up to a thousand of them."""
    for unit in (NANOGRAMS_PER_LITRE, MICROGRAMS_PER_LITRE):
        if highest <= 1000 * unit.size:
            return unit
    return MILLIGRAMS_PER_LITRE
