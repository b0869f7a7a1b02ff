"""What can make a compound's results wrong. Each suspicion is weighed by fitting it again."""

from collections.abc import Iterator
from dataclasses import replace
from math import isfinite

from wetfate.core.doubts import Doubt, effect, is_moved
from wetfate.core.flags import Flag
from wetfate.core.formatting import number, percent
from wetfate.core.quantities import Role, described
from wetfate.core.records import Constraint, Estimate
from wetfate.core.suspicions import Suspicion, is_main
from wetfate.kinds.profile.model import sampled, solve
from wetfate.kinds.profile.predictions import simulated_rows
from wetfate.kinds.profile.rate_fit import graphical_rate, has_logarithm, inverse_rate
from wetfate.kinds.profile.rates import CompoundInputs, CompoundRates, rates_of
from wetfate.kinds.profile.series import ASSUMED_ERROR, in_metres
from wetfate.kinds.profile.weighing import evaluator, is_quiet, linked_doubts, without_outliers
from wetfate.science.checks.general import check
from wetfate.science.checks.possible import impossible_inputs
from wetfate.science.checks.rival import rival
from wetfate.science.checks.series import CheckedSeries
from wetfate.science.fitting.checks import is_better_by_f_test

_Suspicions = Iterator[Suspicion[CompoundInputs]]

# Beyond this change in flow, the cross-section of the tracer test may no longer hold.
_FLOW_CHANGE = 0.2
# By Manning's equation, the area of a wide channel grows as this power of its flow.
_AREA_EXPONENT = 0.6
# Samples of the inflow that differ from a given concentration by more than this are not scatter.
_INLET_DIFFERENCE = 0.25
# The model bridges gaps between samples, but not more than this fraction beyond the last.
_MOST_EXTRAPOLATED = 0.5
# A background under this fraction of the inflow is within the rounding of the samples.
_LEAST_BACKGROUND = 1e-3
# Every check may raise a false alarm, so each is held well below the usual 5 %.
_SIGNIFICANCE = 0.01
_BACKGROUND = "background_concentration"


def doubts_of(inputs: CompoundInputs, found: CompoundRates) -> list[Doubt]:
    """The doubts of a compound's rates, and of the rows that those give in the simulate stage."""
    survey = inputs.survey
    rows = _all_rows(inputs, found)
    results = [row for row in rows if described(row.quantity).role is not Role.MISFIT]
    evaluate = evaluator(_refitted_rows, results)

    def is_key(row: Estimate) -> bool:
        is_leading = row.model == found.rates[0].model and row.station in ("", survey.outlet)
        # A background whose interval reaches zero is a finding, and not a useless number.
        is_rate = described(row.quantity).role is Role.RATE and row.quantity != _BACKGROUND
        return is_leading and (is_main(row) or is_rate)

    suspicions = [*_impossible_sizes(inputs), *_other_flow(inputs), *_other_inlet(inputs)]
    series = []
    if found.inverse:
        series.append(_checked_series(inputs, found))
        cleaned = without_outliers(series[0])
        fit = (cleaned, rates_of(cleaned)) if cleaned else (inputs, found)
        rivals = [*_background_rival(*fit)] or [*_graphical_rival(*fit)]
        suspicions += [*_verdict(*fit), *rivals, *_without_scatter(inputs, found)]
    doubts = check(results, evaluate, series, suspicions, is_key)
    disturbed = _with_channel_scaled(inputs, area=2, flow=1.5 if survey.link.gives_flow else 1)
    return [*doubts, *linked_doubts(survey.link.doubts, results, evaluate, disturbed)]


def _refitted_rows(inputs: CompoundInputs) -> list[Estimate]:
    return _all_rows(inputs, rates_of(inputs))


def _all_rows(inputs: CompoundInputs, found: CompoundRates) -> list[Estimate]:
    return [*found.rows, *simulated_rows(inputs.survey, inputs.profile, found.rates)]


def _checked_series(inputs: CompoundInputs, found: CompoundRates) -> CheckedSeries[CompoundInputs]:
    survey, profile = inputs.survey, inputs.profile
    samples = profile.samples
    assert samples is not None  # as it has been fitted
    rate = found.rates[0]
    ends_early = samples.x[-1] < (1 - _MOST_EXTRAPOLATED) * survey.length
    return CheckedSeries(
        subject=profile.compound.title,
        samples=samples,
        replaced=inputs.with_samples,
        place=in_metres,
        expected=sampled(solve(survey, profile, rate), rate, samples.x),
        is_first_order=not rate.background,
        span=(0, survey.length) if ends_early else None,
    )


def _verdict(inputs: CompoundInputs, found: CompoundRates) -> _Suspicions:
    """A fit that is poor, did not converge, or leaves its rate undetermined."""
    if not found.inverse:
        return
    rate = found.inverse.loss.decay_rate.value
    low, high = rate / 2, 2 * rate
    # A slope has an interval even where the loss is too slight for the inverse fit to give one.
    if found.graphical and isfinite(found.graphical.decay_rate.high):
        low = min(low, max(found.graphical.decay_rate.low, rate / 100))
        high = max(high, found.graphical.decay_rate.high)
    yield from found.inverse.verdict.suspicions(
        inputs.profile.compound.title,
        "The loss may not be first order, or there may be a source along the way.",
        disturbed=inputs._replace(held_rate=2 * high),
        equally_good={
            "At the lowest rate that fits": inputs._replace(held_rate=low),
            "At the highest rate that fits": inputs._replace(held_rate=high),
        },
    )


