"""The fit stage: hydraulics from the conservative tracers, then reactions from the others."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from wetfate.errors import InputError
from wetfate.kinetics.compounds import Kinetics
from wetfate.kinetics.rates import find_rates
from wetfate.quantities import unit_of
from wetfate.records import Estimate, Note, Uncertain
from wetfate.tracer import fit_checks
from wetfate.tracer.experiment import Model, TracerTest
from wetfate.tracer.hydraulic_fit import fit_hydraulics
from wetfate.tracer.pathways import pathway_shares
from wetfate.tracer.reactive_fit import fit_reactions
from wetfate.tracer.results import Fit, Fits, Residence
from wetfate.tracer.route import Route, build_route
from wetfate.tracer.station_fit import StationFit, fits_better, is_doubtful, without_evidence
from wetfate.tracer.tanks_fit import fit_tanks

# The largest model has five parameters, and an error needs one reading more.
_FEWEST_READINGS = 6
_STORAGE = ("storage_area", "exchange_rate", "storage_ratio", "damkohler", "f_mean", "f_med")
_SORPTION = ("sorption_capacity", "sorption_rate", "sorbent_concentration")


@dataclass
class _Candidates:
    """The fits of one tracer by model, and the simplest model that the readings call for."""

    by_model: dict[Model, list[StationFit]] = field(default_factory=dict)
    preferred: Model | None = None


def fit_models(test: TracerTest, residence: Residence) -> Fits:
    rates, kinetics = find_rates(test.compounds, test.environment)
    found = Fits((), tuple(rates.estimates), tuple(rates.notes), tuple(kinetics.values()))
    for tracer in (
        sorted(test.tracers, key=test.hydraulics_from.__contains__) if test.models else ()
    ):
        more = _fit_tracer(test, residence, tracer, found, kinetics.get(tracer))
        found = replace(
            found,
            fits=found.fits + more.fits,
            estimates=found.estimates + more.estimates,
            notes=tuple(dict.fromkeys(found.notes + more.notes)),
            channels=found.channels | more.channels,
        )
    return found


def _fit_tracer(
    test: TracerTest, residence: Residence, tracer: str, earlier: Fits, kinetics: Kinetics | None
) -> Fits:
    route = build_route(test, residence, tracer)
    short = [s for s in route.stations if len(s.excess.time) < _FEWEST_READINGS]
    text = f"no model was fitted, as that takes {_FEWEST_READINGS} readings in the window."
    notes = [Note(text, station.curve.name, warning=True) for station in short]
    route = replace(route, stations=tuple(s for s in route.stations if s not in short))
    if not route.stations:
        return Fits(notes=tuple(notes))

    if source := test.hydraulics_from.get(tracer):
        conservative = [fit for fit in earlier.preferred(source) if fit.inlet_condition]
        if not conservative or not route.reach_ends:
            raise InputError(
                f"compounds.{tracer}: its loss and sorption need a transport fit to {source}. Add "
                "site.length or the curves' distances, and check model.fit."
            )
        route = route.on_hydraulics(conservative)
        candidates = _reactive(route, conservative, kinetics or Kinetics(tracer))
        notes.append(fit_checks.second_stage_note(tracer, conservative))
    else:
        candidates = _conservative(test, route)
    notes += fit_checks.route_notes(test, tracer, route, candidates.by_model)

    fits: list[Fit] = []
    estimates: list[Estimate] = []
    channels = {}
    for model, results in candidates.by_model.items():
        preferred = model == candidates.preferred
        for result in results:
            fits.append(_record(route, residence, model, result, preferred))
            flags = fit_checks.fit_flags(route, result, fits[-1])
            estimates += _estimates(fits[-1], result, flags)
            notes += fit_checks.fit_warnings(fits[-1], result, flags)
        if preferred and model != "tanks_in_series":
            row, shares = (
                (tracer, fits[-1].station, "mass_budget"),
                pathway_shares(route, results, kinetics),
            )
            estimates += [
                Estimate(*row, name, share, flags=flags) for name, share in shares.items()
            ]
            if route.flow_known and not source:
                channels[tracer] = route.with_values([result.values for result in results])
    return Fits(tuple(fits), tuple(estimates), tuple(notes), channels=channels)


def _conservative(test: TracerTest, route: Route) -> _Candidates:
    found, models = _Candidates(), test.models
    if "tanks_in_series" in models:
        found.by_model["tanks_in_series"] = [
            fit_tanks(route, station) for station in route.stations
        ]
        found.preferred = "tanks_in_series"
    if not route.reach_ends or set(models) == {"tanks_in_series"}:
        return found

    plain = fit_hydraulics(test, route)
    if "advection_dispersion" in models:
        found.by_model["advection_dispersion"], found.preferred = plain, "advection_dispersion"
    if "transient_storage" in models:
        storage, needed = _judged(fit_hydraulics(test, route, plain), plain, _STORAGE)
        found.by_model["transient_storage"] = storage
        # A storage zone of no definite size is only a sink for tracer that went missing.
        definite = any(
            need and not (is_doubtful(fit, "storage_ratio") or is_doubtful(fit, "mass_factor"))
            for fit, need in zip(storage, needed, strict=True)
        )
        if definite or "advection_dispersion" not in models:
            found.preferred = "transient_storage"
    return found


def _reactive(route: Route, conservative: Sequence[Fit], kinetics: Kinetics) -> _Candidates:
    loss = fit_reactions(route, conservative, kinetics)
    sorption, needed = _judged(fit_reactions(route, conservative, kinetics, loss), loss, _SORPTION)
    preferred: Model = "kinetic_sorption" if any(needed) else "first_order_loss"
    return _Candidates({"first_order_loss": loss, "kinetic_sorption": sorption}, preferred)


def _judged(
    fits: Sequence[StationFit], simpler: Sequence[StationFit], process: tuple[str, ...]
) -> tuple[list[StationFit], list[bool]]:
    """The fits, with a `process` marked wherever it is not needed, and whether each needs it.

    The first two names of a process are its size and its rate. Where the user has fixed both, it
    is needed unless one of them is zero.
    """

    def needs(fit: StationFit, other: StationFit) -> bool:
        if fit.free == other.free:
            return all(fit.values[name] > 0 for name in process[:2])
        return fits_better(fit, other)

    needed = [needs(*pair) for pair in zip(fits, simpler, strict=True)]
    marked = [
        x if need else without_evidence(x, process) for x, need in zip(fits, needed, strict=True)
    ]
    return marked, needed


def _record(
    route: Route, residence: Residence, model: Model, fit: StationFit, preferred: bool
) -> Fit:
    curve = fit.station.curve
    fitted = replace(residence.pulse(curve).excess, value=fit.fitted)
    record = Fit(curve.tracer, curve.station, model, dict(fit.values), fitted, preferred)
    if model == "tanks_in_series":
        return record
    return replace(
        record,
        inlet_condition=route.channel.inlet_condition,
        outlet_condition=route.channel.conditions[1],
        distance=curve.distance,
        unsteady=fit.unsteady,
        shortfall=fit.values["mass_factor"] if fit.station.amount_known else 1.0,
    )


def _estimates(record: Fit, fit: StationFit, flags: tuple[str, ...]) -> list[Estimate]:
    found = fit.estimates | {"rss": Uncertain(fit.rss), "rmse": Uncertain(fit.rmse)}
    return [
        replace(x, flags=x.flags + flags).as_estimate(
            record.tracer, record.station, record.model, name, unit_of(name, record.fitted.unit)
        )
        for name, x in found.items()
        if name != "mass_factor" or fit.station.amount_known
    ]
