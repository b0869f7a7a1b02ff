"""Linked basins against closed forms, conservation and the paper's scheme, and from files."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import gammainc

from support.cases import analyze, assert_follows_cf, read_summary
from support.lakes import random_system
from support.project import ROOT
from wetfate.core.estimates import Lookup
from wetfate.core.quantities import YEAR
from wetfate.kinds.lakes.fit import fit_lakes
from wetfate.kinds.lakes.forcing import build_system, given_rates
from wetfate.kinds.lakes.read.dataset import read_lakes
from wetfate.kinds.lakes.records import MIXED, LakeRates
from wetfate.kinds.lakes.simulate import simulate_lakes
from wetfate.science.lakes.system import MONTH, LakeSystem, MassBalance

EXAMPLE = ROOT / "docs" / "two-lakes"
GREAT_LAKES = ROOT / "data/studies/great_lakes/lakes"
USE = "use: {2020: 2 t/yr, 2021: 2 t/yr, 2022: 1.5 t/yr, 2023: 1.2 t/yr}"


def example(folder, *changes):
    shutil.copytree(EXAMPLE, folder, dirs_exist_ok=True)
    for file in ("dataset.yaml", "surveys.csv"):
        text = (folder / file).read_text()
        for old, new in changes:
            text = text.replace(old, new)
        (folder / file).write_text(text)
    return folder / "dataset.yaml"


@pytest.mark.parametrize("count", [1, 5])
def test_a_chain_of_equal_boxes_fills_as_a_gamma_distribution(count):
    flushing, loss, none = 2 / YEAR, 0.5 / YEAR, np.zeros(count)
    loads, flows = {"tributary": np.tile(np.eye(1, count), (36, 1))}, np.full((36, count), flushing)
    system = LakeSystem(
        2000,
        none + 3,
        none,
        loads,
        flows,
        np.eye(count, k=-1),
        np.diag(none),
        none,
        none,
        none + loss,
    )
    years, box = np.array([0.01, 0.5, 1.2345, 3]), np.arange(1, count + 1)
    exact = (
        (flushing / (flushing + loss)) ** box
        * gammainc(box, (flushing + loss) * YEAR * years[:, None])
        / flushing
    )
    assert MassBalance(system).at(2000 + years) == pytest.approx(exact / 3, rel=1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_mass_closes_in_every_basin_and_year(seed):
    run = MassBalance(random_system(seed, 12, years=30))
    gains = sum(
        flow
        for name, flow in run.budget.items()
        if name not in ("outflow", "transformation", "sedimentation")
    )
    losses = sum(run.budget[name] for name in ("outflow", "transformation", "sedimentation"))
    assert (
        np.abs(np.diff(run.mass[::12], axis=0) / YEAR - gains + losses).max() < 1e-10 * gains.min()
    )


def test_the_paper_s_runge_kutta_scheme_agrees():
    """Steps of about 0.001 yr, on the balance written out basin by basin."""
    lakes = read_lakes(GREAT_LAKES / "dataset.yaml", GREAT_LAKES)
    system = build_system(lakes, given_rates(lakes))
    above = [[i for i, x in enumerate(lakes.basins) if name in x.drains_to] for name in lakes.names]
    rate, mass, dt = (
        system.flushing[0] + system.transformation + system.sedimentation + system.volatilization,
        system.initial_mass,
        MONTH / 83,
    )

    def slope(mass, month):
        arriving = [system.flushing[0][places] @ mass[places] for places in above]
        return sum(load[month] for load in system.loads.values()) + arriving - rate * mass

    for month in np.repeat(np.arange(48), 83):
        first = slope(mass, month)
        second = slope(mass + dt * first / 2, month)
        third = slope(mass + dt * second / 2, month)
        mass = mass + dt * (first + 2 * second + 2 * third + slope(mass + dt * third, month)) / 6
    assert MassBalance(system).mass[-1] == pytest.approx(mass, rel=1e-9)


def test_the_lakes_of_the_docs_run(tmp_path):
    result = analyze(EXAMPLE, tmp_path)
    assert result.exit_code == 0, result.stderr
    rows = {key[1:]: row["value"] for key, row in read_summary(tmp_path / "summary.csv").items()}
    assert YEAR * rows["Upper", "fitted, 2022", "tributary_load"] == pytest.approx(15)
    assert YEAR * rows["Lower", "fitted", "wet_deposition_load"] == pytest.approx(0.1)
    assert rows["Lower", "fitted", "channel_inflow_load"] == rows["Upper", "fitted", "outflow_load"]
    # By 2035 the upper lake has all but settled at half the load of 2023.
    settled = 0.5 * 12.24 / YEAR * rows["Upper", "fitted", "residence_time"] / 0.15e9
    assert rows["Upper", "Half the loads", "concentration"] == pytest.approx(settled, rel=0.005)
    assert_follows_cf(*tmp_path.glob("*.nc"))


@pytest.mark.thorough
def test_intervals_and_bands_hold_the_truth():
    lakes, rng = read_lakes(EXAMPLE / "dataset.yaml", EXAMPLE), np.random.default_rng(0)
    upper, lower = lakes.basins
    truth = LakeRates(
        (0.2 / YEAR, lower.transformation_rate), given_rates(lakes).initial_concentration
    )
    clean = MassBalance(build_system(lakes, truth)).at(upper.samples.x)[:, 0]
    future = MassBalance(build_system(lakes, truth, lakes.scenarios[0])).concentration[-1, 1]
    held = []
    for _ in range(150):
        noisy = replace(upper.samples, value=rng.normal(clean, upper.errors.value))
        trial = replace(lakes, basins=(replace(upper, samples=noisy, stratification=MIXED), lower))
        fitted = fit_lakes(trial)
        rate = Lookup(fitted.estimates)["herbicide", "Upper", "fitted"]["transformation_rate"]
        history = simulate_lakes(trial, fitted).of("Lower", "Half the loads")
        held.append(
            (
                rate.low < 0.2 / YEAR < rate.high,
                history.low.value[-1] < future < history.high.value[-1],
            )
        )
    assert np.mean(held, axis=0) == pytest.approx([0.95, 0.95], abs=0.04)


@pytest.mark.parametrize(
    ("forcing", "table"),
    [
        (
            "{file: f.csv, year: {column: y}, value: {unit: t/yr}}",
            "y,Upper\n" + "".join(f"{y},2\n" for y in range(2019, 2025)),
        ),
        (
            "{file: f.csv, month: {column: m}, value: {column: 2, unit: t/yr}}",
            "m,x\njan,24\n" + "".join(f"{m},0\n" for m in range(2, 13)),
        ),
        (
            "{file: f.csv, year: {column: y}, month: {column: m}, value: {unit: kg/month}}",
            "y,m,upper\n"
            + "".join(
                f"{y},{m},{2000 * (m == 3)}\n" for y in range(2020, 2024) for m in range(1, 13)
            ),
        ),
        ("[" + "0 t/yr, " * 11 + "24 t/yr]", ""),
        ("2 t/yr", ""),
    ],
)
def test_every_form_of_forcing_gives_its_yearly_total(tmp_path, forcing, table):
    path = example(tmp_path, (USE, f"use: {forcing}"))
    (tmp_path / "f.csv").write_text(table)
    lakes = read_lakes(path, tmp_path)
    assert YEAR * MassBalance(build_system(lakes, given_rates(lakes))).budget["tributary"][
        :, 0
    ] == pytest.approx([20] * 4)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("drains_to: Lower", "drains_to: Lowr", "no other basin 'Lowr'. Did you mean 'Lower'?"),
        ("Lower,2021", "Middle,2021", "row 6, column 'lake': there is no basin 'Middle'"),
        ("0.4, 0.3", "0.4, 0.2", "12 fractions that add up to 0.9"),
        (", 2023: 1.2 t/yr", "", "basins.Upper.use: it has no value for 2023"),
        ("runoff_share: 1 %", "runoff_share: 5", "over 100 %"),
        ("    runoff_share: 1 %\n", "", "'use' needs 'runoff_share'"),
        ("Upper,202", "Upper,201", "0 samples cannot determine the rates of Upper"),
        ("time: {column: date}", "year: {column: ng_L}", "whole years need a day"),
        ("years: [2020, 2035]", "years: [2024, 2035]", "A scenario starts in 2020"),
        ("loads: {2024: 0.5}", "rates: given", "cannot use the rates 'given'"),
    ],
)
def test_bad_input(tmp_path, old, new, message):
    result = analyze(example(tmp_path, (old, new)), tmp_path / "out")
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr
