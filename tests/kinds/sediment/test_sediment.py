"""A user's own column, from its files to its page."""

import numpy as np
import pytest

from support.cases import analyze, assert_follows_cf, read_summary
from support.sediment import PROFILE, described
from wetfate.core.quantities import YEAR
from wetfate.kinds.sediment.read.dataset import read_sediment
from wetfate.science.sediment.outcome import Outcome
from wetfate.science.sediment.solver import solve

ANAMMOX = {
    "name": "Anammox",
    "equation": "5 NH4+ + 3 NO3- -> 4 N2 + 9 H2O + 2 H+",
    "rate": "1e7 1/M/yr",
    "species": ["ammonium", "nitrate"],
}


@pytest.mark.thorough
def test_a_fit_finds_the_deposition_behind_a_synthetic_core(tmp_path):
    truth = Outcome(solve(read_sediment(described(tmp_path), tmp_path).model("Site"), 50))
    depth = np.arange(-1, 10, 0.5)
    sulfate = 1e3 * np.interp(
        depth / 100, truth.depth, truth.profiles["sulfate"]
    ) + np.random.default_rng(0).normal(0, 2, len(depth))
    np.savetxt(
        tmp_path / "core.csv", np.c_[depth, sulfate], delimiter=",", header="cm,uM", comments=""
    )
    described(tmp_path, {"carbon_deposition": {"start": "6 mol/m^2/yr"}}, profiles=[PROFILE])

    assert analyze(tmp_path, tmp_path / "out").exit_code == 0
    row = read_summary(tmp_path / "out/summary.csv")["", "", "fitted", "carbon_deposition"]
    assert abs(row["value"] - 4 / YEAR) < 3 * row["stderr"] < 0.2 / YEAR
    assert "2 measurements above or below" in (tmp_path / "out/report.html").read_text()
    for stage in ("ingest", "fit", "simulate"):
        assert_follows_cf(tmp_path / "out" / f"{stage}.nc")


def test_an_added_reaction_takes_its_place_in_the_budget(tmp_path):
    described(tmp_path, reactions=[ANAMMOX])
    assert analyze(tmp_path, tmp_path / "out").exit_code == 0
    rows = {
        (key[0], key[3]): x["value"] * YEAR
        for key, x in read_summary(tmp_path / "out/summary.csv").items()
    }
    assert rows["Anammox", "reaction_rate"] > 0.01 * rows["nitrogen", "sink"] > 0
    assert rows["nitrogen", "sink"] == pytest.approx(
        1.6 * rows["Anammox", "reaction_rate"] + 0.8 * rows["Denitrification", "reaction_rate"]
    )


@pytest.mark.thorough
def test_a_column_without_a_steady_state_says_so_and_writes_no_result(tmp_path):
    """Fe(II) held beside oxygen at the interface makes oxide, which speeds its own making."""
    described(
        tmp_path,
        {
            "water_iron": "50 uM",
            "bioturbation": "0.05 cm^2/yr",
            "iron_deposition": "0.03 mol/m^2/yr",
        },
    )
    result = analyze(tmp_path, tmp_path / "out")
    assert (result.exit_code, "no steady state" in result.output) == (2, True)
    assert not list(tmp_path.glob("out/s*"))


@pytest.mark.parametrize(
    ("inputs", "keys", "words"),
    [
        ({"porosity": None}, {}, "add porosity"),
        ({"porosity": 80}, {}, "from 0.05 to 0.99"),
        ({"water_sulphate": "1 mM"}, {}, "Did you mean 'water_sulfate'"),
        ({"burial": "3 kg"}, {}, "burial"),
        ({"burial": {"start": "1 cm/yr"}}, {}, "Add 'profiles'"),
        ({}, {"reactions": [ANAMMOX | {"species": ["nitrate"]}]}, "uses up ammonium"),
        ({}, {"reactions": [ANAMMOX | {"equation": "NH4+ + NO3- -> N2"}]}, "does not balance"),
        ({}, {"profiles": [PROFILE | {"species": "sulfat"}]}, "Did you mean 'sulfate'"),
    ],
)
def test_bad_input_gets_a_clear_message(tmp_path, inputs, keys, words):
    described(tmp_path, inputs, **keys)
    result = analyze(tmp_path, tmp_path / "out")
    assert result.exit_code == 2
    assert words in result.output
