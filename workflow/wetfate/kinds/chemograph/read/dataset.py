"""From a dataset.yaml of kind `chemograph`, and its files, to ChemographData."""

from collections.abc import Callable
from functools import partial
from math import log1p
from pathlib import Path
from typing import Any

from wetfate.core.errors import InputError
from wetfate.core.formatting import duration
from wetfate.core.records import Note, WaterTerm
from wetfate.kinds.chemograph.read.models import read_models
from wetfate.kinds.chemograph.read.period import (
    MonitoringPeriod,
    monthly_water,
    read_clock,
    read_start,
    read_temperature,
)
from wetfate.kinds.chemograph.read.rates import CarriedRates, carried_rates
from wetfate.kinds.chemograph.read.samples import read_samples, read_solutes
from wetfate.kinds.chemograph.read.tracer import tracer_curve
from wetfate.kinds.chemograph.records import (
    TOTAL,
    BedSorbent,
    ChemographData,
    Model,
    Target,
    WeirRating,
)
from wetfate.kinds.chemograph.schema import compounds as schema_compounds
from wetfate.kinds.chemograph.schema import description as schema
from wetfate.kinds.chemograph.schema import forcing as schema_forcing
from wetfate.readers.dataset import read_dataset
from wetfate.readers.description.raw import DescriptionOrPath
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.series.flow_request import FlowPeriod
from wetfate.readers.series.flows import read_water_term
from wetfate.science.reactors.network import Network

_NON_DETECT_SHARES = {"zero": 0.0, "half": 0.5, "limit": 1.0}
_ROUNDING = 1e-9  # the same time in two units may differ by this share


def read_chemograph(
    raw: DescriptionOrPath, downloads: Path, linked: Callable[..., Any]
) -> ChemographData:
    """The chemograph that a description gives, in SI units.

    `linked` gives the results of the dataset that the description names, from its folder and kind.
    """
    return read_dataset(raw, schema.ChemographDescription, downloads, partial(_chemograph, linked))


def _chemograph(
    linked: Callable[..., Any], given: schema.ChemographDescription, files: DatasetFiles
) -> ChemographData:
    origin = read_start(given, files)
    sampled = read_samples(given, files, origin)
    clock = read_clock(given, files, origin, sampled)
    first, *others = read_solutes(given, sampled, clock, files)
    water = _water(given, files, clock)
    reverse_flows = _reverse_flows(given, files, clock)
    temperature = read_temperature(given.environment.temperature, files, clock)
    tracer_test = linked(given.hydraulics.dataset) if given.hydraulics else None
    pilot = linked(given.rates.dataset, "chemograph") if given.rates else None
    try:
        carried = carried_rates(given, *pilot) if pilot else CarriedRates()
        models = read_models(given, carried.values)
        _check_models(given, models, clock.duration)
        tracer = None
        if given.hydraulics and tracer_test:
            tracer = tracer_curve(tracer_test, given.hydraulics.tracer)
    except InputError as error:
        raise InputError(f"{files.path}: {error}") from None
    files.notes += carried.notes
    if given.models is None and first.outflow and not models:
        files.notes.append(Note("Add the site's area and depth for a rate coefficient."))
    network = given.given_network
    return ChemographData(
        compound=first.name,
        duration=clock.duration,
        step=clock.step,
        water=water,
        reverse_flows=reverse_flows,
        inflow=first.inflow,
        outflow=first.outflow,
        area=given.site.surface_area,
        volume=given.site.water_volume,
        weir=WeirRating(**dict(given.flow.weir)) if given.flow.weir else None,
        remainder=given.flow.remainder,
        non_detect_share=_NON_DETECT_SHARES[given.samples.non_detects],
        initial_concentration=first.initial_concentration,
        threshold=first.threshold,
        segments=tuple(sorted(given.samples.segments)),
        sorbents={name: _sorbent(keys) for name, keys in given.sorbents if keys},
        network=carried.network if network.plug_share is None else Network(**dict(network)),
        tanks=network.tanks,
        tanks_are_assumed=given.models is None and "tanks" not in given.network.model_fields_set,
        depth_spread=given.site.depth_spread,
        tracer=tracer,
        models=tuple(models),
        start=given.period.start if given.period else "",
        synthetic_flows=given.flow.synthetic,
        others=tuple(others),
        products={name: keys.product for name, keys in given.solutes.items() if keys.product},
        targets=_targets(given),
        temperature=temperature,
        between=given.samples.between,
        start_date=clock.start.isoformat() if clock.start else "",
        first_month=given.period.first_month if given.period else 1,
        typical_year=not given.period,
        given_rate_errors={
            name: log1p(keys.rate_error) for name, keys in given.solutes.items() if keys.rate_error
        },
        carried_rate_errors=carried.errors,
        carried_scatter=carried.scatter,
        carried_rivals=carried.rivals,
        synthetic_rates=carried.synthetic,
        **files.provenance(),
    )


