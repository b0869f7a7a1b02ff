"""The oxygen uptake of a column that was fitted to an oxygen profile.

A network can follow such a profile closely with its uptake at the wrong depths, and so with the
wrong gradient at the surface. If the profile's own zones follow it far better, their flux wins.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import isfinite, nan

import numpy as np

from wetfate.core.doubts import causes_of, spanning, with_doubts
from wetfate.core.estimates import Lookup
from wetfate.core.formatting import number
from wetfate.core.records import Estimate, Line, Note, Uncertain
from wetfate.kinds.sediment.records import ZONES, Measurement
from wetfate.kinds.sediment.rows import ScenarioColumn
from wetfate.kinds.sediment.scenario import modelled
from wetfate.science.fitting.checks import is_better_by_f_test
from wetfate.science.sediment.outcome import Outcome
from wetfate.science.sediment.redox import depletion_depth

_SIGNIFICANCE = 0.01


@dataclass(frozen=True)
class MeasuredUptake:
    """The uptake that the profile shows, as any `factor` on the network's."""

    factor: Uncertain | None = None
    depth_factor: float = nan  # the same for the penetration depth
    causes: tuple[str, ...] = ()  # of any doubt about the zones

    def applied_to(self, rows: Iterable[Estimate], *, is_site: bool) -> list[Estimate]:
        """The rows of a scenario, which takes the site's factor so that the two can be compared.

        The factor may not carry over, so a scenario's interval also holds the network's own value.
        """

        def corrected(row: Estimate) -> Estimate:
            if row.tracer != "oxygen":
                return row
            if row.quantity == "depletion_depth" and isfinite(self.depth_factor):
                return spanning(row, [self.depth_factor * row.value])
            if row.quantity not in ("influx", "dissolved_influx"):
                return row
            if factor := self.factor:
                ends = [factor.low * row.value, factor.high * row.value]
                ends += [] if is_site else [row.low, row.value, row.high]
                low, high = float(np.nanmin(ends)), float(np.nanmax(ends))
                value, stderr = factor.value * row.value, factor.stderr * abs(row.value)
                row = replace(row, value=value, stderr=stderr, low=low, high=high)
            return with_doubts(row, self.causes)

        return [corrected(row) for row in rows]

    def remarks(self) -> list[Note]:
        """One that says where the uptake is from, if that is not the network."""
        if not self.factor:
            return []
        text = (
            "its zones follow the profile far better than the reaction network does, so they give "
            f"the uptake: {number(self.factor.value, 2)} times what the network's reactions "
            "consume. Fitting hydrolysis_rate too may bring the two together."
        )
        return [Note(text, "oxygen")]


def measured_uptake(site: ScenarioColumn, outcome: Outcome) -> MeasuredUptake:
    """What the zones of a fitted oxygen profile say of the uptake, or else no change."""
    fitted = site.fitted
    zoned = next((x.modelled for x in fitted.zoned if x.tracer == "oxygen"), None)
    of_network = outcome.dissolved_influx_of("oxygen")
    if not (zoned and fitted.values and of_network > 0):
        return MeasuredUptake()
    profile = next(x for x in site.sediment.measurements if x.species == "oxygen")
    if not profile.fitted:
        return MeasuredUptake()

    by_zones = Lookup(fitted.estimates)["oxygen", "profile", ZONES]["diffusive_influx"]
    causes = causes_of([by_zones], fitted.notes)
    if not _follows_better(zoned, outcome, profile, site):
        return MeasuredUptake(causes=causes)
    diffusive = outcome.diffusive_influx_of("oxygen")
    fluxes = (by_zones.value, by_zones.low, by_zones.high)
    value, low, high = (1 + (flux - diffusive) / of_network for flux in fluxes)
    threshold = outcome.inputs["oxygen_threshold"]
    depth = depletion_depth(zoned.x, np.maximum(zoned.value, threshold), threshold)
    return MeasuredUptake(
        factor=Uncertain(value, by_zones.stderr / of_network, low, high),
        depth_factor=depth / outcome.depletion("oxygen"),
        causes=causes,
    )


def _follows_better(
    zoned: Line, outcome: Outcome, profile: Measurement, site: ScenarioColumn
) -> bool:
    """Whether the curve of the zones beats the network by an F test, down to where it ends."""
    samples = profile.samples
    is_oxic = samples.x <= zoned.x[-1]
    of_zones, of_network = (
        float(np.sum(samples.residuals(curve)[is_oxic] ** 2))
        for curve in (zoned.at(samples.x), modelled(outcome, profile))
    )
    rows = site.fitted.estimates
    zone_count = sum(x.tracer == "oxygen" and x.quantity == "production_rate" for x in rows)
    unknowns = max(zone_count, 1) + 2  # with the value at the surface, and the bottom
    added = max(unknowns - len(site.fitted.values), 1)
    freedom = int(is_oxic.sum()) - unknowns
    return is_better_by_f_test(of_zones, of_network, added, freedom, _SIGNIFICANCE)
