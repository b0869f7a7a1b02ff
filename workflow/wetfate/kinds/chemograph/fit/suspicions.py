"""What may be wrong with a model: its fit, its steady flow, its start and its volume."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import listed, number, percent
from wetfate.core.quantities import YEAR
from wetfate.core.records import Array, Estimate
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.chemograph.fit.calibrated import CalibratedModel
from wetfate.kinds.chemograph.fit.misfit import OutflowResiduals
from wetfate.kinds.chemograph.fit.rate_fit import deviance_gain
from wetfate.kinds.chemograph.inputs import ChemographInputs, SampledStream, as_line
from wetfate.kinds.chemograph.records import RivalLaw, Variant
from wetfate.kinds.chemograph.screening import DISTURBANCE, Suspected
from wetfate.science.checks.rival import rival
from wetfate.science.fitting.checks import AICC_TIE
from wetfate.science.fitting.parameters import Values
from wetfate.science.fitting.search import sum_of_squares
from wetfate.science.fitting.verdict import FittedSeries, FitVerdict, judge_fit

# Flows that differ from the mean inflow by under this fraction of it are steady.
_STEADY = 1e-3
_MILLIGRAMS_PER_LITRE = 1e-3
_LAWS_IN_WORDS = {
    "background": "a background C*",
    "saturating": "a saturating loss",
    "second_order": "a second-order loss",
    "first_rate": "the rate at the start",
    "last_rate": "the rate at the end",
}


def verdict(
    calibrated: CalibratedModel, parameters: Sequence[Estimate], *, converged: bool
) -> Iterator[Suspected]:
    """The verdict on the model beside each compound's outflow samples, with nothing free too."""
    inputs = calibrated.inputs
    record = inputs.record
    model = calibrated.model
    yield from FitVerdict(converged=converged).suspicions(model.name, disturbed=None)
    misfit = calibrated.misfit(inputs)
    if not misfit.count:
        return

    def reweighted(compound: str, _: FittedSeries, weights: Array) -> ChemographInputs:
        return replace(inputs, weights={compound: weights})

    for compound, series in misfit.fitted_series(calibrated.values).items():
        # Under a given rate no refit can follow a miss, so one that changes nothing clears nothing.
        ties = record.ties_of(model, compound)
        is_fitted = any(x.quantity == "areal_rate" and x.constraint.fixed is None for x in ties)
        rates = _rates_to_determine(calibrated, compound, parameters)
        judged = judge_fit([series], estimates=rates)
        if calibrated.has_clear_rival(compound):
            judged = replace(judged, poor=())  # `systematic_misfits` names its cause
        yield from judged.suspicions(
            model.name,
            "Look up what happened then. A rate that changes with the temperature, a background "
            "concentration C* or an internal source may explain it.",
            disturbed=_disturbed(calibrated, compound),
            reweighted=partial(reweighted, compound) if is_fitted else None,
        )


def systematic_misfits(calibrated: CalibratedModel) -> Iterator[Suspected]:
    """For each compound, a drift or another law that fits clearly better than the model."""
    inputs = calibrated.inputs
    record = inputs.record
    for compound in dict.fromkeys(x.compound for x in calibrated.rivals if x.is_clear):
        rivals = [x for x in calibrated.rivals if x.compound == compound]
        alternatives = {
            f"With {_LAWS_IN_WORDS[x.law]}": replace(inputs, variant=x.variant) for x in rivals
        }
        subject = compound if record.others else calibrated.model.name
        if rivals[0].law == "first_rate":
            rate = record.parameter_name("areal_rate", compound)
            first, last = (number(x.variant.values[rate] * YEAR, 2) for x in rivals)
            seen = (
                f"the rate drifts, from about {first} m/yr at the first sample to {last} m/yr at "
                "the last. Fit a shorter period for the rate of one time."
            )
            yield Suspicion(Flag.DRIFT, seen, alternatives, subject=subject)
        else:
            background_works = any(x.law == "background" and x.is_sound for x in rivals)
            yield Suspicion(
                Flag.SYSTEMATIC_MISFIT,
                f"the samples depart from first-order loss, and fit {laws_in_words(rivals)} "
                "clearly better.",
                alternatives,
                subject=subject,
                remedy="background: free" if background_works and not record.others else "",
            )


def laws_in_words(rivals: Sequence[RivalLaw]) -> str:
    """The laws of some rivals, as in "a background C* and a second-order loss"."""
    return listed(list(dict.fromkeys(_LAWS_IN_WORDS[rival.law] for rival in rivals)))


