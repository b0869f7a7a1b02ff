"""Forecasts of removal: as key numbers, in words and in a table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import isnan

from wetfate.core.flags import Flag
from wetfate.core.formatting import listed
from wetfate.core.records import Estimate
from wetfate.kinds.tracer.records.data import Forecast
from wetfate.kinds.tracer.records.results import FROM_CURVE, FROM_MODEL
from wetfate.kinds.tracer.report.findings import TracerFindings, model_label
from wetfate.kinds.tracer.report.sizing_figure import sizing_figure
from wetfate.report.display import Display, capitalized
from wetfate.report.even_depth import at_even_depth
from wetfate.report.headline import KeyNumber
from wetfate.report.key_numbers import key_number
from wetfate.report.render import Picture, Section, Table
from wetfate.report.tables import by_column

_HANDBOOK_MODELS = {"plug_flow": "plug flow", "p_k_c_star": "P-k-C*"}
_SOURCES = {FROM_CURVE: "curve", FROM_MODEL: "model"}


@dataclass(frozen=True)
class _ForecastRows:
    """One compound's forecast, as the page looks it up."""

    findings: TracerFindings
    forecast: Forecast
    station: str

    def of(self, model: str = "forecast") -> dict[str, Estimate]:
        """The rows of one column, by quantity."""
        return self.findings.estimates[self.forecast.name, self.station, model]

    @property
    def selected(self) -> str:
        """The selected column. Files of earlier releases flag neither, and used the model."""
        by_curve = self.of(FROM_CURVE).get("removal")
        return FROM_CURVE if by_curve and Flag.LEADING in by_curve.flags else FROM_MODEL

    @property
    def other(self) -> str:
        """The column that stands beside the selected one. It may be empty."""
        return FROM_MODEL if self.selected == FROM_CURVE else FROM_CURVE

    def source(self, model: str) -> str:
        """What a column comes from, in words."""
        if model == FROM_CURVE:
            return "the breakthrough curve"
        fitted = self.findings.fits.preferred(self.forecast.tracer)[0].model
        return f"the {model_label(fitted).lower()} model"

    @property
    def title(self) -> str:
        """The compound's name for a reader."""
        compounds = self.findings.test.compounds
        return next(x.title for x in compounds if x.name == self.forecast.name)

    @property
    def display(self) -> Display:
        """The page's units."""
        return self.findings.display(self.findings.curves[0])

    @property
    def flow(self) -> str:
        """Such as "for the test's inflow of 1000 m³/d"."""
        flow = self.of().get("design_flow")
        if not flow:
            return "for the flow of the test"
        whose = "a design inflow" if self.forecast.design_flow else "the test's inflow"
        return f"for {whose} of {self.display.given_text(flow.quantity, flow.value)}"

    @property
    def place(self) -> str:
        """The station, as a sentence names it."""
        return "the outlet" if self.station == "outlet" else self.station

    @property
    def place_and_flow(self) -> str:
        """Such as "at the outlet, for the test's inflow of 1000 m³/d"."""
        return f"at {self.place}, {self.flow}"

    @property
    def target(self) -> str:
        """The target with its unit."""
        return self.display.given_text("outlet_concentration", self.forecast.target or 0.0)


def forecast_sections(findings: TracerFindings) -> list[Section]:
    """One section with every forecast, or none if no forecast was made."""
    forecasts = _forecasts_made(findings)
    if not forecasts:
        return []
    pictures = [picture for made in forecasts for picture in _figure(made, forecasts[0])]
    section = Section(
        "Forecasts",
        pictures=pictures,
        tables=[_table(made) for made in forecasts],
        text=list(filter(None, map(_without_a_size, forecasts[1:]))),
        synthetic=findings.test.synthetic,
    )
    return [section]


def forecast_subject(findings: TracerFindings) -> str:
    """The words that add the first forecast's flow, and any other station, to the key numbers."""
    forecasts = _forecasts_made(findings)
    if not forecasts:
        return ""
    made = forecasts[0]
    is_elsewhere = made.station != findings.leading_curve.station
    return f", and a forecast {made.place_and_flow if is_elsewhere else made.flow}"


def forecast_key_numbers(findings: TracerFindings) -> list[KeyNumber | None]:
    """Of the first forecast: the removal, the outlet, and what it takes to meet any target."""
    forecasts = _forecasts_made(findings)
    if not forecasts:
        return []
    made = forecasts[0]
    estimates = made.of()
    labels = {"removal": f"Mass removal of {made.title}"}
    if made.forecast.inlet_concentration:
        labels["outlet_concentration"] = f"{capitalized(made.title)} at {made.place}"
    if made.forecast.target:
        if "smallest_area" in estimates:
            labels["smallest_area"] = f"Required area for {made.target}"
        elif "largest_flow" in estimates:
            labels["largest_flow"] = f"Largest inflow for {made.target}"
        else:
            labels["residence_factor"] = f"Factor on residence time for {made.target}"
    bases = {quantity: _basis(made, quantity) for quantity in labels}
    if "smallest_area" in bases:
        bases["smallest_area"] = at_even_depth(bases["smallest_area"], estimates)
    return [
        key_number(estimates.get(quantity), made.display, label, bases[quantity])
        for quantity, label in labels.items()
    ]


