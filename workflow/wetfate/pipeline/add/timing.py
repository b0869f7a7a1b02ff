"""The `time` block of a draft, and a trial reading of a column against those times."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from itertools import product
from typing import NamedTuple

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.records import Array, Note
from wetfate.pipeline.add import headings
from wetfate.pipeline.add.draft import Blank, Candidate, Choice, Keys, needed, plain, unit_blank
from wetfate.pipeline.add.layout import Layout, holds_dates
from wetfate.pipeline.add.source import SampledTable
from wetfate.readers.description.fields import Measured, SampledFile, TimeColumn
from wetfate.readers.description.validation import validate
from wetfate.readers.tables.columns import Columns
from wetfate.readers.tables.outline import ColumnSample
from wetfate.readers.tables.selection import select_columns
from wetfate.readers.time.dataset_clock import DatasetClock
from wetfate.readers.time.durations import has_three_parts, is_duration
from wetfate.readers.time.stamps import read_stamps, unix_format_of
from wetfate.readers.time.stated_zones import stated_zones
from wetfate.readers.time.time_column import read_times
from wetfate.readers.time.time_zones import localise, zone_named
from wetfate.readers.time.times import (
    TIME_OF_DAY,
    parse_stamps,
    with_clocks,
)
from wetfate.readers.time.zone_names import ABBREVIATIONS
from wetfate.readers.units.conversion import size_of

# Stand-ins for what the user has yet to give, so that the rest can be tried.
_TRIAL_TIME_KEYS = {"unit": "s", "interval": "1 s"}
_CLOCK_FORMATS = ("", " %H:%M:%S", " %H:%M", " %I:%M:%S %p", " %I:%M %p")


class _TimedSamples(SampledFile):
    time: TimeColumn


class Trial(NamedTuple):
    """A column as the analysis would read it, in time order."""

    time: Array  # s since the first clock time, or on the file's own elapsed scale
    value: Array  # in the file's unit
    censoring: Array | None
    when: Callable[[float], str]  # one of those times, as the file writes it
    zones: list[str]  # that the file states
    doubts: list[Note]
    span: tuple[datetime, datetime] | None  # on the file's own clock, if it has clock times


def time_keys(source: SampledTable, layout: Layout) -> Keys:
    """The `time` block. It has a 'unit' if the times are elapsed, or else an 'interval'."""
    options = source.options
    if options.interval or not layout.time:
        purpose = "the interval between rows, as no column holds times (or name one with --time)"
        return {"interval": options.interval or needed("1 s", purpose)}
    cells = layout.time.cells
    keys: Keys = {
        "column": Choice("the times", layout.time.key, _other_times(source, layout), "--time")
    }
    if options.time_unit:
        return keys | {"unit": options.time_unit}
    if layout.clock:
        keys["clock"] = layout.clock.key
    if layout.counter:
        keys["counter"] = layout.counter.key
    if all(re.search(r" [fe]m$", cell) for cell in cells):
        keys["am_pm"] = ["fm", "em"]  # Swedish

    if time_format := options.time_format or _loggers_format(source, cells):
        keys["format"] = time_format
    elif all(map(is_duration, cells)):
        keys |= _keys_of_durations(layout.time)
    elif unix_format := unix_format_of(cells):
        keys["format"] = unix_format
    elif not layout.dated:
        keys["unit"] = layout.time.time_unit
    elif formats := possible_formats(layout):
        role = "the format of the dates, as each could have its day or its month first"
        keys["format"] = Choice(role, None, tuple(map(Candidate, formats)), "--time-format")
    if "unit" in keys and not keys["unit"]:
        keys["unit"] = unit_blank(layout.time.key, "min")
    return keys


def _other_times(source: SampledTable, layout: Layout) -> tuple[Candidate, ...]:
    others = [
        x for x in source.columns if not layout.uses(x) and (holds_dates(x) or _is_elapsed(x))
    ]
    return tuple(Candidate(column.key, column.time_unit) for column in others)


def _is_elapsed(column: ColumnSample) -> bool:
    return column.is_numeric and bool(column.time_unit) and headings.is_time(column)


def stamp_cells(layout: Layout) -> list[str]:
    """The text of each row's date, with any time of day."""
    assert layout.time is not None
    cells = layout.time.cells
    return with_clocks(cells, layout.clock.cells, None) if layout.clock else cells


