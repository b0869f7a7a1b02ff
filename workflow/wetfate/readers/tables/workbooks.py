"""Excel workbooks as rows of text cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, NamedTuple

from wetfate.core.errors import InputError, did_you_mean
from wetfate.readers.description.fields import TableFile
from wetfate.readers.sources import limits
from wetfate.readers.tables.number_formats import as_shown, shows_a_limit
from wetfate.readers.tables.table import FileTable, Row, table_in_memory

_XLSX_SIGNATURE = b"PK\x03\x04"  # a zip archive
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"  # an OLE2 compound file
# A fast reading of a sheet leaves these out, so they are sought in its XML.
_MERGED_RANGE = re.compile(rb"<(?:\w+:)?mergeCell ref=\"([A-Z]{1,3}\d+:[A-Z]{1,3}\d+)\"")
_HIDDEN_ROW = re.compile(rb"<(?:\w+:)?row (?=[^<>]*\bhidden=\"(?:1|true)\")[^<>]*?\br=\"(\d+)\"")


class _Merged(NamedTuple):
    """Cells that are merged down one column. Rows count from 1, and the position from 0."""

    first_row: int
    last_row: int
    position: int


@dataclass
class Sheet:
    """A sheet's rows of numbers, dates, text and None, and how it shows them."""

    rows: list[Sequence[Any]] = field(default_factory=list)
    merged: list[_Merged] = field(default_factory=list)
    hidden: list[int] = field(default_factory=list)


def is_workbook(raw: bytes, name: str) -> bool:
    """Whether a file is a workbook, by its bytes alone: loggers call text files .xls."""
    return raw.startswith((_XLSX_SIGNATURE, _XLS_SIGNATURE))


def read_workbook(raw: bytes, name: str, form: TableFile) -> FileTable:
    """The sheet that `form.sheet` names, or else the only visible one that holds numbers."""
    sheets = _read_sheets(raw, name, form.sheet)
    sheet = sheets[_choose_sheet(sheets, name, form.sheet)]
    rows = [Row(number, list(map(_as_text, cells))) for number, cells in enumerate(sheet.rows, 1)]
    merged = _fill_merged(rows, sheet.merged)
    return replace(table_in_memory(name, rows), hidden=frozenset(sheet.hidden), merged=merged)


def sheets_with_numbers(raw: bytes, name: str) -> list[str]:
    """The titles of the visible sheets that hold a table. A file that is no workbook has none."""
    return _with_numbers(_read_sheets(raw, name, None)) if is_workbook(raw, name) else []


def _read_sheets(raw: bytes, name: str, wanted: str | None) -> dict[str, Sheet]:
    read_sheets = _xlsx_sheets if raw.startswith(_XLSX_SIGNATURE) else _xls_sheets
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            return read_sheets(raw, wanted)
    except Exception as error:  # a damaged archive can fail in any of a dozen libraries
        raise InputError(f"{name}: is not a workbook that can be read ({error}).") from None


def _with_numbers(sheets: dict[str, Sheet]) -> list[str]:
    return [title for title, sheet in sheets.items() if _rows_with_numbers(sheet) > 1]


def _fill_merged(rows: list[Row], ranges: Iterable[_Merged]) -> frozenset[tuple[int, int]]:
    """Give a merged cell's text to each row that it spans. It returns the cells so filled."""
    filled = set()
    is_blank = [not any(row.cells) for row in rows]
    below_first = (
        (number, merged)
        for merged in ranges
        for number in range(merged.first_row + 1, min(merged.last_row, len(rows)) + 1)
    )
    for number, merged in islice(below_first, limits.WORKBOOK_CELLS):
        text = rows[merged.first_row - 1].cell(merged.position)
        row = rows[number - 1]
        if text and not is_blank[number - 1] and not row.cell(merged.position):
            rows[number - 1] = row.with_cell(merged.position, text)
            filled.add((number, merged.position))
    return frozenset(filled)


