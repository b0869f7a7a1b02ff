"""Coverage: what no sample shows, between the samples or beyond a limit of the method."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, number, percent
from wetfate.core.records import Array
from wetfate.core.suspicions import Inputs, Suspicion
from wetfate.science.checks.series import CheckedSeries, few, merged

# A gap is over this many of the usual intervals, and holds this fraction of all that passed.
_GAP_INTERVALS = 3.5
_GAP_FRACTION = 0.05
# It also holds this many times what passes in a usual interval.
_GAP_PASSED = 2.5
# Assumed: what was not seen may differ by this factor. It only decides what is doubtful.
UNSEEN_FACTOR = 2.0
_POINTS_IN_A_GAP = 12


def gaps(series: CheckedSeries[Inputs]) -> Iterator[Suspicion[Inputs]]:
    """Long stretches with no sample, in which the values may have been higher or lower."""
    x = np.unique(series.samples.x)
    if series.span is None or len(x) < 2:
        return
    start, end = series.span
    usual = float(np.median(np.diff(x)))
    edges = np.union1d([start, end], x[(x > start) & (x < end)])
    passed = np.diff(series.passed(edges))
    if not passed.sum() > 0:
        return
    fractions = passed / passed.sum()
    least_fraction = _GAP_FRACTION * min(series.shortest_reported / (end - start), 1)
    # A long wait in which little passed, as while a pump stood still, is no gap.
    between_samples = np.diff(series.passed(x)) / passed.sum()
    least_fraction = max(least_fraction, _GAP_PASSED * float(np.median(between_samples)))
    is_gap = (np.diff(edges) > _GAP_INTERVALS * usual) & (fractions > least_fraction)
    if not is_gap.any():
        return

    unsampled = list(zip(edges[:-1][is_gap].tolist(), edges[1:][is_gap].tolist(), strict=True))
    missing = float(fractions[is_gap].sum())
    longest = max(right - left for left, right in unsampled)
    # A gap as long as all that was sampled may hold anything. A short one is nearly bridged.
    largest = float(fractions[is_gap].max())
    factor = UNSEEN_FACTOR ** (largest / max(1 - missing, largest))
    factor = max(factor, _departure_from_chords(series, longest))
    # Separate gaps err independently, so together they err as their sum in quadrature.
    factor **= float(np.linalg.norm(fractions[is_gap])) / missing
    inside = np.concatenate([_points_in(left, right, usual) for left, right in unsampled])
    places = few([f"{series.place(left)} to {series.place(right)}" for left, right in unsampled])
    seen = f"no sample covers {places}, which is {percent(missing, 2)} of the total."
    times = number(factor, 2)
    alternatives = {
        f"If the values there were {times} times higher": _filled(series, inside, factor),
        f"If the values there were {times} times lower": _filled(series, inside, 1 / factor),
    }
    yield Suspicion(Flag.GAP, seen, alternatives, subject=series.subject, is_assumption=True)


def _departure_from_chords(series: CheckedSeries[Inputs], length: float) -> float:
    """The factor by which a straight line misses what passed in sampled spans of this length."""
    samples = series.samples
    starts = samples.x[samples.x + length <= samples.x[-1]]
    if not len(starts):
        return 1.0
    starts = starts[:: max(len(starts) // 200, 1)]
    along = np.linspace(0, 1, 4 * _POINTS_IN_A_GAP)
    x = starts[:, None] + length * along
    values = samples.at(x)
    weights = np.gradient(series.passed(x), axis=1)
    chords = np.sum(weights * (values[:, :1] * (1 - along) + values[:, -1:] * along), axis=1)
    amounts = np.sum(weights * values, axis=1)
    usable = (chords > 0) & (amounts > 0)
    if not usable.any():
        return 1.0
    return float(np.exp(np.quantile(np.abs(np.log(amounts[usable] / chords[usable])), 0.9)))


def _points_in(left: float, right: float, usual: float) -> Array:
    return np.linspace(left + usual, right - usual, _POINTS_IN_A_GAP)


def _filled(series: CheckedSeries[Inputs], x: Array, factor: float) -> Inputs:
    """The inputs with samples added at `x`, at a `factor` of the straight line."""
    samples = series.samples
    assumed = replace(samples, x=x, value=factor * samples.at(x), censoring=None)
    return series.replaced(merged(samples, assumed))


def limits(series: CheckedSeries[Inputs]) -> Iterator[Suspicion[Inputs]]:
    """Non-detects, which may be anything up to their limit, and readings over the range."""
    samples = series.samples
    if samples.censoring is None:
        return

    def measured_as(side: int, factor: float) -> Inputs:
        assert samples.censoring is not None
        is_changed = samples.censoring == side
        value = np.where(is_changed, factor * samples.value, samples.value)
        censoring = np.where(is_changed, 0.0, samples.censoring)
        return series.replaced(replace(samples, value=value, censoring=censoring))

    total = counted(len(samples.x), "sample")
    if count := int(np.sum(samples.censoring < 0)):
        seen = f"non-detects make up {count} of {total}."
        alternatives = {
            "With them at zero": measured_as(-1, 0),
            "At the detection limit": measured_as(-1, 1),
        }
        yield Suspicion(
            Flag.CENSORED, seen, alternatives, subject=series.subject, is_assumption=True
        )
    if count := int(np.sum(samples.censoring > 0)):
        seen = f"over-range readings make up {count} of {total}."
        alternatives = {"If they were twice their limit": measured_as(1, UNSEEN_FACTOR)}
        yield Suspicion(
            Flag.CENSORED, seen, alternatives, subject=series.subject, is_assumption=True
        )
