"""Fitted rates, run against outflow samples that their fit had not seen.

Those are all the samples of a dataset that takes its rates from another. Otherwise the leading
model is fitted again without the last third of them: the split-sample test (Klemeš 1986).
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf, sqrt

import numpy as np
from scipy.special import bdtrc

from wetfate.core.censoring import bounds_of
from wetfate.core.estimates import Results
from wetfate.core.flags import Flag
from wetfate.core.formatting import counted
from wetfate.core.records import Z_95, Array, Estimate, Series
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.chemograph.fit.calibrated import CalibratedModel
from wetfate.kinds.chemograph.fit.misfit import OutflowResiduals
from wetfate.kinds.chemograph.fit.rate_fit import ModelFit, fit_model
from wetfate.kinds.chemograph.records import VALIDATION, RateError, Validation, Variant
from wetfate.kinds.chemograph.screening import Suspected
from wetfate.science.fitting.parameters import Values
from wetfate.science.fitting.prediction import SampleScatter, nash_sutcliffe, scatter_about

_FITTED_FRACTION = 2 / 3
# Of each compound, so that a dozen are left to show the scatter, and six to test it.
_FEWEST_SAMPLES = 18
_SAMPLES_PER_PARAMETER = 3
# A test has failed if sound rates would leave so many samples outside with less than this chance.
# It is small because samples that miss in streaks are not independent.
_BY_CHANCE = 1e-4


def validate(fit: ModelFit) -> tuple[Validation, ...]:
    """The test of the leading model on each compound, if there are samples enough."""
    record = fit.basin.record
    if not fit.misfit.count:
        return ()
    free_count = sum(parameter.fixed is None for parameter in fit.parameters)
    if not free_count:
        errors = record.carried_rate_errors
        return tuple(_predicted(fit.misfit, fit.values, errors, record.carried_scatter))
    split = _split_time(fit, free_count)
    if split is None:
        return ()
    earlier = fit_model(fit.basin, replace(fit.model, until=split), near=fit)
    scatter = dict(scatters(earlier))
    tests = _predicted(fit.misfit, earlier.values, earlier.errors, scatter, after=split)
    return tuple(replace(test, split=split, values=dict(earlier.values)) for test in tests)


def scatters(fit: ModelFit) -> Iterator[tuple[str, SampleScatter]]:
    """The scatter of each compound's samples about a fit, if they are enough to show it."""
    for compound, modelled in fit.misfit.modelled(fit.values).items():
        sampled = modelled - fit.misfit.compared[compound].samples.residuals(modelled)
        ties = fit.basin.record.ties_of(fit.model, compound)
        free_count = sum(tie.constraint.fixed is None for tie in ties)
        if scatter := scatter_about(modelled, sampled, free_count):
            yield compound, scatter


def _split_time(fit: ModelFit, free_count: int) -> float | None:
    """A time between two samples, with about two thirds of them before it."""
    times = [each.samples.readings.time for each in fit.misfit.compared.values()]
    distinct = np.unique(np.concatenate(times))
    if min(len(np.unique(time)) for time in times) < _FEWEST_SAMPLES:
        return None
    first_later = round(_FITTED_FRACTION * len(distinct))
    split = float(distinct[first_later - 1 : first_later + 1].mean())
    fewest_earlier = min(int(np.sum(time < split)) for time in times)
    return split if fewest_earlier * len(times) >= _SAMPLES_PER_PARAMETER * free_count else None


def _predicted(
    misfit: OutflowResiduals,
    values: Values,
    errors: Sequence[RateError],
    scatter: Mapping[str, SampleScatter],
    after: float = -inf,
) -> Iterator[Validation]:
    """The model and its prediction interval at the samples of each compound `after` a time."""
    modelled = misfit.modelled(values)
    ends = [[_changes(misfit, values, modelled, end) for end in (x.below, x.above)] for x in errors]
    for compound, compared in misfit.compared.items():
        time = compared.samples.readings.time
        is_later = time > after
        if compound not in scatter or not is_later.any():
            continue
        squares = sum((above[compound] - below[compound]) ** 2 for below, above in ends)
        stderr = np.sqrt(squares) / (2 * Z_95)
        low, high = scatter[compound].prediction_interval(modelled[compound], stderr)
        samples, censoring, centre, low_end, high_end = (
            Series(time, value, unit).taken(is_later)
            for value, unit in (
                (compared.samples.readings.value, "kg m-3"),
                (compared.samples.censoring.value, "1"),
                (modelled[compound], "kg m-3"),
                # No concentration is negative, unless the laboratory reports such readings.
                (np.maximum(low, min(compared.samples.readings.value.min(), 0)), "kg m-3"),
                (high, "kg m-3"),
            )
        )
        yield Validation(compound, samples, censoring, centre, low_end, high_end)


def _changes(
    misfit: OutflowResiduals, values: Values, modelled: Mapping[str, Array], variant: Variant
) -> dict[str, Array]:
    """How far a variant moves the `modelled` outflow at each sample, by compound."""
    if variant.network:
        misfit = OutflowResiduals(replace(misfit.basin, network=variant.network), misfit.model)
    varied = misfit.modelled({**values, **variant.values})
    return {name: variant.fraction * (varied[name] - modelled[name]) for name in modelled}


def _outside_count(test: Validation) -> int:
    """The samples that miss the prediction interval. A limit misses only if all beyond it does."""
    least, most = bounds_of(test.samples.value, test.censoring.value)
    return int(np.sum((most < test.low.value) | (least > test.high.value)))


def validation_rows(
    tests: Sequence[Validation], model: str, flags: tuple[str, ...]
) -> list[Estimate]:
    """The scores of each test. A model anywhere beyond a sample's limit agrees with it."""
    results = Results()
    for test in tests:
        modelled = test.modelled.value
        sampled = modelled.clip(*bounds_of(test.samples.value, test.censoring.value))
        results.add(
            (test.compound, VALIDATION, model),
            flags,
            held_out_count=len(sampled),
            prediction_bias=float(np.mean(modelled - sampled)),
            prediction_rmse=sqrt(np.mean((modelled - sampled) ** 2)),
            nash_sutcliffe=nash_sutcliffe(modelled, sampled),
            prediction_coverage=1 - _outside_count(test) / len(sampled),
        )
    return results.estimates


def failed_validations(
    calibrated: CalibratedModel, tests: Sequence[Validation]
) -> Iterator[Suspected]:
    """Rates that miss the samples which they had not seen may hold for no other time."""
    for test in tests:
        count = len(test.samples.time)
        outside = _outside_count(test)
        # A drift or another law names the cause of the failure.
        is_explained = test.split is not None and calibrated.has_clear_rival(test.compound)
        if is_explained or bdtrc(outside - 1, count, 0.05) >= _BY_CHANCE:
            continue
        missed = (
            f"{outside} of {counted(count, 'outflow sample')} of {test.compound} lie outside the "
            "95 % prediction interval"
        )
        subject = calibrated.model.name
        if test.split is None:
            seen = f"{missed}, so the rates of the linked dataset do not hold here."
            yield Suspicion(Flag.POOR_FIT, seen, subject=subject)
            continue
        earlier = replace(calibrated.inputs, variant=Variant(test.values))
        yield Suspicion(
            Flag.POOR_FIT,
            "calibrated on the earlier samples, the model fails to predict the later ones: "
            f"{missed}.",
            {"With the earlier rates": earlier},
            subject=subject,
            is_assumption=True,
        )
