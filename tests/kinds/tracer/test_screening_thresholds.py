"""Each threshold of the screening earns its place: halved or doubled, it spoils some result."""

from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from support.field_days import salt_test
from support.screened import day, drip, is_better, outcome, slug
from wetfate.core.records import Line, Series
from wetfate.kinds.tracer.screening import step
from wetfate.kinds.tracer.screening.checks import clock, sensor, tail
from wetfate.kinds.tracer.screening.screen import screen
from wetfate.science.checks import curve_jumps, stuck
from wetfate.science.checks.series import CheckedSeries
from wetfate.science.rtd import tails
from wetfate.science.screening import (
    background_choice,
    gaps,
    immersion,
    landmarks,
    noise,
    own_readings,
    releases,
    rise,
    spikes,
    window,
)
from wetfate.science.screening.limits import LIMITS

# A threshold, a factor on it, and a synthetic record that this brings further from the truth.
SPOILT_RECORDS = [
    (rise, "_FOOT_LEAD", 0.5, drip, "pump_slows", 6),
    (rise, "_SHORTEST_PLATEAU", 0.5, drip, "grab_samples", 2),
    (rise, "_ARRIVED", 0.5, drip, "grab_samples", 5),
    (immersion, "_TRANSIT", 0.5, day, 0, 1),
    (immersion, "_SHARP", 0.5, slug, "air_after", 3),
    (immersion, "_DRY", 2, drip, "grab_samples", 6),
    (noise, "_HIGHEST_CORRELATION", 0.5, drip, "stopped_unrecorded", 1),
    (own_readings, "WATCH_ERROR", 2, day, 4, 8),
    (own_readings, "_SKEW", 0.5, slug, "later_flush", 13),
    (own_readings, "_REMOTE", 0.5, slug, "rising_background", 4),
    (gaps, "_GAP", 0.5, drip, "grab_samples", 5),
    (gaps, "_STRAY", 2, slug, "gap_in_curve", 12),
    (background_choice, "_HELD_LEVEL", 0.5, slug, "second_release", 18),
    (background_choice, "_HELD_TIME", 2, day, 5, 7),
    (landmarks, "_FOOT", 0.5, day, 1, 11),
    (releases, "_VALLEY_OF_SECOND", 0.5, slug, "second_release", 15),
    (releases, "_COPY_WIDTH", 0.5, slug, "second_release", 21),
    (spikes, "_SURE", 2, slug, "spikes_down", 5),
    (step, "_HELD", 2, drip, "pump_slows", 4),
    (step, "_LASTING", 2, drip, "drifting", 1),
    (tail, "_STREAM_TAIL", 2, slug, "second_release", 14),
    (sensor, "_ROUNDING_ERROR", 0.5, drip, "coarse", 8),
    (sensor, "_DITHER", 0.5, day, 1, 16),
    (curve_jumps, "_LEAST_JUMP", 0.5, slug, "gap_in_flow", 6),
    (LIMITS, "fewest_readings", 0.5, slug, "sound", 56),
    (LIMITS, "readings_for_level", 0.5, slug, "falling_background", 13),
    (LIMITS, "readings_for_noise", 2, day, 2, 2),
    (LIMITS, "significant", 0.5, drip, "spiky", 4),
    (LIMITS, "clear", 0.5, slug, "logger_codes", 5),
    (LIMITS, "faint", 0.5, slug, "sound", 37),
    (LIMITS, "negligible", 0.5, slug, "sound", 54),
    (LIMITS, "wander", 2, slug, "injection_stated_late", 1),
    (LIMITS, "minor", 0.5, slug, "air_after", 6),
    (LIMITS, "substantial", 0.5, slug, "rising_background", 0),
    (LIMITS, "gross", 2, day, 1, 11),
]


@contextmanager
def changed(owner, name, factor):
    values = vars(owner)  # the limits are frozen
    usual = values[name]
    is_pair = isinstance(usual, tuple)
    values[name] = tuple(factor * x for x in usual) if is_pair else type(usual)(factor * usual)
    try:
        yield
    finally:
        values[name] = usual


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # of a threshold that is absurd
@pytest.mark.parametrize(("owner", "name", "factor", "make", "fault", "number"), SPOILT_RECORDS)
def test_a_changed_threshold_spoils_a_record(owner, name, factor, make, fault, number):
    record = make(fault, number)
    usual = outcome(*record)
    with changed(owner, name, factor):
        assert is_better(usual, outcome(*record))


TIME = np.arange(0, 6000, 10.0)
NOISE = np.random.default_rng(0).normal(0, 0.01, TIME.size)


def bell(middle, spread=100.0, time=TIME):
    return 10 * np.exp(-(((time - middle) / spread) ** 2) / 2)


def screened(time, rise, injected=0.0):
    test = salt_test(time, 50 + rise + NOISE[: len(time)], 1000)
    return screen(test.curves[0], replace(test.injection, time=injected))


