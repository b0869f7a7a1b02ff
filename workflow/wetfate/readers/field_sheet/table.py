"""The header and the rows of a field sheet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from wetfate.core.errors import InputError
from wetfate.readers.field_sheet.schema import SheetKeys
from wetfate.readers.interpretation import Interpretation
from wetfate.readers.tables.codes import ListedCodes
from wetfate.readers.tables.columns import Columns
from wetfate.readers.tables.headers import Heading, find_header
from wetfate.readers.tables.numbers import STARTS_LIKE_DATA, CellError
from wetfate.readers.tables.table import NO_ROW, FileTable, Row, without_midnight
from wetfate.readers.tables.tabular import quoting_only_tables
from wetfate.readers.units.conversion import is_unit

_NUMBER_AND_REST = re.compile(
    r"('?[-+−]?[.,]?\d(?:[\d.\uff0e,'’]|\s(?=\d{3}))*(?:[eE][-+−]?\d+)?)\s*(.*)"
)


class _RowColumns(Columns):
    """Columns whose faults name no place, as each is reported with its own row."""

    def fault(self, index: int, which: int, message: str) -> InputError:
        return CellError(index, message)


@dataclass(frozen=True)
class SheetTable:
    """The rows that may be tests, and where each column that the description names lies."""

    table: FileTable
    keys: SheetKeys
    header: Row
    unit_row: Row
    rows: list[Row]
    positions: dict[int | str, int]  # from 0

    @cached_property
    def codes(self) -> ListedCodes:
        """What the user lists as standing for an empty cell."""
        return ListedCodes(self.keys.missing)

    def heading(self, position: int) -> Heading:
        """What stands above a column."""
        return Heading(self.header.cell(position), self.unit_row.cell(position))

    def text(self, row: Row, position: int) -> str:
        """A cell as it is shown: a workbook's date has no midnight, and a listed code is empty."""
        cell = row.cell(position)
        return "" if cell in self.codes else without_midnight(cell)

    def columns(self, positions: Sequence[int], cells: list[list[str]]) -> Columns:
        """Some cells, by column, for the readers that all tables share.

        The first is both their key and their value.
        """
        places = (positions[0], *positions)
        return _RowColumns(
            table=self.table,
            form=self.keys,
            row_numbers=list(range(len(cells[0]))),
            names=tuple(place + 1 for place in places),
            cells=[cells[0], *cells],
            headings=[self.heading(place) for place in places],
            first_rows=self._numbers_by_column[positions[0]] + self.rows,
            header=self.header,
            positions=places,
            notes=[],
            interpretation=Interpretation(),
        )

    @cached_property
    def _numbers_by_column(self) -> list[list[Row]]:
        """A column's own numbers, which are the first evidence of its decimal mark."""
        width = max(len(self.header.cells), max(self.positions.values()) + 1)
        return [
            [Row(0, [split_number(row.cell(position))[0] for row in self.rows])]
            for position in range(width)
        ]


def split_number(cell: str) -> tuple[str, str]:
    """The number that a cell starts with, which may be empty, and the rest."""
    match = _NUMBER_AND_REST.fullmatch(cell)
    return (match[1], match[2]) if match else ("", cell)


@quoting_only_tables
def sheet_table(table: FileTable, keys: SheetKeys, used: Sequence[int | str]) -> SheetTable:
    """The rows below the header that fill any of the `used` columns."""
    wanted = (*used, *(keys.site or ()), *keys.where)
    found, places = find_header(table, wanted)
    header = found or table.top[0]
    positions = dict(zip(wanted, places, strict=True))
    for column, position in positions.items():
        if position >= len(header.cells):
            raise InputError(f"{table.name}: has no column {column}.")
    below = [row for row in table.rows() if row.number > header.number]
    name_position = positions[keys.name[0]] if keys.name else 0
    has_unit_row = below and not below[0].cell(name_position) and _holds_units(below[0])
    unit_row = below.pop(0) if has_unit_row else NO_ROW
    rows = [
        row
        for row in below
        if any(row.cell(positions[column]) for column in used)
        and not _is_comment(row)
        and row.cells != header.cells
    ]
    return SheetTable(table, keys, header, unit_row, rows, positions)


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith("#") and not any(row.cells[1:])


def _holds_units(row: Row) -> bool:
    """Whether a row has units, and neither a number nor a file's name."""
    has_a_unit = any(is_unit(cell.strip("()[]")) for cell in row.cells if cell)
    has_data = any(STARTS_LIKE_DATA.match(cell) or "." in cell[1:-1] for cell in row.cells)
    return has_a_unit and not has_data
