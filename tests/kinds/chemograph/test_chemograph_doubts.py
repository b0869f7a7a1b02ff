"""Faults of monitoring records, each right or doubtful for its true cause. All are synthetic."""

import numpy as np
import pandas as pd
import pytest

from support.cases import G_DESCRIPTION, write_g
from support.monitoring import analysed

DESCRIPTION = """\
version: 1
kind: chemograph
compound: x
period: {start: 2022-01-01, end: 2023-01-01, step: 1 d}
flow:
  inflow: {file: daily.csv, time: &day {column: day}, value: {column: q, unit: m^3/d}}
samples:
  inflow: {file: lab.csv, time: *day, concentration: {column: inlet, unit: mg/L}}
  outflow: {file: lab.csv, time: *day, concentration: {column: outlet, unit: mg/L}}
"""
SITE = "site: {area: 8000 m^2, depth: 0.5 m}\n"
SIZED = SITE + "network: {tanks: 3}\nmodels: [{name: tanks}]\ntarget: {average: 2 mg/L}\n"
DAYS = pd.date_range("2022-01-01", "2023-01-01")
WEEKS = np.arange(53)
STORMS = 1000 * (1 + np.convolve(np.arange(366) % 30 == 9, 9 * 0.5 ** np.arange(6))[:366])


def scattered(level, seed):
    return level * np.exp(0.08 * np.random.default_rng(seed).normal(size=len(WEEKS)))


def monitored(folder, keys="", flow=1000.0, kept=WEEKS, **cells):
    lab = {"day": DAYS[::7], "inlet": scattered(8, 1), "outlet": scattered(4, 2)} | cells
    daily = {"day": DAYS, "q": flow}
    rows, notes = analysed(folder, DESCRIPTION + keys, daily=daily, lab=pd.DataFrame(lab).loc[kept])
    return rows, [note for note in notes if note.cause]


def is_doubtful_for(cause, *rows):
    return all({cause, "doubtful"} <= set(row.flags) for row in rows)


def test_a_sound_record_raises_no_doubt(tmp_path):
    rows, doubts = monitored(tmp_path, SIZED)
    assert not doubts
    assert "doubtful" not in rows["x", "", "tanks"]["smallest_area"].flags


def test_a_slipped_decimal_reaches_loads_removal_rates_and_sizes(tmp_path):
    outlet = scattered(4, 2)
    outlet[20] = 41.0
    rows, doubts = monitored(tmp_path, SIZED, outlet=outlet)
    loads = rows["x", "", "measured"]
    rate = rows["x", "all", "tanks"]["areal_rate"]
    area = rows["x", "", "tanks"]["smallest_area"]
    assert is_doubtful_for("outlier", loads["outflow_mass"], loads["conversion"], rate, area)
    assert loads["conversion"].low < 0.5 < loads["conversion"].high
    assert "doubtful" not in loads["inflow_mass"].flags
    assert "doubtful" not in rows["x", "2022-10", "measured"]["outflow_mass"].flags
    [doubt] = [doubt for doubt in doubts if doubt.cause == "outlier"]
    assert "2022-05-21, row 22 (41.0 mg/L)" in doubt.text


@pytest.mark.parametrize("factor", [0, 1e-3, 1e3], ids=["zeros", "g/L", "ug/L"])
def test_ten_weeks_of_zeros_or_in_another_unit(tmp_path, factor):
    inlet = scattered(8, 1)
    inlet[15:25] *= factor
    rows, _ = monitored(tmp_path, inlet=inlet)
    load = rows["x", "", "measured"]["inflow_mass"]
    assert is_doubtful_for("outlier", load)
    assert load.low < 8 * 365 < load.high


@pytest.mark.parametrize(("reading", "is_doubtful"), [(-0.1, False), (-40, True)])
def test_a_reading_below_zero_is_weighed(tmp_path, reading, is_doubtful):
    outlet = np.where(WEEKS % 20 == 9, reading, scattered(4, 2))
    rows, _ = monitored(tmp_path, outlet=outlet)
    load = rows["x", "", "measured"]["outflow_mass"]
    assert is_doubtful_for("impossible_value", load) == is_doubtful


@pytest.mark.parametrize(("factor", "first", "last"), [(1, 0, 0), (1e3, 22, 52), (1e-3, 14, 33)])
def test_a_change_of_unit_during_a_flush(tmp_path, factor, first, last):
    flush = np.interp(WEEKS, [17, 18, 19, 20, 28, 36], [0, 1.7, 3.4, 3.8, 1, 0])
    inlet = (
        scattered(0.1, 1)
        * np.exp(flush)
        * np.where(np.isin(WEEKS, range(first, last + 1)), factor, 1)
    )
    rows, _ = monitored(tmp_path, inlet=inlet)
    assert is_doubtful_for("outlier", rows["x", "", "measured"]["inflow_mass"]) == (factor != 1)


