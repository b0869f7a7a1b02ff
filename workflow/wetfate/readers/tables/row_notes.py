"""The notes that say which rows of a table were read, and which were skipped and why."""

from collections.abc import Mapping, Sequence

from wetfate.core.formatting import counted
from wetfate.core.records import Note

# A warning lists this many runs of rows, and a note all the rest.
_MOST_RUNS = 12


def skipped_notes(
    file: str, reason: str, row_numbers: Sequence[int], *, warning: bool
) -> list[Note]:
    """A note of all these skipped rows, after any `warning`, which lists only the first."""
    brief = f"skipped {reason}: {_as_runs(row_numbers, _MOST_RUNS)}."
    whole = f"skipped {reason}: {_as_runs(row_numbers, len(row_numbers))}."
    notes = [Note(brief, file, warning=True)] if warning else []
    if whole != brief or not warning:
        notes.append(Note(whole, file))
    return notes


def rows_read_note(
    file: str,
    column: int | str,
    where: Mapping[int | str, Sequence[str]],
    data_rows: Sequence[int],
    heading_rows: Sequence[int],
) -> Note:
    """The note of how many rows were read, and where they lie in the file."""
    text = f"{counted(len(data_rows), 'row')} of column {column!r} were read"
    for name, wanted in where.items():
        text += f", where {name!r} is " + " or ".join(f"'{label}'" for label in wanted)
    text += f", from row {data_rows[0]} to {data_rows[-1]}"
    if heading_rows:
        text += f", below a heading ({_as_runs(heading_rows, _MOST_RUNS)})"
    return Note(f"{text}.", file)


def brief_runs(row_numbers: Sequence[int]) -> str:
    """Text such as 'rows 3–5, 9, 4 in all', cut short if the rows are many."""
    return _as_runs(row_numbers, _MOST_RUNS)


def _as_runs(row_numbers: Sequence[int], most_runs: int) -> str:
    """Text such as 'rows 3–5, 9, 4 in all'."""
    if len(row_numbers) == 1:
        return f"row {row_numbers[0]}"
    runs: list[range] = []
    for number in row_numbers:
        if runs and number == runs[-1].stop:
            runs[-1] = range(runs[-1].start, number + 1)
        else:
            runs.append(range(number, number + 1))
    text = ", ".join(
        f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:most_runs]
    )
    if len(runs) > most_runs:
        text += " and more"
    return f"rows {text}, {len(row_numbers)} in all"
