"""The uptake of a reactive tracer on the page: key numbers, words and a table."""

from collections.abc import Iterator

from scipy.constants import day

from wetfate.core.records import Estimate
from wetfate.kinds.tracer.records.data import Curve
from wetfate.kinds.tracer.report.findings import TracerFindings, model_label
from wetfate.report.display import capitalized, estimate_text
from wetfate.report.headline import KeyNumber
from wetfate.report.key_numbers import key_number
from wetfate.report.render import Table
from wetfate.report.tables import by_column
from wetfate.report.uptake import UPTAKE_LABELS, uptake_in_words

_LABELS = UPTAKE_LABELS | {"recovery": "Recovery relative to the tracer", "removal": "Overall loss"}
_FROM_THE_CURVES = {"uptake": "From the curves", "uptake_extended": "With the tail extrapolated"}
# The rows of a fit that stand in the table of uptake, and not among its parameters.
UPTAKE_OF_A_FIT = (*(name for name in UPTAKE_LABELS if name != "decay_rate"), "overall_decay_rate")
_OF_A_STREAM = ("uptake_length", "decay_rate", "uptake_velocity", "areal_uptake")


def leading_uptake_curve(findings: TracerFindings) -> Curve | None:
    """The lowest curve with an uptake, of the first compound that has one."""
    for compound in findings.test.hydraulics_from:
        for curve in reversed(findings.test.downstream_order(compound)):
            if findings.of(curve, "uptake"):
                return curve
    return None


def uptake_key_numbers(findings: TracerFindings) -> Iterator[KeyNumber | None]:
    """The overall loss of the first compound, and the metrics of its uptake."""
    curve = leading_uptake_curve(findings)
    if curve is None:
        return
    rows = _best_rows(findings, curve)
    within_window = findings.of(curve, "uptake")
    display = findings.display(curve)
    subject = curve.tracer + findings.test.as_basis(curve.tracer)
    if curve.station != findings.leading_curve.station:
        subject += f" at {curve.station}"
    for quantity in _key_quantities(findings, rows):
        basis = subject
        unit = display.unit(quantity)
        without_tail = estimate_text(within_window[quantity], unit)
        if without_tail != estimate_text(rows[quantity], unit):
            basis += f", tail extrapolated; {without_tail} without"
        yield key_number(rows[quantity], display, _LABELS[quantity], basis)


def _best_rows(findings: TracerFindings, curve: Curve) -> dict[str, Estimate]:
    """With the tail extended where the record cut it, as that is the nearer to the truth."""
    return findings.of(curve, "uptake_extended") or findings.of(curve, "uptake")


def _is_clear(removal: Estimate) -> bool:
    return removal.value > 0 and not removal.low <= 0


def _has_short_travel_time(findings: TracerFindings) -> bool:
    """Whether the site is like a stream, so that uptake length and velocity are key numbers."""
    test = findings.test
    if test.is_column:
        return False
    # A stream's length, width and depth give it a volume too, but its water passes within a day.
    mean_time = findings.residence.best(findings.leading_curve, "mean_time")
    return not (test.volume and mean_time > day)


def _key_quantities(findings: TracerFindings, rows: dict[str, Estimate]) -> list[str]:
    wanted = ["removal"]
    if _is_clear(rows["removal"]):
        wanted += _OF_A_STREAM if _has_short_travel_time(findings) else ["decay_rate"]
    return [quantity for quantity in wanted if quantity in rows]


def loss_in_words(findings: TracerFindings, curve: Curve) -> str:
    """A sentence on what a compound's loss means."""
    rows = _best_rows(findings, curve)
    display = findings.display(curve)
    removal = rows["removal"]
    tracer = findings.test.hydraulics_from[curve.tracer]
    tells_length = "uptake_length" in rows and _has_short_travel_time(findings)
    if _is_clear(removal):
        sentence = (
            f"The loss of {curve.tracer} is relative to {tracer}, which corrects for dilution"
        )
        if tells_length:
            sentence += "; its uptake length is the mean distance that it travels before uptake"
        return f"{sentence}."
    if tells_length:
        return uptake_in_words(capitalized(curve.tracer), rows, display)
    return f"Relative to {tracer}, {curve.tracer} shows no clear loss."


def uptake_table(findings: TracerFindings, curve: Curve) -> Iterator[Table]:
    """The uptake from the curves themselves, and beside it that of the selected model."""
    columns: dict[str, dict[str, Estimate]] = {}
    for model, heading in _FROM_THE_CURVES.items():
        if rows := findings.of(curve, model):
            columns[heading] = {name: rows[name] for name in _LABELS if name in rows}
    fit = findings.leading_fit(curve)
    if fit and "overall_decay_rate" in (fitted := findings.of(curve, fit.model)):
        rows = {name: fitted[name] for name in UPTAKE_OF_A_FIT if name in fitted}
        columns[model_label(fit.model)] = rows
    if columns:
        caption = (
            "Uptake on the way to this station, with 95 % confidence intervals. A model's overall "
            "rate adds the loss in storage to the channel's. It is per time in the channel, and "
            "so is above the rate from the curves, which is per time in all the water."
        )
        yield by_column(caption, columns, findings.display(curve), labels=_LABELS)
