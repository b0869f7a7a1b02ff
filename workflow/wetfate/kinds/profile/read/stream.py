"""The flow and the size of a plateau's reach: as described, or as a tracer test found them."""

from dataclasses import replace
from math import isnan

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.formatting import number
from wetfate.core.records import Estimate, Note
from wetfate.kinds.profile.read.flows import SteadyFlows
from wetfate.kinds.profile.records import Stream
from wetfate.kinds.profile.schema import ProfileDescription
from wetfate.kinds.tracer.records.data import Curve, TracerData
from wetfate.kinds.tracer.records.results import Fitted
from wetfate.kinds.tracer.site.water_balance import water_budget
from wetfate.kinds.tracer.uncertainty.doubts import best_rows, doubts_of_linked_rows


def read_stream(
    description: ProfileDescription,
    flows: SteadyFlows,
    tracer_results: Fitted | None,
    notes: list[Note],
) -> Stream:
    """What is known of the reach. Remarks are added to `notes`."""
    site = description.site
    hydraulics = description.hydraulics
    velocity = hydraulics.velocity
    if hydraulics.travel_time and site.length:
        velocity = site.length / hydraulics.travel_time
    width = site.width
    if not width and site.area and site.length:
        width = site.area / site.length
    stream = Stream(
        inflow=flows.inflow,
        outflow=flows.outflow,
        velocity=velocity,
        width=width,
        depth=site.mean_depth,
        area=hydraulics.area,
        temperature=description.environment.temperature,
    )
    if tracer_results:
        stream = _completed(stream, tracer_results, hydraulics.tracer, notes)
    if not stream.area and stream.width and stream.depth:
        stream = replace(stream, area=stream.width * stream.depth)
    return stream


def _completed(stream: Stream, linked: Fitted, tracer: str | None, notes: list[Note]) -> Stream:
    """The stream with the velocity of a tracer test, and whatever else the description lacks."""
    test, residence, _ = linked
    test = residence.measured(test)
    curves = test.downstream_order(_chosen_tracer(test, tracer))
    velocity, velocity_error, times = _mean_velocity(linked, curves)
    stream = replace(
        stream,
        velocity=velocity,
        velocity_error=velocity_error,
        width=stream.width or test.width,
        depth=stream.depth or test.environment.depth,
        temperature=stream.temperature or test.environment.temperature,
        synthetic=test.synthetic,
        velocity_doubts=tuple(doubts_of_linked_rows(linked, times)),
    )
    source = (
        f"The velocity, {number(velocity)} m/s, is that of {curves[-1].tracer} in “{test.title}”"
    )
    if not (stream.inflow or stream.outflow):
        budget = water_budget(test, residence.pulses, curves[-1].tracer)
        gauged = best_rows(residence, curves[-1], ["discharge"])
        if budget:
            stream = replace(stream, outflow=budget.mean(curves[-1].distance))
        elif gauged:
            stream = replace(
                stream,
                outflow=gauged[0].value,
                flow_error=_relative_error(gauged[0]),
                flow_doubts=tuple(doubts_of_linked_rows(linked, gauged)),
            )
        if stream.outflow:
            source += f", as is the flow at the last station, {number(stream.outflow)} m³/s"
    notes.append(Note(f"{source}. The confidence intervals include that test's errors."))
    return stream


def _chosen_tracer(test: TracerData, named: str | None) -> str:
    conservative = [name for name in test.tracers if name not in test.hydraulics_from]
    if not named and len(conservative) == 1:
        return conservative[0]
    if named is None or named not in conservative:
        hint = did_you_mean(named or "", conservative)
        raise InputError(f"hydraulics.tracer must name its tracer. {hint}")
    return named


def _mean_velocity(linked: Fitted, curves: list[Curve]) -> tuple[float, float, list[Estimate]]:
    """The velocity, m/s, its relative standard error, and the rows that it rests on.

    It is that between the first station and the last, or with one station that from the injection.
    """
    _, residence, _ = linked
    length = curves[-1].distance or 0.0
    if len(curves) == 1:
        times = best_rows(residence, curves[0], ["mean_time"])
    else:
        length -= curves[0].distance or 0.0
        times = [row for x in curves[1:] for row in best_rows(residence, x, ["travel_time"])]
    if not length or len(times) < max(len(curves) - 1, 1):
        raise InputError(
            "hydraulics.dataset: that test gives no travel time over a known distance. Give its "
            "curves their distances, or give hydraulics.velocity here."
        )
    time = sum(row.value for row in times)
    stderr = sum((_relative_error(row) * row.value) ** 2 for row in times) ** 0.5
    return length / time, stderr / time, times


def _relative_error(row: Estimate) -> float:
    """A row's relative standard error, or zero if it has none."""
    return 0.0 if isnan(row.stderr) else row.stderr / row.value
