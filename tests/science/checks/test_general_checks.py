"""The general checks, on a mean that is worked out from a year of weekly samples."""

import numpy as np
import pytest

from wetfate.core.records import Estimate, Line
from wetfate.science.checks.general import check, suspicions_of
from wetfate.science.checks.series import CheckedSeries

WEEKS = np.arange(52.0)
KEY = ("", "", "measured", "mean_concentration")


def sound(seed=0):
    return 4e-3 * np.exp(0.3 * np.sin(WEEKS / 8) + np.random.default_rng(seed).normal(0, 0.2, 52))


def mean_of(samples):
    return {KEY: samples.at(WEEKS).mean()}


def causes(value, x=WEEKS, censoring=None, **keys):
    samples = Line("elapsed", x, value, censoring=censoring)
    series = CheckedSeries("", samples, lambda other: other, span=(0, 51), **keys)
    rows = [Estimate(*KEY, mean_of(samples)[KEY])]
    return [doubt.note.cause for doubt in check(rows, mean_of, [series])]


@pytest.mark.parametrize("seed", range(20))
def test_sound_samples_stay_quiet(seed):
    assert not causes(sound(seed))


@pytest.mark.parametrize(
    ("rows", "factor"),
    [(slice(20, 21), 100), (slice(0, 1), 10), (slice(20, 30), 0), (slice(40, 52), 1e-3)],
)
def test_a_slip_is_an_outlier(rows, factor):
    value = sound()
    value[rows] *= factor
    assert causes(value) == ["outlier"]


def test_a_flush_that_fades_and_a_storm_that_is_expected_are_in_line():
    assert not causes(sound() * (1 + 50 * np.exp(-(WEEKS - 20) / 2) * (WEEKS >= 20)))
    storm = np.where(WEEKS == 20, 20.0, 1.0)
    assert causes(sound() * storm) == ["outlier"]
    assert not causes(sound() * storm, expected=4e-3 * storm)


@pytest.mark.parametrize(("between", "expected"), [(2.5, []), (0.2, ["outlier"])])
def test_a_dip_between_two_flushes_is_in_line_unless_it_falls_below_the_usual(between, expected):
    value = sound()
    value[20:29] *= [2, 5, 12, 40, between, 45, 14, 5, 2]
    assert causes(value, expected=np.full(52, 4e-3)) == expected


def test_nitrate_for_its_nitrogen_is_found_by_both_ends_of_its_stretch():
    value = sound() * np.where((WEEKS >= 20) & (WEEKS < 32), 4.43, 1)
    assert not causes(value)  # by either end alone
    assert causes(value, expected=np.full(52, 4e-3)) == ["outlier"]


@pytest.mark.parametrize(
    "flush", [[200, 10, 5, 2], [50, 60, 40, 8, 5, 3, 2], 1 + 60 * 0.85 ** np.arange(32)]
)
def test_a_peak_that_the_next_samples_still_show_is_a_flush(flush):
    value = sound()
    value[20 : 20 + len(flush)] *= flush
    assert not causes(value, expected=np.full(52, 4e-3))


@pytest.mark.parametrize(
    ("rows", "factor", "expected"),
    [
        (slice(20, 21), 30, ["outlier"]),
        (slice(20, 30), 86.4, ["outlier"]),
        (slice(20, 21), 5, []),  # a storm
        (slice(3, None, 7), 30, []),  # a weekly release
        (slice(20, 30), 10, []),  # a second pump
        (slice(20, 30), 0, []),
    ],
)
def test_a_flow_may_jump_by_its_nature(rows, factor, expected):
    value = np.full(52, 4e-3)
    value[rows] *= factor
    assert causes(value, is_episodic=True) == expected


def test_a_season_in_another_unit_is_named_although_a_regression_follows_it():
    factor = np.where((WEEKS >= 16) & (WEEKS < 36), 1e3, 1)
    samples = Line("elapsed", WEEKS, sound() * factor)
    series = CheckedSeries("", samples, lambda other: other, expected=4e-3 * factor, span=(0, 51))
    [suspicion] = suspicions_of([series])
    assert "at 16.0 to 35.0 are" in suspicion.seen


def test_a_stuck_sensor_is_doubtful_where_the_level_moved_meanwhile():
    value = sound() * np.exp(-WEEKS / 40)
    value[5:25] = value[5]
    assert causes(value) == ["stuck_sensor"]


def test_an_unsampled_season_is_a_gap_and_a_missed_month_is_not():
    assert causes(sound()[:15], WEEKS[:15]) == ["gap"]
    kept = (WEEKS < 20) | (WEEKS > 23)
    assert not causes(sound()[kept], WEEKS[kept])


def test_limits_are_doubtful_only_if_they_matter():
    assert causes(sound(), censoring=-1.0 * (WEEKS % 4 == 0)) == ["censored"]
    assert not causes(sound(), censoring=-1.0 * (WEEKS == 7))


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (("velocity", 300.0, 1.0, 298.0, 302.0), ["impossible_value"]),
        (("recovery", 1.3, 0.1, 1.1, 1.5), []),
        (("areal_rate", 1e-6, 1e-6, 0.0, 3e-6), ["wide_interval"]),
        (("conversion", 0.01, 0.02, -0.03, 0.05), []),
    ],
)
def test_a_result_must_be_possible_and_say_something(row, expected):
    doubts = check([Estimate("", "", "", *row)], mean_of)
    assert [doubt.note.cause for doubt in doubts] == expected


def test_many_short_gaps_err_less_than_one_long_one():
    weeks = np.arange(0, 51.01, 0.25)
    value = np.interp(weeks, WEEKS, sound())
    sparse = (weeks <= 24) | (weeks % 3 == 0)
    assert not causes(value[sparse], weeks[sparse])
    ends = (weeks <= 24) | (weeks == 51)
    assert causes(value[ends], weeks[ends]) == ["gap"]
