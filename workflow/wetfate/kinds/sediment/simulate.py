"""The simulate stage of a sediment column: each scenario's profiles, zones, fluxes and budgets."""

from collections.abc import Iterator, Mapping
from math import exp, isfinite

from wetfate.core.doubts import BOUNDLESS, inherited, marked
from wetfate.core.estimates import Results
from wetfate.core.flags import Flag
from wetfate.core.formatting import number
from wetfate.core.progress import progress
from wetfate.core.propagation import propagate, widened
from wetfate.core.records import Array, Estimate, Line
from wetfate.core.suspicions import Suspicion, weigh
from wetfate.kinds.sediment import checks, cores
from wetfate.kinds.sediment.assumptions import CAUSES, assumptions_of
from wetfate.kinds.sediment.records import (
    SedimentData,
    SedimentFit,
    SedimentSimulation,
    Solved,
)
from wetfate.kinds.sediment.rows import ColumnVariant, ScenarioColumn, rows_of
from wetfate.kinds.sediment.scenario import solve_scenario
from wetfate.kinds.sediment.uptake import MeasuredUptake, measured_uptake
from wetfate.science.checks.general import check
from wetfate.science.sediment.outcome import PER_MASS, Outcome
from wetfate.science.sediment.solver import MOST_CELLS


def simulate_columns(sediment: SedimentData, fitted: SedimentFit) -> SedimentSimulation:
    """Each scenario's column, with its fluxes and budgets, and the site's misfit to its cores."""
    if not sediment.has_network:
        return SedimentSimulation()
    results = Results()
    columns = []
    uptake = MeasuredUptake()
    of_fit = list(_doubtful_inputs(fitted))
    for scenario in progress(sediment.scenarios, "Solving the columns"):
        steady = solve_scenario(sediment, scenario, fitted.values)
        column = ScenarioColumn(sediment, scenario, fitted, steady)
        outcome = Outcome(steady)
        columns.append(_profiles(scenario, outcome))
        rows = rows_of(scenario, outcome)

        own = [*checks.impossible(outcome, scenario), *_too_much_iron(scenario, outcome)]
        for assumption in assumptions_of(outcome, (*sediment.given, *sediment.scenarios[scenario])):
            refitted = fitted.refitted.get(assumption.name, {})
            own.append(assumption.suspicion(ColumnVariant(assumption.inputs | refitted), scenario))
        profiles = sediment.measurements if scenario == sediment.site else ()
        for profile in profiles:
            own += cores.suspicions(column, outcome, profile)
        doubts = check(rows, column.evaluate, suspicions=[*of_fit, *own])
        results.notes += [doubt.note for doubt in doubts[len(of_fit) :]]  # the fit tells its own
        of_grid = weigh(_coarse_grid(scenario, sediment.cells), rows, column.evaluate)
        # The last traces that leave by the bottom are often unsure. Only their own rows say so.
        if of_grid.note.effect:
            results.notes.append(of_grid.note)

        is_site = scenario == sediment.site
        if is_site:  # which comes first
            uptake = measured_uptake(column, outcome)
            results.notes += uptake.remarks()
        of_scenario = Results(uptake.applied_to(_with_errors_of_fit(rows, column), is_site=is_site))
        for profile in profiles:
            if not (profile.species == "oxygen" and uptake.factor):
                cores.span_zones(column, outcome, profile, of_scenario)
            cores.add_misfit(scenario, outcome, profile, of_scenario)
        results.estimates += marked(of_scenario.estimates, [*doubts, of_grid])
        results.notes += of_scenario.notes
    return SedimentSimulation(tuple(columns), tuple(results.estimates), tuple(results.notes))


def _with_errors_of_fit(rows: list[Estimate], column: ScenarioColumn) -> list[Estimate]:
    """The rows with the intervals that the errors of the fitted inputs give them."""

    def moved(shift: Mapping[str, float], sign: int) -> ColumnVariant:
        values = column.fitted.values
        factors = {name: exp(sign * step / values[name]) for name, step in shift.items()}
        return ColumnVariant({name: values[name] * factor for name, factor in factors.items()})

    ends = [(moved(shift, -1), moved(shift, 1)) for shift in column.fitted.shifts]
    margins = propagate(column.evaluate, ColumnVariant(), ends)
    return [widened(row, margins.get(row.key)) for row in rows]


def _doubtful_inputs(fitted: SedimentFit) -> Iterator[Suspicion[ColumnVariant]]:
    """Each doubt of a fit, with its rivals or else the ends of the intervals as alternatives.

    A doubt without bounds has none, and reaches every row.
    """
    for note in inherited(fitted.fitted_inputs, fitted.notes):
        if note.cause in CAUSES:
            continue  # its inputs move together with the assumed one, and are weighed with that
        rows = [row for row in fitted.fitted_inputs if note.cause in row.flags]
        others = [{row.quantity: end} for row in rows for end in (row.low, row.high)]
        if note.cause == Flag.UNDERDETERMINED:
            others = list(fitted.rivals)
        elif note.effect >= BOUNDLESS or not all(isfinite(row.high - row.low) for row in rows):
            others = []
        alternatives = {str(inputs): ColumnVariant(inputs) for inputs in others}
        yield Suspicion(Flag(note.cause), note.text, alternatives)


def _coarse_grid(scenario: str, cells: int) -> Suspicion[ColumnVariant]:
    return Suspicion(
        Flag.COARSE_GRID,
        f"{cells} cells are too few.",
        {"On a fine grid": ColumnVariant(extrapolated=True)},
        subject=scenario,
        remedy=f"cells: {min(4 * cells, MOST_CELLS)}",
    )


def _too_much_iron(scenario: str, outcome: Outcome) -> Iterator[Suspicion[ColumnVariant]]:
    if checks.has_too_much_iron(outcome):
        iron = float(outcome.profiles["iron"].max())
        lacks = "siderite" not in outcome.species
        hint = ", as siderite does if it is among the 'minerals'" if lacks else ""
        yield Suspicion(
            Flag.IMPOSSIBLE_VALUE,
            f"Fe(II) reaches {number(iron, 2)} mM, too much for the fixed pH and ionic strength. "
            f"Its carbonate would form{hint}.",
            subject=scenario,
            disturbed=ColumnVariant(disturbed=("iron",)),
        )


def _profiles(scenario: str, outcome: Outcome) -> Solved:
    def line(values: Array, unit: str) -> Line:
        return Line("depth", outcome.depth, values, unit)

    profiles = {
        name: line(values, "mol kg-1" if name in PER_MASS else "mol m-3")
        for name, values in outcome.profiles.items()
    }
    rates = {
        reaction.name: line(values, "mol m-3 s-1")
        for reaction, values in zip(outcome.column.model.reactions, outcome.rates.T, strict=True)
    }
    return Solved(model=scenario, profiles=profiles, rates=rates, pe=line(outcome.pe, "1"))
