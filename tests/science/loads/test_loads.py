"""Rating curves and the errors of loads, against brute force and known synthetic series."""

from dataclasses import replace

import numpy as np
import pytest

from wetfate.core.records import Series
from wetfate.science.loads.errors import LoadErrors, storm_error
from wetfate.science.loads.rating import RatingCurve, find_ratings
from wetfate.science.loads.ratio import beale_mean_concentration
from wetfate.science.loads.robust import expected_concentrations

DAY = 86400.0
TIME = DAY * np.arange(730.0)
SAMPLED = slice(None, None, 14)


def river(seed, exponent, scatter):
    rng = np.random.default_rng(seed)
    flow = np.exp(rng.normal(0, 0.7, len(TIME)))
    concentration = flow**exponent * np.exp(rng.normal(0, scatter, len(TIME)))
    return flow, concentration, Series(TIME[SAMPLED], concentration[SAMPLED])


@pytest.mark.parametrize("through_samples", [True, False])
def test_the_left_out_error_is_that_of_fitting_without_each_sample(through_samples):
    flow, _, samples = river(0, 0.5, 0.2)
    rating = RatingCurve(samples, flow[SAMPLED], 1e-3, ("flow", "sine", "cosine"), through_samples)
    design, logs, errors = rating.sample_design, np.log(samples.value), []
    for left_out, time in enumerate(samples.time):
        kept = samples.time != time
        residuals = logs - design @ np.linalg.lstsq(design[kept], logs[kept])[0]
        joined = np.interp(time, samples.time[kept], residuals[kept])
        errors.append(residuals[left_out] - through_samples * joined)
    assert rating.left_out_error() == pytest.approx(np.sqrt(np.mean(np.square(errors))))


@pytest.mark.parametrize(("exponent", "is_better"), [(0.5, True), (-0.5, True), (0, False)])
def test_a_relation_is_used_only_where_there_is_one(exponent, is_better):
    flow, _, samples = river(1, exponent, 0.1)
    assert find_ratings(samples, flow[SAMPLED], flow.mean()).relation_is_better == is_better


def test_the_bias_of_the_logarithm_is_corrected():
    """Uncorrected, this scatter would leave the load 16 % short."""
    flow, concentration, _ = river(2, 0.3, 0.6)
    rating = RatingCurve(Series(TIME, concentration), flow, 1e-3, ("flow",), through_samples=False)
    assert flow @ rating.concentration(TIME, flow) == pytest.approx(flow @ concentration, rel=0.04)


@pytest.mark.parametrize("through_samples", [True, False])
def test_the_error_of_a_load_is_its_scatter_over_many_rivers(through_samples):
    errors, stated = [], []
    for seed in range(30):
        flow, concentration, samples = river(seed, 0.4, 0.2)
        rating = replace(
            RatingCurve(samples, flow[SAMPLED], 1e-3, ("flow",)), through_samples=through_samples
        )
        mass = flow * rating.concentration(TIME, flow)
        load = LoadErrors(rating, TIME, flow, mass).load(slice(None))
        errors.append(load.value / (flow @ concentration) - 1)
        # This river follows one law at every flow, so nothing assumed of storms adds to its error.
        stated.append(load.stderr / load.value - storm_error(rating, flow, mass))
    # The scatter of 30 values is itself uncertain by 13 %.
    assert np.mean(stated) == pytest.approx(np.std(errors), rel=0.3)


def test_beale_s_ratio_by_hand():
    mean = beale_mean_concentration(np.array([1.0, 2, 2, 3]), np.array([10.0, 20, 40, 80]))
    assert mean.value * 50 * 365 == pytest.approx(47_173, abs=0.5)


def test_a_slip_does_not_bend_the_robust_regression():
    flow = np.exp(np.random.default_rng(0).normal(size=24))
    truth = 3 * flow**0.5
    samples = Series(np.arange(24.0), truth * np.where(np.arange(24) == 5, 100, 1))
    assert expected_concentrations(samples, flow) == pytest.approx(truth, rel=0.02)


def test_a_small_change_of_flow_does_not_explain_a_change_of_unit():
    is_late = np.arange(24) >= 18
    samples = Series(np.arange(24.0), np.where(is_late, 1000.0, 1.0))
    assert np.ptp(np.log(expected_concentrations(samples, 1 + 0.2 * is_late))) < 1


def test_the_error_from_storms_by_hand():
    """Half of the mass passes at e^2 times the highest sampled flow."""
    flow = np.array([0.25, 0.5, 1.0])
    steps = (np.array([1.0, np.e**2]), np.ones(2))
    rising, falling = (RatingCurve(Series(TIME[:3], flow**x), flow, 1e-3) for x in (1, -1))
    assert storm_error(rising, *steps) == pytest.approx(0.5)
    assert storm_error(falling, *steps) == pytest.approx(0, abs=1e-9)


def test_one_storm_has_no_more_noise_than_the_samples_show():
    """The scatter grows with ordinary flows. Carried on, it would be 2.5 in ln C in the storm."""
    rng = np.random.default_rng(0)
    flow = rng.uniform(0.2, 2, len(TIME))
    scatter = 0.1 * flow * rng.normal(size=len(TIME))
    flow[140:147] = 25
    rating = RatingCurve(Series(TIME, np.exp(scatter)).taken(SAMPLED), flow[SAMPLED], 1e-3)
    load = LoadErrors(rating, TIME, flow, flow).load(slice(None))
    assert load.stderr / load.value < 0.06
