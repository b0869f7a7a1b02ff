"""What a client sees before unfolding anything: a short page, in their own units."""

import html
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.constants import acre
from scipy.stats import gamma

from support.project import ROOT
from wetfate.core.records import Note
from wetfate.core.report_settings import ReportSettings
from wetfate.kinds import load
from wetfate.kinds.tracer.report.answer import volume_over_plug_flow
from wetfate.pipeline.analyze import analyze
from wetfate.pipeline.runner import Runner
from wetfate.report.note_units import in_report_units
from wetfate.report.render import render_page

FROZEN = ROOT / "tests/data/format-1"
NAMES = ["tracer-stations", "tracer-reactive", "profile", "chemograph-network", "lakes", "sediment"]
US = ReportSettings("US")
# After a number, or in the brackets of a heading. Concentrations are metric everywhere.
METRIC = re.compile(r"(?:\d\s|\()(?:[ck]?m[²³]?|ha|L|k?g|t)(?:/(?:s|d|yr|ha|m²)\S*)?(?![\w/-])")
WETLAND = """version: 1
kind: tracer
site: {length: 1000 ft, area: 6 ac, depth: 18 in}
flow: {inflow: 0.5 MGD}
injection: {time: 0 h, mass: {dye: 2 lb}}
model: {fit: [tanks_in_series]}
compounds:
  nitrate: {areal_rate: 90 ft/yr, rate_error: 20 %, inlet_concentration: 12 mg/L, target: 3 mg/L}
simulations: [{name: spill, mass: 10 lb}]
curves:
"""
CURVE = """  - {{tracer: dye, station: S{0}, distance: {0} ft, file: {0}.csv,
     time: {{column: t, unit: d}}, concentration: {{column: c, unit: ppb}}}}
"""


def words_of(markup):
    markup = re.sub(r"<(style|script|template|pre)\b.*?</\1>", "", markup, flags=re.S)
    return html.unescape(re.sub(r"<[^>]*>", " ", markup))


def unfolded_words(page):
    body = render_page(page).partition("<body>")[2]
    closed = r"<details(?![^>]* open)[^>]*>\s*(<summary>.*?</summary>).*?</details>"
    return words_of(re.sub(closed, r"\1", body, flags=re.S)).split()


def metric_units_on(page):
    """In its words, its tables and the headings of its figures' data."""
    body = render_page(page).partition("<body>")[2].partition("<h2>Provenance")[0]
    axes = [picture.table.partition("\n")[0] for picture in page.pictures.values()]
    text = " ".join([words_of(body), *axes])
    return [text[max(x.start() - 30, 0) : x.end()] for x in METRIC.finditer(text)]


def wetland_page(folder, distances):
    """Four tanks that take 5 d to the outlet, and return 88 % of the dye."""
    time = np.arange(0, 25, 0.25)
    for distance in distances:
        dye = 0.88 * 479.3 * gamma.pdf(time, 4, scale=5 / 4 * (0.5 + distance / 2000))
        rows = np.column_stack([time, dye])
        np.savetxt(folder / f"{distance}.csv", rows, "%.5g", ",", header="t,c", comments="")
    (folder / "dataset.yaml").write_text(WETLAND + "".join(map(CURVE.format, distances)))
    return analyze(folder, folder / "out")


@pytest.fixture(scope="module")
def wetland(tmp_path_factory):
    return wetland_page(tmp_path_factory.mktemp("wetland"), [1000])


@pytest.mark.parametrize("name", NAMES)
def test_every_kind_is_short_and_has_no_metric_unit_on_a_us_page(name):
    runner = Runner(name.partition("-")[0], FROZEN / name)
    data, *results = runner.records_before("report")
    page = load(runner.kind.page)(replace(data, report=US), *results)
    assert 80 < len(unfolded_words(page)) < 800
    assert metric_units_on(page) == []


def test_metric_units_are_found_where_they_are():
    runner = Runner("tracer", FROZEN / "tracer-stations")
    assert metric_units_on(load(runner.kind.page)(*runner.records_before("report")))


def test_twenty_stations_make_the_page_no_longer(tmp_path):
    assert len(unfolded_words(wetland_page(tmp_path, range(50, 1001, 50)))) < 800


def test_a_test_in_acres_comes_back_in_acres_with_no_row_against_its_recovery(wetland):
    assert metric_units_on(wetland) == []
    assert "Passed downstream" not in render_page(wetland)
    assert "not the other 12 %" in wetland.answer[0]


def test_the_sizing_figure_is_that_of_four_tanks(wetland):
    assert list(wetland.pictures)[:2] == ["breakthrough", "outflow-against-area-nitrate"]
    header, *lines = wetland.opening.pictures[1].table.splitlines()
    assert header == "series,Area (acres),Outflow (mg/L)"
    area, outflow = np.array([x.split(",")[1:] for x in lines if x.startswith("Forecast")], float).T
    rate = 90 * 0.3048 / 365.25  # m/d
    inflow = 0.5 * 3785.41  # m3/d
    assert outflow == pytest.approx(12 * (1 + rate * area * acre / inflow / 4) ** -4, rel=0.01)
    assert outflow.min() < 3


def test_the_yardstick_runs_from_one_tank_to_plug_flow():
    assert volume_over_plug_flow(1) == pytest.approx(9 / np.log(10))
    assert volume_over_plug_flow(1e6) == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize(
    ("metric", "shown"),
    [
        ("it ends 320 m below, at 0.0499 m³/s.", "it ends 1050 ft below, at 1.76 cfs."),
        ("from 1.00 to 2.00×10⁶ kg", "from 2.20 to 4.41×10⁶ lb"),
        ("column 'depth 5 m' has 3 mg/L after 4 min at 100 m",) * 2,
    ],
)
def test_a_note_takes_the_units_of_the_report_but_keeps_the_users_words(metric, shown):
    note = Note(metric, "salt at 100 m")
    assert in_report_units(note, US).text == shown
    assert in_report_units(note, ReportSettings()) == note


def test_a_note_gives_a_flow_in_the_unit_of_its_page(wetland):
    page = replace(wetland, notes=[Note("the flow is 0.0438 m³/s.", warning=True)])
    assert page.headline.warnings[0].text == "the flow is 1.00 MGD."
