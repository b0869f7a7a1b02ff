"""Each fault of a record against both shapes of curve. Synthetic, on Weibull residence times."""

import numpy as np
import pytest
from scipy import stats

from support.cases import by_name, curve
from support.verdicts import write_dataset
from wetfate.core.records import Series
from wetfate.kinds.tracer.fit.stage import fit_models
from wetfate.kinds.tracer.moments.stage import analyse_residence
from wetfate.kinds.tracer.read.dataset import read_tracer_test
from wetfate.kinds.tracer.records.data import Flows, Injection, TracerData
from wetfate.kinds.tracer.report.page import tracer_page
from wetfate.kinds.tracer.screening.checks.table import CHECKS
from wetfate.kinds.tracer.simulate.stage import simulate_all
from wetfate.science.rtd.background import BackgroundRule
from wetfate.science.rtd.steps import step_moments
from wetfate.science.screening.sampling import is_from_a_logger

RESIDENCE = stats.weibull_min(2, 600, 900)
TIME = np.arange(-600, 6000, 15.0)
BASELINE, HEIGHT, FLOW = 50.4, 20.0, 0.05
DOSE = HEIGHT / RESIDENCE.pdf(TIME).max()
both_shapes = pytest.mark.parametrize("shape", ["pulse", "step"])


def readings(shape, time=TIME, noise=0.05):
    rise = DOSE * RESIDENCE.pdf(time) if shape == "pulse" else HEIGHT * RESIDENCE.cdf(time)
    return BASELINE + rise + np.random.default_rng(0).normal(0, noise, len(time))


def analysed(shape, time, value):
    if shape == "pulse":
        injection = Injection(mass={"dye": FLOW * DOSE})
    else:
        injection = Injection(duration=1e6, rate={"dye": FLOW * HEIGHT}, stays_on=True)
    record = curve(time, value, background=BackgroundRule())
    return analyse_residence(TracerData("Synthetic", (record,), injection), intervals=False)


def during(start, end):
    return (start <= TIME) & (end > TIME)


def without(rows, value):
    return TIME[~rows], value[~rows]


def stuck(value):
    rows = during(1500, 2400)
    return TIME, np.where(rows, value[rows][0], value)


def coarse(value):
    return TIME, np.round(BASELINE + (value - BASELINE) / 5)


# Each gives the times and the readings. Those with no cause are corrected.
FAULTS = {
    "none": (lambda value: (TIME, value), None),
    "in air": (lambda value: (TIME, np.where(during(-300, 5500), value, 0.2)), None),
    "spike": (lambda value: (TIME, value + 300 * during(1500, 1510)), None),
    "code": (lambda value: (TIME, np.where(during(4000, 4100), -9999, value)), None),
    "clock behind": (lambda value: (TIME - 1000, value), "early_arrival"),
    "clock ahead": (lambda value: (TIME + 18_000, value), "late_record"),
    "gap": (lambda value: without(during(800, 2200), value), "gap"),
    "ceiling": (lambda value: (TIME, value.clip(max=BASELINE + 0.6 * HEIGHT)), "clipped"),
    "coarse": (coarse, "coarse_readings"),
    "stuck": (stuck, "stuck_sensor"),
    "other range": (lambda value: (TIME, value * (1 + 9 * during(1900, 2050))), "outlier|gap"),
}


@both_shapes
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_corrected_or_named_in_both_shapes(shape, fault):
    spoil, causes = FAULTS[fault]
    moments = analysed(shape, *spoil(readings(shape)))
    rows = by_name(moments.estimates, "moments")
    truths = {"discharge": FLOW, "mean_time": RESIDENCE.mean()}
    flags = {flag for name in truths for flag in rows[name].flags}
    for name, truth in truths.items():
        is_right = rows[name].value == pytest.approx(truth, rel=0.05)
        assert is_right or (causes and "doubtful" in rows[name].flags), name
    if causes is None:
        assert not [note for note in moments.notes if note.warning]
    elif fault != "other range" or "doubtful" in flags:
        assert flags & set(causes.split("|"))


def test_a_check_for_one_shape_says_why():
    assert all(bool(check.because) == bool(check.only) for check in CHECKS)


@both_shapes
def test_a_late_clock_is_caught_in_a_record_that_runs_on_for_longer(shape):
    time = np.arange(0, 60_000, 20.0)
    moments = analysed(shape, time + 8 * 3600, readings(shape, time))
    assert {"late_record", "doubtful"} <= set(by_name(moments.estimates, "moments")["t50"].flags)


@both_shapes
@pytest.mark.parametrize("count", [40, 99, 100, 1000])
def test_a_late_clock_is_caught_whatever_the_count_of_readings(shape, count):
    """Eleven hours, as when the injection has a date and no hour."""
    time = np.linspace(0, 6000, count)
    moments = analysed(shape, time + 11 * 3600, readings(shape, time))
    rows = by_name(moments.estimates, "moments")
    assert {"late_record", "doubtful"} <= set(rows["mean_time"].flags)
    assert rows["mean_time"].low == pytest.approx(RESIDENCE.mean(), rel=0.02)
    assert "doubtful" not in rows["discharge"].flags


