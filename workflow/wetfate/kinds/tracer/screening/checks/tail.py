"""Checks of the tail of a pulse, and of what follows it."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, duration, percent
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.screening.checks.baseline import over_each
from wetfate.kinds.tracer.screening.examined import ExaminedPulse
from wetfate.kinds.tracer.screening.pulse import excess_over, with_excess
from wetfate.kinds.tracer.screening.remedies import Keys, Remediable
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, TracerSuspicion
from wetfate.science.rtd.background import Background, background_through
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import last_part, trend
from wetfate.science.screening.own_readings import WORKING_DAY
from wetfate.science.screening.window import end_of_later_rise

# The tail that a stream's slug has left, over the exponential one. It is that of a tail that falls
# as the cube of time. Real slugs that were cut at 5 or 10 % of their peak had 1.3, and at most 1.8.
_STREAM_TAIL = 1.5


def non_detects(examined: ExaminedPulse) -> Iterator[TracerSuspicion]:
    """Tracer below the detection limit. It may fade from there, by 1/e in half a pulse's width."""
    pulse = examined.pulse
    is_non_detect = np.isinf(pulse.bounds[0])
    if not is_non_detect.any():
        return
    excess = pulse.excess
    last_seen = np.flatnonzero(~is_non_detect)[-1]
    since = excess.time[last_seen + 1 :] - excess.time[last_seen]
    limit = pulse.bounds[1][last_seen + 1 :].clip(0, excess.value[last_seen].clip(0))
    fading = limit * np.exp(-2 * since / examined.landmarks.width)
    faded = replace(excess, value=np.append(excess.value[: last_seen + 1], fading))
    count = counted(int(is_non_detect.sum()), "non-detect")
    yield Suspicion(
        Flag.CENSORED,
        f"the moments count {count} as baseline, so they miss any tracer below the limit.",
        {
            "With a tail that decays from the detection limit": Reinterpretation(
                with_excess(pulse, faded)
            )
        },
    )


def sudden_end(examined: ExaminedPulse) -> Iterator[TracerSuspicion]:
    """Samples that drop to the baseline far sooner than their fall so far would have them do.

    So do zeros for no result, a change of unit, and a high detection limit.
    """
    pulse = examined.pulse
    excess = excess_over(pulse.background, examined.despiked.kept).between(
        pulse.window[0], examined.record.time[-1]
    )
    time, value = excess.time, excess.value
    last = int(np.flatnonzero(value > LIMITS.minor * examined.height)[-1])
    if examined.despiked.by_logger or not value.argmax() < last < len(time) - 1:
        return
    peak = int(value.argmax())
    earlier = max(last - 2, peak)
    if value[earlier] <= value[last]:
        return
    rate = np.log(value[earlier] / value[last]) / (time[last] - time[earlier])
    expected = value[last] * np.exp(-rate * (time[last + 1 :] - time[last]))
    is_clear = expected[0] > LIMITS.significant * examined.noise.sigma
    if not is_clear or value[last + 1] > LIMITS.substantial * expected[0]:
        return
    # Not every falling limb is exponential. A straight one may be nearly down by then.
    slope = (value[last] - value[last - 1]) / (time[last] - time[last - 1])
    if value[last] + slope * (time[last + 1] - time[last]) < expected[0] / 2:
        return
    carried_on = replace(excess, value=np.append(value[: last + 1], expected))
    other = replace(with_excess(pulse, carried_on), least=None, most=None)
    yield Suspicion(
        Flag.CENSORED if np.isinf(pulse.bounds[0]).any() else Flag.OUTLIER,
        f"the samples drop to the baseline after {duration(time[last])}, far faster than they were "
        "falling. Check for zeros that mean no result, a change of unit or a detection limit.",
        {"With the falling limb extrapolated": Reinterpretation(other)},
    )


def truncation(examined: ExaminedPulse) -> Iterator[TracerSuspicion]:
    """A curve that ends above its baseline."""
    pulse = examined.pulse
    tail = pulse.tail
    ends = f"the breakthrough curve ends at {percent(tail.share_of_peak, 2)} of its peak"
    if examined.despiked.lifted_out and tail.truncated:
        ends = f"the logger was lifted out early: {ends}"
    choice = examined.choice
    as_drift = over_each(examined, choice.others) if choice.still_falling else {}

    if tail.drift:
        start, end = pulse.window
        baseline = pulse.background
        anchors = [(start, baseline.at(start)), (end, baseline.at(end) + tail.level)]
        line = background_through(anchors, "")
        yield Remediable(
            Flag.DRIFT,
            f"{ends} and is not returning to its baseline, so no tail was extrapolated.",
            over_each(examined, (line,)),
            keys=Keys(background=line),
        )
    elif tail.declined:
        seen = f"{ends}. Its tail was not extrapolated, because {tail.declined}."
        yield Suspicion(Flag.TRUNCATED, seen)
    elif tail.truncated:
        is_logged_salt = examined.curve.is_conductivity and examined.despiked.by_logger
        is_a_stream = is_logged_salt and pulse.window[1] < WORKING_DAY
        factor, longer = (
            (_STREAM_TAIL, "half as long again") if is_a_stream else (2, "twice as long")
        )
        slower = replace(pulse, tail=replace(tail, rate=tail.rate / factor))
        if is_a_stream and not _could_have_risen(examined):
            as_drift = {}
        yield Suspicion(
            Flag.TRUNCATED,
            f"{ends}, so its tail is truncated. It was extrapolated exponentially, but real tails "
            "are often longer.",
            {f"With a tail {longer}": Reinterpretation(slower, extended=True), **as_drift},
        )
    elif as_drift:
        seen = "the record ends before it shows whether its last readings are tail or drift."
        yield Remediable(Flag.DRIFT, seen, as_drift)


