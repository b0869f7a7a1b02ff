"""Steady profiles, from their files to their summaries. The samples are synthetic."""

import numpy as np
import pytest

from support.cases import G_DESCRIPTION, analyze, assert_follows_cf, read_summary, write_g
from support.project import copy_project, edited, planned_jobs, snakemake
from wetfate.core.estimates import Lookup
from wetfate.core.records import Line
from wetfate.kinds.profile.fit import fit_rates
from wetfate.kinds.profile.model import travel_time
from wetfate.kinds.profile.records import Profile, ProfileData
from wetfate.science.kinetics.compounds import Compound
from wetfate.science.transport.reach import Channel, Reach

# 1 m/h along 100 m, at a Peclet number of 20. A loss of 0.01/h has this exact profile.
RATE = 0.01 / 3600
DESCRIPTION = """\
version: 1
kind: profile
site: {length: 100 m, width: 2 m, depth: 0.5 m}
flow: {inflow: 1 m^3/h}
hydraulics: {dispersion: 5 m^2/h}
model: {domain_length: unbounded}
samples:
  - file: samples.csv
    distance: {column: x, unit: m}
    concentration: {columns: [a, b], unit: ug/L}
"""
LONG = (
    DESCRIPTION.split("    distance")[0]
    + """\
    station: {column: Site}
    compound: {column: analyte}
    concentration: {column: value, unit: ng/L}
stations: {inlet: 0 m, "1": 25 m, mid: 50 m, weir: 0.1 km}
"""
)
PROPERTIES = """\
environment: {temperature: 68 degF, wind_speed: 2 m/s}
compounds:
  a:
    rates: {lab: 0.24 1/d}
    volatilization: {molar_mass: 78 g/mol, molar_volume: 90 cm^3/mol, henry: 5 atm L/mol}
"""
PLACES = {"inlet": 0, "1": 25, "mid": 50, "weir": 100}


def exact(x, rate=0.01):
    return np.exp(np.asarray(x) * (1 - np.sqrt(1 + 20 * rate)) / 10)


WIDE_TABLE = "x,a,b\n" + "".join(
    f"{x},{8 * exact(x):.7f},{exact(x, 0.03):.7f}\n" for x in PLACES.values()
)
LONG_TABLE = "Site;analyte;value\n" + "".join(
    f"{name.upper()};{compound};{1000 * size * exact(x, rate):.4f}\n".replace(".", ",")
    for name, x in PLACES.items()
    for compound, size, rate in (("a", 8, 0.01), ("b", 1, 0.03))
)


def run(folder, description=DESCRIPTION, table=WIDE_TABLE):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "dataset.yaml").write_text(description, encoding="utf-8")
    (folder / "samples.csv").write_text(table, encoding="utf-8")
    return analyze(folder, folder / "out")


def values(folder, *arguments):
    result = run(folder, *arguments)
    assert result.exit_code == 0, result.stderr
    return {key: row["value"] for key, row in read_summary(folder / "out" / "summary.csv").items()}


@pytest.mark.parametrize(
    "form", [(DESCRIPTION, WIDE_TABLE), (LONG, LONG_TABLE)], ids=["wide", "long"]
)
def test_rates_against_the_closed_form(tmp_path, form):
    found = values(tmp_path, *form)
    assert found["a", "", "inverse", "decay_rate"] == pytest.approx(RATE, rel=1e-4)
    assert found["b", "", "inverse", "half_life"] == pytest.approx(np.log(2) / (3 * RATE), rel=1e-4)
    assert found["a", "", "inverse", "inlet_concentration"] == pytest.approx(8e-6, rel=1e-4)
    # A plot of logarithms takes dispersion for a slower loss.
    assert found["a", "", "graphical", "decay_rate"] == pytest.approx(
        -np.log(exact(1)) / 3600, rel=1e-4
    )


def test_the_flux_to_the_air_is_load_less_export(tmp_path):
    found = values(tmp_path, DESCRIPTION.replace("unbounded", "100 m") + PROPERTIES)
    for model in ("inverse", "two_film", "lab"):
        lost = found["a", "outlet", model, "removal"] * found["a", "outlet", model, "inlet_load"]
        assert found["a", "outlet", model, "air_flux"] == pytest.approx(lost / 200, rel=1e-6)
    assert found["a", "", "lab", "decay_rate"] == pytest.approx(RATE)
    assert ("b", "outlet", "inverse", "air_flux") not in found
    assert_follows_cf(*(tmp_path / "out").glob("*.nc"))


def test_intervals_hold_the_truth():
    channel = Channel((Reach(100, 1, 5),), 1.0, "concentration", unbounded=True)
    rng, x = np.random.default_rng(0), np.linspace(0, 100, 7)
    profiles = tuple(
        Profile(Compound(str(n)), Line("distance", x, exact(x) + rng.normal(0, 0.03, 7)))
        for n in range(100)
    )
    found = Lookup(
        fit_rates(ProfileData("Synthetic", channel, 100, {"outlet": 100}, profiles)).estimates
    )
    lives = [found[profile.name, "", "inverse"]["half_life"] for profile in profiles]
    assert 0.89 <= np.mean([life.low < np.log(2) / 0.01 < life.high for life in lives]) < 1


