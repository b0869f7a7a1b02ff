"""What each solute's profile gives by itself: its zones of production and its flux, with doubts."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from wetfate.core.doubts import TOLERANCE, Doubt, marked
from wetfate.core.estimates import Results, values_of
from wetfate.core.flags import Flag
from wetfate.core.formatting import number, percent
from wetfate.core.records import Estimate, Line, RowKey, Uncertain
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.sediment import checks
from wetfate.kinds.sediment.assumptions import COLD
from wetfate.kinds.sediment.records import (
    FEWEST_DEPTHS,
    ZONES,
    Measurement,
    SedimentData,
    SedimentFit,
    ZonedProfile,
)
from wetfate.science.checks.general import check
from wetfate.science.checks.possible import impossible_inputs
from wetfate.science.checks.rival import rival
from wetfate.science.checks.series import CheckedSeries, merged
from wetfate.science.fitting.verdict import FittedSeries, judge_fit
from wetfate.science.screening.noise import resolution
from wetfate.science.sediment.column import ColumnModel
from wetfate.science.sediment.production_zones import (
    ChosenZones,
    ZoneFit,
    choose_zones,
    exhaustion_depth,
)
from wetfate.science.sediment.transport import conductivity

_POINTS = 101  # of the stored curve
# If more of a profile's range than this lies between its top two depths, its gradient is unseen.
_MOST_IN_TOP_STEP = 0.5
_OFF_THE_STEP = 0.02  # of a step, within which readings are whole multiples of it
_NOTABLE_GAIN = 0.2  # in the flux of oxygen beneath the surface, over that at the surface


class _Core(NamedTuple):
    """All that the zones of one profile rest on."""

    model: ColumnModel
    profile: Measurement

    def with_samples(self, samples: Line) -> "_Core":
        return self._replace(profile=replace(self.profile, samples=samples))


def can_be_zoned(model: ColumnModel, profile: Measurement) -> bool:
    """Whether a profile is of a solute that is known to diffuse, and has enough depths."""
    samples = profile.samples
    has_depths = len(np.unique(samples.x)) >= FEWEST_DEPTHS
    return f"{profile.species}_diffusion" in model.inputs and has_depths and any(samples.value)


def zones_of(model: ColumnModel, profile: Measurement) -> ChosenZones:
    """The zones of a profile, under the porosity, diffusion and mixing of a column."""
    of_solute = partial(conductivity, model.inputs, profile.species, model.tortuosity)
    return choose_zones(profile.samples, of_solute)


def with_zones(sediment: SedimentData, fitted: SedimentFit) -> SedimentFit:
    """The record of the fit stage, with the zones of the first profile of each solute added."""
    model = sediment.model(sediment.site, fitted.values)
    profiles = {profile.species: profile for profile in reversed(sediment.measurements)}
    for profile in reversed(profiles.values()):
        if not can_be_zoned(model, profile):
            continue
        core = _Core(model, profile)
        fit, influx = zones_of(*core)
        rows = _rows(core, fit, influx)
        doubts = _doubts(sediment, fitted, core, fit, rows)
        depth = np.linspace(0, fit.edges[-1], _POINTS)
        curve = Line("depth", depth, fit.at(depth), profile.samples.unit)
        fitted = replace(
            fitted,
            estimates=(*fitted.estimates, *marked(rows, doubts)),
            notes=(*fitted.notes, *(doubt.note for doubt in doubts)),
            zoned=(*fitted.zoned, ZonedProfile(profile.species, curve)),
        )
    return fitted


def _rows(core: _Core, fit: ZoneFit, influx: Uncertain) -> list[Estimate]:
    """The flux, and each zone's rate unless pore water flows, which would count as production."""
    species = core.profile.species
    flags = (Flag.SYNTHETIC,) if core.profile.synthetic else ()
    results = Results()
    results.add(
        (species, "profile", ZONES), flags, diffusive_influx=influx, sample_count=len(fit.samples.x)
    )
    if core.model.inputs["infiltration"] or core.model.inputs["evapotranspiration"]:
        return results.estimates
    for place, rate in enumerate(fit.production):
        top, bottom = fit.edges[place : place + 2]
        row = (species, f"zone {place + 1}", ZONES)
        results.add(row, flags, zone_top=top, zone_bottom=bottom, production_rate=rate)
    return results.estimates


def _doubts(
    sediment: SedimentData, fitted: SedimentFit, core: _Core, fit: ZoneFit, rows: list[Estimate]
) -> list[Doubt]:
    """The doubts of one profile's rows, each weighed by choosing the zones again."""
    profile = core.profile

    def evaluate(other: _Core) -> dict[RowKey, float]:
        if not can_be_zoned(*other):
            return {row.key: np.nan for row in rows}
        chosen, influx = zones_of(*other)
        # The rates can be compared only within the same zones.
        return values_of(_rows(other, chosen.with_edges(fit.edges), influx))

    def is_key(row: Estimate) -> bool:
        is_shown = profile.species == "oxygen" or not sediment.has_network
        return is_shown and row.quantity == "diffusive_influx"

    expected = fit.at(profile.samples.x)
    beside_zones = FittedSeries(
        "the samples", profile.samples, expected, None, checks.depth_in_words
    )
    suspicions: list[Suspicion[_Core]] = [
        *_impossible(core, fit),
        *judge_fit([beside_zones]).suspicions(
            f"{profile.label}, by zones", "The profile may not be steady, or a burrow may cross it."
        ),
        *_unresolved_top(profile),
        *_coarse_readings(core),
        *_deeper_interface(core, fit),
        *_water_at_surface(sediment, core, fit),
    ]
    if not {"temperature", f"{profile.species}_diffusion"} & set(sediment.given):
        cold = sediment.model(sediment.site, fitted.values | COLD.inputs)
        suspicions.append(COLD.suspicion(core._replace(model=cold), profile.label))
    return check(rows, evaluate, [_checked(core, fit)], suspicions, is_key)


