"""The times of a file's rows, as seconds since an origin."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo

import numpy as np
from scipy.constants import day, hour, minute

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import counted, duration
from wetfate.core.records import Array
from wetfate.core.suspicions import Suspicion
from wetfate.readers.description.fields import TimeColumn
from wetfate.readers.tables.columns import FIRST_LABEL, KEY, Columns
from wetfate.readers.tables.row_notes import brief_runs
from wetfate.readers.time.dataset_clock import DatasetClock, shifted
from wetfate.readers.time.durations import has_three_parts, is_duration, parse_durations
from wetfate.readers.time.fixed_interval import intervals_since_first
from wetfate.readers.time.lost_seconds import lost_their_seconds, restore_seconds
from wetfate.readers.time.stamps import (
    EARLIEST_UNIX_TIME,
    LATEST_UNIX_TIME,
    UNIX_FORMATS,
    Stamps,
    from_unix,
    read_stamps,
)
from wetfate.readers.time.stated_zones import StatedZones, stated_zones
from wetfate.readers.time.time_zones import zone_named
from wetfate.readers.units.conversion import size_of

# What times are counted from: a clock time, or seconds on the files' own elapsed scale.
Origin = datetime | float

_CODE_OF_A_DATE = re.compile(r"%[YymdbBjcxUWG]")
_COUNTED_FROM = re.compile(r"since|after|post|inject|release", re.IGNORECASE)
# Of its length, by which a record without times may start after the event that it is of.
_LATE_START = 0.1
# A sample may lack its time of day in a record of this length, s.
_SHORTEST_RECORD_OF_DATES = 3 * day
# A record of times of day that starts this long after the origin may be of the day before.
_LONG_WAIT = timedelta(hours=6)


def read_times(
    columns: Columns, spec: TimeColumn, origin: Origin, clock: DatasetClock, start: float = 0.0
) -> Array:
    """The seconds since `origin` of each row, in the file's order. It adds to the notes.

    Any clock, and then any counter, must be the first labels of `columns`. `start` is the time of
    the first row, s since `origin`, where the description gives it.
    """
    if spec.interval:
        time = start + spec.interval * intervals_since_first(columns, spec)
        if not spec.start:
            time = _from_assumed_start(columns, time, spec.interval, origin, clock.origin_key)
    elif spec.start and spec.unit:
        elapsed = _elapsed_seconds(columns, spec.unit)
        time = start + elapsed - elapsed.min()
    elif spec.unit or _are_surely_durations(columns, spec):
        time = _elapsed_times(columns, spec, origin, clock)
    else:
        time = _clock_times(columns, spec, origin, clock)
    if np.ptp(time) == 0:
        raise columns.fault(0, KEY, "a series needs readings at two or more times.")
    return time


def _from_assumed_start(
    columns: Columns, time: Array, interval: float, origin: Origin, origin_key: str
) -> Array:
    """Times whose first row is taken to be at the origin, which nothing in the file confirms."""
    is_event = origin_key == "injection.time"
    delay = max(_LATE_START * float(np.ptp(time)), interval) if is_event else interval
    start = f"{origin:%Y-%m-%d %H:%M:%S}" if isinstance(origin, datetime) else f"{origin:g} s"
    suspicion = Suspicion(
        Flag.CLOCK_CHANGE,
        f"its first row is taken to be at {origin_key}. Give its time as time.start.",
        {f"If it is {duration(delay)} later": time + delay},
        subject=columns.table.name,
        remedy=f"time: {{start: {start}}}",
        is_assumption=True,
    )
    return columns.interpretation.choose(time, suspicion)


def _elapsed_seconds(columns: Columns, unit: str) -> Array:
    """The seconds in a column of numbers in `unit`, or of durations such as 26:30:00."""
    cells = columns.texts(KEY)
    if not is_duration(cells[-1]):
        return columns.measured(KEY, unit) * size_of(unit, "s")
    with columns.tracing_faults(KEY):
        return parse_durations(cells, in_minutes=size_of(unit, "s") < hour)


def _are_surely_durations(columns: Columns, spec: TimeColumn) -> bool:
    """Whether a column without a unit holds durations. If it may not, that is an error."""
    cells = columns.texts(KEY)
    if spec.format or spec.clock or not all(map(is_duration, cells)):
        return False
    if not has_three_parts(cells[-1]):
        advice = "add unit: h for hours and minutes, or unit: min for minutes and seconds"
        clock_format = "%H:%M"
    else:
        seconds = _elapsed_seconds(columns, "h")
        if seconds.max() > day or seconds[0] == 0:
            return True
        advice = "add unit: h"
        clock_format = "%H:%M:%S"
    raise columns.fault(
        0,
        KEY,
        f"'{cells[0]}' has no date. If it is an elapsed time, {advice}. If it is a time of day, "
        f"add format: \"{clock_format}\", or name the dates as 'column' and this as 'clock'.",
    )


def _elapsed_times(
    columns: Columns, spec: TimeColumn, origin: Origin, clock: DatasetClock
) -> Array:
    time = _elapsed_seconds(columns, spec.unit or "h")
    if not isinstance(origin, datetime):
        return time - origin
    # Machines count in seconds or milliseconds, and people in minutes or hours.
    is_machines_unit = size_of(spec.unit or "h", "s") in UNIX_FORMATS.values()
    if is_machines_unit and time.min() > EARLIEST_UNIX_TIME and time.max() < LATEST_UNIX_TIME:
        return clock.seconds(columns, from_unix(columns, time), origin, None)
    if is_machines_unit and _may_count_from_switching_on(columns, time):
        return _from_assumed_start(columns, time, float(time[1]), origin, clock.origin_key)
    columns.add_note(f"its elapsed times count from {clock.origin_key}.")
    return time


def _may_count_from_switching_on(columns: Columns, time: Array) -> bool:
    """Whether elapsed times run evenly from zero, as a logger's own do, and name no other start."""
    if columns.headings and _COUNTED_FROM.search(columns.headings[KEY].name):
        return False
    steps = np.diff(time)
    return len(steps) > 1 and time[0] == 0 and bool(np.ptp(steps) < np.median(steps) / 2)


