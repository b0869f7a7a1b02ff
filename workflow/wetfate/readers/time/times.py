"""Clock times and times of day from text, read without guessing."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta, tzinfo
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.constants import day, hour, minute

from wetfate.core.errors import InputError
from wetfate.core.records import Array
from wetfate.readers.tables.numbers import CellError
from wetfate.readers.tables.table import without_midnight
from wetfate.readers.time.stamp_runs import stamps_by_runs
from wetfate.readers.time.time_zones import fixed_offset

# Its groups are the hours, the minutes, any seconds, and any A or P.
TIME_OF_DAY = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?(?: ?([AaPp])[Mm])?")
# Day 0 of a spreadsheet's serial dates, by the `format` that names it.
SERIAL_EPOCHS = {"excel": datetime(1899, 12, 30), "excel1904": datetime(1904, 1, 1)}
# Serial dates from 1954 to 2119.
EARLIEST_SERIAL_DAY = 20_000
LATEST_SERIAL_DAY = 80_000

# A day of the week that opens a stamp. The date says it again.
WEEKDAY = re.compile(
    r"(?:Mon|Tues?|Wed(?:nes)?|Thu(?:rs?)?|Fri|Sat(?:ur)?|Sun)(?:day)?\.?,? +", re.IGNORECASE
)

# Python would also take 09.48 for 09:00:00.48, and a date with an offset for a date and a time.
_ISO_STAMP = re.compile(
    r"\d{4}-\d\d-\d\d"
    r"(?:(?:[^+\d]|[ T]+)\d\d?(?::?\d\d(?::?\d\d(?:[.,]\d+)?)?)?\s*(?:Z|UTC|GMT|[-+][\d:]+)?)?"
)
_DOTTED_CLOCK = re.compile(r"[ T]\d\d?\.\d\d(\.\d\d)?$")
_PACKED_DATE = "%Y%m%d"
_DATE_FORMATS = (
    *("%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%y/%m/%d", "%d/%m/%y", "%m/%d/%y"),
    # Nobody writes the month first with points, so %m.%d.%Y is left out.
    *("%Y.%m.%d", "%d.%m.%Y", "%y.%m.%d", "%d.%m.%y", "%m.%d.%y"),
    *("%Y-%m-%d", "%d-%m-%Y", "%m-%d-%Y", "%y-%m-%d", "%d-%m-%y", "%m-%d-%y"),
    *("%d %b %Y", "%d-%b-%Y", "%d-%b-%y", "%d%b%Y", "%d %B %Y", "%b %d %Y", "%B %d %Y"),
    *("%d %b %y", "%d-%B-%Y", "%d/%b/%Y", "%Y-%b-%d", "%d. %B %Y", "%b. %d %Y"),
    # A month stands for its first day.
    *("%Y-%m", "%Y/%m", "%m/%Y", "%b %Y", "%B %Y", "%b-%Y"),
    _PACKED_DATE,
)
# A heading's pattern, such as MM/DD/YYYY, M/D/Y or the German TT.MM.JJJJ.
_PATTERN_OF_DATE = re.compile(r"(?<![a-z])([dmytj])\1*([-/.])([dmytj])\3*\2([dmytj])\4*(?![a-z])")
_FORMAT_ADVICE = (
    'Add its format, as in format: "%d.%m.%Y %H:%M"; or a unit, if it is an elapsed time.'
)
_STAMP = re.compile(
    r"(?P<date>.*?)"
    r"(?:(?:[ T,]+|(?<=\d)[-_])"
    r"(?P<hours>\d\d?):(?P<minutes>\d\d)(?::(?P<seconds>\d\d(?:[.,]\d+)?))?"
    r" ?(?:(?P<am_pm>[AaPp])\.? ?[Mm]\.?)?"
    r" ?(?P<zone>(?:UTC|GMT|Z)?(?:[-+]\d\d?:?\d*)?))?"
)
_CLOCK_OF_STAMP = re.compile(r"[ T]+\d\d?:\d\d.*")
_DATE_OF_STAMP = re.compile(r"^\d+[-/.]\w+[-/.]\d+[ T]+(?=\d\d?:\d\d)")
_DAY_AND_MONTH = re.compile(r"\d\d?([-/.])\d\d?\1\d\d")
_CELLS_COMPARED = 1000
# A serial date with five decimals is out by up to 0.432 s.
_SERIAL_ROUNDING = 0.45  # s
# Readings closer together than 2 s may really fall between whole seconds.
_LEAST_STEP_FOR_WHOLE_SECONDS = 1.9  # s


class DateOrderError(CellError):
    """A date can be read, but in more than one order of its day, month and year."""


class _StampParts(NamedTuple):
    """The groups of `_STAMP`, in its order. A part that is not written is empty."""

    date: str
    hours: str = ""
    minutes: str = ""
    seconds: str = ""
    am_pm: str = ""
    zone: str = ""


def iso_time(text: str) -> datetime | None:
    """A time such as 2024-06-03 09:15, with or without seconds and an offset; else None."""
    if not _ISO_STAMP.fullmatch(text):
        return None
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    text = re.sub(r"\s*(UTC|GMT)$", "Z", text)
    text = re.sub(r"[ T]+(\d):", r" 0\1:", text, count=1)  # an hour of one digit
    text = re.sub(r"\s+(?=[-+]\d)", "", text)  # a space before the offset
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        return None


def time_of_day(text: object) -> float:
    """Seconds since midnight, from text such as '07:30' or '1:15 PM'."""
    if match := TIME_OF_DAY.fullmatch(str(text).strip()):
        hours, minutes, seconds, am_pm = match.groups("")
        if int(hours) <= _last_hour(am_pm):
            return _seconds_since_midnight(int(hours), int(minutes), int(seconds or 0), am_pm)
    raise InputError(f"'{text}' is not a time of day, such as 13:30.")


def _last_hour(am_pm: str) -> int:
    return 12 if am_pm else 24


def _seconds_since_midnight(hours: int, minutes: int, seconds: float, am_pm: str) -> float:
    """`am_pm` is A or P in either case, or empty for a 24-hour clock."""
    if am_pm:
        hours %= 12  # 12 AM is midnight, and 12 PM is noon
    if am_pm.upper() == "P":
        hours += 12
    return float(hour * hours + minute * minutes + seconds)


def with_clocks(dates: Sequence[str], clocks: Sequence[str], time_format: str | None) -> list[str]:
    """Each date joined to its time of day, which may be written as 840 for 08:40.

    A format that has hours, and no colon after them, reads the times of day as they are. A date
    whose time of day is empty stands alone.
    """
    is_in_format = bool(re.search("%[HI](?!:)", time_format or ""))
    distinct = dict.fromkeys(clocks)
    are_packed = any(clock.isdecimal() and len(clock) > 2 for clock in distinct)
    endings = {"": ""}
    for typed in filter(None, distinct):
        # A workbook gives some times a date of their own, or has the whole stamp in both columns.
        clock = _DATE_OF_STAMP.sub("", typed)
        if is_in_format:
            # A spreadsheet drops the zero that 0840 starts with.
            clock = clock.zfill(4) if are_packed and clock.isdecimal() else clock
        elif are_packed and clock.isdecimal():
            hours, minutes = divmod(int(clock), 100)
            clock = f"{hours}:{minutes:02}"
        elif ":" not in clock:
            raise CellError(
                clocks.index(typed),
                f"its time of day, '{clock}', is not one such as 13:30 or 1330. For another form, "
                'add the format of the date and the time, as in format: "%d.%m.%Y %H.%M".',
            )
        endings[typed] = f" {clock}"
    days = {date: _CLOCK_OF_STAMP.sub("", date) for date in set(dates)}
    return [days[date] + endings[clock] for date, clock in zip(dates, clocks, strict=True)]


def parse_stamps(
    cells: Sequence[str],
    time_format: str | None,
    am_pm: tuple[str, str] | None = None,
    heading: str = "",
) -> list[datetime]:
    """The clock time in each cell. Without a format, all that fit every row must agree.

    `am_pm` has the file's own words for AM and PM. A `heading` such as 'Date (MM/DD/YYYY)' settles
    an order that the cells leave open.
    """
    if am_pm:
        morning, afternoon = am_pm
        cells = [cell.replace(morning, "AM").replace(afternoon, "PM") for cell in cells]
    parse = partial(_parse_each, time_format=time_format, heading=heading)
    try:
        return stamps_by_runs(cells, parse) or parse(cells)
    except CellError:
        _refuse_half_converted(cells)
        raise


def _refuse_half_converted(cells: Sequence[str]) -> None:
    """Refuse dates of which a spreadsheet took only those that suit its order of day and month."""
    converted = (index for index, cell in enumerate(cells) if iso_time(cell))
    index = next(converted, None)
    text = next(filter(_DAY_AND_MONTH.match, cells), None)
    if index is not None and text:
        raise CellError(
            index,
            f"the column mixes dates such as {without_midnight(cells[index])} with text "
            f"such as '{text}'. A spreadsheet does that to dates in another order than its own, "
            "and swaps day and month in those that it converts. Import the original again with "
            "this column as text, or retype its dates in one form.",
        ) from None


def _parse_each(cells: Sequence[str], time_format: str | None, heading: str) -> list[datetime]:
    if time_format:
        return _stamps_in_format(cells, time_format)
    if WEEKDAY.match(cells[0]):
        cells = [WEEKDAY.sub("", cell, count=1) for cell in cells]
    if stamps := _iso_stamps(cells):
        return stamps
    dates = _settle_dates(cells, _order_in_heading(heading))
    return [_stamp_on_date(index, cell, dates) for index, cell in enumerate(cells)]


def _stamps_in_format(cells: Sequence[str], time_format: str) -> list[datetime]:
    """The times by the user's format, or in ISO form where that format cannot read them."""
    iso_stamps = _iso_stamps(cells)
    puts_day_first = time_format.startswith("%Y-%d")
    if iso_stamps and not puts_day_first and len(cells) > _CELLS_COMPARED:
        # ISO form is read many times as fast, so a sample has to show that the format agrees.
        sample = slice(None, None, len(cells) // _CELLS_COMPARED + 1)
        if _stamps_in_format(cells[sample], time_format) == iso_stamps[sample]:
            return iso_stamps
    try:
        if "%p" in time_format and "%I" not in time_format:
            raise CellError(
                0, f"the format '{time_format}' has %p, so its hour must be %I, not %H."
            )
        stamps = [_stamp_in_format(index, cell, time_format) for index, cell in enumerate(cells)]
    except CellError:
        # A workbook's dates arrive in ISO form however the sheet displays them.
        if iso_stamps and not puts_day_first:
            return iso_stamps
        raise
    # A format may spell out the Z or the offset that ends every cell.
    if iso_stamps and stamps == [stamp.replace(tzinfo=None) for stamp in iso_stamps]:
        return iso_stamps
    return stamps


def _order_in_heading(heading: str) -> str:
    """The order that a heading gives for its dates, such as 'mdy', or else an empty text."""
    pattern = _PATTERN_OF_DATE.search(heading.lower())
    if not pattern:
        return ""
    return "".join(pattern.group(1, 3, 4)).replace("t", "d").replace("j", "y")


def _order_of_format(date_format: str) -> str:
    return "".join(re.findall("%(.)", date_format)).lower().replace("b", "m")


def _iso_stamps(cells: Sequence[str]) -> list[datetime] | None:
    """The time in each cell, or None unless all are in ISO form."""
    stamps = []
    for cell in cells:
        stamp = iso_time(cell)
        if stamp is None:
            return None
        stamps.append(stamp)
    return stamps


def _stamp_in_format(index: int, cell: str, time_format: str) -> datetime:
    # A spreadsheet drops the time at midnight.
    date_format = re.split(r"[ T]+%[HI]", time_format)[0]
    for candidate in (time_format, date_format):
        with suppress(ValueError, re.error):
            return datetime.strptime(cell, candidate)
    raise CellError(index, f"'{cell}' does not match the format '{time_format}'.")


def _split_stamp(cell: str) -> _StampParts:
    # Recent systems put a narrow no-break space before AM and PM.
    match = _STAMP.fullmatch(cell.replace("\u202f", " "))
    return _StampParts._make(match.groups("")) if match else _StampParts(date=cell)


def _settle_dates(cells: Sequence[str], stated_order: str) -> dict[str, datetime]:
    """The date that each text stands for, on which every format that fits them all must agree."""
    # A long record has few dates, so each is read once.
    first_index: dict[str, int] = {}
    for index, cell in enumerate(cells):
        first_index.setdefault(_split_stamp(cell).date, index)

    by_format = _interpretations(first_index, cells)
    as_stated = [dates for x, dates in by_format.items() if _order_of_format(x) == stated_order]
    interpretations = as_stated or list(by_format.values())
    for text, index in first_index.items():
        candidates = {dates[text] for dates in interpretations}
        if len(candidates) > 1:
            year_is_sure = len({date.year for date in candidates}) == 1
            doubt = "its day or its month" if year_is_sure else "its day, month or year"
            message = f"'{cells[index]}' could have {doubt} first. {_FORMAT_ADVICE}"
            raise DateOrderError(index, message)
    return interpretations[0]


def _interpretations(
    first_index: dict[str, int], cells: Sequence[str]
) -> dict[str, dict[str, datetime]]:
    """The dates under each format that fits them all. If none does, the error is raised at the
    row where the best of them failed.
    """
    interpretations = {}
    furthest = 0
    for date_format in _DATE_FORMATS:
        dates = {}
        for text, index in first_index.items():
            date = _date_in_format(text, date_format)
            if date is None:
                furthest = max(furthest, index)
                break
            dates[text] = date
        if len(dates) == len(first_index):
            interpretations[date_format] = dates
    if not interpretations and _DOTTED_CLOCK.search(cells[furthest]):
        raise CellError(
            furthest,
            f"'{cells[furthest]}' may have minutes or a fraction of an hour after its point. If "
            'they are minutes, add its format, as in format: "%Y-%m-%d %H.%M".',
        )
    if not interpretations:
        like = "like those above it" if furthest else "of a known form"
        raise CellError(
            furthest, f"'{cells[furthest]}' is not a clock time {like}. {_FORMAT_ADVICE}"
        )
    return interpretations


def _date_in_format(text: str, date_format: str) -> datetime | None:
    # strptime would also take a month or a day of one digit, and so many a plain number.
    if date_format == _PACKED_DATE and len(text) != len("20240603"):
        return None
    try:
        return datetime.strptime(text.replace(",", ""), date_format)
    except ValueError:
        return None


def _stamp_on_date(index: int, cell: str, dates: dict[str, datetime]) -> datetime:
    parts = _split_stamp(cell)
    hours = int(parts.hours or 0)
    minutes = int(parts.minutes or 0)
    seconds = float(parts.seconds.replace(",", ".") or 0)
    zone = _zone_in_stamp(parts.zone) if parts.zone else None

    is_on_the_clock = hours <= _last_hour(parts.am_pm) and minutes < 60 and seconds < 60
    is_past_midnight = hours == 24 and minutes > 0
    has_unknown_zone = bool(parts.zone) and zone is None
    if not is_on_the_clock or is_past_midnight or has_unknown_zone:
        raise CellError(index, f"'{cell}' is not a time of day.")
    since_midnight = _seconds_since_midnight(hours, minutes, seconds, parts.am_pm)
    return (dates[parts.date] + timedelta(seconds=since_midnight)).replace(tzinfo=zone)


def _zone_in_stamp(text: str) -> tzinfo | None:
    return UTC if text in ("UTC", "GMT", "Z") else fixed_offset(text)


def from_serial(days: Array, epoch: datetime) -> list[datetime]:
    """The clock times of a spreadsheet's serial dates, in days since `epoch`.

    They are rounded to seconds if only the spreadsheet's own rounding keeps them off whole ones,
    and otherwise to milliseconds.
    """
    seconds = days * day
    near_whole = np.abs(seconds - seconds.round()).max() < _SERIAL_ROUNDING
    well_apart = (
        len(days) < 2 or np.median(np.abs(np.diff(seconds))) > _LEAST_STEP_FOR_WHOLE_SECONDS
    )
    decimals = 0 if near_whole and well_apart else 3
    return [epoch + timedelta(seconds=elapsed) for elapsed in seconds.round(decimals).tolist()]
