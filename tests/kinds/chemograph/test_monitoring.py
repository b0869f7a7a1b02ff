"""Rates and loads from monitoring records whose right answers are known. All are synthetic."""

import numpy as np
import pandas as pd
import pytest

from support.cases import analyze, assert_follows_cf
from support.monitoring import analysed, daily_flows, through_tanks, write_world
from support.project import ROOT
from wetfate.core.quantities import YEAR
from wetfate.kinds.chemograph.records import ChemographFit
from wetfate.pipeline.netcdf import read_record

DESCRIPTION = """\
version: 1
kind: chemograph
compound: x
period: {start: 0 d, step: 6 h}
site: {area: 8000 m^2, depth: 0.5 m}
flow:
  inflow: {file: daily.csv, time: &day {column: day, unit: d}, value: {column: q, unit: m^3/d}}
samples:
  inflow: {file: lab.csv, time: *day, concentration: {column: inlet, unit: mg/L}}
  outflow: {file: lab.csv, time: *day, concentration: {column: outlet, unit: mg/L}}
"""
THREE_TANKS = "network: {tanks: 3}\n"
TEMPERATURE = """\
environment:
  temperature: {file: daily.csv, time: *day, value: {column: water, unit: degC}}
"""
DAYS = np.arange(-30, 365)
HOURS = (np.arange(24 * len(DAYS)) + 1) / 24 + DAYS[0]  # in days, at the end of each
CELSIUS = 13 - 10 * np.cos(2 * np.pi * DAYS / 365)
STEADY = np.full(len(DAYS), 1000.0)
STORMS = daily_flows(np.random.default_rng(4), "flushing storms", len(DAYS))
WEEKLY = slice(24 * 30 + 9, None, 24 * 7)


def monitored(folder, flow, inlet, rate=40.0, noise=0.03, keys="", background=0.0, rows=WEEKLY):
    """Three tanks, whose `rate` in m/yr may go by the day."""
    clearance = np.repeat(rate * np.ones(len(DAYS)), 24) * 8000 * 3600 / YEAR
    inlet = inlet * np.ones(len(HOURS))
    outlet = through_tanks(np.repeat(flow, 24) / 24, inlet, clearance, 4000, background=background)
    scatter = 1 + noise * np.random.default_rng(0).normal(size=len(HOURS))
    return analysed(
        folder,
        DESCRIPTION + keys,
        daily={"day": DAYS, "q": flow, "water": CELSIUS},
        lab={"day": HOURS[rows], "inlet": inlet[rows], "outlet": (outlet * scatter)[rows]},
    )


def rate_of(rows, model):
    estimate = rows["x", "all", model]["areal_rate"]
    return estimate.value * YEAR, estimate.low * YEAR, estimate.high * YEAR, estimate.flags


def causes(notes):
    return [note.cause for note in notes if note.cause]


def test_a_wetland_that_is_pumped_for_half_the_year(tmp_path):
    """By hand, 0.4 mg/L leaves three tanks at 0.2722 under 4000 m3/d and 30 m/yr."""
    dates = pd.date_range("2023-01-01", "2023-12-31", freq="7D")
    pumping = (dates > "2023-04-14") & (dates < "2023-10-01")
    text = DESCRIPTION.replace("start: 0 d", "start: 2023-01-01, end: 2024-01-01")
    rows, notes = analysed(
        tmp_path,
        text.replace("day, unit: d", "day").replace("8000 m^2", "2 ha"),
        daily={
            "day": ["2023-01-01", "2023-04-01", "2023-10-01", "2024-01-01"],
            "q": [0, 4e3, 0, 0],
        },
        lab={"day": dates, "inlet": 0.4, "outlet": np.where(pumping, 0.2722, np.nan)},
    )
    assert rate_of(rows, "Dynamic tanks")[0] == pytest.approx(30, rel=2e-3)
    assert "leading" in rows["x", "", "Dynamic tanks"]["rmse"].flags
    for model in ("Three tanks", "Plug flow", "Stirred tank"):
        assert rate_of(rows, model)[3] == ("steady_flow_assumed", "doubtful")
    assert not causes(notes)
    assert rows["x", "2023-04", "measured"]["inflow_mass"].value == pytest.approx(30 * 4000 * 4e-4)
    loading = rows["x", "2023", "measured"]["inflow_loading"].value
    assert loading * 365 * 86400 == pytest.approx(183 * 4000 * 4e-4 / 2e4)


