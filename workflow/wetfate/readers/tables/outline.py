"""The header and the columns of a table for which there is no description yet."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise, takewhile

from wetfate.core.errors import InputError
from wetfate.core.records import Array
from wetfate.readers.tables.headers import Heading, fold, listed_units, with_row_names
from wetfate.readers.tables.key_cells import starts_like_key
from wetfate.readers.tables.numbers import evident_decimal_mark, looks_numeric, parse_numbers
from wetfate.readers.tables.statistics_rows import last_row_of_statistics
from wetfate.readers.tables.table import NO_ROW, FileTable, Row
from wetfate.readers.units.conversion import converts, signal_unit

DATE = re.compile(
    r"(?:[A-Za-z]{3,9}\.?,? (?=\d{1,4}[-/.]|\d\d? [A-Z]|[A-Z]))?"  # a day of the week
    r"(?:\d{1,4}([-/.])\w{1,3}\1\d{1,4}(?!\d)"  # 2024-06-03, 3/6/24 or 03-Jun-2024
    r"|\d{1,2} [A-Za-z]{3,9} \d{4}|[A-Za-z]{3,9} \d{1,2},? \d{4}"
    r"|(?:[A-Za-z]{3,9} \d{4}|(?:19|20)\d\d-[01]\d)$)"  # a month
)
_ROWS_SAMPLED = 10_000
_LEAST_NUMERIC_SHARE = 0.25  # low, as a laboratory's column may be mostly non-detects
# A row narrower than this share of the data is a title or a logger's setting.
_LEAST_WIDTH_SHARE = 0.6
# Loggers put up to three rows, of units and the like, between the header and the data.
_HEADER_ROWS_SEARCHED = 4
# A column whose name has this many characters is easier to give by position.
_TOO_LONG_A_NAME = 50


@dataclass(frozen=True)
class ColumnSample:
    """A column's heading and its first cells."""

    key: int | str  # what dataset.yaml would call it: its name, or its position from 1
    position: int  # from 0
    heading: Heading
    cells: list[str]

    @property
    def folded_name(self) -> str:
        """Its name in lower case with single spaces, to search for words."""
        return fold(self.heading.name)

    @cached_property
    def numeric_cells(self) -> list[str]:
        """The cells that are numbers and not dates, without any < or >."""
        bare_cells = (cell.lstrip("<>") for cell in self.cells)
        return [cell for cell in bare_cells if looks_numeric(cell) and not DATE.match(cell)]

    @property
    def is_numeric(self) -> bool:
        """Whether it is a column of numbers, though many of its cells may be marks or empty."""
        return len(self.numeric_cells) > _LEAST_NUMERIC_SHARE * len(self.cells)

    @property
    def time_unit(self) -> str | None:
        """The unit of time in its heading, if there is one."""
        for unit in self.heading.unit_candidates:
            if converts(unit, "s"):
                return unit
        return "d" if "day fraction" in self.folded_name else None

    @property
    def signal_unit(self) -> str | None:
        """The unit of a concentration or a sensor's signal in its heading, if there is one."""
        for unit in self.heading.unit_candidates:
            try:
                si_unit, _ = signal_unit(unit)
            except InputError:
                continue
            # Of the units without a dimension, % and the like belong to other sensors.
            if si_unit != "1" or unit.casefold() in ("rfu", "counts"):
                return unit
        return None

    def numbers(self) -> Array:
        """The values of its `numeric_cells`. One that cannot be read is an InputError."""
        return parse_numbers(self.numeric_cells, evident_decimal_mark(self.numeric_cells) or ".")

    def share_matching(self, pattern: re.Pattern[str]) -> float:
        """The share of its cells that start with this pattern."""
        return sum(bool(pattern.match(cell)) for cell in self.cells) / len(self.cells)


