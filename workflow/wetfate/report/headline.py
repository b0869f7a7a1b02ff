"""What a page says first, as data: for its own top, the terminal, the index and the comparison."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from math import nan

from wetfate.core.doubts import BOUNDLESS
from wetfate.core.flags import Flag
from wetfate.core.formatting import number, percent
from wetfate.core.records import Note
from wetfate.report.flag_words import flag_in_words


@dataclass(frozen=True)
class KeyNumber:
    """One result, in SI and as a reader is shown it."""

    label: str
    value: float  # in SI
    text: str  # the value in `unit`, rounded
    unit: str = ""
    interval: str = ""  # or why it has none
    basis: str = ""  # what gave it, where that is not plain
    flags: Sequence[str] = ()
    low: float | None = None  # the limits of its interval, in SI
    high: float | None = None
    unit_size: float = 1.0  # one `unit`, in SI
    # Its row of summary.csv.
    quantity: str = ""
    si_unit: str = ""
    tracer: str = ""
    station: str = ""

    @property
    def doubtful(self) -> bool:
        """Whether its row of summary.csv is `doubtful`."""
        return Flag.DOUBTFUL in self.flags

    @property
    def amounts(self) -> tuple[float, ...]:
        """The value and its limits in `unit`, unrounded. A missing limit is NaN."""
        in_si = (self.value, self.low, self.high)
        return tuple(nan if amount is None else amount / self.unit_size for amount in in_si)

    @property
    def has_limits(self) -> bool:
        """Whether its interval has at least one end."""
        return self.low is not None or self.high is not None

    @property
    def interval_kind(self) -> str:
        """What its limits mean, or why it has none."""
        if not self.has_limits:
            return self.interval
        return "range of the alternatives" if self.doubtful else "95 % confidence"


@dataclass(frozen=True)
class KeyNumbers:
    """Four to six results that belong together. The `subject` says what they are of."""

    subject: str = ""
    numbers: Sequence[KeyNumber] = ()
    elsewhere: str = ""  # where the page has the other stations, compounds or scenarios

    @property
    def has_confidence_intervals(self) -> bool:
        """Whether any number shows one, and not only a range or the reason for none."""
        return any(number.has_limits and not number.doubtful for number in self.numbers)


@dataclass(frozen=True)
class ComparedRow:
    """One row of the table that compares all datasets, with its numbers by their column."""

    tracer: str
    station: str
    model: str
    model_label: str
    numbers: Mapping[str, KeyNumber]
    synthetic: bool = False
    flags: Sequence[str] = ()  # any others that hold for the whole row
    distance: float | None = None  # of a curve from its injection, m


@dataclass(frozen=True)
class Headline:
    """The top of a page, its other warnings, and its rows in the comparison table."""

    title: str
    kind: str
    synthetic: bool
    doubts: Sequence[Note]  # the gravest first
    key_numbers: KeyNumbers
    answer: Sequence[str]
    warnings: Sequence[Note]  # those that are not doubts
    compared: Sequence[ComparedRow]
    date: str = ""  # of the test, with the year first
    steps: Sequence[str] = ()  # of its methods, from which those of a field sheet are written

    def to_json(self) -> str:
        """The text of headline.json."""
        return json.dumps(asdict(self), ensure_ascii=False, indent=1) + "\n"


def effect_in_words(doubt: Note) -> str:
    """How far a doubt can move the answer, or nothing if that was not worked out."""
    if doubt.effect >= BOUNDLESS:
        return "may overturn the answer"
    if doubt.effect >= 1:
        return f"can move the answer by a factor of {number(1 + doubt.effect, 2)}"
    if doubt.effect > 0:
        return f"can move the answer by {percent(doubt.effect, 2)}"
    return ""


def doubt_title(doubt: Note) -> str:
    """The heading of a doubt: its cause, and how far it can move the answer."""
    parts = [f"Doubtful: {flag_in_words(doubt.cause)}", effect_in_words(doubt)]
    return ". It ".join(filter(None, parts))
