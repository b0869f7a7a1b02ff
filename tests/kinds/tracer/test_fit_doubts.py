"""One model leads, one failure costs one result, and doubt travels. All curves are synthetic."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy.stats import gamma

from support import truth
from support.cases import G_DESCRIPTION, analyze, by_name, curve, fitted, read_summary, write_g
from wetfate.core.doubts import with_doubts
from wetfate.core.flags import Flag
from wetfate.core.records import Constraint, Note
from wetfate.kinds.chemograph.read.tracer import tracer_curve
from wetfate.kinds.profile.read.channel import channel_link
from wetfate.kinds.profile.read.flows import SteadyFlows
from wetfate.kinds.tracer.fit import reaches, stage
from wetfate.kinds.tracer.models import DEFAULT_MODELS
from wetfate.kinds.tracer.moments.stage import analyse_residence
from wetfate.kinds.tracer.records.data import Flows, Forecast, Injection, Sampling, TracerData
from wetfate.kinds.tracer.records.results import FROM_CURVE, FROM_MODEL
from wetfate.kinds.tracer.simulate.stage import simulate_all
from wetfate.readers.description.constraints import read_constraint
from wetfate.science.kinetics.compounds import Compound

TIME = np.linspace(1, 1500, 150)
PLAIN = "advection_dispersion"


def stream_curve(station="outlet", distance=100.0, time=TIME, decay_rate=0.0, **settings):
    """1 kg in 1 m3/s at 0.5 m/s, with a dispersion of 2 m2/s."""
    travel_time = 2 * distance
    value = truth.slug_concentration_inlet(distance / 4, time / travel_time) / travel_time
    value *= np.exp(-decay_rate * time)
    return curve(time, value, station=station, distance=distance, **settings)


def stream(*curves, **settings):
    defaults = {
        "injection": Injection(mass={x.tracer: 1.0 for x in curves}),
        "flows": Flows(1.0),
        "models": (PLAIN,),
        "compounds": (Compound("nitrate", "nitrate"),),
        "forecasts": (Forecast("nitrate", "dye", 1.0, 1e-3),),
    }
    return TracerData("Stream", curves, **defaults | settings)


def in_doubt(test, station, quantity="curve_area", cause=Flag.DRIFT, effect=0.3):
    """The moments of a test, with a doubt on one quantity of the dye at one station."""
    residence = analyse_residence(test, intervals=False)
    place = ("dye", station, quantity)
    rows = tuple(
        with_doubts(x, [cause] if (x.tracer, x.station, x.quantity) == place else [])
        for x in residence.estimates
    )
    doubt = Note("it drifts.", f"dye at {station}", warning=True, cause=cause.value, effect=effect)
    return replace(residence, estimates=rows, notes=(*residence.notes, doubt))


def results(test, residence=None):
    residence = residence or analyse_residence(test, intervals=False)
    fits = stage.fit_models(test, residence)
    return fits, simulate_all(test, residence, fits)


def doubtful(*stages, cause=Flag.DRIFT):
    """The tracer, station and model of the doubtful rows. A model's rows all share their doubt."""
    rows = [row for x in stages for row in x.estimates if row.quantity != "design_flow"]
    marked = {(x.tracer, x.station, x.model) for x in rows if Flag.DOUBTFUL in x.flags}
    for row in rows:
        if (row.tracer, row.station, row.model) in marked:
            assert {Flag.DOUBTFUL, cause} <= set(row.flags)
    return marked


def warnings(*stages):
    return [note for result in stages for note in result.notes if note.warning]


@cache
def two_stations():
    return stream(stream_curve("upper"), stream_curve("lower", 200.0))


# Doubt travels.


def test_sound_data_stay_quiet():
    stages = results(two_stations())
    assert not doubtful(*stages)
    assert not warnings(*stages)


def test_doubt_travels_down_a_channel_and_not_up_it():
    test = replace(two_stations(), models=("tanks_in_series", PLAIN))
    fits, simulated = results(test, in_doubt(test, "upper"))
    below = {("dye", "lower", PLAIN), ("dye", "lower", "mass_budget")}
    below |= {("nitrate", "lower", FROM_MODEL), ("dye", "", PLAIN), ("dye", "", "tanks_in_series")}
    above = {("dye", "upper", PLAIN), ("dye", "upper", "tanks_in_series")}
    assert doubtful(fits, simulated) == above | below
    assert not warnings(fits, simulated)
    below.add(("dye", "lower", "tanks_in_series"))
    below |= {("nitrate", "lower", "forecast"), ("nitrate", "lower", FROM_CURVE)}
    assert doubtful(*results(test, in_doubt(test, "lower"))) == below


def test_doubt_travels_from_a_measured_inlet_and_to_the_posterior():
    test = replace(two_stations(), inlet_station="upper", sampling=Sampling(posterior=100))
    fits, _ = results(test, in_doubt(test, "upper"))
    assert {model for *_, model in doubtful(fits)} == {PLAIN, "mass_budget", "posterior"}


