"""Designs, against worked examples, closed forms and a plain stepping of three tanks."""

import re

import numpy as np
import pytest

from support.cases import analyze, assert_follows_cf, read_summary, write_g
from support.monitoring import analysed, through_tanks
from support.project import ROOT
from wetfate.core.errors import InputError
from wetfate.core.quantities import YEAR

DAY = 86400
MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
STEADY = """\
version: 1
kind: chemograph
compound: x
site: {area: 500 m^2, depth: 0.5 m}
flow: {inflow: 20 m^3/d}
network: {tanks: 4}
inlet_concentration: 200 mg/L
areal_rate: 0.2 m/d
background: 10 mg/L
"""
CHAIN = """\
version: 1
kind: chemograph
site: {area: 1000 m^2, depth: 0.3 m}
flow: {inflow: 20 m/yr}
network: {tanks: 3}
compounds:
  organic: {inlet_concentration: 10 mg/L, areal_rate: 17.3 m/yr, background: 1.5 mg/L,
            product: ammonium}
  ammonium: {inlet_concentration: 20 mg/L, areal_rate: 14.7 m/yr, product: nitrate}
  nitrate: {inlet_concentration: 5 mg/L, areal_rate: 26.5 m/yr}
"""


def mean_of(rows, compound, station):
    return 1e3 * rows[compound, station, "Design"]["mean_concentration"].value


def area_for(target, rate=0.2, tanks=4, inlet=200, background=10, flow=20):
    """The P-k-C* model, solved for the area."""
    return flow / rate * tanks * (((inlet - background) / (target - background)) ** (1 / tanks) - 1)


def test_kadlec_and_wallace_s_four_tanks(tmp_path):
    """Their Table 20.1, at second hand. Its 76 m/yr is over a year of 365 days."""
    text = STEADY.replace("0.2 m/d", f"{76 / 365} m/d").replace("10 mg/L", "8.8424 mg/L")
    rows, _ = analysed(tmp_path, text)
    tanks = [mean_of(rows, "x", f"main_{tank}") for tank in (1, 2, 3, 4)]
    assert tanks == pytest.approx([91.90, 44.94, 24.53, 15.66], abs=0.005)


def test_a_chain_of_nitrogen(tmp_path):
    rows, _ = analysed(tmp_path, CHAIN)
    outlets = [mean_of(rows, name, "outflow") for name in ("organic", "ammonium", "nitrate")]
    assert outlets == pytest.approx([5.475, 13.223, 7.160], abs=0.0005)
    assert mean_of(rows, "total", "outflow") == pytest.approx(sum(outlets))


def test_an_area_must_meet_every_target_at_once(tmp_path):
    """The inflow meets that of nitrate, but not at the area that ammonium needs."""
    text = CHAIN.replace("14.7 m/yr", "14.7 m/yr, target: 15 mg/L")
    rows, _ = analysed(tmp_path, text.replace("26.5 m/yr", "26.5 m/yr, target: 5.5 mg/L"))
    area = rows["total", "", "Design"]["smallest_area"].value
    assert rows["nitrate", "average", "Design"]["smallest_area"].value == 0
    assert area > 2 * rows["ammonium", "average", "Design"]["smallest_area"].value
    built = CHAIN.replace("1000 m^2", f"{area} m^2").replace("20 m/yr", "20000 m^3/yr")
    assert mean_of(analysed(tmp_path, built)[0], "nitrate", "outflow") == pytest.approx(5.5, 1e-4)


def test_the_smallest_area_and_its_interval(tmp_path):
    rows, notes = analysed(tmp_path, STEADY + "target: 30 mg/L\nrate_error: 20 %")
    area = rows["x", "", "Design"]["smallest_area"]
    spread = 1.2**1.96
    expected = [area_for(30, rate) for rate in (0.2 * spread, 0.2, 0.2 / spread)]
    assert [area.low, area.value, area.high] == pytest.approx(expected, rel=1e-4)
    assert not any(note.warning for note in notes)


