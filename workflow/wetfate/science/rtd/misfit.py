"""How far a model misses the rise, the peak and the tail of a breakthrough curve."""

from math import exp, inf, log, sqrt
from typing import Literal, NamedTuple

import numpy as np

from wetfate.core.records import Array
from wetfate.science.fitting.checks import are_autocorrelated
from wetfate.science.screening.noise import NORMAL_MAD

Part = Literal["rise", "peak", "tail"]

# Fractions of the peak: where the rise ends, where the tail starts, and the least that counts.
_END_OF_RISE = 0.5
_START_OF_TAIL = 0.05
_FAINTEST = 1e-3
# A reading stands clear of the noise at this many times its scatter.
_CLEAR = 5.0
# No solver is sure of a smaller fraction of the peak, which limits the misfit of a tail.
_LEAST_MODELLED = 1e-6
_FEWEST_IN_TAIL = 3
# With fewer residuals than this, a smooth miss often falls short of a significant autocorrelation.
_ENOUGH_FOR_A_PATTERN = 25
# Noise may grow with the level. So however quiet the baseline, that of the pulse is taken to be at
# least the first of these fractions of the peak. No noise reaches the second.
_LEAST_NOISE = 0.004
_NO_NOISE = 0.05
# Tracer has come early if a reading of this fraction of the peak is several times the model's.
_EARLY_LEVEL = 0.01
_EARLY_FACTOR = 3.0


class PartMisfit(NamedTuple):
    """The root-mean-square miss of one part of a curve."""

    size: float  # a fraction of the peak; for the tail, a factor
    is_systematic: bool  # it is no matter of scatter
    model_is_low: bool  # on average
    is_beyond_scatter: bool = False  # too few readings show it to tell, but they show it clearly


def misfit_by_part(readings: Array, modelled: Array) -> dict[Part, PartMisfit]:
    """The miss of each part that the readings show. Both are in order of time, less background.

    The rise ends at half of the peak. The tail starts where the readings fall below 5 % of it for
    good, and ends at 0.1 % or in the noise. All that lies between the two counts as the peak.
    """
    peak = readings.max()
    if not peak > 0:
        return {}
    level = readings / peak
    residuals = (readings - modelled) / peak
    end_of_rise = int(np.argmax(level >= _END_OF_RISE))
    start_of_tail = _start_of_tail(level)
    scatter = NORMAL_MAD * float(np.median(np.abs(residuals)))
    noise = max(min(scatter, _scatter_of(residuals[level < _START_OF_TAIL])), _LEAST_NOISE)

    parts: dict[Part, PartMisfit] = {}
    has_begun = np.maximum(level, modelled / peak)[:end_of_rise] > _FAINTEST
    if has_begun.any():
        rise = slice(int(has_begun.argmax()), end_of_rise)
        parts["rise"] = _by_difference(residuals[rise], noise)
        if _comes_early(level[rise], residuals[rise], scatter):
            parts["rise"] = parts["rise"]._replace(is_systematic=True, model_is_low=True)
    parts["peak"] = _by_difference(residuals[end_of_rise:start_of_tail], noise)
    if tail := _by_ratio(level[start_of_tail:], residuals[start_of_tail:]):
        parts["tail"] = tail
    return parts


def _start_of_tail(level: Array) -> int:
    return int(np.flatnonzero(level >= _START_OF_TAIL)[-1]) + 1


def _scatter_of(residuals: Array) -> float:
    """The noise of some residuals, or infinity if they are too few to show it.

    Second differences leave out a smooth misfit, and have six times the variance of the noise.
    """
    if len(residuals) < _FEWEST_IN_TAIL:
        return inf
    return sqrt(np.mean(np.diff(residuals, 2) ** 2) / 6)


def _by_difference(residuals: Array, noise: float) -> PartMisfit:
    """The miss of a part. A few readings cannot show autocorrelation, so its size counts too."""
    size = sqrt(np.mean(residuals**2))
    is_beyond_scatter = len(residuals) < _ENOUGH_FOR_A_PATTERN and size > _CLEAR * noise
    return PartMisfit(
        size=size,
        is_systematic=are_autocorrelated(residuals) or (is_beyond_scatter and size > _NO_NOISE),
        model_is_low=bool(residuals.mean() > 0),
        is_beyond_scatter=is_beyond_scatter,
    )


def _comes_early(level: Array, residuals: Array, scatter: float) -> bool:
    """Whether a reading holds tracer long before the model does. One sample may show a bypass."""
    is_clear = level > max(_EARLY_LEVEL, _CLEAR * scatter)
    return bool(np.any(is_clear & (level > _EARLY_FACTOR * (level - residuals))))


def _by_ratio(level: Array, residuals: Array) -> PartMisfit | None:
    """The miss of a tail as a factor, or None if too little of it stands clear of the noise."""
    if len(level) < _FEWEST_IN_TAIL:
        return None
    is_lost = level < max(_FAINTEST, _CLEAR * _scatter_of(residuals))
    count = int(is_lost.argmax()) if is_lost.any() else len(level)
    if count < _FEWEST_IN_TAIL:
        return None
    modelled = np.maximum(level - residuals, _LEAST_MODELLED)
    log_ratios = np.log(level[:count] / modelled[:count])
    log_size = sqrt(np.mean(log_ratios**2))
    return PartMisfit(
        size=exp(log_size),
        # Clear of the noise, no scatter makes a factor of two.
        is_systematic=are_autocorrelated(log_ratios) or log_size > log(2),
        model_is_low=bool(log_ratios.mean() > 0),
    )
