"""The leading model's outflow by month and against its targets, with the errors of its rates."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from math import inf, isnan, nan
from typing import TypeVar

import numpy as np

from wetfate.core.doubts import BOUNDLESS, Doubt
from wetfate.core.estimates import Results
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed
from wetfate.core.progress import progress
from wetfate.core.propagation import Margins, Result, propagate, widened
from wetfate.core.records import Estimate, Note, RowKey, Uncertain
from wetfate.kinds.chemograph.basin import WetlandBasin
from wetfate.kinds.chemograph.calendar import months_of
from wetfate.kinds.chemograph.fit.calibrated import CalibratedModel
from wetfate.kinds.chemograph.fit.suspicions import laws_in_words
from wetfate.kinds.chemograph.inputs import ChemographInputs
from wetfate.kinds.chemograph.records import TOTAL, Model, RateError, Variant
from wetfate.kinds.chemograph.simulate.sizing import criteria_of, discharges, smallest_areas
from wetfate.science.fitting.parameters import Values

# A compound, a station and a quantity.
_Place = tuple[str, str, str]
Key = TypeVar("Key")

_STATISTICS_IN_WORDS = {
    "average": "on average",
    "worst_month": "in the worst month",
    "share_of_time": "for the required fraction of the time",
}


def outlook_values(basin: WetlandBasin, model: Model, values: Values) -> dict[RowKey, float]:
    """The outflow's concentrations and, if there is a target, the areas that meet it."""
    outlook = _concentrations(basin, model, values) | _areas(basin, model, values)
    return {
        (compound, station, model.name, quantity): value
        for (compound, station, quantity), value in outlook.items()
    }


def outlook_rows(
    calibrated: CalibratedModel, errors: Sequence[RateError], flags: tuple[str, ...]
) -> list[Estimate]:
    """The rows of `outlook_values`, each with its 95 % interval from the errors of the rates."""
    evaluate = partial(calibrated.results, outlook_values)
    results = Results()
    for key, estimate in with_intervals(evaluate, calibrated.inputs, errors).items():
        results.add(key[:3], flags, **{key[3]: estimate})
    return results.estimates


def spanning_rivals(calibrated: CalibratedModel, rows: Sequence[Estimate]) -> Sequence[Estimate]:
    """The rows, with the interval of each area widened to hold those of the rival laws."""
    if not calibrated.inputs.record.targets:
        return rows
    evaluate = partial(calibrated.results, outlook_values)
    for rival in calibrated.rivals:
        others = with_intervals(evaluate, calibrated.inputs, rival.errors, rival.variant)
        rows = [
            spanning_both(row, others[row.key]) if row.quantity == "smallest_area" else row
            for row in rows
        ]
    return rows


def rate_margins(
    evaluate: Callable[[ChemographInputs], Mapping[Key, float]],
    inputs: ChemographInputs,
    errors: Sequence[RateError],
    centre: Variant | None = None,
) -> tuple[Mapping[Key, float], dict[Key, Margins]]:
    """The results at a `centre`, by default the fitted values, with margins by the `errors`."""
    centre = centre or Variant({})

    def results_at(end: Variant) -> Mapping[Key, float]:
        variant = Variant(centre.values | end.values, end.network or centre.network)
        return evaluate(replace(inputs, variant=variant))

    best = results_at(centre)

    def reached(end: Variant) -> Mapping[Key, float]:
        moved = results_at(end)
        return {key: x + end.fraction * (moved.get(key, x) - x) for key, x in best.items()}

    ends = [
        (reached(error.below), reached(error.above))
        for error in progress(errors, "Calculating confidence intervals")
    ]
    return best, propagate(lambda results: results, best, ends)


def with_intervals(
    evaluate: Callable[[ChemographInputs], Mapping[Key, float]],
    inputs: ChemographInputs,
    errors: Sequence[RateError],
    centre: Variant | None = None,
) -> dict[Key, Uncertain]:
    """Results that cannot be negative, with the intervals of `rate_margins`."""
    best, margins = rate_margins(evaluate, inputs, errors, centre)
    estimates = {}
    for key, value in best.items():
        estimates[key] = Uncertain(nan, flags=(Flag.UNDEFINED,))
        if value < inf:
            estimate = widened(Uncertain(value), margins.get(key))
            estimates[key] = replace(estimate, low=max(estimate.low, 0.0))
    return estimates


