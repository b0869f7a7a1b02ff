"""Faults in a synthetic lake, which is stepped by the day and may stratify in summer."""

import numpy as np
import pytest
import yaml

from wetfate.core.estimates import Lookup
from wetfate.core.quantities import YEAR
from wetfate.kinds.lakes.fit import fit_lakes
from wetfate.kinds.lakes.read.dataset import read_lakes
from wetfate.kinds.lakes.report.page import lakes_page
from wetfate.kinds.lakes.simulate import simulate_lakes

RATE = 0.4  # 1/yr
FLUSHING = 0.1  # 1/yr
LOADS = dict.fromkeys(range(2001, 2011), 50.0)  # kg/yr, into 1 km3
SEASON = [0, 0, 0, 0, 0.4, 0.4, 0.2, 0, 0, 0, 0, 0]
ALL_YEAR = (0.2, 0.55, 0.9)
LATE_SUMMER = (0.65,)
FLUSHED = {"outflow": "1.5 km^3/yr"}
OPEN = {"stratification": None}
LAYERS = {"months": [5, 9], "epilimnion": "30 %", "exchange_velocity": "0 m/d"}


def surveyed(times_of_year=ALL_YEAR, loads=LOADS, top=1.0, flushing=FLUSHING):
    """Decimal years and ng/L with 2 % noise, in the `top` fraction of the volume."""
    upper = lower = 80.0
    history = []
    for day in range(3600):
        month = day // 30 % 12
        layer = top if 4 <= month <= 8 else 1.0
        upper += (loads[2001 + day // 360] * SEASON[month] / 30 - flushing / 360 * upper) / layer
        upper, lower = np.exp(-RATE / 360) * np.array([upper, lower])
        if layer == 1 or day % 360 == 269:
            upper = lower = layer * upper + (1 - layer) * lower
        history.append(upper)
    years = np.add.outer(np.arange(10), times_of_year).ravel()
    noise = np.random.default_rng(0).normal(1, 0.02, len(years))
    return 2001 + years, np.array(history)[(360 * years).astype(int)] * noise


def analysed(folder, surveys, layer=None, loads=LOADS, **keys):
    """The rows of both stages, and the causes of doubt with their warnings."""
    basin = {
        "area": "50 km^2",
        "volume": "1 km^3",
        "outflow": f"{FLUSHING} km^3/yr",
        "initial_concentration": "80 ng/L",
        "season": SEASON,
        "stratification": "none",
        "tributary_load": {year: f"{load} kg/yr" for year, load in loads.items()},
    }
    content = {
        "version": 1,
        "kind": "lakes",
        "compound": "herbicide",
        "years": [2001, 2010],
        "basins": {"Mere": {key: x for key, x in (basin | keys).items() if x is not None}},
        "surveys": {
            "file": "surveys.csv",
            "basin": {"column": "lake"},
            "year": {"column": "year"},
            "concentration": {"column": "c", "unit": "ng/L"},
            "layer": layer,
            "synthetic": True,
        },
        "scenarios": [{"name": "Onward", "years": [2001, 2015]}],
    }
    lines = [f"Mere,{year},{value}" for year, value in zip(*surveys, strict=True)]
    (folder / "surveys.csv").write_text("\n".join(["lake,year,c", *lines]))
    (folder / "dataset.yaml").write_text(yaml.safe_dump(content))
    lakes = read_lakes(folder / "dataset.yaml", folder)
    fitted = fit_lakes(lakes)
    simulated = simulate_lakes(lakes, fitted)
    rows = Lookup(fitted.estimates + simulated.estimates)
    notes = (*fitted.notes, *simulated.notes)
    by_model = {model: row for (_, _, model), row in rows.items()}
    return by_model, {note.cause: note.text for note in notes if note.warning}


def assert_doubtful_and_spanning(rows, cause):
    rate = rows["fitted"]["transformation_rate"]
    assert {cause, "doubtful"} <= set(rate.flags)
    assert rate.low < RATE / YEAR < rate.high
    assert cause in rows["Onward"]["concentration"].flags


@pytest.mark.parametrize("times_of_year", [ALL_YEAR, LATE_SUMMER])
def test_a_mixed_lake_is_right_and_quiet_in_any_season(tmp_path, times_of_year):
    rows, warnings = analysed(tmp_path, surveyed(times_of_year), **OPEN)
    assert rows["fitted"]["transformation_rate"].value * YEAR == pytest.approx(RATE, rel=0.03)
    assert not warnings


def test_summer_surveys_of_an_epilimnion_are_named(tmp_path):
    rows, _ = analysed(tmp_path, surveyed(LATE_SUMMER, top=0.35), **OPEN)
    assert rows["fitted"]["transformation_rate"].value * YEAR < 0.7 * RATE
    assert_doubtful_and_spanning(rows, "incomplete_mixing")


def test_the_intervals_of_a_lake_that_may_stratify_hold_its_truth(tmp_path):
    """The surveys are at overturn, and so are sound."""
    surveys = surveyed((0.2, 0.9), top=0.3, flushing=1.5)
    rows, warnings = analysed(tmp_path, surveys, **FLUSHED, **OPEN)
    rate = rows["fitted"]["transformation_rate"]
    assert rate.low < RATE / YEAR < rate.value / 1.2
    assert not warnings
    lakes = read_lakes(tmp_path / "dataset.yaml", tmp_path)
    fitted = fit_lakes(lakes)
    numbers = lakes_page(lakes, fitted, simulate_lakes(lakes, fitted)).key_numbers.numbers
    assert "stratified" in next(x.basis for x in numbers if x.label == "Transformation rate")

    known, _ = analysed(tmp_path, surveys, "whole", stratification=LAYERS, **FLUSHED)
    for quantity in ("outflow_load", "transformation_load"):
        row = rows["fitted"][quantity]
        assert row.low < known["fitted"][quantity].value < 1.05 * row.high


@pytest.mark.parametrize(
    ("times_of_year", "layer"), [((0.2, 0.9), "whole"), (ALL_YEAR, "surface"), (ALL_YEAR, None)]
)
def test_a_given_stratification_makes_the_rate_right(tmp_path, times_of_year, layer):
    surveys = surveyed(times_of_year, top=0.3, flushing=1.5)
    rows, warnings = analysed(tmp_path, surveys, layer, stratification=LAYERS, **FLUSHED)
    rate = rows["fitted"]["transformation_rate"]
    if layer is None:  # and the surveys are of the surface
        assert_doubtful_and_spanning(rows, "incomplete_mixing")
        return
    assert 0.8 * rate.high < RATE / YEAR < 1.25 * rate.low
    assert rate.value * YEAR == pytest.approx(RATE, rel=0.05)
    assert not warnings


@pytest.mark.parametrize("keys", [{}, OPEN | {"area": "400 km^2"}], ids=["stated", "shallow"])
def test_a_lake_that_is_known_to_be_mixed_stays_tight(tmp_path, keys):
    rows, _ = analysed(tmp_path, surveyed((0.2, 0.9), flushing=1.5), **FLUSHED, **keys)
    rate = rows["fitted"]["transformation_rate"]
    assert 0.9 * rate.high < RATE / YEAR < 1.1 * rate.low


def test_a_slipped_decimal_in_a_survey_is_named(tmp_path):
    years, values = surveyed()
    values[13] *= 10
    rows, warnings = analysed(tmp_path, (years, values))
    assert "Jul 2005" in warnings["outlier"]
    assert_doubtful_and_spanning(rows, "outlier")


def test_a_slipped_decimal_in_a_load_is_named(tmp_path):
    rows, warnings = analysed(tmp_path, surveyed(), loads=LOADS | {2004: 500})
    assert "2004" in warnings["outlier"]
    assert_doubtful_and_spanning(rows, "outlier")
    assert "outlier" in rows["fitted, 2004"]["tributary_load"].flags
    assert "doubtful" not in rows["fitted, 2005"]["tributary_load"].flags


def test_a_spill_that_the_surveys_show_is_no_fault(tmp_path):
    spill = LOADS | {2004: 500}
    assert not analysed(tmp_path, surveyed(loads=spill), loads=spill)[1]


def test_a_wrong_start_sets_the_fit_against_the_mass_balance(tmp_path):
    years, values = surveyed()
    rows, _ = analysed(tmp_path, (years[:12], values[:12]), initial_concentration="100 ng/L")
    assert "methods_differ" in rows["fitted"]["transformation_rate"].flags


def test_a_start_that_is_not_given_reaches_only_the_years_that_remember_it(tmp_path):
    years, values = surveyed()
    keys = {"initial_concentration": None, "transformation_rate": f"{RATE} 1/yr"}
    rows, warnings = analysed(tmp_path, (years[-6:], values[-6:]), **keys)
    assert list(warnings) == ["start_assumed"]
    assert "doubtful" in rows["given, 2001"]["concentration"].flags
    assert "doubtful" not in rows["given, 2010"]["concentration"].flags


@pytest.mark.parametrize("size", [{"volume": "1 L"}, {"area": "50 m^2"}])
def test_a_size_in_the_wrong_unit_is_impossible(tmp_path, size):
    rows, _ = analysed(tmp_path, surveyed(), **size)
    assert "impossible_value" in rows["fitted"]["transformation_rate"].flags
    assert "impossible_value" in rows["Onward"]["concentration"].flags


def test_a_given_rate_is_judged_by_the_surveys(tmp_path):
    rows, warnings = analysed(tmp_path, surveyed(), transformation_rate="0.1 1/yr")
    assert list(warnings) == ["poor_fit"]
    assert "doubtful" in rows["given"]["concentration"].flags
