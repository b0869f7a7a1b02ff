"""The residence times of a channel, from its transfer function and without any curve."""

import numpy as np

from wetfate.science.transport import transfer
from wetfate.science.transport.pieces import build_chain
from wetfate.science.transport.reach import Channel

# Times the nominal time. An imaginary step gives a derivative in which nothing cancels.
_IMAGINARY_STEP = 1e-4


class ChannelTimes:
    """The `ResidenceTimes` of what passes a distance (m). The channel's own decay is left out."""

    def __init__(self, channel: Channel, distance: float) -> None:
        no_decay = {"decay_rate": 0.0, "storage_decay_rate": 0.0}
        channel = channel.with_properties([no_decay], [distance])
        self._chain = build_chain(channel, [distance])
        self._table = channel.table
        volume = sum((x.area + x.total_storage_area) * x.length for x in channel.reaches)
        step = _IMAGINARY_STEP * channel.inflow / volume
        at_step = self._transfer(1j * step)
        self._at_zero = at_step.real
        self.mean = -at_step.imag / at_step.real / step

    def surviving_share(self, rate: float) -> float:
        """What a first-order loss at `rate`, 1/s, in all the water leaves: H(k)/H(0)."""
        return self._transfer(rate).real / self._at_zero

    def _transfer(self, s: complex) -> complex:
        gain = transfer.sweep(self._chain, self._table, np.array([s], np.complex128)).gain
        return complex(gain[self._chain.stations[0] + 1, 0])
