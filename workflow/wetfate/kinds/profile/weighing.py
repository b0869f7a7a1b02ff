"""What steady profiles and plateaus do alike when they weigh their suspicions."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import nan

from wetfate.core.doubts import Doubt
from wetfate.core.estimates import values_of
from wetfate.core.flags import Flag
from wetfate.core.records import Estimate, Note
from wetfate.core.suspicions import Evaluate, Inputs, Suspicion, weigh
from wetfate.science.checks.influence import outliers
from wetfate.science.checks.series import CheckedSeries


def evaluator(
    rows_of: Callable[[Inputs], Iterable[Estimate]], rows: Sequence[Estimate]
) -> Evaluate[Inputs]:
    """The values of the `rows` under other inputs. Those that can then not be given are NaN."""
    missing = {row.key: nan for row in rows}
    return lambda inputs: missing | values_of(rows_of(inputs))


def without_outliers(series: CheckedSeries[Inputs]) -> Inputs | None:
    """The inputs without a series' outliers, or None if it has none.

    A fit is judged without them, so that their symptoms are not taken for further causes.
    """
    return next((x for found in outliers(series) for x in found.alternatives.values()), None)


def is_quiet(doubts: Iterable[Doubt]) -> bool:
    """Whether none of the doubts moves a key number. A remedy is offered only if it leads there."""
    return not any(doubt.note.effect for doubt in doubts)


def linked_doubts(
    notes: Iterable[Note], rows: Sequence[Estimate], evaluate: Evaluate[Inputs], disturbed: Inputs
) -> Iterator[Doubt]:
    """Each doubt of a linked tracer test, on the rows that change when what it gave is changed."""
    for note in notes:
        suspicion = Suspicion(Flag(note.cause), note.text, disturbed=disturbed)
        if reached := weigh(suspicion, rows, evaluate).rows:
            yield Doubt(note, reached)
