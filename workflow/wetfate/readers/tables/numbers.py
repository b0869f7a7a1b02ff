"""Numbers as they are written in tables, with either decimal mark."""

import re
from collections.abc import Sequence
from math import isfinite

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.records import Array

# The start of a number, of a date in digits, or of a date such as 'June 3, 2024'.
STARTS_LIKE_DATA = re.compile(r"['+−-]?[.,]?\d|[A-Za-z]{3,9}\.? \d{1,2},? \d{4}")

_NUMBER_LIKE = re.compile(r"'?[-+−]?[.,]?\d[\d.,'’\s]*([eEdD][-+−]?\d+)?")
# Of cells that are joined with a zero byte before each, which no cell holds.
_NO_DIGIT_AT_START = re.compile(r"\0(?!-?[0-9])")
_CELLS_AT_ONCE = 1000
_ALL_ONES = str.maketrans("23456789", "11111111")
# East Asian keyboards type full-width forms, which Unicode keeps this far above ASCII.
_FULL_WIDTH_OFFSET = 0xFEE0
_TO_ASCII = {ord("−"): ord("-")} | {code + _FULL_WIDTH_OFFSET: code for code in b"+,-.0123456789"}


def _number_pattern(decimal_mark: str, thousands_mark: str) -> re.Pattern[str]:
    grouped_digits = rf"[1-9]\d{{0,2}}([{thousands_mark}'’\s]\d{{3}})+"  # 1,234 or 1'234 or 1 234
    with_whole_part = rf"({grouped_digits}|\d+)([{decimal_mark}]\d*)?"
    fraction_alone = rf"[{decimal_mark}]\d+"
    exponent = r"[eEdD][-+]?\d+"  # Fortran writes D
    return re.compile(rf"[-+]?({with_whole_part}|{fraction_alone})({exponent})?")


_NUMBER_WITH_MARK = {
    ".": _number_pattern(decimal_mark=".", thousands_mark=","),
    ",": _number_pattern(decimal_mark=",", thousands_mark="."),
}


class CellError(InputError):
    """A fault in one cell of a column. The caller knows which row of which file that is."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


def looks_numeric(cell: str) -> bool:
    """Whether a cell is made like a number, whatever its decimal and thousands marks."""
    return bool(_NUMBER_LIKE.fullmatch(cell))


def all_start_with_digits(cells: Sequence[str]) -> bool:
    """Whether every cell starts with a digit, after any minus sign."""
    return not _NO_DIGIT_AT_START.search("\0" + "\0".join(cells))


def are_plain_numbers(cells: Sequence[str]) -> bool:
    """Whether every cell is made like a number, and so has no mark and is not blank."""
    joined = "\0" + "\0".join(cells) + "\0"
    has_other_characters = joined.encode(errors="replace").translate(None, b"-+.,0123456789eE\0")
    ends_in_a_mark = any(mark in joined and f"{mark}\0" in joined for mark in "eE")
    return not (has_other_characters or ends_in_a_mark or _NO_DIGIT_AT_START.search(joined[:-1]))


def evident_decimal_mark(cells: Sequence[str]) -> str | None:
    """The decimal mark of the first cell that can be read in only one way, if any can."""
    # The first cells nearly always settle it, which spares joining a million.
    runs = (cells[start : start + _CELLS_AT_ONCE] for start in range(0, len(cells), _CELLS_AT_ONCE))
    return next(filter(None, map(_first_evident_mark, runs)), None)


def _first_evident_mark(cells: Sequence[str]) -> str | None:
    joined = "\0".join(cells)
    if joined.isascii() and "." not in joined and "," not in joined:
        return None
    # Cells that differ only in digits other than zero tell the same.
    shapes = dict.fromkeys(joined.translate(_ALL_ONES).split("\0"))
    for cell in map(_plain, shapes):
        marks = [mark for mark, pattern in _NUMBER_WITH_MARK.items() if pattern.fullmatch(cell)]
        if len(marks) == 1:
            return marks[0]
    return None


def parse_numbers(cells: Sequence[str], decimal_mark: str | None) -> Array:
    """The finite number in each cell. With no mark known, a cell that needs it is an error."""
    if decimal_mark == ".":
        values = _parse_usual_column(cells)
        if values is not None:
            return values
    return np.array(
        [_parse_cell(index, _plain(cell), decimal_mark) for index, cell in enumerate(cells)]
    )


def _parse_usual_column(cells: Sequence[str]) -> Array | None:
    """The numbers if Python can read them all as they stand, which is much faster; else None."""
    if "".join(cells).encode(errors="replace").translate(None, b"-+.0123456789eE"):
        return None
    try:
        values = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _parse_cell(index: int, cell: str, decimal_mark: str | None) -> float:
    if decimal_mark is None and looks_numeric(cell) and re.search("[.,]", cell):
        raise CellError(
            index, f"'{cell}' could be read in two ways. Add decimal: '.' or decimal: ','."
        )
    mark = decimal_mark or "."
    if not _NUMBER_WITH_MARK[mark].fullmatch(cell):
        raise CellError(index, _not_a_number(cell, mark))
    ungrouped = re.sub(rf"[^-+\deEdD{mark}]", "", cell)
    value = float(ungrouped.replace(mark, ".").lower().replace("d", "e"))
    if not isfinite(value):
        raise CellError(index, _not_a_number(cell, mark))
    return value


def _plain(cell: str) -> str:
    """The cell in ASCII, without the apostrophe that makes a spreadsheet keep it as text."""
    return cell.removeprefix("'").translate(_TO_ASCII)


def _not_a_number(cell: str, mark: str) -> str:
    if looks_numeric(cell):
        return f"'{cell}' is not a number with the decimal mark '{mark}' of the other rows."
    if cell.startswith(("<", ">", "≤", "≥")):  # to set limits aside would bias the rest
        return f"'{cell}' is only a limit, and this column needs a number. Write the one to use."
    if re.search(r"\d", cell):  # to skip it would lose a reading
        return f"'{cell}' is not a number. Write the number alone in its cell."
    return (
        f"'{cell}' is not a number. Correct it, or have such rows skipped with missing: ['{cell}']."
    )
