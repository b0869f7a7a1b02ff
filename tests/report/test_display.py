"""The digits, the units and the labels with which a page shows a number."""

from math import nan

import numpy as np
import pytest

from wetfate.core.records import Estimate
from wetfate.core.report_settings import ChosenUnit, ReportSettings
from wetfate.readers.description.input_labels import input_label
from wetfate.readers.description.report_schema import ReportKeys
from wetfate.readers.description.report_settings import report_settings
from wetfate.report.display import Display, estimate_cell
from wetfate.report.rounding import rounded


@pytest.mark.parametrize(
    ("amounts", "texts"),
    [
        ((92.93, 91.2, 94.7), ("93", "91 to 95")),
        ((92.93, 92.71, 93.15), ("92.9", "92.7 to 93.2")),
        ((104.2, 91.3, 118.9), ("104", "91 to 119")),
        ((9.62, 8.14, 11.37), ("9.6", "8.1 to 11.4")),
        ((1234.0, 880.0, 1790.0), ("1200", "880 to 1800")),
        ((-3.21, -9.9, 3.4), ("−3.2", "−9.9 to 3.4")),
        ((50.0, 49.999, 80.0), ("50", "50 to 80")),
        ((12.34, 8.76, nan), ("12", "8.8 or more")),
        ((12.34, nan, nan), ("12.3", "")),
        ((0.0, 0.0, 0.0), ("0", "0 to 0")),
    ],
)
def test_digits_follow_the_interval(amounts, texts):
    assert rounded(*amounts) == texts


def test_a_value_is_shown_strictly_between_its_limits():
    random = np.random.default_rng(0)
    for value, spread in 10 ** random.uniform((-2, -3), (5, 0), (500, 2)):
        texts = rounded(value, value / (1 + spread), value * (1 + spread))
        low, high = map(float, texts.interval.split(" to "))
        assert low < float(texts.value) < high


def test_a_parameter_without_an_error_says_so():
    row = Estimate("", "", "", "decay_rate", 1e-5, flags=("not_identifiable",))
    assert estimate_cell(row, 1.0).remark == "not identifiable; error not estimable"


def test_all_masses_of_a_page_have_one_unit():
    masses = {"inflow_mass": 4e4, "outflow_mass": 900.0, "seepage_mass": 0.2}
    rows = [Estimate("", "", "", name, value) for name, value in masses.items()]
    assert {Display(60, rows=rows).unit(name).name for name in masses} == {"kg"}


def test_a_chosen_concentration_reaches_the_axes_but_not_a_conductivity():
    settings = ReportSettings(units={"concentration": ChosenUnit("ppb", 1e-6)})
    assert Display(60, settings=settings).concentration.name == "ppb"
    signal = Display(60, "uS/cm", 1e-4, settings=settings, is_signal=True)
    assert signal.concentration.name == signal.unit("peak_concentration").name == "µS/cm"


@pytest.mark.parametrize(
    ("keys", "label"),
    [
        ("site.area", "Water surface area"),
        ("injection.mass.dye", "Mass of dye injected"),
        ("compounds.nitrate.inlet_concentration", "Nitrate, inflow concentration"),
        ("flow.lateral_inflow", "Lateral inflow"),
        ("basins.Mere.area", "Mere, area"),
        ("inputs.ph", "pH"),
    ],
)
def test_an_input_has_a_readable_label(keys, label):
    assert input_label(keys.split(".")) == label


def test_the_inputs_leave_out_how_a_file_is_read():
    content = {
        "compound": "nitrate",
        "flow": {"inflow": {"monthly": [1, 2], "unit": "m^3/d"}},
        "samples": [{"compound": "dye", "file": "a.csv", "distance": {"column": 1, "unit": "m"}}],
    }
    assert report_settings(ReportKeys(), content).inputs == {
        "Compound": "nitrate",
        "Inflow, monthly": "1, 2 m³/d",
        "File of dye samples": "a.csv",
    }