def test_an_unsampled_season_is_a_gap_only_if_water_passed_in_it(tmp_path):
    rows, _ = monitored(tmp_path, kept=WEEKS[:15])
    assert is_doubtful_for("gap", rows["x", "", "measured"]["inflow_mass"])
    _, doubts = monitored(tmp_path, kept=WEEKS[:15], flow=1000.0 * (np.arange(366) < 112))
    assert not doubts


@pytest.mark.parametrize(("cell", "threshold"), [("<2.5", 1), (">4", 5)])
def test_a_limit_beyond_the_threshold_leaves_the_exposure_open(tmp_path, cell, threshold):
    rows, _ = monitored(tmp_path, f"threshold: {threshold} mg/L", outlet=cell)
    exposure = rows["x", "outflow", "measured"]
    assert is_doubtful_for("censored", exposure["time_above"], exposure["highest_concentration"])


def test_a_convolution_with_a_given_rate_is_checked_for_steady_flow(tmp_path):
    model = (
        "models: [{name: a, mixing: tanks_in_series, tanks: 3, parameters: {areal_rate: 0.1 m/d}}]"
    )
    text = DESCRIPTION.split("samples:")[0] + SITE + "inlet_concentration: 8 mg/L\n" + model
    rows, _ = analysed(tmp_path, text, daily={"day": DAYS, "q": STORMS})
    peak = rows["x", "outflow", "a"]["highest_concentration"]
    assert is_doubtful_for("steady_flow_assumed", rows["x", "", "a"]["outflow_mass"], peak)


def test_a_given_rate_is_judged_by_the_samples(tmp_path):
    model = "network: {tanks: 3}\nmodels: [{name: a, parameters: {areal_rate: 0.5 m/d}}]"
    rows, _ = monitored(tmp_path, SITE + model)
    assert is_doubtful_for("poor_fit", rows["x", "", "a"]["outflow_mass"])
    assert "doubtful" not in rows["x", "", "a"]["inflow_mass"].flags


def test_a_free_parameter_that_can_mend_nothing_does_not_clear_a_given_rate(tmp_path):
    """A third of a flush is lost. Without any loss in the model, its background has no effect."""
    model = "models: [{name: a, parameters: {areal_rate: 0 m/d, background: free}}]"
    inlet, outlet = (np.exp(-(((WEEKS - week) / 4) ** 2)) for week in (20, 20.5))
    cells = {"inlet": scattered(0.3 + 9 * inlet, 1), "outlet": scattered(0.2 + 6 * outlet, 2)}
    rows, _ = monitored(tmp_path, f"{SITE}network: {{tanks: 3}}\n{model}", **cells)
    assert is_doubtful_for("poor_fit", rows["x", "", "a"]["outflow_mass"])


def test_a_slip_in_a_flow_is_an_outlier_and_a_storm_is_not(tmp_path):
    _, doubts = monitored(tmp_path, flow=STORMS)
    assert not doubts
    rows, [doubt, *_] = monitored(tmp_path, flow=STORMS * np.where(np.arange(366) == 57, 100, 1))
    assert is_doubtful_for("outlier", rows["x", "", "measured"]["inflow_mass"])
    assert (doubt.subject, "2022-02-27" in doubt.text) == ("flow.inflow", True)


def test_a_regression_that_runs_above_every_sample_is_impossible(tmp_path):
    flow = np.where(np.arange(366) % 7 == 3, 30_000, 1000 + 2 * np.arange(366) % 91 * 10)
    rows, _ = monitored(tmp_path, flow=flow, inlet=scattered(flow[::7] / 100, 1))
    assert is_doubtful_for("impossible_value", rows["x", "", "measured"]["inflow_mass"])


def test_an_impossible_depth_reaches_what_rests_on_the_site(tmp_path):
    rows, _ = monitored(tmp_path, SITE.replace("0.5 m", "0.5 mm") + "models: []")
    assert is_doubtful_for("impossible_value", rows["", "", "water_budget"]["nominal_hrt"])
    assert "doubtful" not in rows["x", "", "measured"]["inflow_mass"].flags


def test_a_linked_test_s_doubt_reaches_only_the_models_that_use_it(tmp_path):
    write_g(tmp_path / "g", G_DESCRIPTION)
    [table] = (tmp_path / "g").glob("*.csv")
    curve = pd.read_csv(table)
    curve[: curve.iloc[:, -1].argmax() + 2].to_csv(table, index=False)
    models = "models: [{name: curve, mixing: tracer}, {name: plug, mixing: plug_flow}]"
    rows, _ = monitored(tmp_path / "site", SITE + "hydraulics: {dataset: ../g}\n" + models)
    assert is_doubtful_for("truncated", rows["x", "all", "curve"]["areal_rate"])
    assert is_doubtful_for("truncated", rows["x", "", "curve"]["outflow_mass"])
    assert "doubtful" not in rows["x", "all", "plug"]["areal_rate"].flags
    assert "doubtful" not in rows["x", "", "measured"]["outflow_mass"].flags
