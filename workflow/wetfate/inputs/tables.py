"""A file as rows of text cells. Nothing is interpreted here."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from wetfate.errors import InputError
from wetfate.inputs.fields import TableFile
from wetfate.inputs.rows import Row
from wetfate.inputs.text import decode
from wetfate.inputs.workbooks import r_rows, workbook_rows

_DELIMITERS = "\t;|,"  # a comma is last, as it may also be a decimal mark
_SPACED_DECIMAL_COMMAS = re.compile(r"\s*[-+]?\d+(,\d+)?([eE][-+]?\d+)?(\s+[-+]?\d[\d,eE+-]*)+\s*")


@dataclass(frozen=True)
class Table:
    """The rows that are not blank. `delimiter` is empty for a workbook."""

    name: str
    rows: list[Row]
    delimiter: str


def read_table(raw: bytes, name: str, form: TableFile) -> Table:
    """What a file is follows from its bytes, not its name: loggers call text files .xls."""
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        rows, delimiter = workbook_rows(raw, name, form.sheet), ""
    elif name.casefold().endswith((".rdata", ".rda", ".rds")):
        rows, delimiter = r_rows(raw, name, form.sheet), ""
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
