"""The channel of a profile: as its description gives it, or as a tracer test found it."""

from dataclasses import replace
from typing import Any

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.formatting import number
from wetfate.core.lengths import same_length, snapped
from wetfate.core.records import Note
from wetfate.kinds.profile.read.flows import SteadyFlows, read_flows
from wetfate.kinds.profile.records import ChannelLink
from wetfate.kinds.profile.schema import ProfileDescription
from wetfate.kinds.tracer.models import MODEL_LABELS
from wetfate.kinds.tracer.records.results import Fitted, TracerFit
from wetfate.kinds.tracer.uncertainty.doubts import doubts_of_linked_channel
from wetfate.readers.description.site_schema import Boundaries
from wetfate.readers.series.files import DatasetFiles
from wetfate.science.transport.reach import Channel, Reach

# A site may be this much longer than the tracer's path, by the rounding of lengths, unremarked.
_LENGTH_SLACK = 1.001
_ROUNDING = 1e-9  # a share of a length or a flow that is no difference


def build_channel(
    description: ProfileDescription, tracer_results: Fitted | None, files: DatasetFiles
) -> tuple[Channel, float, SteadyFlows]:
    """The channel, the distance to the outlet in m, and the flows that the description gives."""
    try:
        if tracer_results:
            channel, length = _fitted_channel(tracer_results, description, files.notes)
        else:
            channel, length = _described_channel(description)
    except InputError as error:
        raise InputError(f"{files.path}: {error}") from None
    reaches = _reaches_ending_at(channel, length)
    volume = sum(x.length * (x.area + x.total_storage_area) for x in reaches)
    flows = read_flows(description, files, volume)
    try:
        return _with_flows(channel, length, description.model, flows, files.notes), length, flows
    except InputError as error:
        raise InputError(f"{files.path}: {error}") from None


def _with_flows(
    channel: Channel, length: float, model: Boundaries, flows: SteadyFlows, notes: list[Note]
) -> Channel:
    """The channel with these boundaries, and with any flows that were given."""
    end = snapped(model.domain_length, [length]) if isinstance(model.domain_length, float) else None
    if end and end < length:
        raise InputError(f"model.domain_length: {end:g} m falls short of the outlet, {length:g} m.")
    reaches = _reaches_ending_at(channel, end or max(channel.edges[-1], length))
    inflow = channel.inflow
    if flows.through_flow is not None:
        inflow, flows_per_metre = _closed_budget(flows, length, notes)
        reaches = [replace(reach, **flows_per_metre) for reach in reaches]
    inlet_condition = model.inlet or channel.inlet_condition
    unbounded = model.domain_length == "unbounded" or (channel.unbounded and not end)
    try:
        return Channel(tuple(reaches), inflow, inlet_condition, unbounded)
    except ValueError:
        raise InputError(
            "flow: the losses use up all the water before the end of the domain. Check the values "
            "and units under 'flow', and model.domain_length."
        ) from None


def channel_link(
    linked: Fitted, named: str | None, length: float, given: SteadyFlows
) -> ChannelLink:
    """The doubts of a tracer test's channel, and how the flow of the survey differs from its."""
    _, _, fits = linked
    tracer = _chosen_tracer(fits, named)
    tested = fits.channels[tracer]
    flow = given.inflow or given.outflow
    tested_flow = tested.inflow if given.inflow else tested.flow_at(length)
    return ChannelLink(
        doubts=tuple(doubts_of_linked_channel(linked, fits.transport(tracer))),
        gives_flow=not flow,
        flow_ratio=flow / tested_flow if flow else 1.0,
    )


