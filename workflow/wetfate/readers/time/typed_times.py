"""A time as it is typed in a description: a clock time, or a time on the files' elapsed scale."""

import re
from datetime import datetime, tzinfo

from wetfate.core.errors import InputError
from wetfate.readers.tables.numbers import CellError
from wetfate.readers.time.time_column import Origin
from wetfate.readers.time.time_ranges import is_kept_by_clocks, is_marked_as_offset, may_be_span
from wetfate.readers.time.time_zones import localise
from wetfate.readers.time.times import DateOrderError, parse_stamps
from wetfate.readers.time.zone_names import ABBREVIATIONS, zone_of_label
from wetfate.readers.units.conversion import to_si

_LIKE_A_DATE = re.compile(
    r"[:/]|\d-\w+-\d|\d\.\d+\.\d|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\b.*\d\d"
)


def typed_time(text: str, zone: tzinfo | None) -> Origin:
    """The clock time in a text, placed in `zone`; or the seconds in one such as '3 h'."""
    if not _LIKE_A_DATE.search(text):
        return to_si(text, "s", "h")
    without_label, _, label = text.rpartition(" ")
    label = label.strip("()").upper()
    if label in ABBREVIATIONS:
        stamp = _clock_time(without_label, zone)
        return stamp.replace(tzinfo=zone_of_label(label, zone, stamp, guess=not zone))
    return localise(_clock_time(text, zone), zone)


def is_offset_unsure(text: str, zone: tzinfo | None) -> bool:
    """Whether a time that `typed_time` took for one with an offset may yet be a span."""
    return not zone and may_be_span(text) and not is_marked_as_offset(text)


def _clock_time(text: str, zone: tzinfo | None) -> datetime:
    try:
        (stamp,) = parse_stamps([text], None)
    except CellError as error:
        if may_be_span(text):
            raise _span_error(text) from None
        why = ""
        if isinstance(error, DateOrderError):
            why = " Its day and month could be either way round."
        raise InputError(
            f"write '{text}' as year-month-day, as in 2024-06-03 09:15.{why}"
        ) from None
    if stamp.tzinfo and may_be_span(text):
        is_local = bool(zone) and is_kept_by_clocks(stamp, zone)
        may_be_foreign = is_marked_as_offset(text) or not zone
        if not is_local and not (may_be_foreign and is_kept_by_clocks(stamp, None)):
            raise _span_error(text)
    return stamp


def _span_error(text: str) -> InputError:
    return InputError(
        f"'{text}' is a span of time. Give only its start, and the length of an injection as its "
        "'duration'. A time with an offset from UTC is written as in 2024-06-03T04:00-05:00."
    )
