"""Time zones, changes of the clocks, and the seconds that pass between clock times."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, timezone, tzinfo
from itertools import groupby, repeat
from math import nan
from operator import attrgetter, sub
from zoneinfo import ZoneInfo

import numpy as np
from scipy.constants import day

from wetfate.core.errors import InputError
from wetfate.core.records import Array
from wetfate.readers.tables.numbers import CellError

_MANY_STAMPS = 1000
_OFFSET = re.compile(r"(?:UTC|GMT)? ?(?P<sign>[-+])(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?")


def fixed_offset(name: str) -> tzinfo | None:
    """The zone for text such as 'UTC-06:00' or '+2', east of Greenwich positive; else None."""
    match = _OFFSET.fullmatch(name)
    if not match:
        return None
    offset = timedelta(hours=int(match["hours"]), minutes=int(match["minutes"] or 0))
    return timezone(-offset if match["sign"] == "-" else offset)


def offset_name(zone: tzinfo, at: datetime | None = None) -> str:
    """Text such as 'UTC-06:00' for a fixed offset, or for a region's offset `at` a clock time."""
    minutes = round((zone.utcoffset(at) or timedelta()) / timedelta(minutes=1))
    sign = "-" if minutes < 0 else "+"
    return f"UTC{sign}{abs(minutes) // 60:02}:{abs(minutes) % 60:02}"


def zone_named(name: str | None) -> tzinfo | None:
    """The zone for an offset, or for a name such as America/Chicago; None for no name."""
    if not name:
        return None
    return fixed_offset(name) or ZoneInfo(name)


def localise(stamp: datetime, zone: tzinfo | None) -> datetime:
    """The time in `zone`, unless it has an offset of its own.

    A time that a change of the clocks repeats or skips is an error.
    """
    if stamp.tzinfo or not zone:
        return stamp
    before_change = stamp.replace(tzinfo=zone, fold=0)
    after_change = stamp.replace(tzinfo=zone, fold=1)
    if before_change.utcoffset() != after_change.utcoffset():
        happens = "twice" if _happens_twice(stamp, zone) else "at no moment"
        raise InputError(
            f"{stamp} happens {happens} in {zone}, because the clocks change. If the logger "
            "kept one time all year, give its offset instead, as in 'timezone: UTC-06:00'."
        )
    return before_change


def seconds_since(origin: datetime, stamps: Sequence[datetime], zone: tzinfo | None) -> Array:
    """The seconds from `origin`, which has been through `localise`, to each clock time."""
    is_mixed = bool(zone) != bool(origin.tzinfo) or any(map(attrgetter("tzinfo"), stamps))
    if is_mixed or len(stamps) < _MANY_STAMPS:
        return _seconds_one_by_one(origin, stamps, zone)

    wall_origin = origin.replace(tzinfo=None)
    differences = map(sub, stamps, repeat(wall_origin))
    seconds = np.fromiter(map(timedelta.total_seconds, differences), float, len(stamps))
    if not zone:
        return seconds
    # Only the days around a change of the clocks need each time placed by itself.
    days, day_of_row = np.unique(seconds // day, return_inverse=True)
    offsets = np.array([_steady_offset(zone, wall_origin + timedelta(x)) for x in days.tolist()])
    seconds += (origin.utcoffset() or timedelta()).total_seconds() - offsets[day_of_row]
    near_change = np.flatnonzero(np.isnan(seconds)).tolist()
    try:
        seconds[near_change] = _seconds_one_by_one(origin, [stamps[x] for x in near_change], zone)
    except CellError as error:
        raise CellError(near_change[error.index], str(error)) from None
    return seconds


def _steady_offset(zone: tzinfo, start: datetime) -> float:
    """A zone's offset, s, in the day from `start`. It is NaN if it changes within a day of that."""
    before, after = (zone.utcoffset(start + timedelta(days)) for days in (-1, 2))
    return (before or timedelta()).total_seconds() if before == after else nan


def _seconds_one_by_one(origin: datetime, stamps: Sequence[datetime], zone: tzinfo | None) -> Array:
    folds = _folds(stamps, zone) if isinstance(zone, ZoneInfo) else {}
    seconds = np.empty(len(stamps))
    for index, stamp in enumerate(stamps):
        try:
            if index in folds:
                moment = stamp.replace(tzinfo=zone, fold=folds[index])
            else:
                moment = localise(stamp, zone)
            seconds[index] = _seconds_between(origin, moment)
        except InputError as error:
            raise CellError(index, str(error)) from None
    return seconds


def _seconds_between(origin: datetime, moment: datetime) -> float:
    if origin.tzinfo and moment.tzinfo:
        # Subtracting two times in one zone would ignore a change of the clocks between them.
        return moment.timestamp() - origin.timestamp()
    if moment.tzinfo:
        raise InputError(f"{moment} has an offset from UTC and {origin} has none. Add 'timezone'.")
    if origin.tzinfo:
        raise InputError(f"{origin} has an offset from UTC and {moment} has none. Add 'timezone'.")
    return (moment - origin).total_seconds()


def _happens_twice(stamp: datetime, zone: tzinfo) -> bool:
    """Whether a time without an offset lies in the hour that is repeated as the clocks go back."""
    if stamp.tzinfo:
        return False
    first_offset = zone.utcoffset(stamp) or timedelta()
    second_offset = zone.utcoffset(stamp.replace(fold=1)) or timedelta()
    return first_offset > second_offset


def _folds(stamps: Sequence[datetime], zone: ZoneInfo) -> dict[int, int]:
    """For the index of each row in a repeated hour, 0 in its first pass and 1 in its second.

    An hour is left out if the record does not show where its second pass starts.
    """
    folds: dict[int, int] = {}
    runs = groupby(range(len(stamps)), key=lambda index: _happens_twice(stamps[index], zone))
    for is_repeated, run in runs:
        if not is_repeated:
            continue
        indices = list(run)
        second_pass = _start_of_second_pass(stamps, indices)
        if second_pass is not None:
            folds |= {index: int(index >= second_pass) for index in indices}
    return folds


def _start_of_second_pass(stamps: Sequence[datetime], indices: list[int]) -> int | None:
    """The index at which the record steps back within a repeated hour, if it does so just once."""
    is_hourly = len(indices) == 2  # then the same stamp may simply come twice
    steps_back = [
        index
        for index in indices[1:]
        if stamps[index] < stamps[index - 1] or (is_hourly and stamps[index] == stamps[index - 1])
    ]
    # In a file that runs backwards, a step back says nothing.
    stamp_before = stamps[max(indices[0] - 1, 0)]
    stamp_after = stamps[min(indices[-1] + 1, len(stamps) - 1)]
    if len(steps_back) == 1 and stamp_before < stamp_after:
        return steps_back[0]
    return None
