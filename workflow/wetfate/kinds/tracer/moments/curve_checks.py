"""Flags and plain-word notes on a curve's moments: how they were taken, and what to add."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from math import isnan

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, duration, number, percent
from wetfate.core.records import Note
from wetfate.kinds.tracer.moments.balances import (
    HIGH_RECOVERY,
    POSSIBLE_RECOVERY,
    UNLIKELY_RECOVERY,
)
from wetfate.kinds.tracer.records.data import Curve, TracerData
from wetfate.kinds.tracer.records.results import Pulse
from wetfate.kinds.tracer.site.water_balance import FlowsAlongSite
from wetfate.science.rtd.moments import variance_error
from wetfate.science.rtd.steps import Plateau
from wetfate.science.screening.noise import last_part, noise_level

# As a fraction of the recovery that the water budget allows.
_LOW_RECOVERY = 0.8
_BLURRED_VARIANCE = 0.25

Values = Mapping[str, float]


def curve_flags(
    test: TracerData,
    curve: Curve,
    pulse: Pulse,
    budget: FlowsAlongSite | None,
    observed: Values,
    extended: Values,
) -> tuple[str, ...]:
    """The flags that all of a curve's moments carry. They describe it, and doubt nothing."""
    recovery = observed.get("recovery", 1.0)
    allowed = observed.get("expected_recovery", 1.0)
    impossible = recovery > POSSIBLE_RECOVERY or recovery < UNLIKELY_RECOVERY * allowed
    raised = {
        Flag.IMPOSSIBLE_RECOVERY: impossible,
        Flag.HIGH_RECOVERY: not impossible and recovery > HIGH_RECOVERY,
        Flag.LOW_RECOVERY: not impossible and _is_low(test, curve, extended),
        Flag.TRUNCATED: pulse.tail.truncated,
        Flag.PLATEAU_NOT_REACHED: pulse.is_still_rising,
        Flag.DRIFT: pulse.tail.drift,
        Flag.BACKGROUND_ASSUMED: pulse.background.assumed,
        Flag.NOISY_VARIANCE: _variance_blur(pulse, observed) > _BLURRED_VARIANCE,
        Flag.CENSORED: bool(np.isinf(pulse.bounds).any()),
        Flag.FLOW_WEIGHTED: bool(budget and budget.varies),
        Flag.SYNTHETIC: curve.synthetic,
    }
    return tuple(flag.value for flag, is_raised in raised.items() if is_raised)


def budget_notes(test: TracerData, budget: FlowsAlongSite | None) -> list[Note]:
    """How the water budget was closed, and which keys would give more results."""
    if budget is None:
        return [Note("No flow was given. Add flow.inflow for recovery and nominal residence time.")]
    notes = []
    if not test.volume:
        text = "Add site.volume for nominal residence time, efficiency and short-circuiting."
        notes.append(Note(text))
    if budget.varies:
        text = (
            "The flow varies, so moments are weighted by flow. An extrapolated tail uses the "
            "mean flow."
        )
        notes.append(Note(text))
    seepages = [
        budget.seepage(start, end) * (end - start) for start, end in pairwise(budget.places)
    ]
    inflow = budget.mean(0.0)
    if loss := sum(seepage for seepage in seepages if seepage > 0):
        text = (
            f"{percent(loss / inflow)} of the inflow is neither outflow nor evaporation. It is "
            "taken as seepage, which carries tracer away."
        )
        notes.append(Note(text))
    if gain := -sum(seepage for seepage in seepages if seepage < 0):
        text = (
            f"The flow gains {percent(gain / inflow)} of the inflow beyond the given water "
            "budget. The gain is taken as lateral inflow at the baseline concentration."
        )
        notes.append(Note(text))
    return notes


