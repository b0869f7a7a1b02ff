"""How a wetland's outflow stands against its targets, and the smallest area that meets them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, lru_cache, partial
from math import ceil, inf, log
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from wetfate.core.errors import InputError
from wetfate.core.records import Array
from wetfate.kinds.chemograph.basin import ModelRun, WetlandBasin
from wetfate.kinds.chemograph.calendar import Span, months_of
from wetfate.kinds.chemograph.flows import resized
from wetfate.kinds.chemograph.records import TOTAL, ChemographData, Model
from wetfate.science.fitting.parameters import Values
from wetfate.science.fitting.prediction import SampleScatter

# A month that the period covers less of than this is too short to be judged.
_LEAST_OF_A_MONTH = 0.5
# The areas that are tried, as Damköhler numbers k A / Q of the fastest and of the slowest rate.
_LEAST_DAMKOHLER = 0.02
_HIGHEST_DAMKOHLER = 300
# From one area that is tried to the next. More area can do harm, as evaporation concentrates the
# water and a product forms, so the first that meets a target must not be stepped over.
_AREA_RATIO = 1.5
_HALVINGS_BEFORE_DRY = 6  # which find the largest wet area to within 1 %
_AREA_TOLERANCE = 1e-5
# Where more area can do no harm, the search starts at this place in that row, a Damköhler number of
# about 2.6.
_LIKELY_PLACE = 12
# The modelled concentrations are gathered into this many classes before scatter is added to them.
_CLASSES = 200
_RUNS_KEPT = 32  # of a search, which bounds its memory


class Criterion(NamedTuple):
    """One limit, kg/m3, on one statistic of the outflow of a compound or of their total."""

    compound: str
    statistic: str  # average, worst_month or share_of_time
    limit: float
    share_of_time: float = 1.0


class Discharge(NamedTuple):
    """The water, m3, and the mass, kg, that leave in each step, and the steps' lengths, s."""

    volume: Array
    mass: Array
    step: Array
    scatter: SampleScatter | None = None  # of samples about these concentrations

    def mean(self, steps: slice = slice(None)) -> float:
        """The flow-weighted mean concentration, kg/m3, or NaN if no water leaves."""
        volume = self.volume[steps].sum()
        return float(self.mass[steps].sum() / volume) if volume > 0 else np.nan

    def worst_month(self, months: Sequence[Span]) -> float:
        """The highest mean of any month with outflow, kg/m3."""
        judged = [month for month in months if month.covered >= _LEAST_OF_A_MONTH] or months
        return float(np.fmax.reduce([self.mean(month.steps) for month in judged]))

    def percentile(self, share: float) -> float:
        """The concentration, kg/m3, not exceeded for this share of the time with outflow.

        It is that of samples if their scatter is known.
        """
        flowing = self.volume > 0
        if not flowing.any():
            return np.nan
        concentration = self.mass[flowing] / self.volume[flowing]
        weights = self.step[flowing]
        if self.scatter and self.scatter.deviation and share < 1:
            return _percentile_of_samples(concentration, weights, self.scatter, share)
        return float(np.quantile(concentration, share, weights=weights, method="inverted_cdf"))

    def judged_by(self, criterion: Criterion, months: Sequence[Span]) -> float:
        """The statistic that a criterion limits, kg/m3."""
        if criterion.statistic == "average":
            return self.mean()
        if criterion.statistic == "worst_month":
            return self.worst_month(months)
        return self.percentile(criterion.share_of_time)


def _percentile_of_samples(
    modelled: Array, weights: Array, scatter: SampleScatter, share: float
) -> float:
    """The concentration that this share of samples stay below, if they are taken at random."""
    classes = (_CLASSES * (modelled - modelled.min()) / (np.ptp(modelled) or 1.0)).astype(int)
    totals = np.bincount(classes, weights)
    levels = np.bincount(classes, weights * modelled)[totals > 0] / totals[totals > 0]
    totals = totals[totals > 0] / totals.sum()
    at_each_level = scatter.quantile(levels, share)
    lowest = float(at_each_level.min())
    highest = float(at_each_level.max())

    def excess(limit: float) -> float:
        return float(totals @ scatter.probability_below(levels, limit)) - share

    if excess(lowest) * excess(highest) >= 0:  # there is one level, but for rounding
        return max(highest, 0.0)
    return max(float(brentq(excess, lowest, highest, xtol=1e-10 * (highest - lowest))), 0.0)


def criteria_of(record: ChemographData) -> list[Criterion]:
    """Every limit that the targets set."""
    criteria = []
    for name, target in record.targets.items():
        if target.average:
            criteria.append(Criterion(name, "average", target.average))
        if target.worst_month:
            criteria.append(Criterion(name, "worst_month", target.worst_month))
        if target.limit:
            criteria.append(Criterion(name, "share_of_time", target.limit, target.share_of_time))
    return criteria


def discharges(
    basin: WetlandBasin, model: Model, runs: Mapping[str, ModelRun]
) -> dict[str, Discharge]:
    """What leaves in a model's runs, for each compound and, if there are several, their total."""
    water = basin.water.until(model.until or basin.record.duration)
    flow = np.full_like(water.outflow, basin.flow) if model.mixing else water.outflow
    step = np.diff(water.time)
    return _with_total(basin, flow * step, {name: run.outflow for name, run in runs.items()}, step)


