"""The fit stage: hydraulics from the conservative tracers, then reactions from the others."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from wetfate.core.errors import InputError
from wetfate.core.failures import attempt
from wetfate.core.records import Note
from wetfate.kinds.tracer.fit.assemble import assemble, failed_models
from wetfate.kinds.tracer.fit.candidates import CandidateFits
from wetfate.kinds.tracer.fit.channel_models import fit_hydraulics, fit_reactions
from wetfate.kinds.tracer.fit.fit_doubts import FitInputs
from wetfate.kinds.tracer.fit.notes import second_stage_note, setup_notes
from wetfate.kinds.tracer.fit.station_fit import StationFit
from wetfate.kinds.tracer.fit.station_models import fit_station_model
from wetfate.kinds.tracer.models import REACTIVE_MODELS, TRACER_MODELS
from wetfate.kinds.tracer.models.model import ChannelModel, StationModel, TracerModel
from wetfate.kinds.tracer.records.data import TracerData
from wetfate.kinds.tracer.records.results import Fit, TracerFit, TracerMoments
from wetfate.kinds.tracer.setup.fit_setup import FitSetup, build_setup
from wetfate.kinds.tracer.site.columns import column_parameters
from wetfate.kinds.tracer.site.losses import compound_losses
from wetfate.kinds.tracer.uncertainty.input_errors import fits_with_input_errors
from wetfate.science.fitting.parameters import Values
from wetfate.science.kinetics.compounds import Kinetics
from wetfate.science.kinetics.rates import find_rates

# The usual models have up to five parameters, and an error needs one reading more.
_FEWEST_READINGS = 6
# As a fraction of the length of the record.
_AT_ONCE = 0.005


def fit_models(test: TracerData, residence: TracerMoments) -> TracerFit:
    """The fits of every tracer, and the rates that the compounds' properties predict."""
    test = residence.measured(test)
    rates, kinetics = find_rates(test.compounds, test.environment)
    result = TracerFit(
        estimates=tuple(rates.estimates),
        notes=tuple(rates.notes),
        kinetics=tuple(kinetics.values()),
    )
    if not test.models:
        return result
    conservative_first = sorted(test.tracers, key=lambda tracer: tracer in test.hydraulics_from)
    for tracer in conservative_first:
        result = result.joined(_fit_tracer(test, residence, tracer, result, kinetics))
    estimates = fits_with_input_errors(test, result.estimates)
    return replace(result, estimates=(*estimates, *column_parameters(test, estimates)))


def _fit_tracer(
    test: TracerData,
    residence: TracerMoments,
    tracer: str,
    earlier: TracerFit,
    kinetics: Mapping[str, Kinetics],
) -> TracerFit:
    source = test.hydraulics_from.get(tracer)
    listed = REACTIVE_MODELS if source else test.models
    with attempt() as failure:
        setup, notes = _without_short_records(build_setup(test, residence, tracer))
    if failure.reason:
        return failed_models(test, residence, tracer, dict.fromkeys(listed, failure.reason))
    if not setup.stations:
        return TracerFit(notes=tuple(notes))

    conservative: list[Fit] = []
    if source:
        _check_transport_is_asked_for(test, setup, tracer, source)
        conservative = earlier.transport(source)
        if not conservative:
            reason = f"no transport model was fitted to {source}"
            return failed_models(test, residence, tracer, dict.fromkeys(listed, reason))
        setup = setup.on_hydraulics(conservative)
        notes.append(second_stage_note(tracer, conservative))

    own_kinetics = kinetics.get(tracer, Kinetics(tracer))

    def fit_in(other: FitSetup, listed: Sequence[str], richer: Sequence[str] = ()) -> CandidateFits:
        fitter = partial(_fit_model, test, residence, other, conservative, own_kinetics)
        return CandidateFits(fitter, listed, richer)

    def refit(model: TracerModel, other: FitSetup) -> list[StationFit]:
        return fit_in(other, [model.name]).by_model.get(model.name, [])

    candidates = fit_in(setup, listed, () if source else _richer_models(test, setup))
    notes += setup_notes(test, tracer, setup, candidates.by_model)

    result = TracerFit(notes=tuple(notes))
    if selected := candidates.selected(needs_channel=_needs_channel(test, setup, tracer, kinetics)):
        candidates.profile()
        inputs = FitInputs(
            test=test, residence=residence, setup=setup, earlier=earlier, refit=refit
        )
        result = result.joined(assemble(tracer, candidates, selected, inputs, own_kinetics))
    return result.joined(failed_models(test, residence, tracer, candidates.failures))


def _richer_models(test: TracerData, setup: FitSetup) -> list[str]:
    """The models to try where needed. Over several reaches, only a channel model will do."""
    names = []
    for name in test.richer_models:
        if isinstance(TRACER_MODELS[name], ChannelModel):
            applies = not _arrives_at_once(setup)
        else:
            applies = len(setup.reach_ends) <= 1
        if applies:
            names.append(name)
    return names


def _arrives_at_once(setup: FitSetup) -> bool:
    """Whether a slug is at some station as soon as it went in.

    No channel is behind such a curve, and solving for one takes a hundred times as long.
    """
    return bool(setup.inlet.impulse) and any(
        min(station.lags) < _AT_ONCE * station.excess.time[-1] for station in setup.reach_ends
    )


def _without_short_records(setup: FitSetup) -> tuple[FitSetup, list[Note]]:
    """The setup less any station with too few readings, and a warning for each of those."""
    kept = []
    notes = []
    for station in setup.stations:
        if len(station.real_time) >= _FEWEST_READINGS:
            kept.append(station)
        else:
            text = f"no model was fitted, as that needs {_FEWEST_READINGS} readings in the window."
            notes.append(Note(text, station.curve.name, warning=True))
    return replace(setup, stations=tuple(kept)), notes


def _check_transport_is_asked_for(
    test: TracerData, setup: FitSetup, tracer: str, source: str
) -> None:
    listed = any(isinstance(TRACER_MODELS[name], ChannelModel) for name in test.models)
    placed = any(curve.distance for curve in test.downstream_order(source))
    if not (listed and placed and setup.reach_ends):
        raise InputError(
            f"compounds.{tracer}: its loss and sorption need a transport fit to {source}. Add "
            "site.length or the curves' distances, and check model.fit."
        )


def _fit_model(
    test: TracerData,
    residence: TracerMoments,
    setup: FitSetup,
    conservative: Sequence[Fit],
    kinetics: Kinetics,
    model: TracerModel,
    simpler: Mapping[str, Values],
) -> list[StationFit]:
    """One model's fits, going downstream. A channel model without distances has none."""
    if isinstance(model, StationModel):
        return [
            fit_station_model(model, setup, station, simpler.get(station.name, {}))
            for station in setup.stations
        ]
    assert isinstance(model, ChannelModel)
    if not setup.reach_ends:
        return []
    if model.reactive:
        return fit_reactions(model, setup, test, residence, conservative, kinetics, simpler)
    return fit_hydraulics(model, setup, test, simpler)


def _needs_channel(
    test: TracerData, setup: FitSetup, tracer: str, kinetics: Mapping[str, Kinetics]
) -> bool:
    """Whether the dataset asks something of a tracer that only a transport model can answer."""
    if len(setup.reach_ends) > 1 or tracer in test.hydraulics_from.values():
        return True
    if test.sampling.posterior or test.sampling.monte_carlo:
        return True
    for forecast in test.forecasts:
        losses = compound_losses(forecast, kinetics[forecast.name], test.environment)
        if forecast.tracer == tracer and losses.differ_by_zone:
            return True
    return False
