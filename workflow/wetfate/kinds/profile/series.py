"""Samples along a flow path, as the verdict on a fit sees them."""

import numpy as np

from wetfate.core.records import Array, Line
from wetfate.science.checks.series import merged
from wetfate.science.fitting.verdict import FittedSeries

# Fewer samples than this cannot show their own scatter.
_FEWEST_FOR_SCATTER = 5
# Assumed for those: a standard error of this fraction of the highest value.
ASSUMED_ERROR = 0.1


def in_metres(distance: float) -> str:
    """A distance in words, such as "30 m"."""
    return f"{distance:g} m"


def fitted_series(samples: Line, modelled: Array, held_inlet: float | None = None) -> FittedSeries:
    """The samples beside what a model gives for each. A miss is also set against a `held_inlet`."""
    if held_inlet:
        samples = merged(samples, Line("distance", np.zeros(1), np.array([held_inlet])))
        modelled = np.append(held_inlet, modelled)
    errors = None
    if len(samples.x) < _FEWEST_FOR_SCATTER:
        highest = max(samples.value.max(), modelled.max())
        errors = np.full(len(samples.x), ASSUMED_ERROR * highest)
    return FittedSeries("the samples", samples, modelled, errors, in_metres)