def test_doubt_travels_to_a_reactive_tracer():
    reactive = stream_curve(tracer="gas", decay_rate=2e-3)
    test = stream(stream_curve(), reactive, hydraulics_from={"gas": "dye"})
    fits, _ = results(test, in_doubt(test, "outlet"))
    assert {("gas", "outlet", "first_order_loss"), ("gas", "outlet", "mass_budget")} <= doubtful(
        fits
    )


def test_a_doubtful_variance_does_not_spoil_a_fit():
    test = stream(stream_curve())
    assert not doubtful(*results(test, in_doubt(test, "outlet", "variance")))


def test_a_cut_tail_spoils_only_the_fit_that_the_readings_do_not_determine():
    test = stream(stream_curve(time=TIME[:28]), models=(PLAIN, "transient_storage"))
    fits, _ = results(test, in_doubt(test, "outlet", cause=Flag.TRUNCATED))
    assert by_name(fits.estimates, PLAIN)["area"].value == pytest.approx(2, rel=1e-3)
    marked = doubtful(fits, cause=Flag.TRUNCATED)
    assert {model for *_, model in marked} == {"transient_storage"}


def held_too_slow():
    return stream(stream_curve(parameters={"area": Constraint(4.0), "dispersion": Constraint(0.5)}))


def test_a_poor_leading_fit_is_a_doubt():
    fits, simulated = results(held_too_slow())
    (warning,) = warnings(fits, simulated)
    assert warning.cause == Flag.POOR_FIT
    assert warning.effect == pytest.approx(1, rel=0.05)  # the mean time is twice the true one
    assert warning.remedy.startswith("model: {fit: [")
    assert doubtful(simulated, cause=Flag.POOR_FIT) == {("nitrate", "outlet", FROM_MODEL)}


@pytest.mark.parametrize(("effect", "causes"), [(3.0, []), (0.3, [Flag.POOR_FIT])])
def test_a_poor_fit_is_a_symptom_only_of_a_graver_doubt(effect, causes):
    test = held_too_slow()
    stages = results(test, in_doubt(test, "outlet", effect=effect))
    assert doubtful(*stages)
    assert [note.cause for note in warnings(*stages)] == causes


def test_a_long_baseline_does_not_dilute_a_missed_peak():
    held = {"dispersion": Constraint(8.0)}
    fits, _ = results(stream(stream_curve(time=np.linspace(1, 4000, 400), parameters=held)))
    (warning,) = warnings(fits)
    assert warning.cause == Flag.POOR_FIT
    assert "below the readings" in warning.text


def test_scatter_alone_makes_no_fit_poor():
    clean = stream_curve(time=np.linspace(100, 400, 300)).readings
    value = clean.value * np.random.default_rng(0).normal(1, 0.35, 300)
    fits, _ = results(stream(curve(clean.time, value, distance=100.0, window=(100, 400))))
    assert by_name(fits.estimates, PLAIN)["rmse"].value > 0.1 * value.max()
    assert not flagged(fits, Flag.POOR_FIT)


def test_an_impossible_velocity_is_a_doubt():
    """The distance is a thousand times too long."""
    fits, _ = results(stream(replace(stream_curve(), distance=1e5)))
    assert Flag.IMPOSSIBLE_VALUE in by_name(fits.estimates, PLAIN)["velocity"].flags


def test_a_key_number_that_the_readings_leave_open_is_a_doubt():
    """With the amount free too, a loss only trades with the velocity."""
    free = {"decay_rate": Constraint(), "mass_factor": Constraint(low=0.01, high=100)}
    test = stream(stream_curve(decay_rate=2e-3, parameters=free))
    fits = stage.fit_models(test, analyse_residence(test, intervals=False))
    rows = by_name(fits.estimates, PLAIN)
    assert {Flag.DOUBTFUL, Flag.UNDERDETERMINED} <= set(rows["decay_rate"].flags)
    assert Flag.DOUBTFUL not in rows["dispersion"].flags


def test_a_remedy_that_does_not_help_is_not_offered(monkeypatch):
    refine = reaches.refine
    monkeypatch.setattr(reaches, "refine", lambda *x: replace(refine(*x), converged=False))
    (warning,) = warnings(fitted(stream(stream_curve())))
    assert (warning.cause, warning.remedy) == (Flag.NOT_CONVERGED, "")


def test_a_search_that_does_not_converge_is_one_doubt(monkeypatch):
    refine = reaches.refine

    def converging_only_with_an_area_fixed(residuals, parameters, *rest):
        is_fixed = any(x.name.endswith("area") and x.fixed for x in parameters)
        return replace(refine(residuals, parameters, *rest), converged=is_fixed)

    monkeypatch.setattr(reaches, "refine", converging_only_with_an_area_fixed)
    fits, simulated = results(two_stations())
    (warning,) = warnings(fits, simulated)
    assert ("nitrate", "lower", FROM_MODEL) in doubtful(fits, simulated, cause=Flag.NOT_CONVERGED)
    name, value = warning.remedy.removeprefix("parameters: {").removesuffix("}").split(": ")
    assert (name, read_constraint(name, value)) == ("area", Constraint(fixed=2.0))


