"""The page of a chemograph."""

from collections.abc import Iterator, Sequence
from math import isnan

from wetfate.kinds.chemograph.calendar import Span, months_of, years_of
from wetfate.kinds.chemograph.records import (
    ChemographData,
    ChemographFit,
    ChemographMoments,
    ChemographSimulation,
    Model,
)
from wetfate.kinds.chemograph.report.answer import answer
from wetfate.kinds.chemograph.report.areas import area_section
from wetfate.kinds.chemograph.report.figures import (
    chemograph_traces,
    concentration_timeline,
    outflow_figure,
    water_figure,
)
from wetfate.kinds.chemograph.report.findings import ChemographFindings
from wetfate.kinds.chemograph.report.key_numbers import chemograph_key_numbers, compared_row
from wetfate.kinds.chemograph.report.methods import chemograph_methods
from wetfate.kinds.chemograph.report.tracer_test import tracer_test_section
from wetfate.kinds.chemograph.report.validation import validation_section
from wetfate.report.charts import in_groups
from wetfate.report.checks import checks_section
from wetfate.report.display import capitalized, labelled
from wetfate.report.render import Page, Section, Table
from wetfate.report.tables import by_column, by_row
from wetfate.report.usual_rates import with_sources

_GLOSSARY = {
    "Mass removal": (
        "The fraction of the mass in that neither flowed out nor added to the mass stored in the "
        "wetland."
    ),
    "Areal rate": (
        "The first-order areal rate constant, k. Divided by the mean depth, it is the volumetric "
        "rate that gives the half-life."
    ),
    "P-k-C* and θ": (
        "First-order removal at the rate k in P tanks in series, towards a background "
        "concentration C*. The rate at a temperature T (°C) is that at 20 °C times θ to the power "
        "T − 20."
    ),
    "Mean concentration": "It is flow-weighted: the load divided by the volume of water.",
    "Dynamic model": (
        "Tanks in series, with any plug-flow section and dead zones, under the water budget of "
        "every time step."
    ),
    "Steady-flow model": (
        "The inflow convolved with a residence time distribution. It leaves out pumping, storms "
        "and evaporation."
    ),
    "Confidence intervals": (
        "Ranges are 95 % confidence intervals (CI). Those of fitted parameters allow for scatter "
        "in the samples, which may be autocorrelated. Those of loads allow for what passed between "
        "the samples, and for non-detects from zero to their limit. None covers an error in the "
        "flows, or the bias of a laboratory."
    ),
}
_MODELS_PER_FIGURE = 3
_PARAMETERS = (
    "areal_rate",
    "half_life",
    "theta",
    "background_concentration",
    "sediment_depth",
    "litter_density",
    "tanks",
    "plug_share",
)
_BY_CALENDAR = (
    "inflow_mass",
    "outflow_mass",
    "inflow_loading",
    "outflow_loading",
    "mean_concentration",
)
_ELSEWHERE = ("smallest_area", "uneven_depth_factor")
_WEATHER_AND_SEEPAGE = ("mean_rain", "mean_evaporation", "mean_seepage")


def chemograph_page(
    record: ChemographData,
    balance: ChemographMoments,
    calibration: ChemographFit,
    outlets: ChemographSimulation,
) -> Page:
    """The page of a chemograph, from the records of its stages."""
    findings = ChemographFindings(record, balance, calibration, outlets)
    compounds = findings.by_compound
    convolutions = [model for model in record.models if model.mixing]
    network_models = [model for model in record.models if not model.mixing]
    # The load of a stated inflow is in the model's own balance.
    with_loads = [
        each
        for each in compounds
        if each.solute.outflow or not (each.solute.inflow.stated and record.models)
    ]
    sections = [*area_section(findings), *tracer_test_section(findings)]
    sections += map(_loads_section, with_loads)
    for each in compounds:
        title = "Predicted outflow" if record.is_design else "Dynamic model"
        sections += _models_section(each, title, network_models)
        sections += validation_section(each, _titled(each, "Validation"))
    sections += [
        *_models_section(findings, "Steady-flow models", convolutions),
        *_calendar_sections(findings),
        _water_section(findings),
        *checks_section(calibration.estimates),
    ]
    paragraphs = answer(findings)
    return Page(
        kind=_kind_in_words(record),
        about=record,
        synthetic=record.synthetic,
        key_numbers=chemograph_key_numbers(findings),
        answer=paragraphs,
        notes=[*balance.notes, *calibration.notes, *outlets.notes, *record.notes],
        sections=sections,
        glossary=_GLOSSARY,
        compared=[compared_row(each) for each in compounds],
        methods=with_sources(chemograph_methods(record, balance, calibration, outlets), paragraphs),
        flow_unit=findings.display.unit("mean_inflow"),
    )


