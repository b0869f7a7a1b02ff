"""Finding columns and data rows in a table, and accounting for every row that is not data."""

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from wetfate.errors import InputError, did_you_mean
from wetfate.inputs.fields import TableFile
from wetfate.inputs.numbers import (
    CellError,
    evident_decimal_mark,
    is_missing,
    looks_numeric,
    parse_numbers,
    split_censored,
)
from wetfate.inputs.rows import Row
from wetfate.inputs.tables import Table
from wetfate.phrases import counted
from wetfate.records import Array, Note

Parsed = TypeVar("Parsed")

_MISSING_CODES = (-99999.0, -9999.0, -999.9, -999.0)
_TEXT, _NO_READING = "as text", "for want of a reading"
_NO_KEY = "because column {!r} cannot be read there"
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")
_STARTS_LIKE_DATA = re.compile(r"['+−-]?[.,]?\d|[A-Za-z]{3,9}\.? \d{1,2},? \d{4}")


@dataclass(frozen=True)
class Columns:
    """The data rows of a key column, such as time, a column of values, and any labels."""

    table: Table
    form: TableFile
    rows: list[Row]
    names: tuple[int | str, ...]
    positions: tuple[int, ...]
    notes: list[Note]

    def parse(self, which: int, parser: Callable[[list[str]], Parsed]) -> Parsed:
        """Run a parser over one column, and give any fault it finds its file and row."""
        try:
            return parser(self.texts(which))
        except CellError as error:
            raise self.fault(error.index, which, str(error)) from None

    def fault(self, index: int, which: int, message: str) -> InputError:
        place = f"row {self.rows[index].number}, column {self.names[which]!r}"
        return InputError(f"{self.table.name}, {place}: {message}")

    def numbers(self, which: int, *, signed: bool = True) -> Array:
        return self._numbers(which, self.texts(which), signed=signed)

    def censored(
        self, which: int, remarks: Sequence[str] | None, limit: float | None
    ) -> tuple[Array, Array]:
        """Numbers or limits, and for each -1 if the truth is below it, 1 if above, and else 0."""
        split = self.parse(which, lambda cells: split_censored(cells, remarks))
        unknown = np.array([not cell for cell, _ in split])
        if unknown.any() and limit is None:
            index = int(unknown.argmax())
            raise self.fault(
                index, which, "is a non-detect without a limit. Add 'detection_limit'."
            )
        values = self._numbers(which, [cell or "0" for cell, _ in split], signed=True)
        return np.where(unknown, limit or 0.0, values), np.array([side for _, side in split], float)

    def _numbers(self, which: int, cells: list[str], *, signed: bool) -> Array:
        values = self.parse(which, lambda _: parse_numbers(cells, self._decimal_mark(cells)))
        for index in (i for i, value in enumerate(values) if which and value in _MISSING_CODES):
            code = self.rows[index].cell(self.positions[which])
            advice = f"To set such rows aside, add missing: ['{code}']."
            raise self.fault(index, which, f"{code} looks like a code for no reading. {advice}")
        if not signed and values.min() < 0:
            index = int((values < 0).argmax())
            raise self.fault(
                index, which, f"{values[index]:g} is negative, which it cannot be here."
            )
        return values

    def texts(self, which: int) -> list[str]:
        return [row.cell(self.positions[which]) for row in self.rows]

    def _decimal_mark(self, cells: list[str]) -> str | None:
        """From the column, else from the rest of the rows, else from what the delimiter implies."""
        if mark := self.form.decimal or evident_decimal_mark(cells):
            return mark
        if mark := evident_decimal_mark([cell for row in self.rows for cell in row.cells]):
            return mark
        commas = any("," in cell for cell in cells)
        return None if commas or self.table.delimiter == ";" else "."


