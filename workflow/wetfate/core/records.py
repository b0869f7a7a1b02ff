"""Small frozen records that every stage shares. All values are in SI units."""

from dataclasses import dataclass, field, replace
from math import nan
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from wetfate.core.censoring import bounds_of, censored_residuals
from wetfate.core.report_settings import ReportSettings

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
RowKey = tuple[str, str, str, str]  # the tracer, station, model and quantity of a row

# The half-width of a 95 % interval in standard errors, where those are known exactly.
Z_95 = 1.959964
# exp overflows a little above 709.
_LARGEST_EXPONENT = 700


@dataclass(frozen=True, eq=False)
class Series:
    """Values at ascending times, in seconds since the injection."""

    time: Array
    value: Array
    unit: str = "1"

    __pydantic_config__: ClassVar[dict[str, bool]] = {"arbitrary_types_allowed": True}

    def at(self, time: Array) -> Array:
        """The values at these times, by linear interpolation. The end values hold outside."""
        return np.asarray(np.interp(time, self.time, self.value))

    def taken(self, rows: slice | Indices | Mask) -> Self:
        """The samples in these rows."""
        return type(self)(self.time[rows], self.value[rows], self.unit)

    def between(self, start: float, end: float) -> Self:
        """The samples from `start` to `end`, both included."""
        # A limit typed in hours must still catch the sample that was logged in days.
        slack = 1e-9 * float(np.abs(self.time).max(initial=0))
        return self.taken((self.time >= start - slack) & (self.time <= end + slack))

    def spanning(self, start: float, end: float) -> Self:
        """The same broken line, from exactly `start` to exactly `end`."""
        time = np.union1d([start, end], self.between(start, end).time.clip(start, end))
        return type(self)(time, self.at(time), self.unit)

    def means(self, edges: Array, *, held: bool = False) -> Array:
        """The exact mean from each of the `edges` to the next. The end values hold outside.

        The readings are joined by straight lines, or each `held` until the next.
        """
        reading_times = self.between(edges[0], edges[-1]).time.clip(edges[0], edges[-1])
        # Each piece lies within one step and between two readings, so its mean is at its middle.
        pieces = np.union1d(edges, reading_times)
        middle = (pieces[:-1] + pieces[1:]) / 2
        if held:
            piece_means = self.value[np.maximum(np.searchsorted(self.time, middle) - 1, 0)]
        else:
            piece_means = self.at(middle)
        first_pieces = np.searchsorted(pieces, edges[:-1])
        integrals = np.add.reduceat(piece_means * np.diff(pieces), first_pieces)
        return np.asarray(integrals / np.diff(edges))


@dataclass(frozen=True)
class WaterTerm:
    """A flow whose readings are each held until the next, or else joined by straight lines."""

    flow: Series
    held: bool = True

    def volume(self, start: float, end: float) -> float:
        """The water that passes between two times, m3."""
        return float(self.flow.means(np.array([start, end]), held=self.held)[0]) * (end - start)


@dataclass(frozen=True, eq=False)
class Line:
    """Values along an axis other than elapsed time. `axis` is a name from the glossary.

    Any `censoring` is -1 where a value is only an upper limit, and 1 where it is a lower one.
    """

    axis: str
    x: Array
    value: Array
    unit: str = "1"
    censoring: Array | None = None

    __pydantic_config__: ClassVar[dict[str, bool]] = {"arbitrary_types_allowed": True}

    def at(self, x: Array) -> Array:
        """The values at these places, by linear interpolation. The end values hold outside."""
        return np.asarray(np.interp(x, self.x, self.value))

    def taken(self, rows: Indices | Mask) -> Self:
        """The line with only these rows, given by number or as a mask."""
        censoring = None if self.censoring is None else self.censoring[rows]
        return type(self)(self.axis, self.x[rows], self.value[rows], self.unit, censoring)

    def residuals(self, modelled: Array) -> Array:
        """The residuals, model less value. A model anywhere beyond a limit agrees with it."""
        if self.censoring is None:
            return modelled - self.value
        return censored_residuals(modelled, bounds_of(self.value, self.censoring))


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

    @property
    def key(self) -> RowKey:
        """What names this row, whatever its value."""
        return self.tracer, self.station, self.model, self.quantity

    def negated(self) -> Self:
        """The estimate with its sign reversed, as of a flux in the other direction."""
        return replace(self, value=-self.value, low=-self.high, high=-self.low)