def _clock_times(columns: Columns, spec: TimeColumn, origin: Origin, clock: DatasetClock) -> Array:
    stamps = read_stamps(columns, spec, clock.zone)
    if not isinstance(origin, datetime):
        raise InputError(
            f"{columns.table.name}: has clock times, so they need one to count from. Give "
            f"{clock.origin_key} as in 2024-06-03 09:15."
        )
    times = stamps.times
    if spec.format and "%" in spec.format and not _CODE_OF_A_DATE.search(spec.format):
        times = _on_days_from(origin, times, columns)
    if spec.timezone:
        times = _without_other_offsets(columns, times, spec.timezone)
    time = clock.seconds(columns, times, origin, _zones(columns, spec, stamps, clock.zone))
    if stamps.dates_alone:
        time = _with_dates_alone(columns, time, stamps.dates_alone, origin)
    if any(stamp.second or stamp.microsecond for stamp in times):
        return time
    return _with_seconds(time, columns, spec)


def _without_other_offsets(columns: Columns, stamps: list[datetime], name: str) -> list[datetime]:
    """The stamps as their clocks read, unless their own offsets are those of the user's zone."""
    zone = zone_named(name)
    if all(not x.tzinfo or x.utcoffset() == x.astimezone(zone).utcoffset() for x in stamps):
        return stamps
    columns.add_note(
        f"its timestamps give another zone than time.timezone, and are read as times in {name}. "
        "If they are right, remove that key."
    )
    return [stamp.replace(tzinfo=None) for stamp in stamps]


def _with_dates_alone(
    columns: Columns, time: Array, indices: Sequence[int], origin: datetime
) -> Array:
    """The times, of which some have no time of day and so stand at the start of their day."""
    if np.ptp(time) < _SHORTEST_RECORD_OF_DATES:
        raise columns.fault(indices[0], FIRST_LABEL, "has no time of day. Fill it in.")
    delay = np.zeros(len(time))
    delay[list(indices)] = day - minute
    rows = brief_runs([columns.row_numbers[index] for index in indices])
    seen = f"rows without a time of day are put at the start of their day: {rows}."
    suspicion = Suspicion(Flag.CLOCK_CHANGE, seen, {"At its end": delay}, is_assumption=True)
    return shifted(columns, time, origin, suspicion)


def _zones(
    columns: Columns, spec: TimeColumn, stamps: Stamps, site: tzinfo | None
) -> StatedZones | None:
    """The zones that the user gives for this file, or else those that it states."""
    if spec.timezone:
        return StatedZones([spec.timezone] * len(stamps.times), "time.timezone", is_given=True)
    if stamps.zones or all(stamp.tzinfo for stamp in stamps.times):
        return stamps.zones
    # A date alone stands for its whole day, in whichever zone.
    if not any(stamp.hour or stamp.minute for stamp in stamps.times):
        return None
    return stated_zones(columns, spec, site)


def _on_days_from(
    origin: datetime, times_of_day: list[datetime], columns: Columns
) -> list[datetime]:
    """Times of day with dates: first that of `origin`, and the next whenever they pass midnight."""
    if times_of_day[0].year != 1900:  # which strptime gives to a time without a date
        return times_of_day
    date = origin.date()
    stamps: list[datetime] = []
    for time_of_day in times_of_day:
        stamp = datetime.combine(date, time_of_day.timetz())
        # A small step back is a row out of order.
        if stamps and stamps[-1] - stamp > timedelta(hours=6):
            date += timedelta(days=1)
            stamp += timedelta(days=1)
        stamps.append(stamp)

    seen = f"its times have no dates, and are taken to run from {stamps[0]} to {stamps[-1]}."
    first, last, start = (x.replace(tzinfo=None) for x in (stamps[0], stamps[-1], origin))
    if first - start < _LONG_WAIT or last - timedelta(days=1) <= start:
        columns.add_note(seen)
        return stamps
    suspicion = Suspicion(
        Flag.CLOCK_CHANGE,
        f"{seen} Add a column of dates.",
        {"From the day before": [stamp - timedelta(days=1) for stamp in stamps]},
        subject=columns.table.name,
    )
    return columns.interpretation.choose(stamps, suspicion)


def _with_seconds(time: Array, columns: Columns, spec: TimeColumn) -> Array:
    """Times in whole minutes, with their seconds back if one interval explains the rows."""
    if spec.counter:
        record_number = columns.numbers(FIRST_LABEL + 1 if spec.clock else FIRST_LABEL)
    elif lost_their_seconds(time):
        record_number = np.arange(len(time), dtype=float)
    else:
        return time

    restored = restore_seconds(time, record_number)
    if restored is None:
        if spec.counter:
            raise InputError(
                f"{columns.table.name}: column {spec.counter!r} does not count at one interval. "
                "Pick one logger with 'where', or remove time.counter."
            )
        return time
    text = (
        "its timestamps have no seconds. They are rebuilt as one reading every "
        f"{restored.interval:g} s"
    )
    if restored.rows_out_of_step:
        text += f", but for {counted(restored.rows_out_of_step, 'row')} out of step"
    # Each row stays within the minute that it states, so there is no other reading to weigh.
    columns.add_note(f"{text}.")
    return restored.time
