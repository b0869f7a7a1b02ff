"""Rival laws, drifts, noisy inflows and uneven depths, on synthetic wetlands."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import gamma, lognorm

from support.cases import analyze, assert_follows_cf
from support.monitoring import analysed, correlated, through_tanks
from support.sizing import DESCRIPTION, TARGET, Pilot
from wetfate.core.quantities import YEAR
from wetfate.core.records import Series
from wetfate.kinds.chemograph.fit.network_fit import fit_network
from wetfate.kinds.chemograph.records import ChemographSimulation, TracerCurve
from wetfate.pipeline.netcdf import read_record

DESIGN = """\
version: 1
kind: chemograph
compound: x
site: {area: 1 ha, depth: 0.4 m}
flow: {inflow: 1000 m^3/d}
inlet_concentration: 11 mg/L
target: {average: 3 mg/L}
"""


def causes(notes):
    return [note.cause for note in notes if note.cause]


def area_of(rows, model="Network"):
    return rows["x", "", model]["smallest_area"]


def test_first_order_stays_quiet_and_tight(tmp_path):
    pilot = Pilot("first order", 1)
    rows, notes = pilot.analysed(tmp_path)
    area = area_of(rows)
    assert area.low < pilot.true_area() < area.high < 1.2 * area.low
    assert not causes(notes)


@pytest.mark.parametrize("law", ["background", "saturating", "second order"])
def test_the_area_under_another_law_is_within_its_interval(tmp_path, law):
    pilot = Pilot(law, 0)
    rows, notes = pilot.analysed(tmp_path)
    area = area_of(rows)
    assert area.low < pilot.true_area() < np.nan_to_num(area.high, nan=np.inf)
    assert len(causes(notes)) <= 1
    assert rows["x", "all", "Network"]["areal_rate"].low * YEAR > 20


def test_a_steady_pilot_cannot_tell_the_laws_apart_and_says_so(tmp_path):
    """Three tanks at k A / Q = 1 leave 27/64. First order leaves 3/11 at 1.63 ha."""
    outlet = 11 * 27 / 64 * np.exp(0.03 * np.random.default_rng(1).normal(size=24))
    tables = {
        "daily": {"day": [0, 730], "q": 1000, "water": 20},
        "lab": {"day": 30 * np.arange(24), "inlet": 11, "outlet": outlet},
    }
    text = DESCRIPTION + "theta: 1\ntarget: {average: 3 mg/L}\n"
    rows, notes = analysed(tmp_path, text, **tables)
    assert area_of(rows).high > 1.15 * 16_260
    assert any("cannot tell first-order loss from a second" in note.text for note in notes)
    chosen = area_of(analysed(tmp_path, text + "background: 0 mg/L")[0])
    assert 0.95 * 16_260 < chosen.low < 16_260 < chosen.high < 1.05 * 16_260


def test_the_background_that_is_offered_settles_the_doubt(tmp_path):
    _, notes = Pilot("background", 0).analysed(tmp_path, keys="")
    (remedy,) = [note.remedy for note in notes if note.cause]
    assert remedy == "background: free"
    assert not causes(analysed(tmp_path, DESCRIPTION + remedy)[1])


def test_a_design_takes_the_rival_laws_of_its_pilot(tmp_path):
    Pilot("background", 0).analysed(tmp_path / "pilot", keys="")
    text = DESIGN + "environment: {temperature: 14 degC}\nrates: {dataset: ../pilot}"
    area = area_of(analysed(tmp_path / "design", text)[0], "Design")
    assert area.high > 1.3 * area.value


def test_a_drift_is_named_once_and_bounds_the_rate(tmp_path):
    pilot = Pilot("first order", 1, drift=-1.0)
    rows, notes = pilot.analysed(tmp_path, keys="")
    rate = rows["x", "all", "Network"]["areal_rate"]
    assert causes(notes) == ["drift"]
    ends = np.array([rate.low, rate.high]) * YEAR / pilot.areal_rate
    assert ends == pytest.approx(np.exp([-0.5, 0.5]), rel=0.2)


def test_noisy_daily_inflow_samples_do_not_turn_three_tanks_into_one(tmp_path):
    rng = np.random.default_rng(0)
    days = np.arange(-30, 365)
    hours = (np.arange(24 * len(days)) + 1) / 24 + days[0]
    inlet = np.interp(hours, days, 10 * np.exp(0.15 * correlated(rng, len(days), 15)))
    outlet = through_tanks(1000 / 24, inlet, 60 * 1e4 * 3600 / YEAR, 4000)
    daily = slice(24 * 30 + 11, None, 24)
    noise = 1 + np.array([[0.15], [0.03]]) * rng.normal(size=(2, 365))
    lab = {
        "day": hours[daily],
        "inlet": inlet[daily] * noise[0],
        "outlet": outlet[daily] * noise[1],
    }
    text = DESCRIPTION.replace("730 d", "365 d").replace("network: {tanks: 3}", "theta: 1")
    rows, _ = analysed(tmp_path, text, daily={"day": days, "q": 1000, "water": 20}, lab=lab)
    rate = rows["x", "all", "Dynamic tanks"]["areal_rate"]
    assert rate.low * YEAR < 60 < rate.high * YEAR
    assert rows["", "", "Dynamic tanks"]["tanks"].low > 1


def test_the_scatter_of_smoothed_inflow_samples_stays_in_the_rate_s_error(tmp_path):
    """With a steady inflow and exact outflow samples, only the inflow's mean is uncertain."""
    inlet = 11 * (1 + 0.1 * np.random.default_rng(0).normal(size=100))
    rows, _ = analysed(
        tmp_path,
        DESCRIPTION + "theta: 1\nbackground: 0 mg/L",
        daily={"day": [0, 730], "q": 1000, "water": 20},
        lab={"day": 7 * np.arange(100), "inlet": inlet, "outlet": 11 * 27 / 64},
    )
    rate = rows["x", "all", "Network"]["areal_rate"]
    # ln k moves by 4/3 of the mean's logarithm, whose standard error is 1 %.
    assert 0.9 < rate.stderr / rate.value / (0.01 * 4 / 3) < 1.7