def test_a_steady_wetland_shows_no_mixing(tmp_path):
    """So the interval runs from the rate of plug flow, 35.1 m/yr, to that of one tank, 52.8."""
    rows, notes = monitored(tmp_path, STEADY, 10.0)
    value, low, high, flags = rate_of(rows, "Dynamic tanks")
    assert (value, flags) == (pytest.approx(40, rel=0.02), ("mixing_assumed",))
    assert 33 < low < 35.1 < 52.8 < high < 56
    assert rate_of(rows, "Three tanks")[::3] == (pytest.approx(value, rel=1e-4), ())
    assert any("cannot tell 1 tank from plug flow" in note.text for note in notes)
    assert not any(note.warning for note in notes)


def test_daily_samples_of_a_changing_inflow_show_the_mixing(tmp_path):
    inlet = 10 + 6 * np.sin(2 * np.pi * HOURS / 12)
    keys = "target: {average: 1 mg/L}"
    rows, _ = monitored(tmp_path, STEADY, inlet, 40, 0.01, keys, rows=slice(24 * 30, 24 * 150, 12))
    tanks = rows["", "", "Dynamic tanks"]["tanks"]
    assert (tanks.low, tanks.value, tanks.high, tanks.flags) == (3, 3, 3, ())

    def area_in(count):
        """The area for steady tanks that leave as much in the pilot as its three did."""
        in_pilot = (1 + 40 * 8 / 365.25 / 3) ** 3
        return 8000 * (10 ** (1 / count) - 1) / (in_pilot ** (1 / count) - 1)

    area = rows["x", "", "Dynamic tanks"]["smallest_area"]
    assert area_in(6) < area.low < area_in(3.5) < area_in(2.5) < area.high < area_in(2)


def test_storms_that_flush_give_the_load_and_the_rate(tmp_path):
    flow = np.repeat(STORMS, 24)
    inlet = 10 * (1 + 0.3 * np.sin(2 * np.pi * HOURS / 365.25)) * (flow / 1000) ** 0.5
    rows, _ = monitored(tmp_path, STORMS, inlet, keys=THREE_TANKS)
    truth = (flow * inlet)[(HOURS > 0) & (HOURS[WEEKLY][-1] >= HOURS)].sum() / 24e3
    load = rows["x", "", "measured"]["inflow_mass"]
    assert (load.value, load.flags[0]) == (pytest.approx(truth, rel=0.02), "regression")
    _, low, high, _ = rate_of(rows, "Network")
    assert 38 < low < 40 < high < 42
    assert "steady_flow_assumed" in rate_of(rows, "Three tanks")[3]


def test_samples_that_miss_every_storm_leave_the_load_in_doubt(tmp_path):
    flow = np.where(DAYS % 7 == 3, 8000.0, 1000.0)
    rows, notes = monitored(tmp_path, flow, 10.0, keys="models: []")
    for quantity in ("inflow_mass", "conversion"):
        assert rows["x", "", "measured"][quantity].flags == ("storms_missed", "doubtful")
    assert set(causes(notes)) == {"storms_missed"}


