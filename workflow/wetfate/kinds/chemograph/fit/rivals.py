"""Other laws of loss that fit the samples as well or better, and a rate that drifts."""

from collections.abc import Iterator
from math import exp, sqrt
from statistics import fmean
from typing import NamedTuple

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.progress import progress
from wetfate.kinds.chemograph.basin import RATE_TREND, REFERENCE, SATURATION, SECOND_ORDER
from wetfate.kinds.chemograph.fit.rate_fit import ModelFit, assessed, deviance_gain, refit
from wetfate.kinds.chemograph.records import RivalLaw, Variant
from wetfate.science.fitting.checks import AICC_TIE
from wetfate.science.fitting.joint_noise import JointNoise
from wetfate.science.fitting.parameters import Parameter
from wetfate.science.fitting.search import sum_of_squares
from wetfate.science.fitting.verdict import FitVerdict, judge_fit

# A fall in -2 ln L that rules first order out. Chance gives it to under 1 in 1000 sound records.
_CLEAR = 12.0
_FEWEST_SAMPLES = 8
_MOST_SATURATION = 20.0  # beyond which the loss is as good as constant
_MOST_TREND = 5.0
_SMALL_START = 0.1
_DRIFT = "drift"


class _Trial(NamedTuple):
    law: str
    fit: ModelFit
    gain: float  # the fall in -2 ln L from the model's own law


def find_rivals(fit: ModelFit) -> tuple[list[RivalLaw], JointNoise | None]:
    """The rivals of a fit, and the noise about the best if that fits clearly better."""
    rivals: list[RivalLaw] = []
    clear: list[_Trial] = []
    # A short record shows the water that was there at the start, more than any law.
    for compound in () if Flag.SHORT_RECORD in fit.flags else fit.misfit.compared:
        trials = _trials(fit, compound)
        if not trials:
            continue
        best = max(trials, key=lambda trial: trial.gain)
        # A law that misses the samples badly too does not explain the misfit.
        is_clear = best.gain > _CLEAR and not _verdict(best.fit, compound).poor
        if is_clear:
            clear.append(best)
        if is_clear and best.law == _DRIFT:
            rivals += _ends_of_drift(best.fit, compound)
            continue
        laws = sorted((x for x in trials if x.law != _DRIFT), key=lambda trial: -trial.gain)
        rivals += [
            RivalLaw(
                compound=compound,
                law=x.law,
                variant=Variant(dict(x.fit.values), fit.basin.network),
                errors=x.fit.errors,
                is_clear=is_clear,
                is_sound=not _verdict(x.fit, compound).flags,
            )
            for x in laws
            if x.gain >= max(laws[0].gain, 0.0) - AICC_TIE
        ]
    return rivals, max(clear, key=lambda trial: trial.gain).fit.noise if clear else None


def _trials(fit: ModelFit, compound: str) -> list[_Trial]:
    """The fits under each law that the samples support.

    A law with one more parameter always fits as well, so it has to fit notably better.
    """
    misfit = fit.misfit
    trials = []
    for law, more in progress(_laws(fit, compound).items(), "Trying other rate laws"):
        start = {parameter.name: _SMALL_START * parameter.scale for parameter in more}
        needed = AICC_TIE if any(parameter.fixed is None for parameter in more) else -AICC_TIE
        if needed > 0 and _likely_gain(fit, more) < needed / 2:
            continue
        solution = refit(misfit, {**fit.values, **start}, more)
        gain = deviance_gain(fit.cost, solution.cost, misfit.count)
        # Autocorrelated residuals are worth less than their number, which only the noise can tell.
        if gain > needed or (needed < 0 and _is_autocorrelated(fit)):
            rival = assessed(misfit, [*fit.parameters, *more], solution)
            # Streaks pass for noise under the one fit, and for the law under the other.
            gain = fmean(fit.deviance_under(x) - rival.deviance_under(x) for x in (fit, rival))
            if gain > needed:
                trials.append(_Trial(law, rival, gain))
    return trials


