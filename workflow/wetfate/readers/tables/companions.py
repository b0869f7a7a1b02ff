"""Finding the columns that speak of another: those of its units, its basis and its remarks."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import mode
from unicodedata import normalize

from wetfate.readers.description.fields import SampledFile, TableFile
from wetfate.readers.tables.column_units import UnitCells
from wetfate.readers.tables.columns import VALUE
from wetfate.readers.tables.headers import find_header, without_brackets
from wetfate.readers.tables.marks import is_missing
from wetfate.readers.tables.numbers import looks_numeric
from wetfate.readers.tables.table import NO_ROW, FileTable, Row
from wetfate.readers.units.spellings import split_basis

_UNIT_WORDS = {"unit", "units", "uom", "einheit", "unité", "unite", "unidad", "eenheid", "enhet"}
_BASIS_WORDS = {"speciation"}
_REMARK_WORDS = {"remark", "remarks", "rmk", "qualifier", "qualifiers", "qual", "flag", "condition"}
# Words that do not tell one column of a table from another.
_FILLERS = {"measure", "value", "code", "cd", "name", "text", "va", "of", "lab", "reported"}
# The readings of a long table, whose companions may stand anywhere.
_RESULT_WORDS = {"result", "results", "value", "conc", "concentration"}
_QUALIFYING_WORDS = {"detection", "method", "parameter", "parm", "param"}
_WORD = re.compile(r"[A-Z]?[a-zé]+\d*|[A-Z]+\d*(?![a-z])|\d+")
_CONCENTRATION_UNIT = re.compile(r"[mµμun]?(?:g|mol)(?: \w+)?/l(?: as \w+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Companions:
    """The positions, from 0, of the columns that speak of the chosen ones."""

    header: Row
    units: dict[int, int]  # by the chosen column's place
    follows_readings: bool  # whether their units stand right after them
    basis: int | None  # of the readings, as the Water Quality Portal gives it
    limit: int | None  # the place of the chosen column of limits, which share that basis
    remark: int | None  # on the readings, if the description names none

    @property
    def positions(self) -> list[int]:
        """The columns whose cells `unit_cells` needs."""
        return [*self.units.values(), *([] if self.basis is None else [self.basis])]

    def unit_cells(self, columns: Sequence[list[str]]) -> dict[int, UnitCells]:
        """The unit of each row by chosen column, from the cells at `positions`."""
        unit_cells = {}
        for (which, position), cells in zip(self.units.items(), columns, strict=False):
            name = self.header.cell(position) or position + 1
            has_bases = which in (VALUE, self.limit) and self.basis is not None
            unit_cells[which] = UnitCells(
                name=name,
                cells=_with_bases(cells, columns[-1]) if has_bases else cells,
                is_own=which == VALUE and self.follows_readings,
            )
        return unit_cells


def find_companions(
    table: FileTable,
    form: TableFile,
    header: Row | None,
    positions: Mapping[int, int],
    limit: int | None = None,
) -> Companions:
    """The companions of the columns of numbers at `positions`, which go by their places."""
    header = header or _row_of_names(table, positions[VALUE])
    unit_positions = {
        which: _unit_column(table, header, position) for which, position in positions.items()
    }
    if form.unit_column:
        _, (unit_positions[VALUE],) = find_header(table, (form.unit_column,))
    # A limit without a column of its own follows its reading anyway.
    units = {
        which: position
        for which, position in unit_positions.items()
        if position is not None and (which == VALUE or position != unit_positions[VALUE])
    }
    remark = None
    if isinstance(form, SampledFile) and not form.remark:
        remark = _companion(header, positions[VALUE], _REMARK_WORDS, may_be_shared=False)
    basis = _companion(header, positions[VALUE], _BASIS_WORDS, may_be_shared=True)
    return Companions(
        header=header,
        units=units,
        follows_readings=unit_positions[VALUE] == positions[VALUE] + 1,
        basis=basis,
        limit=limit,
        remark=remark,
    )


def _row_of_names(table: FileTable, position: int) -> Row:
    """The row just above a column's first number, for columns that are given by position."""
    above = NO_ROW
    for row in table.top:
        if looks_numeric(row.cell(position)):
            break
        if not any(cell[:1].isdigit() for cell in row.cells):
            above = row
    return above


def _unit_column(table: FileTable, header: Row, position: int) -> int | None:
    named = _companion(header, position, _UNIT_WORDS, may_be_shared=True)
    if named is not None:
        return named
    # Whatever its heading, a column of mg/L right after the numbers is theirs.
    beside = (row.cell(position + 1) for row in table.top if looks_numeric(row.cell(position)))
    return position + 1 if any(map(_CONCENTRATION_UNIT.fullmatch, beside)) else None


def _with_bases(units: Sequence[str], bases: Sequence[str]) -> list[str]:
    """Each unit with its row's basis. A non-detect may have only a basis, and the usual unit."""
    usual = mode([unit for unit in units if not is_missing(unit)] or [""])
    return [
        _with_basis(usual if is_missing(unit) and not is_missing(basis) else unit, basis)
        for unit, basis in zip(units, bases, strict=True)
    ]


def _with_basis(unit: str, basis: str) -> str:
    if is_missing(unit) or is_missing(basis) or split_basis(unit)[1]:
        return unit
    return f"{unit} as {basis.removeprefix('as ')}"


def _companion(header: Row, position: int, words: set[str], *, may_be_shared: bool) -> int | None:
    """The column headed by one of `words` that names this one, or else that names none.

    Of the second sort, one that `may_be_shared` serves the whole table if it is the only one.
    """
    own_words = _words(header.cell(position))
    subject = own_words - _FILLERS
    subjects = {
        other: _words(name) - words - _FILLERS
        for other, name in enumerate(header.cells)
        if other != position and _words(name) & words
    }
    for other, other_subject in subjects.items():
        if subject and subject in (other_subject, other_subject - _QUALIFYING_WORDS):
            return other

    general = [
        other
        for other, other_subject in subjects.items()
        if other_subject <= _RESULT_WORDS | _QUALIFYING_WORDS
    ]
    following = position + 1
    all_subjects = [_words(name) - _FILLERS for name in header.cells]
    if following in general or (following in subjects and subjects[following] not in all_subjects):
        return following
    has_own_unit = without_brackets(header.cell(position)) != header.cell(position)
    serves_this_column = (may_be_shared and not has_own_unit) or bool(own_words & _RESULT_WORDS)
    if len(general) == 1 and serves_this_column:
        return general[0]
    return None


def _words(heading: str) -> set[str]:
    """The words of a heading such as 'ResultMeasure/MeasureUnitCode', in lower case."""
    name = without_brackets(normalize("NFKC", heading))
    return {word.lower() for word in _WORD.findall(name)}
