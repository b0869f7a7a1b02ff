"""A rival: a plainer method, or another law that fits as well, which may give another answer."""

from collections.abc import Iterable, Mapping, Sequence
from math import isfinite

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
    """The rows, with intervals that span each rival's value that is over 5 % away.

    This is for rivals that the data cannot tell from the method in use. No row becomes doubtful.
    """

    def far_values(row: Estimate) -> list[float]:
        quantity = described(row.quantity)
        if quantity.role in (Role.SETTING, Role.MISFIT):
            return []
        others = filter(isfinite, (values.get(row.key, row.value) for values in rivals))
        return [x for x in others if effect(row.value, x, quantity.least_scale) > TOLERANCE]

    return [spanning(row, far_values(row)) for row in rows]