def choices(test: TracerData, curve: Curve, pulse: Pulse, observed: Values) -> Iterator[Note]:
    """The background and the window in words, and what a recovery would need."""
    background = pulse.background
    unit = curve.display_unit
    first, last = (number(background.at(time) / curve.display_size, 4) for time in pulse.window)
    level = f"runs from {first} to {last}" if background.slope else f"is {first}"
    start, end = map(duration, pulse.window)
    how = "as given" if curve.window else "chosen from the data"
    text = (
        f"the baseline {level} {unit}, {background.method}. The window, {how}, runs from {start} "
        f"to {end} and holds {counted(len(pulse.excess.time), 'reading')}."
    )
    if not curve.washout and (negative := int((pulse.excess.value < 0).sum())):
        text += f" Those below the baseline, {negative} in all, are kept."
    if pulse.from_zero:
        origin = duration(pulse.rise_start) if pulse.rise_start else "the injection"
        text += (
            f" The curve is taken to rise in a straight line from zero at {origin} to the first "
            f"reading, at {duration(pulse.excess.time[0])}."
        )
    yield Note(text, curve.name)
    if pulse.plateau:
        yield Note(_plateau_in_words(curve, pulse.plateau, is_step=pulse.is_step), curve.name)

    if "recovery" in observed or "discharge" in observed or curve.station == test.inlet_station:
        return
    if not curve.calibrated:
        text = f"readings in {unit} give no recovery. Add a 'calibration' to mass per volume."
        yield Note(text, curve.name)
    elif (
        curve.tracer not in test.injection.mass | test.injection.concentration | test.injection.rate
    ):
        key = "rate" if test.injection.stays_on else "mass"
        yield Note(f"add its {key} under injection.{key} for a recovery.", curve.name)


def _plateau_in_words(curve: Curve, plateau: Plateau, *, is_step: bool) -> str:
    span = f"from {duration(plateau.start)} to {duration(plateau.end)}"
    if curve.plateau:
        return f"its plateau is the mean of the readings {span}, as given."
    if plateau.reached:
        return f"it reached a plateau, which is the mean of the readings {span}."
    if is_step:
        return f"it did not reach a plateau. The readings {span} are used instead."
    return (
        "the injection ended before it reached a plateau, so the results come from the area "
        "under the breakthrough curve."
    )


def _is_low(test: TracerData, curve: Curve, extended: Values) -> bool:
    """Whether much of a conservative tracer is missing, even with its tail."""
    if "recovery" not in extended or curve.tracer in test.hydraulics_from:
        return False
    return extended["recovery"] < _LOW_RECOVERY * extended.get("expected_recovery", 1.0)


def shape_notes(curve: Curve, pulse: Pulse, observed: Values) -> Iterator[Note]:
    """A warning of a moment that could not be found, or a remark on one that is of little use."""
    if "mean_time" not in observed:
        return
    if isnan(observed["mean_time"]):
        text = (
            "the breakthrough curve is not later than the inlet signal. Check injection.time "
            "and its duration."
        )
    elif isnan(observed["variance"]):
        text = (
            "the variance comes out negative, because noise or a wrong baseline far from the "
            "pulse outweighs it. Narrow the 'window', and check 'background'."
        )
    elif (blur := _variance_blur(pulse, observed)) > _BLURRED_VARIANCE:
        text = (
            f"noise leaves the variance uncertain by about {percent(blur, 2)}, and so also the "
            "Péclet number and the number of tanks. Narrow the 'window' if it runs on past the "
            "pulse."
        )
    elif isnan(observed["peclet"]):
        text = (
            "the breakthrough curve is wider than that of a stirred tank, so it has no "
            "Péclet number."
        )
    else:
        return
    yield Note(text, curve.name, warning=isnan(observed["mean_time"] + observed["variance"]))


def _variance_blur(pulse: Pulse, observed: Values) -> float:
    """The standard error of the variance, as a fraction of it, or zero if there is no variance.

    The noise is judged from the end of the window, where the curve itself bends least.
    """
    if pulse.is_step or not observed.get("variance", 0) > 0:
        return 0.0
    noise = noise_level(last_part(pulse.excess, float(np.ptp(pulse.excess.time)) / 2))
    return variance_error(pulse.observed, noise) / observed["variance"]
