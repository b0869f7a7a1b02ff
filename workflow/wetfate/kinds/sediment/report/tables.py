"""The tables of a sediment column."""

from wetfate.core.formatting import as_printed
from wetfate.kinds.sediment.records import SedimentData, Solved
from wetfate.kinds.sediment.report.findings import LABELS, SedimentFindings, present
from wetfate.report.display import estimate_cell, heading_with_unit, is_doubtful
from wetfate.report.render import Cell, Table
from wetfate.report.tables import Entries, by_row
from wetfate.science.sediment.inputs import INPUTS


def column_tables(findings: SedimentFindings, column: Solved) -> list[Table]:
    """The fluxes of the species, the budgets of the elements, and the rates of the reactions."""
    model = findings.sediment.model(column.model)
    held = present(column, model.species)
    species = {LABELS[name]: findings.of_species(column, name) for name in held}
    elements = {name.title(): findings.of_element(column, name) for name in model.elements.values()}
    reactions = {name: findings.of_reaction(column, name) for name in column.rates}
    return [
        by_row(
            "Fluxes of each species.",
            _not_all_zero(species),
            findings.display,
            ("influx", "dissolved_influx", "burial", "drainage", "depletion_depth"),
        ),
        by_row(
            "The budget of each element. What enters is the sum of the rest.",
            _not_all_zero(elements),
            findings.display,
            ("influx", "burial", "drainage", "sink"),
        ),
        by_row(
            "Depth-integrated reaction rates.",
            _not_all_zero(reactions),
            findings.display,
            ("reaction_rate", "carbon_share"),
        ),
    ]


def fit_tables(findings: SedimentFindings) -> list[Table]:
    """The misfit of each sampled profile, and any fitted inputs."""
    misfits = {}
    for measurement in findings.sediment.measurements:
        heading = LABELS[measurement.species]
        if findings.sediment.free and not measurement.fitted:
            heading += " (not fitted)"
        misfits[heading] = findings.misfit(measurement.species)
    quantities = ("sample_count", "relative_rmse")
    tables = [by_row("Goodness of fit of each profile.", misfits, findings.display, quantities)]
    rows = [
        [
            _input_heading(findings, estimate.quantity),
            estimate_cell(estimate, findings.input_unit(estimate.quantity).size),
        ]
        for estimate in findings.fitted.fitted_inputs
    ]
    if rows:
        tables.append(
            Table("The fitted inputs, with 95 % confidence intervals.", ["Input", "Value"], rows)
        )
    return tables


def inputs_table(findings: SedimentFindings) -> Table:
    """Every input with its origin and any scenario's change, but for those zero by default."""
    sediment = findings.sediment
    doubtful = {fit.quantity for fit in findings.fitted.fitted_inputs if is_doubtful(fit)}

    def shown(name: str, value: float) -> str:
        return as_printed(f"{value / findings.input_unit(name).size:.4g}")

    rows = []
    of_site = sediment.model(sediment.site, findings.fitted.values).inputs
    for name in filter(INPUTS.__contains__, sediment.inputs):
        value = of_site[name]
        changes = [
            f"{scenario}: {shown(name, changed[name])}"
            for scenario, changed in sediment.scenarios.items()
            if name in changed
        ]
        if value or changes or name in sediment.given:
            cell = Cell(shown(name, value), "; ".join(changes), doubtful=name in doubtful)
            rows.append([_input_heading(findings, name), cell, Cell(_origin(findings, name))])
    caption = "The inputs. A printed default is that of Wang and Park (2003)."
    return Table(caption, ["Input", "Value", "Origin"], rows, prose=True)


def reactions_table(sediment: SedimentData) -> Table:
    """The equation of every reaction."""
    rows = [
        [Cell(reaction.name), Cell(reaction.text.replace("->", "→"))]
        for reaction in sediment.model(sediment.site).reactions
    ]
    caption = "The reactions. OM is (CH₂O)₁₀₆(NH₃)₁₆(H₃PO₄)."
    return Table(caption, ["Reaction", "Equation"], rows, prose=True)


def _not_all_zero(rows: Entries) -> Entries:
    return {
        heading: row
        for heading, row in rows.items()
        if any(abs(estimate.value) > 0 for estimate in row.values())
    }


def _input_heading(findings: SedimentFindings, name: str) -> Cell:
    heading = heading_with_unit(INPUTS[name].label, findings.input_unit(name).name)
    return Cell(heading, remark=name)


def _origin(findings: SedimentFindings, name: str) -> str:
    if name in findings.fitted.values:
        return "fitted"
    if name in findings.sediment.measured_at_surface:
        return "measured at the surface"
    if name in findings.sediment.given:
        return "as given"
    if name.endswith("_diffusion"):
        return f"default, {INPUTS[name].origin}, at the temperature"
    if INPUTS[name].follows:
        return f"from the {INPUTS[name].follows}, {INPUTS[name].origin}"
    return f"default, {INPUTS[name].origin}"
