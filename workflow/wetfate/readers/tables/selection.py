"""Picking the data rows of a table, and accounting for every row that is not data."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.records import Note
from wetfate.core.suspicions import Suspicion
from wetfate.readers.description.fields import LabelColumn, SampledFile, TableFile
from wetfate.readers.interpretation import Interpretation
from wetfate.readers.tables.columns import FIRST_LABEL, KEY, VALUE, Columns
from wetfate.readers.tables.companions import Companions, find_companions
from wetfate.readers.tables.documented import Exclusions, mean_beside_extreme, result_columns
from wetfate.readers.tables.doubtful_rows import (
    lost_rows,
    renamed_columns,
    row_suspicions,
    skip_summaries,
)
from wetfate.readers.tables.headers import column_key, find_header, headings_at
from wetfate.readers.tables.later_headers import header_test, realigned
from wetfate.readers.tables.row_checks import (
    code_note,
    code_suspicion,
    questioned_readings,
    skipped_limits,
    unknown_remarks,
    unlisted_codes,
    unmatched_code_notes,
    unread_remarks,
)
from wetfate.readers.tables.row_notes import brief_runs, rows_read_note, skipped_notes
from wetfate.readers.tables.row_tally import RowTally
from wetfate.readers.tables.row_test import NO_KEY, TEXT, RowTest
from wetfate.readers.tables.table import FileTable, Row
from wetfate.readers.tables.tabular import quoting_only_tables
from wetfate.readers.tables.where import RowFilter

_MOST_CHARACTERS_QUOTED = 300  # of a row, in a message


@dataclass(frozen=True)
class _Request:
    """The columns that are wanted of a table, as `select_columns` takes them."""

    table: FileTable
    form: TableFile
    key: int | str
    value: int | str
    labels: tuple[int | str, ...]
    keys: Collection[str]
    measured: Collection[int | str]
    later_headers: Sequence[Row] = ()  # those by which the table has been realigned

    @property
    def marks(self) -> dict[str, int | str]:
        return self.form.marks if isinstance(self.form, SampledFile) else {}

    @property
    def names(self) -> tuple[int | str, ...]:
        return (self.key, self.value, *self.labels, *self.marks.values())

    @property
    def label_places(self) -> range:
        return range(FIRST_LABEL, FIRST_LABEL + len(self.labels))

    @property
    def numeric_places(self) -> list[int]:
        labels = [which for which in self.label_places if self.names[which] in self.measured]
        return [VALUE, *labels, *([] if self.keys else [KEY])]


@dataclass(frozen=True)
class _Pass:
    """What one pass through the table has found."""

    header: Row | None
    positions: tuple[int, ...]  # of the chosen columns, and then of those of `where`
    companions: Companions
    row_filter: RowFilter
    row_test: RowTest
    tally: RowTally


@quoting_only_tables
def select_columns(
    table: FileTable,
    form: TableFile,
    key: int | str,
    value: int | str,
    *labels: int | str,
    keys: Collection[str] = (),
    measured: Collection[int | str] = (),
    interpretation: Interpretation | None = None,
) -> Columns:
    """The data rows of these columns, with notes on every row that was skipped.

    Columns are names, or positions from 1. The key is a number or a time, or one of `keys`.
    `measured` names the labels that hold readings, such as temperatures, which a row cannot lack.
    """
    request = _Request(table, form, key, value, labels, keys, measured)
    return _select(request, interpretation or Interpretation())


def _select(request: _Request, interpretation: Interpretation) -> Columns:
    table, form, names = request.table, request.form, request.names
    found = _go_through(request)
    if restated := _as_the_file_says(request, found):
        return _select(restated, interpretation)
    found.row_filter.check_all_met()
    for of_label in found.row_filter.suspicions():
        if slip := interpretation.choose((), of_label):
            found = _go_through(request, slip)

    header, tally = found.header, found.tally
    if not tally.data_rows:
        raise _no_data(request, found)
    _check_widths(table, header, tally)
    headings = headings_at(table, header, found.positions[: len(names)], tally.data_rows[0])
    labelled = skip_summaries(tally)
    numeric_names = {which: names[which] for which in request.numeric_places}
    notes = _skip_unlisted_codes(table, form, numeric_names, tally, interpretation)
    for suspicion in _suspicions(request, found, labelled):
        chosen = interpretation.choose(request, replace(suspicion, subject=table.name))
        if chosen is not request:
            return _select(chosen, Interpretation())
    return Columns(
        table=table,
        form=form,
        row_numbers=tally.data_rows,
        names=names,
        cells=tally.cells[: len(names)],
        headings=headings,
        first_rows=tally.first_rows,
        header=header,
        positions=found.positions,
        notes=[*notes, *_notes(request, found)],
        interpretation=interpretation,
        unit_cells=found.companions.unit_cells(tally.cells[len(names) :]),
    )


def _go_through(request: _Request, slip: tuple[int | str, str] | tuple[()] = ()) -> _Pass:
    """One pass through the table. A `slip` is a further column and label for `where` to accept."""
    table, form, names = request.table, request.form, request.names
    header, all_positions = find_header(table, (*names, *form.where))
    positions = all_positions[: len(names)]
    row_filter = RowFilter(table.name, form.where, all_positions[len(names) :], positions[VALUE])
    if slip:
        row_filter.accept(*slip)
    numeric = {which: positions[which] for which in request.numeric_places}
    limit = len(names) - 1 if "limit" in request.marks else None
    with_units = numeric if limit is None else numeric | {limit: positions[limit]}
    companions = find_companions(table, form, header, with_units, limit)
    documented = result_columns(companions.header, positions[VALUE])
    has_remark = "remark" in request.marks
    unread_remark = companions.remark if documented.remark is None else documented.remark
    row_test = RowTest(
        form=form,
        key_position=positions[KEY],
        value_position=positions[VALUE],
        label_positions={positions[which]: which in numeric for which in request.label_places},
        remark_position=positions[request.label_places.stop] if has_remark else None,
        unread_remark_position=None if has_remark else unread_remark,
        documented=documented,
        exclusions=Exclusions(companions.header, chosen=all_positions),
        key_names=request.keys,
        merged=table.merged,
    )
    tally = RowTally((*positions, *companions.positions))
    is_header = header_test(companions.header, positions[KEY])
    tally.take_in(table, header, row_filter, row_test, is_header)
    return _Pass(header, all_positions, companions, row_filter, row_test, tally)


def _as_the_file_says(request: _Request, found: _Pass) -> _Request | None:
    """The request with what the pass has shown of the file, or None if that is nothing new.

    That is its later headers, and the remarks and limits that its format puts beside its results.
    """
    header = found.companions.header
    later_headers = found.tally.later_headers
    if later_headers and not request.later_headers:
        table = realigned(request.table, header, later_headers)
        return replace(request, table=table, later_headers=later_headers)

    form, row_test = request.form, found.row_test
    documented = row_test.documented
    if not isinstance(form, SampledFile) or documented.remark is None:
        return None
    keys: dict[str, object] = {}
    lacks_marks = documented.marks.keys() - form.qualifiers.keys()
    if lacks_marks and (form.remark or not row_test.can_read_remarks):
        keys["qualifiers"] = {**documented.marks, **form.qualifiers}
    if row_test.unread_limits and row_test.can_read_remarks:
        keys["remark"] = LabelColumn(column=column_key(header, documented.remark))
    if documented.limit is not None and not form.detection_limit:
        keys["detection_limit"] = LabelColumn(column=column_key(header, documented.limit))
    return replace(request, form=form.model_copy(update=keys)) if keys else None


def _suspicions(
    request: _Request, found: _Pass, labelled: Sequence[int]
) -> Iterator[Suspicion[_Request]]:
    """What the pass leaves in doubt, each with the request that would read it otherwise."""
    table, tally, header = request.table, found.tally, found.companions.header
    for of_marks in _mark_suspicions(request, found):
        yield _of_request(of_marks, request, "form")
    for of_rows in (
        *row_suspicions(table, tally, found.row_test, request.key, labelled),
        *renamed_columns(table, header, request.later_headers, tally),
    ):
        yield _of_request(of_rows, request, "table")
    if mean := mean_beside_extreme(header, found.positions[VALUE]):
        yield Suspicion(
            Flag.MIXED_SERIES,
            f"column {request.value!r} holds the highest or lowest reading of each interval. "
            f"The means are in column {mean!r}.",
            {"With the means": replace(request, value=mean)},
            remedy=f"column: {mean!r}",
            column=str(request.value),
        )


def _of_request(suspicion: Suspicion[Any], request: _Request, part: str) -> Suspicion[_Request]:
    """A suspicion whose alternatives are one `part` of a request, with whole requests instead."""
    alternatives = suspicion.alternatives.items()
    requests = {words: replace(request, **{part: other}) for words, other in alternatives}
    return replace(suspicion, alternatives=requests)


def _skip_unlisted_codes(
    table: FileTable,
    form: TableFile,
    names: dict[int, int | str],
    tally: RowTally,
    interpretation: Interpretation,
) -> list[Note]:
    """Drop the rows with what can only be a code in these columns. It returns the notes on them."""
    notes = []
    for which, name in names.items():
        cells = tally.cells[which]
        by_code = defaultdict(list)
        for suspect in unlisted_codes(cells, form, is_key=which == KEY):
            by_code[cells[suspect.place], suspect.is_certain].append(suspect.place)
        skipped = set()
        for (code, is_certain), places in by_code.items():
            rows = [tally.data_rows[place] for place in places]
            if is_certain:
                notes.append(code_note(code, rows, table.name, name))
            if is_certain or interpretation.choose(
                False, code_suspicion(code, rows, table.name, name)
            ):
                skipped.update(places)
        if skipped:
            tally.drop(skipped)
    return notes


def _mark_suspicions(request: _Request, found: _Pass) -> Iterator[Suspicion[TableFile]]:
    """What a laboratory's marks leave in doubt, each with the keys that would read them."""
    form, row_test, tally = request.form, found.row_test, found.tally
    if not isinstance(form, SampledFile):
        return
    yield from skipped_limits(row_test.codes, form)
    if row_test.unread_limits and row_test.unread_remark_position is not None:
        column = column_key(found.companions.header, row_test.unread_remark_position)
        yield unread_remarks(form, column, row_test.unread_limits)
    yield from unknown_remarks(form, row_test.unknown_remarks)
    remarks = tally.cells[request.label_places.stop] if form.remark else [""] * len(tally.data_rows)
    yield from questioned_readings(
        tally.cells[VALUE], remarks, tally.data_rows, form, request.value
    )


