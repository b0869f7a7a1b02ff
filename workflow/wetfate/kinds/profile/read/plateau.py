"""The plateau of a constant-rate addition, from the samples along a reach and their backgrounds."""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.lengths import same_length, snapped
from wetfate.core.quantities import MASS_CONCENTRATION
from wetfate.core.records import Line, Note
from wetfate.kinds.profile.read.flows import read_flows
from wetfate.kinds.profile.read.samples import Sample, along_path, read_samples
from wetfate.kinds.profile.read.stream import read_stream
from wetfate.kinds.profile.records import PlateauSolute, PlateauSurvey, ProfileData
from wetfate.kinds.profile.schema import ProfileCompoundKeys, ProfileDescription, SampleTable
from wetfate.kinds.tracer.records.results import Fitted
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.tables.headers import find_name
from wetfate.readers.units.conversion import to_si

# The names, in lower case, by which a solute is known for a gas.
_GASES = {
    "SF6": ("sf6", "sulfur hexafluoride", "sulphur hexafluoride"),
    "propane": ("propane", "c3h8"),
    "He": ("he", "helium"),
    "Ar": ("ar", "argon"),
    "O2": ("o2", "oxygen"),
    "CO2": ("co2", "carbon dioxide"),
    "CH4": ("ch4", "methane"),
    "N2O": ("n2o", "nitrous oxide"),
}
# Streams hold next to none of these, so that their background needs no word.
_ARTIFICIAL_GASES = ("SF6", "propane")


def read_plateau(
    description: ProfileDescription, files: DatasetFiles, tracer_results: Fitted | None
) -> ProfileData:
    """The survey of a plateau, in SI units. `tracer_results` are those of any linked test."""
    samples = _read_all(description.samples, description, files)
    background_tables = [*description.background_samples, *_background_columns(description)]
    backgrounds = _read_all(background_tables, description, files)
    flows = read_flows(description, files)
    try:
        samples = _without_excluded(_on_shared_stations(samples), description, files)
        solutes = _solutes(description, samples, backgrounds)
        tracer = _take_tracer(description, solutes)
        stream = read_stream(description, flows, tracer_results, files.notes)
    except InputError as error:
        raise InputError(f"{files.path}: {error}") from None
    return ProfileData(
        channel=None,
        length=max(sample.distance for sample in samples),
        stations=description.stations,
        profiles=(),
        plateau=PlateauSurvey(solutes=tuple(solutes.values()), tracer=tracer, stream=stream),
        **files.provenance(),
    )


def _read_all(
    tables: Sequence[SampleTable], description: ProfileDescription, files: DatasetFiles
) -> list[Sample]:
    # Distances count from the injection, so that the length of the reach sets them no limit.
    return [sample for table in tables for sample in read_samples(table, description, inf, files)]


def _background_columns(description: ProfileDescription) -> Iterator[SampleTable]:
    """Each column of backgrounds that stands beside samples, as a table of its own."""
    for table in description.samples:
        if not (table.background and table.concentration):
            continue
        compounds = table.concentration.columns or [table.compound]
        columns = table.background.columns or [table.background.column]
        for compound, column in zip(compounds, columns, strict=True):
            values = table.concentration.model_copy(update={"column": column, "columns": ()})
            # Any column of remarks is that of the samples.
            keys = {"compound": compound, "concentration": values, "remark": None}
            yield table.model_copy(update=keys)


def _on_shared_stations(samples: Sequence[Sample]) -> list[Sample]:
    """The samples, with distances that differ only by the rounding of their units made equal."""
    stations: list[float] = []
    for distance in dict.fromkeys(sample.distance for sample in samples):
        stations.append(snapped(distance, stations))
    return [sample._replace(distance=snapped(sample.distance, stations)) for sample in samples]