def test_rain_evaporation_and_seepage_grow_with_the_area(tmp_path):
    weather = "20 m^3/d, rain: 2 mm/d, evaporation: 6 mm/d, seepage: 3 mm/d"
    rows, _ = analysed(tmp_path, STEADY.replace("20 m^3/d", weather) + "target: 25 mg/L")
    tank = rows["x", "", "Design"]["smallest_area"].value / 4
    flow, concentration = 20.0, 200.0
    for _ in range(4):
        outflow = flow - 0.007 * tank
        concentration = (flow * concentration + 0.2 * tank * 10) / (outflow + 0.203 * tank)
        flow = outflow
    assert concentration == pytest.approx(25, rel=1e-4)


def test_a_target_below_the_background_is_out_of_reach(tmp_path):
    rows, notes = analysed(tmp_path, STEADY + "target: 9 mg/L")
    assert rows["x", "", "Design"]["smallest_area"].flags == ("undefined",)
    assert any("No area meets" in note.text for note in notes)


def test_the_manual_s_design_meets_its_targets_at_the_areas_that_it_gives(tmp_path):
    page = (ROOT / "docs/sizing.md").read_text(encoding="utf-8")
    text = re.search(r"```yaml\n(.*?)```", page, re.S)[1]
    (tmp_path / "dataset.yaml").write_text(text, encoding="utf-8")
    result = analyze(tmp_path, tmp_path / "out")
    printed = re.search(r"```text\n(.*?)```", page, re.S)[1]
    assert printed.split() == result.output.split()[1 : 1 + len(printed.split())], result.output
    assert_follows_cf(*(tmp_path / "out").glob("*.nc"))
    rows = read_summary(tmp_path / "out/summary.csv")

    hours = 24 * np.array(MONTH_DAYS)
    flow, celsius = (
        np.tile(np.repeat(np.array(values.split(","), float), hours), 2)[-24 * 425 :]
        for values in re.findall(r"monthly: \[(.*?)\]", text)
    )

    def outlet(criterion):
        area = rows["nitrate", criterion, "Design", "smallest_area"]["value"]
        clearance = 35 / YEAR * 3600 * area * 1.09 ** (celsius - 20)
        inlet = np.full(len(flow), 12.0)
        return through_tanks(flow / 24, inlet, clearance, 0.4 * area, background=0.2)[-8760:]

    months = np.add.reduceat(outlet("worst_month"), np.cumsum(hours) - hours) / hours
    assert months.max() == pytest.approx(6, rel=2e-3)
    assert np.average(outlet("average"), weights=flow[-8760:]) == pytest.approx(3, rel=2e-3)

    text = text.replace("worst_month: 6 mg/L", "limit: 5 mg/L, share_of_time: 90 %")
    (tmp_path / "dataset.yaml").write_text(text, encoding="utf-8")
    analyze(tmp_path, tmp_path / "out")
    rows = read_summary(tmp_path / "out/summary.csv")
    assert np.quantile(outlet("share_of_time"), 0.9) == pytest.approx(5, rel=5e-3)
    assert "scatter_unknown" in rows["nitrate", "share_of_time", "Design", "smallest_area"]["flag"]
    assert not rows["nitrate", "average", "Design", "smallest_area"]["flag"]


PILOT = """\
version: 1
kind: chemograph
compound: x
period: {start: 0 d, step: 6 h}
site: {area: 50 m^2, depth: 0.5 m}
flow: {inflow: 10 m^3/d}
background: 10 mg/L
samples:
  inflow: {file: lab.csv, time: &day {column: day, unit: d}, concentration: {column: a, unit: mg/L}}
  outflow: {file: lab.csv, time: *day, concentration: {column: b, unit: mg/L}}
"""
CARRIED = STEADY.split("network")[0] + "inlet_concentration: 200 mg/L\nrates: {dataset: ../pilot}\n"


def carried(folder, keys, slip=1):
    """A pilot of four tanks at 0.2 m/d, and the rows of a design that takes its rates."""
    outlet = (10 + 190 / 1.25**4) * np.exp(0.02 * np.random.default_rng(0).normal(size=30))
    outlet[12] *= slip
    lab = {"day": 7 * np.arange(30), "a": 200, "b": outlet}
    pilot, _ = analysed(folder / "pilot", PILOT + keys, lab=lab)
    design, _ = analysed(folder / "design", CARRIED + "target: 30 mg/L")
    return pilot, design["x", "", "Design"]["smallest_area"]


