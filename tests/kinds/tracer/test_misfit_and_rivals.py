"""What a fit says where its model is not the truth, and that rounding decides nothing.

Curves are synthetic, except where a test takes `field_data`.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.stats import gamma, invgauss

from support.cases import by_name, curve, fitted
from support.tails import by_default, leading_model, read_written, simple_test
from wetfate.core.flags import Flag
from wetfate.core.records import Series
from wetfate.kinds.tracer.moments.stage import analyse_residence
from wetfate.kinds.tracer.records.data import Flows, Injection, TracerData
from wetfate.science.rtd.background import BackgroundRule

DOCS = Path(__file__).parents[3] / "docs"
TIME = np.linspace(0, 4000, 321)
STORAGE = "transient_storage"


def path(mean, peclet, time=TIME):
    return invgauss(2 / peclet, scale=mean * peclet / 2).pdf(time)


def stream(clean, time=TIME, noise=0.003, seed=0):
    """1 kg into 1 m3/s, read 200 m downstream."""
    value = clean + np.random.default_rng(seed).normal(0, noise * clean.max(), len(time))
    readings = curve(time, value, distance=200.0, window=(0, time[-1]))
    test = TracerData("Synthetic", (readings,), Injection(mass={"dye": 1.0}), Flows(1.0))
    return by_default(test)


@pytest.fixture(scope="module")
def long_tail(tmp_path_factory):
    """The walk-through's two paths, which two storage zones follow as well."""
    text = (DOCS / "walkthrough.md").read_text(encoding="utf-8")
    description = text.split("```yaml\n")[1].split("```")[0]
    files = {"cell-3-sonde.csv": (DOCS / "cell-3-sonde.csv").read_text(encoding="utf-8")}
    return fitted(read_written(tmp_path_factory.mktemp("cell") / "in", description, files))


def test_a_misfit_leaves_a_usable_interval(long_tail):
    rows = by_name(long_tail.estimates, STORAGE)
    truth = 53.2 * 3600
    assert Flag.CORRELATED_RESIDUALS in rows["area"].flags
    assert 0.94 * truth < rows["travel_time"].low < truth < rows["travel_time"].high < 1.06 * truth
    for name in ("area", "dispersion", "storage_area", "exchange_rate"):
        assert rows[name].high < 3 * rows[name].low


def test_storage_that_is_not_there_cannot_stretch_the_travel_time():
    test = replace(stream(0.9 * path(1000, 60), noise=0.01), models=(STORAGE,), richer_models=())
    travel_time = by_name(fitted(test).estimates, STORAGE)["travel_time"]
    assert 800 < travel_time.low < 1000 < travel_time.high < 1200


def test_zones_that_paths_explain_as_well_are_said_to_be_a_shape(long_tail):
    selected = leading_model(long_tail)
    rows = by_name(long_tail.estimates, selected)
    assert Flag.EQUIFINAL in rows["storage_area"].flags
    assert Flag.EQUIFINAL not in rows["travel_time"].flags
    assert sum("fits about as well" in note.text for note in long_tail.notes) == 1
    assert not any(Flag.DOUBTFUL in row.flags for row in long_tail.estimates)


@pytest.mark.parametrize(("first_mean", "is_equifinal"), [(600, False), (900, True)])
def test_paths_are_a_finding_only_if_their_peaks_are_apart(first_mean, is_equifinal):
    fits = fitted(stream(0.2 * path(first_mean, 150) + 0.8 * path(1200, 120)))
    share = by_name(fits.estimates, leading_model(fits))["path_1_share"]
    assert (Flag.EQUIFINAL in share.flags) == is_equifinal


def test_a_second_peak_in_few_readings_calls_for_two_paths():
    time = np.arange(0, 2500, 60.0)
    fits = fitted(stream(0.25 * path(800, 200, time) + 0.75 * path(1100, 180, time), time, 0.005))
    assert leading_model(fits) == "two_paths"
    assert by_name(fits.estimates, "two_paths")["path_1_share"].value == pytest.approx(0.25, 0.2)


def test_a_clock_that_fits_as_well_and_gives_other_times_is_a_doubt():
    """The flow falls steadily, which only stretches the curve."""
    time = np.linspace(0, 120, 60)
    flow = Series(time, np.exp(-time / 120))
    clean = gamma.pdf(time, 6, scale=5)
    value = clean + np.random.default_rng(0).normal(0, 0.02 * clean.max(), len(time))
    test = TracerData("Falling", (curve(time, value, window=(0, 120)),), flows=Flows(outflow=flow))
    assert (
        Flag.METHODS_DIFFER in by_name(fitted(test).estimates, "tanks_in_series")["mean_time"].flags
    )


def test_uneven_blanks_leave_a_narrow_interval():
    """Their mean time plus half of their span lies within the pulse."""
    time = np.concatenate([[0, 900, 1800, 2760, 2940], 2960 + np.geomspace(20, 1800, 22) - 16])
    clean = gamma.pdf(time - 2950, 2.3, scale=130)
    value = 1e-4 + clean * np.random.default_rng(0).normal(1, 0.02, len(time))
    readings = curve(time, value, background=BackgroundRule())
    test = TracerData("Grab samples", (readings,), Injection(mass={"dye": 1.0}))
    discharge = by_name(analyse_residence(test).estimates, "moments")["discharge"]
    assert 0.93 < discharge.low < 1 < discharge.high < 1.07


def assert_rounding_decides_nothing(test, seed):
    (given,) = test.curves
    rounding = np.random.default_rng(seed).normal(1, 1e-12, len(given.readings.value))
    readings = replace(given.readings, value=given.readings.value * rounding)
    changed = replace(test, curves=(replace(given, readings=readings),))
    for one, other in zip(fitted(test).estimates, fitted(changed).estimates, strict=True):
        assert (one.key, one.flags) == (other.key, other.flags)
        assert (one.low, one.high) == pytest.approx((other.low, other.high), 0.05, nan_ok=True)
        tolerance = 0.01 if one.quantity == "delta_aicc" else 0
        assert one.value == pytest.approx(other.value, 1e-3, tolerance, nan_ok=True)


@pytest.mark.parametrize("model", ["tanks_in_series", "advection_dispersion", STORAGE])
@pytest.mark.parametrize(("noise", "seed"), [("white", 0), ("growing", 1), ("lasting", 2)])
def test_rounding_decides_nothing(model, noise, seed):
    assert_rounding_decides_nothing(simple_test(model, noise, seed), seed)


@pytest.mark.parametrize("name", ["3-24-70 S1", "3-24-70 S2", "8-18-70 SB2"])
def test_rounding_decides_nothing_on_real_curves(field_data, name):
    """Each has a parameter at a bound, or a profile that runs to one."""
    table = pd.read_csv(field_data / "antietam-creek-dye" / "curves.csv")
    samples = table[table["curve"] == f"ANT {name}"]
    time = 3600 * samples["time_h"].to_numpy()
    readings = curve(time, samples["observed"].to_numpy(float), distance=5000.0)
    test = TracerData("Antietam Creek", (readings,), flows=Flows(5.0))
    assert_rounding_decides_nothing(by_default(test), 0)
