"""The simulate stage of a system of lakes: histories, budgets, scenarios and hindcasts."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import isfinite

import numpy as np

from wetfate.core.doubts import BOUNDLESS, inherited, marked
from wetfate.core.estimates import Results, values_of
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed
from wetfate.core.quantities import MASS_CONCENTRATION, described
from wetfate.core.records import Array, Estimate, Line, Note, RowKey, Uncertain
from wetfate.core.suspicions import Evaluate, Suspicion
from wetfate.kinds.lakes.bands import UncertainRun
from wetfate.kinds.lakes.checks import inputs, sediment_store, stratification, surveys
from wetfate.kinds.lakes.forcing import build_system, given_rates
from wetfate.kinds.lakes.records import (
    GIVEN,
    History,
    LakeRates,
    LakeScenario,
    LakesData,
    LakesFit,
    LakesSimulation,
)
from wetfate.science.checks.general import check
from wetfate.science.checks.rival import holding_rivals
from wetfate.science.fitting.verdict import judge_fit
from wetfate.science.lakes.system import MassBalance, by_year

_OF_A_STORE = ("internal_load", "burial_load", "sediment_store")


def simulate_lakes(lakes: LakesData, fitted: LakesFit) -> LakesSimulation:
    """The record under the leading rates and under any given ones, and then each scenario."""
    leading = next(iter(fitted.rates))
    of_record = [model for model in fitted.rates if model in (leading, GIVEN)]
    runs = [(model, None) for model in of_record]
    scenarios = [(scenario.rates, scenario) for scenario in lakes.scenarios]

    histories = []
    rows = []
    rows_by_model: dict[str, list[Estimate]] = {}
    for model, scenario in (*runs, *scenarios):
        run = UncertainRun(lakes, fitted.rates[model], scenario)
        histories += _histories(lakes, scenario.name if scenario else model, run)
        own = _last_year(lakes, scenario, run) if scenario else _budgets(lakes, model, run)
        rows += own
        rows_by_model.setdefault(model, []).extend(own)

    rivals = []
    doubts = []
    notes = []
    for model, own in rows_by_model.items():
        at_rates = _with_rates(lakes, fitted.rates[model])
        of_fit = list(_doubtful_rates(at_rates, fitted, model))
        suspicions = [*of_fit, *_suspicions(at_rates, model)]
        if model == leading:
            suspicions += [
                sediment_store.in_place_of_rate(at_rates, x) for x in fitted.rival_stores
            ]
        evaluate = _evaluation(model)
        if_stratified = [
            evaluate(stratification.in_place_of_rate(at_rates, layers))
            for layers in fitted.rival_layers
            if layers.model == model
        ]
        rivals += if_stratified
        found = check(holding_rivals(own, if_stratified), evaluate, suspicions=suspicions)
        doubts += found
        notes += [doubt.note for doubt in found[len(of_fit) :]]  # the fit has told of its own
    used = dict.fromkeys([leading, *(scenario.rates for scenario in lakes.scenarios)])
    notes += [note for name in used for note in _negative_rates(lakes, name, fitted.rates[name])]
    estimates = marked(holding_rivals(rows, rivals), doubts)
    return LakesSimulation(tuple(histories), estimates, tuple(notes))


def _with_rates(lakes: LakesData, rates: LakeRates) -> LakesData:
    """The lakes as if these rates and initial concentrations had been given."""
    basins = [
        replace(
            basin,
            transformation_rate=max(rate, 0.0),
            initial_concentration=start,
            start_assumed=basin.start_assumed and start == basin.initial_concentration,
        )
        for basin, rate, start in zip(
            lakes.basins, rates.transformation, rates.initial_concentration, strict=True
        )
    ]
    return replace(lakes, basins=tuple(basins))


def _evaluation(model: str) -> Evaluate[LakesData]:
    """The function from lakes with a model's rates to its budgets and its scenarios."""

    def evaluate(lakes: LakesData) -> dict[RowKey, float]:
        rates = given_rates(lakes)
        rows = _budgets(lakes, model, UncertainRun(lakes, rates))
        for scenario in lakes.scenarios:
            if scenario.rates == model:
                rows += _last_year(lakes, scenario, UncertainRun(lakes, rates, scenario))
        return values_of(rows)

    return evaluate


def _suspicions(lakes: LakesData, model: str) -> Iterator[Suspicion[LakesData]]:
    """Those of the inputs, and the verdict on each basin whose rate the model did not fit."""
    balance = MassBalance(build_system(lakes, given_rates(lakes)))
    plans = [plan for plan in lakes.fits if plan.name == model]
    already_judged = {name for plan in plans for group in plan.groups for name in group}
    for place, basin in enumerate(lakes.basins):
        larger = lakes.with_basin(basin.name, volume=2 * basin.volume, area=2 * basin.area)
        yield from inputs.impossible_basin(basin, balance.system, place, larger)
        if basin.fitted and basin.name not in already_judged:
            rate = balance.system.transformation[place] + balance.system.rate_scale(place)
            faster = lakes.with_basin(basin.name, transformation_rate=rate)
            yield from judge_fit(surveys.beside_model(basin, balance, place)).suspicions(
                f"{basin.name}, at its given rate",
                "Check that rate and the loads, or leave the rate out to have it fitted.",
                disturbed=faster,
            )
    yield from inputs.assumed_starts(lakes, balance)
    yield from inputs.assumed_stores(lakes, balance)
    yield from inputs.odd_forcings(lakes)


