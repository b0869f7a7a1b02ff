"""Parameters, their bounds, and the unit-free coordinates in which they are fitted."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from math import exp, log
from typing import Self

from wetfate.core.records import Array, Constraint

Values = Mapping[str, float]
Residuals = Callable[[Values], Array]

# How far a default bound moves on when the user's opposite bound or start lies beyond it.
_ROOM = 100.0


@dataclass(frozen=True)
class Parameter:
    """A quantity to fit, in its logarithm unless it may be zero.

    `scale` is its typical size in this problem. The optimiser sees only ratios to it, so the
    answer cannot depend on the units.
    """

    name: str
    scale: float
    low: float
    high: float
    logarithmic: bool = True
    fixed: float | None = None
    start: float | None = None

    @classmethod
    def around(cls, name: str, scale: float, below: float, above: float) -> Self:
        """A positive parameter bounded at `below` and `above` times its scale."""
        return cls(name, scale, below * scale, above * scale)

    def constrained(self, constraint: Constraint | None) -> Self:
        """This parameter with the user's word in place of the defaults."""
        if constraint is None:
            return self
        if constraint.fixed is not None:
            return replace(self, fixed=constraint.fixed)
        if self.low < 0:
            low = self.low if constraint.low is None else constraint.low
            high = self.high if constraint.high is None else constraint.high
        else:
            low, high = self._positive_bounds(constraint)
        return replace(self, low=low, high=high, fixed=None, start=constraint.start)

    def _positive_bounds(self, constraint: Constraint) -> tuple[float, float]:
        """The user's bounds, or else the defaults, moved to make room for what the user gave."""
        low = self.low
        high = self.high
        for given in (constraint.low, constraint.high, constraint.start):
            if given and given <= low:
                low = given / _ROOM
            if given and given >= high:
                high = given * _ROOM
        # A logarithm cannot reach a lower bound of zero; the default is as good as zero.
        return constraint.low or low, constraint.high or high

    def coordinate(self, value: float) -> float:
        """The unit-free number that stands for a value in the search."""
        return log(value / self.scale) if self.logarithmic else value / self.scale

    def value(self, coordinate: float) -> float:
        """The value that a coordinate stands for."""
        return self.scale * (exp(coordinate) if self.logarithmic else coordinate)

    def slope(self, value: float) -> float:
        """The derivative of the value by its coordinate."""
        return value if self.logarithmic else self.scale

    def clip(self, value: float) -> float:
        """The fixed value, or else the nearest to `value` that is within the bounds."""
        if self.fixed is not None:
            return self.fixed
        return min(max(value, self.low), self.high)
