"""The exact derivatives of the curves, against central differences."""

from dataclasses import replace

import numpy as np
import pytest

from support.truth import random_channel
from wetfate.science.transport.inlet import Inlet
from wetfate.science.transport.laplace import SteadyForwardModel
from wetfate.science.transport.reach import PROPERTIES, ZONE_PROPERTIES, ExchangeZone

PULSE = Inlet(np.array([0, 10, 30.0]), np.array([0, 1, 0.0]))
STEP = 1e-5


def channel_with_every_process(seed, peclet, *, slopes):
    channel = random_channel(np.random.default_rng(seed), peclet, reaches=3)
    processes = {
        "sorption_capacity": 0.2,
        "sorption_rate": 0.02,
        "storage_sorption_rate": 0.004,
        "further_zones": (ExchangeZone(0.1, 0.03, 0.002), ExchangeZone(0.2, 0.005, 0.001, True)),
    }
    if not slopes:
        processes |= {"lateral_inflow": 0.003, "seepage": 0.003, "evaporation": 0.0}
    reaches = tuple(replace(reach, **processes) for reach in channel.reaches)
    condition = "flux" if seed % 2 else "concentration"
    return replace(channel, reaches=reaches, inlet_condition=condition, unbounded=seed % 4 > 1)


@pytest.mark.parametrize("readings", [80, 1200])  # summed, and by FFT
@pytest.mark.parametrize("slopes", [False, True])
@pytest.mark.parametrize(("seed", "peclet"), list(enumerate([30, 2, 1000, 5, 10, 300, 3000, 2e4])))
def test_the_derivative_by_each_entry_of_a_table(seed, peclet, slopes, readings):
    """Differences of this step are good to about 2e-7 of the peak."""
    channel = channel_with_every_process(seed, peclet, slopes=slopes)
    time = np.linspace(0, 900, readings)
    model = SteadyForwardModel(channel, PULSE, [20, *channel.edges[2:]], [time] * 3)
    table = channel.table
    is_a_number = np.array([*PROPERTIES, *ZONE_PROPERTIES * 2]) != "is_sorbent"
    directions = np.diag((table * is_a_number).ravel()).reshape(-1, *table.shape)

    differences = (model(table + STEP * directions) - model(table - STEP * directions)) / (2 * STEP)
    peak = model(table[None]).max()
    assert np.abs(model.derivatives(table, directions) - differences).max() < 2e-6 * peak
