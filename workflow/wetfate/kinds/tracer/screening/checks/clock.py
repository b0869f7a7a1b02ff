"""Checks of the logger's clock against the time of the injection."""

from collections.abc import Iterator

from wetfate.core.flags import Flag
from wetfate.core.formatting import duration
from wetfate.core.suspicions import Suspicion
from wetfate.kinds.tracer.screening.examined import Examined
from wetfate.kinds.tracer.screening.remedies import Keys, Remediable
from wetfate.kinds.tracer.screening.suspicions import Reinterpretation, TracerSuspicion

# Dispersion spreads a curve on its way. One this many times its rise old has a Péclet number of
# thousands, which no stream or wetland has.
_MOST_RISE_TIMES = 20.0
# It may take this long, s, to walk down and start a logger. No two time zones differ by less.
_WALK = 1800.0


def early_arrival(examined: Examined) -> Iterator[TracerSuspicion]:
    """Tracer before the injection."""
    arrival = examined.arrival
    if arrival.too_early is None:
        return
    # The tracer took some time to arrive, and its rise is the only measure of that.
    earlier_by = arrival.typical - 2 * arrival.foot
    words = f"With an injection {duration(earlier_by)} earlier"
    yield Remediable(
        Flag.EARLY_ARRIVAL,
        f"the tracer arrives at least {duration(-arrival.too_early)} before the injection, so "
        "injection.time or the logger's clock is off.",
        {words: Reinterpretation(earlier_by=earlier_by)},
        keys=Keys(injection_later_by=-earlier_by),
    )


def whose_pulse(examined: Examined) -> Iterator[TracerSuspicion]:
    """A pulse that may be another release's, in a record that holds more than this test."""
    own = examined.despiked.own
    if own.pulse is None or not (own.rival or own.is_out_of_place):
        return
    if own.rival:
        why = f"another peaks at {duration(own.rival.peak)}, and either may be this injection's"
    elif own.pulse.peak < 0:
        why = "none follows the injection"
    else:
        why = "it is too narrow for so long a travel time"
    yield Suspicion(
        Flag.SECOND_PULSE,
        f"the pulse that peaks at {duration(own.pulse.peak)} was analysed, but {why}. Check "
        "injection.time against the logger's clock, or give the right pulse's 'window'.",
    )


def late_record(examined: Examined) -> Iterator[TracerSuspicion]:
    """A logger that waits for the tracer, but seems to start long after the injection."""
    first, last = examined.curve.readings.time[[0, -1]].tolist()
    arrival = examined.arrival
    longest_wait = min(last - first, _MOST_RISE_TIMES * (arrival.typical - arrival.foot))
    if isinstance(examined.injection.time, str):
        # Two clocks often differ by hours, whereas elapsed times are already on one.
        longest_wait = min(longest_wait, max(arrival.typical / 2, _WALK))
    if not (examined.despiked.by_logger and arrival.was_awaited and first > max(longest_wait, 0)):
        return
    yield Remediable(
        Flag.LATE_RECORD,
        f"the logger's record starts {duration(first)} after the injection, too late for so short "
        "a breakthrough curve. Check the date, the hour and the time zone.",
        {"With the injection at its start": Reinterpretation(earlier_by=-first)},
        keys=Keys(injection_later_by=first),
    )