@pytest.mark.parametrize(
    ("time", "by_logger"),
    [
        (np.linspace(0, 6000, 40), True),
        (np.sort(np.random.default_rng(0).uniform(0, 6000, 300)), True),
        (np.linspace(600, 2600, 24), False),
        (np.geomspace(500, 6000, 40), False),
    ],
)
def test_a_logger_reads_more_often_than_the_curve_needs(time, by_logger):
    assert is_from_a_logger(Series(time, readings("pulse", time))) == by_logger


@both_shapes
def test_rounding_is_no_stuck_sensor(shape):
    moments = analysed(shape, TIME, np.round(readings(shape, noise=0.02) * 5) / 5)
    assert "as if the sensor were stuck" not in " ".join(note.text for note in moments.notes)


@pytest.mark.parametrize("factor", [20, 1000])
def test_a_stretch_in_another_unit_is_not_the_pulse(factor):
    value = readings("pulse") * np.where(during(1900, 2300), factor, 1)
    discharge = by_name(analysed("pulse", TIME, value).estimates, "moments")["discharge"]
    assert {"outlier", "doubtful"} <= set(discharge.flags)


def test_three_equal_readings_at_a_noisy_peak_are_no_ceiling():
    value = np.round(readings("pulse", noise=0.1), 2)
    peak = value.argmax()
    value[peak - 1 : peak + 2] = value[peak]
    assert not by_name(analysed("pulse", TIME, value).estimates, "moments")["discharge"].flags


def test_a_slow_path_that_passes_for_drift_puts_the_times_in_doubt():
    time = np.arange(-600, 30_000, 30.0)
    side_pond = stats.trapezoid(0.05, 0.7, 1500, 25_000)
    value = readings("pulse", time) + 0.5 * DOSE * side_pond.pdf(time)
    mean_time = by_name(analysed("pulse", time, value).estimates, "moments")["mean_time"]
    assert {"drift", "doubtful"} <= set(mean_time.flags)
    assert mean_time.high == pytest.approx(
        (RESIDENCE.mean() + side_pond.mean() / 2) / 1.5, rel=0.05
    )


def test_an_exponential_fall_is_the_rival_of_a_few_straight_lines():
    time = np.array([-60, 0, 30, 60, 90, 120, 300, 1500, 4000, 8000.0])
    value = BASELINE + DOSE * stats.gamma(2, scale=250).pdf(time)
    discharge = by_name(analysed("pulse", time, value).estimates, "moments")["discharge"]
    assert {"methods_differ", "doubtful"} <= set(discharge.flags)
    assert discharge.value < 0.8 * FLOW < discharge.high


@both_shapes
@pytest.mark.parametrize("dead", ["upper", "lower"])
def test_a_dead_logger_costs_only_its_own_results(tmp_path, shape, dead):
    dose = f"mass: {{salt: {FLOW * DOSE} g}}" if shape == "pulse" else "rate: {salt: 1 g/s}"
    text = f"version: 1\nkind: tracer\ninjection: {{time: 0 s, {dose}}}\n"
    text += "model: {fit: [advection_dispersion]}\ncurves:\n"
    files = {}
    for station, distance in (("upper", 100), ("lower", 200)):
        value = np.full(len(TIME), BASELINE) if station == dead else readings(shape)
        files[f"{station}.csv"] = "t,c\n" + "".join(map("{},{:.3f}\n".format, TIME, value))
        text += (
            f"  - {{tracer: salt, station: {station}, distance: {distance} m, file: {station}.csv, "
            "time: {column: t, unit: s}, concentration: {column: c, unit: mg/L}}\n"
        )
    test = read_tracer_test(write_dataset(tmp_path, text, files) / "dataset.yaml", tmp_path)
    moments = analyse_residence(test, intervals=False)
    (alive,) = {row.station for row in moments.estimates}
    discharge = by_name(moments.estimates, "moments", alive)["discharge"]
    assert discharge.value == pytest.approx(FLOW, rel=0.02)
    assert not discharge.flags
    assert [f"salt at {dead} shows no" in x.text for x in moments.notes if x.warning] == [True]
    fits = fit_models(test, moments)
    assert [fit.station for fit in fits.fits] == [alive]
    tracer_page(test, moments, fits, simulate_all(test, moments, fits))


def test_sheppards_correction_takes_out_the_variance_of_coarse_intervals():
    """Read once in each standard deviation, a normal curve's variance is 1/12 too high without."""
    time = np.arange(-8, 8.5)
    assert step_moments(Series(time, stats.norm.cdf(time))).variance == pytest.approx(1, rel=1e-4)


@pytest.mark.parametrize("factor", [4.43, 1 / 4.43, 1000])
def test_a_change_of_unit_is_a_jump_even_on_a_steep_limb_of_grab_samples(factor):
    time = np.r_[-60, 300, np.linspace(650, 3600, 22)]
    value = (readings("pulse", time) - 50) * np.where((time > 1700) & (time < 2400), factor, 1)
    mean_time = by_name(analysed("pulse", time, value).estimates, "moments")["mean_time"]
    assert {"outlier", "doubtful"} <= set(mean_time.flags)


