"""A user's field sheet: its columns, the time of each test, and the logger files that it means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from pathlib import PureWindowsPath

from wetfate.pipeline.add import headings
from wetfate.pipeline.add.layout import Layout, find_layout
from wetfate.pipeline.add.source import SampledTable
from wetfate.readers.description.validation import validate
from wetfate.readers.field_sheet.cells import clock_times
from wetfate.readers.field_sheet.schema import SheetKeys
from wetfate.readers.field_sheet.table import SheetTable
from wetfate.readers.tables.headers import fold
from wetfate.readers.tables.outline import ColumnSample
from wetfate.readers.tables.table import NO_ROW, Row

_DOSE_WORDS = re.compile(r"\b(salt|na ?cl|dose|dye|tracer|slug|inject\w*|added)\b|^(mass|weight)\b")
_NO_DOSE_WORDS = re.compile(r"recover|cumul|\bout\b|flux")
_FILE_NAME = re.compile(r".+\.(csv|txt|dat|tsv|xlsx?|xle|lev)$", re.IGNORECASE)
_TEST_WORDS = re.compile(r"\b(test|name|id|slug|run|injection|event)\b")
_MOST_TESTS = 1000


def as_field_sheet(source: SampledTable) -> SampledTable | None:
    """The table if it lists tests: a few dated rows, with a dose or the name of a file."""
    names_files = any(column.share_matching(_FILE_NAME) > 0.5 for column in source.columns)
    has_readings = isinstance(source.options.column, str)
    if len(source.columns[0].cells) > _MOST_TESTS or has_readings:
        return None
    # These options are for the loggers' files.
    sheet = replace(source, options=replace(source.options, column=None, time=None, interval=None))
    return sheet if (_dose_column(sheet) or names_files) and find_layout(sheet).dated else None


def _dose_column(source: SampledTable) -> ColumnSample | None:
    for column in source.columns:
        name = headings.heading_words(column)
        is_a_mass = headings.unit_like(column, "kg") or re.search("mass|weight|dose", name)
        is_of_the_dose = _DOSE_WORDS.search(name) and not _NO_DOSE_WORDS.search(name)
        if column.is_numeric and is_a_mass and is_of_the_dose:
            return column
    return None


@dataclass(frozen=True)
class DraftedSheet:
    """A table with a row for each test."""

    source: SampledTable

    @cached_property
    def rows(self) -> list[Row]:
        """Every row below the header, with those that are not filled in yet."""
        first, last = self.source.options.rows or (self.source.header.number + 1, float("inf"))
        rows = [row for row in self.source.table.rows() if first <= row.number <= last]
        has_unit_row = any(column.heading.below for column in self.source.columns)
        return [row for row in rows[has_unit_row:] if row.number > self.source.header.number]

    @cached_property
    def layout(self) -> Layout:
        """The columns of the date and the time of each injection."""
        return find_layout(self.source)

    @property
    def dose(self) -> ColumnSample | None:
        """The column of the masses injected."""
        return _dose_column(self.source)

    @property
    def names(self) -> ColumnSample | None:
        """The column that gives each test a name of its own."""
        for column in self.source.columns:
            is_distinct = all(column.cells) and len(set(column.cells)) == len(column.cells)
            is_other = self.layout.uses(column) or column is self.dose
            if is_distinct and not is_other and _TEST_WORDS.search(headings.heading_words(column)):
                return column
        return None

    def column_headed(self, pattern: str) -> ColumnSample | None:
        """The first column of numbers whose heading has these words."""
        numeric = (column for column in self.source.columns if column.numeric_cells)
        return next((x for x in numeric if re.search(pattern, headings.heading_words(x))), None)

    def times(self, time_format: str | None) -> list[datetime | None]:
        """The time of each row's injection on the sheet's own clock, or None if it is unclear."""
        source = self.source
        columns = filter(None, (self.layout.time, self.layout.clock))
        positions = {column.key: column.position for column in columns}
        keys = validate(SheetKeys, source.file_keys(), None)
        sheet = SheetTable(source.table, keys, source.header, NO_ROW, self.rows, positions)
        values = clock_times(sheet, self.rows, list(positions.values()), time_format)
        return [_on_own_clock(x) if isinstance(x, str) else None for x in values]

    def files_by_name(self, files: Sequence[str]) -> tuple[ColumnSample | None, list[list[str]]]:
        """The column that names the most of these files, and those that each row may mean."""
        best: tuple[int, ColumnSample | None, list[list[str]]] = (0, None, [[] for _ in self.rows])
        for column in self.source.columns:
            if self.layout.uses(column) or column is self.dose:
                continue
            meant = [_files_called(row.cell(column.position), files) for row in self.rows]
            count = sum(map(bool, meant))
            if count > best[0]:
                best = count, column, meant
        return best[1:]


def _on_own_clock(text: str) -> datetime:
    """A clock time without any zone that follows it."""
    return datetime.fromisoformat(text[: len("2024-06-03 09:15:00")])


def _files_called(cell: str, files: Sequence[str]) -> list[str]:
    """The files with this path, or else this name, with or without its extension."""
    if cell in files:
        return [cell]
    wanted = fold(PureWindowsPath(cell).name) if cell else None
    paths = {file: PureWindowsPath(file) for file in files}
    return [file for file, path in paths.items() if wanted in (fold(path.name), fold(path.stem))]
