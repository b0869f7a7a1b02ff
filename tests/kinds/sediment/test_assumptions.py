"""What a column takes on trust is weighed: that methane forms no bubbles, and its activities."""

import pytest

from support.sediment import described
from wetfate.core.estimates import Lookup
from wetfate.kinds.sediment.read.dataset import read_sediment
from wetfate.kinds.sediment.records import SedimentFit
from wetfate.kinds.sediment.simulate import simulate_columns
from wetfate.science.sediment.outcome import Outcome
from wetfate.science.sediment.solver import solve

RICH = {"carbon_deposition": "15 mol/m^2/yr"}


def simulated(folder, inputs):
    sediment = read_sediment(described(folder, inputs), folder)
    columns = simulate_columns(sediment, SedimentFit())
    return sediment, Lookup(columns.estimates), columns.notes


def test_methane_above_saturation_is_a_doubt_until_bubbles_are_given(tmp_path):
    _, rows, _ = simulated(tmp_path, RICH)
    without = rows["oxygen", "species", "Site"]["influx"]
    assert {"supersaturated", "doubtful"} <= set(without.flags)

    sediment, rows, _ = simulated(tmp_path, RICH | {"methane_saturation": "1.4 mM"})
    uptake = rows["oxygen", "species", "Site"]["influx"]
    assert "supersaturated" not in uptake.flags
    assert uptake.value == pytest.approx(without.low, rel=0.03)  # on another grid
    outcome = Outcome(solve(sediment.model("Site"), 50))
    assert 1.4 < outcome.profiles["methane"].max() < 1.4 * 1.3
    carbon = outcome.budget("C")
    assert carbon.pop("influx") == pytest.approx(sum(carbon.values()), rel=1e-8, abs=0)


def test_salt_beyond_the_activity_model_leaves_the_oxygen_standing(tmp_path):
    _, rows, notes = simulated(tmp_path, {"ionic_strength": "600 mM", "water_sulfate": "28 mM"})
    assert any("activity" in x.text for x in notes)
    assert "doubtful" not in rows["oxygen", "species", "Site"]["influx"].flags
