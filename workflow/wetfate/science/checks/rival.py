"""A rival: a plainer method, or another law that fits as well, which may give another answer."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from math import isfinite, isnan

import numpy as np

from wetfate.core.doubts import TOLERANCE, effect, spanning
from wetfate.core.flags import Flag
from wetfate.core.quantities import Role, described
from wetfate.core.records import Estimate, RowKey
from wetfate.core.suspicions import Inputs, Suspicion


def rival(
    seen: str, alternatives: Mapping[str, Inputs], subject: str = "", remedy: str = ""
) -> Suspicion[Inputs]:
    """The suspicion that another method is the right one. An interval that holds both clears it."""
    return Suspicion(
        Flag.METHODS_DIFFER, seen, alternatives, subject=subject, remedy=remedy, is_assumption=True
    )


def holding_rivals(
    rows: Iterable[Estimate], rivals: Sequence[Mapping[RowKey, float]]
) -> list[Estimate]:
    """The rows, with intervals that reach to each of the rivals' values that is over 5 % away.

    This is for rivals that the data cannot tell from the method in use, each at a limit of its own
    interval. No row becomes doubtful.
    """

    def holding(row: Estimate) -> Estimate:
        quantity = described(row.quantity)
        if quantity.role in (Role.SETTING, Role.MISFIT) or isnan(row.value):
            return row
        others = filter(isfinite, (values.get(row.key, row.value) for values in rivals))
        far = [x for x in others if effect(row.value, x, quantity.least_scale) > TOLERANCE]
        if not far or (isnan(row.low) and isnan(row.high)):
            return spanning(row, far)
        # An open side stays open.
        low, high = np.min([row.low, *far]), np.max([row.high, *far])
        return replace(row, low=float(low), high=float(high))

    return [holding(row) for row in rows]
