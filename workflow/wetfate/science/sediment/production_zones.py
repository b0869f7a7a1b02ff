"""The net production of a solute and its flux, from one steady profile and no reaction network.

    d/dz (φ Ds dC/dz) + R = 0

This is the method of Berg, Risgaard-Petersen and Rysgaard (1998, Limnol. Oceanogr. 43). The net
production R, per bulk volume, is constant within each of a few zones. C is then linear in the
rates and in its value at the surface, so one least-squares solve gives them all.
Depth z is in m and points down, as do the fluxes, in mol/m2/s.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from wetfate.core.records import Array, Line, Uncertain
from wetfate.science.fitting.checks import is_better_by_f_test

Conductivity = Callable[[Array], Array]  # φ Ds at each depth, with any mixing by animals, m2/s

_FEWEST_ABOVE_BOTTOM = 4  # depths, which leave one zone a few degrees of freedom
_MOST_ZONES = 12
_SIGNIFICANCE = 0.01  # of the F tests, as in Berg's own example
_PRECISION = 3e-4  # of the highest sample; no fit is credited with less noise
_CELLS = 64  # over which a conductivity that changes with depth is integrated
# Fractions of the highest sample. A solute is used up where it comes this close to the level
# beneath, which may be a sensor's offset, if nothing deeper is more than noise.
_REACHED = 1e-3
_OFFSET = 0.02
_NOISE = 0.05
# Noise or rounding hides the last traces, so the bottom is sought within these factors of that.
_BOTTOM_RANGE = (0.9, 1.5)
_BOTTOM_PRECISION = 2e-3
_PILOT_ZONES = 4  # whose residuals show how the scatter grows with the concentration
_MOST_UNEVEN = 10.0  # the largest scatter over the smallest
_REWEIGHTINGS = 3


class ZoneFit:
    """The least-squares fit of a rate in each zone between some `edges`, the first at the surface.

    No flux crosses the last edge, unless the bottom `is_open`. That flux is then fitted too, and
    otherwise the depth of that edge counts as fitted. The relative `scatter` of the samples sets
    the `cost` and the errors, but not the estimates: it would take weight from the top samples,
    which alone show the flux.
    """

    def __init__(
        self,
        samples: Line,
        edges: Array,
        conductivity: Conductivity,
        *,
        is_open: bool = False,
        scatter: Array | None = None,
    ) -> None:
        self.samples = samples
        self.edges = edges
        self.is_open = is_open
        self._conductivity = conductivity
        self._scatter = np.ones(len(samples.x)) if scatter is None else scatter
        self._at_samples = self._design(samples.x)
        self.degrees_of_freedom = len(samples.x) - len(edges) - 1

        weighted = self._at_samples / self._scatter[:, None]
        measured = samples.value / self._scatter
        residuals = weighted @ (_solver_of(weighted) @ measured) - measured
        least_cost = len(samples.x) * (_PRECISION * np.abs(samples.value).max()) ** 2
        self.cost = max(float(residuals @ residuals), least_cost)

    def at(self, depth: Array) -> Array:
        """The fitted concentration at some depths, mol/m3."""
        return np.asarray(self._design(depth) @ self._solver @ self.samples.value)

    @property
    def production(self) -> list[Uncertain]:
        """The net production in each zone, mol/m3/s. It is negative where the solute is used."""
        of_zones = self._solver[1 : len(self.edges)]
        return [self._weighted_sum(weights) for weights in of_zones]

    @property
    def influx(self) -> Uncertain:
        """The flux into the sediment: that through the bottom, less Σ R Δz."""
        of_coefficients = np.concatenate([[0.0], -np.diff(self.edges), [1.0] * self.is_open])
        return self._weighted_sum(of_coefficients @ self._solver)

    def with_edges(self, edges: Array) -> "ZoneFit":
        """The fit of other zones to the same samples."""
        return ZoneFit(
            self.samples, edges, self._conductivity, is_open=self.is_open, scatter=self._scatter
        )

    def is_better_than(self, simpler: "ZoneFit") -> bool:
        """Whether it follows the samples more closely than its further zones explain."""
        added = simpler.degrees_of_freedom - self.degrees_of_freedom
        return is_better_by_f_test(
            self.cost, simpler.cost, added, self.degrees_of_freedom, _SIGNIFICANCE
        )

    def _design(self, depth: Array) -> Array:
        """What one unit of the surface value, of each rate, and of any bottom flux adds to C.

        C(z) = C(0) − ∫ F / (φ Ds) dz, where the flux F is that at the bottom less all that is
        produced beneath z.
        """
        nodes = np.unique([*depth, *self.edges, *np.linspace(0, self.edges[-1], _CELLS)])
        middle = (nodes[:-1] + nodes[1:]) / 2
        resistance = np.diff(nodes) / self._conductivity(middle)
        upward_flux = (self.edges[1:] - np.maximum(middle[:, None], self.edges[:-1])).clip(0)
        if self.is_open:
            upward_flux = np.column_stack([upward_flux, -np.ones_like(middle)])
        rises = np.cumsum(upward_flux * resistance[:, None], axis=0)
        at_nodes = np.vstack([np.zeros_like(rises[0]), rises])
        return np.column_stack([np.ones_like(depth), at_nodes[np.searchsorted(nodes, depth)]])

    @cached_property
    def _solver(self) -> Array:
        return _solver_of(self._at_samples)

    def scatter(self) -> Array:
        """The relative standard error of each sample, as a + b C² fitted to squared residuals."""
        from scipy.optimize import nnls  # which takes longer to load than a column to solve

        fitted = self.at(self.samples.x)
        squares = (fitted - self.samples.value) ** 2 / self.cost
        terms = np.column_stack([np.ones_like(fitted), (fitted / np.abs(fitted).max()) ** 2])
        # A residual shows only the part 1 − h of its sample's variance, for the leverage h.
        shown = 1 - np.einsum("ij,ji->i", self._at_samples, self._solver)
        variances = np.ones_like(fitted)
        for _ in range(_REWEIGHTINGS):
            sizes, _ = nnls(terms * (shown / variances)[:, None], squares / variances)
            if sizes.any():
                variances = np.maximum(terms @ sizes / sizes.sum(), _MOST_UNEVEN**-2)
        return np.sqrt(variances)

    def _weighted_sum(self, weights: Array) -> Uncertain:
        """A sum of the samples, with its 95 % interval."""
        value = float(weights @ self.samples.value)
        if self.degrees_of_freedom < 1:  # as when given zones are fitted to fewer samples
            return Uncertain(value)
        sigma = np.sqrt(self.cost / self.degrees_of_freedom)
        stderr = float(sigma * np.linalg.norm(weights * self._scatter))
        margin = float(stdtrit(self.degrees_of_freedom, 0.975)) * stderr
        return Uncertain(value, stderr, value - margin, value + margin)


def _solver_of(design: Array) -> Array:
    """The pseudo-inverse of a design whose columns differ greatly in size."""
    sizes = np.linalg.norm(design, axis=0)
    return np.asarray(np.linalg.pinv(design / sizes) / sizes[:, None])


class ChosenZones(NamedTuple):
    """The fewest zones that follow a profile, and the flux into the sediment."""

    zones: ZoneFit
    influx: Uncertain


def choose_zones(samples: Line, conductivity: Conductivity) -> ChosenZones:
    """The zones of a profile of five depths or more, chosen by F tests.

    Zones are added until no larger number fits better, and then neighbours that do not differ are
    joined. Zones hold equal numbers of depths, and so are of equal size if those are evenly spaced.
    The tests allow for scatter that grows with the concentration, which would pass for a top zone.
    """
    from scipy.optimize import minimize_scalar

    used_up = exhaustion_depth(samples)
    depth_count = len(np.unique(samples.x[samples.x <= (used_up or inf)]))
    most = min((depth_count - 1) // 2, _MOST_ZONES)
    shallowest, deepest = np.multiply(_BOTTOM_RANGE, used_up or inf)
    samples = samples.taken(samples.x <= deepest)
    depths = np.union1d([0.0], samples.x)
    ranks = np.arange(len(depths))

    def fit_above(bottom: float, count: int, scatter: Array | None) -> ZoneFit:
        of_edges = np.linspace(0, np.interp(bottom, depths, ranks), count + 1)
        edges = np.interp(of_edges, ranks, depths)
        return ZoneFit(samples, edges, conductivity, is_open=used_up is None, scatter=scatter)

    def fit(count: int, scatter: Array | None = None) -> ZoneFit:
        if used_up is None:
            return fit_above(depths[-1], count, scatter)
        best = minimize_scalar(
            lambda bottom: fit_above(bottom, count, scatter).cost,
            bounds=(shallowest, depths[-1]),
            options={"xatol": _BOTTOM_PRECISION * used_up},
        )
        return fit_above(best.x, count, scatter)

    scatter = fit(min(_PILOT_ZONES, most)).scatter()
    fits = [fit(count, scatter) for count in range(1, most + 1)]
    chosen = next(
        place
        for place, simpler in enumerate(fits)
        if not any(other.is_better_than(simpler) for other in fits[place + 1 :])
    )
    zones = _joined(fits[chosen])
    finer = [fits[chosen], *_with_thinner_top(zones)]
    return ChosenZones(zones, _spanning(zones.influx, finer))


def exhaustion_depth(samples: Line) -> float | None:
    """The depth at which a solute is used up, so that no flux passes, or None if it never is."""
    highest = samples.value.max()
    for depth in np.unique(samples.x)[_FEWEST_ABOVE_BOTTOM:].tolist():
        deeper = samples.value[samples.x > depth]
        if deeper.max(initial=0) > _NOISE * highest:
            continue
        level = float(np.median(deeper)) if len(deeper) else 0.0
        here = samples.value[samples.x == depth].mean()
        if level < _OFFSET * highest and here <= level + _REACHED * highest:
            return float(depth)
    return None


def _joined(fit: ZoneFit) -> ZoneFit:
    """The fit with neighbouring zones joined, for as long as that makes it no worse."""
    joined = fit
    while len(joined.edges) > 2:
        inner = range(1, len(joined.edges) - 1)
        candidates = [joined.with_edges(np.delete(joined.edges, edge)) for edge in inner]
        best = min(candidates, key=lambda candidate: candidate.cost)
        if joined.is_better_than(best):
            break
        joined = best
    return joined


def _with_thinner_top(fit: ZoneFit) -> list[ZoneFit]:
    """The fit with its top zone split, if the samples allow. Rates often peak at the surface."""
    # A zone above the second depth would be all but free, and its flux would say nothing.
    edge = max(fit.edges[1] / 3, np.unique(fit.samples.x)[1])
    if fit.degrees_of_freedom < 3 or edge > 0.9 * fit.edges[1]:
        return []
    return [fit.with_edges(np.insert(fit.edges, 1, edge))]


def _spanning(influx: Uncertain, finer: Sequence[ZoneFit]) -> Uncertain:
    """The flux with an interval that holds those of finer zones, which fit as well.

    The error of one choice of zones leaves out that of choosing them.
    """
    others = [influx, *(fit.influx for fit in finer)]
    low, high = min(x.low for x in others), max(x.high for x in others)
    widening = (high - low) / (influx.high - influx.low)
    return replace(influx, stderr=widening * influx.stderr, low=low, high=high)