def crowded_tail(examined: ExaminedPulse) -> Iterator[TracerSuspicion]:
    """A higher baseline that was read so soon, before the next release, that it may be tail."""
    baseline = examined.pulse.background
    own = examined.despiked.own
    if not (own.next_pulse and own.pulse and baseline.baselines and baseline.slope > 0):
        return
    fallen = own.pulse.end or own.end
    if baseline.baselines[-1].time - fallen > (fallen - own.pulse.rise) / 2:
        return
    level = Background(baseline.at(baseline.baselines[0].time), 0.0, "")
    yield Remediable(
        Flag.DRIFT,
        "the next injection comes before the readings are back at their earlier baseline.",
        {"If the rest is tail": Reinterpretation(examined.cut(level, examined.pulse.window[1]))},
    )


def _could_have_risen(examined: ExaminedPulse) -> bool:
    """Whether the readings before a pulse allow a baseline that slopes up to its last reading."""
    blanks = examined.level_stretches[0]
    blanks = last_part(blanks, 2 * examined.landmarks.width)
    if len(blanks.time) < LIMITS.readings_for_noise:
        return True
    needed = examined.pulse.tail.level / (examined.pulse.window[1] - blanks.time.mean())
    steepest = trend(blanks).slope + 2 * examined.noise.error_of_slope(blanks)
    return bool(steepest > needed / 2)


def slow_tail(examined: ExaminedPulse) -> Iterator[TracerSuspicion]:
    """A rise of the baseline that later goes back, as tracer on a slow flow path would."""
    end = examined.choice.returns_at
    if end is None:
        return
    start = examined.pulse.window[0]
    baseline = examined.pulse.background
    level = Background(baseline.at(baseline.baselines[0].time), 0.0, "")
    # A level that lies between two digits is read now as one and now as the other.
    if baseline.at(baseline.baselines[-1].time) - level.at_injection <= examined.digit:
        return
    yield Remediable(
        Flag.DRIFT,
        "the readings level off above their earlier baseline, which was treated as baseline "
        f"drift. But they fall back by {duration(end)}, as tracer on a slow flow path would.",
        {"If that is tracer": Reinterpretation(examined.cut(level, end))},
        keys=Keys(background=level, window=(start, end)),
    )


def second_pulse(examined: ExaminedPulse) -> Iterator[TracerSuspicion]:
    """A later pulse within the window that does not look like another flow path."""
    later = examined.later_pulse
    if not later or later.is_copy:
        return
    first = examined.cut(examined.pulse.background, later.valley_time)
    yield Remediable(
        Flag.SECOND_PULSE,
        f"a second pulse peaks at {duration(later.peak_time)}, too narrow or too late for a "
        "slower flow path. It is included, but may be another injection or a change of the "
        "baseline.",
        {"Without it": Reinterpretation(first)},
        keys=Keys(window=(examined.pulse.window[0], later.valley_time)),
    )


def later_rise(examined: ExaminedPulse) -> Iterator[TracerSuspicion]:
    """A rise of the readings after the window."""
    baseline = examined.pulse.background
    start, end = examined.pulse.window
    drifts_steadily = baseline.slope and not examined.choice.others
    if examined.curve.window or examined.later_pulse or drifts_steadily:
        return
    highest = Background(max(baseline.at(start), baseline.at(end)), 0.0, "")
    excess = excess_over(highest, examined.despiked.kept)
    # A level that lies between two digits is read now as one and now as the other.
    wander = max(LIMITS.trace * baseline.at_injection, 2 * examined.digit)
    if np.isfinite(examined.despiked.own.beside_until):
        wander = max(wander, LIMITS.minor * examined.height)
    later_end = end_of_later_rise(excess, end, examined.noise, wander)
    if later_end is None:
        return
    # What looked like a shift of the baseline may have been the foot of the later rise.
    longer = examined.cut(Background(baseline.at(start), 0.0, ""), later_end)
    yield Remediable(
        Flag.SECOND_PULSE,
        f"the readings rise again between {duration(end)} and {duration(later_end)}. That part is "
        "excluded, but may be delayed tracer.",
        {"With it": Reinterpretation(longer)},
        keys=Keys(window=(start, later_end)),
    )