def _water(
    given: schema.ChemographDescription, files: DatasetFiles, clock: MonitoringPeriod
) -> dict[str, float | WaterTerm]:
    """Each term of the water budget that was given, in m3/s."""
    area = given.site.surface_area
    period = FlowPeriod(clock.origin, clock.duration)
    water: dict[str, float | WaterTerm] = {}
    for name, term in given.flow.terms.items():
        if isinstance(term, schema_forcing.MonthlyWater):
            water[name] = monthly_water(name, term, area, files, clock)
        else:
            entering = water.get("inflow", 0.0)
            water[name] = read_water_term(name, term, area, period, files, entering)
    return water


def _reverse_flows(
    given: schema.ChemographDescription, files: DatasetFiles, clock: MonitoringPeriod
) -> dict[str, float | WaterTerm]:
    """What ran backwards at each two-way station, in m3/s."""
    period = FlowPeriod(clock.origin, clock.duration)
    return {
        name: read_water_term(name, term, given.site.surface_area, period, files, reverse=True)
        for name, term in given.flow.two_way.items()
    }


def _check_models(given: schema.ChemographDescription, models: list[Model], end: float) -> None:
    """Refuse models that do not suit the period, and keys that no model would use."""
    for model in models:
        if model.until and model.until > end * (1 + _ROUNDING):
            raise InputError(
                f"model '{model.name}': 'until' lies beyond the period, which lasts "
                f"{duration(end)}."
            )
    if _targets(given) and not models:
        raise InputError(
            "a 'target' needs a rate, and the site's area and depth. Give an 'areal_rate', "
            "samples.outflow to fit one to, or rates.dataset."
        )
    for name, keys in given.solutes.items():
        if keys.rate_error and keys.areal_rate is None and not given.models:
            raise InputError(
                f"{given.key_of(name)}rate_error is that of a given 'areal_rate'. A fitted rate "
                "brings its own, so remove it."
            )


def _targets(given: schema.ChemographDescription) -> dict[str, Target]:
    """The target of each compound that has one, and any for their sum."""
    settings = {name: keys.target for name, keys in given.solutes.items()}
    if given.compounds:
        settings[TOTAL] = given.target
    targets = {}
    for name, setting in settings.items():
        if isinstance(setting, schema_compounds.TargetKeys):
            targets[name] = Target(**setting.model_dump(exclude_none=True))
        elif setting:
            targets[name] = Target(average=setting, worst_month=setting)
    return targets


def _sorbent(keys: schema.Sediment | schema.Litter) -> BedSorbent:
    return BedSorbent(
        distribution_coefficient=keys.distribution_coefficient,
        reference=keys.at or 1.0,  # only a linear isotherm has none, and there it cancels
        exponent=keys.freundlich_exponent,
        decay_rate=keys.decay_rate,
        density=keys.bulk_density if isinstance(keys, schema.Sediment) else keys.inventory,
    )
