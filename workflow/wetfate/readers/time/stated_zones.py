"""What a file says of its own time zone: in its stamps, its headings, a column or a title."""

import re
from collections.abc import Sequence
from datetime import tzinfo
from itertools import takewhile
from typing import NamedTuple
from zoneinfo import ZoneInfo

from wetfate.core.errors import InputError
from wetfate.readers.description.fields import TimeColumn
from wetfate.readers.tables.columns import VALUE, Columns
from wetfate.readers.tables.headers import find_header, fold
from wetfate.readers.tables.key_cells import starts_like_key
from wetfate.readers.tables.marks import is_missing
from wetfate.readers.tables.numbers import CellError, looks_numeric
from wetfate.readers.tables.table import Row
from wetfate.readers.time.times import iso_time
from wetfate.readers.time.zone_names import (
    ABBREVIATIONS,
    SHORT_FOR_WORDS,
    is_name_at,
    label_in_cell,
    label_in_figures,
    labels_in_heading,
    labels_in_prose,
    region_of_seasons,
)

_LABEL_IN_STAMP = re.compile(
    rf" *\(?(?<![A-Za-z])(?P<label>(?:UTC|GMT)(?:[-+][\d:]+)?|{'|'.join(ABBREVIATIONS)})"
    r"(?![A-Za-z])\)?"
)
_ZONE_COLUMN = re.compile(r"^tz( cd)?$|time ?zone|(utc|gmt) ?offset|^zeitzone$")
_AMERICAN_ZONE_COLUMN = re.compile(r"tz cd|activity")  # of USGS and the Water Quality Portal
_FURTHEST_ZONE_COLUMN = 2  # to the right of the times, where several columns hold zones
_MOST_HEADING_ROWS = 4
_SPEAKS_OF_TIME = re.compile(r"time|zone|clock|stamp|\btz\b|zeit|utc|gmt", re.IGNORECASE)
# Such a title tells when the file was made, or how to get from its times to others.
_SPEAKS_OF_OTHER_TIMES = re.compile(
    r"(retriev|download|export|creat|generat|print|saved|report|access|updat|modif).*\d:\d\d"
    r"|\b(convert|add|subtract|not)\b",
    re.IGNORECASE,
)
# Windows names a region by its winter offset, as in '(UTC-06:00) Central Time (US & Canada)'.
_WINDOWS_REGION = re.compile(r"\((UTC|GMT)[-+]\d\d:\d\d\) ?[A-Z]")


class StatedZones(NamedTuple):
    """The zone of each row by the file's own word, such as 'CST'. It is empty where it has none."""

    labels: Sequence[str]
    source: str  # for messages, as in 'its heading'
    row_by_row: bool = False
    is_american: bool = False  # so that CST cannot be China's
    names_a_region: bool = False  # by the offset that the region keeps in winter
    is_given: bool = False  # by the user, for this file, so that it is a name as `timezone` takes
    unclear: str = ""  # what the file says, if that names no one zone; then there are no labels


class _Preamble(NamedTuple):
    """The rows above a table's data, and the positions of its times, counted from 0."""

    titles: list[Row]
    headings: list[Row]
    time_positions: Sequence[int]


def split_labels(
    cells: Sequence[str], time_format: str | None
) -> tuple[Sequence[str], str | None, StatedZones | None]:
    """The stamps and their format without the names of zones in them, and those names."""
    format_names_zone = "%Z" in (time_format or "")
    if not format_names_zone and not any(map(_LABEL_IN_STAMP.search, (cells[0], cells[-1]))):
        return cells, time_format, None
    matches = [_LABEL_IN_STAMP.search(cell) for cell in cells]
    labels = [label_in_cell(match["label"]) if match else "" for match in matches]
    if not any(labels) and iso_time(cells[0]):  # a workbook's dates, whatever it displays
        return cells, time_format, None
    if format_names_zone and not all(labels):
        index = labels.index("")
        raise CellError(index, f"'{cells[index]}' names no known time zone, for %Z.")
    # UTC and offsets are read as part of a stamp, unless a format has them as mere letters.
    is_part_of_stamp = "%z" in time_format if time_format else set(labels).isdisjoint(ABBREVIATIONS)
    if is_part_of_stamp and not format_names_zone:
        return cells, time_format, None
    if time_format:
        # An offset that follows the name is taken out with it.
        time_format = _LABEL_IN_STAMP.sub("", re.sub(r" *\(?%Z(%z)?\)?", "", time_format)).strip()
    bare_cells = [_LABEL_IN_STAMP.sub("", cell).strip() for cell in cells]
    return bare_cells, time_format, StatedZones(labels, "its stamps", row_by_row=True)


def stated_zones(
    columns: Columns, spec: TimeColumn, site: tzinfo | None = None
) -> StatedZones | None:
    """The zone in the heading of the times, else in a column of zones, else in a title."""
    preamble = _preamble(columns, spec)
    headings = [row.cell(place) for row in preamble.headings for place in preamble.time_positions]
    for heading in headings:
        if labels := labels_in_heading(heading):
            return _zone_in_heading(heading, labels, len(columns.row_numbers), site)
    if in_column := _zones_in_column(columns, preamble):
        return in_column
    if any("local" in heading.casefold() for heading in headings):
        return None
    return _zone_in_titles(columns, preamble.titles, site)


