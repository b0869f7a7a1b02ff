"""The flux from one profile alone, against closed forms, synthetic cores and Berg's oxygen."""

import numpy as np
import pytest
import yaml

from support.cases import analyze, assert_follows_cf, read_summary
from support.sediment import PROFILE
from wetfate.core.errors import InputError
from wetfate.core.estimates import Lookup
from wetfate.core.records import Line
from wetfate.kinds.sediment.fit import fit_inputs
from wetfate.kinds.sediment.read.dataset import read_sediment
from wetfate.science.sediment.production_zones import ZoneFit, choose_zones

PER_HOUR = 3.6e9  # µmol/m²/h in one mol/m²/s
BERG = {"porosity": 0.8, "oxygen_diffusion": "11.7e-6 cm^2/s"}
DEPTH = np.linspace(0, 0.4, 41)  # cm
PARABOLA = 300 * (1 - DEPTH / 0.3).clip(0) ** 2  # µM, which takes up 431.3 µmol/m²/h
NOISY = PARABOLA + np.random.default_rng(0).normal(0, 1, len(DEPTH))


def described(folder, values=NOISY, depth=DEPTH, inputs=BERG, species="oxygen"):
    np.savetxt(folder / "core.csv", np.c_[depth, values], "%g", ",", header="cm,uM", comments="")
    content = {
        "version": 1,
        "kind": "sediment",
        "inputs": inputs,
        "tortuosity": "porosity_squared",
        "profiles": [PROFILE | {"species": species}],
    }
    (folder / "dataset.yaml").write_text(yaml.safe_dump(content))
    return folder / "dataset.yaml"


def analysed(folder, *arguments, species="oxygen", **keys):
    """The flux, the rows of each station, and the causes of doubt."""
    fitted = fit_inputs(
        read_sediment(described(folder, *arguments, species=species, **keys), folder)
    )
    rows = {station: row for (_, station, _), row in Lookup(fitted.estimates).items()}
    return rows["profile"]["diffusive_influx"], rows, {x.cause for x in fitted.notes if x.warning}


def even(depth):
    return np.ones_like(depth)


def test_a_parabola_gives_one_zone_and_its_closed_form(tmp_path):
    flux, rows, causes = analysed(tmp_path, PARABOLA)
    assert flux.value * PER_HOUR == pytest.approx(431.3, rel=2e-3)
    assert list(rows) == ["profile", "zone 1"]
    assert rows["zone 1"]["production_rate"].value == pytest.approx(-flux.value / 0.003, rel=0.05)
    assert not causes


def test_production_over_consumption_with_a_flux_through_the_bottom():
    """C'' = −R, with R = 6 above z = 0.5 and −2 below, and C'(0) = 4."""
    depth = np.linspace(0, 1, 21)
    values = 1 + 4 * depth - 3 * depth**2 + 4 * (depth - 0.5).clip(0) ** 2
    fit, influx = choose_zones(Line("depth", depth, values), even)
    assert fit.edges == pytest.approx([0, 0.5, 1])
    assert [rate.value for rate in fit.production] == pytest.approx([6, -2])
    assert influx.value == pytest.approx(-4)


def test_mixing_that_fades_with_depth():
    """With no reaction and a conductivity of 1 / (1 + z), a flux of 1 gives C = 2 − z − z²/2."""
    depth = np.linspace(0, 1, 11)
    samples = Line("depth", depth, 2 - depth - depth**2 / 2)
    fit, influx = choose_zones(samples, lambda z: 1 / (1 + z))
    assert (influx.value, fit.production[0].value) == pytest.approx((1, 0), abs=1e-3)


def test_the_interval_holds_the_flux_of_smooth_rates_under_uneven_scatter():
    depth = np.linspace(0, 1, 25)
    worlds = [
        ((1 - depth / 0.63).clip(0) ** 2, 2 / 0.63),
        ((1 - depth / 0.8).clip(0) ** 3, 3 / 0.8),
        (np.exp(-5 * depth), 5),
        (1 - np.exp(-2.5 * depth), -2.5),
    ]
    rng = np.random.default_rng(1)
    held, widths = [], []
    for exact, flux in worlds * 40:
        noisy = exact * rng.normal(1, 0.01, 25) + rng.normal(0, 0.004, 25)
        influx = choose_zones(Line("depth", depth, noisy), even).influx
        held.append(influx.low < flux < influx.high)
        widths.append((influx.high - influx.low) / 2 / abs(flux))
    assert np.mean(held) > 0.9  # three standard errors under 0.95
    assert np.median(widths) < 0.2


def test_scatter_that_grows_with_the_level_makes_no_zone_at_the_top():
    rng = np.random.default_rng(2)
    depth = np.linspace(0, 1.5, 30)
    errors = []
    for _ in range(30):
        noisy = (1 - depth).clip(0) ** 2 * rng.normal(1, 0.015, 30) + rng.normal(0, 0.002, 30)
        errors.append(choose_zones(Line("depth", depth, noisy), even).influx.value / 2 - 1)
    assert np.quantile(np.abs(errors), 0.9) < 0.03


def test_the_bottom_is_found_beneath_the_last_trace_that_coarse_readings_show():
    depth = np.linspace(0, 1.5, 30)
    rounded = (12 * (1 - depth).clip(0) ** 2).round() / 12
    assert choose_zones(Line("depth", depth, rounded), even).influx.value == pytest.approx(2, 0.04)


