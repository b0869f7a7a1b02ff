"""Where the pulse lies in a record whose background is not yet known."""

from dataclasses import dataclass

import numpy as np

from wetfate.core.records import Array, Series
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import scatter, smoothed

# Going back down the rising limb, the foot is where less than this fraction of the height is left.
_FOOT = 0.004
# Correlated noise looks like many small pulses: it rises and falls this many times its height.
_RESTLESS = 5.0


@dataclass(frozen=True)
class PulseLandmarks:
    """The indices of a pulse's landmarks, and its size above a rough background."""

    foot: int  # the last reading before the tracer; 0 if the record may begin on the rise
    peak: int
    fallen: int  # the first reading after the steep part of the fall
    height: float
    width: float  # area over height, s
    rise_time: float  # from the foot to half height, s
    noise: float
    travel: float  # all that the smoothed record rises and falls
    level_floor: bool  # whether the lowest of a few samples agree too well for it all to be noise
    by_logger: bool

    @property
    def only_noise(self) -> bool:
        """Whether nothing stands out of the noise."""
        return self.height <= LIMITS.significant * self.noise and not self.level_floor

    @property
    def faint(self) -> bool:
        """Whether a wandering background could have made this pulse."""
        restless = self.travel > _RESTLESS * self.height
        if self.level_floor and not restless:
            return False
        return self.height < (LIMITS.distinct if restless else LIMITS.faint) * self.noise


def find_landmarks(record: Series, *, by_logger: bool) -> PulseLandmarks:
    """The landmarks of the main pulse, in a record without spikes or readings in air."""
    time = record.time
    noise = scatter(record)
    value = smoothed(record.value - baseline_slope(record, noise) * time)
    peak = _find_peak(time, value)

    lookback = _lookback(time, value, peak)
    floor_before = float(value[lookback : peak + 1].min())
    floor_after = float(value[peak:].min())
    # A record that begins on the rise, or ends on the fall, shows its floor on the other side.
    on_the_rise = np.argmin(value[lookback : peak + 1]) + lookback == 0
    floor = min(floor_before, floor_after) if on_the_rise else floor_before
    height = float(value[peak]) - floor

    foot = _find_foot(time, value, peak, lookback, height, noise)
    remaining = value[peak:] - floor_after
    fallen = peak + int(np.argmax(remaining <= LIMITS.minor * remaining[0] + 2 * noise))
    body = slice(foot, max(fallen, foot + 1) + 1)
    area = float(np.trapezoid((value[body] - floor).clip(0), time[body]))
    half_way = foot + int(np.argmax(value[foot:] >= floor + height / 2))
    return PulseLandmarks(
        foot=foot,
        peak=peak,
        fallen=fallen,
        height=height,
        width=area / height if height > 0 else 0.0,
        rise_time=float(time[half_way] - time[foot]),
        noise=noise,
        travel=_travel(value),
        level_floor=not by_logger and _has_level_floor(record.value, height),
        by_logger=by_logger,
    )


def baseline_slope(record: Series, noise: float) -> float:
    """The slope, per second, of a line that runs under the record, or zero if none fits.

    Tracer only adds to a background, so the line is fitted again and again to the readings with
    whatever stands above it cut off (as Lieber and Mahadevan-Jansen 2003 do for spectra).
    """
    time = record.time - record.time.mean()
    ceiling = record.value
    for _ in range(60):
        slope = float(time @ ceiling / (time @ time))
        line = ceiling.mean() + slope * time
        ceiling = np.minimum(record.value, line + noise)
    tolerance = LIMITS.significant * noise + 0.005 * float(np.ptp(record.value))
    on_the_line = np.abs(record.value - line) <= tolerance
    duration = float(np.gradient(time) @ on_the_line)
    return slope if duration > LIMITS.gross * np.ptp(time) and on_the_line.sum() > 3 else 0.0


def _find_peak(time: Array, value: Array) -> int:
    """The highest reading after the injection, or the peak that it falls from."""
    first = min(int(np.searchsorted(time, 0)), len(time) - 1)
    peak = first + int(value[first:].argmax())
    highest = int(value.argmax())
    floor = np.quantile(value[first:], 0.1)
    if value[peak] - floor < LIMITS.substantial * (value[highest] - floor) and _comes_and_goes(
        value, highest
    ):
        return highest
    while 0 < peak <= first and value[peak - 1] > value[peak]:
        peak -= 1
    return peak


def _comes_and_goes(value: Array, peak: int) -> bool:
    return bool(value[peak] - value[: peak + 1].min() > (value[peak] - value[peak:].min()) / 2)


def _lookback(time: Array, value: Array, peak: int) -> int:
    """The earliest reading that speaks for the background of this pulse."""
    high = value[peak:] > (value[peak] + value[peak:].min()) / 2
    half_fall = time[peak + int(np.argmin(high))] - time[peak]
    start = min(0.0, time[peak]) - max(abs(time[peak]), 4 * half_fall)
    before_injection = int(np.searchsorted(time, 0))
    return max(
        0,
        min(int(np.searchsorted(time, start)), before_injection - LIMITS.readings_for_level, peak),
    )


def _find_foot(
    time: Array, value: Array, peak: int, lookback: int, height: float, noise: float
) -> int:
    """From the first sure rise after the injection, back down to where the record levels out."""
    first = min(max(int(np.searchsorted(time, 0, "right")) - 1, 0), peak)
    rising = value[first : peak + 1]
    rise = rising - np.minimum.accumulate(rising)
    sure = rise > max(LIMITS.wander * height, min(LIMITS.clear * noise, height / 2))
    index = first + int(sure.argmax()) if sure.any() else first

    # Whatever stands well above the lowest readings on both sides is tracer too.
    lowest_before = value[lookback : peak + 1].min()
    tracer_level = (
        max(lowest_before, value[peak:].min()) + LIMITS.minor * height + LIMITS.significant * noise
    )
    if value[first] > tracer_level + LIMITS.minor * height:
        index = first
    steep = value[lookback : peak + 1] - lowest_before
    tenth, half = (lookback + int(np.argmax(steep >= x * steep[-1])) for x in (0.1, 0.5))
    reach = (time[half] - time[tenth]) / 2
    while index > lookback:
        behind = max(min(int(np.searchsorted(time, time[index] - reach)), index - 1), lookback)
        fall = value[index] - value[behind:index].min()
        if fall <= _FOOT * height + noise / 2 and value[index] <= tracer_level:
            break
        index -= 1
    return index


def _has_level_floor(value: Array, height: float) -> bool:
    """Among grab samples the bends of a curve pass for noise, so its lowest four judge it instead.

    Noise alone passes this in about 1 % of records of 30 samples.
    """
    if len(value) < LIMITS.readings_for_level:
        return False
    lowest = np.sort(value)[:4]
    # Equal samples may only have been rounded alike.
    spread = float(np.ptp(lowest)) or float(np.diff(np.unique(value)).min(initial=np.inf))
    return height > LIMITS.distinct * spread


def _travel(value: Array) -> float:
    """The total variation of a record, as the means of at most 40 runs of readings."""
    means = [run.mean() for run in np.array_split(value, min(len(value), 40))]
    return float(np.abs(np.diff(means)).sum())
