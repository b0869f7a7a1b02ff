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
    elif name.casefold().endswith((".rdata", ".rda", ".rds")):
        rows, delimiter = _r_rows(raw, name, form.sheet), ""
    else:
        lines = decode(raw, name, form.encoding).split("\n")
        first, last = form.rows or (1, len(lines))
        declared = re.fullmatch(r"sep=(.)", lines[0], re.IGNORECASE)
        delimiter = form.delimiter or (
            declared[1] if declared else _delimiter(lines[first - 1 : last])
        )
        rows = _with_row_names(list(_text_rows(lines, name, delimiter)), lines)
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


def _with_row_names(rows: list[Row], lines: list[str]) -> Iterator[Row]:
    """R starts each row with its quoted name, and gives that column no heading."""
    body = [row for row in rows[1:] if row.cells]
    named = all(
        len(row.cells) == len(rows[0].cells) + 1 and lines[row.number - 1].startswith('"')
        for row in body
    )
    if body and named and any(row.cells[-1] for row in body):
        rows[0].cells.insert(0, "")
    return iter(rows)


def _r_rows(raw: bytes, name: str, wanted: str | None) -> Iterator[Row]:
    """A data frame saved by R. Its names are row 1."""
    try:
        import rdata
    except ImportError:
        raise InputError(f"{name}: an R file needs rdata. Run: pip install 'wetfate[r]'") from None
    import pandas as pd

    classes = dict(rdata.conversion.DEFAULT_CLASS_MAP) | {
        "Date": lambda days, _: pd.to_datetime(days, unit="D"),
        "POSIXct": lambda seconds, _: pd.to_datetime(seconds, unit="s", utc=True),
    }
    try:
        with warnings.catch_warnings(action="ignore"):  # about classes, which are read as plain
            found = rdata.conversion.convert(rdata.parser.parse_data(raw), classes)
    except Exception as error:  # a damaged file can fail anywhere in its parser
        raise InputError(f"{name}: is not an R file that can be read ({error}).") from None
    objects = found if isinstance(found, dict) else {"": found}
    frames = {str(key): x for key, x in objects.items() if isinstance(x, pd.DataFrame)}
    if (wanted := wanted or (next(iter(frames)) if len(frames) == 1 else "?")) not in frames:
        raise InputError(
            f"{name}: name one of its data frames as 'sheet'. {did_you_mean(wanted, frames)}"
        )
    yield Row(1, [str(column) for column in frames[wanted].columns])
    for number, row in enumerate(frames[wanted].itertuples(index=False), 2):
        yield Row(number, ["" if pd.isna(cell) else str(cell) for cell in row])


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
