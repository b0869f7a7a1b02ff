"""Sunlight and absorption, from files and from a clear-sky model."""

import sys

import numpy as np
import pytest
from scipy.constants import hour, nano

from wetfate.core.errors import InputError
from wetfate.kinds.profile.read.dataset import read_survey
from wetfate.science.kinetics.rates import find_rates

DESCRIPTION = """\
version: 1
kind: profile
site: {length: 100 m, width: 2 m, depth: 0.5 m}
flow: {inflow: 1 m^3/h}
hydraulics: {dispersion: 5 m^2/h}
compounds:
  dye:
    inlet_concentration: 1 mg/L
    photolysis:
      quantum_yield: 1e-6
      attenuation: 0 1/cm
      absorptivity:
        {file: a.csv, wavelength: {column: 1, unit: nm}, value: {column: 2, unit: L/mol/cm}}
environment:
"""
SUN = "  sunlight: {file: s.csv, wavelength: {column: nm, unit: nm}, value: {unit: W/m^2/nm}"
CLEAR = "  clear_sky: {latitude: 33.4, longitude: -112.3, date: 1999-06-23}\n"
# 1 W/m2/nm from 549 to 551 nm is 9.195e-6 mol/m2/s, on 100 m2/mol.
IN_ONE_WATT = 1e-6 * 2.302585 * 1.2 * 100 * 9.195e-6


def read(folder, environment, sun="nm,9:00 AM,3:00 PM\n500,1,1\n600,1,1\n"):
    (folder / "dataset.yaml").write_text(DESCRIPTION + environment)
    (folder / "a.csv").write_text("551,1000\n549,1000\n")
    (folder / "s.csv").write_text(sun)
    survey = read_survey(folder / "dataset.yaml", folder, None)
    return survey, find_rates([survey.profiles[0].compound], survey.environment)[1]["dye"]


@pytest.mark.parametrize(
    ("environment", "hours", "warnings"),
    [
        (SUN + "}", 6, 2),
        (SUN + ", sunrise: '6:00', sunset: '18:00'}", 9, 0),
        (SUN.replace("{unit: W", "{column: 2, unit: W") + "}", 24, 0),
        (SUN.replace("W/m^2/nm", "uW/cm^2/nm") + "}", 0.06, 2),
        (SUN.replace("W/m^2/nm", "umol/m^2/s/nm") + "}", 6 / 4.5975, 2),
    ],
)
def test_the_daily_mean(tmp_path, environment, hours, warnings):
    survey, found = read(tmp_path, environment)
    assert found.photolysis_rate == pytest.approx(IN_ONE_WATT * hours / 24, rel=1e-3)
    assert [len(x.alternatives) for x in survey.suspicions] == [1] * warnings


@pytest.mark.parametrize(("zone", "noon"), [("", 12.5), ("timezone: America/Denver\n", 13.5)])
def test_a_clear_midsummer_day(tmp_path, zone, noon):
    """Full sun is about 2000 umol/m2/s between 400 and 700 nm."""
    survey, found = read(tmp_path, CLEAR + zone)
    assert found.in_sun.x[found.in_sun.value.argmax()] == noon * hour
    assert found.in_sun.value[0] == 0
    visible = nano * np.linspace(400, 700, 301)
    most = max(
        np.trapezoid(x.photon_flux.at(visible), visible) for x in survey.environment.sunlight
    )
    assert most == pytest.approx(2e-3, rel=0.15)


def test_without_pvlib_the_message_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pvlib", None)
    with pytest.raises(InputError, match=r"wetfate\[clear-sky\]"):
        read(tmp_path, CLEAR)


@pytest.mark.parametrize(
    ("environment", "sun", "message"),
    [
        (SUN + "}", "nm,sun\n500,1\n600,1\n", "no column is headed by a time of day"),
        (SUN + "}", "nm,12:00\n0.5,1\n0.6,1\n", "Check wavelength.unit"),
        (SUN + "}", "nm,12:00\n500,1\n500,2\n", "each given once"),
        (SUN + "}", "nm,11:00,12:00\n300,1,1\n400,1,1\n", "absorbs at none of the wavelengths"),
        (SUN + ", sunrise: '13:00'}", "nm,12:00\n500,1\n600,1\n", "must lie outside"),
        (SUN.replace("/nm}", "}") + "}", "", "Use one like W/m"),
    ],
)
def test_bad_spectra(tmp_path, environment, sun, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, environment, sun)
