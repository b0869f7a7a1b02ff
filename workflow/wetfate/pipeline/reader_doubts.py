"""Weighing what the readers suspected, by running a stage on each alternative record."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import nan
from typing import Any, NamedTuple

from wetfate.core.doubts import Doubt, marked
from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.records import Change, Described, Estimate, Note, RowKey
from wetfate.core.suspicions import Suspicion, weigh


class Alternative(NamedTuple):
    """One alternative of a reader's suspicion: its place among the dataset's, and its words."""

    suspicion: int
    words: str

    def changes(self, data: Described) -> tuple[Change, ...]:
        """How the data differ under it."""
        return data.suspicions[self.suspicion].alternatives[self.words]


# The rows of a stage under an alternative.
RowsOf = Callable[[Alternative], Sequence[Estimate]]


def with_reader_doubts(
    result: Any, data: Described, earlier: Iterable[Any], rows_of: RowsOf, *, is_last: bool
) -> Any:
    """A stage's record, with the rows marked that the readers' suspicions move.

    Each is told once: by the first stage that it moves, or else by the last as a remark.
    """
    rows = result.estimates
    # A doubt among the notes, as in the records of earlier releases, has no alternative.
    doubts = [Doubt.on(rows, note) for note in data.notes if note.cause]
    told = [note for record in earlier for note in record.notes]
    notes = []
    for index in range(len(data.suspicions)):
        doubt = _weighed(data, index, rows, rows_of)
        doubts.append(doubt)
        note = replace(doubt.note, reader_suspicion=index)
        if (doubt.rows or is_last) and _is_news(note, told):
            notes.append(note)
    return replace(result, estimates=marked(rows, doubts), notes=(*notes, *result.notes))


def _weighed(data: Described, index: int, rows: Sequence[Estimate], rows_of: RowsOf) -> Doubt:
    stored = data.suspicions[index]

    def evaluate(alternative: Alternative) -> dict[RowKey, float]:
        try:
            found = rows_of(alternative) if alternative.changes(data) and rows else rows
        except InputError:
            # Another assumption under which the analysis is refused has been ruled out.
            found = rows if stored.is_assumption else ()
        return {row.key: nan for row in rows} | {row.key: row.value for row in found}

    note = stored.note
    suspicion = Suspicion(
        Flag(note.cause),
        note.text,
        {words: Alternative(index, words) for words in stored.alternatives},
        subject=note.subject,
        remedy=note.remedy,
        column=note.column,
        is_assumption=stored.is_assumption,
    )
    return weigh(suspicion, rows, evaluate)


def _is_news(note: Note, told: Iterable[Note]) -> bool:
    """Whether no stage has told of its suspicion, or this is the first with a key number moved."""
    effects = [x.effect for x in told if x.reader_suspicion == note.reader_suspicion]
    return not effects or (note.effect > 0 and not any(effects))
