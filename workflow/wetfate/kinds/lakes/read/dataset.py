"""From a dataset.yaml of kind `lakes`, and its files, to LakesData."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.formatting import counted, listed
from wetfate.core.records import Constraint, Line, Note
from wetfate.kinds.lakes.read.dated import DatedSeries
from wetfate.kinds.lakes.read.forcing import read_forcing
from wetfate.kinds.lakes.read.surveys import BasinSurveys, read_surveys
from wetfate.kinds.lakes.records import (
    GIVEN,
    MIXED,
    FitPlan,
    LakeBasin,
    LakeScenario,
    LakesData,
    Stratification,
)
from wetfate.kinds.lakes.schema.basin import BasinKeys, StratificationKeys
from wetfate.kinds.lakes.schema.description import LakeScenarioKeys, LakesDescription
from wetfate.kinds.lakes.schema.forcing import FORCINGS, ForcingKeys
from wetfate.readers.dataset import read_dataset
from wetfate.readers.description.fields import Converter
from wetfate.readers.description.raw import DescriptionOrPath
from wetfate.readers.series.files import DatasetFiles


def read_lakes(raw: DescriptionOrPath, downloads: Path) -> LakesData:
    """The lakes that a description gives, checked and in SI units."""
    return read_dataset(raw, LakesDescription, downloads, _lakes)


def _lakes(description: LakesDescription, files: DatasetFiles) -> LakesData:
    surveys = read_surveys(description, files)
    try:
        basins = tuple(
            _basin(name, description, surveys.get(name, BasinSurveys()), files)
            for name in description.basins
        )
        fits = _fit_plans(description, basins)
        scenarios = tuple(_scenario(keys, basins, fits) for keys in description.scenarios)
    except InputError as error:
        raise InputError(f"{files.path}: {error}") from None

    first_year, last_year = description.years
    return LakesData(
        compound=description.compound,
        first_year=first_year,
        last_year=last_year,
        basins=basins,
        fits=fits,
        scenarios=scenarios,
        synthetic=bool(description.surveys and description.surveys.synthetic),
        **files.provenance(),
    )


def _basin(
    name: str, description: LakesDescription, surveys: BasinSurveys, files: DatasetFiles
) -> LakeBasin:
    keys = description.basins[name]
    first_year, last_year = description.years
    years = range(first_year, last_year + 1)
    forcing = {}
    monthly = []
    for key in FORCINGS:
        try:
            forcing[key], is_monthly = read_forcing(key, keys, name, years, files)
        except InputError as error:
            problem = str(error).removeprefix(f"{files.path}: ")
            raise InputError(f"basins.{name}.{key}: {problem}") from None
        if is_monthly:
            monthly.append(key)

    volumes = None
    if isinstance(keys.volume, float):
        volume = keys.volume
    else:
        volumes = DatedSeries(name, years, files).volumes(keys.volume)
        volume = float(_by_month(volumes).value.mean())

    flushing_rate = forcing.pop("flushing_rate")
    if keys.flushing_rate is not None:
        forcing["outflow"] = _outflow(flushing_rate, _by_month(volumes) if volumes else volume)
    # The other keys are fields of the record as they stand.
    converted = (*FORCINGS, "bounds", "volume", "stratification")
    constants = {key: value for key, value in keys if key not in converted}
    if keys.settling_velocity and keys.transformation_rate is None and not description.surveys:
        constants["transformation_rate"] = 0.0
        text = (
            "with no transformation_rate and no surveys, its transformation rate is assumed "
            "to be zero."
        )
        files.notes.append(Note(text, name))
    return LakeBasin(
        name=name,
        volume=volume,
        volumes=volumes,
        survey_span=surveys.span,
        survey_layer=(description.surveys and description.surveys.layer) or "",
        stratification=_stratification(keys),
        forcing=forcing,
        monthly=tuple(monthly),
        bounds=Constraint(low=keys.bounds.min, high=keys.bounds.max),
        samples=surveys.samples,
        errors=surveys.errors,
        start_assumed="initial_concentration" not in keys.model_fields_set,
        **constants,
    )


def _stratification(keys: BasinKeys) -> Stratification | None:
    given = keys.stratification
    if isinstance(given, StratificationKeys) and given.epilimnion < 1:
        return Stratification(*given.months, given.epilimnion, given.exchange_velocity)
    return MIXED if given else None


def _by_month(volumes: Line) -> Line:
    """The mean volume of the month that starts at each time."""
    return replace(volumes, x=volumes.x[:-1], value=(volumes.value[:-1] + volumes.value[1:]) / 2)


def _outflow(flushing_rate: float | Line, volume: float | Line) -> float | Line:
    rate, size = (x.value if isinstance(x, Line) else x for x in (flushing_rate, volume))
    for by_month in (flushing_rate, volume):
        if isinstance(by_month, Line):
            return replace(by_month, value=np.asarray(rate * size), unit="m3 s-1")
    return float(rate * size)


def _fit_plans(description: LakesDescription, basins: Sequence[LakeBasin]) -> tuple[FitPlan, ...]:
    """The fits that were asked for. By default, the basins without a rate are fitted together."""
    plans = [
        FitPlan(
            name=keys.name,
            groups=keys.basins,
            scale={str(pathway): factor for pathway, factor in keys.scale.items()},
            free_start=keys.free_start,
        )
        for keys in description.fits or ()
    ]
    without_rate = tuple(basin.name for basin in basins if basin.transformation_rate is None)
    if without_rate and not plans:
        plans = [FitPlan("fitted", groups=(without_rate,))]
    for plan in plans:
        _check_plan(plan, basins)
    if plans and plans[0].scale:
        raise InputError(
            f"fit '{plans[0].name}' is the one that the report uses, so it cannot have 'scale'. "
            "List another first."
        )
    return tuple(plans)


def _check_plan(plan: FitPlan, basins: Sequence[LakeBasin]) -> None:
    """Refuse a plan that leaves a basin with no rate or with two, or that has too few surveys."""
    by_name = {basin.name: basin for basin in basins}
    groups = [[by_name[name] for name in group if by_name[name].fitted] for group in plan.groups]
    fitted_names = [basin.name for group in groups for basin in group]
    for basin in basins:
        times_fitted = fitted_names.count(basin.name)
        if times_fitted > 1 or (times_fitted == 0 and basin.transformation_rate is None):
            raise InputError(
                f"fit '{plan.name}' must fit {basin.name} once, or else that basin needs a "
                "transformation_rate."
            )
    for group in groups:
        surveys = [basin.samples for basin in group if basin.samples]
        sample_count = sum(len(samples.x) for samples in surveys)
        unknowns = len(group) + (len(surveys) if plan.free_start else 0)
        if not group or sample_count < unknowns:
            names = listed([basin.name for basin in group]) or "no basin"
            raise InputError(
                f"fit '{plan.name}': {counted(sample_count, 'sample')} cannot determine the rates "
                f"of {names}. Add surveys, or give each a transformation_rate."
            )


def _scenario(
    keys: LakeScenarioKeys, basins: Sequence[LakeBasin], fits: Sequence[FitPlan]
) -> LakeScenario:
    usable_rates = [plan.name for plan in fits if not plan.scale]
    if all(basin.transformation_rate is not None for basin in basins):
        usable_rates.append(GIVEN)
    rates = keys.rates or usable_rates[0]
    if rates not in usable_rates:
        raise InputError(
            f"scenario '{keys.name}': it cannot use the rates '{rates}'. "
            f"{did_you_mean(rates, usable_rates)}"
        )
    volumes = {basin.name: basin.volume for basin in basins}
    forcing = {}
    for basin, changes in keys.basins.items():
        try:
            changed = _changed_forcing(changes, volumes[basin])
        except InputError as error:
            raise InputError(f"scenario '{keys.name}': basins.{basin}.{error}") from None
        if changed:
            forcing[basin] = changed
    first_year, last_year = keys.years
    return LakeScenario(
        name=keys.name,
        first_year=first_year,
        last_year=last_year,
        rates=rates,
        factors=tuple(sorted(keys.loads.items())),
        yearly_change=keys.yearly_change,
        forcing=forcing,
    )


def _changed_forcing(changes: ForcingKeys, volume: float) -> dict[str, float]:
    """The forcings that a scenario sets in one basin, in SI units and in order of name."""
    changed = {}
    for key in sorted(changes.model_fields_set):
        si_unit, usual_unit = FORCINGS[key]
        try:
            value = Converter(si_unit, usual_unit, "not negative")(getattr(changes, key))
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
        if key == "flushing_rate":
            changed["outflow"] = value * volume
        else:
            changed[key] = value
    return dict(sorted(changed.items()))