def _zone_in_heading(
    heading: str, labels: Sequence[str], count: int, site: tzinfo | None
) -> StatedZones | None:
    """The zone of `count` rows. A winter name with a summer name means local time."""
    label = labels[0]
    if len(labels) > 1:
        label = region_of_seasons(labels, site)
        if label and (not site or (isinstance(site, ZoneInfo) and _keeps_both(site, labels))):
            return None
    elif label in SHORT_FOR_WORDS and label in ABBREVIATIONS and label not in heading:
        label = label if not site or is_name_at(label, site) else ""
    if label:
        return StatedZones([label] * count, "its heading")
    seen = (
        f"its heading '{heading}' may name a time zone, and none is taken from it. Unless its "
        "times are on the clock of the description, add time.timezone."
    )
    return StatedZones((), "its heading", unclear=seen)


def _keeps_both(site: tzinfo, labels: Sequence[str]) -> bool:
    return all(is_name_at(label, site) for label in labels if label in ABBREVIATIONS)


def _preamble(columns: Columns, spec: TimeColumn) -> _Preamble:
    time_names = [name for name in (spec.column, spec.clock) if name]
    header, positions = find_header(columns.table, (columns.names[VALUE], *time_names))
    value_position, *time_positions = positions

    def is_above_data(row: Row) -> bool:
        """`where` or `rows` may have excluded rows of data, which are no titles."""
        if header and row.number <= header.number:
            return True
        is_data = starts_like_key(row.cell(time_positions[0])) and looks_numeric(
            row.cell(value_position)
        )
        return row.number < columns.row_numbers[0] and not is_data

    above = list(takewhile(is_above_data, columns.table.top))
    if header:
        first_heading = header.number
    else:
        full_rows = [
            row
            for row in above[-_MOST_HEADING_ROWS:]
            if all(map(row.cell, positions)) and not any(map(looks_numeric, row.cells))
        ]
        first_heading = full_rows[0].number if full_rows else columns.row_numbers[0]
    below = [row for row in above if row.number >= first_heading]
    return _Preamble(
        titles=[row for row in above if row.number < first_heading],
        headings=below[:_MOST_HEADING_ROWS],
        time_positions=time_positions,
    )


def _zones_in_column(columns: Columns, preamble: _Preamble) -> StatedZones | None:
    names = {
        position: name
        for row in preamble.headings
        for position, name in enumerate(row.cells)
        if _ZONE_COLUMN.search(fold(name)) and position not in preamble.time_positions
    }
    last_time = max(preamble.time_positions)
    if len(names) > 1:
        names = {x: name for x, name in names.items() if 0 < x - last_time <= _FURTHEST_ZONE_COLUMN}
    if not names:
        return None
    position = min(names)
    name = names[position]

    blocks = columns.table.columns([position], columns.row_numbers)
    cells = [cell for (column,) in blocks for cell in column]
    label_of = {cell: label_in_cell(cell) for cell in dict.fromkeys(cells) if not is_missing(cell)}
    unknown = [cell for cell, label in label_of.items() if not label]
    if unknown and len(label_of) > 1:
        row_number = columns.row_numbers[cells.index(unknown[0])]
        raise InputError(
            f"{columns.table.name}, row {row_number}, column {name!r}: '{unknown[0]}' is not a "
            "known time zone. Write it as in UTC-06:00, or give all the rows one time.timezone."
        )
    if unknown:
        seen = (
            f"column {name!r} says '{unknown[0]}', which is not a known time zone. If that is not "
            "the clock of the description, add time.timezone."
        )
        return StatedZones((), f"column {name!r}", unclear=seen)
    if not any(label_of.values()):
        return None
    return StatedZones(
        labels=[label_of.get(cell, "") for cell in cells],
        source=f"column {name!r}",
        row_by_row=True,
        is_american=bool(_AMERICAN_ZONE_COLUMN.search(fold(name))),
    )


def _zone_in_titles(
    columns: Columns, titles: Sequence[Row], site: tzinfo | None
) -> StatedZones | None:
    statements = {}
    for row in titles:
        text = " ".join(filter(None, row.cells))
        if not _SPEAKS_OF_TIME.search(text) or _SPEAKS_OF_OTHER_TIMES.search(text):
            continue
        # Without its figure, 'UTC offset' is only the name of a setting.
        is_setting = "offset" in text.casefold() or "local time" in text.casefold()
        labels = [label_in_figures(text)] if is_setting else labels_in_prose(text)
        if len(labels) > 1 and (region := region_of_seasons(labels, site)):
            labels = [region]
        if any(labels):
            statements[labels[0]] = (row.number, bool(_WINDOWS_REGION.search(text)))
    if len(statements) > 1:
        seen = (
            f"its titles name several time zones ({', '.join(statements)}), and none is used. "
            "Unless its times are on the clock of the description, add time.timezone."
        )
        return StatedZones((), "its titles", unclear=seen)
    if not statements:
        return None
    label, (row_number, names_a_region) = statements.popitem()
    labels = [label] * len(columns.row_numbers)
    return StatedZones(labels, f"row {row_number}", names_a_region=names_a_region)
