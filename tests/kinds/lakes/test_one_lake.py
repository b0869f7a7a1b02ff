"""One made-up lake against its closed forms: bands, settling, sparse loads and doubts."""

from math import exp

import numpy as np
import pytest
import yaml
from scipy.stats import t as student

from wetfate.core.errors import InputError
from wetfate.core.estimates import Lookup
from wetfate.core.quantities import YEAR
from wetfate.kinds.lakes.fit import fit_lakes
from wetfate.kinds.lakes.read.dataset import read_lakes
from wetfate.kinds.lakes.simulate import simulate_lakes

DEEP = {
    "area": "1000 km^2",
    "volume": "100 km^3",
    "flushing_rate": "0.01 1/yr",
    "initial_concentration": "4 ng/L",
    "tributary_load": "8 kg/yr",
    "stratification": "none",
}
SURVEYS = {
    "file": "surveys.csv",
    "basin": {"column": "lake"},
    "year": {"column": "year"},
    "concentration": {"column": "ng_L", "unit": "ng/L"},
    "synthetic": True,
}
NANOGRAMS_PER_LITRE = 1e-9


def without_transformation(year):
    """The lake fills toward its load over its outflow, ng/L."""
    return 8 - 4 * np.exp(-0.01 * (year - 2001))


def analysed(folder, surveys=(), error=None, others=None, **keys):
    """The simulation of the lake, and the rows and the notes of all its stages."""
    content = {
        "version": 1,
        "kind": "lakes",
        "compound": "herbicide",
        "years": [2001, 2004],
        "basins": {"Deep": DEEP | keys} | (others or {}),
        "scenarios": [{"name": "Same load", "years": [2001, 2020]}],
    }
    if surveys:
        rows = zip((2001.6, 2003.6, 2004.6), surveys, strict=True)
        lines = [f"Deep,{year},{value},{error}" for year, value in rows]
        (folder / "surveys.csv").write_text("\n".join(["lake,year,ng_L,sd", *lines]))
        content["surveys"] = SURVEYS | ({"error": {"column": "sd"}} if error else {})
    (folder / "dataset.yaml").write_text(yaml.safe_dump(content))
    lakes = read_lakes(folder / "dataset.yaml", folder)
    fitted = fit_lakes(lakes)
    simulated = simulate_lakes(lakes, fitted)
    rows = Lookup(fitted.estimates + simulated.estimates)
    return simulated, rows, [*lakes.notes, *fitted.notes, *simulated.notes]


@pytest.mark.parametrize("surveys", [(4.0, 4.3, 3.9), (4.2, 4.4, 4.5)])
def test_no_band_or_forecast_exceeds_what_a_rate_of_zero_gives(tmp_path, surveys):
    """The best rate of the second set is below zero, though not beyond its error."""
    simulated, rows, notes = analysed(tmp_path, surveys, error=0.6)
    forecast = rows["herbicide", "Deep", "Same load"]["concentration"]
    assert forecast.high / NANOGRAMS_PER_LITRE == pytest.approx(4.709, abs=1e-3)
    assert forecast.low < forecast.value <= forecast.high
    for history in simulated.histories:
        most = without_transformation(history.high.x)
        assert history.high.value / NANOGRAMS_PER_LITRE == pytest.approx(most)
    assert rows["herbicide", "Deep", "fitted"]["transformation_load"].value >= 0
    assert not any(note.cause for note in notes)


def test_the_record_s_concentration_and_residence_time_have_intervals(tmp_path):
    _, rows, _ = analysed(tmp_path, (4.0, 4.3, 3.9), error=0.6)
    in_2004 = rows["herbicide", "Deep", "fitted, 2004"]["concentration"]
    assert in_2004.high / NANOGRAMS_PER_LITRE == pytest.approx(without_transformation(2004.5), 1e-4)
    means = rows["herbicide", "Deep", "fitted"]
    shortest = 1 / (0.01 + means["transformation_rate"].high * YEAR)
    residence = means["residence_time"]
    assert [residence.low / YEAR, residence.high / YEAR] == pytest.approx([shortest, 100])