def sample_columns(table: FileTable, rows: tuple[int, int] | None = None) -> list[ColumnSample]:
    """Every column of the data, within any range of `rows`, with its likely heading."""
    if rows:
        table = _within(table, *rows)
    statistics_end = last_row_of_statistics(table.top)
    top = [row for row in table.top if row.number > statistics_end]
    # A hand meter may give nothing but its readings.
    is_data = _is_data if any(map(_is_data, top)) else _has_number
    width_counts = Counter(_width(row, table) for row in top if is_data(row))
    if not width_counts:
        raise InputError(f"{table.name}: has no rows of numbers.")
    data_width, _ = width_counts.most_common(1)[0]

    def is_wide(row: Row) -> bool:
        return _width(row, table) >= _LEAST_WIDTH_SHARE * data_width

    wide_rows = [row for row in top if is_wide(row)]
    start = _start_of_data(wide_rows, is_data)
    header, unit_row = _header_and_unit_row(table, wide_rows[:start], data_width)
    data_rows = [
        row
        for row in islice(table.rows(), _ROWS_SAMPLED)
        if row.number >= wide_rows[start].number and is_wide(row) and is_data(row)
    ]

    name_counts = Counter(map(fold, header.cells))
    channel_units = listed_units(table)
    columns = []
    for position in range(data_width):
        name = header.cell(position)
        has_usable_name = name_counts[fold(name)] == 1 and 0 < len(name) < _TOO_LONG_A_NAME
        unit = unit_row.cell(position) or channel_units.get(name, "")
        columns.append(
            ColumnSample(
                key=name if has_usable_name else position + 1,
                position=position,
                heading=Heading(name, below=unit),
                cells=[row.cell(position) for row in data_rows],
            )
        )
    return columns


def _within(table: FileTable, first: int, last: int) -> FileTable:
    """A range of the table's rows, below any rows of words that stand just above it."""
    above = [row for row in table.top if row.number < first][-_HEADER_ROWS_SEARCHED:]
    headings = list(takewhile(lambda row: not _has_number(row), reversed(above)))[::-1]
    if not headings:
        headings = list(takewhile(lambda row: not _is_data(row), table.top[: first - 1]))

    def rows() -> Iterator[Row]:
        yield from (row for row in headings if row.number < first)
        yield from (row for row in table.rows() if first <= row.number <= last)

    return replace(table, rows=rows)


def _is_data(row: Row) -> bool:
    """Whether a row has a number, and another number or a date."""
    like_data = sum(starts_like_key(cell.lstrip("<>")) for cell in row.cells)
    return like_data > 1 and any(looks_numeric(cell.lstrip("<>")) for cell in row.cells)


def _has_number(row: Row) -> bool:
    return any(map(looks_numeric, row.cells))


def _width(row: Row, table: FileTable) -> int:
    """The number of cells in a row, without the empty ones with which a workbook pads it."""
    if table.delimiter:
        return len(row.cells)
    return max(place for place, cell in enumerate(row.cells, 1) if cell)


def _start_of_data(rows: Sequence[Row], is_data: Callable[[Row], bool]) -> int:
    """The index of the first row of data that is followed by another, or else of the first."""
    are_data = list(map(is_data, rows))
    in_pairs = [this and following for this, following in pairwise(are_data)]
    return in_pairs.index(True) if any(in_pairs) else are_data.index(True)


def _header_and_unit_row(
    table: FileTable, rows_above: Sequence[Row], data_width: int
) -> tuple[Row, Row]:
    """The header and the row of words below it. Either may be `NO_ROW`.

    The header is the most varied of the rows of words just above the data.
    """

    def likeness_to_header(row: Row) -> tuple[int, bool, int]:
        distinct_names = min(len(set(row.cells) - {""}), data_width)
        longer_than_units = sum(map(len, row.cells)) > 2 * data_width
        misfit = abs(_width(row, table) - data_width)
        return distinct_names, longer_than_units, -misfit

    rows_of_words = [
        row
        for row in rows_above[-_HEADER_ROWS_SEARCHED:]
        if not _has_number(row) and sum(map(bool, row.cells)) >= min(data_width, 2)
    ]
    if table.delimiter == " ":
        # Any title splits into words, so only its count of them shows that it is no header.
        named_rows = (with_row_names(row, table.top) for row in rows_of_words)
        fitting = {row.number for row in named_rows if len(row.cells) == data_width}
        rows_of_words = [row for row in rows_of_words if row.number in fitting]
    if not rows_of_words:
        return NO_ROW, NO_ROW
    header = max(rows_of_words, key=likeness_to_header)
    unit_row = next((row for row in rows_of_words if row.number > header.number), NO_ROW)
    return with_row_names(header, table.top), unit_row