def _checked(core: _Core, fit: ZoneFit) -> CheckedSeries[_Core]:
    """The samples down to where the solute is used up. The zeros from there on are no fault."""
    samples = core.profile.samples
    is_spent = samples.x >= (exhaustion_depth(samples) or np.inf)
    above, spent = samples.taken(~is_spent), samples.taken(is_spent)

    def replaced(kept: Line) -> _Core:
        return core.with_samples(merged(kept, spent))

    return CheckedSeries(
        core.profile.label, above, replaced, checks.depth_in_words, fit.at(above.x)
    )


def _impossible(core: _Core, fit: ZoneFit) -> Iterator[Suspicion[_Core]]:
    profile = core.profile
    values = {"molecular_diffusion": core.model.inputs[f"{profile.species}_diffusion"]}
    if profile.species == "oxygen":
        values["dissolved_oxygen"] = float(np.median(profile.samples.value[:3]))
        values["oxic_depth"] = float(fit.edges[-1])
    return impossible_inputs(values, profile.label)


def _unresolved_top(profile: Measurement) -> Iterator[Suspicion[_Core]]:
    """Samples too far apart to show the gradient at the surface."""
    samples = profile.samples
    first, second = (samples.value[samples.x == x].mean() for x in np.unique(samples.x)[:2])
    step = abs(second - first)
    if step > _MOST_IN_TOP_STEP * np.ptp(samples.value):
        yield Suspicion(
            Flag.GAP,
            f"{percent(step / np.ptp(samples.value), 2)} of its range lies between the top two "
            "depths, so the gradient at the surface may be far steeper than its zones show. Sample "
            "the top more finely.",
            subject=profile.label,
        )


def _coarse_readings(core: _Core) -> Iterator[Suspicion[_Core]]:
    """Readings so coarse that half a step at each end of the profile could move its flux."""
    samples = core.profile.samples
    step = resolution(samples.value)
    if step <= TOLERANCE / 2 * np.ptp(samples.value):
        return
    steps = (samples.value - samples.value.min()) / step
    if np.allclose(steps, steps.round(), atol=_OFF_THE_STEP):
        tilt = step * steps / steps.max()
        alternatives = {
            f"If rounding {how} it": core.with_samples(replace(samples, value=samples.value + x))
            for how, x in (("flattened", tilt), ("steepened", -tilt))
        }
        seen = f"its whole range is only {number(steps.max(), 2)} times its resolution."
        yield Suspicion(Flag.COARSE_READINGS, seen, alternatives, subject=core.profile.label)


def _deeper_interface(core: _Core, fit: ZoneFit) -> Iterator[Suspicion[_Core]]:
    """Oxygen whose gradient steepens downward without a peak, as in the water above a sediment."""
    samples = core.profile.samples
    influx = fit.influx
    has_peak = samples.value.max() > (1 + TOLERANCE) * fit.at(np.zeros(1))[0]
    if core.profile.species != "oxygen" or has_peak:
        return
    # The downward flux grows by what each zone produces, and should be greatest at the surface.
    gains = np.cumsum([rate.value for rate in fit.production] * np.diff(fit.edges))
    if gains.max() < _NOTABLE_GAIN * abs(influx.value) or all(x.low < 0 for x in fit.production):
        return
    interface = fit.edges[1 + gains.argmax()]
    beneath = samples.taken(samples.x >= interface)
    yield Suspicion(
        Flag.METHODS_DIFFER,
        f"its top {checks.depth_in_words(interface)} seem to produce oxygen. Without "
        "photosynthesis, either those samples are of the water, or the porosity falls steeply. "
        "Check where the interface is.",
        {"With the interface there": core.with_samples(replace(beneath, x=beneath.x - interface))},
        subject=core.profile.label,
        is_assumption=True,
    )


def _water_at_surface(
    sediment: SedimentData, core: _Core, fit: ZoneFit
) -> Iterator[Suspicion[_Core]]:
    """The rival of a surface that was not sampled: the given value of the water above."""
    samples = core.profile.samples
    name = f"water_{core.profile.species}"
    if samples.x[0] == 0 or name not in sediment.given:
        return
    water = core.model.inputs[name]
    if abs(water - fit.at(np.zeros(1))[0]) > TOLERANCE * samples.value.max():
        joined = merged(samples, Line("depth", np.zeros(1), np.array([water])))
        yield rival(
            f"no sample is at the surface, and the fitted profile does not reach {name} there.",
            {"With that value": core.with_samples(joined)},
            core.profile.label,
        )