def test_a_sharp_front_is_no_jump_and_its_blanks_are_not_stuck():
    value = np.round(BASELINE + 500 * stats.expon(1000, 500).pdf(TIME + 7) * 500, 1)
    assert not [note for note in analysed("pulse", TIME, value).notes if note.warning]


def test_a_sensor_is_stuck_on_the_tail_although_its_baseline_repeats_too():
    value = np.round(readings("pulse", noise=0), 1)
    value[during(1900, 3400)] = value[during(1900, 3400)][0]
    discharge = by_name(analysed("pulse", TIME, value).estimates, "moments")["discharge"]
    assert {"stuck_sensor", "doubtful"} <= set(discharge.flags)


def test_a_logger_that_dips_for_three_readings_is_still_in_the_water():
    value = readings("pulse", noise=0.2) * np.where(during(2000, 2040), 0.7, 1)
    assert analysed("pulse", TIME, value).pulses[0].window[1] > 3000


def test_a_sloping_plateau_may_be_a_drift_that_a_few_blanks_cannot_show():
    time = TIME[TIME > -200]
    value = readings("step", time, noise=0.2) - 0.09 * HEIGHT * time / time[-1]
    discharge = by_name(analysed("step", time, value).estimates, "moments")["discharge"]
    assert {"drift", "doubtful"} <= set(discharge.flags)
    assert discharge.low == pytest.approx(FLOW, rel=0.02)


@pytest.mark.parametrize(
    ("injected", "first", "is_late"),
    [("2024-06-03T11:30", 3600, True), ("2024-06-03T11:30", 1500, False), (0.0, 3600, False)],
)
def test_a_logger_that_misses_most_of_the_travel_time_may_keep_another_time(
    injected, first, is_late
):
    time = np.arange(0, 6000, 15.0)
    record = curve(time + first, readings("pulse", time), background=BackgroundRule())
    test = TracerData("Synthetic", (record,), Injection(mass={"dye": 1.0}, time=injected))
    rows = by_name(analyse_residence(test, intervals=False).estimates, "moments")
    assert ("late_record" in rows["mean_time"].flags) == is_late


def in_a_basin(flows, value=None):
    record = curve(TIME, readings("pulse") if value is None else value, background=BackgroundRule())
    injection = Injection(mass={"dye": FLOW * DOSE})
    test = TracerData("Synthetic", (record,), injection, flows, volume=2 * FLOW * RESIDENCE.mean())
    return by_name(analyse_residence(test, intervals=False).estimates, "moments")


@pytest.mark.parametrize(("factor", "is_named"), [(1, False), (0.23, True), (1000, True)])
def test_a_stretch_of_the_flow_in_another_unit_is_named(factor, is_named):
    flow = FLOW * (1 + 0.05 * np.sin(TIME / 300)) * np.where(during(1000, 1800), factor, 1)
    recovery = in_a_basin(Flows(outflow=Series(TIME, flow)))["recovery"]
    assert ({"outlier", "doubtful"} <= set(recovery.flags)) == is_named


def test_a_second_pump_is_no_fault_if_the_tracer_is_all_there():
    flow = FLOW * (1 + 0.05 * np.sin(TIME / 300)) * np.where(during(1000, 1800), 4, 1)
    value = BASELINE + (readings("pulse") - BASELINE) / (flow @ RESIDENCE.pdf(TIME) * 15 / FLOW)
    assert "outlier" not in in_a_basin(Flows(outflow=Series(TIME, flow)), value)["recovery"].flags


@pytest.mark.parametrize(("gain", "in_doubt"), [(1.5, False), (2.5, True)])
def test_an_inflow_far_below_the_outflow_may_be_in_another_unit(gain, in_doubt):
    efficiency = in_a_basin(Flows(FLOW / gain, FLOW))["volumetric_efficiency"]
    assert ("impossible_value" in efficiency.flags) == in_doubt


def test_tracer_that_is_lost_on_the_way_puts_the_mean_time_in_doubt():
    left = np.exp(-TIME.clip(0) / 1200)
    rows = in_a_basin(Flows(FLOW), BASELINE + (readings("pulse") - BASELINE) * left)
    assert "doubtful" not in rows["recovery"].flags
    assert {"low_recovery", "doubtful"} <= set(rows["mean_time"].flags)
    assert rows["mean_time"].high == pytest.approx(RESIDENCE.mean(), rel=0.02)


def test_a_step_may_stand_on_the_level_that_is_held_until_the_injection():
    time = np.arange(-3000, 6000, 15.0)
    value = readings("step", time) - 15 * stats.norm(-1800, 150).sf(time)
    discharge = by_name(analysed("step", time, value).estimates, "moments")["discharge"]
    assert discharge.value == pytest.approx(FLOW, rel=0.02) or "doubtful" in discharge.flags