def _kind_in_words(record: ChemographData) -> str:
    if record.targets:
        return "Wetland sizing"
    if record.is_design:
        return "Wetland design"
    has_outflow = any(solute.outflow for solute in record.solutes)
    return "Inflow and outflow monitoring" if has_outflow else "Load monitoring"


def _titled(findings: ChemographFindings, title: str) -> str:
    return f"{title}: {findings.name}" if findings.record.others else title


def _loads_section(findings: ChemographFindings) -> Section:
    caption = "Sampled concentrations, the interpolation that gives the loads, and the flow."
    balance = {labelled("Samples", synthetic=findings.synthetic_samples): findings.of_samples()}
    concentrations = {
        station.title(): findings.of_samples(station) for station in findings.solute.stations
    }
    return Section(
        _titled(findings, "Loads"),
        pictures=[
            concentration_timeline(findings, "samples", caption, chemograph_traces(findings))
        ],
        tables=[
            by_column("Mass balance, from the samples.", balance, findings.display),
            by_column("Concentrations, from the samples.", concentrations, findings.display),
        ],
        synthetic=findings.synthetic_samples,
    )


def _calendar_sections(findings: ChemographFindings) -> Iterator[Section]:
    """The loads by year, and the loads and the leading model's outflow by month."""
    record = findings.record
    time = findings.balance.volume.time
    for unit, spans in (("year", years_of(record, time)), ("month", months_of(record, time))):
        every_table = [_calendar_table(each, unit, spans) for each in findings.by_compound]
        tables = [table for table in every_table if table.rows]
        if tables:
            yield Section(f"By {unit}", tables=tables)


def _calendar_table(findings: ChemographFindings, unit: str, spans: Sequence[Span]) -> Table:
    rows = {}
    for span in spans:
        estimates = findings.of_samples(span.label) | findings.of_leading(span.label)
        if estimates:
            rows[f"{span.label} (part)" if span.is_partial else span.label] = estimates
    caption = f"{capitalized(findings.name)} by {unit}."
    if any(not isnan(row.low) for estimates in rows.values() for row in estimates.values()):
        caption += " Ranges are 95 % confidence intervals."
    if any("mean_concentration" in estimates for estimates in rows.values()):
        caption += " The concentration is that of the modelled outflow."
    return by_row(caption, rows, findings.display, _BY_CALENDAR)


def _water_section(findings: ChemographFindings) -> Section:
    budget = findings.water_budget
    # A term that was not given is zero in the budget, but nothing measured it.
    absent = [name for name in _WEATHER_AND_SEEPAGE if name in budget and not budget[name].value]
    table = by_column("Water budget.", {"Value": budget}, findings.display, absent)
    synthetic = findings.record.synthetic_flows
    return Section("Water budget", [water_figure(findings)], [table], synthetic=synthetic)


def _models_section(
    findings: ChemographFindings, title: str, models: Sequence[Model]
) -> Iterator[Section]:
    if not models:
        return
    names = [model.name for model in models]
    results = {name: findings.of(name) | findings.of(name, "outflow") for name in names}
    # Without sorbents there is one pathway of loss, and nothing says that it is the biofilm.
    skipped = _ELSEWHERE if findings.record.sorbents else (*_ELSEWHERE, "biofilm_share")
    caption = "Modelled mass balance and outflow."
    if findings.solute.outflow:
        caption += " Its masses are the model's own, and need not equal those from the samples."
    yield Section(
        _titled(findings, title),
        pictures=[
            outflow_figure(findings, group) for group in in_groups(names, _MODELS_PER_FIGURE)
        ],
        tables=[
            _parameters_table(findings, models),
            by_column(caption, results, findings.display, skipped),
        ],
    )


def _parameters_table(findings: ChemographFindings, models: Sequence[Model]) -> Table:
    rows = {}
    for model in models:
        for tie in findings.record.ties_of(model, findings.solute.name):
            reactors = "" if tie.label == "all" else f": {tie.label.replace('_', ' ')}"
            mixing = findings.estimates["", "", model.name]
            rows[model.name + reactors] = findings.of(model.name, tie.label) | mixing
    caption = "Parameters, with any 95 % confidence intervals."
    if any("theta" in estimates for estimates in rows.values()):
        caption += " Rates and half-lives are at 20 °C."
    return by_row(caption, rows, findings.display, _PARAMETERS)
