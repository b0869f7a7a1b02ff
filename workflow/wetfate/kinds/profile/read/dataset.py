"""From a dataset.yaml of kind `profile`, and its files, to ProfileData."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.lengths import same_length, snapped
from wetfate.core.records import Note
from wetfate.kinds.profile.read.channel import build_channel, channel_link
from wetfate.kinds.profile.read.plateau import read_plateau
from wetfate.kinds.profile.read.samples import Sample, along_path, read_samples
from wetfate.kinds.profile.records import ChannelLink, Profile, ProfileData
from wetfate.kinds.profile.schema import ProfileCompoundKeys, ProfileDescription
from wetfate.kinds.tracer.records.results import Fitted
from wetfate.readers.compounds.properties import read_compound, read_environment
from wetfate.readers.dataset import read_dataset
from wetfate.readers.description.constraints import read_constraint
from wetfate.readers.description.raw import DescriptionOrPath
from wetfate.readers.series.files import DatasetFiles


def read_survey(
    raw: DescriptionOrPath, downloads: Path, linked: Callable[[str], Fitted]
) -> ProfileData:
    """The survey that a description gives, in SI units.

    `linked` gives the results of the tracer dataset that the description names.
    """
    return read_dataset(raw, ProfileDescription, downloads, partial(_survey, linked))


def _survey(
    linked: Callable[[str], Fitted], description: ProfileDescription, files: DatasetFiles
) -> ProfileData:
    folder = description.hydraulics.dataset
    tracer_results = linked(folder) if folder else None
    if description.is_plateau:
        return read_plateau(description, files, tracer_results)
    channel, length, flows = build_channel(description, tracer_results, files)
    try:
        description = _with_stations_on_site(description, length)
    except InputError as error:
        raise InputError(f"{files.path}: {error}") from None

    samples: list[Sample] = []
    for table in description.samples:
        samples += read_samples(table, description, length, files)
    sampled_names = list(dict.fromkeys(sample.compound for sample in samples))
    names = dict.fromkeys([*description.compounds, *sampled_names])
    profiles = tuple(_profile(name, description, samples, sampled_names, files) for name in names)

    environment = read_environment(description.environment, description.site, files)
    width = description.site.width
    synthetic_hydraulics = False
    link = ChannelLink()
    if tracer_results:
        tracer_test, _, _ = tracer_results
        if environment.depth is None:
            environment = replace(environment, depth=tracer_test.environment.depth)
        width = width or tracer_test.width
        synthetic_hydraulics = tracer_test.synthetic
        link = channel_link(tracer_results, description.hydraulics.tracer, length, flows)
    plan_area = length * width if width else None
    return ProfileData(
        channel=channel,
        length=length,
        stations=_all_stations(description.stations, samples, length),
        profiles=profiles,
        environment=environment,
        surface_area=description.site.area or plan_area,
        loss_in_storage=description.model.loss_in_storage,
        synthetic_hydraulics=synthetic_hydraulics,
        link=link,
        **files.provenance(),
    )


def _with_stations_on_site(description: ProfileDescription, length: float) -> ProfileDescription:
    """The description with any station at the outlet put exactly there. None may lie beyond."""
    stations = {}
    for name, given_distance in description.stations.items():
        distance = snapped(given_distance, [length])
        if distance > length:
            raise InputError(
                f"stations.{name}: {distance:g} m lies beyond the outlet, {length:g} m."
            )
        stations[name] = distance
    return description.model_copy(update={"stations": stations})


def _profile(
    name: str,
    description: ProfileDescription,
    all_samples: list[Sample],
    sampled_names: list[str],
    files: DatasetFiles,
) -> Profile:
    """One compound with its samples. It is refused if no rate can be found for it."""
    given = description.compounds.get(name, ProfileCompoundKeys())
    samples = [sample for sample in all_samples if sample.compound == name]
    key = f"{files.path}: compounds.{name}"
    has_inlet_sample = any(sample.distance == 0 for sample in samples)
    downstream = {sample.distance for sample in samples if sample.distance != 0}
    has_prediction = given.rates or given.volatilization or given.photolysis
    if not downstream and not has_prediction:
        hint = f" {did_you_mean(name, sampled_names)}" if sampled_names and not samples else ""
        raise InputError(f"{key} has no samples below the inlet, and no properties or rates.{hint}")
    if not given.inlet_concentration:
        if not has_inlet_sample and len(downstream) < 2:
            raise InputError(
                f"{key}.inlet_concentration is missing. Add it, or a sample at the inlet."
            )
        if max(sample.concentration for sample in samples) <= 0:
            raise InputError(f"{key}: no sample is above zero. Leave this compound out.")
    elif has_inlet_sample:
        text = (
            "its inlet_concentration is held, so its samples at the inlet are shown but not fitted."
        )
        files.notes.append(Note(text, name))
    try:
        background = None
        if given.background is not None:
            background = read_constraint("background_concentration", given.background)
    except InputError as error:
        raise InputError(f"{key}.background: {error}") from None
    places = len(downstream) + bool(has_inlet_sample or given.inlet_concentration)
    if given.fits_background and places < 3:
        raise InputError(
            f"{key}.background: fitting it needs concentrations at three places. Give its value."
        )
    return Profile(
        compound=read_compound(name, given, files),
        samples=along_path(samples) if samples else None,
        inlet_concentration=given.inlet_concentration,
        lateral_concentration=given.lateral_concentration,
        rates=given.rates,
        background=background,
        synthetic=any(sample.synthetic for sample in samples),
    )


def _all_stations(
    named: dict[str, float], samples: list[Sample], length: float
) -> dict[str, float]:
    """The stations going downstream: those named, the outlet, and wherever else was sampled."""
    stations = dict(named)
    for distance in dict.fromkeys([length, *(sample.distance for sample in samples)]):
        if any(same_length(known, distance) for known in stations.values()):
            continue
        is_outlet = distance == length and "outlet" not in stations
        name = "outlet" if is_outlet else f"{distance:g} m"
        stations[name] = distance
    downstream_order = sorted(stations, key=lambda name: stations[name])
    return {name: stations[name] for name in downstream_order}