def test_theta_and_the_background_come_back(tmp_path):
    inlet = 10 + 7 * np.sin(2 * np.pi * HOURS / 90)
    keys = THREE_TANKS + TEMPERATURE + "background: free"
    rows, _ = monitored(tmp_path, STEADY, inlet, 90 * 1.08 ** (CELSIUS - 20), 0.02, keys, 1.5)
    fitted = rows["x", "all", "Network"]
    truths = {"areal_rate": 90 / YEAR, "theta": 1.08, "background_concentration": 1.5e-3}
    for quantity, truth in truths.items():
        assert abs(fitted[quantity].value - truth) < 3 * fitted[quantity].stderr < 0.3 * truth


def test_a_rate_that_changes_with_the_season_is_a_poor_fit_without_the_temperature(tmp_path):
    rows, notes = monitored(tmp_path, STEADY, 10.0, 150 * 1.1 ** (CELSIUS - 20), keys=THREE_TANKS)
    assert rate_of(rows, "Network")[3] == ("poor_fit", "doubtful")
    assert causes(notes) == ["poor_fit"]


def test_a_wetland_that_starts_clean_puts_the_steady_start_in_doubt(tmp_path):
    inlet = np.where(HOURS > 0, 10.0, 0.0)
    rows, notes = monitored(tmp_path, STEADY, inlet, rows=slice(24 * 30, 24 * 36, 6))
    assert "start_assumed" in rate_of(rows, "Dynamic tanks")[3]
    (remedy,) = {note.remedy for note in notes if note.remedy}
    assert not causes(analysed(tmp_path, DESCRIPTION + remedy)[1])


def test_streaks_of_sampling_error_are_no_poor_fit(tmp_path):
    """The model misses one week by a fifth of the highest sample, which hardly moves the rate."""
    write_world(tmp_path, seed=0)
    assert not causes(analysed(tmp_path)[1])


def test_correlated_errors_widen_the_interval(tmp_path):
    """Daily samples whose errors last two weeks are worth far fewer than their number."""
    write_world(tmp_path, seed=0)
    with (tmp_path / "dataset.yaml").open("a") as description:
        description.write(THREE_TANKS)
    rows, _ = analysed(tmp_path)
    rate = rows["x", "all", "Network"]["areal_rate"]
    misfit = rows["x", "", "Network"]
    mean = rows["x", "outflow", "measured"]["mean_concentration"].value
    independent = misfit["rmse"].value / mean / misfit["sample_count"].value ** 0.5
    assert rate.stderr / rate.value > 3 * independent


def test_yearly_loads_of_the_choptank_agree_with_wrtds(tmp_path, field_data):
    folder = field_data / "choptank-nitrate"
    text = """\
version: 1
kind: chemograph
compound: x
period: {start: 1979-10-01, end: 2011-10-01, step: 1 d, first_month: 10}
flow:
  inflow: {file: daily.csv, time: {column: Date}, value: {column: Q, unit: m^3/s}}
samples:
  inflow: {file: lab.csv, time: {column: Date}, concentration: {column: N, unit: mg/L}}
"""
    daily = pd.read_csv(folder / "daily.csv", parse_dates=["Date"])
    lab = pd.read_csv(folder / "samples.csv")
    lab["N"] = np.where(lab.Uncen, "", "<") + lab.ConcHigh.astype(str)
    rows, _ = analysed(tmp_path, text, daily=daily, lab=lab)
    wrtds = daily.FluxDay.groupby((daily.Date + pd.DateOffset(months=3)).dt.year).sum()
    loads = [rows["x", str(year), "measured"]["inflow_mass"].value for year in wrtds.index]
    assert len(loads) == 32
    assert np.sum(np.abs(loads / wrtds - 1) < 0.1) >= 28


CHAIN = """\
network: {tanks: 1}
compounds:
  parent:
    product: child
    samples:
      inflow: &lab {file: lab.csv, time: *day, concentration: {column: both_in, unit: mg/L}}
      outflow: {<<: *lab, concentration: {column: both_out, unit: mg/L}}
      subtract: [child]
  child:
    samples:
      inflow: {<<: *lab, concentration: {column: child_in, unit: mg/L}}
      outflow: {<<: *lab, concentration: {column: child_out, unit: mg/L}}
"""