def test_a_fitted_rate_is_carried_with_its_error(tmp_path):
    pilot, area = carried(tmp_path, "network: {tanks: 4}")
    rate = pilot["x", "all", "Network"]["areal_rate"]
    expected = [area_for(30, DAY * value) for value in (rate.high, rate.value, rate.low)]
    assert [area.low, area.value, area.high] == pytest.approx(expected, rel=1e-4)
    assert area.value == pytest.approx(area_for(30), rel=0.02)


def test_an_unknown_mixing_widens_the_area(tmp_path):
    """A pilot that leaves 41 % fits any mixing, and those differ widely where 11 % is left."""
    _, area = carried(tmp_path, "")
    plug_flow = 20 / (0.2 * np.log(1.25**4)) * np.log(190 / 20)
    one_tank = area_for(30, 0.2 * (1.25**4 - 1), tanks=1)
    assert [area.low, area.high] == pytest.approx([plug_flow, one_tank], rel=0.03)


def test_a_doubt_is_carried_too(tmp_path):
    _, area = carried(tmp_path, "network: {tanks: 4}", slip=10)
    assert {"outlier", "doubtful"} <= set(area.flags)


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (STEADY, "network: {tanks: 4}", "", "a rate holds only for its mixing"),
        (STEADY, "areal_rate: 0.2 m/d", "", "areal_rate: there are no outflow samples"),
        (STEADY, "background: 10 mg/L", "theta: 1.05", "needs environment.temperature"),
        (STEADY, "background: 10 mg/L", "environment: {temperature: 5 degC}", "theta: there are"),
        (STEADY, "background: 10 mg/L", "theta: 5\nenvironment: {temperature: 5 degC}", "to 1.3"),
        (STEADY, "20 m^3/d", "{monthly: [1, 2], unit: L/s}", "Give 12"),
        (STEADY, "background: 10 mg/L", "target: {limit: 3 mg/L}", "together"),
        (STEADY, "inlet_concentration: 200 mg/L", "", "samples.inflow or an 'inlet_conc"),
        (CHAIN, "product: nitrate", "product: nitrite", "Did you mean 'nitrate'"),
        (CHAIN, "product: nitrate", "product: organic", "list 'ammonium' before its product"),
        (CHAIN, "compounds:", "theta: 1.1\ncompounds:", "belongs under each"),
        (CARRIED, "../pilot", ".", "does not lead to a dataset of kind 'chemograph'"),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_bad_designs(tmp_path, text, old, new, message):
    with pytest.raises(InputError, match=re.escape(message)):
        analysed(tmp_path, text.replace(old, new))


@pytest.mark.parametrize("unit", ["mm", "mm/month"])
def test_monthly_totals_repeat_through_a_given_period(tmp_path, unit):
    rain = f"20 m^3/d, rain: {{monthly: [31, 87, 0, 0, 0, 0, 0, 0, 0, 0, 0, 62], unit: {unit}}}"
    period = "period: {start: 2023-12-17, end: 2024-03-01}\n"
    rows, _ = analysed(tmp_path, STEADY.replace("20 m^3/d", rain) + period)
    volume = rows["", "", "water_budget"]["mean_rain"].value * 75 * DAY
    assert volume == pytest.approx(500 * (30 + 31 + 87) / 1000)


def test_a_wetland_that_would_run_dry_first_has_no_area(tmp_path):
    text = STEADY.replace("20 m^3/d", "20 m^3/d, evaporation: 8 mm/d").replace("0.2 m/d", "1 mm/yr")
    rows, _ = analysed(tmp_path, text + "target: 30 mg/L")
    assert rows["x", "", "Design"]["smallest_area"].flags == ("undefined",)


def test_a_design_takes_the_mixing_of_a_tracer_test(tmp_path):
    """Curve G is that of four tanks, whatever its depth."""
    write_g(tmp_path / "g")
    text = STEADY + "hydraulics: {dataset: ../g}\ntarget: 30 mg/L"
    rows, _ = analysed(tmp_path / "design", text)
    assert rows["x", "", "Design"]["smallest_area"].value == pytest.approx(area_for(30), rel=0.01)


def test_a_chain_must_be_on_one_basis(tmp_path):
    text = CHAIN.replace("20 mg/L", "20 mg N/L").replace(" 5 mg/L", " 5 mg NO3/L")
    with pytest.raises(InputError, match="Put both on one basis"):
        analysed(tmp_path, text)
