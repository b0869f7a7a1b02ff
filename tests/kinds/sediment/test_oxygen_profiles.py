"""Synthetic oxygen profiles that are not our model's: the parabola of zero-order uptake."""

import numpy as np
import pytest

from support.sediment import PROFILE, described
from wetfate.core.estimates import Lookup
from wetfate.kinds.sediment.fit import fit_inputs
from wetfate.kinds.sediment.read.dataset import read_sediment
from wetfate.kinds.sediment.simulate import simulate_columns

DEPTH = np.linspace(0, 0.8, 25)  # cm
REACH = 0.5  # cm
WATER = 200  # µM
FITTED = {"carbon_deposition": {"start": "4 mol/m^2/yr"}}


def parabola(surface):
    noise = np.random.default_rng(1).normal(1, 0.01, len(DEPTH))
    return surface * (1 - DEPTH / REACH).clip(0) ** 2 * noise


def uptake_by_fick(surface):
    """2 φ Ds C0 / L, mol/m2/s."""
    return 2 * 0.8 * 2e-9 / (1 - 2 * np.log(0.8)) * (surface / 1000) / (REACH / 100)


def analysed(folder, oxygen, inputs=FITTED):
    """The row of the oxygen uptake, and the warnings of both stages by cause."""
    np.savetxt(folder / "core.csv", np.c_[DEPTH, oxygen], "%g", ",", header="cm,uM", comments="")
    inputs = {"oxygen_diffusion": "2e-9 m^2/s", "methane_saturation": "0 mM"} | inputs
    path = described(folder, inputs, profiles=[PROFILE | {"species": "oxygen"}])
    sediment = read_sediment(path, folder)
    fitted = fit_inputs(sediment)
    columns = simulate_columns(sediment, fitted)
    warnings = {}
    for note in (*fitted.notes, *columns.notes):
        if note.warning and note.cause != "coarse_grid":  # it is coarse here to save time
            warnings[note.cause] = warnings.get(note.cause, "") + note.text
    return Lookup(columns.estimates)["oxygen", "species", "Site"]["influx"], warnings


def test_a_sound_profile_is_right_and_quiet(tmp_path):
    uptake, warnings = analysed(tmp_path, parabola(WATER))
    assert uptake.low < uptake_by_fick(WATER) < uptake.high < 1.2 * uptake.low
    assert uptake.value == pytest.approx(uptake_by_fick(WATER), rel=0.03)
    assert not warnings


def test_a_measured_surface_wins_over_the_water_above_a_boundary_layer(tmp_path):
    uptake, warnings = analysed(tmp_path, parabola(0.7 * WATER))
    assert not warnings
    assert uptake.low < uptake_by_fick(0.7 * WATER) < uptake.high < 1.5 * uptake.low


def test_given_inputs_are_held_against_the_zones(tmp_path):
    _, warnings = analysed(tmp_path, parabola(WATER), {"carbon_deposition": "1.5 mol/m^2/yr"})
    assert "From the profile alone" in warnings["methods_differ"]


@pytest.mark.thorough
def test_the_temperature_sets_the_flux_of_a_fitted_column_and_its_lack_is_a_doubt(tmp_path):
    """At 4 °C diffusion is 0.528 of that at 25 °C, by the tabulated viscosities."""
    by_default = FITTED | {"oxygen_diffusion": None}
    warm, warnings = analysed(tmp_path, parabola(WATER), by_default | {"temperature": None})
    assert list(warnings) == ["temperature_assumed"]
    assert "doubtful" in warm.flags
    cold, warnings = analysed(tmp_path, parabola(WATER), by_default | {"temperature": "4 degC"})
    assert not warnings
    assert warm.low < cold.value
    assert warm.value == pytest.approx(uptake_by_fick(WATER) * 2.4 / 2, rel=0.03)
    assert cold.value / warm.value == pytest.approx(0.528, rel=0.025)  # as good as the viscosity


def test_a_given_diffusion_of_oxygen_keeps_its_flux_clear_of_the_temperature(tmp_path):
    uptake, _ = analysed(tmp_path, parabola(WATER), FITTED | {"temperature": None})
    assert "doubtful" not in uptake.flags


def test_a_slipped_decimal_is_named(tmp_path):
    oxygen = parabola(WATER)
    oxygen[6] *= 10
    uptake, warnings = analysed(tmp_path, oxygen)
    assert "0.200 cm" in warnings["outlier"]
    assert {"outlier", "doubtful"} <= set(uptake.flags)


def test_a_bound_that_stops_the_search_is_weighed(tmp_path):
    bounded = {"carbon_deposition": {"start": "1.5 mol/m^2/yr", "max": "2 mol/m^2/yr"}}
    uptake, _ = analysed(tmp_path, parabola(WATER), bounded)
    assert {"underdetermined", "doubtful"} <= set(uptake.flags)


def test_burial_in_the_wrong_unit_is_impossible(tmp_path):
    uptake, warnings = analysed(tmp_path, parabola(WATER), {"burial": "3 cm/d"})
    assert "burial velocity" in warnings["impossible_value"]
    assert "doubtful" in uptake.flags
