"""Finding a table's header, and reading the names and units in it."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import pairwise, takewhile
from string import ascii_uppercase
from typing import NamedTuple

from wetfate.core.errors import InputError, did_you_mean
from wetfate.readers.sources.text import spellings
from wetfate.readers.tables.numbers import looks_numeric
from wetfate.readers.tables.table import NO_ROW, FileTable, Row

BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]")
_UP_TO_CLOSING_BRACKET = re.compile(r"[(\[].*?[)\]]")
_AFTER_NAME = re.compile(r"\s*[,(\[].*", re.DOTALL)  # its unit, its zone or a serial number
_MOST_NAMES_QUOTED = 40  # in a message
_ROWS_CHECKED_FOR_NAMES = 50


class Heading(NamedTuple):
    """What a file says above a column."""

    name: str
    below: str = ""  # between the name and the data, where loggers put the unit

    @property
    def unit_candidates(self) -> list[str]:
        """The texts that may be its unit: one below, any in brackets, and the last word."""
        words = re.split(r"[ ,_]+", BRACKETED.sub("", self.name).strip())
        candidates = [self.below.strip("()[]"), *BRACKETED.findall(self.name), words[-1]]
        # These letters name a probe or an axis more often than an ampere or a year.
        return [text.strip() for text in candidates if text.strip() not in ("", "A", "y", "Y")]


def find_header(
    table: FileTable, wanted: tuple[int | str, ...]
) -> tuple[Row | None, tuple[int, ...]]:
    """The first row that has every wanted name, and each wanted column's position from 0.

    A column is wanted by name, or by its position from 1. With no names there is no header.
    """
    if not table.top:
        raise InputError(f"{table.name}: is empty.")
    names = [column for column in wanted if isinstance(column, str)]
    if not names:
        return None, tuple(int(column) - 1 for column in wanted)
    for row in table.top:
        if all(_positions_of(name, row) for name in names):
            header = with_row_names(row, table.top)
            return header, tuple(_position_of(column, header, table.name) for column in wanted)
    if table.delimiter == " ":
        for row in table.top:
            if places := _places_by_word(wanted, row):
                return row, places
    for row in table.top:
        if whole_names := _with_whole_names(wanted, row):
            return find_header(table, whole_names)
    if all(_position_of_letter(name, table) for name in names):
        lettered = {name: _position_of_letter(name, table) for name in names}
        return find_header(table, tuple(lettered[x] if isinstance(x, str) else x for x in wanted))
    raise _no_such_column(table, names)


def _with_whole_names(wanted: tuple[int | str, ...], row: Row) -> tuple[int | str, ...]:
    """The columns, if each name is one heading, or its part before a comma or a bracket."""
    openings = Row(row.number, [_AFTER_NAME.sub("", cell) for cell in row.cells])
    whole: list[int | str] = []
    for column in wanted:
        if isinstance(column, int) or _positions_of(column, row):
            whole.append(column)
        elif len(positions := _positions_of(column, openings)) == 1:
            whole.append(row.cells[positions[0]])
        else:
            return ()
    return tuple(whole)


def _position_of_letter(name: str, table: FileTable) -> int:
    """The position, from 1, of a spreadsheet's column such as 'C'. It is 0 if it is none.

    A letter that is also a word in a heading may well mean that heading.
    """
    if not re.fullmatch("[A-Z]{1,2}", name):
        return 0
    rows_of_words = takewhile(lambda row: not any(map(looks_numeric, row.cells)), table.top)
    headings = (BRACKETED.sub("", cell) for row in rows_of_words for cell in row.cells)
    if any(name in re.split(r"[\s_,-]", heading) for heading in headings):
        return 0
    *first, last = (ascii_uppercase.index(letter) + 1 for letter in name)
    position = len(ascii_uppercase) * sum(first) + last
    return position if position <= max(len(row.cells) for row in table.top) else 0


def _places_by_word(wanted: tuple[int | str, ...], row: Row) -> tuple[int, ...]:
    """The positions, if each name is a word of just one heading, as 'Time' is of 'Time (min)'."""
    positions = []
    for column in wanted:
        if isinstance(column, int):
            positions.append(column - 1)
            continue
        words = [Row(row.number, cell.split()) for cell in row.cells]
        exact = [position for position, cell in enumerate(words) if column in cell.cells]
        loose = [position for position, cell in enumerate(words) if _positions_of(column, cell)]
        matches = exact or loose or _positions_of(column, row)
        if len(matches) != 1:
            return ()
        positions += matches
    return tuple(positions)


def _positions_of(name: str, row: Row) -> list[int]:
    """The cells that spell a name exactly, or else those that spell it loosely."""
    forms = folded_spellings(name)
    loose = [position for position, cell in enumerate(row.cells) if fold(cell) in forms]
    exact = [position for position in loose if row.cells[position] == name]
    return exact or loose


def _position_of(column: int | str, header: Row, file: str) -> int:
    if isinstance(column, int):
        return column - 1
    positions = _positions_of(column, header)
    if len(positions) > 1:
        choices = " or ".join(str(position + 1) for position in positions)
        raise InputError(
            f"{file}, row {header.number}: several columns are called '{column}'. Give a "
            f"position instead: {choices}."
        )
    return positions[0]


def _no_such_column(table: FileTable, names: Sequence[str]) -> InputError:
    """The error for a name that is absent from the row most like a header."""

    def likeness(row: Row) -> tuple[int, int]:
        names_matched = sum(bool(_positions_of(name, row)) for name in names)
        return names_matched, sum(map(bool, row.cells))

    rows_of_words = [row for row in table.top if not any(map(looks_numeric, row.cells))]
    likeliest = max(rows_of_words, key=likeness, default=NO_ROW)
    absent = next(name for name in names if not _positions_of(name, likeliest))
    if rows_of_words:
        quoted = ", ".join(f"'{cell}'" for cell in likeliest.cells[:_MOST_NAMES_QUOTED] if cell)
        hint = did_you_mean(absent, filter(None, likeliest.cells), otherwise="")
        seen = f"{hint} Row {likeliest.number} has: {quoted}.".lstrip()
    else:
        seen = "It has no header."
    if position := _position_of_letter(absent, table):
        seen += f" For the spreadsheet's column {absent}, write column: {position}."
    return InputError(
        f"{table.name}: has no column '{absent}'. {seen} "
        "Give one of its names, or a position counted from 1. If the file is not split into its "
        "columns, give its 'delimiter'."
    )


def headings_at(
    table: FileTable, header: Row | None, positions: Sequence[int], first_data_row: int
) -> list[Heading]:
    """The heading of each column, or an empty list if nothing stands above the data.

    Without a header, the names are those of the last row above that fills the first two columns.
    """
    above = [row for row in table.top if row.number < first_data_row]
    below = NO_ROW
    if header:
        below = next((row for row in above if row.number > header.number), NO_ROW)
    else:
        header = next((row for row in reversed(above) if all(map(row.cell, positions[:2]))), None)
    if not header:
        return []
    units = listed_units(table)
    names = [header.cell(position) for position in positions]
    return [
        Heading(name, units.get(name) or below.cell(position))
        for name, position in zip(names, positions, strict=True)
    ]


def listed_units(table: FileTable) -> dict[str, str]:
    """The units that a logger lists apart from its header, by the name of their channel.

    Solinst's CSV names each channel above the table, with its unit on the next line.
    """
    return table.units | {
        row.cells[0]: next_row.cells[0].removeprefix("UNIT:").strip()
        for row, next_row in pairwise(table.top)
        if next_row.cells[0].startswith("UNIT:")
    }


def column_key(header: Row, position: int) -> int | str:
    """What a description calls a column: its heading if no other has it, or its position from 1."""
    name = header.cell(position)
    return name if name and header.cells.count(name) == 1 else position + 1


def find_name(cell: str, names: Collection[str]) -> str | None:
    """The name that a cell spells, exactly or else loosely."""
    if cell in names:
        return cell
    return next((name for name in names if fold(cell) in folded_spellings(name)), None)


def without_brackets(heading: str) -> str:
    """A heading with a space in place of each bracket and what it holds, such as a unit."""
    return _UP_TO_CLOSING_BRACKET.sub(" ", heading)


def fold(name: str) -> str:
    """A name without case, spacing, a comment mark, or look-alikes such as the two letters mu."""
    lower_case = unicodedata.normalize("NFKC", name).casefold()
    words = lower_case.lstrip("#\ufeff").replace("_", " ").split()
    return " ".join(words)


@lru_cache(maxsize=256)
def folded_spellings(name: str) -> set[str]:
    """Every folded form that a name may have in a file of unknown code page."""
    return set(map(fold, spellings(name)))


def with_row_names(header: Row, rows: Sequence[Row]) -> Row:
    """The header, with an empty heading put first if the rows below start with R's row names.

    R starts each row with its name or number, and gives that column no heading.
    """
    body = [row.cells for row in rows if row.number > header.number][:_ROWS_CHECKED_FOR_NAMES]
    one_cell_wider = all(len(cells) == len(header.cells) + 1 for cells in body)
    last_column_is_used = any(cells[-1] for cells in body)
    if one_cell_wider and last_column_is_used and (_are_numbered(body) or _are_named(body)):
        return Row(header.number, ["", *header.cells])
    return header


def _are_numbered(body: list[list[str]]) -> bool:
    counts_from_one = all(cells[0] == str(number) for number, cells in enumerate(body, 1))
    # Whole numbers might instead be times, with the extra cell split off by a decimal comma.
    may_be_split = all(cells[-1].isdigit() and cells[-2].lstrip("-").isdigit() for cells in body)
    return counts_from_one and not may_be_split


def _are_named(body: list[list[str]]) -> bool:
    names = [cells[0] for cells in body]
    are_distinct = len(set(names)) == len(names)
    return are_distinct and not any(name[:1].isdigit() or name[:1] in "-+." for name in names)