def _no_data(request: _Request, found: _Pass) -> InputError:
    tally = found.tally
    message = (
        f"{request.table.name}: no row has numbers in columns {request.key!r} and {request.value!r}"
    )
    if not tally.leading_rows:
        return InputError(f"{message}.")
    middle_row, _ = tally.leading_rows[len(tally.leading_rows) // 2]
    if reason := found.row_test.exclusions.reason_for(middle_row):
        return InputError(
            f"{request.table.name}: its rows are skipped {reason}. To use them all the same, pick "
            "them by that column with 'where'."
        )
    typical = " | ".join(middle_row.cells)[:_MOST_CHARACTERS_QUOTED]
    return InputError(
        f"{message}; a typical row is '{typical}'. Check the columns and 'delimiter'."
    )


def _check_widths(table: FileTable, header: Row | None, tally: RowTally) -> None:
    """Refuse a number past the last column: the cells before it may have slipped sideways."""
    if not table.delimiter:
        return
    if header:
        width = len(header.cells)
        expected = f"the header has {width}"
        alternative = ", or give the columns by position"
    else:
        width, _ = tally.width_counts.most_common(1)[0]
        expected = f"most rows have {width}"
        alternative = ""
    too_wide = [row for last, row in tally.row_by_last_number.items() if last > width]
    if too_wide:
        row = min(too_wide, key=lambda row: row.number)
        raise InputError(
            f"{table.name}, row {row.number}: has {len(row.cells)} cells where {expected}. Put "
            f"quotes around any number that holds the delimiter{alternative}."
        )


def _heading_rows(leading_rows: Sequence[tuple[Row, str]], header: Row | None) -> list[int]:
    """The numbers of the rows above the data that are its heading, and so need no warning."""
    heading_rows = []
    for index, (row, reason) in enumerate(leading_rows):
        # 'Serial number, 1234' is part of a heading, unless it could be the first reading.
        could_be_reading = header is not None or index == len(leading_rows) - 1
        if reason == TEXT or (reason == NO_KEY and not could_be_reading):
            heading_rows.append(row.number)
    return heading_rows


def _notes(request: _Request, found: _Pass) -> Iterator[Note]:
    """The notes on the rows that were skipped, and on those that were read."""
    file, tally, row_test = request.table.name, found.tally, found.row_test
    heading_rows = _heading_rows(tally.leading_rows, found.header)
    in_heading = set(heading_rows)
    # A skipped reading that is weighed has a warning of its own.
    is_unweighed = set(tally.rows_by_reason[NO_KEY]) - in_heading - set(lost_rows(tally, row_test))
    for reason, row_numbers in tally.rows_by_reason.items():
        if skipped := [number for number in row_numbers if number not in in_heading]:
            words = reason.replace("{key}", repr(request.key))
            yield from skipped_notes(
                file, words, skipped, warning=reason == NO_KEY and bool(is_unweighed)
            )
    yield rows_read_note(file, request.value, request.form.where, tally.data_rows, heading_rows)
    if request.later_headers:
        rows = brief_runs([header.number for header in request.later_headers])
        yield Note(f"the rows below each further header are read by its names: {rows}.", file)
    if row_test.rows_without_water:
        rows = brief_runs(row_test.rows_without_water)
        yield Note(f"marks for a trace, or for no flow, are read as zero: {rows}.", file)
    yield from found.row_filter.notes()
    yield from unmatched_code_notes(row_test.codes, file, request.value)