def _as_text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def _choose_sheet(sheets: dict[str, Sheet], name: str, wanted: str | None) -> str:
    """The title of the wanted sheet, else of the only one with numbers, else of the longest."""
    if wanted:
        if wanted not in sheets:
            raise InputError(f"{name}: has no sheet '{wanted}'. {did_you_mean(wanted, sheets)}")
        return wanted
    with_numbers = _with_numbers(sheets)
    if len(with_numbers) > 1:
        raise InputError(
            f"{name}: has several sheets. Give --sheet to 'wetfate add', or add 'sheet' to the "
            f"description. {did_you_mean('', with_numbers)}"
        )
    if with_numbers:
        return with_numbers[0]
    return max(sheets, key=lambda title: len(sheets[title].rows))


def _rows_with_numbers(sheet: Sheet) -> int:
    return sum(any(isinstance(cell, int | float) for cell in row) for row in sheet.rows)


def _xlsx_sheets(raw: bytes, wanted: str | None) -> dict[str, Sheet]:
    """Every sheet by title. Only the wanted one has its rows, or else all that are visible."""
    import openpyxl  # slow to import, and most files are text

    archive = zipfile.ZipFile(io.BytesIO(raw))
    limits.check_unpacked_size(sum(part.file_size for part in archive.infolist()))
    book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    # Reading each cell's format is slow, and few books have one that matters.
    has_limits = any(map(shows_a_limit, book._number_formats))
    sheets = {page.title: Sheet() for page in book.worksheets}
    for page in book.worksheets:
        page.reset_dimensions()  # some programs record a size that is too small
        is_needed = page.title == wanted if wanted else page.sheet_state == "visible"
        if not is_needed:
            continue
        rows = page.iter_rows(values_only=not has_limits)
        if has_limits:
            rows = ([as_shown(cell.value, cell.number_format) for cell in row] for row in rows)
        xml = archive.read(page._worksheet_path)
        bounds = (openpyxl.utils.range_boundaries(x.decode()) for x in _MERGED_RANGE.findall(xml))
        sheets[page.title] = Sheet(
            rows=_within_cell_limit(rows, earlier_sheets=sheets.values()),
            merged=[_Merged(top, bottom, left - 1) for left, top, _, bottom in bounds],
            hidden=[int(number) for number in _HIDDEN_ROW.findall(xml)],
        )
    return sheets


def _xls_sheets(raw: bytes, wanted: str | None) -> dict[str, Sheet]:
    """The same for a workbook of Excel 97."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=raw, logfile=io.StringIO(), ragged_rows=True, formatting_info=True
    )

    def value_of(cell: Any) -> Any:
        """The format stores dates, errors and whole numbers all as decimals."""
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            value = int(cell.value) if cell.value.is_integer() else cell.value
            return as_shown(value, number_format and number_format.format_str)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return cell.value

    sheets = {title: Sheet() for title in book.sheet_names()}
    for page in book.sheets():
        is_hidden = bool(page.visibility)
        is_needed = page.name == wanted if wanted else not is_hidden
        if is_needed:
            rows = (list(map(value_of, row)) for row in page.get_rows())
            sheets[page.name] = Sheet(
                rows=_within_cell_limit(rows, earlier_sheets=sheets.values()),
                merged=[_Merged(top + 1, end, left) for top, end, left, _ in page.merged_cells],
                hidden=[index + 1 for index, row in page.rowinfo_map.items() if row.hidden],
            )
    return sheets


def _within_cell_limit(
    rows: Iterable[Sequence[Any]], earlier_sheets: Iterable[Sheet]
) -> list[Sequence[Any]]:
    """The rows, counted as they are read: a few cells far apart can stand for a vast sheet."""
    # A row counts as one cell more, so that empty rows reach the limit too.
    cell_count = sum(len(row) + 1 for earlier in earlier_sheets for row in earlier.rows)
    sheet = []
    for row in rows:
        sheet.append(row)
        cell_count += len(row) + 1
        if cell_count > limits.WORKBOOK_CELLS:
            raise ValueError(f"it has over {limits.WORKBOOK_CELLS:,} cells; save the table as CSV")
    return sheet
