"""A file as rows of text cells, whatever its format. Nothing is interpreted here."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, islice
from operator import itemgetter
from typing import NamedTuple

TOP_ROWS = 1000  # a header is sought in this many rows
# So few that the garbage collector does not stir before a block is done with.
BLOCK_ROWS = 300


class Row(NamedTuple):
    """A row of a table, as text."""

    number: int  # as an editor or a spreadsheet counts
    cells: list[str]

    def cell(self, index: int | None) -> str:
        """The text at a position counted from 0. It is empty beyond the row, or at no position."""
        return self.cells[index] if index is not None and index < len(self.cells) else ""

    def with_cell(self, index: int, text: str) -> "Row":
        """The row with another text at one position."""
        cells = self.cells + [""] * (index + 1 - len(self.cells))
        cells[index] = text
        return Row(self.number, cells)


NO_ROW = Row(number=0, cells=[])


@dataclass
class Block:
    """Rows that follow one another, which may be blank and whose cells may have spaces around."""

    numbers: Sequence[int]
    cells: list[list[str]]
    _columns: dict[int, list[str]] = field(default_factory=dict)

    @cached_property
    def widths(self) -> set[int]:
        """The counts of cells that its rows have."""
        return set(map(len, self.cells))

    def rows(self) -> Iterator[Row]:
        """The rows that are not blank."""
        for number, cells in zip(self.numbers, self.cells, strict=True):
            stripped = list(map(str.strip, cells))
            if any(stripped):
                yield Row(number, stripped)

    def column(self, position: int) -> list[str]:
        """The text of each row at a position counted from 0."""
        if position >= min(self.widths):
            return [Row(0, cells).cell(position).strip() for cells in self.cells]
        if position not in self._columns:
            self._columns[position] = list(map(str.strip, map(itemgetter(position), self.cells)))
        return self._columns[position]


@dataclass(frozen=True)
class RowsInBlocks:
    """The `rows` of a table whose format gives whole blocks faster than single rows."""

    blocks: Callable[[], Iterator[Block]]

    def __call__(self) -> Iterator[Row]:
        return (row for block in self.blocks() for row in block.rows())


@dataclass(frozen=True)
class FileTable:
    """The rows of a file that are not blank.

    `rows` goes through them afresh at each call, as a long file's cells would not fit in memory.
    """

    name: str
    rows: Callable[[], Iterator[Row]]
    delimiter: str  # empty for a format that keeps its cells apart, such as a workbook
    units: dict[str, str] = field(default_factory=dict)  # by heading, where a logger lists them
    stamp_formats: tuple[str, ...] = ()  # those that this logger writes, the likeliest first
    hidden: frozenset[int] = frozenset()  # the numbers of the rows that a sheet hides
    # The row and the position of each cell that is merged with the one above, and repeats it.
    merged: frozenset[tuple[int, int]] = frozenset()

    @cached_property
    def top(self) -> list[Row]:
        """The first rows, in which a header may lie."""
        return list(islice(self.rows(), TOP_ROWS))

    def blocks(self) -> Iterator[Block]:
        """The rows, some hundreds at a time."""
        if isinstance(self.rows, RowsInBlocks):
            yield from self.rows.blocks()
            return
        rows = self.rows()
        while some := list(islice(rows, BLOCK_ROWS)):
            yield Block([row.number for row in some], [row.cells for row in some])

    def columns(
        self, positions: Sequence[int], row_numbers: Iterable[int]
    ) -> Iterator[list[list[str]]]:
        """The cells of these rows at each of the `positions`, a block at a time."""
        wanted = set(row_numbers)
        last = max(wanted)
        for block in self.blocks():
            is_wanted = list(map(wanted.__contains__, block.numbers))
            if any(is_wanted):
                yield [list(compress(block.column(x), is_wanted)) for x in positions]
            if block.numbers[-1] >= last:
                break


def without_midnight(cell: str) -> str:
    """A cell without the time of 00:00:00 that a workbook gives to a date."""
    return cell.removesuffix(" 00:00:00")


def table_in_memory(name: str, rows: Iterable[Row]) -> FileTable:
    """The table of these rows, for a format that has to be read whole."""
    filled_rows = [row for row in rows if any(row.cells)]
    return FileTable(name=name, rows=lambda: iter(filled_rows), delimiter="")