def causes(*arguments):
    return {suspicion.cause for suspicion in screened(*arguments).suspicions}


def a_logger_started_after_a_walk_is_on_time():
    return "late_record" not in causes(TIME + 1500, bell(1000), "2024-06-03T11:30")


def a_pulse_of_thirty_rise_times_has_a_wrong_clock():
    return "late_record" in causes(TIME + 4000, bell(500, 50))


def a_narrow_pulse_long_after_the_injection_may_be_the_next_slug():
    return "second_pulse" in causes(TIME, bell(3000) + bell(5000))


def a_pulse_a_day_into_a_wetland_test_is_counted_as_a_flush():
    later = 0.6 * stats.skewnorm(4, 4500, 150).pdf(TIME) * 2000
    return screened(15 * TIME, bell(500) + later).pulse.window[1] > 15 * 4500


def four_samples_that_agree_within_a_thirtieth_of_the_peak_are_a_baseline():
    record = Series(np.arange(8.0), np.array([1, 1.1, 6, 10, 7, 4, 1.3, 1.2]))
    return landmarks.find_landmarks(record, by_logger=False).level_floor


def two_low_peaks_are_no_wandering_baseline():
    record = Series(TIME, 0.015 * (bell(2000, 300) + bell(3500, 300)) + NOISE)
    return not landmarks.find_landmarks(record, by_logger=True).faint


def a_curve_cut_at_over_a_hundredth_of_its_peak_is_truncated():
    time = np.linspace(0, 2.9, 60)
    return tails.find_tail(Series(time, np.exp(-(time**2) / 2))).truncated


def a_tail_of_fifteen_times_the_area_is_not_invented():
    return not tails.find_tail(Series(TIME, np.exp(-TIME / 15.5 / TIME[-1]))).rate


def a_later_rise_of_under_a_hundredth_of_the_peak_is_seen():
    excess = Series(TIME, bell(500) + 0.008 * bell(4000, 300))
    return window.end_of_later_rise(excess, 1500, noise.BackgroundNoise(0.0), 0.0)


def a_rise_over_a_quarter_of_an_hour_is_no_move_of_the_probe():
    value = np.r_[np.full(20, 10.0), 13, 17, np.full(20, 20.0)]
    return len(immersion.spells_between_jumps(Series(300 * np.arange(42.0), value), 0.1)) == 1


def a_sample_twice_as_far_off_as_the_steps_beside_it_is_suspect():
    value = np.r_[0, 0, np.linspace(100, 0, 21), 0, 0]
    value[12] += 17
    record = Series(np.arange(25.0), value)
    return spikes._leaps(record, spikes._SUSPECT, 0.0, 100.0, False, False)[12]


def a_run_that_ends_with_a_leap_of_three_digits_is_stuck():
    value = np.r_[np.arange(1.0, 30), np.full(10, 30.0), np.arange(33.0, 60)]
    series = CheckedSeries("", Line("elapsed", np.arange(len(value)), value), id, resolution=1.0)
    return any(stuck.stuck_readings(series))


# No generator makes these cases. A threshold, a factor on it, and a claim that then fails.
SPOILT_CLAIMS = [
    (clock, "_WALK", 0.5, a_logger_started_after_a_walk_is_on_time),
    (clock, "_MOST_RISE_TIMES", 2, a_pulse_of_thirty_rise_times_has_a_wrong_clock),
    (own_readings, "_OLDEST", 2, a_narrow_pulse_long_after_the_injection_may_be_the_next_slug),
    (own_readings, "WORKING_DAY", 2, a_pulse_a_day_into_a_wetland_test_is_counted_as_a_flush),
    (LIMITS, "distinct", 2, four_samples_that_agree_within_a_thirtieth_of_the_peak_are_a_baseline),
    (landmarks, "_RESTLESS", 0.5, two_low_peaks_are_no_wandering_baseline),
    (LIMITS, "trace", 2, a_curve_cut_at_over_a_hundredth_of_its_peak_is_truncated),
    (tails, "_MOST_ADDED", 2, a_tail_of_fifteen_times_the_area_is_not_invented),
    (window, "_LOWEST_TAIL", 2, a_later_rise_of_under_a_hundredth_of_the_peak_is_seen),
    (immersion, "_SETTLING", 2, a_rise_over_a_quarter_of_an_hour_is_no_move_of_the_probe),
    (spikes, "_SUSPECT", 2, a_sample_twice_as_far_off_as_the_steps_beside_it_is_suspect),
    (stuck, "_CATCHING_UP", 2, a_run_that_ends_with_a_leap_of_three_digits_is_stuck),
]


@pytest.mark.parametrize(("owner", "name", "factor", "holds"), SPOILT_CLAIMS)
def test_a_changed_threshold_spoils_a_claim(owner, name, factor, holds):
    assert holds()
    with changed(owner, name, factor):
        assert not holds()
