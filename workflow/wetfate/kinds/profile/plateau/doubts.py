"""What can make a solute's results wrong. Each suspicion is weighed by fitting it again."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from wetfate.core.doubts import Doubt, effect, is_moved
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed, number, percent
from wetfate.core.quantities import Role, described
from wetfate.core.records import Array, Estimate, Line
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.profile.plateau.discharge import mean_discharge
from wetfate.kinds.profile.plateau.inputs import SoluteInputs
from wetfate.kinds.profile.plateau.metrics import solute_rows
from wetfate.kinds.profile.plateau.mixing import departure_of_first
from wetfate.kinds.profile.plateau.stations import background_at, stations_of
from wetfate.kinds.profile.series import ASSUMED_ERROR, fitted_series, in_metres
from wetfate.kinds.profile.weighing import evaluator, is_quiet, linked_doubts, without_outliers
from wetfate.science.checks.general import check
from wetfate.science.checks.possible import impossible_inputs
from wetfate.science.checks.rival import rival
from wetfate.science.checks.series import CheckedSeries, merged
from wetfate.science.fitting.verdict import judge_fit
from wetfate.science.kinetics.gas_exchange import WARMEST_FOR_SCHMIDT

_Suspicions = Iterator[Suspicion[SoluteInputs]]

# Mean widths and depths are rough, but flow and size should agree within this fraction.
_CONTINUITY = 0.25
# A loss of under this fraction along the whole reach is near zero.
_LITTLE_LOSS = 0.15


def doubts_of(inputs: SoluteInputs, rows: Sequence[Estimate]) -> list[Doubt]:
    """The doubts of one solute's rows. It must have two usable stations."""
    evaluate = evaluator(solute_rows, rows)
    suspicions = [
        *_missing_inputs(inputs),
        *_impossible_sizes(inputs),
        *_discontinuity(inputs),
        *_too_warm(inputs),
        *_limits_left_out(inputs),
        *_without_tracer(inputs),
        *_at_background(inputs),
        *_two_stations(inputs),
    ]
    # Each check sees only what those before it leave, so that no symptom is taken for a cause.
    remaining = inputs
    for unmixed in _unmixed_start(inputs):
        suspicions.append(unmixed)
        (remaining,) = unmixed.alternatives.values()
    series = []
    if len(remaining.usable_stations.distance) > 1:
        series += [_ratios(remaining), *_backgrounds(inputs)]
        suspicions += _misfit(without_outliers(series[0]) or remaining)
    doubts = check(rows, evaluate, series, suspicions, _is_key)
    if _shows_little_loss(inputs):
        doubts = [doubt for doubt in doubts if doubt.note.cause != Flag.WIDE_INTERVAL]
    stream = inputs.stream
    return [
        *doubts,
        *linked_doubts(stream.velocity_doubts, rows, evaluate, inputs.scaled(velocity=2)),
        *linked_doubts(stream.flow_doubts, rows, evaluate, inputs.scaled(flow=2)),
    ]


def places(distance: Array) -> str:
    """Some distances in words, such as "30 m and 90 m"."""
    return listed([in_metres(place) for place in distance])


def _is_key(row: Estimate) -> bool:
    return described(row.quantity).role is Role.RATE


def _shows_little_loss(inputs: SoluteInputs) -> bool:
    """Whether an interval that takes in zero is a finding: little can be lost along the reach."""
    stations = inputs.usable_stations
    loss = stations.line().loss
    return bool(max(-loss.low, loss.high) * np.ptp(stations.distance) < _LITTLE_LOSS)


def _steepened(inputs: SoluteInputs) -> SoluteInputs:
    """The inputs with a greater loss, which changes every row that rests on the samples."""
    samples = inputs.solute.samples
    background = background_at(inputs.solute, samples.x)
    excess = (samples.value - background) * np.exp(-samples.x / samples.x[-1])
    return inputs.with_samples(replace(samples, value=background + excess))


def _ratios(inputs: SoluteInputs) -> CheckedSeries[SoluteInputs]:
    """Each sample over the tracer at its station, both above their backgrounds."""
    solute, tracer = inputs.solute, inputs.plateau.tracer
    stations = inputs.usable_stations
    samples = solute.samples.taken(np.isin(solute.samples.x, stations.distance))

    def tracer_at(distance: Array) -> Array:
        return np.asarray(np.interp(distance, stations.distance, stations.tracer_excess))

    def with_ratios(ratios: Line) -> SoluteInputs:
        value = background_at(solute, ratios.x) + ratios.value * tracer_at(ratios.x)
        return inputs.with_samples(replace(ratios, value=value, unit=samples.unit))

    ratio = (samples.value - background_at(solute, samples.x)) / tracer_at(samples.x)
    return CheckedSeries(
        subject=f"{solute.title} over {tracer.title}" if tracer else solute.title,
        samples=Line("distance", samples.x, ratio),
        replaced=with_ratios,
        place=in_metres,
        expected=stations.line().at(samples.x),
        is_first_order=True,
    )


