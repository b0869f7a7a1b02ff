"""The pulses in a logger's record of a whole day, with its time in air, buckets and other streams.

The record is cut into spells wherever the logger was moved, and the spells in one water are joined
again. A pulse is a peak within one water, so neither a bucket nor a change of stream makes one.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from wetfate.core.records import Indices, Series
from wetfate.science.screening.immersion import spells_between_jumps
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import running_median, scatter
from wetfate.science.screening.peaks import find_peaks

# The lower quartile of the size of the difference of two standard normal values.
_QUARTILE_OF_DIFFERENCES = 0.4506


@dataclass(frozen=True)
class LoggedPulse:
    """One pulse of a record. Times are in seconds, on the record's own scale."""

    rise: float  # the last reading before it passes 5 % of its height
    peak: float
    end: float | None  # the first reading back under 5 %; None if something else comes first
    height: float
    baseline: float
    half_rise: float
    half_fall: float
    noise: float
    water: Series = field(repr=False, compare=False)  # the smoothed readings in the same water

    @property
    def width(self) -> float:
        """The time above half its height."""
        return self.half_fall - self.half_rise

    @property
    def has_peaked(self) -> bool:
        """Whether it is seen to fall to half its height."""
        return bool(self.half_fall < self.water.time[-1])


def find_pulses(record: Series, *, is_conductivity: bool) -> list[LoggedPulse]:
    """Every pulse of a logger's record, in order. The record has one reading for each time."""
    if len(record.time) < 2 * LIMITS.readings_for_noise:
        return []
    smooth = replace(record, value=running_median(record.value, LIMITS.readings_for_level))
    pulses = [
        pulse
        for rows in _waters(smooth, scatter(record))
        for pulse in _pulses_in(smooth.taken(rows), _slow_noise(record.taken(rows)))
        # A wet probe in the air flickers up from next to nothing.
        if not (is_conductivity and pulse.baseline < LIMITS.trace * pulse.height)
    ]
    highest = max((pulse.height for pulse in pulses if pulse.has_peaked), default=0.0)
    pulses = [x for x in pulses if _stands_out(x, highest, LIMITS.wander)]
    return sorted(pulses, key=lambda pulse: pulse.peak)


def _stands_out(pulse: LoggedPulse, highest: float, of_baseline: float) -> bool:
    """Whether it compares with the highest pulse, or is more than a baseline does by itself."""
    distinct = max(LIMITS.distinct * pulse.noise, of_baseline * abs(pulse.baseline))
    return pulse.height > min(LIMITS.substantial * highest, distinct)


def _waters(smooth: Series, noise: float) -> list[Indices]:
    """The readings in each water. A logger that is soon back at its level is in the same one."""
    time = smooth.time
    waters: list[Indices] = []
    for spell in spells_between_jumps(smooth, noise):
        if len(spell) < LIMITS.readings_for_noise:
            continue
        level = np.quantile(smooth.value[spell], LIMITS.minor)
        for place in range(len(waters) - 1, -1, -1):
            earlier = waters[place]
            away = time[spell[0]] - time[earlier[-1]]
            if away > min(time[earlier[-1]] - time[earlier[0]], np.ptp(time[spell])):
                continue
            earlier_level = np.quantile(smooth.value[earlier], LIMITS.minor)
            if abs(level - earlier_level) <= LIMITS.substantial * abs(level) + LIMITS.clear * noise:
                waters[place] = np.concatenate([earlier, spell])
                break
        else:
            waters.append(spell)
    return waters


def _slow_noise(record: Series) -> float:
    """The noise, from readings far enough apart to show that which is autocorrelated."""
    lag = min(LIMITS.readings_for_noise, len(record.time) // 20 + 1)
    changes = np.abs(record.value[lag:] - record.value[:-lag])
    return max(float(np.quantile(changes, 0.25)) / _QUARTILE_OF_DIFFERENCES, scatter(record))


def _pulses_in(water: Series, noise: float) -> list[LoggedPulse]:
    """The pulses of one water. Peaks with no deep valley between them are one pulse."""
    value = water.value
    least = max(LIMITS.faint * noise, LIMITS.trace * float(np.ptp(value)))
    # The last value stands for the fall of a pulse that the record does not see out.
    closed = np.append(value, value.min())
    # Of two equal readings at one top, only the first is a peak.
    closed -= np.linspace(0, 1e-6 * least, len(closed))
    peaks = find_peaks(closed)
    tops = peaks.rows[(peaks.prominence >= least) & (peaks.prominence > peaks.rise / 2)].tolist()
    if not tops:
        return []
    valleys = [a + int(value[a:b].argmin()) for a, b in zip([0, *tops], tops, strict=False)]
    starts = [0, *valleys[1:]]
    stops = [*valleys[1:], len(value) - 1]
    pulses = [_pulse_at(water, *rows, noise) for rows in zip(starts, tops, stops, strict=True)]
    real = [pulse for pulse in pulses if pulse and pulse.height > least]
    highest = max((pulse.height for pulse in real), default=0.0)
    return [pulse for pulse in real if _stands_out(pulse, highest, LIMITS.substantial)]


def _pulse_at(water: Series, start: int, top: int, stop: int, noise: float) -> LoggedPulse | None:
    """The pulse that peaks at one reading, between two others. None if it is no slug's."""
    time = water.time
    value = water.value

    def last_below(level: float) -> int:
        return start + int(np.flatnonzero(value[start:top] <= level).max(initial=0))

    def first_below(level: float) -> int | None:
        below = np.flatnonzero(value[top : stop + 1] <= level)
        return top + int(below[0]) if len(below) else None

    # The baseline lies beside the rise, so it is found from a first guess at that.
    half = last_below((value[start:top].min() + value[top]) / 2)
    before = value[max(half - 4 * (top - half), start) : half + 1]
    baseline = float(np.quantile(before, LIMITS.gross))
    height = float(value[top]) - baseline
    half = last_below(baseline + height / 2)
    low = baseline + max(LIMITS.minor * height, noise)
    rise = last_below(low)
    half_fall = first_below(baseline + height / 2)
    end = first_below(low)
    pulse = LoggedPulse(
        rise=float(time[rise]),
        peak=float(time[top]),
        end=None if end is None else float(time[end]),
        height=height,
        baseline=baseline,
        half_rise=float(time[half]),
        half_fall=float(time[half_fall or stop]),
        noise=noise,
        water=water,
    )
    rose_unseen = time[half + 1] - time[half] > pulse.width / 2
    drops_at_once = end is not None and end == half_fall
    # A probe that settles, or a baseline that drifts, rises from the first reading and stays up.
    only_creeps = half_fall is None and (
        rise < LIMITS.readings_for_level or height < LIMITS.minor * abs(baseline)
    )
    return None if rose_unseen or drops_at_once or only_creeps else pulse
