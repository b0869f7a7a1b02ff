"""Suspicions about what was given of the basins: their sizes, starts, loads and flows."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import listed, number
from wetfate.core.records import Line
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.lakes.checks.surveys import month_and_year
from wetfate.kinds.lakes.forcing import build_system, given_rates
from wetfate.kinds.lakes.rates import PlanFit, misfit
from wetfate.kinds.lakes.records import LakeBasin, LakesData
from wetfate.science.checks.influence import outliers
from wetfate.science.checks.possible import impossible_inputs
from wetfate.science.checks.series import CheckedSeries
from wetfate.science.fitting.checks import AICC_TIE
from wetfate.science.fitting.search import sum_of_squares
from wetfate.science.lakes.system import LakeSystem, MassBalance


def impossible_basin(
    basin: LakeBasin, system: LakeSystem, place: int, disturbed: LakesData
) -> Iterator[Suspicion[LakesData]]:
    """A depth, flushing rate or settling velocity that no lake has."""
    values = {
        "mean_depth": basin.mean_depth,
        "flushing_rate": system.mean_flushing(place),
        "settling_velocity": basin.settling_velocity,
    }
    return impossible_inputs(values, basin.name, disturbed)


def assumed_starts(lakes: LakesData, balance: MassBalance) -> Iterator[Suspicion[LakesData]]:
    """Basins that start clean only because no initial concentration was given."""
    names = []
    not_clean = lakes
    for place, basin in enumerate(lakes.basins):
        if basin.start_assumed:
            names.append(basin.name)
            start = basin.samples.value[0] if basin.samples else balance.concentration[-1, place]
            not_clean = not_clean.with_basin(basin.name, initial_concentration=float(start))
    if names:
        yield Suspicion(
            Flag.START_ASSUMED,
            "with no initial_concentration, the initial concentration is assumed to be zero. "
            "Give one, even if it is zero.",
            {"Started at the first survey, or else at the final concentration": not_clean},
            subject=listed(names),
            is_assumption=True,
        )


def assumed_stores(lakes: LakesData, balance: MassBalance) -> Iterator[Suspicion[LakesData]]:
    """Sediment stores that start in balance with the water only because no mass was given.

    The alternative is the store whose release would keep the water steady under the first year's
    loads. The two agree in a lake at steady state, and surveys may rule the second out.
    """
    system = balance.system
    for place, basin in enumerate(lakes.basins):
        if not basin.release_rate or basin.initial_store is not None:
            continue
        start = np.append(system.initial_mass, system.initial_store)
        change = np.mean([system.matrix(x)[place, : len(start)] @ start for x in range(12)])
        change += sum(load[:12, place].mean() for load in system.loads.values())
        store = float(system.initial_store[place])
        steadying = max(store - float(change) / basin.release_rate, 0.0)
        other = lakes.with_basin(basin.name, initial_store=steadying)
        as_given = (replace(x, fits=()) for x in (other, lakes))
        if not _fits_worse(*as_given):
            yield Suspicion(
                Flag.START_ASSUMED,
                "with no initial_store, the sediment starts at steady state with the water, at "
                f"{number(store)} kg.",
                {f"With the {number(steadying)} kg that would keep the water steady": other},
                subject=basin.name,
                is_assumption=True,
            )


def odd_forcings(lakes: LakesData) -> Iterator[Suspicion[LakesData]]:
    """Outliers in the loads and flows, but for those that the surveys bear out.

    A load may really jump, as when sewage is diverted, and may be held for years.
    """
    for basin in lakes.basins:
        for name, forcing in basin.forcing.items():
            if isinstance(forcing, Line):
                for suspicion in outliers(_checked_forcing(lakes, basin, name, forcing)):
                    if not any(_fits_worse(x, lakes) for x in suspicion.alternatives.values()):
                        yield suspicion


def _checked_forcing(
    lakes: LakesData, basin: LakeBasin, name: str, forcing: Line
) -> CheckedSeries[LakesData]:
    """A forcing by year, or else by month beside the median of each calendar month."""
    subject = f"{basin.name}, {name.replace('_', ' ')}"
    replaced = partial(_with_forcing, lakes, basin, name, forcing)
    by_year = forcing.value.reshape(-1, 12)
    if name in basin.monthly or np.ptp(by_year, axis=1).any():
        seasonal = np.resize(np.median(by_year, axis=0), len(forcing.x))
        return CheckedSeries(subject, forcing, replaced, month_and_year, expected=seasonal)
    januaries = forcing.taken(np.arange(0, len(forcing.x), 12))
    return CheckedSeries(subject, januaries, replaced, "{:.0f}".format)


def _with_forcing(
    lakes: LakesData, basin: LakeBasin, name: str, forcing: Line, kept: Line
) -> LakesData:
    """The lakes with a forcing interpolated between the years or months that are `kept`."""
    is_yearly = not np.any(kept.x % 1)
    filled = replace(forcing, value=kept.at(np.floor(forcing.x) if is_yearly else forcing.x))
    return lakes.with_basin(basin.name, forcing=basin.forcing | {name: filled})


def _fits_worse(other: LakesData, lakes: LakesData) -> bool:
    """Whether the surveys tell against the `other` inputs, by Akaike's criterion."""
    count = sum(len(basin.samples.x) for basin in lakes.basins if basin.samples)
    return bool(count and _least_cost(other) > _least_cost(lakes) * np.exp(AICC_TIE / count))


def _least_cost(lakes: LakesData) -> float:
    """The sum of squares of all the surveys, under the leading rates. None is below zero."""
    rates = PlanFit(lakes, lakes.fits[0]).rates() if lakes.fits else given_rates(lakes)
    rates = replace(rates, transformation=tuple(np.maximum(rates.transformation, 0)))
    return sum_of_squares(misfit(lakes, build_system(lakes, rates), range(len(lakes.basins))))