def test_samples_that_rise_or_reach_zero_are_reported(tmp_path):
    run(tmp_path, DESCRIPTION, "x,a,b\n0,1,1\n50,1.1,0.1\n100,1.3,0\n")
    rows = read_summary(tmp_path / "out" / "summary.csv")
    assert "at_bound" in rows["a", "", "inverse", "decay_rate"]["flag"]
    assert rows["a", "", "graphical", "decay_rate"]["value"] < 0
    assert "the graphical rate excludes 1 sample" in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize(
    ("description", "table", "message"),
    [
        (
            LONG,
            LONG_TABLE.replace("MID", "mud"),
            "row 6, column 'Site': 'mud' is not under 'stations'",
        ),
        (LONG, LONG_TABLE + "weir;a;ND\n", "is a non-detect without a limit"),
        (LONG, LONG_TABLE + "weir;;3\n", "names no compound"),
        (DESCRIPTION, WIDE_TABLE + "150,1,1\n", "150 m lies beyond the outlet"),
        (DESCRIPTION, "x,a,b\n100,1,1\n", "compounds.a.inlet_concentration is missing"),
        (DESCRIPTION + "compounds: {aa: {label: A}}", WIDE_TABLE, "Did you mean 'a'?"),
        (
            DESCRIPTION + PROPERTIES.replace(", wind_speed: 2 m/s", ""),
            WIDE_TABLE,
            "environment.wind_speed",
        ),
        (DESCRIPTION + PROPERTIES.replace("68 degF", "20"), WIDE_TABLE, "needs its unit: degC"),
        (
            DESCRIPTION.replace("1 m^3/h", "1 m^3/h, evaporation: 2 m^3/h"),
            WIDE_TABLE,
            "use up all the water",
        ),
        (
            DESCRIPTION.replace("dispersion: 5 m^2/h", "dataset: ../nowhere"),
            WIDE_TABLE,
            "does not lead to a dataset",
        ),
        (DESCRIPTION.replace("profile", "profil"), WIDE_TABLE, "Did you mean 'profile'?"),
    ],
    ids=lambda x: x if "\n" not in x else "",
)
def test_bad_input(tmp_path, description, table, message):
    result = run(tmp_path, description, table)
    assert (result.exit_code, message in result.stderr) == (2, True), result.stderr


def linked_survey(project):
    write_g(project / "data/datasets/g", G_DESCRIPTION)
    text = (
        "version: 1\nkind: profile\nhydraulics: {dataset: ../g}\nmodel: {loss_in_storage: true}\n"
    )
    text += "compounds: {a: {inlet_concentration: 1 mg/L, rates: {lab: 0.02 1/h}}}\n"
    return values(project / "data/datasets/survey", text)


def test_hydraulics_from_a_tracer_test(tmp_path):
    """Curve G is four tanks that hold 24 h, so that a loss of k leaves (1 + 6 h k)^-4."""
    removal = linked_survey(tmp_path)["a", "outlet", "lab", "removal"]
    assert removal == pytest.approx(1 - 1.12**-4, abs=0.005)


@pytest.mark.thorough
def test_the_workflow_follows_the_link(tmp_path):
    linked_survey(project := copy_project(tmp_path))
    snakemake(project)
    summaries = (project / x / "survey" for x in ("results/datasets", "data/datasets"))
    assert (next(summaries) / "summary.csv").read_text() == (
        next(summaries) / "out/summary.csv"
    ).read_text()
    with edited(project / "data/datasets/g/g.csv", "241,0\n"):
        assert ("fit", "survey") in planned_jobs(project, "results/datasets/survey/fit.nc")


def test_travel_time_takes_the_mean_flow_of_a_losing_reach():
    """Of 1 m3/s, 0.8 is left at 50 m and 0.6 at 100 m, so the mean flows are 0.9 and 0.8."""
    channel = Channel((Reach(length=100, area=2, dispersion=1, seepage=0.004),), 1.0)
    assert travel_time(channel, np.array([50.0, 100])) == pytest.approx([100 / 0.9, 200 / 0.8])


def test_the_headline_tells_the_model_s_removal_from_the_samples(tmp_path):
    """The last sample is out of line, so that the two differ."""
    (tmp_path / "samples.csv").write_text("x,a\n0,100\n25,70\n50,50\n75,35\n100,40\n")
    (tmp_path / "dataset.yaml").write_text(DESCRIPTION.replace("[a, b]", "[a]"))
    output = " ".join(analyze(tmp_path, tmp_path / "out").output.split())
    modelled = read_summary(tmp_path / "out/summary.csv")["a", "outlet", "inverse", "removal"]
    assert f"Modelled removal at the outlet {100 * modelled['value']:.0f} %" in output
    assert "the samples show 60.0 %" in output


@pytest.mark.parametrize("background", ["free", "2 ug/L"])
def test_a_background_from_its_key_to_the_page(tmp_path, background):
    table = "x,a,b\n" + "".join(
        f"{x},{2 + 8 * exact(x):.7f},{exact(x):.7f}\n" for x in PLACES.values()
    )
    result = run(tmp_path, DESCRIPTION + f"compounds: {{a: {{background: {background}}}}}\n", table)
    rows = read_summary(tmp_path / "out/summary.csv")
    assert rows["a", "", "inverse", "areal_rate"]["value"] == pytest.approx(0.5 * RATE, rel=1e-3)
    assert "Background, C*" in result.output