def _rates_to_determine(
    calibrated: CalibratedModel, compound: str, parameters: Sequence[Estimate]
) -> dict[str, Estimate]:
    """A compound's fitted rate, if it has one for the whole wetland, under its name in words."""
    key = (compound, "all", calibrated.model.name, "areal_rate")
    rate = next((row for row in parameters if row.key == key), None)
    if not rate or Flag.FIXED in rate.flags:
        return {}
    if calibrated.inputs.samples(SampledStream(compound, "outflow")).censoring.value.all():
        # Limits alone bound a rate on one side.
        rate = replace(rate, flags=(*rate.flags, Flag.NOT_IDENTIFIABLE))
    return {f"rate of {compound}": rate}


def _disturbed(calibrated: CalibratedModel, compound: str) -> ChemographInputs:
    """The inputs with a compound's outflow and parameters moved, which shows what rests on them."""
    inputs = calibrated.inputs
    record = inputs.record
    hydraulic_loading = inputs.water.mean(inputs.water.inflow) / (record.area or 1.0)
    values = {}
    for tie in record.ties_of(calibrated.model, compound):
        value = calibrated.values[tie.name]
        # A rate of zero must move too, and theta acts through a power.
        moved = {"areal_rate": DISTURBANCE * value or hydraulic_loading, "theta": value + 0.01}
        values[tie.name] = moved.get(tie.quantity, DISTURBANCE * value)
    stream = SampledStream(compound, "outflow")
    if record.others and stream in inputs.filled:
        line = as_line(inputs.samples(stream))
        inputs = inputs.with_samples(stream, replace(line, value=DISTURBANCE * line.value))
    return replace(inputs, variant=Variant(values))


def steady_flow(calibrated: CalibratedModel) -> Iterator[Suspected]:
    """A convolution takes the flow as steady. That is a bias, which no interval makes up for."""
    inputs = calibrated.inputs
    water = inputs.water
    flow = water.mean(water.inflow)
    departure = np.abs([water.inflow - flow, water.outflow - flow, water.seepage]).max()
    if calibrated.model.mixing and departure > _STEADY * flow:
        yield Suspicion(
            Flag.STEADY_FLOW_ASSUMED,
            "it assumes steady flow, and omits rain, evaporation and seepage.",
            {"Under the given flows": replace(inputs, follows_flows=True)},
            subject=calibrated.model.name,
        )


def steady_start(calibrated: CalibratedModel) -> Iterator[Suspected]:
    """A network starts from a steady state, where one full of its first outflow may fit as well."""
    inputs = calibrated.inputs
    record = inputs.record
    model = calibrated.model
    misfit = calibrated.misfit(inputs)
    if model.mixing or misfit.basin.even_start(model) or not misfit.count:
        return
    first = []
    for solute in record.solutes:
        series = (solute.outflow or solute.inflow).substituted(record.non_detect_share)
        first.append(max(float(series.at(np.zeros(1))[0]), 0.0))
    others = [
        replace(solute, initial_concentration=value)
        for solute, value in zip(record.others, first[1:], strict=True)
    ]
    filled = replace(record, initial_concentration=first[0], others=tuple(others))
    other = replace(inputs, record=filled)
    cost = sum_of_squares(misfit.residuals(calibrated.values))
    other_misfit = calibrated.misfit(other)
    other_values = calibrated.refitted(other)
    gain = deviance_gain(cost, sum_of_squares(other_misfit.residuals(other_values)), misfit.count)
    if gain < -AICC_TIE:
        return
    seen = "it starts from a steady state, and another initial concentration fits "
    remedy = ""
    # A start that only fits as well is a guess, and to give it would silence the doubt.
    if gain > AICC_TIE and not record.others and _is_followed(other_misfit, other_values):
        seen += "better."
        remedy = f"initial_concentration: {first[0] / _MILLIGRAMS_PER_LITRE:.3g} mg/L"
    else:
        seen += "at least as well. Look up what it held then, and give 'initial_concentration'."
    yield Suspicion(
        Flag.START_ASSUMED,
        seen,
        {"If the wetland starts at the outflow's concentration": other},
        subject=model.name,
        remedy=remedy,
        is_assumption=True,
    )


def _is_followed(misfit: OutflowResiduals, values: Values) -> bool:
    return not judge_fit(list(misfit.fitted_series(values).values())).poor


def volume_in_use(inputs: ChemographInputs, mean_time: float) -> Iterator[Suspected]:
    """A network fills the site's volume, where its tracer test may have passed through another."""
    record = inputs.record
    if not (record.tracer and record.tracer.inflow and record.volume):
        return
    fraction = mean_time * record.tracer.inflow / inputs.water.mean_volume
    yield rival(
        f"the tracer test found {percent(fraction, 2)} of its volume in use, and the network uses "
        "all of it. Check site.depth.",
        {"In that volume": inputs.with_site(replace(record, volume=fraction * record.volume))},
        "site",
    )
