"""Checks of what passed while nothing was read: before the first reading, or between two."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import scipy

from wetfate.core.flags import Flag
from wetfate.core.formatting import duration, percent
from wetfate.core.records import Array, Indices, Series
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.kinds.tracer.screening import phrases
from wetfate.kinds.tracer.screening.examined import Examined, ExaminedPulse
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, TracerSuspicion
from wetfate.science.checks.rival import rival
from wetfate.science.screening.gaps import (
    bridged,
    find_gaps,
    gaps_at_an_unresolved_peak,
    risen_across,
    with_readings,
)
from wetfate.science.screening.limits import LIMITS


def missed_rise(examined: Examined) -> Iterator[TracerSuspicion]:
    """A first reading that is already well up the rise."""
    pulse = examined.pulse
    excess = pulse.excess
    fraction = excess.value[0] / examined.height
    if not pulse.from_zero or fraction < LIMITS.substantial:
        return
    first = float(excess.time[0])
    lead = first - pulse.rise_start
    # The rise may have begun twice as long before, or have been a jump at the injection.
    start = max(first - 2 * lead, 0.0)
    midway = excess.value[0] * (0.5 if start else min(0.5 + fraction, 1))
    with_a_rise = Series(
        np.insert(excess.time, 0, (start + first) / 2),
        np.insert(excess.value, 0, midway),
        excess.unit,
    )
    earlier = replace(pulse, excess=with_a_rise, rise_start=start)
    later = replace(pulse, rise_start=first - lead / 4)
    yield Suspicion(
        Flag.GAP,
        f"the first reading, at {duration(first)}, is already at {percent(fraction, 2)} of the "
        f"{examined.top}, so the rising limb was missed.",
        {
            "With an earlier rise": Reinterpretation(earlier),
            "With a later rise": Reinterpretation(later),
        },
    )


def gaps(examined: Examined) -> Iterator[TracerSuspicion]:
    """Long intervals between readings, across which the curve may have been higher or lower."""
    excess = examined.pulse.excess
    places = _long_intervals(examined)
    if isinstance(examined, ExaminedPulse):
        # A gap in which no tracer was seen on either side is passed over.
        higher_end = np.maximum(excess.value[places], excess.value[places + 1])
        places = places[higher_end > LIMITS.wander * examined.height]
        places = np.union1d(places, gaps_at_an_unresolved_peak(excess))
    else:
        # One interval that holds half of the rise is a gap, however usual its length.
        rise = np.diff(excess.value) / examined.height
        places = np.union1d(places[rise[places] > LIMITS.minor], np.flatnonzero(rise > 0.5))
    if not len(places):
        return

    areas = (excess.value[places] + excess.value[places + 1]) * np.diff(excess.time)[places]
    yield Suspicion(
        Flag.GAP,
        f"the record has a gap {phrases.largest_intervals(excess.time, places, areas)}, which was "
        "filled by linear interpolation.",
        {
            f"With a {side} curve there": Reinterpretation(pulse)
            for side, pulse in _bridges(examined, examined.pulse, places).items()
        },
    )


def across_gaps(
    examined: Examined, other: Reinterpretation, words: str
) -> dict[str, Reinterpretation]:
    """The curves that may have passed where an alternative leaves out several readings in a row."""
    if other.pulse is None:
        return {}
    rows = np.searchsorted(examined.pulse.excess.time, other.pulse.excess.time)
    places = np.flatnonzero(np.diff(rows) > 2)
    bridges = _bridges(examined, other.pulse, places) if len(places) else {}
    return {
        f"{words}, and with a {side} curve there": replace(other, pulse=pulse)
        for side, pulse in bridges.items()
    }


def _bridges(examined: Examined, pulse: Pulse, places: Indices) -> dict[str, Pulse]:
    """The highest and the lowest plausible curve across the intervals after these readings."""
    excess = pulse.excess
    if isinstance(examined, ExaminedPulse):
        higher, lower = (bridged(excess, places, examined.landmarks.width, x) for x in (1, -1))
    else:
        higher, lower = (risen_across(excess, places, x) for x in (1, -1))
    return {"higher": replace(pulse, excess=higher), "lower": replace(pulse, excess=lower)}


def _long_intervals(examined: Examined) -> Indices:
    """The index of the reading before each. One that was excluded leaves a gap, however short."""
    kept = examined.despiked.kept.record.time
    excluded = np.setdiff1d(examined.curve.readings.between(*kept[[0, -1]]).time, kept)
    excluded = np.setdiff1d(excluded, examined.despiked.unsure_spikes)
    starts = kept[np.union1d(find_gaps(kept), np.searchsorted(kept, excluded) - 1)]
    return np.flatnonzero(np.isin(examined.pulse.excess.time[:-1], starts))


def rival_interpolation(examined: Examined) -> Iterator[TracerSuspicion]:
    """Samples so far apart that it matters how they are joined.

    The rival of the trapezoid rule is linear-up, log-down: a pulse falls exponentially from one
    sample to the next, and a step closes on its plateau likewise.
    """
    pulse = examined.pulse
    time = pulse.excess.time
    if examined.despiked.by_logger:
        return

    def mirrored(value: Array) -> Array:
        return pulse.level - value if pulse.is_step else value

    left_to_fall = mirrored(pulse.excess.value)
    # Near zero a ratio is only noise.
    floor = LIMITS.trace * examined.height
    logarithms = np.log(left_to_fall.clip(0) + floor)
    places = np.flatnonzero((np.diff(left_to_fall) < 0) & (left_to_fall[:-1] > floor))
    chords = np.exp(logarithms[places]) / 2 + np.exp(logarithms[places + 1]) / 2
    ratios = np.diff(logarithms)[places]
    logarithmic_means = np.exp(logarithms[places]) * scipy.special.exprel(ratios)
    sags = chords - logarithmic_means
    if not sags @ np.diff(time)[places] > LIMITS.wander * np.trapezoid(left_to_fall, time):
        return
    # One reading in the middle of an interval, twice the sag lower, gives it that mean.
    middles = (time[places] + time[places + 1]) / 2
    sagging = np.interp(middles, time, left_to_fall) - 2 * sags
    joined = with_readings(pulse.excess, places, middles, mirrored(sagging))
    yield rival(
        "its samples are far apart, and the moments use linear interpolation between them.",
        {"With exponential interpolation": Reinterpretation(replace(pulse, excess=joined))},
    )