def spanning_both(own: Result, other: Uncertain) -> Result:
    """An estimate whose interval also holds another's. It has no top if the other has no value."""
    if isnan(own.low):
        return own
    if isnan(other.value):
        return replace(own, high=nan)
    if isnan(other.low):
        other = replace(other, low=other.value, high=other.value)
    return replace(own, low=min(own.low, other.low), high=float(np.maximum(own.high, other.high)))


def rival_notes(calibrated: CalibratedModel) -> Iterator[Note]:
    """A remark on the laws that the intervals of the areas span."""
    rivals = [rival for rival in calibrated.rivals if not rival.is_clear]
    if rivals and calibrated.inputs.record.targets:
        yield Note(
            f"The samples cannot tell first-order loss from {laws_in_words(rivals)}, so the "
            "confidence interval of the area covers both. Samples at other loadings, with an "
            "outflow nearer the target, would tell. If you know the law to be first order, give "
            "'background', even as zero."
        )


def unknown_scatter(calibrated: CalibratedModel, rows: Sequence[Estimate]) -> Iterator[Doubt]:
    """The doubt on a limit for a share of the time, where only means were given to judge it by."""
    record = calibrated.inputs.record
    for name, target in record.targets.items():
        solutes = [solute for solute in record.solutes if name in (solute.name, TOTAL)]
        is_averaged = all(solute.inflow.stated for solute in solutes)
        if not target.limit or not is_averaged or name in calibrated.scatter:
            continue
        resting = [
            row
            for row in rows
            if (row.tracer, row.quantity) == (name, "percentile_concentration")
            or (row.tracer, row.station) == (name, "share_of_time")
            or (row.station, row.quantity) == ("", "smallest_area")
        ]
        text = (
            "monthly or steady means cannot give a limit for a fraction of the time. They hide "
            "the scatter from day to day, so the area is too small. Give samples.inflow and "
            "daily flows, or the rates of a pilot, whose scatter comes with them."
        )
        cause = Flag.SCATTER_UNKNOWN.value
        yield Doubt.on(resting, Note(text, name, warning=True, cause=cause, effect=BOUNDLESS))


def _concentrations(basin: WetlandBasin, model: Model, values: Values) -> dict[_Place, float]:
    """The outflow's mean and worst month, the mean of each month, and any percentile."""
    record = basin.record
    runs = basin.runner_of_all(model)(values)
    months = months_of(record, runs[record.compound].outlet.time)
    concentrations = {}
    for name, discharge in discharges(basin, model, runs).items():
        if name not in runs and not record.others:
            continue
        concentrations[name, "outflow", "mean_concentration"] = discharge.mean()
        if len(months) > 1:
            worst = discharge.worst_month(months)
            concentrations[name, "outflow", "worst_month_concentration"] = worst
            for month in months:
                concentrations[name, month.label, "mean_concentration"] = discharge.mean(
                    month.steps
                )
        target = record.targets.get(name)
        if target and target.limit:
            percentile = discharge.percentile(target.share_of_time)
            concentrations[name, "outflow", "percentile_concentration"] = percentile
    return concentrations


def _areas(basin: WetlandBasin, model: Model, values: Values) -> dict[_Place, float]:
    """The smallest area for each criterion, and for all at once. It is infinite if none will do."""
    record = basin.record
    if not record.targets:
        return {}
    places = [(x.compound, x.statistic, "smallest_area") for x in criteria_of(record)]
    places.append((TOTAL if record.others else record.compound, "", "smallest_area"))
    return dict(zip(places, smallest_areas(basin, model, values).tolist(), strict=True))


def unmet_targets(rows: Sequence[Estimate]) -> Iterator[Note]:
    """A warning if no area meets the targets."""
    undefined = [x for x in rows if x.quantity == "smallest_area" and Flag.UNDEFINED in x.flags]
    if not undefined:
        return
    unmet = [f"{x.tracer} {_STATISTICS_IN_WORDS[x.station]}" for x in undefined if x.station]
    text = (
        f"No area meets the target for {listed(unmet) or 'all compounds at once'}. It lies below "
        "what the background concentration C* and evaporation allow, or the wetland would run "
        "dry first."
    )
    yield Note(text, warning=True)