def _without_scatter(inputs: CompoundInputs, found: CompoundRates) -> _Suspicions:
    """A fit with no more samples than unknowns, which cannot show its own error."""
    samples = inputs.profile.samples
    if not (samples and found.inverse):
        return
    if Flag.ERROR_NOT_ESTIMABLE in found.inverse.loss.decay_rate.flags:
        is_last = samples.x == samples.x[-1]
        alternatives = {
            f"If the last were {percent(ASSUMED_ERROR, 2)} {side}": inputs.with_samples(
                replace(samples, value=samples.value * (1 + error * is_last))
            )
            for side, error in (("higher", ASSUMED_ERROR), ("lower", -ASSUMED_ERROR))
        }
        seen = "there are too few samples for a confidence interval on the rate."
        yield Suspicion(
            Flag.WIDE_INTERVAL, seen, alternatives, subject=inputs.profile.compound.title
        )


def _background_rival(inputs: CompoundInputs, found: CompoundRates) -> _Suspicions:
    """A background that was not given, if a fitted one is above zero and fits clearly better."""
    profile = inputs.profile
    if profile.background or not found.inverse or len(found.inverse.samples.x) < 3:
        return
    with_background = inputs.with_background(Constraint())
    fit = inverse_rate(inputs.survey, with_background.profile)
    background = fit.loss.background if fit else None
    if not (fit and background and background.low > _LEAST_BACKGROUND * fit.loss.inlet.value):
        return
    unknowns = 2 if profile.inlet_concentration else 3
    freedom = len(fit.samples.x) - unknowns
    if is_better_by_f_test(fit.rmse**2, found.inverse.rmse**2, 1, freedom, _SIGNIFICANCE):
        is_mended = is_quiet(doubts_of(with_background, rates_of(with_background)))
        yield rival(
            f"the samples level off at {percent(background.value / fit.loss.inlet.value, 2)} of "
            "the inflow, as toward a background C*. Give that, or have it fitted.",
            {"With a fitted C*": with_background},
            profile.compound.title,
            remedy=f"compounds: {{{profile.name}: {{background: free}}}}" if is_mended else "",
        )


def _graphical_rival(inputs: CompoundInputs, found: CompoundRates) -> _Suspicions:
    """The graphical rate, if it and the inverse rate lie outside each other's intervals.

    It is first corrected for what it ignores, by its error on the model's own concentrations.
    """
    if not (found.inverse and found.graphical):
        return
    usable = has_logarithm(found.inverse.samples)
    modelled = replace(found.inverse.samples, value=found.inverse.modelled).taken(usable)
    of_model = graphical_rate(inputs.survey, inputs.profile, modelled)
    if of_model is None:
        return
    inverse = found.inverse.loss.decay_rate
    graphical = found.graphical.decay_rate
    corrected = inverse.value + graphical.value - of_model.decay_rate.value
    has_intervals = isfinite(inverse.high) and isfinite(graphical.high)
    differs = is_moved(inverse, corrected) and is_moved(graphical, of_model.decay_rate.value)
    if has_intervals and differs and corrected > 0:
        seen = (
            "the inverse and the graphical rate differ by more than dispersion and dilution "
            "explain, so the loss may not be first order."
        )
        alternatives = {"By the graphical method": inputs._replace(held_rate=corrected)}
        yield rival(seen, alternatives, inputs.profile.compound.title)


def _other_inlet(inputs: CompoundInputs) -> _Suspicions:
    """A given inlet concentration that the samples of the inflow contradict."""
    given = inputs.profile.inlet_concentration
    unheld = replace(inputs.profile, inlet_concentration=None)
    if given and unheld.known_inlet and effect(given, unheld.known_inlet) > _INLET_DIFFERENCE:
        seen = (
            f"the samples of the inflow show {percent(unheld.known_inlet / given, 2)} of the "
            "inlet_concentration that is given."
        )
        alternatives = {"With the sampled inflow instead": inputs._replace(profile=unheld)}
        yield rival(seen, alternatives, unheld.compound.title)


def _other_flow(inputs: CompoundInputs) -> _Suspicions:
    """A flow far from that of the linked tracer test, whose cross-section is used unchanged."""
    ratio = inputs.survey.link.flow_ratio
    if effect(1, ratio) > _FLOW_CHANGE:
        seen = (
            f"the flow is {number(ratio, 2)} times that of the tracer test, whose area, dispersion "
            "and exchange are taken to be unchanged."
        )
        scaled = _with_channel_scaled(inputs, area=ratio**_AREA_EXPONENT)
        yield Suspicion(
            Flag.EXTRAPOLATED,
            seen,
            {"If the area follows the flow by Manning's equation": scaled},
            subject=inputs.profile.compound.title,
            is_assumption=True,
        )


def _impossible_sizes(inputs: CompoundInputs) -> _Suspicions:
    survey = inputs.survey
    channel = survey.modelled_channel
    area = channel.reaches[0].area
    sizes = {"velocity": channel.inflow / area}
    if survey.surface_area:
        width = survey.surface_area / survey.length
        sizes |= {"channel_width": width, "channel_depth": area / width}
    yield from impossible_inputs(sizes, "Site", _with_channel_scaled(inputs, area=2, flow=1.5))


def _with_channel_scaled(inputs: CompoundInputs, area: float, flow: float = 1) -> CompoundInputs:
    """The inputs with factors on the area and the inflow. The area's only scales the time."""
    channel = inputs.survey.modelled_channel
    reaches = tuple(
        replace(
            reach,
            area=reach.area * area,
            dispersion=reach.dispersion / area,
            exchange_rate=reach.exchange_rate / area,
        )
        for reach in channel.reaches
    )
    scaled = replace(channel, reaches=reaches, inflow=channel.inflow * flow)
    return inputs._replace(survey=replace(inputs.survey, channel=scaled))
