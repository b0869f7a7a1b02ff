"""Lists of rain, which often leave out the dry days."""

from dataclasses import replace

import numpy as np
from scipy.constants import day, hour

from wetfate.core.flags import Flag
from wetfate.core.formatting import duration, number
from wetfate.core.records import Note, Series, WaterTerm
from wetfate.core.suspicions import Suspicion
from wetfate.readers.series.flow_request import FlowRequest, check_overlap
from wetfate.readers.series.water_gaps import logging_step, with_dry_spells

# A list of wet days that is silent for this many times its longest dry spell may have stopped.
_LONGEST_SILENCE = 3.0
_WETTEST_CLIMATE = 8e-3 / day  # m/s: 3 m a year


def from_wet_times(
    request: FlowRequest, rain: Series, is_total: bool, area: float | None
) -> WaterTerm:
    """Rain that falls only on the days, or in the hours, that are listed."""
    step = logging_step(rain.time)
    check_overlap(request, rain.time, step)
    text = (
        f"it is taken to list only wet times, each {duration(step)} long, with "
        "no rain in its gaps. Confirm that with gaps: zero, or say gaps: filled if each row holds "
        "until the next."
    )
    term = WaterTerm(with_dry_spells(rain, np.full(len(rain.time), step), is_total=is_total))
    end = request.period.end
    silence = float(max(rain.time[0], end - rain.time[-1]))
    if silence <= _LONGEST_SILENCE * np.diff(rain.time).max():
        lengths = np.append(np.diff(rain.time), step)
        held = WaterTerm(with_dry_spells(rain, lengths, is_total=is_total))
        if area and held.volume(0.0, end) / (area * end) > _WETTEST_CLIMATE:
            request.files.notes.append(Note(text, request.key))
            return term
        alternatives = {"With each row held until the next": held}
        return request.choose(
            term,
            Suspicion(Flag.FLOW_GAP, text, alternatives, remedy="gaps: zero", is_assumption=True),
        )

    first, last = rain.time[0], rain.time[-1] + step
    listed = term.flow
    is_silent = (listed.time < first) | (listed.time >= last)
    mean = term.volume(first, last) / (last - first)
    throughout = WaterTerm(replace(listed, value=np.where(is_silent, mean, listed.value)))
    suspicion = Suspicion(
        Flag.FLOW_GAP,
        f"{text} It lists nothing for {duration(silence)} at one end of the period.",
        {"With its mean rain there": throughout},
        remedy="gaps: zero",
    )
    return request.choose(term, suspicion)


def is_endless_rain(request: FlowRequest, rain: Series, area: float) -> bool:
    """Whether to take as wet days some evenly spaced rates that add up to more than falls."""
    mean_rate = float(rain.value.mean()) / area
    is_sparse = np.median(np.diff(rain.time)) > day + hour
    if not (rain.value.all() and is_sparse and mean_rate > _WETTEST_CLIMATE):
        return False
    suspicion = Suspicion(
        Flag.FLOW_GAP,
        f"each rate is held to the next, which makes {number(1e3 * day * mean_rate)} mm of rain "
        "on every day. Say gaps: zero if only wet days are listed, or else gaps: filled.",
        {"With rain on those days alone": True},
        subject=request.key,
        remedy="gaps: zero",
    )
    return request.files.interpretation.choose(False, suspicion)