def smallest_areas(basin: WetlandBasin, model: Model, values: Values) -> Array:
    """The smallest area, m2, that meets each criterion, and last all of them. Infinite if none.

    The depth, the inflow and the mixing stay. Rain, evaporation and seepage grow with the area.
    """
    criteria = criteria_of(basin.record)
    rates = [values[tie.name] for tie in model.ties if tie.quantity == "areal_rate"]
    areas = _areas_to_try(basin, [rate for rate in rates if rate > 0])
    statistic = statistics_by_area(basin, model, values)
    loses_water = basin.water.evaporation.any() or basin.water.seepage.any()
    start = 0 if loses_water or basin.record.products else _LIKELY_PLACE

    def excess(judged: Sequence[Criterion], area: float) -> float:
        """The logarithm of the highest statistic over its limit. No outflow exceeds none.

        It is nearly straight against the area, so that its root takes few runs to find.
        """
        ratios = [float(np.nan_to_num(statistic(x, area))) / x.limit for x in judged]
        return log(max(*ratios, _AREA_TOLERANCE))

    alone = [_first_crossing(partial(excess, [criterion]), areas, start) for criterion in criteria]
    largest = max(alone)
    if largest == inf or excess(criteria, largest) <= _AREA_TOLERANCE:
        return np.array([*alone, largest])
    return np.array([*alone, _first_crossing(partial(excess, criteria), areas, start)])


def statistics_by_area(
    basin: WetlandBasin, model: Model, values: Values
) -> Callable[[Criterion, float], float]:
    """A function from a criterion and an area, m2, to the statistic that it limits, kg/m3."""
    months = months_of(basin.record, basin.water.until(model.until or inf).time)
    leaving = lru_cache(_RUNS_KEPT)(partial(_discharges_at, basin, model, values))

    @cache
    def statistic(criterion: Criterion, area: float) -> float:
        return leaving(area)[criterion.compound].judged_by(criterion, months)

    return statistic


def _with_total(
    basin: WetlandBasin, volume: Array, masses: Mapping[str, Array], step: Array
) -> dict[str, Discharge]:
    by_compound = {
        name: Discharge(volume, mass, step, basin.scatter.get(name))
        for name, mass in masses.items()
    }
    if len(masses) > 1 or TOTAL not in masses:
        by_compound[TOTAL] = Discharge(volume, np.sum(list(masses.values()), axis=0), step)
    return by_compound


def _areas_to_try(basin: WetlandBasin, rates: list[float]) -> list[float]:
    """Rising areas, m2, from one that removes almost nothing to one that leaves almost nothing."""
    rates = rates or [basin.flow / basin.area]
    # The bed and the air take water too, which may outweigh a slow rate.
    water_loss = float(np.max(basin.water.evaporation + basin.water.seepage)) / basin.area
    least = _LEAST_DAMKOHLER * basin.flow / max(*rates, water_loss)
    most = _HIGHEST_DAMKOHLER * basin.flow / min(rates)
    return [least * _AREA_RATIO**power for power in range(ceil(log(most / least, _AREA_RATIO)))]


def _discharges_at(
    basin: WetlandBasin, model: Model, values: Values, area: float
) -> dict[str, Discharge]:
    """What leaves a wetland of this area. With none, that is what enters."""
    if not area:
        step = np.diff(basin.water.time)
        volume = basin.water.inflow * step
        masses = {name: volume * inlet for name, inlet in basin.inlets.items()}
        return _with_total(replace(basin, scatter={}), volume, masses, step)
    record, water = resized(basin.record, basin.water, area)
    if not water.outflow.any():
        raise InputError("no water leaves the wetland, so in time it would run dry.")
    other = replace(basin, record=record, water=water)
    if model.mixing:
        # Residence times that were given or measured grow with the volume.
        mean_time = basin.residence_times(model).mean * area / basin.area
        model = replace(model, mean_time=mean_time, bins=None)
    return discharges(other, model, other.runner_of_all(model)(values))


def _first_crossing(excess: Callable[[float], float], areas: list[float], start: int) -> float:
    """The least area at which the `excess` is not above zero, or infinity.

    The search goes back from the place `start` among the `areas` until it is above, and then on.
    """
    if excess(0.0) <= 0:
        return 0.0
    while start and excess(areas[start]) <= 0:
        start -= 1
    areas = areas[start:]
    if excess(areas[0]) <= 0:
        # So small a wetland acts in proportion to its area, and would be slow to run.
        return areas[0] * excess(0.0) / (excess(0.0) - excess(areas[0]))
    too_small = areas[0]
    for area in areas[1:]:
        try:
            is_met = excess(area) <= 0
        except InputError:  # it would run dry, and so would any that is larger
            return _crossing_before_dry(excess, too_small, area)
        if is_met:
            return float(brentq(excess, too_small, area, rtol=_AREA_TOLERANCE))
        too_small = area
    return inf


def _crossing_before_dry(excess: Callable[[float], float], too_small: float, dry: float) -> float:
    """An area between the two at which the `excess` falls to zero, or infinity."""
    for _ in range(_HALVINGS_BEFORE_DRY):
        area = (too_small + dry) / 2
        try:
            is_met = excess(area) <= 0
        except InputError:
            dry = area
            continue
        if is_met:
            return float(brentq(excess, too_small, area, rtol=_AREA_TOLERANCE))
        too_small = area
    return inf
