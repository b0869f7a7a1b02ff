"""Synthetic records with one field fault each. The truth is curve G: 1000 mg h/L, mean 24 h."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import gamma

import wetfate
from support.cases import G_DESCRIPTION, by_name, curve, write_g
from support.faults import FAULTS, record
from support.field_records import field_records
from support.truth import HOUR, curve_g
from support.verdicts import Verdict, examine, worst
from wetfate.core.errors import InputError
from wetfate.kinds.tracer.moments.stage import analyse_residence
from wetfate.kinds.tracer.records.data import Flows, Injection, TracerData
from wetfate.science.rtd.background import BackgroundRule

HOURS = np.arange(-24, 160, 0.5)
MASS = 1000 * HOUR  # which 1 m3/s dilutes to curve G
BACKGROUND = 50.0


def logged(hours=HOURS, seed=0):
    return BACKGROUND + curve_g(hours) + np.random.default_rng(seed).normal(0, 0.1, len(hours))


def slug(values, hours=HOURS, **settings):
    settings = {"background": BackgroundRule()} | settings
    return TracerData(
        "G", (curve(hours * HOUR, values, **settings),), Injection(mass={"dye": MASS})
    )


def doubts_of(moments):
    return {note.cause: note for note in moments.notes if note.cause}


def assert_right_unaided(test):
    moments = analyse_residence(test)
    rows = by_name(moments.estimates, "moments")
    assert rows["discharge"].value == pytest.approx(1, rel=0.02)
    assert rows["mean_time"].value == pytest.approx(24 * HOUR, rel=0.02)
    assert not [note for note in moments.notes if note.warning]
    assert not [row for row in moments.estimates if "doubtful" in row.flags]
    return moments


def assert_doubtful(test, cause, *quantities):
    moments = analyse_residence(test)
    assert list(doubts_of(moments)) == [cause]
    assert sum(note.warning for note in moments.notes) == 1
    rows = by_name(moments.estimates, "moments")
    for name in quantities:
        assert {cause, "doubtful"} <= set(rows[name].flags), name
    return rows, doubts_of(moments)[cause]


@pytest.mark.parametrize("per_hour", [-0.25, -0.02, 0.0, 0.02, 0.25])
def test_a_sloping_background_is_taken_from_both_sides(per_hour):
    moments = assert_right_unaided(slug(logged() + per_hour * HOURS))
    assert moments.pulses[0].background.slope * HOUR == pytest.approx(per_hour, abs=2e-3)


def test_a_background_that_shifts_unseen_is_a_doubt():
    _, doubt = assert_doubtful(slug(logged() + 2.0 * (HOURS > 20)), "drift", "discharge")
    assert "does not show when" in doubt.text


@pytest.mark.parametrize("in_air", [HOURS < -6, HOURS > 110, (HOURS < 1) | (HOURS > 120)])
@pytest.mark.parametrize("air", [0.2, 20.0])
def test_readings_in_air_are_set_aside_and_listed(in_air, air):
    moments = assert_right_unaided(slug(np.where(in_air, air, logged())))
    assert set(HOURS[in_air] * HOUR) <= set(moments.pulses[0].set_aside.time)
    assert any("out of the water" in note.text for note in moments.notes)


def test_the_jump_of_a_stirred_tank_is_not_a_logger_entering_the_water():
    values = 0.5 + np.where(HOURS >= 0, 1000 / 24 * np.exp(-HOURS / 24), 0)
    moments = analyse_residence(slug(values))
    assert moments.pulses[0].set_aside is None
    assert moments.pulses[0].background.at_injection == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(
    ("rows", "value"), [([168], 130), ([80], 0), ([100, 101, 102], 900), (range(60, 70), 6999)]
)
def test_spikes_and_codes_are_set_aside(rows, value):
    values = logged()
    values[list(rows)] = value
    moments = assert_right_unaided(slug(values))
    assert moments.pulses[0].set_aside.time.tolist() == (HOURS[list(rows)] * HOUR).tolist()


def test_the_users_keys_win():
    values = logged()
    values[168] = 500
    kept = analyse_residence(slug(values, screening=False))
    assert by_name(kept.estimates, "moments")["peak_time"].value == 60 * HOUR
    assert_right_unaided(slug(values, screening=False, exclude=((59.9 * HOUR, 60.1 * HOUR),)))


def test_a_lone_high_grab_sample_is_a_doubt():
    hours = np.array([-2, 0, 3, 6, 9, 12, 15, 18, 22, 26, 30, 36, 42, 48, 56, 64, 76, 90, 110.0])
    values = logged(hours)
    values[15] += 60
    assert_doubtful(slug(values, hours), "spike", "discharge", "mean_time")


def test_grab_samples_may_begin_at_the_arrival():
    hours = np.array([2.5, 4, 6, 9, 12, 15, 18, 22, 26, 30, 36, 42, 48, 56, 64, 76, 90, 110])
    late = slug(340 + curve_g(hours), hours + 100, is_conductivity=True)
    moments = analyse_residence(late)
    rows = by_name(moments.estimates, "moments")
    assert rows["background"].value == pytest.approx(340, abs=0.1)  # the last two are 0.01 and 0.06
    assert rows["discharge"].value == pytest.approx(1, rel=0.015)
    assert not doubts_of(moments)


@pytest.mark.parametrize("is_conductivity", [True, False])
def test_only_a_dye_may_have_a_background_of_zero(is_conductivity):
    hours = np.arange(6, 41, 2.0)
    moments = analyse_residence(slug(curve_g(hours), hours, is_conductivity=is_conductivity))
    assert (moments.pulses[0].background.at_injection > 0) == is_conductivity
    assert "doubtful" in by_name(moments.estimates, "moments")["discharge"].flags


def test_tracer_before_the_injection_keeps_the_discharge_and_doubts_the_times():
    rows, doubt = assert_doubtful(slug(logged(), HOURS - 9), "early_arrival", "mean_time", "t50")
    assert rows["discharge"].value == pytest.approx(1, rel=0.01)
    assert "doubtful" not in rows["discharge"].flags
    assert doubt.remedy.startswith("injection:\n  time: -")


def test_a_wrong_clock_at_one_station_doubts_the_times_of_all():
    upper = slug(logged(), HOURS - 9, station="upper", distance=50.0)
    lower = slug(logged(), HOURS + 20, station="lower", distance=100.0)
    moments = analyse_residence(replace(upper, curves=upper.curves + lower.curves))
    rows = by_name(moments.estimates, "moments", "lower")
    assert "early_arrival" in rows["mean_time"].flags
    assert "doubtful" not in rows["travel_time"].flags


@pytest.mark.parametrize(("start", "end", "matters"), [(11, 30, True), (17, 19, False)])
def test_a_gap_is_judged_by_its_effect(start, end, matters):
    kept = (start > HOURS) | (end < HOURS)
    test = slug(logged()[kept], HOURS[kept])
    if matters:
        _, doubt = assert_doubtful(test, "gap", "discharge")
        assert "from 10.5 h to 30.5 h" in doubt.text
    else:
        assert_right_unaided(test)


def test_a_clipped_peak_is_censored():
    test = slug(np.minimum(logged(), BACKGROUND + 25))
    assert_doubtful(test, "clipped", "discharge", "peak_concentration")
    pulse = analyse_residence(test).pulses[0]
    assert np.isinf(pulse.most.value).sum() == np.sum(logged() >= BACKGROUND + 25)


@pytest.mark.parametrize("ceiling", [12, 15, 20.5, 24, 28.5, 32])
def test_a_steep_rise_to_a_ceiling_is_not_a_logger_entering_the_water(ceiling):
    hours = np.arange(0, 121, 2.0)
    test = slug(np.minimum(curve_g(hours), ceiling), hours)
    assert analyse_residence(test).pulses[0].set_aside is None
    assert_doubtful(test, "clipped", "peak_concentration")


def test_a_peak_that_is_only_rounded_is_not_clipped():
    assert_right_unaided(slug(np.round(logged())))


@pytest.mark.parametrize("share", [0.2, 1.0, 2.0])
def test_a_second_release_is_left_out(share):
    hours = np.arange(-24, 300, 0.5)
    moments = assert_right_unaided(slug(logged(hours) + share * curve_g(hours - 120), hours))
    assert any("second injection" in note.text for note in moments.notes)


@pytest.mark.parametrize("bypass", [0.02, 0.1, 0.3])
def test_two_flow_paths_are_not_a_second_release(bypass):
    hours = np.arange(-10, 160, 0.25)
    slow = (24 - 3 * bypass) / (1 - bypass)
    paths = bypass * gamma.pdf(hours, 12, scale=3 / 12)
    paths += (1 - bypass) * gamma.pdf(hours, 30, scale=slow / 30)
    assert_right_unaided(slug(logged(hours) - curve_g(hours) + 1000 * paths, hours))


def test_a_narrow_late_pulse_is_a_doubt_that_its_remedy_settles(tmp_path):
    hours = np.arange(0, 240, 0.5)
    values = curve_g(hours) + 8 * np.exp(-(((hours - 150) / 4) ** 2))
    np.savetxt(
        write_g(tmp_path) / "g.csv",
        np.c_[hours, values],
        "%g",
        ",",
        header="hours,dye",
        comments="",
    )
    _, doubt = assert_doubtful(slug(values, hours), "second_pulse", "mean_time")

    (tmp_path / "dataset.yaml").write_text(f"{G_DESCRIPTION}    {doubt.remedy}\n")
    table = wetfate.summary(wetfate.moments(wetfate.read(tmp_path))).set_index(
        ["model", "quantity"]
    )
    assert table.value["moments", "mean_time"] == pytest.approx(24 * HOUR, rel=1e-3)
    assert not table.flag.str.contains("doubtful").any()


def test_the_bends_of_a_dozen_samples_are_not_noise():
    hours = np.array([-1, 1, 2, 8, 13, 18, 25, 33, 45, 62, 100, 130])
    moments = analyse_residence(slug(logged(hours), hours))
    assert "no_pulse" not in doubts_of(moments)
    assert by_name(moments.estimates, "moments")["discharge"].value == pytest.approx(1, rel=0.05)


@pytest.mark.parametrize("seed", range(8))
def test_noise_alone_is_no_pulse(seed):
    test = slug(logged(seed=seed) - curve_g(HOURS))
    try:
        assert_doubtful(test, "no_pulse", "discharge", "mean_time")
    except InputError as error:
        assert "shows no pulse" in str(error)  # noqa: PT017


@pytest.mark.parametrize(
    ("volume", "outflow", "possible"), [(25, 1, True), (18, 1, False), (18, 0.7, True)]
)
def test_water_cannot_outstay_its_volume(volume, outflow, possible):
    flows = Flows(inflow=1.0, outflow=outflow)
    moments = analyse_residence(replace(slug(logged()), flows=flows, volume=volume * HOUR))
    assert ("impossible_time" not in doubts_of(moments)) == possible


@pytest.mark.parametrize(
    ("dilution", "agree"), [(1.0, True), (1.3, True), (2.5, False), (0.7, False)]
)
def test_stations_agree_within_what_inflow_explains(dilution, agree):
    upper = slug(logged(), station="upper", distance=30.0)
    lower = slug(logged(seed=1) / dilution, HOURS + 20, station="lower", distance=120.0)
    moments = analyse_residence(replace(upper, curves=upper.curves + lower.curves))
    for station in ("upper", "lower"):
        flags = by_name(moments.estimates, "moments", station)["discharge"].flags
        assert ("incomplete_mixing" not in flags) == agree


def test_a_doubt_at_the_inlet_reaches_the_stations_below():
    clipped = slug(np.minimum(logged(), BACKGROUND + 20), station="inlet", distance=0.0)
    lower = slug(logged(), HOURS + 20, distance=100.0)
    test = TracerData("G", clipped.curves + lower.curves, inlet_station="inlet")
    rows = by_name(analyse_residence(test).estimates, "moments")
    assert {"clipped", "doubtful"} <= set(rows["recovery"].flags)
    assert "doubtful" not in rows["curve_area"].flags


def verdicts_of(fault, count, folder):
    records = (record(fault, number, seed=7) for number in range(count))
    return Counter(
        worst(
            examine(made.write(folder / f"{fault}{made.number}"), {"outlet": made.references})[
                "outlet"
            ]
        )
        for made in records
        if made.judgeable
    )


@pytest.mark.thorough
def test_a_small_run_of_the_benchmark_of_faults(tmp_path):
    """Of so few, 2 % in the long run may be three."""
    faulty = sum(
        (verdicts_of(fault, 4, tmp_path) for fault in FAULTS if fault != "sound"), Counter()
    )
    assert faulty[Verdict.WRONG] <= 3
    assert faulty[Verdict.RIGHT] >= 0.45 * faulty.total()
    sound = verdicts_of("sound", 20, tmp_path)
    assert sound[Verdict.RIGHT] >= 18


def test_no_real_slug_is_wrong_without_a_doubt(field_data, tmp_path):
    counts = Counter()
    for real in field_records(field_data):
        references = {station: x.references for station, x in real.curves.items()}
        findings = examine(real.write(tmp_path / real.name), references)
        counts.update(worst(x) for x in findings.values())
    assert counts[Verdict.WRONG] == 0
    assert counts[Verdict.RIGHT] > counts.total() / 2