def possible_formats(layout: Layout) -> list[str]:
    """The formats that fit a table's dates, if their order is open; otherwise none."""
    assert layout.time is not None
    mark = re.match(r"\d\d?([-/.])", layout.time.cells[0])
    if not mark:
        return []
    with suppress(InputError):
        parse_stamps(layout.time.cells, None, heading=" ".join(layout.time.heading))
        return []
    formats = []
    for order, year, clock in product(("mdy", "dmy", "ymd"), "yY", _CLOCK_FORMATS):
        time_format = mark[1].join(f"%{part}" for part in order.replace("y", year)) + clock
        with suppress(InputError, ValueError):
            cells = stamp_cells(layout)
            datetime.strptime(cells[len(cells) // 2], time_format)
            parse_stamps([*cells[:: len(cells) // 100 + 1], cells[-1]], time_format)
            formats.append(time_format)
    return formats if len(formats) > 1 else []


def _keys_of_durations(column: ColumnSample) -> Keys:
    """A unit for times without dates that start at zero or outlast a day; else a format."""
    first = column.cells[0]
    is_stopwatch = not first.strip("0:.") or not all(map(TIME_OF_DAY.fullmatch, column.cells))
    if not is_stopwatch and not column.time_unit:
        return {"format": "%H:%M:%S" if has_three_parts(first) else "%H:%M"}
    return {"unit": "h" if has_three_parts(column.cells[-1]) else column.time_unit}


def _loggers_format(source: SampledTable, cells: list[str]) -> str | None:
    """Of the formats that this logger may write, the one that makes its record shortest."""
    spans = {}
    for time_format in source.table.stamp_formats:
        try:
            stamps = parse_stamps(cells, time_format)
        except InputError:
            continue
        spans[time_format] = max(stamps) - min(stamps)
    return min(spans, key=lambda time_format: spans[time_format], default=None)


def is_elapsed(keys: Keys) -> bool:
    """Whether a `time` block gives elapsed times, and not clock times."""
    return "unit" in keys or "interval" in keys


def read_trial(
    source: SampledTable, readings: ColumnSample, unit: str | None, time_block: Keys
) -> Trial:
    """A column against its times. Whatever would stop the analysis is an InputError."""
    keys = plain(time_block)
    filled = {key: value or _TRIAL_TIME_KEYS.get(key) for key, value in keys.items()}
    form_keys = source.file_keys(readings, on_trial=True) | {"time": filled}
    if not unit or None in keys.values():
        form_keys["ignore_stated_units"] = True
    form = validate(_TimedSamples, form_keys, None)
    labels = [label for label in (form.time.clock, form.time.counter) if label]
    key = form.time.column or readings.key
    columns = select_columns(source.table, form, key, readings.key, *labels)

    clock = DatasetClock(zone_named(source.options.timezone), "the description's first time")
    if is_elapsed(keys):
        time = read_times(columns, form.time, 0.0, clock)
        when = _elapsed_in_words(keys)
        zones: list[str] = []
        span = None
    else:
        time, when, zones, span = _clock_times(columns, form.time, clock)
    values, censoring = columns.readings(Measured(column=readings.key, unit=unit or "1"))
    order = np.argsort(time, kind="stable")
    return Trial(
        time=time[order],
        value=values[order],
        censoring=None if censoring is None else censoring[order],
        when=when,
        zones=zones,
        doubts=[ambiguity.note for ambiguity in columns.interpretation.met],
        span=span,
    )


def trial_or_fault(
    source: SampledTable, readings: ColumnSample, unit: str | None, time_block: Keys
) -> tuple[Trial | None, str]:
    """A trial reading, or else its error. That is empty if the draft asks for a format already."""
    try:
        return read_trial(source, readings, unit, time_block), ""
    except InputError as error:
        time_format = time_block.get("format")
        is_asked_already = isinstance(time_format, Choice) and time_format.value is None
        return None, "" if is_asked_already else str(error)


def _elapsed_in_words(keys: Keys) -> Callable[[float], str]:
    if "interval" in keys and not keys["interval"]:
        return lambda seconds: f"reading {seconds + 1:.0f}"
    unit = keys.get("unit", "s")
    size = size_of(unit or "s", "s")
    return lambda seconds: f"{seconds / size:g} {unit or ''}".strip()


def _clock_times(
    columns: Columns, spec: TimeColumn, clock: DatasetClock
) -> tuple[Array, Callable[[float], str], list[str], tuple[datetime, datetime]]:
    """The seconds since the earliest stamp, how to write one, the zones stated, and their span."""
    stamps = read_stamps(columns, spec, clock.zone)
    earliest = min(stamps.times, key=lambda stamp: stamp.replace(tzinfo=None))
    time = read_times(columns, spec, localise(earliest, clock.zone), clock)
    stated = stamps.zones or stated_zones(columns, spec)

    def when(seconds: float) -> str:
        stamp: datetime = stamps.times[int(np.abs(time - seconds).argmin())]
        return str(stamp.time() if stamp.year == 1900 else stamp)

    zones = list(filter(None, dict.fromkeys(stated.labels))) if stated else []
    latest = stamps.times[int(time.argmax())]
    span = earliest.replace(tzinfo=None), latest.replace(tzinfo=None)
    return time, when, [str(earliest.tzinfo)] if earliest.tzinfo else zones, span


def draft_timezone(source: SampledTable, trials: list[Trial]) -> tuple[Keys, list[str]]:
    """The draft's `timezone`, if it needs one, and a remark on it."""
    if source.options.timezone:
        return {"timezone": source.options.timezone}, []
    labels = list(dict.fromkeys(label for trial in trials for label in trial.zones))
    regions = {ABBREVIATIONS[x][0].region if x in ABBREVIATIONS else "" for x in labels}
    said = f"The file's times are in {' and '.join(labels)}"
    if len(labels) > 1 and len(regions) == 1 and all(regions):
        region = regions.pop()
        return {"timezone": region}, [f"{said}, so the timezone is {region}."]
    is_changing = any(x.cause == Flag.CLOCK_CHANGE for trial in trials for x in trial.doubts)
    if not labels and not is_changing:
        return {}, []
    keys = {"timezone": Blank("America/Chicago or UTC", "of the times that you write here")}
    return keys, [f"{said}. Give the 'timezone' of your own times."] if labels else []


def doubt_remarks(trials: list[Trial]) -> list[str]:
    """What would leave the results doubtful, but for the time zone, which has its own remark."""
    doubts = [x for trial in trials for x in trial.doubts if x.cause != Flag.UNSURE_TIME_ZONE]
    return list(dict.fromkeys(f"Check: {doubt.text}" for doubt in doubts))
