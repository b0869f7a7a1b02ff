"""What the page of a sizing, or of inflow and outflow monitoring, shows first."""

import csv
import re
from dataclasses import replace
from math import nan

import numpy as np
import pytest
from scipy.constants import acre
from scipy.stats import gamma

from wetfate.core.flags import Flag
from wetfate.core.quantities import YEAR
from wetfate.core.records import Estimate, Note
from wetfate.kinds.chemograph.report.page import chemograph_page
from wetfate.pipeline.analyze import compute, dataset_in
from wetfate.report.display import Display
from wetfate.report.render import Methods, render_page
from wetfate.report.usual_rates import against_usual_rates, with_sources

SITE = "site: {area: 6 ac, depth: 18 in}\nflow: {inflow: 0.5 MGD}\n"
DYE = f"""\
version: 1
kind: tracer
{SITE}injection: {{time: 0 d, mass: {{dye: 1 kg}}}}
curves:
  - tracer: dye
    file: dye.csv
    time: {{column: day, unit: d}}
    concentration: {{column: dye, unit: mg/L}}
"""
SIZING = f"""\
version: 1
kind: chemograph
compound: nitrate
{SITE}inlet_concentration: 12 mg/L
areal_rate: 100 ft/yr
hydraulics: {{dataset: dye}}
target: {{average: 3 mg/L, worst_month: 6 mg/L}}
"""
FLOW = 1892.706  # m3/d
NOMINAL_TIME = 6 * acre * 0.4572 / FLOW  # d


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    """A design on a synthetic test of three tanks, with 90 % recovery and 80 % efficiency."""
    folder = tmp_path_factory.mktemp("sizing")
    (folder / "dye").mkdir()
    days = np.arange(0.25, 25, 0.25)
    dye = 900 / FLOW * gamma.pdf(days, 3, scale=0.8 * NOMINAL_TIME / 3)
    np.savetxt(folder / "dye/dye.csv", np.c_[days, dye], "%.5g", ",", header="day,dye", comments="")
    (folder / "dye/dataset.yaml").write_text(DYE)
    (folder / "dataset.yaml").write_text(SIZING)
    return compute(dataset_in(folder), folder / "downloads").records_before("report")


@pytest.fixture(scope="module")
def page(records):
    return chemograph_page(*records)


def test_a_sizing_opens_with_the_outflow_against_the_area_in_acres(page):
    picture = page.opening.pictures[0]
    header, *rows = csv.reader(picture.table.splitlines())
    assert header[1:] == ["Wetland area (acres)", "Outflow (mg/L)"]
    crossings = [(float(x), float(y)) for name, x, y in rows if name == "Required area"]
    # Three tanks leave (1 + k A / 3 Q)^-3. The fitted mixing is within a few percent of them.
    acres = 3 * FLOW * 365.25 / 30.48 * (4 ** (1 / 3) - 1) / acre
    assert crossings[0] == pytest.approx((acres, 3), rel=0.03)
    required = page.key_numbers.numbers[0]
    assert (required.label, required.unit) == ("Required area", "acres")
    assert required.amounts[0] == pytest.approx(crossings[0][0], rel=1e-4)
    assert "so the site is too small" in page.answer[0]


def test_a_sizing_opens_with_the_tracer_test_that_it_rests_on(page):
    shown = {row[0].text: row[1].amounts[0] for row in page.opening.tables[-1].rows}
    assert shown["Recovery (%)"] == pytest.approx(90, rel=0.01)
    assert shown["Volumetric efficiency (%)"] == pytest.approx(80, rel=0.01)
    assert shown["Tanks in series"] == pytest.approx(3, rel=0.02)


def test_the_source_of_the_usual_rates_is_among_the_references(page):
    assert with_sources(Methods(), page.answer).references[0].startswith("Alvord")


def test_a_doubt_of_the_tracer_test_stands_beside_its_results(records):
    record, *results = records
    tracer = replace(record.tracer, doubts=(Note("cut", warning=True, cause="truncated"),))
    page = chemograph_page(replace(record, tracer=tracer), *results)
    assert "in doubt: truncated" in page.opening.tables[-1].caption


def test_a_page_in_us_units_has_no_others_and_nothing_that_was_not_measured(page):
    results = render_page(replace(page, notes=())).partition("<h2>Methods")[0]
    results = re.sub(r'data:[^"]*', "", results.partition("<h1>")[2])
    assert not re.findall(r"\b(?:ha|kg|m/yr)\b|m[²³]|biofilm|Mean rain|more samples", results)


@pytest.mark.parametrize(
    ("metres_a_year", "flags", "words"),
    [
        ((50, 40, 60), (), "is above"),
        ((40, 30, 50), (), "is consistent with"),
        ((35.3, 35.1, 35.5), (), "is consistent with"),
        ((5, nan, nan), (), "is below"),
        ((50, 40, 60), (Flag.DOUBTFUL,), "For comparison"),
    ],
)
def test_a_rate_is_unusual_only_if_its_whole_interval_is(metres_a_year, flags, words):
    value, low, high = np.array(metres_a_year) / YEAR
    rate = Estimate("", "", "", "areal_rate", value, low=low, high=high, flags=flags)
    assert words in against_usual_rates(rate, Display(YEAR))
