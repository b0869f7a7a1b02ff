"""Checks of the baseline, and of whether any tracer stands clear of it."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import duration
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.screening.examined import Examined, ExaminedPulse, ExaminedStep
from wetfate.kinds.tracer.screening.remedies import Keys, Remediable
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, TracerSuspicion
from wetfate.science.rtd.background import Background
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import (
    last_part,
    trend,
)


def no_tracer(examined: Examined) -> Iterator[TracerSuspicion]:
    """A curve that a wandering baseline could have made."""
    if examined.is_faint:
        yield Suspicion(
            Flag.NO_PULSE,
            f"it may hold no {examined.shape}. The signal changes by only "
            f"{examined.shown(examined.height)}, which baseline drift alone could explain. Check "
            "the column and injection.time. If the logger went in after the tracer had arrived, "
            "give its baseline as 'background'.",
        )


def leap_from_air(examined: ExaminedStep) -> Iterator[TracerSuspicion]:
    """A conductivity that leaps from next to nothing may be a logger going in, and no tracer."""
    curve = examined.curve
    is_estimated = curve.background.method == "estimated" and curve.screening
    if not (curve.is_conductivity and is_estimated) or curve.washout:
        return
    baseline = examined.pulse.background
    step = examined.step
    rise = step.rise
    is_sudden = len(step.record.between(rise.t10, rise.t50).time) <= LIMITS.readings_for_noise
    # No stream carries a front so far with so little dispersion. A wet probe reads more in air.
    is_undispersed = rise.spread < LIMITS.substantial * rise.t50
    highest_in_air = examined.height if is_undispersed else LIMITS.gross * examined.height
    if is_sudden and baseline.at_injection <= highest_in_air:
        yield Suspicion(
            Flag.BACKGROUND_ASSUMED,
            f"the signal jumps from {examined.shown(baseline.at_injection)}, as when a logger "
            "goes into the water. If that is the true baseline, give it. If not, 'exclude' those "
            "readings.",
        )


def unsure_baseline(examined: ExaminedPulse) -> Iterator[TracerSuspicion]:
    """Other baselines that the readings on both sides of a pulse do not rule out."""
    choice = examined.choice
    if not choice.others or choice.still_falling:
        return
    baseline = choice.background
    before, after = (examined.shown(baseline.at(time)) for time in examined.pulse.window)
    cause = Flag.DRIFT
    if baseline.slope:
        seen = (
            f"the baseline goes from {before} before the pulse to {after} after it, and the "
            "record does not show when it changed. A linear baseline was assumed."
        )
    elif examined.landmarks.foot and any(other.slope for other in choice.others):
        seen = (
            "the readings before the pulse slope, and those after it do not show whether that "
            "drift continued."
        )
    else:
        cause = Flag.BACKGROUND_ASSUMED
        seen = (
            f"no reading clearly precedes the tracer or follows it, so the baseline of {before} "
            "is assumed."
        )
    # Any of them would pass for right once it was given, so none is offered.
    yield Remediable(cause, seen, over_each(examined, choice.others))


def over_each(
    examined: ExaminedPulse, baselines: tuple[Background, ...]
) -> dict[str, Reinterpretation]:
    """The pulse over each of these baselines, as alternatives."""

    def words(baseline: Background) -> str:
        if baseline.slope:
            return "On a sloping baseline"
        return f"On a baseline of {examined.shown(baseline.at_injection)}"

    # If the baseline was seen on both sides, only what lies under the pulse is unknown.
    was_seen = examined.landmarks.foot and not examined.choice.still_falling
    over = examined.over_while_passing if was_seen else examined.over
    return {words(baseline): Reinterpretation(over(baseline)) for baseline in baselines}


def missing_blanks(examined: ExaminedStep) -> Iterator[TracerSuspicion]:
    """A record that may begin after its step has arrived."""
    step = examined.step
    pulse = examined.pulse
    if not pulse.background.assumed:
        return
    # The curve may have been rising, as it first is, since the injection.
    time = pulse.excess.time
    count = max(int(np.searchsorted(time, step.rise.t10)), LIMITS.fewest_readings)
    unseen_rise = max(float(trend(pulse.excess.taken(slice(count))).slope), 0.0) * float(time[0])
    level = pulse.background.at_injection
    other = Background(max(level - step.sign * unseen_rise, 0.0), 0.0, "")
    words = f"On a baseline of {examined.shown(other.at_injection)}"
    yield Suspicion(
        Flag.BACKGROUND_ASSUMED,
        f"the record starts {duration(time[0])} after the injection, and no reading clearly "
        f"precedes the rise. The baseline of {examined.shown(level)} is assumed: give one that "
        "was measured before the injection, or upstream of it.",
        {words: Reinterpretation(step.pulse(other))},
    )


def unseen_drift(examined: ExaminedStep) -> Iterator[TracerSuspicion]:
    """A baseline that may have moved under a step."""
    step = examined.step
    pulse = examined.pulse
    if examined.curve.background.method != "estimated" or pulse.background.slope:
        return
    alternatives = {}
    keys = None
    if slope := step.possible_drift(
        step.record.between(examined.plateau.start, examined.plateau.end)
    ):
        anchor = pulse.background.baselines[0].time
        line = Background(pulse.background.at_injection - slope * anchor, slope, "")
        alternatives["If the baseline drifted throughout"] = Reinterpretation(step.pulse(line))
        keys = Keys(background=line)
    # What seems a shift of the baseline since the injection may be tracer on a fast path.
    before_injection = step.record.between(-inf, max(0.0, step.record.time[0]))
    earliest = last_part(before_injection, 0.0, LIMITS.readings_for_noise).value
    shift = step.sign * (pulse.background.at_injection - earliest.mean())
    if shift > 2 * LIMITS.significant * step.noise.error_of_mean(len(earliest)):
        earlier = step.pulse(Background(float(earliest.mean()), 0.0, ""))
        from_the_start = replace(earlier, rise_start=max(pulse.window[0], 0.0))
        alternatives["On their earlier level"] = Reinterpretation(from_the_start)
    # A level that is held until the injection is the stream's. Lower ones may be of the air.
    held = last_part(before_injection, -step.rise.t10 / 2, LIMITS.readings_for_noise)
    unrest = float(np.ptp(np.quantile(held.value, [0.25, 0.75])))
    is_shelf = LIMITS.substantial < -shift / examined.height < 1 - LIMITS.substantial
    if is_shelf and unrest < -LIMITS.substantial * shift:
        later = step.pulse(Background(float(earliest.mean()), 0.0, ""))
        alternatives["On their level at the injection"] = Reinterpretation(later)
    if alternatives:
        seen = (
            "the readings before the rise, or those on the plateau, are not level, and the "
            "baseline cannot be seen under the plateau."
        )
        yield Remediable(Flag.DRIFT, seen, alternatives, keys=keys)
