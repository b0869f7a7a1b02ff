"""The quiet readings on each side of a pulse, from which its background is judged."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wetfate.core.records import Series
from wetfate.science.screening.landmarks import PulseLandmarks
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import (
    NORMAL_MAD,
    BackgroundNoise,
    background_noise,
    chord_residuals,
    last_part,
    level,
)


class Stretch(NamedTuple):
    """Successive readings, with their mean time, their level and its standard error."""

    readings: Series
    time: float
    level: float
    error: float


@dataclass(frozen=True)
class Sides:
    """The readings before a pulse, and those after it in stretches of growing length."""

    before: Stretch
    after: list[Stretch]
    noise: BackgroundNoise
    height: float
    arrival: float

    def offset(self, stretch: Stretch) -> float:
        """How far a stretch lies above the readings before the pulse."""
        return stretch.level - self.before.level

    def tolerance(self, stretch: Stretch) -> float:
        """The largest offset that noise explains, or that cannot matter."""
        error = float(np.hypot(stretch.error, self.before.error))
        return LIMITS.significant * error + LIMITS.negligible * self.height

    def slope_to(self, stretch: Stretch) -> float:
        """The slope of the line from the readings before the pulse to a stretch, per second."""
        return self.offset(stretch) / (stretch.time - self.before.time)


def find_sides(record: Series, landmarks: PulseLandmarks) -> Sides:
    """The quiet readings on each side of a pulse, and their noise."""
    record = _up_to_a_long_break(record, landmarks)
    before = _readings_before(record, landmarks)
    after = record.taken(slice(landmarks.fallen, None))
    late = last_part(after, float(np.ptp(after.time)) / 2)
    noise = _noise_of_sides(before, late, _noise_of_few(record, landmarks))
    return Sides(
        before=stretch_of(before, noise),
        after=[stretch_of(part, noise) for part in _stretches_after(record, landmarks)],
        noise=noise,
        height=landmarks.height,
        arrival=float(record.time[landmarks.foot]),
    )


def _up_to_a_long_break(record: Series, landmarks: PulseLandmarks) -> Series:
    """Readings taken long after the rest, as in a later storm, say nothing of this background."""
    time = record.time[landmarks.fallen :]
    age = time[:-1] - record.time[landmarks.foot]
    breaks = np.flatnonzero(np.diff(time) > 3 * age)
    return record.taken(slice(landmarks.fallen + int(breaks[0]) + 1)) if len(breaks) else record


def _readings_before(record: Series, landmarks: PulseLandmarks) -> Series:
    """Those just before the foot. Older ones say less about a background that wanders."""
    time = record.time
    foot = time[landmarks.foot]
    # The very foot may hold a trace of tracer, unless it precedes the injection.
    clear = foot if foot <= 0 else max(foot - landmarks.rise_time / 4, min(0.0, foot))
    stop = int(np.searchsorted(time, clear, "right"))
    if stop < 3:
        stop = max(stop, landmarks.foot, 1)
    start = int(
        np.searchsorted(time, clear - max(2 * landmarks.width, min(foot, 6 * landmarks.width)))
    )
    return record.taken(slice(max(0, min(start, stop - LIMITS.readings_for_level)), stop))


def _stretches_after(record: Series, landmarks: PulseLandmarks) -> list[Series]:
    """Each is as long as the pulse is wide, or a quarter of its age, and the last ends all."""
    time = record.time
    peak_time = time[landmarks.peak]
    starts = [max(landmarks.fallen, min(landmarks.peak + 1, len(time) - 1))]
    while True:
        start_time = time[starts[-1]]
        length = max(landmarks.width / 2, (start_time - peak_time) / 4)
        following = max(int(np.searchsorted(time, start_time + length)), starts[-1] + 1)
        if following >= len(time) or len(time) - following < (following - starts[-1]) / 2:
            break
        starts.append(following)
    stops = [*starts[1:], len(time)]
    return [record.taken(slice(*ends)) for ends in zip(starts, stops, strict=True)]


def _noise_of_sides(before: Series, late: Series, white_noise: float) -> BackgroundNoise:
    """The noise of both sides together, but not much more than that of a part free of tracer.

    A long stretch shows slow noise that a short one hides. It may also hold a later pulse.
    """
    count = min(max(len(late.time) // 30, 1), 3)
    pieces = [late.taken(rows) for rows in np.array_split(np.arange(len(late.time)), count)]
    both = background_noise([before, *pieces], fallback=white_noise)
    thirds = [late.taken(rows) for rows in np.array_split(np.arange(len(late.time)), 3)]
    clean = [
        part for part in (before, *pieces, *thirds) if len(part.time) >= LIMITS.readings_for_noise
    ]
    if not clean:
        return both
    noises = [background_noise([part], fallback=white_noise) for part in clean]
    quiet = noises[0] if clean[0] is before else min(noises, key=lambda noise: noise.sigma)
    hidden = 1.3 + 2 * quiet.correlation
    return BackgroundNoise(
        sigma=min(both.sigma, hidden * max(quiet.sigma, white_noise)),
        correlation=min(both.correlation, 1.2 * quiet.correlation + 0.2),
    )


def _noise_of_few(record: Series, landmarks: PulseLandmarks) -> float:
    """Among grab samples the bends of the pulse pass for noise, so only its sides count."""
    if landmarks.by_logger:
        return landmarks.noise
    sides = (record.taken(slice(landmarks.foot + 1)), record.taken(slice(landmarks.fallen, None)))
    residuals = np.concatenate([chord_residuals(side) for side in sides])
    if len(residuals) < 2:
        return min(landmarks.noise, LIMITS.trace * landmarks.height)
    # The tail bends too, at first.
    return min(landmarks.noise, NORMAL_MAD * float(np.median(np.abs(residuals))))


def stretch_of(readings: Series, noise: BackgroundNoise) -> Stretch:
    """Some readings with their level, and the error that this noise gives it."""
    return Stretch(
        readings=readings,
        time=float(readings.time.mean()),
        level=level(readings.value, noise.sigma),
        error=noise.error_of_mean(len(readings.time)),
    )


def joined(stretches: list[Stretch]) -> Series:
    """The readings of several stretches, end to end."""
    time = np.concatenate([stretch.readings.time for stretch in stretches])
    value = np.concatenate([stretch.readings.value for stretch in stretches])
    return Series(time, value)
