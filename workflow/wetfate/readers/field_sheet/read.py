"""From a description with `tests` to a description for each row of its field sheet."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from typing import Any

from wetfate.core.errors import InputError
from wetfate.core.records import Note
from wetfate.readers.description.raw import RawDescription
from wetfate.readers.description.validation import KeyPath, key_path, validate
from wetfate.readers.description.yaml_file import yaml_text
from wetfate.readers.field_sheet.cells import CellValue, cell_values, plain_number
from wetfate.readers.field_sheet.names import name_faults, name_of_row
from wetfate.readers.field_sheet.records import FieldSheet, SheetTest
from wetfate.readers.field_sheet.schema import CellKeys, SheetKeys
from wetfate.readers.field_sheet.table import SheetTable, sheet_table
from wetfate.readers.sources.text import read_bytes
from wetfate.readers.tables.formats import read_table
from wetfate.readers.tables.headers import fold
from wetfate.readers.tables.numbers import looks_numeric
from wetfate.readers.tables.row_notes import brief_runs
from wetfate.readers.tables.row_test import SUMMARY
from wetfate.readers.tables.statistics_rows import names_a_statistic
from wetfate.readers.tables.table import FileTable, Row
from wetfate.readers.tables.where import RowFilter
from wetfate.readers.time.times import iso_time

Content = dict[str, Any]
# A kind's function that adds to the content of each row what it must know of the other rows.
Relate = Callable[[Sequence[Content]], list[Content]]

# These say what is run and where files are put, so they are the same for all rows.
_KEYS_WITHOUT_CELLS = ("version", "kind", "downloads")
_HEADING_OF_A_SITE = re.compile(r"(site|station|stream|river|creek|reach|location)( ?(id|name))?")


def read_field_sheet(raw: RawDescription, relate: Relate = list) -> FieldSheet:
    """The test of each row. A fault of one row is kept with it, and any other is raised."""
    keys = validate(SheetKeys, raw.content["tests"], f"{raw.label}: tests")
    template = {key: value for key, value in raw.content.items() if key != "tests"}
    cells = _cell_keys(template, raw.label)
    used = [*keys.name, *(column for cell in cells.values() for column in cell.cell)]
    sheet = sheet_table(_table(raw, keys), keys, used)
    try:
        columns = {path: cell_values(sheet, cell, path) for path, cell in cells.items()}
    except InputError as error:
        raise InputError(f"{raw.label}: {error}") from None
    values = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    # A row that is not analysed was still injected, so all rows are related.
    contents = relate([_filled(template, (), of_row) for of_row in values])

    chosen, warnings = _chosen_rows(sheet)
    names = {row.number: _name(sheet, row) for row in chosen}
    bad_names = name_faults(names)
    tests = []
    for row, of_row, content in zip(sheet.rows, values, contents, strict=True):
        if row.number not in names:
            continue
        name = name_of_row(row.number) if row.number in bad_names else names[row.number]
        empty = {path: _in_words(cells[path]) for path, value in of_row.items() if value is None}
        faults = [bad_names.get(row.number, ""), *_row_faults(sheet, row, cells, of_row)]
        test = SheetTest(
            name=name,
            place=f"{keys.file}, row {row.number}",
            description=_description(raw, name, content, empty),
            cells=_shown_cells(sheet, row),
            site=tuple(fold(row.cell(position)) for position in _site_positions(sheet)),
            date=next((x for x in of_row.values() if isinstance(x, str) and iso_time(x)), ""),
            empty_columns=tuple(dict.fromkeys(empty.values())),
            fault=next(filter(None, faults), ""),
        )
        tests.append(test)
    return FieldSheet(
        file=raw.folder / keys.file,
        title=_fixed_text(template, "title") or raw.title,
        credit=_fixed_text(template, "credit"),
        tests=tuple(tests),
        warnings=warnings,
    )


def _table(raw: RawDescription, keys: SheetKeys) -> FileTable:
    if keys.file in raw.tables:
        table, _ = raw.tables[keys.file]
        return table
    path = raw.folder / keys.file
    if not path.is_file():
        raise InputError(f"{raw.label}: tests: there is no file '{keys.file}' beside it.")
    return read_table(read_bytes(path), keys.file, keys)


def _cell_keys(template: Content, label: str) -> dict[KeyPath, CellKeys]:
    """Each `{cell: ...}` of the description, by the path of its key."""
    cells = {}
    for path, block in _cell_blocks(template, ()):
        place = f"{label}: {key_path(path)}"
        if path[0] in _KEYS_WITHOUT_CELLS:
            raise InputError(f"{place}: is the same for every test, so it cannot be a cell.")
        cells[path] = validate(CellKeys, block, place)
    if not cells:
        raise InputError(
            f"{label}: has 'tests', but no value is taken from that table. Write one as in "
            "file: {cell: Logger file}."
        )
    return cells


def _cell_blocks(content: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Content]]:
    if isinstance(content, list):
        for index, item in enumerate(content):
            yield from _cell_blocks(item, (*path, index))
    elif isinstance(content, dict) and _is_cell(content, path):
        yield path, content
    elif isinstance(content, dict):
        for key, item in content.items():
            yield from _cell_blocks(item, (*path, str(key)))


def _is_cell(block: Content, path: KeyPath) -> bool:
    """The keys of a `where` are headings, and a wetland's table may well have one called cell."""
    return bool(path) and "cell" in block and path[-1] != "where"