def _backgrounds(inputs: SoluteInputs) -> Iterator[CheckedSeries[SoluteInputs]]:
    """Any samples of the solute's background, to which its areal uptake is in proportion."""
    solute = inputs.solute
    if solute.background is not None:
        yield CheckedSeries(
            subject=f"Ambient concentration of {solute.title}",
            samples=solute.background,
            replaced=lambda other: inputs._replace(solute=replace(solute, background=other)),
            place=in_metres,
            is_episodic=True,  # a level background repeats its value
        )


def _missing_inputs(inputs: SoluteInputs) -> _Suspicions:
    tracer = inputs.plateau.tracer
    for sampled in (tracer, inputs.solute):
        if sampled and sampled.background is None:
            yield Suspicion(
                Flag.BACKGROUND_ASSUMED,
                "no ambient concentration is given, so it is taken as zero. Look up the samples "
                "from before the addition, and give them as 'background', even if that is zero.",
                subject=sampled.title,
                disturbed=_steepened(inputs),
            )
    if not tracer and not (inputs.stream.inflow and inputs.stream.outflow):
        yield Suspicion(
            Flag.DILUTION_UNKNOWN,
            "Without a conservative tracer, any dilution along the reach counts as loss. Name the "
            "'conservative_tracer', or give flow.inflow and flow.outflow.",
            disturbed=_steepened(inputs),
        )


def _impossible_sizes(inputs: SoluteInputs) -> _Suspicions:
    stream = inputs.stream
    discharge = mean_discharge(inputs.plateau)
    depth = stream.depth
    if not depth and discharge and stream.velocity and stream.width:
        depth = discharge / (stream.velocity * stream.width)
    sizes = {"velocity": stream.velocity, "channel_width": stream.width, "channel_depth": depth}
    known = {name: size for name, size in sizes.items() if size}
    yield from impossible_inputs(known, "Stream", inputs.scaled(flow=2, velocity=2))


def _discontinuity(inputs: SoluteInputs) -> _Suspicions:
    """A flow that the velocity, the width and the depth contradict."""
    stream = inputs.stream
    discharge = mean_discharge(inputs.plateau)
    if not (discharge and stream.velocity and stream.width and stream.depth):
        return
    by_size = stream.velocity * stream.width * stream.depth
    if effect(discharge, by_size) > _CONTINUITY:
        seen = (
            f"velocity × width × depth is {number(by_size)} m³/s, but the flow is "
            f"{number(discharge)} m³/s."
        )
        alternatives = {
            "If the velocity is wrong": inputs.scaled(velocity=discharge / by_size),
            "If the flow is wrong": inputs.scaled(flow=by_size / discharge),
        }
        yield rival(seen, alternatives, inputs.solute.title)


def _too_warm(inputs: SoluteInputs) -> _Suspicions:
    """A Schmidt number from a polynomial beyond its range."""
    solute, stream = inputs.solute, inputs.stream
    is_too_warm = (stream.temperature or 0.0) > WARMEST_FOR_SCHMIDT
    if solute.gas and not solute.schmidt_number and is_too_warm:
        yield Suspicion(
            Flag.EXTRAPOLATED,
            "the water is above 30 °C, where the formula for its Schmidt number no longer holds. "
            "Look that number up, and give it as the compound's 'schmidt_number'.",
            {"At 30 °C": inputs.with_stream(replace(stream, temperature=WARMEST_FOR_SCHMIDT))},
            subject=solute.title,
        )


def _limits_left_out(inputs: SoluteInputs) -> _Suspicions:
    """Censored stations that, even at their limits, lie off the line of the others."""
    stations = stations_of(inputs.plateau, inputs.solute)
    limited = stations.censored & stations.above_background
    loss = inputs.usable_stations.line().loss
    at_limits = stations.taken(stations.above_background).line().loss.value
    if not (at_limits > loss.value and is_moved(loss, at_limits)):
        return
    uncensored = inputs.with_samples(replace(inputs.solute.samples, censoring=None))
    if tracer := inputs.plateau.tracer:
        uncensored = uncensored.with_tracer_samples(replace(tracer.samples, censoring=None))
    seen = (
        f"the samples at {places(stations.distance[limited])} are censored, and their limits lie "
        "off the regression line of the others."
    )
    alternatives = {"At those limits": uncensored}
    yield Suspicion(Flag.CENSORED, seen, alternatives, subject=inputs.solute.title)


