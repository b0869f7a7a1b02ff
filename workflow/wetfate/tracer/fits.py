"""The fit stage: every model to every tracer, with the checks that go with each fit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import sqrt

from wetfate.fitting.uncertainty import Uncertain, improves, lag_one_correlation
from wetfate.phrases import listed, number, percent
from wetfate.quantities import MODELS, unit_of
from wetfate.records import Estimate, Note
from wetfate.tracer.experiment import Model, TracerTest
from wetfate.tracer.results import Fit, Fits, Residence
from wetfate.tracer.route import MASS_TOLERANCE, Route, build_route
from wetfate.tracer.station_fit import PRECISION, StationFit
from wetfate.tracer.tanks_fit import fit_tanks
from wetfate.tracer.transport_fit import fit_transport
from wetfate.transport.reach import Channel

# The largest model has five parameters, and an error needs one reading more.
_FEWEST_READINGS = 6
_POOR_FIT = 0.1  # root-mean-square residual over the peak
_STORAGE = ("storage_area", "exchange_rate", "storage_ratio")


def fit_models(test: TracerTest, residence: Residence) -> Fits:
    fits: list[Fit] = []
    estimates: list[Estimate] = []
    notes: list[Note] = []
    for tracer in test.tracers if test.models else ():
        route = build_route(test, residence, tracer)
        short = [s for s in route.stations if len(s.excess.time) < _FEWEST_READINGS]
        text = f"no model was fitted, as that takes {_FEWEST_READINGS} readings in the window."
        notes += [Note(text, station.curve.name, warning=True) for station in short]
        route = replace(route, stations=tuple(s for s in route.stations if s not in short))
        if not route.stations:
            continue

        results, preferred = _fit_route(route, test.models)
        notes += _route_notes(test, tracer, route, results)
        for model, found in results.items():
            layout = None if model == "tanks_in_series" else route.layout
            conditions = (layout.inlet_condition, _outlet_condition(layout)) if layout else ()
            for result in found:
                curve = result.station.curve
                fitted = replace(residence.pulse(curve).excess, value=result.fitted)
                best = model == preferred
                fits.append(
                    Fit(
                        tracer, curve.station, model, dict(result.values), fitted, best, *conditions
                    )
                )
                flags = _flags(route, result, layout)
                estimates += _estimates(model, result, flags)
                notes += _warnings(model, result, flags, best)
    return Fits(tuple(fits), tuple(estimates), tuple(dict.fromkeys(notes)))


def _fit_route(
    route: Route, models: Sequence[Model]
) -> tuple[dict[Model, list[StationFit]], Model | None]:
    """The fits by model, and the simplest transport model that the data call for."""
    results: dict[Model, list[StationFit]] = {}
    if "tanks_in_series" in models:
        results["tanks_in_series"] = [fit_tanks(route, station) for station in route.stations]
    if not route.reach_ends or set(models) == {"tanks_in_series"}:
        return results, next(iter(results), None)

    plain = fit_transport(route)
    if "advection_dispersion" in models:
        results["advection_dispersion"] = plain
    if "transient_storage" not in models:
        return results, "advection_dispersion"

    storage = fit_transport(route, plain)
    needed = [_needs_storage(*pair) for pair in zip(plain, storage, strict=True)]
    results["transient_storage"] = [
        fit if need else _without_evidence(fit) for fit, need in zip(storage, needed, strict=True)
    ]
    # A storage zone of no definite size is only a sink for tracer that went missing.
    definite = [
        need and not any(_doubtful(fit, name) for name in ("storage_ratio", "mass_factor"))
        for fit, need in zip(storage, needed, strict=True)
    ]
    simple = "advection_dispersion" in models and not any(definite)
    return results, "advection_dispersion" if simple else "transient_storage"


def _needs_storage(plain: StationFit, storage: StationFit) -> bool:
    if storage.free == plain.free:  # the user has fixed the storage zone
        return storage.values["storage_area"] * storage.values["exchange_rate"] > 0
    count = len(storage.fitted)
    floor = count * (PRECISION * storage.station.peak) ** 2
    extra, freedom = storage.free - plain.free, count - storage.free
    return improves(plain.rss + floor, storage.rss + floor, extra, freedom)


def _without_evidence(fit: StationFit) -> StationFit:
    """Storage that does not improve the fit was fitted to noise, whatever its formal error."""
    estimates = dict(fit.estimates)
    for name in _STORAGE:
        if (found := estimates.get(name)) and "fixed" not in found.flags:
            flags = tuple(dict.fromkeys(("not_identifiable", *found.flags)))
            estimates[name] = Uncertain(found.value, flags=flags)
    return replace(fit, estimates=estimates)


def _doubtful(fit: StationFit, name: str) -> bool:
    return bool({"not_identifiable", "at_bound"} & {*fit.estimates[name].flags})


def _rmse(fit: StationFit) -> float:
    return sqrt(fit.rss / len(fit.fitted))


def _flags(route: Route, fit: StationFit, layout: Channel | None) -> tuple[str, ...]:
    """Flags on a whole fit, and the conditions that it used."""
    misfit = _rmse(fit) / fit.station.peak
    correlation = lag_one_correlation(fit.residuals)
    raised = {
        "not_converged": not fit.converged,
        "poor_fit": misfit > _POOR_FIT,
        "correlated_residuals": misfit > PRECISION
        and correlation > max(0.3, 2 / sqrt(len(fit.fitted))),
        "flow_weighted": route.budget.varies,
        "synthetic": fit.station.curve.synthetic,
    }
    conditions = (f"{layout.inlet_condition}_inlet", _outlet_condition(layout)) if layout else ()
    return (*(flag for flag, up in raised.items() if up), *conditions)


def _outlet_condition(layout: Channel) -> str:
    return "unbounded_outlet" if layout.unbounded else "zero_gradient_outlet"


def _estimates(model: Model, fit: StationFit, flags: tuple[str, ...]) -> Iterator[Estimate]:
    curve = fit.station.curve
    found = fit.estimates | {"rss": Uncertain(fit.rss), "rmse": Uncertain(_rmse(fit))}
    for quantity, x in found.items():
        if quantity != "mass_factor" or fit.station.amount_known:
            unit = unit_of(quantity, curve.readings.unit)
            row = (curve.tracer, curve.station, model, quantity)
            yield Estimate(*row, x.value, x.stderr, x.low, x.high, unit, x.flags + flags)


def _warnings(
    model: Model, fit: StationFit, flags: tuple[str, ...], preferred: bool
) -> Iterator[Note]:
    """Doubts about a model are warnings only if it is the one that the report leads with."""
    station, label = fit.station, MODELS[model].lower()

    def note(text: str, warning: bool = preferred) -> Note:
        return Note(text, station.curve.name, warning)

    if "not_converged" in flags:
        yield note(f"the {label} fit did not converge. Fix or bound some of its parameters.")
    if not preferred:
        return
    if "poor_fit" in flags:
        misfit = percent(_rmse(fit) / station.peak, 2)
        yield note(f"the {label} model misses the readings by {misfit} of the peak, on average.")
    doubtful = [
        name.replace("_", " ")
        for name in fit.values
        if name in fit.estimates and _doubtful(fit, name)
    ]
    if doubtful and model != "tanks_in_series":
        yield note(
            f"the readings do not determine the {listed(doubtful)} of the {label} model. Do not "
            "carry these values to another flow or site."
        )
    if "correlated_residuals" in flags:
        yield Note(
            "Some fits leave residuals that run in streaks. Their standard errors assume "
            "independent noise, and so are too small.",
            warning=True,
        )
    chosen_here = "mass_factor" not in station.curve.parameters and model != "tanks_in_series"
    if chosen_here and station.amount_known and "fixed" not in fit.estimates["mass_factor"].flags:
        yield note(
            f"the curve holds {percent(station.mass_factor)} of the tracer that the water budget "
            f"allows. That is more than {percent(MASS_TOLERANCE, 1)} off, so the fits scale the "
            f"mass ({label}: by {number(fit.values['mass_factor'])}). To use all of it, set "
            "'mass_factor: 1' under 'parameters'.",
            warning=False,
        )


def _route_notes(
    test: TracerTest, tracer: str, route: Route, results: dict[Model, list[StationFit]]
) -> Iterator[Note]:
    if route.budget.varies:
        yield Note(
            "The flow varies, so the models are fitted against the volume that has left, at the "
            "mean flow. That holds only if the volume of water is constant and mixing keeps pace "
            "with the flow.",
            warning=True,
        )
    if set(test.models) == {"tanks_in_series"}:
        return
    if route.layout is None or results.keys() <= {"tanks_in_series"}:
        yield Note("Add site.length, or each curve's distance, for the transport fits.")
        return
    for station in route.stations:
        if not any(station is end for end in route.reach_ends):
            text = "it has no distance of its own, so it was left out of the transport fits."
            yield Note(text, station.curve.name, warning=True)

    measured, layout = test.inlet_curve(tracer), route.layout
    source = f"the curve measured at {measured.station}" if measured else "the injection"
    end = f"a zero gradient {number(layout.edges[-1])} m below the inlet"
    yield Note(
        f"the transport models are fed by {source} through a {layout.inlet_condition} inlet, and "
        f"end with {'an unbounded channel' if layout.unbounded else end}.",
        tracer,
    )
    if not route.flow_known:
        yield Note("without a flow or a mass, the fits give velocities but no areas.", tracer)
    elif test.flows.inflow is None and test.flows.outflow is None:
        text = f"the fits use the discharge by dilution, {number(layout.inflow)} m³/s."
        yield Note(text, tracer)