def select_columns(
    table: Table,
    form: TableFile,
    key: int | str,
    value: int | str,
    *labels: int | str,
    keys: Collection[str] = (),
) -> Columns:
    """Columns are names, or positions from 1. The key is a number or a time, or one of `keys`."""
    header, positions = _find_header(table, (key, value, *labels, *form.where))
    first, last = form.rows or (1, float("inf"))
    start = header.number if header else 0
    candidates = [row for row in table.rows if row.number > start and first <= row.number <= last]

    positions, tested = positions[: 2 + len(labels)], positions[2 + len(labels) :]
    for (name, wanted), position in zip(form.where.items(), tested, strict=True):
        cells = dict.fromkeys(row.cell(position) for row in candidates)
        if (spelling := find_name(wanted, cells)) is None:
            raise InputError(
                f"{table.name}: no row has '{wanted}' in column {name!r}. "
                f"{did_you_mean(wanted, list(cells)[:200])}"
            )
        matching = {cell for cell in cells if _fold(cell) == _fold(spelling)}
        candidates = [row for row in candidates if row.cell(position) in matching]

    kinds = [_kind(row, positions, form.missing, keys) for row in candidates]
    rows = [row for row, kind in zip(candidates, kinds, strict=True) if kind == "data"]
    if not rows:
        seen = " | ".join(candidates[len(candidates) // 2].cells) if candidates else ""
        raise InputError(
            f"{table.name}: no row has numbers in columns {key!r} and {value!r}"
            + (f"; a typical row is '{seen}'. Check the columns and 'delimiter'." if seen else ".")
        )
    _check_widths(table, header, rows)

    aside: dict[str, list[int]] = {}
    heading = []
    for row, kind, following in zip(candidates, kinds, [*kinds[1:], ""], strict=True):
        # Above the data, 'Serial number, 1234' is a heading, unless it could be the first reading.
        metadata = kind == _NO_KEY and not header and following != "data"
        if row.number < rows[0].number and (kind == _TEXT or metadata):
            heading.append(row.number)
        elif kind != "data":
            aside.setdefault(kind, []).append(row.number)
    notes = [
        Note(f"set aside {reason.format(key)}: {_spans(numbers)}.", table.name, warning=True)
        for reason, numbers in aside.items()
    ]
    read = f"{counted(len(rows), 'row')} of column {value!r} were read"
    read += "".join(f", where {name!r} is '{wanted}'" for name, wanted in form.where.items())
    skipped = f", below a heading ({_spans(heading)})" if heading else ""
    notes.append(
        Note(f"{read}, from row {rows[0].number} to {rows[-1].number}{skipped}.", table.name)
    )
    return Columns(table, form, rows, (key, value, *labels), positions, notes)


def _kind(
    row: Row, positions: tuple[int, ...], missing: Sequence[str], keys: Collection[str]
) -> str:
    """'data', or the reason why a row is not."""
    key, value = (row.cell(position) for position in positions[:2])
    if row.cells[0].startswith("#") and not _SPREADSHEET_ERROR.fullmatch(row.cells[0]):
        return _TEXT
    # A number beside an unknown name is data, so that the name is reported and not passed over.
    named = find_name(key, keys) or (key and looks_numeric(value))
    if not (named if keys else _STARTS_LIKE_DATA.match(key)) or _is_code(key, missing):
        return _NO_KEY if looks_numeric(value) else _TEXT
    return _NO_READING if is_missing(value) or _is_code(value, missing) else "data"


def _is_code(cell: str, codes: Sequence[str]) -> bool:
    """A code of -9999 also stands for -9999.00."""
    return bool(codes) and (cell in codes or re.sub(r"[.,]0*$", "", cell) in codes)


def _find_header(table: Table, wanted: tuple[int | str, ...]) -> tuple[Row | None, tuple[int, ...]]:
    names = [name for name in wanted if isinstance(name, str)]
    if not table.rows:
        raise InputError(f"{table.name}: is empty.")
    if not names:
        return None, tuple(int(position) - 1 for position in wanted)

    def matches(row: Row, name: str) -> list[int]:
        loose = [i for i, cell in enumerate(row.cells) if _fold(cell) == _fold(name)]
        return [i for i in loose if row.cells[i] == name] or loose

    top = table.rows[:1000]
    header = next((row for row in top if all(matches(row, name) for name in names)), None)
    if header is None:
        worded = [row for row in top if not any(map(looks_numeric, row.cells))]
        likely = max(
            worded,
            key=lambda row: (sum(bool(matches(row, x)) for x in names), sum(map(bool, row.cells))),
            default=Row(0, []),
        )
        name = next(name for name in names if not matches(likely, name))
        found = f"Row {likely.number} has: " + ", ".join(f"'{x}'" for x in likely.cells if x) + "."
        raise InputError(
            f"{table.name}: has no column '{name}'. {found if worded else 'It has no header.'} "
            "Give one of its names, or a position counted from 1."
        )
    for name in names:
        if len(found_at := matches(header, name)) > 1:
            raise InputError(
                f"{table.name}, row {header.number}: several columns are called '{name}'. Give a "
                f"position instead: {' or '.join(str(i + 1) for i in found_at)}."
            )
    return header, tuple(matches(header, x)[0] if isinstance(x, str) else x - 1 for x in wanted)


def find_name(cell: str, names: Collection[str]) -> str | None:
    """The name that a cell spells, exactly or else loosely."""
    if cell in names:
        return cell
    return next((name for name in names if _fold(name) == _fold(cell)), None)


def _fold(name: str) -> str:
    """Ignores case, spacing, a comment mark, and look-alikes such as the two letters mu."""
    return " ".join(
        unicodedata.normalize("NFKC", name).casefold().lstrip("#\ufeff").replace("_", " ").split()
    )


def _check_widths(table: Table, header: Row | None, rows: list[Row]) -> None:
    """A number past the last column means that the cells before it may have slipped sideways."""
    if not table.delimiter:
        return
    widths = sorted(len(row.cells) for row in rows)
    width = len(header.cells) if header else widths[len(widths) // 2]
    for row in rows:
        if any(map(looks_numeric, row.cells[width:])):
            raise InputError(
                f"{table.name}, row {row.number}: has {len(row.cells)} cells where "
                f"{'the header has' if header else 'most rows have'} {width}. Put quotes around "
                "any number that holds the delimiter"
                + (", or give the columns by position." if header else ".")
            )


def _spans(numbers: list[int], most: int = 12) -> str:
    """Row numbers as runs, with their count."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    text = ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in runs[:most])
    more = " and more" if len(runs) > most else ""
    return f"row {text}" if len(numbers) == 1 else f"rows {text}{more}, {len(numbers)} in all"
