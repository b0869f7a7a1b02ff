"""Text files whose cells are set apart by commas, tabs, semicolons, bars or spaces."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, islice

from wetfate.core.errors import InputError
from wetfate.readers.description.fields import TableFile
from wetfate.readers.sources.text import lines_of
from wetfate.readers.tables.spaced_headers import aligned_headers
from wetfate.readers.tables.table import BLOCK_ROWS, TOP_ROWS, Block, FileTable, Row, RowsInBlocks

_DELIMITERS = "\t;|,"  # a comma is last, as it may also be a decimal mark
# A line such as '0,5  12,25', whose commas are no delimiters.
_SPACED_DECIMAL_COMMAS = re.compile(r"\s*[-+]?\d+(,\d+)?([eE][-+]?\d+)?(\s+[-+]?\d[\d,eE+-]*)+\s*")
_ONE_NUMBER_WITH_COMMA = re.compile(r"\s*[-+<>]?\d+,\d+\s*")
# A cell that is one number, one date or one time, and not a piece of several.
_WHOLE_VALUE = re.compile(
    r"[-+<>]?(\d+([.,]\d+)?|\d{1,3}(,\d{3})+\.\d+|\d{1,3}(\.\d{3})+,\d+)([eE][-+]?\d+)?"
    r"|(\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4},?[ T]*)?(\d+:\d\d(:\d\d([.,]\d+)?)? ?[A-Za-z]{0,4})?"
)
# Enough lines that data outnumber even the longest heading.
_LINES_SEARCHED = 3 * TOP_ROWS
# The delimiter is judged on this many lines from their middle, and as many from their end.
_LINES_SAMPLED = 40


def read_delimited(raw: bytes, name: str, form: TableFile) -> FileTable:
    """The table in a text file, whose delimiter is worked out unless `form` gives it."""
    lines = partial(lines_of, raw, name, form.encoding)
    delimiter = _find_delimiter(lines, form)
    split_rows = RowsInBlocks(lambda: _split_blocks(lines(), name, delimiter))
    headers: dict[int, Row] = {}
    if delimiter == " ":
        top = list(islice(split_rows(), TOP_ROWS))
        headers = aligned_headers(top, list(islice(lines(), top[-1].number if top else 0)))

    def rows() -> Iterator[Row]:
        return (headers.get(row.number, row) for row in split_rows())

    return FileTable(name=name, rows=rows if headers else split_rows, delimiter=delimiter)


def _find_delimiter(lines: Callable[[], Iterator[str]], form: TableFile) -> str:
    """The user's delimiter, else the one in Excel's first line 'sep=;', else the evident one."""
    declared = re.fullmatch(r"sep=(.)", next(lines(), ""), re.IGNORECASE)
    if form.delimiter:
        return form.delimiter
    if declared:
        return declared[1]
    first_row, last_row = form.rows or (1, _LINES_SEARCHED)
    last_row = min(last_row, first_row + _LINES_SEARCHED)
    return _evident_delimiter(list(islice(lines(), first_row - 1, last_row)), form.decimal)


def _evident_delimiter(lines: list[str], decimal: str | None) -> str:
    """Of the delimiters in most lines with a digit, the one that leaves their values whole."""
    with_digits = [line for line in lines if re.search(r"\d", line) and not line.startswith("#")]
    middle = len(with_digits) // 2
    sample = with_digits[-_LINES_SAMPLED:] + with_digits[middle : middle + _LINES_SAMPLED]
    # Quoted text may hold any character, so a letter stands in for it.
    sample = [re.sub(r'"[^"]*"', "q", line) for line in sample or lines[:1]]
    half = len(sample) / 2

    spaced = [line for line in sample if _SPACED_DECIMAL_COMMAS.fullmatch(line)]
    if sum("\t" not in line for line in spaced) > half:
        return " "
    if decimal == "," and sum(bool(_ONE_NUMBER_WITH_COMMA.fullmatch(x)) for x in sample) > half:
        return ";"  # the file has one column, and any other delimiter leaves it whole
    candidates = [x for x in _DELIMITERS if sum(x in line.strip() for line in sample) > half]
    if not candidates:
        return " "
    likeliest = candidates[0]
    opens_with_values = sum(bool(_WHOLE_VALUE.fullmatch(_first_cell(x, likeliest))) for x in sample)
    if opens_with_values > half or _divides_a_header(lines, likeliest):
        return likeliest
    # It may only stand in comments. Spaces stand in every date, so they are a last resort.
    if not any(_characters_in_values(sample, delimiter) for delimiter in candidates):
        candidates.append(" ")
    return max(candidates, key=lambda delimiter: _characters_in_values(sample, delimiter))


def _first_cell(line: str, delimiter: str) -> str:
    """The first cell that is not empty, or else the line."""
    return next(filter(None, map(str.strip, line.split(delimiter))), line)


def _characters_in_values(lines: Sequence[str], delimiter: str) -> int:
    """How much of these lines a delimiter turns into whole numbers, dates and times."""
    cells = (cell.strip() for line in lines for cell in line.split(delimiter))
    return sum(len(cell) for cell in cells if _WHOLE_VALUE.fullmatch(cell))


def _divides_a_header(lines: Sequence[str], delimiter: str) -> bool:
    """Whether a line without values has this delimiter as often as the last line that has it."""
    last_line = next(line for line in reversed(lines) if delimiter in line)
    return any(
        line.count(delimiter) == last_line.count(delimiter)
        and not any(_characters_in_values([line], other) for other in _DELIMITERS)
        and not line[:1].isdigit()
        for line in lines[:TOP_ROWS]
    )


def _split_blocks(lines: Iterator[str], name: str, delimiter: str) -> Iterator[Block]:
    """The rows, each numbered by the line on which it starts. Those above a fault come first."""
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    row_number = 1
    while True:
        rows, line_count, fault = _next_rows(lines, delimiter)
        if line_count == len(rows):
            if rows:
                yield Block(range(row_number, row_number + len(rows)), rows)
            row_number += len(rows)
        else:
            for cells in rows:
                line_breaks = sum(cell.count("\n") for cell in cells)
                if line_breaks and _swallows_data(cells, delimiter):
                    raise _unclosed_quote(name, row_number)
                yield Block([row_number], [cells])
                row_number += 1 + line_breaks
        if fault:
            raise fault if isinstance(fault, InputError) else _unclosed_quote(name, row_number)
        if len(rows) < BLOCK_ROWS:
            return


def _next_rows(
    lines: Iterator[str], delimiter: str
) -> tuple[list[list[str]], int, Exception | None]:
    """The cells of a block of rows, the count of their lines, and any fault that ended it."""
    some: list[str] = []
    fault: Exception | None = None
    try:
        some.extend(islice(lines, BLOCK_ROWS))
    except InputError as error:
        fault = error
    if delimiter != " " and '"' not in "".join(some):  # this takes half the time of `csv`
        return [line.split(delimiter) for line in some], len(some), fault

    # A quoted cell may run on into further lines.
    onwards = chain(some, _raising(fault) if fault else lines)
    ended = (_closed(x, delimiter) + "\n" if x[:1] == "#" else x + "\n" for x in onwards)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    try:
        rows.extend(islice(reader, BLOCK_ROWS))
    except (csv.Error, InputError) as error:
        fault = error
    return rows, reader.line_num, fault


def _raising(fault: Exception) -> Iterator[str]:
    """Lines that end at once in a fault."""
    yield from ()
    raise fault


def _closed(comment: str, delimiter: str) -> str:
    """A line that starts with #, without its quotes if one would swallow the lines below it.

    Otherwise they stay, as a HOBO's header starts with the # of its record numbers.
    """
    try:
        next(csv.reader([comment], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        return comment.replace('"', "")
    return comment


def _swallows_data(cells: list[str], delimiter: str) -> bool:
    """Whether a quoted cell runs on over lines that look like rows of data."""
    further_lines = [line for cell in cells for line in cell.split("\n")[1:]]
    return any(delimiter in line and re.match(r"\s*[-+]?\d", line) for line in further_lines)


def _unclosed_quote(name: str, row_number: int) -> InputError:
    return InputError(f'{name}, row {row_number}: a quote (") opens and is not closed.')
