"""Cutting a channel into the pieces that the Laplace-domain kernels sweep."""

from functools import lru_cache
from itertools import pairwise
from math import ceil, inf, log

import numpy as np

from wetfate.transport import transfer as kernels
from wetfate.transport.reach import Channel, Reach

# The largest relative change of flow within one piece. It costs under 1e-4 of the peak.
_FLOW_CHANGE_PER_PIECE = 0.07


def build_chain(channel: Channel, distances: tuple[float, ...]) -> kernels.Chain:
    cuts, stations = _cut(channel.edges, channel.flows, distances)
    properties = [_properties(reach) for reach in channel.reaches]
    pieces = np.array([shape + properties[reach] for reach, shape in cuts], kernels.PIECE)
    return kernels.Chain(
        pieces, np.array(stations), channel.inlet_condition == "flux", channel.unbounded
    )


def _properties(reach: Reach) -> tuple[float, ...]:
    """The fields of a piece that follow its length and flows."""
    return (
        reach.area,
        reach.dispersion,
        reach.entry_rate,
        reach.release_rate,
        reach.decay_rate,
        reach.storage_decay_rate + reach.storage_sorption_rate,
        reach.sorption_capacity,
        reach.sorption_rate,
        (reach.lateral_inflow - reach.evaporation) / reach.area,
    )


@lru_cache(maxsize=64)
def _cut(
    edges: tuple[float, ...], flows: tuple[float, ...], distances: tuple[float, ...]
) -> tuple[list[tuple[int, tuple[float, float, float]]], list[int]]:
    """Each piece's reach with its length and end flows, and the piece above each station.

    The cuts do not depend on anything that is fitted, which keeps a fit's derivatives smooth.
    """
    slack = 1e-9 * edges[-1]
    if not all(slack < distance <= edges[-1] + slack for distance in distances):
        raise ValueError(f"stations must lie below the inlet and within {edges[-1]} m of it")
    places = [*edges, *distances]
    for (start, end), (flow_in, flow_out) in zip(pairwise(edges), pairwise(flows), strict=True):
        count = ceil(abs(log(flow_out / flow_in)) / _FLOW_CHANGE_PER_PIECE)
        for flow in np.geomspace(flow_in, flow_out, count + 1)[1:-1]:
            places.append(start + (end - start) * (flow - flow_in) / (flow_out - flow_in))
    x = np.sort(places)
    x = x[np.diff(x, prepend=-inf) > slack]
    q = np.interp(x, edges, flows)
    reaches = np.searchsorted(edges, (x[:-1] + x[1:]) / 2) - 1
    cuts = [(int(reach), (x[i + 1] - x[i], q[i], q[i + 1])) for i, reach in enumerate(reaches)]
    return cuts, [int(np.abs(x[1:] - distance).argmin()) for distance in distances]


def reaches_of_pieces(channel: Channel, distances: tuple[float, ...]) -> list[Reach]:
    """The reach that each piece of `build_chain` belongs to."""
    return [channel.reaches[index] for index, _ in _cut(channel.edges, channel.flows, distances)[0]]
