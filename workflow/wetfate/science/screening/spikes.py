"""Readings that no passage of tracer could have made: logger codes and spikes."""

from typing import NamedTuple

import numpy as np

from wetfate.core.records import Array, Mask, Series
from wetfate.science.screening.landmarks import find_landmarks
from wetfate.science.screening.limits import LIMITS
from wetfate.science.screening.noise import (
    NORMAL_MAD,
    chord_residuals,
    running_median,
    scatter,
    windows_of,
)

LONGEST_SPIKE = 3  # readings
# A running median of so many passes over it.
FEWEST_READINGS = 2 * LONGEST_SPIKE + 1
# A smooth peak stands above its neighbours by less than the steps beyond them. A spike is sure at
# several times those steps, plus several times the noise, and suspect at less.
_SURE = (4.0, LIMITS.faint)
_SUSPECT = (1.5, LIMITS.clear)


class Spikes(NamedTuple):
    """Masks of the readings that are surely spikes, and of others that may be."""

    sure: Mask
    suspect: Mask
    dense: bool  # whether readings are so close that no real peak could pass between two


def find_codes(record: Series, *, by_logger: bool) -> Mask:
    """A mask of the readings that repeat one value far outside all others, as 6999 does.

    A rectangular pulse also repeats one value, but it leaves no pulse when it is taken away.
    """
    codes = np.zeros(len(record.value), bool)
    for extreme in (np.min, np.max):
        rest = record.value[~codes]
        candidates = record.value == extreme(rest)
        others = record.taken(~codes & ~candidates)
        if candidates.sum() < 2 or len(others.time) < FEWEST_READINGS or extreme(rest) == 0:
            continue
        if np.ptp(others.value) == 0:  # what is left of a rectangle without noise
            continue
        distance = np.abs(others.value - extreme(rest)).min()
        # Readings in air lie between zero and the water's, and have their own rule.
        between = 0 < extreme(rest) < others.value.min()
        # A coarse plateau can be as far from the other readings as those are from each other.
        is_far = distance > (1 + LIMITS.substantial) * np.ptp(others.value)
        if is_far and not between and not find_landmarks(others, by_logger=by_logger).faint:
            codes |= candidates
    return codes


def find_spikes(record: Series, *, by_logger: bool) -> Spikes:
    """Runs of up to three readings that leap away from their neighbours and back."""
    sure = np.zeros(len(record.value), bool)
    if len(sure) < FEWEST_READINGS:
        return Spikes(sure, sure, dense=False)
    typical = running_median(record.value, FEWEST_READINGS)
    floor = np.quantile(typical, 0.1)
    half_height = (floor + typical.max()) / 2
    dense = by_logger and bool(np.count_nonzero(typical > half_height) > FEWEST_READINGS)
    height = (typical if dense else running_median(record.value, 3)).max() - floor

    # One spike can hide the next, by inflating the steps beside it.
    for _ in range(3):
        kept = np.flatnonzero(~sure)
        spikes = _leaps(record.taken(kept), _SURE, floor, height, dense, by_logger)
        if not spikes.any() or len(kept) - spikes.sum() < FEWEST_READINGS:
            break
        sure[kept[spikes]] = True
    suspect = np.zeros_like(sure)
    suspect[~sure] = _leaps(
        record.taken(~sure), _SUSPECT, floor, height, dense=False, by_logger=by_logger
    )
    if not dense:
        suspect[~sure] |= _lone_lesser_peaks(record.value[~sure], height)
    return Spikes(sure, suspect, dense)


def find_spikes_on_a_step(record: Series) -> Mask:
    """A mask of a logger's readings that lie far off the running median, which keeps a step."""
    median = running_median(record.value, FEWEST_READINGS)
    least = max(LIMITS.clear * scatter(record), 2 * LIMITS.gross * float(np.ptp(median)))
    is_spike = np.abs(record.value - median) > least
    # A record may begin with the one blank before a sharp rise.
    is_spike[:LONGEST_SPIKE] &= record.time[LONGEST_SPIKE] < 0
    return np.asarray(is_spike)


def _lone_lesser_peaks(value: Array, height: float) -> Mask:
    """A second peak that one sample alone shows, however steep the curve beside it."""
    leap = value[1:-1] - np.maximum(value[:-2], value[2:])
    return np.pad((leap > LIMITS.substantial * height) & (value[1:-1] < value.max()), 1)


def _leaps(
    record: Series,
    limits: tuple[float, float],
    floor: float,
    height: float,
    dense: bool,
    by_logger: bool,
) -> Mask:
    """Where a run stands beyond both its neighbours by more than the limits allow."""
    of_steps, of_noise = limits
    noise = _local_noise(record, by_logger)
    # Mirrored ends let the first and last readings be judged by the side that they have.
    value = np.pad(record.value, 2, "reflect")
    intervals = np.pad(np.diff(record.time), 2, "symmetric")
    leaps = np.zeros(len(record.value), bool)
    for length in range(1, LONGEST_SPIKE + 1 if dense else 2):
        windows = windows_of(value, length + 4)
        spacing = windows_of(intervals, length + 3)
        outer_left, left, right, outer_right = (windows[x] for x in (0, 1, -2, -1))
        run = windows[2:-2]
        lowest, highest = run.min(axis=0), run.max(axis=0)
        above = lowest - np.maximum(left, right)
        below = np.minimum(left, right) - highest
        leap = np.maximum(above, below)

        # What the slopes beyond the neighbours would add, over the intervals next to the run.
        step_left = np.abs(left - outer_left) * (spacing[1] / spacing[0]).clip(1)
        step_right = np.abs(right - outer_right) * (spacing[-2] / spacing[-1]).clip(1)
        step = np.maximum(step_left, step_right)
        allowed = of_steps * step + of_noise * noise[: len(leap)]
        starts = (leap > np.maximum(allowed, LIMITS.wander * height)) & (highest - lowest < leap)

        # However steep the curve, tracer cannot take a reading far below the background.
        depth = np.minimum(below, floor - highest)
        starts |= depth > LIMITS.substantial * height + of_noise / 2 * noise[: len(leap)]

        # A record may begin or end with a true jump, as at the inlet of a stirred tank.
        for end, neighbour in ((0, right), (-1, left)):
            starts[end] &= neighbour[end] < floor + 0.3 * height
        starts[0] &= record.time[0] < 0 or below[0] > 0 or dense
        for offset in range(length):
            leaps[offset : offset + len(starts)] |= starts
    return leaps


def _local_noise(record: Series, by_logger: bool) -> Array:
    """The noise at each reading. In a logger's record it may grow with the concentration."""
    overall = scatter(record)
    if not by_logger:
        return np.full(len(record.time), overall)
    deviations = np.pad(np.abs(chord_residuals(record)), 1, "edge")
    return np.maximum(NORMAL_MAD * running_median(deviations, 21), overall)