def test_berg_s_oxygen_is_within_its_published_range(tmp_path, field_data):
    table = (field_data / "berg-oxygen/Example.inp").read_text().partition("ALFA")[2]
    depth, *_, oxygen = np.loadtxt(table.splitlines()[1:]).T
    flux, _, causes = analysed(tmp_path, oxygen, depth)
    assert flux.value * PER_HOUR == pytest.approx(447, abs=29)
    assert flux.low < 447 / PER_HOUR < flux.high
    assert not causes

    # A separate calculation gives these for one to five equal zones.
    samples = Line("depth", depth / 100, oxygen / 1000).taken((depth >= 0) & (depth < 0.275))
    for count, expected in enumerate([481.0, 417.3, 450.2, 448.1, 443.7], 1):
        edges = np.linspace(0, 0.0027, count + 1)
        fit = ZoneFit(samples, edges, lambda z: 0.8**3 * 11.7e-10 * even(z))
        assert fit.influx.value * PER_HOUR == pytest.approx(expected, abs=0.06)


def test_diffusion_follows_the_temperature_and_its_lack_is_a_doubt(tmp_path):
    warm, _, causes = analysed(tmp_path, inputs={"porosity": 0.8})
    assert (causes, "doubtful" in warm.flags) == ({"temperature_assumed"}, True)
    cold, _, causes = analysed(tmp_path, inputs={"porosity": 0.8, "temperature": "39.2 degF"})
    assert cold.value / warm.value == pytest.approx(0.528, rel=0.025)  # as good as the viscosity
    assert warm.low < cold.value
    assert not causes


@pytest.mark.parametrize(
    ("values", "depth", "cause"),
    [
        (NOISY * np.where(np.arange(41) == 3, 0.1, 1), DEPTH, "outlier"),
        (NOISY * np.where(np.arange(41) == 0, 10, 1), DEPTH, "gap"),
        (np.append(np.full(6, 300) + NOISY[-6:], NOISY[:-6]), DEPTH, "methods_differ"),
        ([300, 8, 1, 0, 0, 0], np.arange(6) / 4, "gap"),
        (50 * (NOISY / 50).round(), DEPTH, "coarse_readings"),
        (1000 * NOISY, DEPTH, "impossible_value"),
        (NOISY, 1000 * DEPTH, "impossible_value"),
    ],
)
def test_a_fault_is_named(tmp_path, values, depth, cause):
    flux, _, _ = analysed(tmp_path, values, depth)
    assert {cause, "doubtful"} <= set(flux.flags)


def test_a_stuck_sensor_that_leaves_fewer_samples_than_zones_still_gives_a_flux(tmp_path):
    values = [238.8, 204.5, 160.7, 131.4, 101.3, 73.2, 73.2, 73.2, 73.2, 9.3, 2.5, 0.7, 0, 0, 0, 0]
    flux, _, _ = analysed(tmp_path, values, 0.0495 * np.arange(16))
    assert flux.low < flux.value < flux.high


def test_zeros_beneath_the_last_oxygen_are_no_fault(tmp_path):
    assert not analysed(tmp_path, np.where(DEPTH < 0.25, NOISY, 0)[:28], DEPTH[:28])[2]


def test_a_surface_that_was_not_sampled_is_held_against_the_water(tmp_path):
    depth = np.arange(0.5, 10)
    inputs = {"porosity": 0.8, "temperature": "10 degC", "water_sulfate": "900 uM"}
    _, _, causes = analysed(tmp_path, 500 - 20 * depth, depth, inputs, species="sulfate")
    assert causes == {"methods_differ"}


def test_any_solute_runs_from_a_few_lines_to_its_page(tmp_path):
    inputs = {"porosity": 0.8, "phosphate_diffusion": "11.7e-6 cm^2/s"}
    described(tmp_path, 301 - NOISY[:31], DEPTH[:31], inputs, "phosphate")
    assert analyze(tmp_path, tmp_path / "out").exit_code == 0
    rows = read_summary(tmp_path / "out/summary.csv")
    flux = rows["phosphate", "profile", "production_zones", "diffusive_influx"]
    assert flux["value"] * PER_HOUR == pytest.approx(-431.3, rel=0.03)
    assert "Phosphate release" in (tmp_path / "out/report.html").read_text()
    assert_follows_cf(*tmp_path.glob("out/*.nc"))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"inputs": {"temperature": "4 degC"}}, "add porosity"),
        ({"inputs": BERG | {"temperature": 4}}, "needs its unit"),
        ({"inputs": BERG | {"root_oxygen": "1 mol/m^2/yr"}}, "needs the network"),
        ({"inputs": {"porosity": {"start": 0.8}}}, "fitting 'porosity' needs the network"),
        ({"inputs": BERG | {"ph": 7}}, "add depth, burial, carbon_deposition"),
        ({"species": "silica"}, "add the input silica_diffusion"),
        ({"values": NOISY[:4], "depth": DEPTH[:4]}, "5 depths or more"),
    ],
)
def test_bad_input_gets_a_clear_message(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        read_sediment(described(tmp_path, **keys), tmp_path)