def _likely_gain(fit: ModelFit, more: list[Parameter]) -> float:
    """The fall in -2 ln L from one more free parameter, by the score test (Rao 1948).

    It takes one run of the model, where a fit takes twenty.
    """
    assert fit.noise
    series = fit.noise.by_series
    residuals = np.concatenate([x.residuals * x.series.weights for x in series])
    jacobian = np.vstack([x.jacobian * x.series.weights[:, None] for x in series])
    moved = {parameter.name: parameter.clip(_SMALL_START * parameter.scale) for parameter in more}
    change = fit.misfit.residuals({**fit.values, **moved}) - residuals
    columns = np.column_stack([jacobian, change])
    step = np.linalg.lstsq(columns, -residuals)[0]
    if step[-1] < 0 and more[0].low == 0:
        return 0.0  # the samples lean the other way
    return deviance_gain(fit.cost, sum_of_squares(residuals + columns @ step), fit.misfit.count)


def _laws(fit: ModelFit, compound: str) -> dict[str, list[Parameter]]:
    """The further parameters of each law, if the compound has one fitted rate throughout."""
    record = fit.basin.record
    ties = record.ties_of(fit.model, compound)
    rates = [tie for tie in ties if tie.quantity == "areal_rate"]
    outflow = fit.misfit.compared[compound].samples
    has_one_rate = [(tie.label, tie.constraint.fixed) for tie in rates] == [("all", None)]
    if fit.model.mixing or not has_one_rate or sum(outflow.censoring.value == 0) < _FEWEST_SAMPLES:
        return {}
    mean_outflow = float(outflow.readings.value.mean())
    mean_inflow = fit.basin.water.mean(fit.basin.inlets[compound])
    if min(mean_inflow, mean_outflow) <= 0:
        return {}

    def free(quantity: str, scale: float, low: float, high: float) -> Parameter:
        name = record.parameter_name(quantity, compound)
        return Parameter(name, scale, low, high, logarithmic=False)

    def fixed(quantity: str, value: float) -> Parameter:
        return Parameter(record.parameter_name(quantity, compound), value, 0, value, fixed=value)

    laws = {_DRIFT: [free(RATE_TREND, 1.0, -_MOST_TREND, _MOST_TREND)]}
    # Whoever gives or frees a background has chosen the law.
    if not any(tie.quantity == "background_concentration" for tie in ties):
        reference = fixed(REFERENCE, sqrt(mean_inflow * mean_outflow))
        laws["background"] = [free("background_concentration", mean_outflow, 0, mean_outflow)]
        laws["saturating"] = [free(SATURATION, 1.0, 0, _MOST_SATURATION), reference]
        laws["second_order"] = [fixed(SECOND_ORDER, 1.0), reference]
    return laws


def _is_autocorrelated(fit: ModelFit) -> bool:
    return bool(fit.noise and any(x.noise.correlated_fraction for x in fit.noise.by_series))


def _verdict(fit: ModelFit, compound: str) -> FitVerdict:
    return judge_fit([fit.misfit.fitted_series(fit.values)[compound]], estimates=fit.estimates)


def _ends_of_drift(drifting: ModelFit, compound: str) -> Iterator[RivalLaw]:
    """Steady rates at the values that a drifting one has at the first and the last sample."""
    record = drifting.basin.record
    values = dict(drifting.values)
    trend = values.pop(record.parameter_name(RATE_TREND, compound))
    rate = record.parameter_name("areal_rate", compound)
    first, last = drifting.misfit.compared[compound].samples.readings.time[[0, -1]].tolist()
    for law, time in (("first_rate", first), ("last_rate", last)):
        at_end = values[rate] * exp(trend * (time / record.duration - 0.5))
        variant = Variant({**values, rate: at_end}, drifting.basin.network)
        yield RivalLaw(compound, law, variant, is_clear=True)
