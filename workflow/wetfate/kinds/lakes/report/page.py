"""The page of a system of lakes."""

from collections.abc import Iterable
from dataclasses import replace

from wetfate.core.formatting import listed
from wetfate.core.records import Note
from wetfate.kinds.lakes.records import (
    FitPlan,
    LakeBasin,
    LakeScenario,
    LakesData,
    LakesFit,
    LakesSimulation,
)
from wetfate.kinds.lakes.report.answer import LOSSES, SOURCES, answer
from wetfate.kinds.lakes.report.figures import basin_figure, scenario_figures
from wetfate.kinds.lakes.report.findings import LakeFindings
from wetfate.kinds.lakes.report.key_numbers import compared_row, lakes_key_numbers
from wetfate.kinds.lakes.report.methods import lakes_methods
from wetfate.report.checks import checks_section
from wetfate.report.render import Page, Section, Table
from wetfate.report.schematic import drainage_diagram
from wetfate.report.tables import by_column, by_row

_GLOSSARY = {
    "Transformation rate": (
        "First-order loss in the water. A fitted rate holds only for the loads that were given: "
        "a larger load is matched by a faster rate."
    ),
    "Half-life, residence time": (
        "The half-life is by transformation alone. The residence time is one over the sum of all "
        "the rates of loss, flushing included."
    ),
    "Net settling velocity": (
        "A nutrient's fitted loss, with any given settling, times the mean depth."
    ),
    "Air-water exchange": "Net, and positive into the water.",
    "Confidence intervals": (
        "Ranges and shading are 95 % confidence intervals (CI). They allow for the errors of the "
        "surveys, but not for errors in the loads or flows. Ranges also span any stratified lake "
        "that fits as well. Shading stops at what a rate of zero gives."
    ),
}
_ASSUMPTIONS = Note(
    "Each basin is of constant area, and is well mixed unless its stratification is given. Loads "
    "and flows are even within each month, which is a twelfth of a year."
)
_MEANS = ("concentration", "inventory", "sediment_store", "flushing_rate", "residence_time")
_BUDGET = (*SOURCES, *LOSSES, "burial_load")
_OF_A_FIT = (
    "transformation_rate",
    "net_settling_velocity",
    "half_life",
    "initial_concentration",
    "chi_square",
    "degrees_of_freedom",
)
# What still fits across a page.
_MOST_BASINS_DRAWN = 12
_MOST_YEARS_ACROSS = 6


def lakes_page(lakes: LakesData, fitted: LakesFit, histories: LakesSimulation) -> Page:
    """The page of a system of lakes, from the records of its stages."""
    findings = LakeFindings(lakes, fitted, histories)
    sections = [_overview_section(findings)]
    if lakes.fits:
        tables = [_fit_table(findings, plan) for plan in lakes.fits]
        sections.append(Section("Fitted rates", tables=tables))
    sections += checks_section(fitted.estimates)
    sections += [_basin_section(findings, basin) for basin in lakes.basins]
    sections += [_scenario_section(findings, scenario) for scenario in lakes.scenarios]
    return Page(
        kind="Linked lakes" if len(lakes.basins) > 1 else "Lake",
        about=lakes,
        synthetic=lakes.synthetic,
        key_numbers=lakes_key_numbers(findings),
        answer=[answer(findings)],
        notes=[*fitted.notes, *histories.notes, *lakes.notes, _ASSUMPTIONS],
        sections=sections,
        glossary=_GLOSSARY,
        compared=[compared_row(findings)],
        methods=lakes_methods(lakes, fitted),
    )


def _overview_section(findings: LakeFindings) -> Section:
    caption = f"Means over the record, with {findings.leading_rates}."
    tables = [
        by_row(caption, findings.means, findings.display, _MEANS),
        by_row("Mean mass budget.", findings.means, findings.display, _in_use(findings, _BUDGET)),
    ]
    routes = {basin.name: [*basin.drains_to, *basin.exchange] for basin in findings.lakes.basins}
    pictures = []
    if 1 < len(routes) <= _MOST_BASINS_DRAWN:
        diagram = drainage_diagram(routes, "The basins, and where their water goes.")
        pictures.append(replace(diagram, name="basins"))
    return Section("Overview", pictures, tables)


def _in_use(findings: LakeFindings, quantities: Iterable[str]) -> list[str]:
    """The quantities, less the terms of the budget that are zero in every basin."""
    means = findings.means.values()
    return [
        name
        for name in quantities
        if name not in _BUDGET or any(rows[name].value for rows in means if name in rows)
    ]


def _fit_table(findings: LakeFindings, plan: FitPlan) -> Table:
    rows = {basin: findings.of(basin, plan.name) for basin in findings.lakes.names}
    fitted = {basin: row for basin, row in rows.items() if "transformation_rate" in row}
    factors = [f"{load.replace('_', ' ')} × {factor:g}" for load, factor in plan.scale.items()]
    scaled = f", with {listed(factors)}" if factors else ""
    caption = f"The fit “{plan.name}”{scaled}. Ranges are 95 % confidence intervals."
    return by_row(caption, fitted, findings.display, _OF_A_FIT)


def _basin_section(findings: LakeFindings, basin: LakeBasin) -> Section:
    lakes = findings.lakes
    years = {
        str(year): findings.in_year(basin.name, year)
        for year in range(lakes.first_year, lakes.last_year + 1)
    }
    caption = f"Mass budget of {basin.name} by year."
    quantities = years[str(lakes.first_year)]
    in_use = _in_use(findings, quantities)
    if len(years) <= _MOST_YEARS_ACROSS:
        table = by_column(caption, years, findings.display, skip=quantities.keys() - in_use)
    else:
        table = by_row(caption, years, findings.display, in_use)
    return Section(basin.name, [basin_figure(findings, basin)], [table])


def _scenario_section(findings: LakeFindings, scenario: LakeScenario) -> Section:
    lakes = findings.lakes
    sentences = [
        f"It uses {findings.rates_in_words(scenario.rates)}.",
        "Years outside the record repeat its nearest year, with the scenario's changes.",
    ]
    if scenario.first_year < lakes.first_year:
        sentences.append(f"It starts from clean water in {scenario.first_year}.")
    table = by_row(
        f"The mean of {scenario.last_year}, and any change since {lakes.last_year}.",
        {basin: findings.of(basin, scenario.name) for basin in lakes.names},
        findings.display,
        ("concentration", "change"),
    )
    return Section(
        f"Scenario: {scenario.name}",
        pictures=scenario_figures(findings, scenario),
        tables=[table],
        text=[" ".join(sentences)],
    )
