"""Profiles under a dated flow, on synthetic parcels of water that never mix."""

import numpy as np
import pandas as pd
import pytest

import wetfate
from support import plateaus

RATE = 0.5  # 1/d
VOLUME = 1000  # m3
HOURS = pd.date_range("2024-05-20", "2024-06-10", freq="h")
DAYS_AFTER = ((HOURS - pd.Timestamp("2024-06-03 12:00")) / pd.Timedelta(days=1)).to_numpy()
SERIES = "{file: flows.csv, time: {column: when}, value: {column: q, unit: m^3/d}}"
DESCRIPTION = f"""
version: 1
kind: profile
survey_time: 2024-06-03 12:00
site: {{length: 200 m, width: 10 m, depth: 0.5 m}}
flow: {{inflow: {SERIES}}}
hydraulics: {{dispersion: 1e-4 m^2/s}}
samples:
  - {{file: survey.csv, distance: {{column: x, unit: m}}, compound: a,
     concentration: {{column: c, unit: mg/L}}}}
"""
pytestmark = pytest.mark.filterwarnings("ignore::wetfate.DoubtWarning")


def write(folder, flow, description=DESCRIPTION):
    """The water at x came in when the volume above x had yet to pass."""
    before = DAYS_AFTER <= 0
    distance = np.linspace(0, 200, 9)
    passed = np.append(0, np.cumsum(flow[before][::-1][:-1])) / 24
    age = np.interp(VOLUME * distance / 200, passed, -DAYS_AFTER[before][::-1])
    samples = 10 * np.exp(-RATE * age) * np.random.default_rng(0).normal(1, 0.005, 9)
    pd.DataFrame({"x": distance, "c": samples}).to_csv(folder / "survey.csv", index=False)
    pd.DataFrame({"when": HOURS, "q": flow}).to_csv(folder / "flows.csv", index=False)
    (folder / "dataset.yaml").write_text(description)


def first_row(folder, quantity):
    table = wetfate.summary(wetfate.fit(wetfate.read(folder)))
    return table[table["quantity"] == quantity].iloc[0]


@pytest.mark.parametrize("time", ["2024-06-03 12:00", "2024-06-03"])
def test_only_the_flow_within_the_travel_time_counts(tmp_path, time):
    flow = np.where((DAYS_AFTER > -4.5) & (DAYS_AFTER < 0.2), 250.0, 900.0)
    write(tmp_path, flow, DESCRIPTION.replace("2024-06-03 12:00", time))
    rate = first_row(tmp_path, "decay_rate")
    assert 86400 * rate["value"] == pytest.approx(RATE, rel=0.02)
    assert "doubtful" not in rate["flag"]


def test_a_flow_that_rose_before_the_survey_is_a_doubt_that_spans_the_truth(tmp_path):
    write(tmp_path, np.where(DAYS_AFTER > -1, 500.0, 250.0))
    rate = first_row(tmp_path, "decay_rate")
    assert "unsteady_flow;doubtful" in rate["flag"]
    assert rate["low"] < RATE / 86400 < rate["high"]


def test_a_plateau_takes_the_flow_at_its_survey(tmp_path):
    write(tmp_path, np.where(np.abs(DAYS_AFTER) < 0.1, 40 * 86.4, 500.0), plateaus.DESCRIPTION)
    columns = plateaus.samples(np.linspace(20, 200, 6), 0.1, 1e-4, 1e-4)
    pd.DataFrame(columns).to_csv(tmp_path / "plateau.csv", index=False)
    steady = first_row(tmp_path, "uptake_velocity")["value"]
    dated = plateaus.DESCRIPTION.replace("40 L/s", SERIES) + "survey_time: 2024-06-03 12:00\n"
    (tmp_path / "dataset.yaml").write_text(dated)
    assert first_row(tmp_path, "uptake_velocity")["value"] == pytest.approx(steady)


@pytest.mark.parametrize(
    ("time", "flow", "words"),
    [
        ("", 250.0, "survey_time is missing"),
        ("survey_time: 2025-06-03", 250.0, "check survey_time"),
        ("survey_time: 2024-05-21", 250.0, "Extend the series"),
        ("survey_time: 2024-06-03", 0.0, "less than the site's volume"),
    ],
)
def test_a_series_that_cannot_give_the_flow_is_refused(tmp_path, time, flow, words):
    description = DESCRIPTION.replace("survey_time: 2024-06-03 12:00", time)
    write(tmp_path, np.full(len(HOURS), flow), description)
    with pytest.raises(wetfate.InputError, match=words):
        wetfate.read(tmp_path)