def test_the_rates_of_a_chain_come_back(tmp_path):
    """In one tank at k A / Q of 1 and 2, 10 and 4 mg/L become 5 and (4 + 5) / 3."""
    text = DESCRIPTION.split("samples:")[0].replace("compound: x\n", "") + CHAIN
    lab = {"day": [0, 20, 40, 60], "both_in": 14, "child_in": 4, "both_out": 8, "child_out": 3}
    rows, _ = analysed(tmp_path, text, daily={"day": DAYS, "q": STEADY}, lab=lab)
    rates = [rows[name, "all", "Network"]["areal_rate"].value for name in ("parent", "child")]
    assert np.array(rates) * 86400 * 8000 / 1000 == pytest.approx([1, 2], rel=1e-4)
    assert rows["child", "", "Network"]["formed_mass"].value == pytest.approx(300, rel=1e-4)


def test_the_nitrogen_of_a_real_bed_is_a_poor_fit_and_says_so(tmp_path, field_data):
    """It is aerated, so nearly all of its nitrogen leaves as nitrate."""
    for table in (field_data / "wetland-inflow-outflow").glob("*.csv"):
        (tmp_path / table.name).write_bytes(table.read_bytes())
    text = (ROOT / "tests/data/nitrogen-chain.yaml").read_text(encoding="utf-8")
    rows, notes = analysed(tmp_path, text)
    assert "poor_fit" in causes(notes)
    for name, misfit in (("organic N", 4.2), ("ammonium-N", 0.85), ("nitrate-N", 9.2)):
        assert rows[name, "", "Network"]["rmse"].value * 1e3 == pytest.approx(misfit, rel=0.02)
        assert "doubtful" in rows[name, "all", "Network"]["areal_rate"].flags
    modelled, sampled = (rows["nitrate-N", "", x]["outflow_mass"] for x in ("Network", "measured"))
    assert modelled.value == pytest.approx(sampled.value, rel=0.05)


@pytest.mark.parametrize(
    ("days", "outlet", "doubts"),
    [
        ([-5, 30, 70], [4, 4, 4], []),  # one sample within the period
        ([0, 60], [4, 5], ["wide_interval"]),
        (np.repeat(np.arange(0, 61, 4), 2), [4.0, 4.2] * 16, []),
        (np.arange(0, 61, 4), ["<0.1"] * 16, ["censored", "underdetermined"]),
        (np.arange(0, 61, 4), [0] * 16, ["underdetermined"]),
        (np.arange(0, 61, 4), [">4"] * 16, ["censored"]),
        (np.arange(0, 61, 4), [20] * 16, ["poor_fit"]),
    ],
)
def test_awkward_samples(tmp_path, days, outlet, doubts):
    text = DESCRIPTION.replace("step:", "end: 60 d, step:")
    lab = {"day": days, "inlet": 10, "outlet": outlet}
    _, notes = analysed(tmp_path, text, daily={"day": DAYS, "q": STEADY}, lab=lab)
    assert set(doubts) <= set(causes(notes))
    assert bool(doubts) == bool(causes(notes))


def test_the_weights_of_a_fit_are_stored_with_it(tmp_path):
    """The simulate stage needs them, to fit the rates again under each doubt."""
    monitored(
        tmp_path, STEADY, 10 + 9 * np.sin(2 * np.pi * HOURS / 90), noise=0.1, keys=THREE_TANKS
    )
    result = analyze(tmp_path, tmp_path / "out")
    assert result.exit_code == 0, result.stderr
    fit = read_record(tmp_path / "out/fit.nc", ChemographFit)
    assert len(fit.sigmas["Network"]["x"].value) == len(HOURS[WEEKLY])
    assert_follows_cf(tmp_path / "out/fit.nc")
