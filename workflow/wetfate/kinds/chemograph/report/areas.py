"""The area that a wetland requires to meet its targets: a key number, a figure and a table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from wetfate.core.formatting import percent
from wetfate.core.records import Estimate
from wetfate.kinds.chemograph.records import TOTAL, SizingCurve
from wetfate.kinds.chemograph.report.findings import ChemographFindings
from wetfate.kinds.chemograph.simulate.sizing import Criterion, criteria_of
from wetfate.report.charts import Axis, Trace, band, chart, line, unlisted
from wetfate.report.display import capitalized, estimate_cell
from wetfate.report.even_depth import at_even_depth
from wetfate.report.headline import KeyNumber
from wetfate.report.key_numbers import key_number
from wetfate.report.render import Cell, Picture, Section, Table
from wetfate.science.kinetics.areal import UNEVEN_DEPTH_LIMITS

# The row of the outflow that each kind of criterion limits.
_QUANTITIES = {
    "average": "mean_concentration",
    "worst_month": "worst_month_concentration",
    "share_of_time": "percentile_concentration",
}
_LABEL = "Required area"


def required_area(findings: ChemographFindings) -> Estimate | None:
    """The smallest area that meets every target, if there are any."""
    rows = findings.estimates[findings.subject, "", findings.calibration.leading]
    return rows.get("smallest_area")


def area_key_number(findings: ChemographFindings, quantity: str) -> KeyNumber | None:
    """The required area, with the target that sets it. There is none without a target."""
    rows = findings.estimates[findings.subject, "", findings.calibration.leading]
    if quantity not in rows:
        return None
    governing = _governing(findings)
    basis = f"to meet {_in_words(findings, governing) if governing else 'every target'}"
    return key_number(rows[quantity], findings.display, _LABEL, at_even_depth(basis, rows))


def area_section(findings: ChemographFindings) -> Iterator[Section]:
    """The outflow against the area for each compound that has a target, and the targets' table."""
    criteria = criteria_of(findings.record)
    if not criteria:
        return
    first = _governing(findings) or criteria[0]
    # The results of earlier releases have no curves.
    curves = list(zip(criteria, findings.simulation.sizing_curves, strict=False))
    pictures = [
        replace(_area_figure(findings, compound, own), leads=compound == first.compound)
        for compound in dict.fromkeys(criterion.compound for criterion in criteria)
        if (own := [pair for pair in curves if pair[0].compound == compound])
    ]
    text = "Rain, evaporation and seepage grow with the area."
    if findings.record.depth_spread is None:
        text += (
            " An areal rate assumes an even depth. Water in a deep channel passes little bed, so "
            "give site.depth_spread if the depth varies."
        )
    elif findings.record.depth_spread:
        text += f" {capitalized(UNEVEN_DEPTH_LIMITS)}"
    # A single target's row would repeat the key numbers.
    table = replace(_targets_table(findings, criteria), leads=len(criteria) > 1)
    yield Section("Sizing", pictures, [table], [text])


def _governing(findings: ChemographFindings) -> Criterion | None:
    """The target that sets the required area, if one does so alone."""
    area = required_area(findings)
    for criterion in criteria_of(findings.record):
        if area and _area_for(findings, criterion).value == area.value:
            return criterion
    return None


def _area_figure(
    findings: ChemographFindings, compound: str, curves: Sequence[tuple[Criterion, SizingCurve]]
) -> Picture:
    traces: list[Trace] = []
    has_band = any((curve.high.value > curve.low.value).any() for _, curve in curves)
    for colour, (criterion, curve) in enumerate(curves):
        label = capitalized(_when(criterion))
        if has_band:
            traces.append(unlisted(band(label, curve.low, curve.high, colour)))
        traces.append(replace(line(label, curve.outflow, colour), bold=True))
    largest = float(curves[0][1].outflow.x[-1])
    for colour, (criterion, _) in enumerate(curves, len(curves)):
        label = f"Target, {_limit(findings, criterion)}"
        traces.append(
            Trace(label, np.array([0, largest]), np.full(2, criterion.limit), colour=colour)
        )
    crossings = np.array([(_area_for(findings, x).value, x.limit) for x, _ in curves])
    crossings = crossings[np.isfinite(crossings[:, 0])]
    if len(crossings):
        traces.append(Trace(_LABEL, crossings[:, 0], crossings[:, 1], "points"))

    area = findings.display.unit("smallest_area")
    concentration = findings.display.concentration
    name = _name(findings, compound)
    caption = f"Modelled outflow of {name} against the wetland's area."
    if has_band:
        caption += " Shading is the 95 % confidence interval."
    picture = chart(
        caption,
        Axis(f"Wetland area ({area.name})", area.size, limits=(0, largest / area.size)),
        Axis(f"Outflow ({concentration.name})", concentration.size, limits=(0, None)),
        traces,
    )
    suffix = f" {compound}" if findings.record.others else ""
    return replace(picture, name=f"outflow against area{suffix}")


def _targets_table(findings: ChemographFindings, criteria: Sequence[Criterion]) -> Table:
    area = findings.display.unit("smallest_area")
    concentration = findings.display.concentration
    rows = []
    for criterion in criteria:
        outflow = findings.estimates[criterion.compound, "outflow", findings.calibration.leading]
        reached = outflow.get(_QUANTITIES[criterion.statistic], outflow["mean_concentration"])
        rows.append(
            [
                Cell(capitalized(_in_words(findings, criterion))),
                estimate_cell(reached, concentration.size),
                estimate_cell(_area_for(findings, criterion), area.size),
            ]
        )
    header = [
        "Target",
        f"Modelled outflow at {findings.site_area} ({concentration.name})",
        f"{_LABEL} ({area.name})",
    ]
    return Table("Each target on its own, with any 95 % confidence intervals.", header, rows)


def _area_for(findings: ChemographFindings, criterion: Criterion) -> Estimate:
    row = (criterion.compound, criterion.statistic, findings.calibration.leading)
    return findings.estimates[row]["smallest_area"]


def _in_words(findings: ChemographFindings, criterion: Criterion) -> str:
    compound = f"{_name(findings, criterion.compound)} at " if findings.record.others else ""
    return f"{compound}{_limit(findings, criterion)} {_when(criterion)}"


def _name(findings: ChemographFindings, compound: str) -> str:
    return "the total" if compound == TOTAL else findings.record.with_basis(compound)


def _limit(findings: ChemographFindings, criterion: Criterion) -> str:
    return findings.display.given_text("mean_concentration", criterion.limit)


def _when(criterion: Criterion) -> str:
    return {
        "average": "on average",
        "worst_month": "in the worst month",
        "share_of_time": f"for {percent(criterion.share_of_time, 2)} of the time",
    }[criterion.statistic]
