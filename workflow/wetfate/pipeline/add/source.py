"""The file that a draft is made from: its columns, and the keys that read them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress, groupby
from pathlib import Path

from wetfate.core.errors import InputError, did_you_mean
from wetfate.pipeline.add import headings
from wetfate.pipeline.add.draft import Candidate, Choice, Keys, unit_blank
from wetfate.pipeline.add.options import Options
from wetfate.readers.description.fields import SampledFile, TimeColumn
from wetfate.readers.description.validation import validate
from wetfate.readers.sources.text import read_bytes
from wetfate.readers.tables.columns import VALUE
from wetfate.readers.tables.companions import find_companions
from wetfate.readers.tables.formats import read_table
from wetfate.readers.tables.headers import find_name
from wetfate.readers.tables.marks import MISSING_CODES, Qualifiers
from wetfate.readers.tables.numbers import looks_numeric
from wetfate.readers.tables.outline import DATE, ColumnSample, sample_columns
from wetfate.readers.tables.table import NO_ROW, FileTable, Row
from wetfate.readers.tables.tabular import is_tabular, not_a_table
from wetfate.readers.tables.where import spells
from wetfate.readers.time.times import TIME_OF_DAY, WEEKDAY
from wetfate.readers.time.zone_names import check_zone_name
from wetfate.readers.units.conversion import (
    is_relative_unit,
    is_unit,
    signal_unit,
    size_of,
    temperature_scale,
)

_MISSING_CODE = re.compile(rf"({'|'.join(f'{code:g}' for code in MISSING_CODES)})[.,]?0*")
_WORD_AND_DATE = re.compile(r"[A-Za-z]+ \d+[-/.]")
_MOST_LABELS = 200  # in a column of names; with more, it holds comments
_FEWEST_ROWS_TO_VARY = 3


@dataclass(frozen=True)
class SampledTable:
    """A table, with the first cells of each column in the rows that the options let through."""

    table: FileTable
    raw: bytes
    title: str
    options: Options
    columns: list[ColumnSample]
    # Those of the options' conditions that the draft chose, and the user did not.
    chosen_rows: dict[int | str, Choice] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """The file's path within the dataset's folder."""
        return self.table.name

    @cached_property
    def header(self) -> Row:
        """The row that holds the names of the columns, or `NO_ROW`."""
        names = {column.heading.name for column in self.columns} - {""}
        return next((row for row in self.table.top if names and names <= {*row.cells}), NO_ROW)

    @cached_property
    def labels(self) -> list[ColumnSample]:
        """The columns of names, such as those of stations or compounds. Stations may be numbers."""
        return [
            column
            for column in self.columns
            if (not column.is_numeric or _numbers_stations(column))
            and all(column.cells)
            and len(set(column.cells)) <= _MOST_LABELS
            and not (share_of_dates(column) or column.share_matching(TIME_OF_DAY))
        ]

    @cached_property
    def measurements(self) -> list[ColumnSample]:
        """The columns of numbers that were measured: no identifiers, dates or placeholders."""
        numeric = [x for x in self.columns if x.is_numeric and not headings.is_bookkeeping(x)]
        return [x for x in numeric if _varies(x) or x.signal_unit or "(" in x.heading.name]

    def column(self, key: int | str | None) -> ColumnSample | None:
        """The column that the user calls by a name or a position, or None if there is no `key`."""
        if key is None:
            return None
        names = [column.heading.name for column in self.columns]
        if isinstance(key, int) and not 1 <= key <= len(names):
            raise InputError(f"{self.name}: has no column {key}, as it has {len(names)}.")
        if isinstance(key, int):
            return self.columns[key - 1]
        if name := find_name(key, names):
            return self.columns[names.index(name)]
        hint = did_you_mean(key, filter(None, names)) if any(names) else "Give its position."
        raise InputError(f"{self.name}: has no column '{key}'. {hint}")

    def whole_name(self, column: ColumnSample) -> str:
        """A column's name without its unit, with the words of a header's other row.

        A name that spans several columns, as a merged cell does, stands only over the first.
        """
        above = [row for row in self.table.top if row.number == self.header.number - 1]
        parts = [_spanning(row.cells, column.position) for row in above if _names_groups(row)]
        below = "" if is_unit(column.heading.below.strip("()[]")) else column.heading.below
        if not column.heading.name and below:
            column = next(
                (x for x in self.columns[column.position :: -1] if x.heading.name), column
            )
        parts += [headings.without_unit(column), below if headings.end_in(below) else ""]
        return " ".join(filter(None, parts))

    def only(self, where: dict[int | str, str]) -> "SampledTable":
        """The same file, in the rows that also have these texts."""
        is_kept = [True] * len(self.columns[0].cells)
        for key, text in where.items():
            column = self.column(key)
            assert column is not None
            wanted = {cell for cell in set(column.cells) if spells(cell, text)}
            is_kept = [kept and x in wanted for kept, x in zip(is_kept, column.cells, strict=True)]
            if not any(is_kept):
                raise InputError(
                    f"{self.name}: none of the first rows has '{text}' in column {key!r}. "
                    f"{did_you_mean(text, list(dict.fromkeys(column.cells))[:20])}"
                )
        columns = [replace(x, cells=list(compress(x.cells, is_kept))) for x in self.columns]
        options = replace(self.options, where=self.options.where | where)
        return replace(self, columns=columns, options=options)

    def choosing(
        self, role: str, column: ColumnSample, names: Sequence[str], *, asks: bool = False
    ) -> "SampledTable":
        """The rows with the first of some `names`. If it `asks`, they only stand in for a trial."""
        others = tuple(map(Candidate, names if asks else names[1:]))
        choice = Choice(role, None if asks else names[0], others, f"--where {column.key}=")
        rows = self.only({column.key: names[0]})
        return replace(rows, chosen_rows=self.chosen_rows | {column.key: choice})

    def file_keys(self, readings: ColumnSample | None = None, *, on_trial: bool = False) -> Keys:
        """The keys of the file, with any codes, remarks and limits of a column of `readings`."""
        keys = self.options.file_keys(self.name)
        if self.chosen_rows and not on_trial:
            keys["where"] = keys["where"] | self.chosen_rows
        if not readings:
            return keys
        codes = sorted(set(filter(_MISSING_CODE.fullmatch, self._all_cells(readings))))
        if codes:
            keys["missing"] = list(dict.fromkeys([*self.options.missing, *codes]))
        _, remarks = self._companions(readings)
        # A column of remarks that holds sentences is a notebook's, and no laboratory's.
        if remarks and any(map(_is_limit_mark, remarks.cells)):
            keys["remark"] = {"column": remarks.key}
        limits = [x for x in self.columns if headings.LIMIT.search(x.folded_name)]
        limits = [x for x in limits if x.numeric_cells and x.key != readings.key]
        if limits and self._has_one_result(readings):
            keys["detection_limit"] = {"column": limits[0].key}
        return keys

    def stated_unit(self, column: ColumnSample) -> str | None:
        """The unit of a signal in a column's heading, else the commonest in a column of units."""
        if unit := column.signal_unit or headings.unit_like(column, "kg/m^3", "mol/m^3", "S/m"):
            return unit
        if relative := next(filter(is_relative_unit, column.heading.unit_candidates), None):
            return relative
        following = self.columns[column.position + 1 : column.position + 2]
        beside = [x for x in following if re.fullmatch(r"units? ?\d", x.folded_name)]
        units = beside[0] if beside else self._companions(column)[0]
        cells = Counter(filter(None, units.cells if units else ()))
        return next((x for x, _ in cells.most_common() if is_unit(x) or temperature_scale(x)), None)

    def is_temperature(self, column: ColumnSample) -> bool:
        """Whether a column's heading, or the unit beside its numbers, is a temperature's."""
        if column.signal_unit:
            return False
        following = self.columns[column.position + 1 : column.position + 2]
        in_degrees = any("°" in x.cells[0] and temperature_scale(x.cells[0]) for x in following)
        return in_degrees or headings.is_temperature(column)

    def temperature_keys(self) -> Keys | None:
        """The column and the unit of the water's temperature, if the file has one."""
        for column in self.measurements:
            if headings.is_water_temperature(column):
                unit = headings.temperature_unit(column) or unit_blank(column.key, "degC")
                return {"column": Choice("the temperature", column.key), "unit": unit}
        return None

    def _has_one_result(self, readings: ColumnSample) -> bool:
        """Whether these are the results of a long table, so that any limits are theirs."""
        numeric = [
            x for x in self.columns if x.is_numeric and not headings.LIMIT.search(x.folded_name)
        ]
        return len(numeric) <= 2 or bool(re.search("result|value", readings.folded_name))

    def _companions(self, readings: ColumnSample) -> tuple[ColumnSample | None, ...]:
        """The columns of the units of the readings, and of the remarks on them."""
        header = Row(0, [column.heading.name for column in self.columns])
        form = SampledFile(file=self.name)
        companions = find_companions(self.table, form, header, {VALUE: readings.position})
        positions = (companions.units.get(VALUE), companions.remark)
        return tuple(None if x is None else self.columns[x] for x in positions)

    def _all_cells(self, column: ColumnSample) -> set[str]:
        return {row.cell(column.position) for row in self.table.rows()}


