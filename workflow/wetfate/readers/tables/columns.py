"""The chosen columns of a table, as numbers, with every fault traced to its row."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.records import Array, Note
from wetfate.readers.description.fields import Measured, SampledFile, TableFile
from wetfate.readers.interpretation import Interpretation
from wetfate.readers.tables.censoring import check_upper_limits, mark_notes, read_marks
from wetfate.readers.tables.codes import ListedCodes, value_of
from wetfate.readers.tables.column_units import ColumnUnits, RowSubstances, Scaling, UnitCells
from wetfate.readers.tables.headers import Heading
from wetfate.readers.tables.labels import recurring_labels
from wetfate.readers.tables.marks import ABOVE_LIMIT, BELOW_LIMIT, MISSING_CODES, is_missing
from wetfate.readers.tables.numbers import CellError, evident_decimal_mark, parse_numbers
from wetfate.readers.tables.row_checks import unlisted_codes
from wetfate.readers.tables.table import FileTable, Row
from wetfate.readers.tables.tabular import is_tabular, not_a_table
from wetfate.readers.units.conversion import split_quantity, to_si
from wetfate.readers.units.substances import Substance

# The order of the chosen columns. Those of a laboratory's marks follow the labels.
KEY = 0  # a time, a place or a wavelength
VALUE = 1
FIRST_LABEL = 2

_SLICE = re.compile(r"(\d*[.,]?\d+) ?(?:-|–|—|to) ?(\d*[.,]?\d+)")


@dataclass(frozen=True)
class Columns:
    """The data rows of the chosen columns: a key, a value, any labels, then any marks.

    Methods take `which`, a column's place in that order, and `index`, a data row's place.
    """

    table: FileTable
    form: TableFile
    row_numbers: list[int]  # in the file
    names: tuple[int | str, ...]  # as in the description
    cells: list[list[str]]  # by column
    headings: list[Heading]  # empty if the file has none
    first_rows: list[Row]  # whole, as their other cells may show the decimal mark
    header: Row | None
    positions: tuple[int, ...]  # in the file, from 0
    notes: list[Note]
    interpretation: Interpretation
    unit_cells: dict[int, UnitCells] = field(default_factory=dict)  # by `which`

    @property
    def value_name(self) -> int | str:
        """The column of the readings, as the description names it."""
        return self.names[VALUE]

    @cached_property
    def unread_labels(self) -> dict[int | str, NDArray[np.object_]]:
        """The cells of each other column whose texts recur, as the names of stations do."""
        return recurring_labels(self.table, self.header, self.row_numbers, self.positions)

    def has_met(self, cause: Flag) -> bool:
        """Whether this file is under suspicion for a cause."""
        notes = [ambiguity.note for ambiguity in self.interpretation.met]
        return any(note.cause == cause and note.subject == self.table.name for note in notes)

    def texts(self, which: int) -> list[str]:
        """The cells of one column."""
        return self.cells[which]

    def numbers(self, which: int, *, signed: bool = True) -> Array:
        """The numbers in one column. Unless `signed`, a negative one is an error."""
        return self._numbers(which, self.texts(which), signed=signed)

    def measured(
        self, which: int, unit: str, substances: RowSubstances = None, *, signed: bool = True
    ) -> Array:
        """The numbers in one column in `unit`, checked against the units that the file states."""
        scaling = self._units(which).to_declared(unit, substances)
        is_place = which == KEY and not hasattr(self.form, "time")
        if is_place and any(map(_SLICE.fullmatch, self.texts(KEY))):
            return scaling.applied_to(self._middles_of_slices(signed=signed))
        return scaling.applied_to(self.numbers(which, signed=signed))

    def in_unit_of_readings(self, which: int, unit: str, substances: RowSubstances) -> Array:
        """The numbers in a column of errors, in the `unit` of the readings."""
        scaling = self._units(VALUE).to_declared(unit, substances)
        return self.numbers(which) * self._units(which).to_unit_of_readings(
            unit, substances, scaling
        )

    def readings(
        self, column: Measured, substances: RowSubstances = None, *, signed: bool = True
    ) -> tuple[Array, Array | None]:
        """The values in the unit of `column`, and their censoring if any is only a limit.

        That is -1 where the truth is below the limit, and 1 where above. It adds to the notes.
        """
        if not isinstance(self.form, SampledFile):
            return self.measured(VALUE, column.unit, substances, signed=signed), None

        remarks = self._mark_column("remark")
        with self.tracing_faults(VALUE):
            marked = read_marks(
                self.texts(VALUE),
                [""] * len(self.row_numbers) if remarks is None else self.texts(remarks),
                self.form,
            )
        scaling = self._units(VALUE).to_declared(column.unit, substances)
        texts = marked.numbers if all(marked.numbers) else [x or "0" for x in marked.numbers]
        numbers = self._numbers(VALUE, texts, signed=signed)
        values = scaling.applied_to(numbers)
        self.notes.extend(mark_notes(marked, self.table.name, self.value_name))
        if not marked.censoring.any():
            return values, None

        is_bare = np.array([not text for text in marked.numbers])
        # Some laboratories write a non-detect as zero, which is no limit.
        wants_limit = is_bare | ((marked.censoring == BELOW_LIMIT) & (numbers == 0))
        limits = self._limits(wants_limit, marked.censoring, column.unit, substances, scaling)
        self._require_limits(is_bare & np.isnan(limits), marked.censoring)
        values = np.where(np.isnan(limits), values, limits)
        with self.tracing_faults(VALUE):
            check_upper_limits(values, marked.censoring, is_bare)
        return values, marked.censoring

    def add_note(self, text: str) -> None:
        """Record a remark about this file, for the report."""
        self.notes.append(Note(text, self.table.name))

    def fault(self, index: int, which: int, message: str) -> InputError:
        """The error to raise for one cell, which names its file, row and column."""
        if not is_tabular(self.table):
            return not_a_table(self.table)
        row_number = self.row_numbers[index]
        return InputError(
            f"{self.table.name}, row {row_number}, column {self.names[which]!r}: {message}"
        )

    @contextmanager
    def tracing_faults(self, which: int) -> Iterator[None]:
        """A block in which a `CellError` in this column is given its file and row."""
        try:
            yield
        except CellError as error:
            raise self.fault(error.index, which, str(error)) from error

    def _middles_of_slices(self, *, signed: bool) -> Array:
        """The keys, of which some are spans such as the '2-5' of a slice of a core."""
        cells = self.texts(KEY)
        ends = [x.groups() if (x := _SLICE.fullmatch(cell)) else (cell, cell) for cell in cells]
        tops, bottoms = (
            self._numbers(KEY, list(x), signed=signed) for x in zip(*ends, strict=True)
        )
        self.add_note(f"each span in column {self.names[KEY]!r} is read as its middle.")
        return (tops + bottoms) / 2

    def _units(self, which: int) -> ColumnUnits:
        """What the file says of a column's units, which is nothing if the user has it ignored."""
        is_believed = not self.form.ignore_stated_units
        return ColumnUnits(
            file=self.table.name,
            column=self.names[which],
            heading=self.headings[which] if self.headings and is_believed else Heading(""),
            unit_cells=self.unit_cells.get(which) if is_believed else None,
            row_numbers=self.row_numbers,
            notes=self.notes,
            interpretation=self.interpretation,
        )

    def _mark_column(self, mark: str) -> int | None:
        """The place of the column of the 'remark' or the 'limit', if the description names one."""
        marks = list(self.form.marks) if isinstance(self.form, SampledFile) else []
        if mark not in marks:
            return None
        return len(self.cells) - len(marks) + marks.index(mark)

    def _limits(
        self,
        wanted: NDArray[np.bool_],
        censoring: Array,
        unit: str,
        substances: RowSubstances,
        scaling: Scaling,
    ) -> Array:
        """The limit of each `wanted` row in `unit`. It is NaN in others, or if there is none."""
        limits = np.full(len(wanted), np.nan)
        which = self._mark_column("limit")
        if which is not None and wanted.any():
            factors = self._units(which).to_unit_of_readings(unit, substances, scaling)
            return self._limits_in_column(which, wanted) * factors
        given = getattr(self.form, "detection_limit", None)
        if isinstance(given, str):
            for index in np.flatnonzero(wanted & (censoring == BELOW_LIMIT)).tolist():
                substance = substances[index] if isinstance(substances, Sequence) else substances
                limits[index] = self._given_limit(given, unit, substance or Substance())
        return limits

    def _limits_in_column(self, which: int, wanted: NDArray[np.bool_]) -> Array:
        """The numbers of the `wanted` rows in a column of limits, and NaN in the others."""
        codes = ListedCodes(self.form.missing)
        cells = [cell.lstrip("<> ") for cell in self.texts(which)]
        has_limit = wanted & np.array([not (is_missing(x) or x in codes) for x in cells])
        for suspect in unlisted_codes(cells, self.form, is_key=False):
            if suspect.is_certain and has_limit[suspect.place]:
                raise self._code_fault(suspect.place, which, cells[suspect.place])
        used = [cell if is_used else "0" for cell, is_used in zip(cells, has_limit, strict=True)]
        return np.where(has_limit, self._numbers(which, used, signed=False), np.nan)

    def _given_limit(self, text: str, unit: str, substance: Substance) -> float:
        try:
            value, given_unit = split_quantity(text, f"0.05 {unit}")
            if not given_unit:
                return to_si(text, unit)  # which only zero, or a ratio, may be
            return value * substance.size_of(given_unit, unit)
        except InputError as error:
            raise InputError(f"{self.table.name}: detection_limit: {error}") from None

    def _require_limits(self, lacks_limit: NDArray[np.bool_], censoring: Array) -> None:
        if not lacks_limit.any():
            return
        index = int(lacks_limit.argmax())
        which = self._mark_column("limit")
        is_above = censoring[index] == ABOVE_LIMIT
        if which is not None:
            advice = f"Fill it in, in column {self.names[which]!r}."
        elif is_above:
            advice = "Write it as in >100, or name a column of limits as 'detection_limit'."
        else:
            advice = "Add 'detection_limit', as a value or a {column}."
        kind = "over range" if is_above else "a non-detect"
        raise self.fault(index, VALUE, f"is {kind} without a limit. {advice}")

    def _code_fault(self, index: int, which: int, cell: str) -> InputError:
        codes = [*self.form.missing, cell]
        return self.fault(
            index,
            which,
            f"{cell} looks like a code for no reading. To skip such rows, write "
            f"missing: {codes}. If it is a reading, list it under 'not_missing'.",
        )

    def _numbers(self, which: int, cells: list[str], *, signed: bool) -> Array:
        with self.tracing_faults(which):
            values = parse_numbers(cells, self._decimal_mark(cells))
        # A key may well pass through -999, as seconds before an injection do.
        if which != KEY:
            readings = [value_of(code) for code in self.form.not_missing]
            is_code = np.isin(values, MISSING_CODES) & ~np.isin(values, readings)
            if is_code.any():
                index = int(is_code.argmax())
                raise self._code_fault(index, which, cells[index])
        if not signed and values.min() < 0:
            index = int((values < 0).argmax())
            raise self.fault(
                index, which, f"{values[index]:g} is negative, which it cannot be here."
            )
        return values

    def _decimal_mark(self, cells: list[str]) -> str | None:
        """The user's mark, else the column's, else that of other columns; None if in doubt."""
        if self.form.decimal:
            return self.form.decimal
        joined = "".join(cells)
        if "." not in joined and "," not in joined:
            return "."
        others = (column for column in self.cells if column != cells)
        first_cells = [cell for row in self.first_rows for cell in row.cells]
        for some_cells in (cells, *others, first_cells):
            if mark := evident_decimal_mark(some_cells):
                return mark
        # Semicolons are the delimiter where 1.234 may mean over a thousand.
        if self.table.delimiter == ";" or "," in joined:
            return None
        return "."
