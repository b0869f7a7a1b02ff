"""From a dataset.yaml of kind `tracer`, and its files, to TracerData."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.quantities import MASS_CONCENTRATION
from wetfate.core.records import Series, WaterTerm
from wetfate.kinds.tracer.read.calibration import read_calibrated
from wetfate.kinds.tracer.read.collection import as_at_the_station
from wetfate.kinds.tracer.read.curve import read_curve
from wetfate.kinds.tracer.read.injection import dose_notes, read_injection, with_pump_rate_chosen
from wetfate.kinds.tracer.records.data import (
    Flow,
    Flows,
    Forecast,
    ReleaseScenario,
    Sampling,
    TracerData,
)
from wetfate.kinds.tracer.schema.description import TracerDescription
from wetfate.kinds.tracer.schema.models import Simulation
from wetfate.readers.compounds.properties import read_compound, read_environment
from wetfate.readers.dataset import read_dataset
from wetfate.readers.description import site_schema
from wetfate.readers.description.raw import DescriptionOrPath
from wetfate.readers.description.water_schema import WaterFile
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.series.flow_request import FlowPeriod
from wetfate.readers.series.flows import as_broken_line, read_water_term
from wetfate.readers.time.time_column import Origin
from wetfate.science.rtd.moments import merge_repeats


def read_tracer_test(raw: DescriptionOrPath, downloads: Path) -> TracerData:
    """The tracer test that a description gives, in SI.

    Its times are seconds since the injection. Files that it names by address go in `downloads`.
    """
    return read_dataset(raw, TracerDescription, downloads, _tracer_test)


def _tracer_test(description: TracerDescription, files: DatasetFiles) -> TracerData:
    injection = with_pump_rate_chosen(description.injection, files.interpretation)
    model = description.model
    origin = files.origin(injection.time, "injection.time")
    by_key = {f"{files.path}: curves[{index}]": x for index, x in enumerate(description.curves, 1)}
    read = partial(read_curve, description, files=files, origin=origin)
    recorded = [read_calibrated(x, files, key, partial(read, key=key)) for key, x in by_key.items()]
    files.notes.extend(dose_notes(injection))
    last_reading = max(abs(float(curve.readings.time[-1])) for curve in recorded)
    period = FlowPeriod(origin, last_reading, is_test=True, start_name="the injection")
    flows = _flows(description.flow, description.site.surface_area, files, period)
    curves = tuple(
        as_at_the_station(curve, given, flows, files.notes, key)
        for curve, (key, given) in zip(recorded, by_key.items(), strict=True)
    )
    scenarios = tuple(
        _scenario(simulation, curves[0].tracer, files, origin)
        for simulation in description.simulations
    )
    environment = read_environment(description.environment, description.site, files)
    compounds = tuple(
        read_compound(name, compound, files) for name, compound in description.compounds.items()
    )
    try:
        forecasts = _forecasts(description)
    except InputError as error:
        raise InputError(f"{files.path}: {error}") from None
    return TracerData(
        curves=curves,
        injection=read_injection(injection, curves, origin, files),
        flows=flows,
        length=description.site.length,
        volume=description.site.water_volume,
        models=model.fit,
        richer_models=model.richer_models,
        least_squares=model.least_squares,
        inlet_condition=model.inlet,
        inlet_station=description.inlet_station,
        domain_length=description.domain_length,
        unbounded=model.domain_length == "unbounded",
        scenarios=scenarios,
        width=description.site.width,
        environment=environment,
        compounds=compounds,
        hydraulics_from=description.hydraulics_from,
        sampling=Sampling(**dict(description.sampling)),
        forecasts=forecasts,
        errors=description.errors.of_logarithms(),
        surface_area=description.site.surface_area,
        bulk_volume=description.site.bulk_volume,
        is_column=bool(description.site.diameter) or any(curve.is_relative for curve in curves),
        **files.provenance(),
    )


def _flows(
    given: site_schema.WaterBudgetKeys, area: float | None, files: DatasetFiles, period: FlowPeriod
) -> Flows:
    terms: dict[str, float | WaterTerm] = {}
    for name in ("inflow", "outflow", "evaporation", "lateral_inflow"):
        term = getattr(given, name)
        if isinstance(term, WaterFile):
            term = read_water_term(name, term, area, period, files, terms.get("inflow", 0.0))
        if term is not None:
            terms[name] = term
    flows: dict[str, Flow] = {
        name: as_broken_line(term) if isinstance(term, WaterTerm) else term
        for name, term in terms.items()
    }
    return Flows(**flows, stations=given.stations)


def _forecasts(description: TracerDescription) -> tuple[Forecast, ...]:
    """A forecast for each compound. One that was itself a tracer has it only on request."""
    conservative = description.conservative_tracers
    temperature = description.environment.temperature
    forecasts = []
    for name, compound in description.compounds.items():
        is_forecast_unasked = name not in description.tracers and bool(description.model.fit)
        if not (compound.asks_for_a_forecast or is_forecast_unasked):
            continue
        tracer = compound.hydraulics_from or conservative[0]
        if tracer not in conservative:
            raise InputError(
                f"compounds.{name}.hydraulics_from must name a conservative tracer. "
                f"{did_you_mean(tracer, conservative)}"
            )
        forecasts.append(compound.forecast(name, tracer, description.site, temperature))
    return tuple(forecasts)


def _scenario(
    given: Simulation, first_tracer: str, files: DatasetFiles, origin: Origin
) -> ReleaseScenario:
    """A simulation's inlet: a slug, a step, or a series from its file."""
    scenario = ReleaseScenario(
        name=given.name,
        tracer=given.tracer or first_tracer,
        mass=given.mass,
        concentration=given.concentration,
        duration=given.duration,
        until=given.until,
        model=given.model,
    )
    form = given.series
    if form is None:
        return scenario
    # Elapsed times are the scenario's own; clock times count from the injection, as everywhere.
    start = 0.0 if form.time.unit or form.time.interval else origin
    size = files.size_by_mass(form.value.unit, MASS_CONCENTRATION, scenario.tracer)
    rows = files.readings(form, form.value, start)
    series = Series(rows.time, rows.value * size, MASS_CONCENTRATION)
    return replace(scenario, series=merge_repeats(series))
