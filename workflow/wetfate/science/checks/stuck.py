"""Readings that repeat one value, as those of a stuck sensor do."""

from collections.abc import Iterator

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.records import Mask
from wetfate.core.suspicions import Inputs, Suspicion
from wetfate.science.checks.series import FEWEST_SAMPLES, CheckedSeries

# Equal readings are stuck if the whole record would show such a run with less than this chance.
_BY_CHANCE = 1e-4
# Rounding can skip one digit, but not two.
_CATCHING_UP = 2.5


def stuck_readings(series: CheckedSeries[Inputs]) -> Iterator[Suspicion[Inputs]]:
    """Runs of one value that the record's own scatter makes all but impossible."""
    value = series.samples.value
    if len(value) < FEWEST_SAMPLES or series.is_episodic or not np.ptp(value):
        return
    nothing = value.min() if series.is_smooth else 0.0
    repeats = (np.diff(value) == 0) & ~series.is_limit[1:] & (value[1:] != nothing)
    # A stuck sensor catches up with a jump, where rounding moves on by a digit.
    jumps = np.abs(np.diff(value, append=value[-1]))
    # A curve that leaves its baseline goes on as steeply.
    onward = np.maximum(np.append(jumps[1:], 0.0) * series.is_smooth, series.resolution)
    runs = [x for x in _runs(repeats) if jumps[x.stop - 1] >= _CATCHING_UP * onward[x.stop - 1]]
    runs = sorted(runs, key=lambda rows: rows.start - rows.stop)[:FEWEST_SAMPLES]  # the longest
    runs.sort(key=lambda rows: rows.start)
    stretches = [rows for rows in runs if _is_beyond_chance(repeats, rows, series.is_smooth)]
    if stretches:
        seen = (
            f"the readings repeat one value at {series.places(stretches)}, as if the sensor "
            "were stuck."
        )
        # The first of each run may be the last true reading.
        alternatives = {"Without the repeats": series.without(stretches)}
        yield Suspicion(Flag.STUCK_SENSOR, seen, alternatives, subject=series.subject)


def _runs(repeats: Mask) -> list[slice]:
    """The runs of readings that each equal the one before."""
    edges = np.flatnonzero(np.diff(repeats, prepend=False, append=False)).reshape(-1, 2)
    return [slice(start + 1, stop + 1) for start, stop in edges.tolist()]


def _is_beyond_chance(repeats: Mask, rows: slice, is_smooth: bool) -> bool:
    length = rows.stop - rows.start
    run = slice(rows.start - 1, rows.stop - 1)
    others = np.delete(repeats, run)
    # A curve repeats its baseline far more often than its limbs, so only the way there counts.
    if is_smooth and run.start >= FEWEST_SAMPLES:
        others = repeats[max(run.start - length, 0) : run.start]
    # Laplace's rule of succession, so that a record without other repeats still allows some.
    chance_of_repeat = (int(others.sum()) + 1) / (len(others) + 2)
    return bool(len(repeats) * chance_of_repeat**length < _BY_CHANCE)
