"""What the codes and remarks of a table's rows leave in doubt."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed
from wetfate.core.records import Note
from wetfate.core.suspicions import Suspicion
from wetfate.readers.description.fields import LabelColumn, SampledFile, TableFile
from wetfate.readers.tables.codes import ListedCodes, Suspect, suspected_codes, value_of
from wetfate.readers.tables.marks import CAUTIONS, MISSING_CODES, Qualifiers
from wetfate.readers.tables.numbers import are_plain_numbers, looks_numeric
from wetfate.readers.tables.row_notes import brief_runs

# These say 'no data' as often as 'not detected', so a user who lists one may well be right.
_MAY_MEAN_NO_DATA = ("nd", "n.d.", "n/d", "m", "n", "u")


def unlisted_codes(cells: Sequence[str], form: TableFile, *, is_key: bool) -> list[Suspect]:
    """The cells that look like codes, but for those that the user says are readings."""
    readings = ListedCodes(form.not_missing)
    return [
        suspect
        for suspect in suspected_codes(cells, is_key=is_key)
        if cells[suspect.place] not in readings
        # The commonest codes are refused when a column of readings is turned into numbers.
        and (is_key or value_of(cells[suspect.place]) not in MISSING_CODES)
    ]


def code_suspicion(code: str, rows: Sequence[int], file: str, column: int | str) -> Suspicion[bool]:
    """The suspicion of a reading that may be a code. Its alternative is to exclude it."""
    return Suspicion(
        Flag.SUSPECTED_CODE,
        _like_a_code(code, column, "but is used", rows),
        {"Without it": True},
        subject=file,
        remedy=f"missing: ['{code}']",
        column=str(column),
    )


def code_note(code: str, rows: Sequence[int], file: str, column: int | str) -> Note:
    """The warning of a number that can only be a code, and is skipped."""
    return Note(_like_a_code(code, column, "and is skipped", rows), file, warning=True)


def _like_a_code(code: str, column: int | str, fate: str, rows: Sequence[int]) -> str:
    return (
        f"{code} in column {column!r} lies far outside its neighbours, like a code for no reading, "
        f"{fate}: {brief_runs(rows)}. Say which it is, by adding '{code}' to 'missing' or to "
        "'not_missing'."
    )


def unmatched_code_notes(codes: ListedCodes, file: str, column: int | str) -> Iterator[Note]:
    """A note of any 'missing' codes that match nothing."""
    if codes.unmatched:
        unmatched = listed([f"'{code}'" for code in codes.unmatched])
        text = f"of the 'missing' codes, {unmatched} matched nothing in the rows of {column!r}."
        yield Note(text, file)


def skipped_limits(codes: ListedCodes, form: SampledFile) -> Iterator[Suspicion[TableFile]]:
    """A suspicion of each 'missing' code that deletes non-detects."""
    qualifiers = Qualifiers(form.qualifiers)
    for code in codes.matched:
        is_limit = qualifiers.meaning_of(code) in ("below", "above")
        if is_limit and code.casefold() not in _MAY_MEAN_NO_DATA:
            others = tuple(other for other in form.missing if other != code)
            yield Suspicion(
                Flag.LIMITS_IGNORED,
                f"'{code}' marks readings beyond a limit, and 'missing' skips them, which biases "
                "the rest. Take it out of 'missing'. If it does mean no reading, move it to "
                "'qualifiers'.",
                {"With them": form.model_copy(update={"missing": others})},
                remedy=f"qualifiers: {{'{code}': missing}}",
            )


def unread_remarks(
    form: SampledFile, column: int | str, row_numbers: Sequence[int]
) -> Suspicion[TableFile]:
    """The suspicion that a column of remarks, which the description does not name, marks limits."""
    return Suspicion(
        Flag.LIMITS_IGNORED,
        f"column {column!r} seems to mark readings as limits or as rejected, and is not read: "
        f"{brief_runs(row_numbers)}. Name it as the 'remark'.",
        {"With its marks": form.model_copy(update={"remark": LabelColumn(column=column)})},
        remedy=f"remark: {{column: {column!r}}}",
    )


def unknown_remarks(form: SampledFile, remarks: Collection[str]) -> Iterator[Suspicion[TableFile]]:
    """The suspicion that remarks beside no reading mark non-detects, if those would have limits."""
    if remarks and form.detection_limit:
        as_limits = form.qualifiers | dict.fromkeys(remarks, "below")
        texts = listed([f"'{remark}'" for remark in sorted(remarks)])
        yield Suspicion(
            Flag.LIMITS_IGNORED,
            f"rows without a reading are skipped beside remarks that are not known: {texts}. Under "
            "'qualifiers', say 'below' for a non-detect, or 'missing' for no result.",
            {"As non-detects": form.model_copy(update={"qualifiers": as_limits})},
        )


def questioned_readings(
    cells: Sequence[str],
    remarks: Sequence[str],
    row_numbers: Sequence[int],
    form: SampledFile,
    column: int | str,
) -> Iterator[Suspicion[TableFile]]:
    """A suspicion of each laboratory qualifier that questions some readings, such as B."""
    if not any(remarks) and are_plain_numbers(cells):
        return
    qualifiers = Qualifiers(form.qualifiers)
    rows_by_mark = defaultdict(list)
    for cell, remark, row in zip(cells, remarks, row_numbers, strict=True):
        if remark or not looks_numeric(cell):
            with suppress(InputError):  # an unclear mark is refused when the numbers are read
                for mark in qualifiers.read(cell, remark).cautions:
                    rows_by_mark[mark].append(row)
    for mark, rows in rows_by_mark.items():
        as_written = mark.capitalize()
        excluding = form.qualifiers | {as_written: "missing"}
        yield Suspicion(
            Flag.QUALIFIED_SAMPLES,
            f"readings of column {column!r} that are marked {as_written}, as {CAUTIONS[mark]}, "
            f"are used: {brief_runs(rows)}. Under 'qualifiers', say 'missing' to exclude them, or "
            "'reading' to accept them.",
            {"Without them": form.model_copy(update={"qualifiers": excluding})},
            remedy=f"qualifiers: {{{as_written}: missing}}",
        )