def by_count(column: ColumnSample) -> list[str]:
    """The names in a column, the commonest first."""
    return [name for name, _ in Counter(column.cells).most_common()]


def share_of_dates(column: ColumnSample) -> float:
    """The fraction of a column's cells that are dates, and not names such as 'Run 3-24-70'."""
    first = column.cells[0]
    is_a_name = _WORD_AND_DATE.match(first) and not WEEKDAY.match(first)
    return 0.0 if is_a_name else column.share_matching(DATE)


def _varies(column: ColumnSample) -> bool:
    return len(set(column.cells)) > 1 or len(column.cells) < _FEWEST_ROWS_TO_VARY


def _numbers_stations(column: ColumnSample) -> bool:
    is_named_so = headings.STATION.search(column.folded_name) and headings.is_bookkeeping(column)
    return bool(is_named_so) and all(map(str.isdecimal, column.cells))


def _names_groups(row: Row) -> bool:
    """Whether a row above the header names groups of columns. A title has one cell."""
    return sum(map(bool, row.cells)) > 1 and not any(map(looks_numeric, row.cells))


def _spanning(cells: Sequence[str], position: int) -> str:
    return next(filter(None, reversed(cells[: position + 1])), "")


def _is_limit_mark(remark: str) -> bool:
    return Qualifiers({}).meaning_of("1", remark) in ("below", "above")