@pytest.mark.parametrize("is_sound", [True, False])
def test_linked_datasets_inherit_a_doubt(is_sound):
    test = stream(stream_curve())
    residence = in_doubt(test, "outlet", "variance" if is_sound else "mean_time")
    linked = test, residence, stage.fit_models(test, residence)
    of_profile = channel_link(linked, None, 100.0, SteadyFlows()).doubts
    of_chemograph = tracer_curve(linked, None).doubts
    for notes in (of_profile, of_chemograph):
        doubts = [(note.cause, note.effect) for note in notes if note.cause]
        assert doubts == ([] if is_sound else [(Flag.DRIFT, 0.3)])


# One model leads.


def tanks_basin(**settings):
    """Two tanks of 100 s each, behind a delay of 100 s, which no channel matches."""
    readings = curve(TIME, gamma.pdf(TIME, 2, loc=100, scale=100), distance=100.0)
    return stream(readings, length=100.0, models=("tanks_in_series", PLAIN), **settings)


def flagged(fits, flag):
    return {row.model for row in fits.estimates if flag in row.flags}


def test_the_model_that_is_recommended_leads_and_is_used():
    fits, simulated = results(tanks_basin())
    assert flagged(fits, Flag.LEADING) == flagged(fits, Flag.RECOMMENDED) == {"tanks_in_series"}
    forecast = by_name(simulated.estimates, FROM_MODEL)
    left = np.exp(-0.1) / 1.1**2
    assert forecast["outlet_concentration"].value == pytest.approx(left, rel=1e-4)
    assert forecast["reaction_share"].value == pytest.approx(1 - left, rel=1e-3)
    # What only a transport model gives is still there.
    assert [fit.model for fit in fits.transport("dye")] == [PLAIN]
    assert "dye" in fits.channels
    assert "outflow_share" in by_name(fits.estimates, "mass_budget")


def test_a_forecast_has_its_water_balance_without_a_transport_model():
    fits, simulated = results(tanks_basin(flows=Flows(1.0, outflow=0.97)))
    assert flagged(fits, Flag.LEADING) == flagged(fits, Flag.RECOMMENDED) == {"tanks_in_series"}
    assert "seepage_share" in by_name(simulated.estimates, FROM_MODEL)


# One failure costs one result.


@pytest.mark.parametrize(
    ("readings", "early_share"),
    [(201, 0.25), (121, 0.3)],
    ids=["the rough search oversteps", "the descent ends at the solver's limit"],
)
def test_a_curve_with_a_shoulder_is_fitted_by_every_model(readings, early_share):
    """Its storage fit runs towards a channel so thin that a spike outruns the storage zone."""
    days = np.linspace(0, 24, readings)
    value = early_share * gamma.pdf(days, 8, scale=0.25)
    value += (1 - early_share) * gamma.pdf(days, 12, scale=4.667 / 12)
    test = stream(curve(days, value, distance=200.0), length=200.0, models=DEFAULT_MODELS)
    fits, _ = results(replace(test, forecasts=()))
    assert tuple(fit.model for fit in fits.fits) == DEFAULT_MODELS
    assert np.isnan(by_name(fits.estimates, "transient_storage")["area"].low)


UNSOLVABLE = """\
    parameters: {dispersion: 1.0e-12 m^2/s}
compounds: {nitrate: {decay_rate: 1 1/d}}
simulations: [{name: Spill, mass: 1 kg, model: advection_dispersion}]
"""


@pytest.mark.parametrize("has_tanks", [True, False])
def test_a_model_that_cannot_be_fitted_costs_only_its_own_results(tmp_path, has_tanks):
    models = "" if has_tanks else "model: {fit: [advection_dispersion]}\n"
    result = analyze(write_g(tmp_path, G_DESCRIPTION + UNSOLVABLE + models), tmp_path / "out")
    assert result.exit_code == 0, result.output
    assert "advection-dispersion model could not be fitted" in result.output
    assert "simulation 'spill': it was not run" in result.output.lower()
    rows = read_summary(tmp_path / "out/summary.csv")
    assert rows["dye", "outlet", PLAIN, "rss"]["flag"] == Flag.FAILED
    assert rows["dye", "outlet", "moments", "mean_time"]["value"] == pytest.approx(86400, rel=1e-3)
    assert rows["nitrate", "outlet", "plug_flow", "removal"]["value"] == pytest.approx(
        1 - np.exp(-30 / 24)
    )
    removal = rows["nitrate", "outlet", "forecast", "removal"]
    assert removal["value"] == pytest.approx(1 - 1.25**-4, rel=1e-4)
    assert (("nitrate", "outlet", FROM_MODEL, "removal") in rows) == has_tanks
