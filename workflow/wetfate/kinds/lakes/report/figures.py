"""The figures of a system of lakes."""

from collections.abc import Sequence
from dataclasses import replace

from wetfate.core.formatting import listed
from wetfate.kinds.lakes.records import GIVEN, History, LakeBasin, LakeScenario
from wetfate.kinds.lakes.report.findings import LakeFindings
from wetfate.report.charts import Axis, Trace, band, chart, in_groups, line, points, unlisted
from wetfate.report.display import capitalized, labelled
from wetfate.report.render import Picture

YEARS = Axis("Year", whole=True)
_BASINS_PER_FIGURE = 4


def concentration_figure(
    findings: LakeFindings,
    caption: str,
    traces: Sequence[Trace],
    *,
    from_zero: bool = True,
) -> Picture:
    """Traces of the compound's concentration through the years."""
    unit = findings.display.concentration
    label = f"Concentration{findings.lakes.as_basis(findings.lakes.compound)} ({unit.name})"
    axis = Axis(label, unit.size, limits=(0 if from_zero else None, None))
    return chart(caption, YEARS, axis, traces)


def survey_traces(findings: LakeFindings, basin: LakeBasin) -> list[Trace]:
    """Any surveys of a basin as points, with bars of one standard error."""
    if not basin.samples:
        return []
    name = "Means of surveys" if basin.survey_span else "Surveys"
    trace = points(labelled(name, synthetic=findings.lakes.synthetic), basin.samples)
    if basin.errors:
        trace = replace(trace, low=trace.y - basin.errors.value, high=trace.y + basin.errors.value)
    return [trace]


def with_band(label: str, history: History, colour: int, *, bold: bool = False) -> list[Trace]:
    """A history as a line, over its 95 % band if it has one."""
    modelled = replace(line(label, history.modelled, colour), bold=bold)
    if history.low and history.high:
        return [unlisted(band(label, history.low, history.high, colour)), modelled]
    return [modelled]


def basin_figure(findings: LakeFindings, basin: LakeBasin) -> Picture:
    """A basin through the record, under the leading rates and any given ones."""
    run = {history.model for history in findings.histories.histories}
    models = [model for model in dict.fromkeys([findings.leading, GIVEN]) if model in run]
    traces = []
    for colour, model in enumerate(models):
        label = "Given rates" if model == GIVEN else capitalized(model)
        history = findings.histories.of(basin.name, model)
        traces += with_band(label, history, colour, bold=model == findings.leading)
    if surface := findings.histories.of(basin.name, findings.leading).surface:
        traces.append(line("In the epilimnion", surface, len(models)))
    traces += survey_traces(findings, basin)
    caption = f"Modelled concentration in {basin.name}."
    if any(trace.style == "band" for trace in traces):
        caption += " Shading is the 95 % confidence interval of the fit."
    if basin.errors:
        caption += " Bars are one standard error of the surveys."
    picture = concentration_figure(findings, caption, traces, from_zero=False)
    leads = basin.name == findings.leading_basin
    return replace(picture, name=f"concentration {basin.name}", leads=leads)


def scenario_figures(findings: LakeFindings, scenario: LakeScenario) -> list[Picture]:
    """Every basin under a scenario, a few to a figure."""
    pictures = []
    for basins in in_groups(findings.lakes.names, _BASINS_PER_FIGURE):
        traces = []
        for colour, basin in enumerate(basins):
            traces += with_band(basin, findings.histories.of(basin, scenario.name), colour)
        caption = f"{listed(basins)} under “{scenario.name}”."
        picture = concentration_figure(findings, caption, traces)
        pictures.append(replace(picture, name=f"scenario {scenario.name}"))
    return pictures
