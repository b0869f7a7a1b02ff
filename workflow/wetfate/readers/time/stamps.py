"""The clock times in a file's column of times, as they are written."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from typing import NamedTuple

from wetfate.core.records import Array
from wetfate.readers.description.fields import TimeColumn
from wetfate.readers.tables.columns import FIRST_LABEL, KEY, Columns
from wetfate.readers.tables.marks import is_missing
from wetfate.readers.tables.numbers import looks_numeric
from wetfate.readers.time.stated_zones import StatedZones, split_labels
from wetfate.readers.time.time_ranges import check_for_spans
from wetfate.readers.time.times import (
    EARLIEST_SERIAL_DAY,
    LATEST_SERIAL_DAY,
    SERIAL_EPOCHS,
    from_serial,
    parse_stamps,
    with_clocks,
)
from wetfate.readers.time.twelve_hours import with_afternoons

# The seconds in one count of Unix time, by the `format` that names it.
UNIX_FORMATS = {"unix": 1.0, "unix_ms": 1e-3}
# Unix times from 1990 to 2096, s. As elapsed times they would be over 20 years.
EARLIEST_UNIX_TIME = 6.3e8
LATEST_UNIX_TIME = 4e9

_UNIX_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SERIAL_DATE = re.compile(r"\d{5}([.,]\d*)?")
_FRACTION_OF_DAY = re.compile(r"0([.,]\d+)?")  # a spreadsheet's time of day
_PACKED_STAMPS = ("%Y%m%d%H", "%y%m%d%H%M")  # which have ten digits, as a Unix time has


class Stamps(NamedTuple):
    """The clock time of each row, and any names of zones that were written in them."""

    times: list[datetime]
    zones: StatedZones | None = None
    dates_alone: Sequence[int] = ()  # the indices of the rows whose time of day is empty


def read_stamps(columns: Columns, spec: TimeColumn, zone: tzinfo | None = None) -> Stamps:
    """The clock times before any zone is applied. `zone` only tells offsets from spans."""
    dates = columns.texts(KEY)
    if unix_format := _unix_format(dates, spec):
        return Stamps(from_unix(columns, columns.numbers(KEY) * UNIX_FORMATS[unix_format]))

    clocks = _times_of_day(columns) if spec.clock else None
    time_format = spec.format
    if time_format in SERIAL_EPOCHS or (not time_format and _look_like_serial_dates(dates)):
        stamps = _serial_dates(columns, SERIAL_EPOCHS[time_format or "excel"])
        if not clocks:
            return Stamps(stamps)
        dates = [f"{stamp:%Y-%m-%d}" for stamp in stamps]
        time_format = None
    heading = " ".join(columns.headings[KEY]) if columns.headings else ""
    with columns.tracing_faults(KEY):
        joined = with_clocks(dates, clocks, time_format) if clocks else dates
        cells, time_format, zones = split_labels(joined, time_format)
        stamps = parse_stamps(cells, time_format, spec.am_pm, heading)
        if "%z" not in (time_format or ""):
            check_for_spans(cells, stamps, zone)
    has_am_pm = spec.am_pm or re.search(r"[AaPp]\.? ?[Mm]\b", cells[0])
    if not has_am_pm and (mended := with_afternoons(stamps)):
        columns.add_note("its times are of a 12-hour clock, and are read as running on past noon.")
        stamps = mended
    return Stamps(stamps, zones, [index for index, x in enumerate(clocks or ()) if not x])


def from_unix(columns: Columns, seconds: Array) -> list[datetime]:
    """The clock times, in UTC, of a column's seconds since 1970."""
    is_no_date = (seconds < 0) | (seconds > LATEST_UNIX_TIME)
    if is_no_date.any():
        index = int(is_no_date.argmax())
        raise columns.fault(index, KEY, f"{columns.texts(KEY)[index]} is not a Unix time.")
    stamps = [_UNIX_EPOCH + timedelta(seconds=elapsed) for elapsed in seconds.round(3).tolist()]
    columns.add_note(f"its times are Unix times, from {min(stamps):%Y-%m-%d %H:%M:%S} UTC.")
    return stamps


def unix_format_of(cells: Sequence[str]) -> str | None:
    """The format of Unix times that these numbers have, unless they may be dates without marks."""
    if not all(re.fullmatch(r"\d{9,13}(\.\d*)?", cell) for cell in cells):
        return None
    for packed_format in _PACKED_STAMPS:
        with suppress(ValueError):
            for cell in cells:
                datetime.strptime(cell, packed_format)
            return None
    # Twelve digits are more often a date with its hour and minute.
    if len(cells[0].partition(".")[0]) == len("202406030915"):
        return None
    for name, size in UNIX_FORMATS.items():
        if EARLIEST_UNIX_TIME < size * float(cells[0]) < LATEST_UNIX_TIME:
            return name
    return None


def _unix_format(cells: Sequence[str], spec: TimeColumn) -> str | None:
    """The format of Unix times that is given, or else evident. It is None for other times."""
    if spec.format in UNIX_FORMATS:
        return spec.format
    return None if spec.format or spec.clock else unix_format_of(cells)


def _times_of_day(columns: Columns) -> list[str]:
    """The cells of the clock column, with a spreadsheet's fractions of a day written out."""
    cells = columns.texts(FIRST_LABEL)
    if blanks := set(filter(is_missing, set(cells))):
        cells = ["" if cell in blanks else cell for cell in cells]
    if not all(_FRACTION_OF_DAY.fullmatch(cell) for cell in cells):
        return cells
    stamps = from_serial(columns.numbers(FIRST_LABEL), SERIAL_EPOCHS["excel"])
    return [f"{stamp:%H:%M:%S.%f}" for stamp in stamps]


def _look_like_serial_dates(cells: list[str]) -> bool:
    return bool(_SERIAL_DATE.fullmatch(cells[0])) and all(map(looks_numeric, cells))


def _serial_dates(columns: Columns, epoch: datetime) -> list[datetime]:
    days = columns.numbers(KEY)
    is_no_date = (days < EARLIEST_SERIAL_DAY) | (days > LATEST_SERIAL_DAY)
    if is_no_date.any():
        index = int(is_no_date.argmax())
        cell = columns.texts(KEY)[index]
        raise columns.fault(
            index,
            KEY,
            f"{cell} is not a spreadsheet's date. If it is an elapsed time, add its unit.",
        )
    stamps = from_serial(days, epoch)
    columns.add_note(f"its times are a spreadsheet's serial dates, from {min(stamps)}.")
    return stamps