def _filled(content: Any, path: KeyPath, values: Mapping[KeyPath, CellValue]) -> Any:
    """The content with one row's values in it, or None if it is to be left out.

    An empty cell is left out, and with it any list or block that it leaves empty or with no file.
    """
    if path in values:
        return None if isinstance(values[path], InputError) else values[path]
    if not content or not isinstance(content, list | dict):
        return content
    if isinstance(content, list):
        items = [_filled(item, (*path, index), values) for index, item in enumerate(content)]
        return [item for item in items if item is not None] or None
    block = {key: _filled(item, (*path, str(key)), values) for key, item in content.items()}
    if (*path, "file") in values and block["file"] is None:
        return None
    kept = {key: item for key, item in block.items() if item is not None or content[key] is None}
    return kept or (None if path else {})


def _chosen_rows(sheet: SheetTable) -> tuple[list[Row], tuple[str, ...]]:
    """The tests that `rows` and `where` let through, and warnings of totals and likely slips."""
    keys = sheet.keys
    rows = [x for x in sheet.rows if not keys.rows or keys.rows[0] <= x.number <= keys.rows[1]]
    totals = [row.number for row in rows if _is_total(row)]
    rows = [row for row in rows if row.number not in totals]
    if not rows:
        raise InputError(f"{keys.file}: has no row for a test below its header.")
    numeric = [place for place, cell in enumerate(rows[0].cells) if looks_numeric(cell)]
    positions = [sheet.positions[column] for column in keys.where]
    row_filter = RowFilter(keys.file, keys.where, positions, next(iter(numeric), 0))
    chosen = list(filter(row_filter.passes, rows))
    row_filter.check_all_met()
    if not chosen:
        raise InputError(f"{keys.file}: no row meets every condition of tests.where.")
    warnings = [slip.seen for slip in row_filter.suspicions()]
    if totals:
        warnings.append(f"skipped {SUMMARY}: {brief_runs(totals)}.")
    return chosen, tuple(f"{keys.file}: {text}" for text in warnings)


def _is_total(row: Row) -> bool:
    """Whether a row has a word such as 'Total' or 'Mean', and otherwise only numbers."""
    words = [cell for cell in row.cells if cell and not looks_numeric(cell)]
    return len(words) == 1 and names_a_statistic(words[0])


def _name(sheet: SheetTable, row: Row) -> str:
    if not sheet.keys.name:
        return name_of_row(row.number)
    parts = (sheet.text(row, sheet.positions[column]) for column in sheet.keys.name)
    return "_".join(filter(None, parts))


def _in_words(keys: CellKeys) -> str:
    return " and ".join(map(repr, keys.cell))


def _row_faults(
    sheet: SheetTable,
    row: Row,
    cells: Mapping[KeyPath, CellKeys],
    values: Mapping[KeyPath, CellValue],
) -> Iterator[str]:
    width = len(sheet.header.cells)
    if sheet.table.delimiter and any(row.cells[width:]):
        yield (
            f"has {len(row.cells)} cells where the header has {width}. Put quotes around any cell "
            "that holds the delimiter."
        )
    for path, value in values.items():
        if isinstance(value, InputError):
            yield f"column {_in_words(cells[path])}: {value}"


def _fixed_text(template: Content, key: str) -> str:
    value = template.get(key)
    return str(value) if isinstance(value, str | int) else ""


def _description(
    raw: RawDescription, name: str, content: Content, empty: Mapping[KeyPath, str]
) -> RawDescription:
    """A row's description. Nothing in it changes when a row that it does not name is edited."""
    if title := _fixed_text(raw.content, "title"):
        content = content | {"title": f"{title}: {name}"}
    text = yaml_text(content)
    notes = [
        Note(f"its cell under {column} is empty, so {key_path(path)} is left out.", name)
        for path, column in empty.items()
    ]
    return replace(
        raw,
        content=content,
        text=text,
        label=f"test '{name}'",
        title=name,
        source=replace(raw.source, sha256=sha256(text.encode(errors="replace")).hexdigest()),
        notes=(*raw.notes, *notes),
    )


def _site_positions(sheet: SheetTable) -> list[int]:
    if sheet.keys.site is not None:
        return [sheet.positions[column] for column in sheet.keys.site]
    headings = map(fold, sheet.header.cells)
    return [place for place, name in enumerate(headings) if _HEADING_OF_A_SITE.fullmatch(name)]


def _shown_cells(sheet: SheetTable, row: Row) -> dict[str, str | float]:
    """The row by heading. Its numbers are read, but not names such as 007 that look like them."""
    names = {sheet.positions[column] for column in sheet.keys.name} | {*_site_positions(sheet)}
    cells: dict[str, str | float] = {}
    for position, name in enumerate(sheet.header.cells):
        heading = name if name and name not in cells else f"{name} column {position + 1}".strip()
        if unit := sheet.unit_row.cell(position).strip("()[]"):
            heading += f" ({unit})"
        cells[heading] = text = sheet.text(row, position)
        if looks_numeric(text) and position not in names and not re.match(r"0\d|\d{10}", text):
            with suppress(InputError):
                cells[heading] = plain_number(sheet, position, text)
    return cells