def test_a_band_from_the_scatter_of_few_surveys_is_as_wide_as_the_rate_s_interval(tmp_path):
    """With no load and no outflow, ln C falls by k t."""
    _, rows, _ = analysed(tmp_path, (3.6, 2.35, 1.98), tributary_load=0, flushing_rate=0)
    rate = rows["herbicide", "Deep", "fitted"]["transformation_rate"]
    forecast = rows["herbicide", "Deep", "Same load"]["concentration"]
    half_width = student.ppf(0.975, 2) * rate.stderr * 19.5 * YEAR
    assert forecast.high / forecast.value == pytest.approx(exp(half_width), rel=0.01)


@pytest.mark.parametrize(
    ("surveys", "error", "cause"),
    [
        ((4.5, 6.4, 7.6), 0.2, "missing_load"),
        ((4.0, 1.5, 4.2), 0.1, "poor_fit"),
        ((4.0, 1.0, 4.2), None, "underdetermined"),
    ],
)
def test_a_doubtful_rate_reaches_downstream_and_nowhere_else(tmp_path, surveys, error, cause):
    other = DEEP | {"transformation_rate": "0.1 1/yr"}
    others = {"Above": other | {"drains_to": "Deep"}, "Below": other}
    _, rows, notes = analysed(tmp_path, surveys, error, others, drains_to="Below")
    assert [note.cause for note in notes if note.cause] == [cause]
    for (_, basin, _), row in rows.items():
        for quantity, estimate in row.items():
            is_doubtful = {cause, "doubtful"} <= set(estimate.flags)
            if basin == "Above" or quantity in ("tributary_load", "flushing_rate"):
                assert not is_doubtful, estimate
            elif quantity in ("transformation_rate", "concentration", "inventory"):
                assert is_doubtful, estimate


def test_a_slight_miss_of_very_precise_surveys_is_no_doubt(tmp_path):
    _, rows, notes = analysed(tmp_path, (3.9, 3.3, 3.2), error=0.005)
    assert "poor_fit" in rows["herbicide", "Deep", "fitted"]["transformation_rate"].flags
    assert not any(note.cause for note in notes)


def test_a_settling_velocity_gives_vollenweider_s_steady_state(tmp_path):
    """C = W / (Q + v A) = 8 kg/yr over 1 + 99 km3/yr."""
    _, rows, _ = analysed(tmp_path, settling_velocity="99 m/yr")
    steady = rows["herbicide", "Deep", "Same load"]["concentration"].value
    assert steady / NANOGRAMS_PER_LITRE == pytest.approx(0.08, rel=1e-5)
    budget = rows["herbicide", "Deep", "given"]
    assert budget["sedimentation_load"].value / budget["outflow_load"].value == pytest.approx(99)


def test_one_loss_cannot_be_given_twice(tmp_path):
    twice = {"sediment_accumulation": "1 g/m^2/yr", "distribution_coefficient": "1 L/kg"}
    with pytest.raises(InputError, match="two ways to give one loss"):
        analysed(tmp_path, settling_velocity="1 m/yr", **twice)


@pytest.mark.parametrize(
    "load",
    [
        {2003: "4 kg/yr", 2000: "10 kg/yr", 2005: "8 kg/yr"},
        {"file": "load.csv", "year": {"column": "year"}, "value": {"unit": "kg/yr"}},
    ],
)
def test_loads_are_interpolated_between_years_and_it_is_said(tmp_path, load):
    (tmp_path / "load.csv").write_text("year,Deep\n2000,10\n2003,4\n2005,8\n")
    _, rows, notes = analysed(tmp_path, tributary_load=load, transformation_rate=0)
    years = [rows["herbicide", "Deep", f"given, {year}"] for year in range(2001, 2005)]
    assert [row["tributary_load"].value * YEAR for row in years] == pytest.approx([8, 6, 4, 6])
    assert any("interpolated" in note.text and "3 years" in note.text for note in notes)
