"""The value that a `{cell: ...}` has in each row, as it would be typed in a description."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

from wetfate.core.errors import InputError
from wetfate.readers.description.fields import TimeColumn
from wetfate.readers.description.validation import KeyPath
from wetfate.readers.field_sheet.schema import CellKeys
from wetfate.readers.field_sheet.table import SheetTable, split_number
from wetfate.readers.tables.columns import VALUE
from wetfate.readers.tables.headers import Heading
from wetfate.readers.tables.marks import is_missing
from wetfate.readers.tables.numbers import looks_numeric
from wetfate.readers.tables.outline import DATE
from wetfate.readers.tables.stated_units import (
    are_alike,
    as_written,
    disagreement,
    in_plain_characters,
)
from wetfate.readers.tables.table import Row
from wetfate.readers.time.stamps import read_stamps
from wetfate.readers.time.times import DateOrderError, iso_time
from wetfate.readers.units.conversion import is_unit, temperature_scale
from wetfate.readers.units.substances import Substance

# None for an empty cell. An error is that row's alone.
CellValue = str | int | InputError | None

# Their values are names, however like a number or a date they look.
_KEYS_OF_NAMES = frozenset(
    ("file", "sheet", "title", "credit", "name", "tracer", "station", "compound", "dataset", "unit")
)
_KEYS_OF_COLUMNS = frozenset(("column", "clock", "counter"))
_KEYS_OF_TIMES = frozenset(("time", "start", "end", "others"))
_DATE_AS_NUMBER = re.compile(r"\d{5}([.,]\d+)?|\d{8}|\d{10}")  # serial, packed or Unix
# The last word of a heading is taken for its unit only if it is one of these, or a ratio.
_UNIT_WORD = re.compile(r"[kmuµ]?g|lbs?|m?[lL]|[ckm]?m|m[23]|ft|ha|s|min|h|d|cfs|pp[mb]|.+/.+")


def cell_values(sheet: SheetTable, keys: CellKeys, path: KeyPath) -> list[CellValue]:
    """The value of the key at `path` in each row of the sheet."""
    positions = [sheet.positions[column] for column in keys.cell]
    key = next(part for part in reversed(path) if isinstance(part, str))
    if len(positions) > 1 or keys.format:
        return clock_times(sheet, sheet.rows, positions, keys.format)
    (position,) = positions
    if key in _KEYS_OF_NAMES or "where" in path:
        return [sheet.text(row, position) or None for row in sheet.rows]
    if key in _KEYS_OF_COLUMNS:
        cells = [sheet.text(row, position) for row in sheet.rows]
        return [
            int(cell) if re.fullmatch(r"[1-9]\d{0,3}", cell) else cell or None for cell in cells
        ]

    unit = _unit(sheet, position, keys.unit)
    values = {row.number: _value(sheet, row, position, unit) for row in sheet.rows}
    if key in _KEYS_OF_TIMES and not unit:
        dated = [row for row in sheet.rows if _is_date(row.cell(position))]
        times = clock_times(sheet, dated, positions, None)
        values |= {row.number: time for row, time in zip(dated, times, strict=True)}
    return list(values.values())


def plain_number(sheet: SheetTable, position: int, number: str) -> float:
    """A number of a column, with whichever decimal mark the sheet has."""
    return float(sheet.columns([position], [[number]]).numbers(VALUE)[0])


def _value(sheet: SheetTable, row: Row, position: int, unit: str) -> CellValue:
    """A number in plain digits with its own unit or else the column's. Other text is as typed."""
    cell = sheet.text(row, position)
    if cell.startswith("#"):
        return InputError(f"found '{cell}'. Correct it, or leave the cell empty.")
    if is_missing(cell):
        return None
    number, own_unit = split_number(cell)
    if not number or (own_unit and not _is_any_unit(own_unit)):
        return cell
    try:
        digits = f"{plain_number(sheet, position, number):.15g}"
    except InputError as error:
        return error
    if own_unit or unit:
        return f"{digits} {own_unit or unit}"
    return int(digits) if digits.isdecimal() else digits


def _is_any_unit(text: str) -> bool:
    return bool(text) and (is_unit(text) or bool(temperature_scale(text)))


def _unit(sheet: SheetTable, position: int, given: str | None) -> str:
    """The unit that is given or that the heading states. If both have one, they must agree."""
    heading = sheet.heading(position)
    stated = "" if sheet.keys.ignore_stated_units else _stated_unit(heading)
    if given and are_alike(stated, given) and disagreement(stated, given, Substance()):
        raise InputError(
            f"the column '{heading.name}' is headed in {stated}, but its unit is given as {given}. "
            "Correct one of them, or add 'ignore_stated_units: true' under 'tests'."
        )
    return given or stated


def _stated_unit(heading: Heading) -> str:
    """The unit below a heading, in its brackets or at its end. It is empty if there is none."""
    name, below = map(in_plain_characters, heading)
    candidates = [below, below.strip("()[]")]
    if bracketed := re.search(r"[(\[].*[)\]]", name):
        candidates += [bracketed[0][1:-1], bracketed[0]]
    *words, last_word = re.split(r"[ ,_]+", name)
    if words and _UNIT_WORD.fullmatch(last_word):
        candidates.append(last_word)
    unit = next(filter(_is_any_unit, map(as_written, candidates)), "")
    # In a heading that is all in capitals, these are no mole per litre and no gauss.
    return unit.lower() if unit in ("M", "G") and name.isupper() else unit


def _is_date(cell: str) -> bool:
    return bool(DATE.match(cell) or _DATE_AS_NUMBER.fullmatch(cell))


def clock_times(
    sheet: SheetTable, rows: Sequence[Row], positions: Sequence[int], time_format: str | None
) -> list[CellValue]:
    """The clock time of each row, with the year first.

    Each is read alone, so that a bad one costs no other. Those of one form are then read
    together, as one date may show whether the others have their day or their month first.
    """
    values: dict[int, CellValue] = {}
    by_form: dict[tuple[bool, ...], list[Row]] = defaultdict(list)
    for row in rows:
        cells = [sheet.text(row, position) for position in positions]
        if any(map(is_missing, cells)):
            is_empty = all(map(is_missing, cells))
            values[row.number] = None if is_empty else InputError("needs both a date and a time.")
            continue
        try:
            (values[row.number],) = _stamps(sheet, [row], positions, time_format)
        except InputError as error:
            values[row.number] = error
            if not isinstance(error.__cause__, DateOrderError):
                continue
        by_form[bool(iso_time(cells[0])), *map(looks_numeric, cells)].append(row)
    for alike in by_form.values():
        with suppress(InputError):
            stamps = _stamps(sheet, alike, positions, time_format)
            values.update(zip((row.number for row in alike), stamps, strict=True))
    return list(values.values())


def _stamps(
    sheet: SheetTable, rows: Sequence[Row], positions: Sequence[int], time_format: str | None
) -> list[str]:
    cells = [[row.cell(position) for row in rows] for position in positions]
    clock = 2 if len(positions) > 1 else None
    # A sheet's rows may be in any order, so only a stated PM makes an afternoon of 9:15.
    spec = TimeColumn(column=1, clock=clock, format=time_format, am_pm=("AM", "PM"))
    times, zones, dates_alone = read_stamps(sheet.columns(positions, cells), spec)
    if dates_alone:
        raise InputError("has no time of day. Fill it in.")
    labels = zones.labels if zones else [""] * len(times)
    return [f"{time} {label}".strip() for time, label in zip(times, labels, strict=True)]