def _without_tracer(inputs: SoluteInputs) -> _Suspicions:
    """Stations that are left out as the tracer was not sampled there."""
    tracer = inputs.plateau.tracer
    if tracer is None:
        return
    unsampled = np.setdiff1d(inputs.solute.samples.x, tracer.samples.x)
    if not len(unsampled):
        return
    stations = inputs.usable_stations
    excess = np.interp(unsampled, stations.distance, stations.tracer_excess)
    filled = _with_stations(tracer.samples, unsampled, background_at(tracer, unsampled) + excess)
    yield Suspicion(
        Flag.EXCLUDED_ROWS,
        f"{tracer.title} was not sampled at {places(unsampled)}, so the regression excludes that "
        "station.",
        {"With the tracer interpolated there": inputs.with_tracer_samples(filled)},
        subject=inputs.solute.title,
        is_assumption=True,
    )


def _at_background(inputs: SoluteInputs) -> _Suspicions:
    """Stations that are left out as they show no excess, where the line expects a clear one."""
    solute = inputs.solute
    stations = stations_of(inputs.plateau, solute)
    usable = inputs.usable_stations
    spent = stations.taken(
        (stations.excess <= 0) & (stations.tracer_excess > 0) & ~stations.censored
    )
    background = background_at(solute, spent.distance)
    # The largest excess that the error of such a sample could hide.
    hidden = ASSUMED_ERROR * np.maximum(background, usable.excess.min())
    is_missed = usable.line().at(spent.distance) * spent.tracer_excess > hidden
    if not is_missed.any():
        return
    distance = spent.distance[is_missed]
    raised = _with_stations(solute.samples, distance, (background + hidden)[is_missed])
    yield Suspicion(
        Flag.EXCLUDED_ROWS,
        f"it is not above its ambient concentration at {places(distance)}, although the other "
        "stations predict that it is. Check those samples and the ambient concentration.",
        {"With a slight excess there": inputs.with_samples(raised)},
        subject=solute.title,
    )


def _with_stations(samples: Line, distance: Array, value: Array) -> Line:
    """The samples, with these values in place of any at these distances."""
    kept = samples.taken(~np.isin(samples.x, distance))
    return merged(kept, Line("distance", distance, value))


def _two_stations(inputs: SoluteInputs) -> _Suspicions:
    """A line through two stations, which cannot show its own error."""
    stations = inputs.usable_stations
    if len(stations.distance) > 2:
        return
    ratios = _ratios(inputs)
    is_last = ratios.samples.x == stations.distance[-1]
    alternatives = {
        f"If the second were {percent(ASSUMED_ERROR, 2)} {side}": ratios.replaced(
            replace(ratios.samples, value=ratios.samples.value * (1 + error * is_last))
        )
        for side, error in (("higher", ASSUMED_ERROR), ("lower", -ASSUMED_ERROR))
    }
    seen = "only two stations can be used, so the loss has no confidence interval."
    yield Suspicion(Flag.WIDE_INTERVAL, seen, alternatives, subject=inputs.solute.title)


def _unmixed_start(inputs: SoluteInputs) -> _Suspicions:
    """A first station at which the tracer is out of line with that below it."""
    tracer = inputs.plateau.tracer
    # Without the tracer's background, its excess says nothing of the mixing.
    if not tracer or tracer.background is None:
        return
    stations = inputs.usable_stations
    departure = departure_of_first(stations)
    if departure is None:
        return
    first = stations.distance[0]
    seen = (
        f"{tracer.title} at {in_metres(first)} is {percent(departure, 2)} of what the downstream "
        "stations predict, so the injection was probably not mixed there."
    )
    samples = inputs.solute.samples
    without = inputs.with_tracer_samples(tracer.samples.taken(tracer.samples.x != first))
    without = without.with_samples(samples.taken(samples.x != first))
    suspicion = Suspicion(
        Flag.INCOMPLETE_MIXING, seen, {"Without that station": without}, subject=inputs.solute.title
    )
    is_mended = len(without.usable_stations.distance) > 1 and is_quiet(
        doubts_of(without, solute_rows(without))
    )
    yield replace(suspicion, remedy=f"exclude: [{in_metres(first)}]") if is_mended else suspicion


def _misfit(inputs: SoluteInputs) -> _Suspicions:
    """A line that rises, for a nutrient by more than its scatter, or that misses its stations."""
    solute = inputs.solute
    stations = inputs.usable_stations
    if len(stations.distance) < 2:
        return
    line = stations.line()
    on_line = line.at(stations.distance)
    loss = line.loss
    has_risen = loss.value <= 0 if solute.gas else loss.value < 0 and not loss.high >= 0
    advice = (
        "Check the labels, the ambient concentrations, and that it was mixed and at its plateau."
    )
    if has_risen:
        seen = (
            f"it rises by a factor of {number(on_line[-1] / on_line[0])} along the reach, where "
            f"it can only fall. {advice}"
        )
        yield Suspicion(
            Flag.RISES_DOWNSTREAM, seen, subject=solute.title, disturbed=_steepened(inputs)
        )
        return
    ratios = Line("distance", stations.distance, stations.ratio)
    verdict = judge_fit([fitted_series(ratios, on_line)])
    yield from verdict.suspicions(solute.title, advice, disturbed=_steepened(inputs))
