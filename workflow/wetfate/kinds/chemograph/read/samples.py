"""The concentrations of each compound of a chemograph: sampled, stated, or found by difference."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, duration, listed
from wetfate.core.quantities import MASS_CONCENTRATION
from wetfate.core.records import Note, Series
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.chemograph.read.period import MonitoringPeriod, monthly_series, steady_series
from wetfate.kinds.chemograph.records import MonitoredSolute, Samples
from wetfate.kinds.chemograph.schema import compounds as schema_compounds
from wetfate.kinds.chemograph.schema import description as schema
from wetfate.kinds.chemograph.schema import forcing as schema_forcing
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.time.time_column import Origin

# By compound, and then by station.
Sampled = Mapping[str, Mapping[str, Samples]]

# The share of its limit that a non-detect counts as when it is subtracted.
_SUBTRACTED_NON_DETECT = 0.5


def read_samples(
    given: schema.ChemographDescription, files: DatasetFiles, origin: Origin
) -> Sampled:
    """The samples in every file that the description names, as they stand there."""
    sampled: dict[str, dict[str, Samples]] = {}
    for name, keys in given.solutes.items():
        ends = {"inflow": keys.samples.inflow, "outflow": keys.samples.outflow}
        sampled[name] = {
            end: _samples(file, name, files, origin) for end, file in ends.items() if file
        }
    return sampled


def read_solutes(
    given: schema.ChemographDescription,
    sampled: Sampled,
    clock: MonitoringPeriod,
    files: DatasetFiles,
) -> list[MonitoredSolute]:
    """Each compound, with its concentrations through the period."""
    solutes = []
    for name, keys in given.solutes.items():
        stations = dict(sampled[name])
        for station, samples in stations.items():
            key = f"{given.key_of(name)}samples.{station}"
            _check_within_period(key, samples, clock, files)
            if keys.samples.subtract:
                parts = {other: sampled[other].get(station) for other in keys.samples.subtract}
                stations[station] = _difference(key, samples, parts, files)
        if keys.inlet_concentration is not None:
            key = f"{given.key_of(name)}inlet_concentration"
            stations["inflow"] = _stated(key, name, keys.inlet_concentration, files, clock)
        solute = MonitoredSolute(
            name=name,
            inflow=stations["inflow"],
            outflow=stations.get("outflow"),
            initial_concentration=keys.initial_concentration,
            threshold=keys.threshold,
        )
        solutes.append(solute)
    _check_one_basis(given, files)
    return solutes


def _check_one_basis(given: schema.ChemographDescription, files: DatasetFiles) -> None:
    """Refuse to form or subtract one compound from another if their masses differ in basis."""
    for name, keys in given.solutes.items():
        for other in filter(None, (keys.product, *keys.samples.subtract)):
            bases = [files.substances[each].basis for each in (name, other)]
            if all(bases) and bases[0] != bases[1]:
                raise InputError(
                    f"{files.path}: compounds: '{name}' is as {bases[0]} and '{other}' as "
                    f"{bases[1]}. Put both on one basis, as in ammonium-N and nitrate-N."
                )


def _samples(
    keys: schema_compounds.SampleFile, compound: str, files: DatasetFiles, origin: Origin
) -> Samples:
    substance = files.substances[compound]
    readings = files.readings(keys, keys.concentration, origin, substance=substance)
    size = files.size_by_mass(keys.concentration.unit, MASS_CONCENTRATION, compound)
    concentration = readings.value * size
    censoring = 0 * readings.time if readings.censoring is None else readings.censoring
    if negative := int(np.sum(concentration < 0)):
        suspicion = Suspicion(
            Flag.IMPOSSIBLE_VALUE,
            f"it has {counted(negative, 'reading')} below zero, which the loads keep. A network "
            "model takes such an inflow as zero.",
            {"With zero in their place": concentration.clip(0)},
            subject=keys.file,
        )
        concentration = files.interpretation.choose(concentration, suspicion)
    return Samples(
        readings=Series(readings.time, concentration, MASS_CONCENTRATION),
        censoring=Series(readings.time, censoring),
        synthetic=keys.synthetic,
        file_rows=Series(readings.time, readings.row),
    )


def _check_within_period(
    key: str, samples: Samples, clock: MonitoringPeriod, files: DatasetFiles
) -> None:
    time = samples.readings.time
    if time[0] >= clock.duration or time[-1] <= 0:
        raise InputError(
            f"{files.path}: {key} runs from {duration(time[0])} to {duration(time[-1])} after "
            "period.start, outside the period. Check the period and the times."
        )


def _stated(
    key: str,
    compound: str,
    given: float | schema_forcing.MonthlyConcentration,
    files: DatasetFiles,
    clock: MonitoringPeriod,
) -> Samples:
    if isinstance(given, schema_forcing.MonthlyConcentration):
        files.substances[compound].meet(given.unit)
        size = files.size_by_mass(given.unit, MASS_CONCENTRATION, compound)
        values = np.array(given.monthly) * size
        series = monthly_series(key, values, MASS_CONCENTRATION, files, clock)
    else:
        series = steady_series(given, MASS_CONCENTRATION, clock)
    return Samples(series, censoring=Series(series.time, 0 * series.time), stated=True)


def _difference(
    key: str, whole: Samples, parts: Mapping[str, Samples | None], files: DatasetFiles
) -> Samples:
    """The `whole` less its `parts`, at those times at which all of them were sampled."""
    rest = whole.substituted(_SUBTRACTED_NON_DETECT)
    sample_count = len(rest.time)
    for name, part in parts.items():
        if not part:
            raise InputError(f"{files.path}: {key}: '{name}' has no samples there to subtract.")
        shared = np.isin(rest.time, part.readings.time)
        time = rest.time[shared]
        value = rest.value[shared] - part.substituted(_SUBTRACTED_NON_DETECT).at(time)
        rest = Series(time, value, rest.unit)
    names = listed(list(parts))
    if len(rest.time) < 2:
        raise InputError(
            f"{files.path}: {key}: it has fewer than two sampling times in common with {names}, "
            "so they cannot be subtracted."
        )
    text = (
        f"they were calculated by subtracting {names}, at the {len(rest.time)} of {sample_count} "
        f"times that have them all. {int(np.sum(rest.value < 0))} are below zero, and are kept."
    )
    files.notes.append(Note(text, key))
    return replace(whole, readings=rest, censoring=Series(rest.time, 0 * rest.time))
