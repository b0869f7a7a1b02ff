"""`wetfate otis-p`, and `wetfate add` on a deck."""

from dataclasses import replace

import numpy as np
import pytest

from support.cases import analyze, read_summary, wetfate
from support.decks import REFERENCE, TIMING, deck_in, estimates, sums_of_squares, write_deck
from wetfate.core.records import Line
from wetfate.otis import solve
from wetfate.otis.deck import SteadyFlow
from wetfate.otis.estimate import free_parameters
from wetfate.otis.problem import Problem
from wetfate.otis.request import Observed
from wetfate.science.fitting.derivatives import central_derivatives
from wetfate.science.transport.laplace import FINE
from wetfate.science.transport.reach import HYDRAULICS


@pytest.mark.parametrize("name", ["5_clackamas_fit", "6_st_kevin_steady"])
def test_one_launch_does_what_took_otis_p_three(otis_examples, name, tmp_path):
    folder = otis_examples / name
    assert wetfate("otis-p", folder / "run1", "--legacy", "--out", tmp_path).exit_code == 0
    assert sums_of_squares(tmp_path / "star.out") == pytest.approx(
        sums_of_squares(folder / "run3/star.out"), rel=0.01
    )
    assert estimates(tmp_path) == pytest.approx(estimates(folder / "run3"), rel=0.02)

    assert wetfate("otis-p", folder / "run1", "--out", tmp_path).exit_code == 0
    assert (
        sums_of_squares(tmp_path / "star.out").sum()
        < 1.01 * sums_of_squares(folder / "run3/star.out").sum()
    )


def synthetic_fit(folder, truth, start, hours, **options):
    readings = solve.curves(truth, hours)[0, 0]
    write_deck(folder, truth.with_values(slice(None), start), [(hours, readings)], start, **options)
    assert wetfate("otis-p", folder).exit_code == 0
    return estimates(folder)


@pytest.mark.parametrize("weighted", [False, True])
def test_dispersion_has_no_floor_and_a_poor_start_does_no_harm(tmp_path, weighted):
    truth = deck_in(TIMING / "h1_1m_plain").with_values(slice(None), {"dispersion": 2.53e-3})
    start = {"dispersion": 0.05, "area": 40, "storage_area": 0.3, "exchange_rate": 3e-5}
    found = synthetic_fit(tmp_path, truth, start, np.arange(50, 200.0), weighted=weighted)
    assert found == pytest.approx([2.53e-3, 24.19, 3.9, 9e-7], rel=1e-3)


def test_the_sorption_rate_is_right_while_rho_is_held(tmp_path):
    sorption = {
        "sorption_rate": 1e-5,
        "sorbent_concentration": 500,
        "distribution_coefficient": 1e-3,
    }
    truth = deck_in(TIMING / "h1_1m_plain").with_values(slice(None), sorption)
    assert synthetic_fit(
        tmp_path, truth, {"sorption_rate": 2e-5}, np.arange(2, 300.0, 2)
    ) == pytest.approx([1e-5], rel=1e-3)


@pytest.mark.thorough
def test_a_fit_under_unsteady_flow(tmp_path):
    truth = replace(deck_in(REFERENCE[5]), locations=np.array([160.0]))
    hours = np.arange(0.3, 4, 0.1)
    write_deck(
        tmp_path,
        replace(truth, flow=SteadyFlow(1.0, *np.zeros((3, 2)))).with_values(
            slice(0, 1), {"exchange_rate": 1e-3}
        ),
        [(hours, solve.curves(truth, hours)[0, 0]), ([], [])],
        ["exchange_rate"],
    )
    (tmp_path / "q.inp").write_bytes((REFERENCE[5] / "q.inp").read_bytes())
    assert wetfate("otis-p", tmp_path).exit_code == 0
    assert estimates(tmp_path) == pytest.approx([3e-4], rel=2e-3)


@pytest.mark.parametrize(
    "folder",
    [
        TIMING / "h1_1m_plain",
        pytest.param(TIMING / "uvas_shipped_grid", marks=pytest.mark.thorough),
    ],
    ids=lambda x: x.name,
)
def test_a_deck_becomes_a_dataset_with_the_same_curves(folder, tmp_path):
    assert wetfate("add", folder, "--to", tmp_path).exit_code == 0
    assert analyze(tmp_path / folder.name, tmp_path / "out").exit_code == 0
    rows = read_summary(tmp_path / "out/summary.csv")
    for (tracer, station, _, quantity), row in rows.items():
        if quantity == "rmse":
            assert (
                row["value"]
                < 2e-3 * rows[tracer, station, "moments", "peak_concentration"]["value"]
            )
            assert "synthetic" in row["flag"]
    assert wetfate("add", folder, "--to", tmp_path).exit_code == 2


def test_an_otis_p_deck_brings_its_observations(otis_examples, tmp_path):
    assert (
        wetfate(
            "add", otis_examples / "5_clackamas_fit/run1", "--to", tmp_path, "--name", "river"
        ).exit_code
        == 0
    )
    assert analyze(tmp_path / "river", tmp_path / "out").exit_code == 0
    rows = read_summary(tmp_path / "out/summary.csv")
    found = [row["value"] for key, row in rows.items() if key[3] in HYDRAULICS[::2]]
    assert found == pytest.approx([30.4, 7.03, 48.1, 14.4], rel=0.03)


@pytest.mark.parametrize("relative", [False, True])
def test_the_derivatives_of_a_deck_with_a_background_and_sorption(relative):
    values = {
        "area": 0.4,
        "storage_area": 0.2,
        "exchange_rate": 1e-4,
        "decay_rate": 1e-5,
        "sorption_rate": 1e-4,
        "sorbent_concentration": 500,
        "distribution_coefficient": 1e-3,
    }
    deck = deck_in(TIMING / "uvas_cheapest_tuned").with_values(slice(None), values)
    hours = np.arange(9, 14, 0.1)
    observed = Observed(slice(1, 2), 105.0, Line("elapsed", hours, 4 + np.sin(hours)))
    residuals = Problem(deck, observed, FINE, relative).residuals
    free = free_parameters(deck, observed, list(values))
    differences = central_derivatives(residuals.residuals, free, values)
    assert residuals.derivatives(free, values) == pytest.approx(differences, abs=1e-5)
