"""Forecasts of removal from a tracer test, beside what the handbooks' models would have claimed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isnan, nan

from wetfate.core.doubts import Doubt, inherited
from wetfate.core.errors import InputError
from wetfate.core.estimates import Results
from wetfate.core.failures import Failure, attempt
from wetfate.core.flags import Flag
from wetfate.core.formatting import number
from wetfate.core.records import Estimate, Note
from wetfate.kinds.tracer.forecast.basins import handbook_basin
from wetfate.kinds.tracer.forecast.column import ForecastColumn
from wetfate.kinds.tracer.forecast.fitted_model import FittedModel
from wetfate.kinds.tracer.forecast.inherited import (
    missing_tracer,
    passed_on,
    sorbing,
    stretched_times,
    wrong_flow,
    wrong_shape,
)
from wetfate.kinds.tracer.forecast.measured_curve import MeasuredCurve
from wetfate.kinds.tracer.forecast.question import Answer, Question, build_question
from wetfate.kinds.tracer.forecast.remarks import nearly_dry, remarks, uneven_depth_factor
from wetfate.kinds.tracer.forecast.sizing_curve import sizing_curve
from wetfate.kinds.tracer.forecast.steady_outlet import LEAST_OUTFLOW
from wetfate.kinds.tracer.forecast.verdict import ForecastChoice, judge
from wetfate.kinds.tracer.moments.quantities import BreakthroughCurves
from wetfate.kinds.tracer.records.data import Forecast, TracerData
from wetfate.kinds.tracer.records.results import (
    FROM_CURVE,
    FROM_MODEL,
    OutletBySize,
    TracerFit,
    TracerMoments,
)
from wetfate.kinds.tracer.setup.fit_setup import build_setup
from wetfate.kinds.tracer.site.dilution import is_lost
from wetfate.kinds.tracer.site.losses import compound_losses
from wetfate.kinds.tracer.site.water_balance import water_budget
from wetfate.kinds.tracer.uncertainty.doubts import best_rows, curve_rows, fit_rows, not_yet_raised
from wetfate.science.checks.general import unexplained
from wetfate.science.kinetics.compounds import Kinetics


@dataclass
class ForecastResults(Results):
    """Rows and notes, with the outlet against size of each forecast that has a target."""

    sizing_curves: list[OutletBySize] = field(default_factory=list)


def forecast_all(test: TracerData, residence: TracerMoments, fits: TracerFit) -> ForecastResults:
    """The rows and notes of every compound's forecast."""
    results = ForecastResults()
    kinetics = {x.name: x for x in fits.kinetics}
    sites: dict[str, _TracedSite] = {}
    for forecast in test.forecasts:
        with attempt() as failure:
            if forecast.tracer not in sites:
                sites[forecast.tracer] = _TracedSite(test, residence, fits, forecast.tracer)
            of_compound = sites[forecast.tracer].forecast(forecast, kinetics[forecast.name])
            results.estimates += of_compound.estimates
            results.notes += of_compound.notes
            results.sizing_curves += of_compound.sizing_curves
        if failure.reason:
            station = test.downstream_order(forecast.tracer)[-1].station
            _add_failure(results, test, forecast, station, failure.reason)
    results.notes = not_yet_raised(results.notes, [*residence.notes, *fits.notes])
    return results


def _add_failure(
    results: Results, test: TracerData, forecast: Forecast, station: str, reason: str
) -> None:
    flags = (Flag.FAILED, Flag.SYNTHETIC) if test.synthetic else (Flag.FAILED,)
    results.add((forecast.name, station, "forecast"), flags, removal=nan)
    results.notes.append(Note(f"it has no forecast, as {reason}.", forecast.name, warning=True))