def _described_channel(description: ProfileDescription) -> tuple[Channel, float]:
    """One reach with the parameters that the user gave, and its length. Its flow is set later."""
    site = description.site
    given = description.hydraulics
    length = site.length or 0.0
    area = given.area or (site.water_volume or 0.0) / length - given.storage_area
    if area <= 0:
        raise InputError("hydraulics.storage_area leaves none of the site's volume to the channel.")
    reach = Reach(
        length=length,
        area=area,
        dispersion=given.dispersion or 0.0,
        storage_area=given.storage_area,
        exchange_rate=given.exchange_rate,
    )
    # A domain that ends at the outlet is a closed vessel, which takes a flux inlet.
    domain = description.model.domain_length
    is_closed = domain is None or (domain != "unbounded" and same_length(domain, length))
    channel = Channel(
        (reach,), inflow=1.0, inlet_condition="flux" if is_closed else "concentration"
    )
    return channel, length


def _fitted_channel(
    linked: Fitted, description: ProfileDescription, notes: list[Note]
) -> tuple[Channel, float]:
    """The channel that a tracer test found, and the distance from its inlet to the outlet."""
    test, _, fits = linked
    tracer = _chosen_tracer(fits, description.hydraulics.tracer)
    channel = fits.channels[tracer]
    last_fit = fits.transport(tracer)[-1]
    last_station = last_fit.distance or 0.0
    inlet_curve = test.inlet_curve(tracer)
    origin = (inlet_curve.distance or 0.0) if inlet_curve else 0.0
    length = description.site.length or (test.length or last_station) - origin

    source = (
        f"The hydraulics are those of the {MODEL_LABELS[last_fit.model].lower()} fit to {tracer} "
        f"in “{test.title}”."
    )
    if origin:
        source += f" Distances count from its station {test.inlet_station}."
    notes.append(Note(f"{source} The confidence intervals here omit the errors of that fit."))
    if length > _LENGTH_SLACK * (last_station - origin):
        text = (
            "The site runs on below the tracer's last station. Its last reach is taken to continue."
        )
        notes.append(Note(text))

    # A loss that was fitted to the tracer is no property of the channel.
    reaches = [replace(reach, decay_rate=0.0, storage_decay_rate=0.0) for reach in channel.reaches]
    return replace(channel, reaches=tuple(reaches)), length


def _chosen_tracer(fits: TracerFit, named: str | None) -> str:
    """The tracer that the user named, or else the only one that has a channel."""
    if not fits.channels:
        raise InputError(
            "hydraulics.dataset: that test has no transport fit under a known flow. Give it "
            "site.length and flow.inflow."
        )
    if not named and len(fits.channels) == 1:
        return next(iter(fits.channels))
    if named is None or named not in fits.channels:
        hint = did_you_mean(named or "", fits.channels)
        raise InputError(f"hydraulics.tracer must name its tracer. {hint}")
    return named


def _reaches_ending_at(channel: Channel, end: float) -> list[Reach]:
    """The reaches cut short, or with the last drawn out."""
    *upstream, last = (
        reach
        for reach, start in zip(channel.reaches, channel.edges, strict=False)
        if start < end * (1 - _ROUNDING)
    )
    last_start = channel.edges[len(upstream)]
    return [*upstream, replace(last, length=end - last_start)]


def _closed_budget(
    flow: SteadyFlows, length: float, notes: list[Note]
) -> tuple[float, dict[str, Any]]:
    """The inflow, m3/s, and the gains and losses per metre that lead to the outflow."""
    gain = flow.lateral_inflow - flow.evaporation
    inflow = (flow.outflow or 0.0) - gain if flow.inflow is None else flow.inflow
    remainder = 0.0 if flow.outflow is None else inflow + gain - flow.outflow
    if abs(remainder) > _ROUNDING * inflow:
        fate = "leaves as seepage" if remainder > 0 else "enters as lateral inflow"
        text = (
            f"To close the water budget, {number(abs(remainder))} m³/s {fate}, evenly along the "
            "site."
        )
        notes.append(Note(text))
    flows_per_metre = {
        "seepage": max(remainder, 0.0) / length,
        "lateral_inflow": (flow.lateral_inflow + max(-remainder, 0.0)) / length,
        "evaporation": flow.evaporation / length,
    }
    return inflow, flows_per_metre
