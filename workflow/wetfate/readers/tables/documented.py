"""Finding in one table the columns that a known format's vocabulary speaks of."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache

from wetfate.readers.description.fields import Meaning
from wetfate.readers.tables.headers import find_header
from wetfate.readers.tables.table import FileTable, Row
from wetfate.readers.tables.vocabulary import (
    TOA5_OF_PAST_INTERVAL,
    VOCABULARIES,
    Exclusion,
    heading_match,
    position_of,
)

_TOA5_HEADER_ROWS = 4  # the logger, the names, the units, and how each value was processed


@dataclass(frozen=True)
class ResultColumns:
    """The positions, from 0, of the columns that a format puts beside a column of results."""

    remark: int | None = None
    qualifier: int | None = None
    limit: int | None = None
    marks: Mapping[str, Meaning] = field(default_factory=dict)


def result_columns(header: Row, position: int) -> ResultColumns:
    """The columns that belong to the results at `position`. There are none in an unknown format."""
    for vocabulary in VOCABULARIES:
        if result := heading_match(vocabulary.result, header.cell(position)):
            return ResultColumns(
                remark=position_of(vocabulary.remark.format(result[1]), header),
                qualifier=position_of(vocabulary.qualifier, header),
                limit=position_of(vocabulary.limit, header),
                marks=vocabulary.marks,
            )
    return ResultColumns()


def mean_beside_extreme(header: Row, position: int) -> str:
    """The heading of the means that go with a column of maxima or minima, or an empty text."""
    for vocabulary in VOCABULARIES:
        if extreme := heading_match(vocabulary.extreme, header.cell(position)):
            mean = position_of(vocabulary.mean.format(extreme[1]), header)
            if mean is not None:
                return header.cell(mean)
    return ""


def is_stamped_at_end(table: FileTable, column: int | str) -> bool:
    """Whether the file says that each value of a column is of the interval before its stamp."""
    if len(table.top) < _TOA5_HEADER_ROWS or table.top[0].cell(0) != "TOA5":
        return False
    _, (position,) = find_header(table, (column,))
    processing = table.top[_TOA5_HEADER_ROWS - 1]
    return processing.cell(position) in TOA5_OF_PAST_INTERVAL


class Exclusions:
    """The rows that a table itself marks as no measurements, but for the columns `chosen`."""

    def __init__(self, header: Row, chosen: Collection[int]) -> None:
        self._header = header
        self._by_position: dict[int, Exclusion] = {}
        for exclusion in (x for vocabulary in VOCABULARIES for x in vocabulary.exclusions):
            for position, name in enumerate(header.cells):
                if position not in chosen and heading_match(exclusion.column, name):
                    self._by_position.setdefault(position, exclusion)

    @property
    def positions(self) -> Collection[int]:
        """The columns that can exclude a row, counted from 0."""
        return self._by_position.keys()

    def reason_for(self, row: Row) -> str | None:
        """Why a row is skipped, by the first column that says so, or None if it is not."""
        for position in self._by_position:
            if reason := self.reason(position, row.cell(position)):
                return reason
        return None

    def reason(self, position: int, cell: str) -> str | None:
        """Why a row with this cell is skipped, or None if it is not."""
        exclusion = self._by_position[position]
        if not _pattern(exclusion.cells).fullmatch(cell):
            return None
        return f"{exclusion.reason}, by column {self._header.cell(position)!r}"


@cache
def _pattern(cells: str) -> re.Pattern[str]:
    return re.compile(cells, re.IGNORECASE)