def forecast_in_brief(findings: TracerFindings, forecast: Forecast) -> str:
    """What the key numbers lack: whether the target is met, and what the handbooks would say."""
    for made in _forecasts_made(findings):
        if made.forecast is forecast:
            sentences = [_without_a_size(made) or _against_the_target(made), _methods(made)]
            return " ".join(filter(None, sentences))
    return ""


def _forecasts_made(findings: TracerFindings) -> list[_ForecastRows]:
    stations = {
        row.tracer: row.station
        for row in findings.simulated.estimates
        if row.model == "forecast" and Flag.FAILED not in row.flags
    }
    forecasts = findings.test.forecasts
    return [_ForecastRows(findings, x, stations[x.name]) for x in forecasts if x.name in stations]


def _basis(made: _ForecastRows, quantity: str) -> str:
    """What the other method gives, where that shows."""
    selected = made.of().get(quantity)
    other = made.of(made.other).get(quantity)
    if not (selected and other) or isnan(other.value):
        return ""
    text = made.display.text(other)
    return "" if text == made.display.text(selected) else f"{text} from the {_SOURCES[made.other]}"


def _figure(made: _ForecastRows, first: _ForecastRows) -> Iterator[Picture]:
    """The outflow against the area, if there is a target. That of the `first` forecast leads."""
    target = made.forecast.target
    for curve in made.findings.simulated.sizing_curves:
        if target and curve.compound == made.forecast.name and curve.outlet_by_size.x.size:
            required = made.of()["residence_factor"]
            picture = sizing_figure(curve, made.title, target, required, made.display)
            yield replace(picture, leads=made is first)


def _table(made: _ForecastRows) -> Table:
    apart = ("design_flow", "uneven_depth_factor")
    pathways = [name for name in made.of() if name.endswith("_share")]
    # A lone pathway only repeats the removal.
    skipped = [*apart, *(pathways if len(pathways) == 1 else ())]
    columns = {f"{model_label(made.selected)} (selected)": made.of()}
    for model in (made.other, *_HANDBOOK_MODELS):
        if made.of(model):
            columns[model_label(model)] = made.of(model)
    caption = f"{capitalized(made.title)} {made.place_and_flow}, with 95 % confidence intervals."
    if made.of(FROM_MODEL):
        caption += f" The fit is that of {made.source(FROM_MODEL)}."
    if made.of("plug_flow"):
        caption += " Plug flow and P-k-C* use the nominal volume, and the same water balance."
    # Here seepage is one part of the removal, and is listed under it like the others.
    labels = {"removal": "Mass removal", "seepage_share": "… with seepage"}
    return by_column(caption, columns, made.display, skip=skipped, labels=labels)


def _against_the_target(made: _ForecastRows) -> str:
    """A sentence on whether the site meets any target as it is, and with what room."""
    if not made.forecast.target:
        return ""
    estimates = made.of()
    factor = estimates["residence_factor"]
    verdict = "misses" if factor.value > 1 else "meets"
    if factor.low < 1 < factor.high:
        verdict = f"probably {verdict}"
    sentence = f"At its present size the site {verdict} the target"
    # Without an area, the key numbers have the inflow.
    if "smallest_area" in estimates and "largest_flow" in estimates:
        flow = made.display.text(estimates["largest_flow"])
        sentence += f": it can treat an inflow of up to {flow}"
    return f"{sentence}."


def _methods(made: _ForecastRows) -> str:
    """A sentence on where the forecast comes from, and on what the handbooks' models give."""
    claims = [
        f"{made.display.text(made.of(model)['removal'])} by {name}"
        for model, name in _HANDBOOK_MODELS.items()
        if made.of(model)
    ]
    sentence = f"The forecast for {made.title} uses {made.source(made.selected)}"
    if claims:
        sentence += f"; the handbook removal would be {listed(claims)}"
    return f"{sentence}."


def _without_a_size(made: _ForecastRows) -> str:
    """A sentence on why no one size meets the target, or nothing if one does."""
    forecast = made.forecast
    estimates = made.of()
    if not (forecast.target and isnan(estimates["residence_factor"].value)):
        return ""
    subject = f"The target of {made.target} for {made.title}"
    if estimates["outlet_concentration"].value <= forecast.target:
        return f"{subject} is met at this size and at any smaller one."
    if (forecast.inlet_concentration or 0.0) <= forecast.target:
        return f"{subject} is met by the inflow, and only a smaller site would keep it so."
    if forecast.background >= forecast.target:
        return f"{subject} is met at no size, as the background concentration C* is above it."
    flows = made.findings.test.flows
    if flows.evaporation or "seepage_share" in estimates:
        return f"{subject} is met at no size: a larger site would run dry first."
    return f"{subject} is met at no size."