def _without_excluded(
    samples: list[Sample], description: ProfileDescription, files: DatasetFiles
) -> list[Sample]:
    sampled = [f"{distance:g} m" for distance in sorted({sample.distance for sample in samples})]
    for place in description.exclude:
        name = find_name(place, description.stations)
        try:
            distance = description.stations[name] if name else to_si(place, "m")
        except InputError:
            distance = inf
        kept = [sample for sample in samples if not same_length(sample.distance, distance)]
        if len(kept) == len(samples):
            hint = did_you_mean(place, [*description.stations, *sampled])
            raise InputError(f"exclude: there are no samples at '{place}'. {hint}")
        files.notes.append(Note(f"The samples at {place} are excluded, as listed under 'exclude'."))
        samples = kept
    if not samples:
        raise InputError("exclude: leaves no samples.")
    return samples


def _solutes(
    description: ProfileDescription, samples: Sequence[Sample], backgrounds: Sequence[Sample]
) -> dict[str, PlateauSolute]:
    names = list(dict.fromkeys(sample.compound for sample in samples))
    for name in description.compounds:
        if name not in names:
            raise InputError(f"compounds.{name} has no samples. {did_you_mean(name, names)}")
    for sample in backgrounds:
        if not find_name(sample.compound, names):
            hint = did_you_mean(sample.compound, names)
            raise InputError(f"background_samples: '{sample.compound}' has no samples. {hint}")
    return {
        name: _solute(
            name,
            description.compounds.get(name, ProfileCompoundKeys()),
            [sample for sample in samples if sample.compound == name],
            [sample for sample in backgrounds if find_name(sample.compound, names) == name],
        )
        for name in names
    }


def _solute(
    name: str, given: ProfileCompoundKeys, samples: list[Sample], backgrounds: list[Sample]
) -> PlateauSolute:
    units = sorted({sample.unit for sample in (*samples, *backgrounds)})
    if len(units) > 1:
        raise InputError(
            f"{name} is given in two kinds of unit, {units[0]} and {units[1]}. Use one kind for "
            "all its samples and ambient concentrations."
        )
    gas = _gas_named(name, given)
    background = along_path(backgrounds) if backgrounds else None
    if isinstance(given.background, str):
        if backgrounds:
            raise InputError(f"compounds.{name}.background: its samples give one too. Keep one.")
        background = _uniform(_typed_background(name, given.background, units[0]), units[0])
    elif not backgrounds and gas in _ARTIFICIAL_GASES:
        background = _uniform(0.0, units[0])
    return PlateauSolute(
        name=name,
        title=given.label or name,
        samples=along_path(samples),
        background=background,
        gas=gas,
        schmidt_number=given.schmidt_number,
        synthetic=any(sample.synthetic for sample in samples),
    )


def _gas_named(name: str, given: ProfileCompoundKeys) -> str:
    """The gas that a solute is, or nothing if it is none."""
    spelling = (given.gas or name).casefold().replace("_", " ")
    known = next((gas for gas, spellings in _GASES.items() if spelling in spellings), "")
    if known:
        return known
    if given.schmidt_number:
        return given.gas or name
    if given.gas:
        raise InputError(
            f"compounds.{name}.gas: '{given.gas}' is not known. {did_you_mean(given.gas, _GASES)} "
            "For another gas, give its 'schmidt_number'."
        )
    return ""


def _typed_background(name: str, text: str, unit: str) -> float:
    try:
        value = to_si(text, unit, "mg/L" if unit == MASS_CONCENTRATION else unit)
    except InputError as error:
        raise InputError(f"compounds.{name}.background: {error}") from None
    if value < 0:
        raise InputError(f"compounds.{name}.background: must not be negative.")
    return value


def _uniform(background: float, unit: str) -> Line:
    return Line("distance", np.zeros(1), np.array([background]), unit)


def _take_tracer(
    description: ProfileDescription, solutes: dict[str, PlateauSolute]
) -> PlateauSolute | None:
    """The conservative tracer, which is removed from the `solutes`."""
    given = description.conservative_tracer
    if not given:
        return None
    name = find_name(given, solutes)
    if not name:
        hint = did_you_mean(given, solutes)
        raise InputError(f"conservative_tracer: '{given}' has no samples. {hint}")
    if len(solutes) == 1:
        raise InputError("samples: add a nutrient or a gas beside the conservative tracer.")
    return solutes.pop(name)
