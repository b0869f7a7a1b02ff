"""One synthetic lake with a sediment store, a changing volume, dated files and yearly means."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.integrate import solve_ivp

from support.cases import analyze, assert_follows_cf
from support.lakes import random_system
from wetfate.core.errors import InputError
from wetfate.core.estimates import Lookup
from wetfate.core.quantities import YEAR
from wetfate.kinds.lakes.fit import fit_lakes
from wetfate.kinds.lakes.read.dataset import read_lakes
from wetfate.kinds.lakes.report.page import lakes_page
from wetfate.kinds.lakes.simulate import simulate_lakes
from wetfate.science.lakes.system import MassBalance, SedimentStores

MICROGRAMS_PER_LITRE = 1e-6
MERE = {
    "area": "10 km^2",
    "volume": "0.05 km^3",
    "outflow": "0.05 km^3/yr",
    "initial_concentration": "120 ug/L",
    "tributary_load": "2.5 t/yr",
}
STORE = {"settling_velocity": "10 m/yr", "release_rate": "0.1 1/yr", "burial_rate": "0.05 1/yr"}
CUT = {"tributary_load": {2000: "10 t/yr", 2009: "10 t/yr", 2010: "2.5 t/yr", 2015: "2.5 t/yr"}}
SURVEYS = {
    "file": "s.csv",
    "year": {"column": "t"},
    "concentration": {"column": "c", "unit": "ug/L"},
}
DAYS = pd.date_range("2021-01-01", "2022-12-31")


def dated(column, unit, file="daily.csv"):
    return {"file": file, "time": {"column": "date"}, "value": {"column": column, "unit": unit}}


def daily(folder, days=DAYS, file="daily.csv", **columns):
    pd.DataFrame({"date": days, **columns}).to_csv(folder / file, index=False)


def described(folder, years, basin, surveys=None, **keys):
    content = {"version": 1, "kind": "lakes", "compound": "total phosphorus", "years": years}
    content["basins"] = {"Mere": {key: x for key, x in (MERE | basin).items() if x is not None}}
    if surveys:
        pd.DataFrame(dict(zip("tc", surveys, strict=True))).to_csv(folder / "s.csv", index=False)
        content["surveys"] = SURVEYS | keys
    (folder / "dataset.yaml").write_text(yaml.safe_dump(content))
    return read_lakes(folder / "dataset.yaml", folder)


def analysed(*arguments, **keys):
    """The rows by model, the history in µg/L, and the records of the stages."""
    lakes = described(*arguments, **keys)
    fitted = fit_lakes(lakes)
    simulated = simulate_lakes(lakes, fitted)
    rows = {key[2]: row for key, row in Lookup(fitted.estimates + simulated.estimates).items()}
    history = simulated.histories[0].modelled
    in_micrograms = replace(history, value=history.value / MICROGRAMS_PER_LITRE)
    return rows, in_micrograms, (lakes, fitted, simulated)


def warnings(records):
    return {note.cause: note for record in records for note in record.notes if note.warning}


def yearly_means(settling, release, burial):
    """Of 2000 to 2015, µg/L, by Runge-Kutta. The load falls to a quarter in 2010."""

    def slopes(year, state):
        water, store, _ = state
        gain = (200 if year < 10 else 50) - (1 + settling) * water + release * store
        return gain, settling * water - (release + burial) * store, water

    start = (120, 120 * settling / (release + burial), 0)
    solved = solve_ivp(slopes, (0, 16), start, t_eval=np.arange(17), rtol=1e-8, max_step=0.1)
    return np.diff(solved.y[2])


def test_a_store_slows_the_recovery_from_a_cut_in_the_load(tmp_path):
    """The values are from the exponential of the two-by-two matrix."""
    rows, history, _ = analysed(tmp_path, [2000, 2049], STORE)
    expected = [71.15, 58.11, 48.70, 38.28, 30.72]
    assert history.at(2000 + np.array([1, 5, 10, 20, 50])) == pytest.approx(expected, abs=0.006)
    assert rows["given"]["residence_time"].value == pytest.approx(YEAR / (1 + 2 / 3))


def test_a_store_in_balance_stays_so_and_an_empty_one_gives_nothing_back(tmp_path):
    steady = STORE | {"tributary_load": "10 t/yr"}
    rows, history, _ = analysed(tmp_path, [2000, 2001], steady)
    assert history.value == pytest.approx(120)
    assert rows["given"]["sediment_store"].value == pytest.approx(80e3)
    assert rows["given"]["internal_load"].value * YEAR == pytest.approx(8e3)
    _, history, _ = analysed(tmp_path, [2000, 2001], steady | {"initial_store": "0 t"})
    assert history.value[-1] < 85


@pytest.mark.parametrize("seed", range(2))
def test_mass_is_conserved_with_stores_and_changing_volumes(seed):
    rng = np.random.default_rng(seed)
    system = random_system(seed, 4)
    stores = SedimentStores(*rng.uniform(0, 1, (2, 4)) / YEAR, np.array([np.nan, 0, 5, np.nan]))
    volumes = system.volume * rng.uniform(0.5, 1.5, (49, 4))
    run = MassBalance(replace(system, stores=stores, volumes=volumes))
    flow = run.budget
    gains = sum(flow[name] for name in (*system.loads, "channel_inflow"))
    losses = flow["outflow"] + flow["transformation"] + flow["burial"]
    change = np.diff((run.mass + run.store)[::12], axis=0) / YEAR
    assert np.abs(change - gains + losses).max() < 1e-9 * np.abs(gains).max()


def test_a_changing_volume_and_an_epilimnion_are_stored_and_shown(tmp_path):
    daily(tmp_path, pd.date_range("2021-01-01", periods=13, freq="MS"), v=np.linspace(50, 40, 13))
    layers = {"months": [11, 3], "epilimnion": "30 %"}
    basin = {"volume": dated("v", "hm^3"), "settling_velocity": "1 m/yr", "stratification": layers}
    analysed(tmp_path, [2021, 2021], basin)
    assert analyze(tmp_path, tmp_path / "out").exit_code == 0
    assert "In the epilimnion" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_a_store_that_would_not_keep_the_water_steady_is_a_doubt_until_it_is_given(tmp_path):
    _, _, records = analysed(tmp_path, [2000, 2005], STORE)
    assert list(warnings(records)) == ["start_assumed"]
    for settled in ({"initial_store": "80 t"}, {"tributary_load": "10 t/yr"}):
        assert not warnings(analysed(tmp_path, [2000, 2005], STORE | settled)[2])


def test_a_lake_that_drains_follows_its_closed_form(tmp_path):
    """C = C∞ + (C0 − C∞) (V/V0)^1.5, with C∞ = 100 µg/L. Its months differ in length."""
    daily(tmp_path, pd.date_range("2021-01-01", periods=13, freq="MS"), v=np.linspace(4, 2, 13))
    basin = {
        "area": "1 km^2",
        "volume": dated("v", "hm^3"),
        "outflow": "4e6 m^3/yr",
        "settling_velocity": "1 m/yr",
        "tributary_load": "300 kg/yr",
        "initial_concentration": "200 ug/L",
    }
    rows, history, _ = analysed(tmp_path, [2021, 2021], basin)
    exact = 100 + 100 * np.linspace(1, 0.5, 13) ** 1.5
    assert history.value == pytest.approx(exact, rel=5e-4)  # 1/V is averaged within a month
    mean = 100 + 100 * (1 - 0.5**2.5) / 1.25
    assert rows["given"]["concentration"].value / MICROGRAMS_PER_LITRE == pytest.approx(mean, 1e-3)


@pytest.mark.parametrize("load_unit", ["kg/d", "kg"])
def test_daily_flows_and_loads_keep_their_ratio_and_their_totals(tmp_path, load_unit):
    flow = 1e5 * (1.2 + np.sin(np.arange(len(DAYS)) / 40))
    daily(tmp_path, q=flow, w=flow * 120e-6)
    basin = {"outflow": dated("q", "m^3/d"), "tributary_load": dated("w", load_unit)}
    rows, history, records = analysed(tmp_path, [2021, 2022], basin | {"transformation_rate": 0})
    assert history.value == pytest.approx(120)
    load = rows["given, 2021"]["tributary_load"].value * YEAR
    assert load == pytest.approx(120e-6 * flow[:365].sum(), rel=2e-3)  # a year has 365.25 days
    assert not warnings(records)


def test_samples_of_the_inflow_are_weighted_by_its_flow(tmp_path):
    storms = 1 + np.sin(np.arange(len(DAYS)) / 4) ** 2
    daily(tmp_path, q=1e5 * storms**2)
    daily(tmp_path, DAYS + pd.Timedelta("12h"), "in.csv", c=100 * storms)
    basin = {"inflow": dated("q", "m^3/d"), "inflow_concentration": dated("c", "ug/L", "in.csv")}
    described(tmp_path, [2021, 2022], basin | STORE | {"tributary_load": None})
    assert analyze(tmp_path, tmp_path / "out").exit_code == 0
    assert_follows_cf(*tmp_path.glob("out/*.nc"))
    rows = pd.read_csv(tmp_path / "out/summary.csv").set_index(["model", "quantity"])
    load = rows.value["given", "tributary_load"] * 86400
    assert load == pytest.approx(10 * np.mean(storms**3), rel=5e-3)  # unweighted, it is 10 % less


def test_a_year_without_samples_of_the_inflow_is_a_suspicion(tmp_path):
    daily(tmp_path, DAYS[:365:14], c=100 + np.arange(27) % 5)
    basin = {"inflow": "1 m^3/s", "inflow_concentration": dated("c", "ug/L")}
    lakes = described(tmp_path, [2021, 2022], basin | STORE)
    assert [(x.note.cause, len(x.alternatives)) for x in lakes.suspicions] == [("gap", 2)]


def test_yearly_means_give_the_settling_velocity(tmp_path):
    surveys = np.arange(2000, 2016), yearly_means(2, 0, 1).round(2)
    rows, _, records = analysed(tmp_path, [2000, 2015], CUT, surveys, mean_over="year")
    assert rows["fitted"]["net_settling_velocity"].value * YEAR == pytest.approx(10, rel=2e-4)
    assert not warnings(records)
    assert not any("one season" in note.text for note in records[1].notes)
    assert "Net settling velocity" in [x.label for x in lakes_page(*records).key_numbers.numbers]


def test_means_of_a_summer_are_named_beside_the_rate(tmp_path):
    surveys = np.arange(2000, 2004), [40, 19, 17, 16.5]
    keys = {"sampled_on": "06-01", "mean_over": "3 month"}
    _, _, records = analysed(tmp_path, [2000, 2003], {}, surveys, **keys)
    assert any("one season, Jun to Aug" in note.text for note in records[1].notes)
    assert any("Jun to Aug" in x.basis for x in lakes_page(*records).key_numbers.numbers)


def test_a_slow_recovery_is_doubtful_under_one_rate_and_its_remedy_mends_it(tmp_path):
    truth = yearly_means(2, 0.1, 0.05)
    surveys = np.arange(2000, 2016), truth * np.random.default_rng(0).normal(1, 0.05, 16)
    rows, _, records = analysed(tmp_path, [2000, 2015], CUT, surveys, mean_over="year")
    last = rows["fitted, 2015"]["concentration"]
    assert {"methods_differ", "doubtful"} <= set(last.flags)
    assert last.high > 0.95 * truth[-1] * MICROGRAMS_PER_LITRE

    remedy = next(note.remedy for note in records[2].notes if note.remedy)
    store = yaml.safe_load(remedy)["basins"]["Mere"]
    rows, _, records = analysed(tmp_path, [2000, 2015], CUT | store, surveys, mean_over="year")
    last = rows["fitted, 2015"]["concentration"]
    assert last.value / MICROGRAMS_PER_LITRE == pytest.approx(truth[-1], rel=0.05)
    assert not warnings(records)


@pytest.mark.parametrize(
    ("basin", "words"),
    [
        ({"release_rate": "1 1/yr"}, "needs 'burial_rate'"),
        (STORE | {"settling_velocity": None}, "gross 'settling_velocity'"),
        ({"inflow": "1 m^3/s"}, "needs 'inflow_concentration'"),
        ({"outflow": dated("q", "m^3/d")}, "after 1 January 2021.*change 'years'"),
        ({"outflow": dated("q", "mm/d")}, "m\\^3/d"),
        ({"tributary_load": dated("q", "mg/L")}, "mg/L"),
        ({"volume": dated("zero", "m^3")}, "above zero"),
    ],
)
def test_bad_input_gets_a_clear_message(tmp_path, basin, words):
    daily(tmp_path, DAYS[:200], q=np.arange(200) % 7 + 1, zero=0)
    with pytest.raises(InputError, match=words):
        described(tmp_path, [2021, 2022], {"transformation_rate": 0} | basin)