class _TracedSite:
    """The site as one tracer shows it, down to the last station at which a model was fitted."""

    def __init__(
        self, test: TracerData, residence: TracerMoments, fits: TracerFit, tracer: str
    ) -> None:
        self._test = test
        self._residence = residence
        self._notes = [*residence.notes, *fits.notes]
        self._setup = build_setup(test, residence, tracer)
        self._model = None
        self._curve_failure = Failure()
        self._curve = test.downstream_order(tracer)[-1]
        if leading := fits.preferred(tracer):
            self._model = FittedModel(self._setup, leading, fit_rows(fits, leading[-1:]))
            self._curve = self._setup.station(leading[-1].station).curve
        pulses = {pulse.station: pulse for pulse in residence.pulses if pulse.tracer == tracer}
        budget = water_budget(test, residence.pulses, tracer)
        self._passage = BreakthroughCurves(test, pulses, budget, extended=True)

    def forecast(self, forecast: Forecast, kinetics: Kinetics) -> ForecastResults:
        """The rows and the notes of one compound."""
        results = ForecastResults()
        losses = compound_losses(forecast, kinetics, self._test.environment)
        question = build_question(forecast, losses, self._setup, self._passage, self._curve)
        _check_the_design_flow(question)
        columns, verdict, chosen = self._forecasts(question, results.notes)
        leader = FROM_CURVE if verdict.curve_leads else FROM_MODEL
        if chosen and leader in columns:
            selected = columns[leader]
            results.estimates += [replace(x, model="forecast") for x in self._flagged(selected)]
            results.notes += selected.notes
            source = "breakthrough curve" if verdict.curve_leads else "fitted model"
            results.notes.append(
                Note(f"the forecast uses the {source}. {verdict.reason}", forecast.name)
            )
            efficiency = self._residence.best(self._curve, "volumetric_efficiency")
            results.notes += remarks(self._test, self._curve, question, kinetics, efficiency)
            values = {row.quantity: row.value for row in selected.estimates}
            if "residence_factor" in values:
                results.sizing_curves.append(sizing_curve(chosen, selected.estimates))
                results.notes += nearly_dry(question, values["residence_factor"])
                tanks = self._residence.best(self._curve, "tanks")
                if factor := uneven_depth_factor(question, values["residence_factor"], tanks):
                    row = (forecast.name, self._curve.station, "forecast")
                    flags = (Flag.SYNTHETIC,) if self._test.synthetic else ()
                    results.add(row, flags, uneven_depth_factor=factor)
        else:
            reason = (
                f"no model was fitted to {forecast.tracer}, and its breakthrough curve alone "
                "gives no forecast"
            )
            _add_failure(results, self._test, forecast, self._curve.station, reason)
        for model, column in (columns | dict(self._handbook_forecasts(question))).items():
            rows = self._flagged(column, (Flag.LEADING,) if model == leader else ())
            # The inflow is the same for them all, and is given once.
            results.estimates += [row for row in rows if row.quantity != "design_flow"]
        if self._measured and self._measured.counts_early_tracer:
            text = (
                "tracer arrives before the window used for the moments. The forecasts include it."
            )
            results.notes.append(Note(text, self._curve.name))
        return results

    def _forecasts(
        self, question: Question, notes: list[Note]
    ) -> tuple[dict[str, Results], ForecastChoice, ForecastColumn | None]:
        """The forecasts from the curve and the model, the verdict, and the column that it selects.

        The reason for any that failed is added to the `notes`.
        """
        model = self._model
        by_model = None
        with attempt() as model_failure:  # the curve may still answer
            by_model = model.forecast(question) if model else None
        by_curve = self._measured.forecast(question) if self._measured else None
        failures = {"fitted model": model_failure, "breakthrough curve": self._curve_failure}
        notes += [
            Note(f"the {source} gives no forecast, as {failure.reason}.", question.forecast.name)
            for source, failure in failures.items()
            if failure.reason
        ]
        # Without a model, all the water is taken as open, as it is by one without storage.
        by_zone = bool(by_model) and question.losses.differ_by_zone

        verdict = ForecastChoice(
            curve_leads=False, reason="The curve alone gives no residence times."
        )
        if by_curve:
            uniform = model.in_open_water(question) if model and by_zone else by_model
            fit_failed = bool(model and model.has_failed)
            verdict = judge(by_curve, uniform, by_zone=by_zone, fit_failed=fit_failed)

        columns = {}
        if by_curve and not by_zone:
            doubts = [*verdict.of_curve, *self._doubts_beyond_screening(by_curve.column)]
            allowed = by_curve.alternative_answers
            columns[FROM_CURVE] = self._checked(by_curve.column, doubts, allowed)
        if model and by_model:
            doubts = self._inherited(by_model, inherited(model.rows, self._notes))
            doubts += self._doubts_beyond_screening(by_model)
            doubts += verdict.of_model
            # Only the selected forecast warns, and then of a cause in place of its symptom.
            differing = verdict.disagreement
            doubts += differing if verdict.curve_leads else unexplained(differing, doubts)
            # A fit's own interval takes the model's shape on trust where there are no readings.
            stands_in = not (verdict.curve_leads or by_zone)
            allowed = by_curve.allowed if by_curve and stands_in else []
            columns[FROM_MODEL] = self._checked(by_model, doubts, allowed)
        chosen = by_curve.column if by_curve and verdict.curve_leads else by_model
        return columns, verdict, chosen

    @cached_property
    def _measured(self) -> MeasuredCurve | None:
        """None if the tracer decays, or its curve shows no whole passage."""
        has_mean_time = self._residence.best(self._curve, "mean_time") > 0
        if has_mean_time and not is_lost(self._test, self._curve):
            with attempt() as self._curve_failure:
                return MeasuredCurve(self._passage, self._setup, self._curve)
        return None

    def _doubts_beyond_screening(self, column: ForecastColumn) -> list[Doubt]:
        """Those of the curve's balances and of the flow, which no suspicion of the record gives."""
        weighed = {x.cause for x in self._measured.suspicions} if self._measured else set()
        weighed.add(Flag.LOW_RECOVERY)  # below, in the words of a forecast
        rows = curve_rows(self._residence, self._curve)
        if inlet := self._test.inlet_curve(self._curve.tracer):
            rows += curve_rows(self._residence, inlet)
        notes = [note for note in inherited(rows, self._notes) if note.cause not in weighed]
        doubts = self._inherited(column, notes) + self._flow_doubts(column)
        for note in sorbing(self._curve):
            doubts += stretched_times(note, column)
        if not is_lost(self._test, self._curve):
            for note in missing_tracer(self._residence, self._curve):
                doubts += wrong_shape(note, column)
        return doubts

    def _inherited(self, column: ForecastColumn, notes: Sequence[Note]) -> list[Doubt]:
        return [x for note in notes for x in passed_on(note, column, self._residence, self._curve)]

    def _flow_doubts(self, column: ForecastColumn) -> list[Doubt]:
        """Those of a flow by dilution."""
        causes = self._setup.dilution.causes if self._setup.dilution else ()
        notes = [note for note in self._residence.notes if note.cause in causes]
        return [doubt for note in notes for doubt in wrong_flow(note, column)]

    def _handbook_forecasts(self, question: Question) -> Iterator[tuple[str, Results]]:
        """Plug flow and P-k-C* in the nominal volume. P is the test's own, unless it is given."""
        # An areal rate gives the same at any depth, so a metre will do.
        volume = question.nominal_volume or (question.area if question.needs_no_depth else None)
        if not (volume and question.flow_known):
            return
        question = replace(question, at_nominal_volume=True)
        tanks = question.forecast.tanks or self._residence.best(self._curve, "tanks")
        moments_used = {"plug_flow": ["nominal_hrt"], "p_k_c_star": ["nominal_hrt"]}
        if not question.forecast.tanks:
            moments_used["p_k_c_star"].append("tanks")
        for model, count in (("plug_flow", None), ("p_k_c_star", tanks)):
            if count and isnan(count):
                continue
            row = (question.forecast.name, self._curve.station, model)
            column = ForecastColumn.exact(
                row, question, handbook_basin(question.water, volume, count)
            )
            rows = best_rows(self._residence, self._curve, moments_used[model])
            doubts = self._inherited(column, inherited(rows, self._notes))
            yield model, self._checked(column, doubts + self._flow_doubts(column))

    def _checked(
        self, column: ForecastColumn, doubts: Sequence[Doubt], allowed: Sequence[Answer] = ()
    ) -> Results:
        by_dilution = self._setup.dilution is not None
        ends = column.inputs.question.within_errors(self._test.errors, by_dilution=by_dilution)
        return column.checked(doubts, ends, allowed)

    def _flagged(self, column: Results, flags: tuple[str, ...] = ()) -> list[Estimate]:
        if self._test.synthetic:
            flags = (*flags, Flag.SYNTHETIC)
        return [replace(row, flags=(*flags, *row.flags)) for row in column.estimates]


def _check_the_design_flow(question: Question) -> None:
    water = replace(question.water, inflow=question.inflow)
    if question.forecast.design_flow and water.outflow <= LEAST_OUTFLOW * water.inflow:
        raise InputError(
            f"compounds.{question.forecast.name}.design_flow: {number(water.inflow)} m^3/s would "
            f"not reach the station, as evaporation and seepage take "
            f"{number(water.inflow - water.outflow)} m^3/s. Raise it."
        )
