"""When a number is `doubtful`, and how that doubt passes to whatever rests on the number.

A doubt is a warning `Note` with a `cause`, and the rows that it reaches. Each of those carries the
cause as a flag, beside `doubtful`. `suspicions.weigh` finds the rows.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import isfinite, isnan
from typing import Self

from wetfate.core.flags import Flag
from wetfate.core.formatting import listed
from wetfate.core.quantities import Role, described
from wetfate.core.records import Estimate, Note, RowKey, Uncertain

# A smaller move than this is within the usual error of a gauged flow or a calibration.
TOLERANCE = 0.05
# The effect of a doubt that leaves no number standing. It is finite so that it can be stored.
BOUNDLESS = 1e6
# Of the other subjects of a warning. Each has its own remark.
_MOST_NAMED = 4


@dataclass(frozen=True)
class Doubt:
    """A warning, and the rows that it makes `doubtful`, each with its alternative values.

    Without rows, the note is only a remark.
    """

    note: Note
    rows: Mapping[RowKey, tuple[float, ...]] = field(default_factory=dict)

    @classmethod
    def on(cls, rows: Iterable[Estimate], note: Note) -> Self:
        """A doubt on rows that are wrong as they stand, or that rest wholly on such rows."""
        return cls(note, {row.key: () for row in rows if can_be_doubtful(row)})


def can_be_doubtful(row: Estimate) -> bool:
    """Whether a row is a result, and not a record of how the data were read."""
    return described(row.quantity).role is not Role.SETTING


def effect(value: float, other: float, least_scale: float = 0.0) -> float:
    """How far an alternative moves a value, as a fraction of the smaller of the two.

    A change in a value nearer to zero than `least_scale` is measured against that.
    """
    if value == other or (isnan(value) and isnan(other)):
        return 0.0
    if not (isfinite(value) and isfinite(other)):
        return BOUNDLESS
    smaller = min(abs(value), abs(other)) if value * other > 0 else 0.0
    scale = max(smaller, least_scale)
    return min(abs(other - value) / scale, BOUNDLESS) if scale else BOUNDLESS


def marked(rows: Iterable[Estimate], doubts: Iterable[Doubt]) -> tuple[Estimate, ...]:
    """The rows, each flagged by the doubts that reach it, and spanning their alternatives."""
    causes: dict[RowKey, list[str]] = {}
    others: dict[RowKey, list[float]] = {}
    for doubt in doubts:
        for key, values in doubt.rows.items():
            causes.setdefault(key, []).append(doubt.note.cause)
            others.setdefault(key, []).extend(filter(isfinite, values))
    return tuple(
        with_doubts(spanning(row, others[row.key]), causes[row.key]) if row.key in causes else row
        for row in rows
    )


def spanning(row: Estimate, others: Sequence[float]) -> Estimate:
    """The row with an interval that also holds these values, each with the row's relative error.

    An open side stays open, and a value that the data do not determine gains no interval.
    """
    if not others or isnan(row.value):
        return row
    if isnan(row.low) and isnan(row.high):
        if Flag.NOT_IDENTIFIABLE in row.flags:
            return row
        return replace(row, low=min(row.value, *others), high=max(row.value, *others))

    def limits(limit: float) -> list[float]:
        # Near zero a relative error has no meaning, so it is carried only where it is modest.
        is_modest = abs(limit - row.value) < abs(row.value)
        scaled = [other * limit / row.value for other in others] if is_modest else []
        return [limit, *others, *scaled]

    low = row.low if isnan(row.low) else min(limits(row.low))
    high = row.high if isnan(row.high) else max(limits(row.high))
    return replace(row, low=low, high=high)


def is_moved(result: Estimate | Uncertain, other: float, tolerance: float = TOLERANCE) -> bool:
    """Whether another plausible reading moves a result by over 5 % and beyond its interval."""
    if isnan(result.value):
        return False
    within_interval = result.low <= other <= result.high
    return effect(result.value, other) > tolerance and not within_interval


def with_doubts(estimate: Estimate, causes: Iterable[str]) -> Estimate:
    """The estimate, flagged with the causes and as `doubtful` if there are any."""
    added = [str(cause) for cause in causes]
    if not added:
        return estimate
    flags = dict.fromkeys([*estimate.flags, *added, Flag.DOUBTFUL.value])
    return replace(estimate, flags=tuple(flags))


def causes_of(estimates: Iterable[Estimate], notes: Iterable[Note]) -> tuple[str, ...]:
    """Why any of these rows is `doubtful`: those of its flags that one of the `notes` gives."""
    flags = {flag for x in estimates if Flag.DOUBTFUL in x.flags for flag in x.flags}
    return tuple(dict.fromkeys(note.cause for note in notes if note.cause in flags))


def gravest_first(notes: Iterable[Note]) -> list[Note]:
    """The doubts among some notes, by how far each can move the answer."""
    return sorted((note for note in notes if note.cause), key=lambda note: -note.effect)


def inherited(rows: Iterable[Estimate], notes: Iterable[Note]) -> list[Note]:
    """For each cause of doubt in these rows, the gravest of the notes that give it."""
    doubts = gravest_first(notes)
    gravest = {note.cause: note for note in reversed(doubts)}
    return [gravest[cause] for cause in causes_of(rows, doubts)]


def one_for_each_cause(notes: Iterable[Note]) -> list[Note]:
    """The notes, with one warning for each cause of doubt, the gravest first.

    The lesser doubts of a cause are named in its warning, and follow in full as remarks.
    """
    distinct = list(dict.fromkeys(notes))
    by_cause: dict[str, list[Note]] = {}
    for note in gravest_first(distinct):
        by_cause.setdefault(note.cause, []).append(note)
    warnings = []
    remarks = []
    for gravest, *lesser in by_cause.values():
        subjects = dict.fromkeys(note.subject for note in lesser)
        elsewhere = [subject for subject in subjects if subject and subject != gravest.subject]
        if len(elsewhere) > _MOST_NAMED + 1:
            elsewhere[_MOST_NAMED:] = [f"{len(elsewhere) - _MOST_NAMED} more"]
        has_commas = any(", " in subject for subject in elsewhere)
        names = "; ".join(elsewhere) if has_commas else listed(elsewhere)
        sentence = f" The same warning applies to {names}." if names else ""
        warnings.append(replace(gravest, text=gravest.text + sentence))
        remarks += [Note(note.text, note.subject, remedy=note.remedy) for note in lesser]
    return [*warnings, *remarks, *(note for note in distinct if not note.cause)]
