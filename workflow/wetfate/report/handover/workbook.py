"""A page as an Excel workbook, in its own units. Numbers are numbers, and text is text."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from math import floor, isfinite, log10, nan
from zipfile import ZipFile

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from wetfate.core.version import VERSION
from wetfate.report.flag_words import flag_in_words
from wetfate.report.handover.office import NO_DATE, undated, xml_text
from wetfate.report.headline import doubt_title
from wetfate.report.render import Page, Picture, Table

Row = Sequence[str | float]

_LONGEST_SHEET_NAME = 31
_WIDEST_COLUMN = 70  # characters; longer text wraps
_SHOWN_DIGITS = 4
_FONT = "Calibri"  # that of the other cells
_HEADER_FILL = PatternFill("solid", fgColor="EFF6FA")


def results_workbook(page: Page) -> bytes:
    """The key numbers, doubts and inputs, every number of the tables, and each figure's data."""
    book = Workbook()
    book.remove(book.active)
    header = ["Result", "Value", "Low", "High", "Unit", "Interval", "Basis", "Flags"]
    key_rows = list(_key_numbers(page))
    # A campaign has its key numbers in a table, with a row for each test.
    if not key_rows and (tables := [x for x in page.opening.tables if not x.prose]):
        header, key_rows = _side_by_side(tables[0])
    _add_sheet(book, "Key numbers", page.about.title, header, key_rows)
    header = ["Doubt", "Of", "What was seen", "To try in dataset.yaml"]
    _add_sheet(book, "Doubts", "Doubts and warnings", header, _doubts(page))
    if inputs := [*page.cover.items(), *page.inputs.items()]:
        _add_sheet(book, "Inputs", "Inputs, as they were given", ["Input", "Value"], inputs)
    header = ["Section", "Table", "Row", "Column", "Value", "Low", "High", "Doubtful"]
    _add_sheet(book, "Tables", "The numbers of the report's tables", header, _table_rows(page))
    for position, (name, picture) in enumerate(page.pictures.items(), 1):
        header, *rows = csv.reader(io.StringIO(picture.table))
        sheet_name = f"{position} {name}"[:_LONGEST_SHEET_NAME]
        _add_sheet(book, sheet_name, picture.caption, header, _figure_rows(picture, rows))

    book.properties.creator = xml_text(page.about.report.author) or "wetfate"
    book.properties.title = xml_text(page.about.title)
    book.properties.description = f"Made with wetfate {VERSION}."
    book.properties.created = book.properties.modified = NO_DATE
    stream = io.BytesIO()
    # Workbook.save would stamp the time.
    ExcelWriter(book, ZipFile(stream, "w")).save()
    return undated(stream.getvalue())


def _key_numbers(page: Page) -> Iterator[Row]:
    for number in page.key_numbers.numbers:
        flags = ", ".join(map(flag_in_words, number.flags))
        yield [
            number.label,
            *number.amounts,
            number.unit,
            number.interval_kind,
            number.basis,
            flags,
        ]


def _side_by_side(table: Table) -> tuple[list[str], list[Row]]:
    """The header and rows of a table, with its limits and doubts in columns of their own."""
    header: list[str] = []
    rows: list[list[str | float]] = [[] for _ in table.rows]
    for heading, cells in zip(table.header, zip(*table.rows, strict=True), strict=True):
        has_amounts = any(cell.amounts for cell in cells)
        header += [heading, "Low", "High", "Doubtful"] if has_amounts else [heading]
        for row, cell in zip(rows, cells, strict=True):
            if has_amounts:
                row += [*(cell.amounts or (cell.text, nan, nan)), "yes" if cell.doubtful else ""]
            else:
                row.append(f"{cell.text} {cell.remark}".strip())
    return header, list(rows)


def _doubts(page: Page) -> list[Row]:
    headline = page.headline
    rows: list[Row] = [[doubt_title(x), x.subject, x.text, x.remedy] for x in headline.doubts]
    rows += [["Warning", x.subject, x.text, x.remedy] for x in headline.warnings]
    # A campaign lists its doubtful and failed tests in tables.
    for table in (x for x in page.opening.tables if x.prose and not page.key_numbers.numbers):
        for name, *causes, text in table.rows:
            title = f"Doubtful: {causes[0].text}" if causes else "No result"
            rows.append([title, name.text, text.text])
    return rows or [["None"]]


def _table_rows(page: Page) -> Iterator[Row]:
    for section in page.all_sections:
        for table in section.tables:
            for heading, *cells in table.rows:
                for column, cell in zip(table.header[1:], cells, strict=False):
                    if cell.amounts:
                        place = [section.title, table.caption, heading.text, column]
                        yield [*place, *cell.amounts, "yes" if cell.doubtful else ""]


def _figure_rows(picture: Picture, rows: Iterable[Sequence[str]]) -> Iterator[Row]:
    """The rows of a figure's CSV. The names of its series stay text, even if they are digits."""
    has_names = picture.table.startswith("series,")
    for row in rows:
        yield [text if has_names and not place else _number(text) for place, text in enumerate(row)]


def _number(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


def _add_sheet(book: Workbook, name: str, title: str, header: Row, rows: Iterable[Row]) -> None:
    sheet = book.create_sheet(name)
    _put_row(sheet, 1, [title])
    sheet["A1"].font = Font(name=_FONT, bold=True, size=12)
    widths = [0] * len(header)
    of_numbers = set()
    for row_number, row in enumerate([header, *rows], 3):
        _put_row(sheet, row_number, row)
        for column, value in enumerate(row[: len(widths)]):
            widths[column] = max(widths[column], len(value) if isinstance(value, str) else 10)
            if not isinstance(value, str):
                of_numbers.add(column + 1)
    for cell in sheet[3]:
        cell.font = Font(name=_FONT, bold=True, size=11)
        cell.fill = _HEADER_FILL
        if cell.column in of_numbers:
            cell.alignment = Alignment(horizontal="right")
    for column, width in enumerate(widths, 1):
        letter = get_column_letter(column)
        sheet.column_dimensions[letter].width = min(width, _WIDEST_COLUMN) + 2
        if width > _WIDEST_COLUMN:
            for cell in sheet[letter][3:]:
                cell.alignment = Alignment(wrap_text=True, vertical="top")
    sheet.freeze_panes = "A4"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _put_row(sheet: Worksheet, row_number: int, row: Row) -> None:
    for column, value in enumerate(row, 1):
        if isinstance(value, str):
            if value:
                cell = sheet.cell(row_number, column, xml_text(value))
                # Otherwise a text that starts with = would be stored as a formula.
                cell.data_type = "s"
        elif isfinite(value):
            sheet.cell(row_number, column, value).number_format = _number_format(value)


def _number_format(value: float) -> str:
    """Excel's format for about four significant digits. The cell keeps them all."""
    if not value or value == round(value):
        return "General"
    power = floor(log10(abs(value)))
    if power < -_SHOWN_DIGITS:
        return "0.00E+00"
    return ("0." + "0" * max(_SHOWN_DIGITS - 1 - power, 0)).rstrip(".")
