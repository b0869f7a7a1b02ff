"""Loads at gates and in rivers: standing water, two-way flow, and thinned daily records."""

import numpy as np
import pandas as pd
import pytest

from support import rivers
from support.monitoring import analysed
from wetfate.core.errors import InputError

DAYS = pd.date_range("2023-01-01", "2023-12-31")
DAY = np.arange(365)
DESCRIPTION = """\
version: 1
kind: chemograph
compound: x
period: {{start: 2023-01-01, end: 2024-01-01}}
flow:
  inflow: {{file: daily.csv, time: {{column: day}}, value: {{column: q, unit: m^3/d}}, {keys}}}
samples:
  inflow: &lab {{file: lab.csv, time: {{column: day}}, concentration: {{column: c, unit: mg/L}}}}
"""
OUTFLOW = "  outflow: {<<: *lab, concentration: {column: out, unit: mg/L}}\n"
IS_BACKWARDS = (DAY >= 100) & (DAY < 130)
TWO_WAY = np.where(IS_BACKWARDS, -400.0, 1000.0)


def gate(folder, flow, concentration, sampled=slice(3, None, 14), keys="", more="", **gates):
    lab = pd.DataFrame({"day": DAYS, "c": concentration, "out": 0.1}).iloc[sampled]
    text = DESCRIPTION.format(keys=keys) + more
    return analysed(folder, text, daily={"day": DAYS, "q": flow, **gates}, lab=lab)


def test_samples_of_standing_water_are_left_out_and_are_no_outliers(tmp_path):
    is_pumped = (DAY >= 150) & (DAY < 220)
    rows, notes = gate(tmp_path, 1000.0 * is_pumped, np.where(is_pumped, 3.0, 0.2))
    load = rows["x", "", "measured"]["inflow_mass"]
    assert (load.value, load.flags) == (pytest.approx(210), ())
    assert any("exclude 21 of 26 samples" in note.text for note in notes)


@pytest.mark.parametrize("first_day", [150, 158], ids=["one sample", "none"])
def test_a_load_with_hardly_a_sample_of_flowing_water_is_doubtful(tmp_path, first_day):
    rows, _ = gate(tmp_path, 1000.0 * (abs(DAY - first_day - 5) <= 5), 0.2)
    load = rows["x", "", "measured"]["inflow_mass"]
    assert {"gap", "doubtful"} <= set(load.flags)
    assert (load.low, load.value, load.high) == pytest.approx((1.1, 2.2, 4.4))


def test_each_direction_has_its_own_samples(tmp_path):
    concentration = np.where(IS_BACKWARDS, 0.05, 0.2)
    rows, _ = gate(tmp_path, TWO_WAY, concentration, keys="two_way: true", more=OUTFLOW)
    loads = rows["x", "", "measured"]
    assert loads["inflow_mass"].value == pytest.approx(67.0)
    assert loads["inflow_reverse_mass"].value == pytest.approx(0.6)
    assert loads["conversion"].value == pytest.approx((67 - 0.6 - 33.5) / 67)
    assert not any(row.flags for row in loads.values())


def test_water_that_ran_back_unsampled_is_doubtful_alone(tmp_path):
    rows, _ = gate(tmp_path, TWO_WAY, 0.2, slice(0, None, 45), "two_way: true")
    loads = rows["x", "", "measured"]
    assert loads["inflow_reverse_mass"].value == pytest.approx(2.4)
    assert loads["inflow_reverse_mass"].flags == ("reverse_flow", "doubtful")
    assert not loads["inflow_mass"].flags


@pytest.mark.parametrize(("back", "is_doubtful"), [(-40, False), (-3000, True)])
def test_a_rate_is_doubtful_if_much_water_ran_back(tmp_path, back, is_doubtful):
    site = "site: {area: 1 ha, depth: 0.5 m}\nnetwork: {tanks: 3}\nmodels: [{name: a}]\n"
    flow = np.where(DAY % 14 == 5, back, 1000)
    rows, _ = gate(tmp_path, flow, 0.2, keys="two_way: true", more=OUTFLOW + site)
    assert ("reverse_flow" in rows["x", "all", "a"]["areal_rate"].flags) == is_doubtful


def test_a_negative_flow_is_refused_with_the_key_to_add(tmp_path):
    with pytest.raises(InputError, match=r"row 102.*-400 is negative.*two_way: true"):
        gate(tmp_path, TWO_WAY, 0.2)


