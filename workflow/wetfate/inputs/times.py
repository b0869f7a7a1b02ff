"""Clock times: read without guessing, and counted from the injection."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from wetfate.errors import InputError
from wetfate.inputs.numbers import CellError
from wetfate.records import Array

TIME_OF_DAY = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?(?: ?([AaPp])[Mm])?")
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_DATES = [
    *(
        separator.join(order)
        for separator in "/.-"
        for order in (("%Y", "%m", "%d"), ("%d", "%m", "%Y"))
    ),
    *("%m/%d/%Y", "%m-%d-%Y", "%d %b %Y", "%d-%b-%Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y"),
]
_CLOCKS = [" %H:%M:%S", " %H:%M", " %H:%M:%S.%f", " %I:%M:%S %p", " %I:%M %p", ""]


def fixed_offset(name: str) -> tzinfo | None:
    """The zone for text such as 'UTC-06:00' or '+2', with east of Greenwich positive."""
    match = re.fullmatch(r"(?:UTC|GMT)? ?([-+])([01]?\d)(?::?([0-5]\d))?", name)
    if not match:
        return None
    offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return timezone(-offset if match[1] == "-" else offset)


def zone_named(name: str | None) -> tzinfo | None:
    return (fixed_offset(name) or ZoneInfo(name)) if name else None


def iso_time(text: str) -> datetime | None:
    """A time such as 2024-06-03 09:15, with or without seconds and an offset; else None."""
    text = re.sub(r"\s*(UTC|GMT)$", "Z", text)
    text = re.sub(r"\s+(?=[-+]\d)", "", re.sub(r"[ T]+(\d):", r" 0\1:", text, count=1))
    try:
        return datetime.fromisoformat(text) if _ISO.match(text) else None
    except ValueError:
        return None


def time_of_day(text: object) -> float:
    """Seconds since midnight, from text such as '07:30' or '1:15 PM'."""
    match = TIME_OF_DAY.fullmatch(str(text).strip())
    if not match or int(match[1]) > (12 if match[4] else 24):
        raise InputError(f"'{text}' is not a time of day, such as 13:30.")
    hour = int(match[1]) % 12 + 12 * (match[4] in "Pp") if match[4] else int(match[1])
    return 3600.0 * hour + 60 * int(match[2]) + int(match[3] or 0)


def with_clocks(dates: Sequence[str], clocks: Sequence[str]) -> list[str]:
    """Join a column of dates to one of times of day, which may be written as 840 for 08:40."""
    packed = any(clock.isdecimal() and len(clock) > 2 for clock in clocks)
    stamps = []
    for index, (date, clock) in enumerate(zip(dates, clocks, strict=True)):
        if packed and clock.isdecimal():
            clock = f"{int(clock) // 100}:{int(clock) % 100:02}"
        elif ":" not in clock:
            raise CellError(index, f"its time of day, '{clock}', is not one such as 13:30 or 1330.")
        # A workbook gives every date a time of midnight, and some times a date of their own.
        stamps.append(
            f"{date.removesuffix(' 00:00:00')} {re.sub(r'^1(899|900)-..-.. ', '', clock)}"
        )
    return stamps


def parse_clock(
    cells: Sequence[str], layout: str | None, am_pm: tuple[str, str] | None = None
) -> list[datetime]:
    """Read a column of clock times. Without a `layout`, only one reading may fit every row."""
    for word, english in zip(am_pm or (), ("AM", "PM"), strict=False):
        cells = [cell.replace(word, english) for cell in cells]
    stamps = [iso_time(cell) for cell in cells]
    # A workbook's dates arrive in ISO form, however the sheet displays them.
    if all(stamps) and not (layout and layout.startswith("%Y-%d")):
        return [stamp for stamp in stamps if stamp]
    if layout:
        if "%p" in layout and "%I" not in layout:
            raise CellError(0, f"the format '{layout}' has %p, so its hour must be %I, not %H.")
        return _read_all(cells, [layout], f"does not match the format '{layout}'.")

    advice = 'Add its format, as in format: "%d.%m.%Y %H:%M"; or a unit, if it is an elapsed time.'
    readings, failures = [], []
    for date in _DATES:
        try:
            readings.append(
                _read_all(
                    cells,
                    [date + clock for clock in _CLOCKS],
                    f"is not a known form of clock time. {advice}",
                )
            )
        except CellError as error:
            failures.append(error)
    if not readings:
        if stamps[0]:
            raise CellError(
                stamps.index(None),
                f"'{cells[stamps.index(None)]}' is not a clock time like those above it.",
            )
        raise max(failures, key=lambda error: error.index)
    for index, alternatives in enumerate(zip(*readings, strict=True)):
        if len(set(alternatives)) > 1:
            raise CellError(
                index, f"'{cells[index]}' could have its day or its month first. {advice}"
            )
    return readings[0]


def _read_all(cells: Sequence[str], layouts: list[str], complaint: str) -> list[datetime]:
    stamps = []
    for index, cell in enumerate(cells):
        for layout in layouts:
            try:
                stamps.append(datetime.strptime(cell, layout))
                break
            except (ValueError, re.error):
                continue
        else:
            raise CellError(index, f"'{cell}' {complaint}")
    return stamps


def localise(stamp: datetime, zone: tzinfo | None) -> datetime:
    """Give a time without an offset its zone, unless a change of the clocks leaves it unclear."""
    if stamp.tzinfo or not zone:
        return stamp
    first, second = (stamp.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    if first.utcoffset() != second.utcoffset():
        happens = "twice" if first.timestamp() < second.timestamp() else "at no moment"
        raise InputError(
            f"{stamp} happens {happens} in {zone}, because the clocks change. If the logger "
            "kept one time all year, give its offset instead, as in 'timezone: UTC-06:00'."
        )
    return first


def seconds_since(origin: datetime, stamps: Sequence[datetime], zone: tzinfo | None) -> Array:
    """`origin` must have been through `localise`."""
    seconds = np.empty(len(stamps))
    for index, stamp in enumerate(stamps):
        try:
            stamp = localise(stamp, zone)
        except InputError as error:
            raise CellError(index, str(error)) from None
        if bool(stamp.tzinfo) != bool(origin.tzinfo):
            has, lacks = (stamp, origin) if stamp.tzinfo else (origin, stamp)
            raise CellError(
                index, f"{has} has an offset from UTC and {lacks} has none. Add 'timezone'."
            )
        # Subtracting two times in one zone would ignore a change of the clocks between them.
        seconds[index] = (
            stamp.timestamp() - origin.timestamp()
            if origin.tzinfo
            else (stamp - origin).total_seconds()
        )
    return seconds
