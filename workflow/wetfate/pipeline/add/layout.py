"""Guessing which columns of a table hold its times, and which tell its stations apart."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wetfate.core.errors import InputError
from wetfate.pipeline.add import headings
from wetfate.pipeline.add.source import SampledTable, share_of_dates
from wetfate.readers.tables.outline import ColumnSample
from wetfate.readers.tables.table import without_midnight
from wetfate.readers.time.durations import is_duration
from wetfate.readers.time.times import EARLIEST_SERIAL_DAY, LATEST_SERIAL_DAY, TIME_OF_DAY

MOST_GROUPS = 24

_COUNTER_WORDS = re.compile(r"number|record|^#$")
_GROUP_WORDS = re.compile(rf"{headings.STATION.pattern}|sample|logger|tracer|analyte|parameter")
_LATER_DATE_WORDS = re.compile(r"analy|receiv|report|change|modif|prep")
_PACKED_CLOCK = re.compile(r"([01]?\d|2[0-4])[0-5]\d$")  # 840 for 08:40

# Times without a heading are known by this share of their steps going one way.
_LEAST_ORDERLY_SHARE = 0.8
_LEAST_STAMP_SHARE = 0.8  # of the cells in a column of dates, or of times of day
_LEAST_ROWS_PER_GROUP = 1.5  # on average; with fewer, the names are those of single samples
_LEAST_GROUPS_PER_TIME = 1.2  # on average; with fewer, the rows are one series


@dataclass(frozen=True)
class Layout:
    """The columns that say when and where each row was taken."""

    time: ColumnSample | None = None  # None if the rows have no times
    dated: bool = False  # whether `time` holds dates, as text or as a spreadsheet's serials
    clock: ColumnSample | None = None  # times of day, beside dates that have none
    counter: ColumnSample | None = None  # record numbers, beside stamps that have no seconds
    groups: ColumnSample | None = None  # whose values tell apart the rows of one time

    def uses(self, column: ColumnSample) -> bool:
        """Whether a column is one of these."""
        own = (self.time, self.clock, self.counter, self.groups)
        return any(other and other.position == column.position for other in own)


def find_layout(source: SampledTable) -> Layout:
    """The likely job of those columns, by their headings and their cells, unless it is given."""
    options = source.options
    readings = source.column(options.column)
    candidates = [column for column in source.columns if column is not readings]
    time = source.column(options.time)
    if not time and not options.interval:
        time = _time_column(candidates, needs_readings=not readings)
    if not time:
        return Layout()

    dated = holds_dates(time) or _holds_serial_dates(time)
    clock = _clock_column(source.columns, time) if dated else None
    stamps = time.cells
    if clock:
        stamps = [f"{date} {hour}" for date, hour in zip(time.cells, clock.cells, strict=True)]
    groups = _group_column(source.labels, stamps)
    distinct_rows = _distinct_rows(stamps, groups) if groups else len(set(stamps))
    most_stamps_repeat = distinct_rows < len(stamps) / 2
    numeric = [column for column in candidates if column.is_numeric and column is not time]
    counter = _counter_column(numeric) if dated and most_stamps_repeat else None
    return Layout(time=time, dated=dated, clock=clock, counter=counter, groups=groups)


def holds_dates(column: ColumnSample) -> bool:
    """Whether a column's cells are dates in text."""
    has_dates = share_of_dates(column) > _LEAST_STAMP_SHARE
    return has_dates and not is_duration(column.cells[-1])


def _holds_serial_dates(column: ColumnSample) -> bool:
    if column.time_unit or not column.numeric_cells:
        return False
    whole_part = re.sub(r"\D.*", "", column.numeric_cells[0])
    return EARLIEST_SERIAL_DAY < float(whole_part or 0) < LATEST_SERIAL_DAY


def _time_column(columns: Sequence[ColumnSample], *, needs_readings: bool) -> ColumnSample | None:
    """A column of dates, else of durations, else of numbers that are headed or run like times."""
    if dates := list(filter(holds_dates, columns)):
        # Of several dates, that of the readings varies most, but for a laboratory's own.
        of_samples = [x for x in dates if not _LATER_DATE_WORDS.search(x.folded_name)]
        return max(of_samples or dates, key=lambda column: len(set(column.cells)))
    numeric = [column for column in columns if column.is_numeric]
    headed = list(filter(headings.is_time, numeric))
    if serials := [x for x in headed if _holds_serial_dates(x)]:
        return serials[0]
    for column in columns:
        if all(map(is_duration, column.cells)):
            return column
    if len(numeric) <= needs_readings:
        return None
    return next(iter(headed), numeric[0] if _runs_one_way(numeric[0]) else None)


def _runs_one_way(column: ColumnSample) -> bool:
    """Whether a column mostly changes in one direction, and seldom stands still for long."""
    try:
        steps = np.diff(column.numbers())
    except InputError:
        return True  # reading it as times will name the faulty cell
    changes = np.count_nonzero(steps)
    one_way = max((steps > 0).sum(), (steps < 0).sum())
    return bool(changes * MOST_GROUPS >= len(steps) and one_way >= _LEAST_ORDERLY_SHARE * changes)


def _clock_column(columns: list[ColumnSample], dates: ColumnSample) -> ColumnSample | None:
    """The first column of times of day after the dates, if those have none but midnight."""
    for cell in dates.cells:
        if re.search(r":(?!00:00$)\d", without_midnight(cell)):
            return None
    for column in columns[dates.position + 1 :]:
        is_packed = "time" in column.folded_name and column.share_matching(_PACKED_CLOCK) == 1
        if is_packed or column.share_matching(TIME_OF_DAY) > _LEAST_STAMP_SHARE:
            return column
    return None


def _counter_column(numeric: Sequence[ColumnSample]) -> ColumnSample | None:
    """The first column of whole numbers that is headed like a count of records, or not at all."""
    for column in numeric:
        is_named_so = not column.folded_name or _COUNTER_WORDS.search(column.folded_name)
        if is_named_so and all(map(str.isdecimal, column.cells)):
            return column
    return None


def _group_column(labels: Sequence[ColumnSample], stamps: Sequence[str]) -> ColumnSample | None:
    """The column of a few names that best tells apart rows of one time, if any does."""

    def merit(column: ColumnSample) -> tuple[int, bool, int]:
        is_named_so = bool(_GROUP_WORDS.search(column.folded_name))
        brevity = -len(column.cells[0])
        return _distinct_rows(stamps, column), is_named_so, brevity

    few_names = [x for x in labels if 1 < len(set(x.cells)) < len(stamps) / _LEAST_ROWS_PER_GROUP]
    best = max(few_names, key=merit, default=None)
    if best and _distinct_rows(stamps, best) > _LEAST_GROUPS_PER_TIME * len(set(stamps)):
        return best
    return None


def _distinct_rows(stamps: Sequence[str], groups: ColumnSample) -> int:
    """How many different pairs of a time and a name there are."""
    return len(set(zip(stamps, groups.cells, strict=True)))
