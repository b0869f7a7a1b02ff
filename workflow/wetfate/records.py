"""Small frozen records that every stage shares. All values are in SI units."""

from dataclasses import dataclass
from math import nan
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Series:
    """Values at ascending times, in seconds since the injection."""

    time: Array
    value: Array
    unit: str = "1"

    __pydantic_config__: ClassVar[dict[str, bool]] = {"arbitrary_types_allowed": True}

    def at(self, time: Array) -> Array:
        """Linear interpolation; the end values hold outside the record."""
        return np.asarray(np.interp(time, self.time, self.value))

    def between(self, start: float, end: float) -> Self:
        """The samples from `start` to `end`, both included."""
        # A limit typed in hours must still catch the sample that was logged in days.
        slack = 1e-9 * float(np.abs(self.time).max(initial=0))
        inside = (self.time >= start - slack) & (self.time <= end + slack)
        return type(self)(self.time[inside], self.value[inside], self.unit)


@dataclass(frozen=True)
class Estimate:
    """One row of summary.csv. What could not be estimated is NaN, never zero."""

    tracer: str
    station: str
    model: str
    quantity: str
    value: float
    stderr: float = nan
    low: float = nan
    high: float = nan
    unit: str = "1"
    flags: tuple[str, ...] = ()


@dataclass(frozen=True)
class Note:
    """Something the reader of a result must know: a warning, or how a choice was made."""

    text: str
    subject: str = ""
    warning: bool = False

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}" if self.subject else self.text


@dataclass(frozen=True)
class Constraint:
    """What the user says of a parameter. With no field set, it is simply to be fitted."""

    fixed: float | None = None
    low: float | None = None
    high: float | None = None
    start: float | None = None
