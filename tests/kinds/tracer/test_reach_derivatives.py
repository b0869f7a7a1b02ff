"""The exact derivatives of a channel's residuals, against central differences."""

from dataclasses import replace

import numpy as np
import pytest

from support.tails import stream_test
from wetfate.kinds.tracer.fit.reach_problem import ReachProblem, joined
from wetfate.kinds.tracer.models import TRACER_MODELS
from wetfate.kinds.tracer.moments.stage import analyse_residence
from wetfate.kinds.tracer.setup.fit_setup import build_setup
from wetfate.science.fitting.derivatives import central_derivatives
from wetfate.science.fitting.parameters import Parameter
from wetfate.science.transport.reach import Reach

CHANNEL = {"area": 1.1, "dispersion": 2.0, "exchange_rate": 0.01, "mass_factor": 0.9}
STORAGE = {
    "transient_storage": {"storage_area": 0.3, "storage_decay_rate": 2e-3},
    "two_storage_zones": {
        "storage_area": 0.2,
        "second_storage_area": 0.1,
        "second_exchange_rate": 1e-3,
    },
    "power_law_storage": {"power_law_slope": 1.5, "onset_time": 1.0, "cutoff_time": 300.0},
}


@pytest.fixture(scope="module")
def setup():
    test = stream_test([Reach(100, 1, 2, 0.3, 0.01)] * 4, count=40)
    return build_setup(test, analyse_residence(test, intervals=False), "dye")


@pytest.mark.parametrize("model", STORAGE)
def test_the_derivatives_of_all_reaches_and_of_a_neighbourhood(setup, model):
    """The last five readings of each station are limits that the model meets."""
    stations = []
    for station in setup.reach_ends:
        bounds = station.bounds.copy()
        bounds[:, -5:] = [[-np.inf], [station.peak]]
        stations.append(replace(station, bounds=bounds))
    problem = ReachProblem(TRACER_MODELS[model], setup, stations)
    reaches = [CHANNEL | STORAGE[model]] * 4
    values = joined(reaches)
    free = [Parameter.around(name, value, 0.1, 10) for name, value in values.items()]
    whole = problem.of_all_reaches()
    differences = central_derivatives(whole.residuals, free, values)
    assert np.abs(whole.derivatives(free, values) - differences).max() < 1e-4

    nearby = problem.neighbourhood(2, reaches)
    is_near = [each.name in nearby.parameters for each in free]
    found = nearby.residuals.derivatives([*np.array(free)[is_near]], values)
    assert np.abs(found - differences[is_near, nearby.rows]).max() < 1e-4