def open_source(path: Path, name: str, options: Options) -> SampledTable:
    """The file at `path`, read as the options say, and to be called `name` in the dataset."""
    if path.name.casefold() == "dataset.yaml":
        raise InputError(f"{path}: is a description already. Give the file of readings.")
    raw = read_bytes(path)
    form = validate(SampledFile, options.file_keys(name), None)
    table = read_table(raw, name, form)
    if table.top and not form.rows and not is_tabular(table):
        raise not_a_table(table)
    columns = sample_columns(table, form.rows)
    if not form.rows and (_starts_with_settings(columns) or _has_blocks(table, len(columns))):
        raise InputError(f"{name}: has settings among its numbers. Give --rows FIRST LAST.")
    return SampledTable(table, raw, path.stem, options, columns).only(options.where)


def _starts_with_settings(columns: Sequence[ColumnSample]) -> bool:
    """Whether the first rows are a value and words on it, as in the input of another program."""
    if any(column.heading.name for column in columns):
        return False
    ends_in_numbers = [column for column in columns if looks_numeric(column.cells[-1])]
    return sum(column.cells[0].isalpha() for column in ends_in_numbers) > 1


def _has_blocks(table: FileTable, width: int) -> bool:
    """Whether rows of numbers of another width, such as counts, stand between those of the data."""
    if table.delimiter != " ":
        return False
    widths = [len(row.cells) for row in table.top if all(map(looks_numeric, row.cells))]
    return [key for key, _ in groupby(widths)].count(width) > 1


def check_options(options: Options) -> None:
    """Refuse an option that would make a draft which cannot be read."""
    validate(SampledFile, options.file_keys("any"), None)
    if options.timezone:
        check_zone_name(options.timezone)
    if options.unit:
        signal_unit(options.unit)
    if options.time_unit:
        size_of(options.time_unit, "s")
    if options.interval:
        validate(TimeColumn, {"interval": options.interval}, None)
    if sum(map(bool, (options.interval, options.time_unit, options.time_format))) > 1:
        raise InputError("give only one of --interval, --time-unit and --time-format.")