@dataclass(frozen=True)
class Uncertain:
    """A value with its standard error and 95 % interval; NaN where they are not estimable."""

    value: float
    stderr: float = nan
    low: float = nan
    high: float = nan
    flags: tuple[str, ...] = ()

    def times(self, factor: float) -> Self:
        """This estimate multiplied by an exact, positive factor."""
        return type(self)(
            value=factor * self.value,
            stderr=factor * self.stderr,
            low=factor * self.low,
            high=factor * self.high,
            flags=self.flags,
        )

    def exponential(self) -> Self:
        """The estimate of exp(x) from this one of x, with its standard error to first order."""
        logarithms = np.minimum([self.value, self.low, self.high], _LARGEST_EXPONENT)
        value, low, high = np.exp(logarithms).tolist()
        return type(self)(value, value * self.stderr, low, high, self.flags)

    def as_estimate(
        self, tracer: str, station: str, model: str, quantity: str, unit: str
    ) -> Estimate:
        """The row of summary.csv that gives this value, with each flag once."""
        return Estimate(
            tracer=tracer,
            station=station,
            model=model,
            quantity=quantity,
            value=float(self.value),
            stderr=self.stderr,
            low=self.low,
            high=self.high,
            unit=unit,
            flags=tuple(dict.fromkeys(self.flags)),
        )


@dataclass(frozen=True)
class Note:
    """Something the reader of a result must know: a warning, or how a choice was made.

    A warning with a `cause` is a doubt. Its text says what was seen and where, and how far that
    can move the answer.
    """

    text: str
    subject: str = ""
    warning: bool = False
    cause: str = ""  # the flag that stands beside `doubtful` on the rows that it reaches
    effect: float = 0.0  # the most that it can move a main result, as a share
    remedy: str = ""  # lines of dataset.yaml to try
    reader_suspicion: int | None = None  # which of the dataset's `suspicions` it tells of
    column: str = ""  # of the file that is its subject, if its remedy is for one column

    def __str__(self) -> str:
        return f"{self.subject}: {self.text}" if self.subject else self.text


@dataclass(frozen=True)
class Constraint:
    """What the user says of a parameter. With no field set, it is simply to be fitted."""

    fixed: float | None = None
    low: float | None = None
    high: float | None = None
    start: float | None = None


@dataclass(frozen=True)
class Baseline:
    """The readings whose mean gave a background its level at a time, s."""

    time: float
    duration: float
    readings: float


@dataclass(frozen=True)
class Source:
    """An input file and its SHA-256."""

    file: str
    sha256: str


@dataclass(frozen=True)
class Change:
    """Another series or value for the part of a record that these fields and places lead to."""

    path: tuple[int | str, ...]
    alternative: Series | Line | bool | int | float | str | None


@dataclass(frozen=True)
class ReaderSuspicion:
    """What a reader saw, and how the record differs under each alternative interpretation.

    It is the stored form of a `Suspicion`, which each later stage weighs.
    """

    note: Note
    alternatives: dict[str, tuple[Change, ...]] = field(default_factory=dict)
    is_assumption: bool = False


@dataclass(frozen=True)
class Described:
    """What every kind of dataset records of itself."""

    title: str
    credit: str = field(default="", kw_only=True)
    origins: dict[str, tuple[str, ...]] = field(default_factory=dict, kw_only=True)
    description: str = field(default="", kw_only=True)  # the text of dataset.yaml
    sources: tuple[Source, ...] = field(default=(), kw_only=True)
    notes: tuple[Note, ...] = field(default=(), kw_only=True)
    suspicions: tuple[ReaderSuspicion, ...] = field(default=(), kw_only=True)
    # What the masses of a compound count, such as N, where its name does not say.
    bases: dict[str, str] = field(default_factory=dict, kw_only=True)
    report: ReportSettings = field(default_factory=ReportSettings, kw_only=True)

    def with_basis(self, compound: str) -> str:
        """The name of a compound with any basis, such as "nitrate as N"."""
        return compound + self.as_basis(compound)

    def as_basis(self, compound: str) -> str:
        """The words that add a compound's basis to a label, such as " as N". They may be none."""
        return f" as {self.bases[compound]}" if compound in self.bases else ""
