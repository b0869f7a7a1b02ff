"""Delimited text and workbooks as rows of text cells. Nothing is interpreted here."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from wetfate.errors import InputError, did_you_mean
from wetfate.inputs.fields import TableFile
from wetfate.inputs.text import decode

_DELIMITERS = "\t;|,"  # a comma is last, as it may also be a decimal mark
_SPACED_DECIMAL_COMMAS = re.compile(r"\s*[-+]?\d+(,\d+)?([eE][-+]?\d+)?(\s+[-+]?\d[\d,eE+-]*)+\s*")


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet counts
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """The rows that are not blank. `delimiter` is empty for a workbook."""

    name: str
    rows: list[Row]
    delimiter: str


def read_table(raw: bytes, name: str, form: TableFile) -> Table:
    """What a file is follows from its bytes, not its name: loggers call text files .xls."""
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: is an Excel 97 or encrypted workbook. Save it as .xlsx or CSV.")
    if raw.startswith(b"PK\x03\x04"):
        rows, delimiter = _workbook_rows(raw, name, form.sheet), ""
    else:
        lines = decode(raw, name, form.encoding).split("\n")
        first, last = form.rows or (1, len(lines))
        declared = re.fullmatch(r"sep=(.)", lines[0], re.IGNORECASE)
        delimiter = form.delimiter or (
            declared[1] if declared else _delimiter(lines[first - 1 : last])
        )
        rows = _text_rows(lines, name, delimiter)
    return Table(name, [row for row in rows if any(row.cells)], delimiter)


def _delimiter(lines: list[str]) -> str:
    """The first delimiter that splits most of the rows which start like data."""
    numeric = [line for line in lines if re.search(r"\d", line) and not line.startswith("#")]
    sample = numeric[-40:] + numeric[len(numeric) // 2 :][:40] or lines[:1]
    bare = [re.sub(r'"[^"]*"', "q", line) for line in sample]
    if (
        sum(bool(_SPACED_DECIMAL_COMMAS.fullmatch(x)) and "\t" not in x for x in bare)
        > len(bare) / 2
    ):
        return " "
    for delimiter in _DELIMITERS:
        if sum(delimiter in line.strip() for line in bare) > len(bare) / 2:
            return delimiter
    return " "


def _text_rows(lines: list[str], name: str, delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    # A stray quote in a comment must not swallow the lines below it.
    lines = [line.replace('"', "") if line.startswith("#") else line for line in lines]
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            inner = [line for cell in cells for line in cell.split("\n")[1:]]
            if any(delimiter in line and re.match(r"\s*[-+]?\d", line) for line in inner):
                raise csv.Error
            yield Row(number, [cell.strip() for cell in cells])
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f'{name}, row {number}: a quote (") opens and is not closed.') from None


def _workbook_rows(raw: bytes, name: str, sheet: str | None) -> Iterator[Row]:
    import openpyxl  # slow to import, and most files are text

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            sheets = {}
            for page in book.worksheets:
                page.reset_dimensions()  # some programs record a size that is too small
                wanted = page.title == sheet or (not sheet and page.sheet_state == "visible")
                sheets[page.title] = list(page.iter_rows(values_only=True)) if wanted else []
    except Exception as error:  # a damaged archive can fail in any of a dozen libraries
        raise InputError(f"{name}: is not a workbook that can be read ({error}).") from None

    if sheet and sheet not in sheets:
        raise InputError(f"{name}: has no sheet '{sheet}'. {did_you_mean(sheet, sheets)}")
    with_numbers = [
        title
        for title, rows in sheets.items()
        if sum(any(isinstance(cell, int | float) for cell in row) for row in rows) > 1
    ]
    if len(with_numbers) > 1:
        raise InputError(
            f"{name}: has several sheets. Add 'sheet'. {did_you_mean('', with_numbers)}"
        )
    title = sheet or next(iter(with_numbers), None) or max(sheets, key=lambda x: len(sheets[x]))
    for number, row in enumerate(sheets[title], 1):
        yield Row(number, ["" if cell is None else str(cell).strip() for cell in row])