def _doubtful_rates(
    lakes: LakesData, fitted: LakesFit, model: str
) -> Iterator[Suspicion[LakesData]]:
    """Each doubtful rate or start of a fit, with the ends of its interval as alternatives.

    A doubt without bounds has none, and reaches all that changes with the value.
    """
    for value in fitted.estimates:
        if value.model != model or not described(value.quantity).fitted:
            continue
        for note in inherited([value], fitted.notes):
            cause = Flag(note.cause)
            if note.effect < BOUNDLESS and isfinite(value.high - value.low):
                ends = {"At its lowest": value.low, "At its highest": value.high}
                alternatives = {words: _at(lakes, value, end) for words, end in ends.items()}
                yield Suspicion(cause, note.text, alternatives)
            else:
                other = 2 * abs(value.value) + described(value.quantity).least_scale
                yield Suspicion(cause, note.text, disturbed=_at(lakes, value, other))


def _at(lakes: LakesData, fitted: Estimate, value: float) -> LakesData:
    """The lakes with another value of a fitted quantity, which is also a field of its basin."""
    return lakes.with_basin(fitted.station, **{fitted.quantity: max(value, 0.0)})


def _negative_rates(lakes: LakesData, model: str, rates: LakeRates) -> Iterator[Note]:
    names = [name for name, rate in zip(lakes.names, rates.transformation, strict=True) if rate < 0]
    if names:
        text = (
            f"a rate below zero would make {lakes.compound}, so budgets and scenarios take the "
            f"rate of {listed(names)} as zero."
        )
        yield Note(text, model)


def _histories(lakes: LakesData, model: str, run: UncertainRun) -> list[History]:
    years = run.best.system.years

    def line(concentration: Array, place: int) -> Line:
        return Line("year", years, concentration[:, place], MASS_CONCENTRATION)

    low, high = run.band(lambda balance: balance.concentration)
    histories = []
    for place, name in enumerate(lakes.names):
        history = History(name, model, line(run.best.concentration, place))
        if run.has_band:
            history = replace(history, low=line(low, place), high=line(high, place))
        if lakes.basins[place].is_stratified:
            # Just short of each month's end, and so before any overturn.
            surface = run.best.at(np.maximum(years - 1e-6, years[0]), surface=True)
            history = replace(history, surface=line(surface, place))
        histories.append(history)
    return histories


def _budgets(lakes: LakesData, model: str, run: UncertainRun) -> list[Estimate]:
    """Each basin's budget and what it holds, as a mean over the record and year by year."""

    def yearly(monthly: Callable[[MassBalance], Array]) -> Array:
        """A result and its two limits, each by period and basin."""

        def means(balance: MassBalance) -> Array:
            return _mean_and_years(by_year(monthly(balance)))

        return np.array([means(run.best), *run.band(means)])

    system = run.best.system
    flows = {f"{name}_load": _mean_and_years(flow) for name, flow in run.best.budget.items()}
    held = {
        "inventory": yearly(lambda balance: balance.mean_mass),
        "concentration": yearly(lambda balance: balance.mean_concentration),
    }
    if system.stores:
        held["sediment_store"] = yearly(lambda balance: balance.mean_store)
    years = range(lakes.first_year, lakes.last_year + 1)
    periods = [model, *(f"{model}, {year}" for year in years)]

    results = Results()
    for place, basin in enumerate(lakes.basins):
        lacks = () if basin.release_rate else _OF_A_STORE
        for index, period in enumerate(periods):
            row = (lakes.compound, basin.name, period)
            values = {load: flow[index, place] for load, flow in flows.items()}
            values |= {name: _with_limits(*x[:, index, place]) for name, x in held.items()}
            results.add(row, lakes.flags, **{k: x for k, x in values.items() if k not in lacks})
            if period == model:
                flushing = system.mean_flushing(place)
                residence = run.residence_time(place)
                results.add(row, lakes.flags, flushing_rate=flushing, residence_time=residence)
    return results.estimates


def _with_limits(value: float, low: float, high: float) -> Uncertain:
    """A value with its band. It has none where no fitted rate reaches its basin."""
    return Uncertain(value) if low == high else Uncertain(value, low=low, high=high)


def _mean_and_years(yearly: Array) -> Array:
    """Values by year and basin, below a first row with their means."""
    return np.vstack([yearly.mean(axis=0), yearly])


def _last_year(lakes: LakesData, scenario: LakeScenario, run: UncertainRun) -> list[Estimate]:
    """The mean of the scenario's last year, and its change from the record's last year."""

    def mean_of(year: int, balance: MassBalance) -> Array:
        return np.asarray(by_year(balance.mean_concentration)[year - scenario.first_year])

    def final(balance: MassBalance) -> Array:
        return mean_of(scenario.last_year, balance)

    def ratio(balance: MassBalance) -> Array:
        before = mean_of(lakes.last_year, balance)
        undefined = np.full_like(before, np.nan)
        return np.divide(final(balance), before, out=undefined, where=before > 0)

    results = Results()
    values = {"concentration": np.array([final(run.best), *run.band(final)])}
    if scenario.last_year > lakes.last_year:
        values["change"] = np.array([ratio(run.best), *run.band(ratio)]) - 1
    for place, name in enumerate(lakes.names):
        for quantity, with_limits in values.items():
            value, low, high = with_limits[:, place]
            estimate = {quantity: Uncertain(value, low=low, high=high)}
            results.add((lakes.compound, name, scenario.name), lakes.flags, **estimate)
    return results.estimates