@pytest.mark.parametrize("between", ["held", "linear"])
def test_gates_are_added_up_each_with_its_own_direction_and_rows(tmp_path, between):
    keys = f"add: [pump], two_way: true, between: {between}"
    rows, _ = gate(tmp_path, TWO_WAY, 0.2, keys=keys, pump=np.where(DAY == 50, np.nan, 500))
    loads = rows["x", "", "measured"]
    assert loads["inflow_mass"].value == pytest.approx(67.0 + 36.5)
    assert loads["inflow_reverse_mass"].value == pytest.approx(2.4)


def test_a_gate_is_not_added_twice(tmp_path):
    with pytest.raises(InputError, match="only once"):
        gate(tmp_path, 1000, 0.2, keys="add: [q]")


def test_a_regression_does_not_run_away_where_the_river_levels_off():
    """Carried on, the power law of the low flows gives over twice the load."""
    flow = np.where(DAY % 30 == 1, 300.0, np.exp(2 * np.sin(DAY / 20)))
    concentration = 9e-3 * flow**2 / (1 + flow**2) * np.exp(0.2 * np.cos(DAY))
    load, _ = rivers.load_of(flow, DAY[15::30], concentration[15::30])
    assert "regression" in load.flags
    assert load.value == pytest.approx(rivers.DAY * flow @ concentration, rel=0.25)


def test_close_samples_do_not_hide_the_storms_that_they_missed():
    flow = np.where(DAY % 30 == 1, 30.0, np.exp(np.sin(DAY / 20)))
    load, _ = rivers.load_of(flow, DAY[15::30], 1e-3 * (1 + 0.05 * np.cos(DAY[15::30])))
    assert {"storms_missed", "doubtful"} <= set(load.flags)
    # Solids that went as the root of the flow in those storms would be within the interval.
    assert load.high > rivers.DAY * 1e-3 * flow @ np.sqrt(np.maximum(flow / np.e, 1))


def test_straight_lines_are_held_against_beale_s_ratio():
    """Nine samples are too few for a regression, and three of them caught every storm."""
    days = DAY[10::42]
    is_storm = np.isin(DAY, days[::3])
    sampled = np.where(is_storm, 1.5e-3, 1e-3)[days] * (1 + 0.03 * np.cos(2 * np.arange(9)))
    load, notes = rivers.load_of(np.where(is_storm, 10.0, 1.0), days, sampled)
    assert "methods_differ" in load.flags
    assert any("Beale's ratio estimator gives" in note.text for note in notes)


def test_thinned_daily_records_are_right_or_doubtful():
    """A small part of tests/benchmarks/loads.py."""
    thinnings = []
    for seed in range(40):
        rng = np.random.default_rng(seed)
        flow = rivers.flashy_flow(rng)
        daily = rivers.daily_concentrations(rng, rivers.PROCESSES[seed % 5], flow)
        thinnings.append(rivers.thinned(rng, flow, daily, 30))
    far = [bool(each.causes) for each in thinnings if abs(each.error) > 0.5]
    assert far
    assert all(far)
    assert np.mean([bool(x.causes) for x in thinnings if abs(x.error) < 0.1]) <= 1 / 3
    assert np.mean([each.is_held for each in thinnings]) >= 0.9


@pytest.mark.parametrize(
    ("station", "column", "published"),
    [("FECSR78", 9, 30_509), ("S72", 75, 12_382), ("S71", 73, 26_003), ("S133", 43, 6896)],
)
def test_the_phosphorus_of_okeechobee_s_gates(okeechobee, tmp_path, station, column, published):
    """The agency joins the samples of days with flow by straight lines."""
    samples, flows = okeechobee
    is_chosen = (samples[0] == station) & (samples[8] == "PHOSPHATE, TOTAL AS P")
    lab = samples[is_chosen & (samples[4] == "G")]
    text = DESCRIPTION.format(keys="two_way: true").replace("m^3/d", "ft^3/s")
    text = text.replace("2023-01-01", "2021-05-01").replace("2024-01-01", "2022-05-01")
    daily = {"day": flows[0], "q": flows[column]}
    rows, _ = analysed(
        tmp_path, text + "  between: linear\n", daily=daily, lab={"day": lab[1], "c": lab[10]}
    )
    assert rows["x", "", "measured"]["inflow_mass"].value == pytest.approx(published, rel=0.05)


@pytest.fixture(scope="module")
def okeechobee(field_data):
    sheets = ["B1 - WQ at Structures", "B2 - Flow"]
    book = pd.read_excel(field_data / "okeechobee-structures/Att_B.xlsx", sheets, header=None)
    samples, flows = book.values()
    return samples, flows.iloc[4:369]