@pytest.mark.parametrize("law", ["first order", "second order"])
def test_rounding_decides_nothing(tmp_path, law):
    pilot = Pilot(law, 2)
    before, _ = pilot.analysed(tmp_path / "before")
    rng = np.random.default_rng(0)
    for column in ("inlet", "outlet"):
        pilot.lab[column] *= 1 + 1e-12 * rng.normal(size=len(pilot.lab[column]))
    after, _ = pilot.analysed(tmp_path / "after")
    for station in ("", "all", "outflow"):
        for quantity, row in before["x", station, "Network"].items():
            other = after["x", station, "Network"][quantity]
            assert other.flags == row.flags
            assert other.value == pytest.approx(row.value, rel=1e-5)
            assert (other.low, other.high) == pytest.approx((row.low, row.high), 1e-3, nan_ok=True)


def test_a_limit_for_a_share_of_the_time_counts_the_scatter_of_samples(tmp_path):
    """Under steady inputs the model is level, so all of the percentile's excess is scatter."""
    outlet = 6 * np.exp(0.2 * np.random.default_rng(0).normal(size=730))
    rows, _ = analysed(
        tmp_path,
        DESCRIPTION + "theta: 1\nbackground: 0 mg/L\ntarget: {limit: 5 mg/L, share_of_time: 95 %}",
        daily={"day": [0, 730], "q": 1000, "water": 20},
        lab={"day": np.arange(730), "inlet": 11, "outlet": outlet},
    )
    percentile = rows["x", "outflow", "Network"]["percentile_concentration"]
    assert 1e3 * percentile.value == pytest.approx(np.quantile(outlet, 0.95), rel=0.03)


def test_a_spread_of_depths_against_its_integral(tmp_path):
    text = DESIGN + "network: {tanks: 3}\nareal_rate: 0.1 m/d"
    even, _ = analysed(tmp_path, text)
    uneven, _ = analysed(tmp_path, text.replace("0.4 m}", "0.4 m, depth_spread: 50 %}"))
    area = area_of(uneven, "Design").value
    factors = lognorm(np.sqrt(np.log(1.25)), scale=1.25**-0.5)
    left, _ = quad(lambda x: factors.pdf(x) * (1 + x * area / 3e4) ** -3, 0, 30)
    assert 11 * left == pytest.approx(3, rel=1e-3)
    stated = even["x", "", "Design"]["uneven_depth_factor"].value
    assert stated == pytest.approx(area / area_of(even, "Design").value, rel=1e-3)
    assert "uneven_depth_factor" not in uneven["x", "", "Design"]


def test_the_outflow_against_the_area_is_stored(tmp_path):
    Pilot("background", 0).analysed(tmp_path)
    result = analyze(tmp_path, tmp_path / "out")
    assert "at an even depth" in result.output
    assert_follows_cf(*(tmp_path / "out").glob("*.nc"))
    (curve,) = read_record(tmp_path / "out/simulate.nc", ChemographSimulation).sizing_curves
    assert curve.limit == pytest.approx(TARGET / 1e3)
    assert np.isclose(curve.outflow.value, curve.limit, rtol=1e-4).any()
    assert np.all(np.diff(curve.outflow.value) < 0)
    assert curve.high.value[-1] > 1.5 * curve.outflow.value[-1] >= 1.5 * curve.low.value[-1]


@pytest.mark.parametrize("tanks", [4, 8])
def test_the_number_of_tanks_comes_from_a_narrow_curve(tanks):
    time = np.linspace(0, 5e5, 200)
    curve = Series(time, gamma.pdf(time, tanks, scale=1e5 / tanks))
    network = fit_network(TracerCurve(curve, None, "", synthetic=True), None).network
    assert (network.tanks, network.dead_share) == (tanks, 0)
