"""The rival of a single rate of loss: a sediment that gives back some of what has settled."""

from collections.abc import Iterator, Mapping

import numpy as np

from wetfate.core.quantities import YEAR
from wetfate.core.records import Array, Line
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.lakes.checks.rates import held_at
from wetfate.kinds.lakes.forcing import build_system
from wetfate.kinds.lakes.rates import GroupFit, PlanFit, misfit
from wetfate.kinds.lakes.records import LakeBasin, LakeRates, LakesData, RivalStore
from wetfate.kinds.lakes.surveys import modelled_surveys
from wetfate.science.checks.rival import rival
from wetfate.science.fitting.checks import is_better_by_f_test
from wetfate.science.fitting.parameters import Parameter, Values
from wetfate.science.fitting.search import minimise
from wetfate.science.lakes.system import LakeSystem

_FEWEST_TIMES = 6  # of surveys, for the three constants of a store
_SIGNIFICANCE = 0.01
_LEAST_LEVEL = 0.2  # of the highest, below which scatter is taken to shrink no further


def rivals(
    fit: PlanFit, layered: Mapping[str, LakeBasin]
) -> Iterator[tuple[RivalStore, Suspicion[LakesData]]]:
    """Each store that fits a basin better than its rate, with the suspicion of that rate.

    It must also beat any basin of the same name that is `layered`.
    """
    for group in fit.groups:
        for place, basin in group.basins.items():
            if store := _better_store(group, place, layered.get(basin.name)):
                net = _system_with(group, store).net_sedimentation(place)
                rate = net - group.balance.system.sedimentation[place]
                yield store, _suspicion(store, held_at(group, basin, rate))


def in_place_of_rate(lakes: LakesData, store: RivalStore) -> Suspicion[LakesData]:
    """The suspicion of the budgets and scenarios of some lakes, that a basin has this store."""
    return _suspicion(store, _with_store(lakes, store))


def _suspicion(store: RivalStore, alternative: LakesData) -> Suspicion[LakesData]:
    keys = (
        f"settling_velocity: {store.settling_velocity * YEAR:.3g} m/yr, "
        f"release_rate: {store.release_rate * YEAR:.3g} 1/yr, "
        f"burial_rate: {store.burial_rate * YEAR:.3g} 1/yr"
    )
    return rival(
        "the surveys lag the loads, and are fitted far better with internal loading from the "
        "sediment than by one rate of loss.",
        {"With that internal load": alternative},
        store.station,
        remedy=f"basins: {{{store.station}: {{{keys}}}}}",
    )


def _with_store(lakes: LakesData, store: RivalStore) -> LakesData:
    return lakes.with_basin(
        store.station,
        settling_velocity=store.settling_velocity,
        release_rate=store.release_rate,
        burial_rate=store.burial_rate,
        transformation_rate=0.0,
    )


def _system_with(group: GroupFit, store: RivalStore) -> LakeSystem:
    """The fitted system, with a store in place of one basin's rate."""
    fitted = group.balance.system
    rates = np.where(np.array(group.lakes.names) == store.station, 0.0, fitted.transformation)
    starts = fitted.initial_mass / fitted.initial_volume
    return build_system(_with_store(group.lakes, store), LakeRates(tuple(rates), tuple(starts)))


def _better_store(group: GroupFit, place: int, layered: LakeBasin | None) -> RivalStore | None:
    """The store that best fits a basin without one, if an F test prefers it to the rate."""
    basin = group.basins[place]
    system = group.balance.system
    loss = system.transformation[place] + system.sedimentation[place]
    if basin.samples is None or basin.release_rate or loss <= 0:
        return None
    of_rate = misfit(group.lakes, system, [place])
    times = len(np.unique(basin.samples.x))
    # A store is slow, so it can only mend residuals that resemble their neighbours.
    if times < _FEWEST_TIMES or of_rate[1:] @ of_rate[:-1] <= 0:
        return None

    # Scatter grows with the level, and a store shows where that has fallen.
    lakes = group.lakes
    if basin.errors is None:
        level = modelled_surveys(basin, group.balance, place)
        errors = Line("year", basin.samples.x, np.maximum(level, _LEAST_LEVEL * level.max()))
        lakes = lakes.with_basin(basin.name, errors=errors)

    weighted = lakes

    def store_of(values: Values) -> RivalStore:
        return RivalStore(basin.name, **values)

    def residuals(values: Values) -> Array:
        return misfit(weighted, _system_with(group, store_of(values)), [place])

    # The start has the same net loss, and a store that turns over within the record.
    parameters = [
        Parameter.around("settling_velocity", 2 * loss * basin.mean_depth, 1e-2, 1e2),
        Parameter.around("release_rate", 1 / system.duration, 1e-2, 1e2),
        Parameter.around("burial_rate", 1 / system.duration, 1e-2, 1e2),
    ]
    start = {parameter.name: parameter.scale for parameter in parameters}
    best = minimise(residuals, parameters, start, iterations=20, tolerance=1e-3)
    # Surveys of one day share their errors, so only distinct times count.
    degrees_of_freedom = times - len(parameters) - group.plan.free_start
    if layered:
        lakes = lakes.with_basin(
            basin.name, stratification=layered.stratification, survey_layer=layered.survey_layer
        )
    cost_of_rate = min(group.refitted(x, basin).solution.cost for x in (weighted, lakes))
    is_better = is_better_by_f_test(
        best.cost, cost_of_rate, len(parameters) - 1, degrees_of_freedom, _SIGNIFICANCE
    )
    return store_of(best.values) if is_better else None
