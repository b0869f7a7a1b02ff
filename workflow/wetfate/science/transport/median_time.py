"""The share of the median travel time that is due to storage, which takes a solver."""

from dataclasses import replace

import numpy as np

from wetfate.science.transport.inlet import Inlet
from wetfate.science.transport.laplace import simulate
from wetfate.science.transport.pieces import build_chain
from wetfate.science.transport.reach import Channel, ResolutionError
from wetfate.science.transport.transfer import sweep

# A median is read off a curve of this many points.
_MEDIAN_POINTS = 4001
# The curve is made four times as long until it holds the median, but no more often than this.
_MOST_EXTENSIONS = 10
_NEARLY_ZERO = 1e-12


def f_med(channel: Channel, distance: float) -> float:
    """The share of the median travel time to `distance` (m) that is due to storage.

    F_med = (t_med - t_med without storage) / t_med (Runkel 2002). Both medians are simulated,
    because the usual closed-form shortcut can be off by a factor of two.
    """
    plain = replace(channel, reaches=tuple(reach.without_storage() for reach in channel.reaches))
    return 1 - _median_time(plain, distance) / _median_time(channel, distance)


def _median_time(channel: Channel, distance: float) -> float:
    """When half of a slug has passed, s. Its running total is the response to a step."""
    crossed = np.diff(np.minimum(channel.edges, distance))
    end = 2 * float(crossed @ channel.by_reach("area")) / max(channel.flows)
    # The final height of the response is the transfer function as s goes to zero.
    chain = build_chain(channel, [distance])
    gain = sweep(chain, channel.table, np.array([complex(_NEARLY_ZERO / end)])).gain
    half = gain[chain.stations[0] + 1, 0].real / 2
    for _attempt in range(_MOST_EXTENSIONS):
        time = np.linspace(0, end, _MEDIAN_POINTS)
        passed = simulate(channel, Inlet.step(1.0, 2 * end), [distance], time)[0]
        if passed[-1] >= half:
            return float(np.interp(half, np.maximum.accumulate(passed), time))
        end *= 4
    raise ResolutionError("half of the tracer never arrives")
