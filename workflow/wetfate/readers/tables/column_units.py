"""Bringing a column into the unit of the description, by what its file says of each row."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from typing import NamedTuple

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.flags import Flag
from wetfate.core.formatting import listed, number
from wetfate.core.records import Array, Note
from wetfate.core.suspicions import Suspicion
from wetfate.readers.interpretation import Interpretation
from wetfate.readers.tables.headers import Heading
from wetfate.readers.tables.marks import is_missing
from wetfate.readers.tables.row_notes import brief_runs
from wetfate.readers.tables.stated_units import (
    are_alike,
    are_other_signals,
    as_written,
    basis_in_heading,
    conversion,
    disagreement,
    is_same_scale,
    unit_in_heading,
)
from wetfate.readers.units.conversion import is_unit
from wetfate.readers.units.spellings import split_basis
from wetfate.readers.units.substances import Substance

# The substance of a whole column, or of each of its rows. Times and flows have none.
RowSubstances = Substance | Sequence[Substance] | None


class UnitCells(NamedTuple):
    """A column that gives the unit of each row of another."""

    name: int | str
    cells: list[str]
    is_own: bool  # false if it might instead belong to another column of the table


class Scaling(NamedTuple):
    """For each row, what turns its number into one in the unit of the description."""

    factor: Array
    offset: Array

    def applied_to(self, values: Array) -> Array:
        """The values in the unit of the description."""
        return values * self.factor + self.offset


class _Group(NamedTuple):
    """Rows of one substance, of which the file states one unit. That may be empty."""

    stated: str
    substance: Substance
    rows: list[int] | range


@dataclass(frozen=True)
class ColumnUnits:
    """What a file says of the units of one column. Its methods add to `notes`."""

    file: str
    column: int | str
    heading: Heading
    unit_cells: UnitCells | None
    row_numbers: Sequence[int]
    notes: list[Note]
    interpretation: Interpretation

    def to_declared(self, unit: str, substances: RowSubstances) -> Scaling:
        """The scaling into the `unit` that the description gives for this column.

        Rows in other units than the rest are converted. If the file gives them all another, the
        description stands, and the results are in doubt.
        """
        groups = self._groups(unit, substances)
        if substances is not None:
            # Rows that state nothing, as non-detects often do, follow those that state a unit.
            for group in [group for group in groups if group.stated] or groups:
                is_only_stated = split_basis(group.stated)[1] and not split_basis(unit)[1]
                group.substance.meet(group.stated if is_only_stated else unit)

        ratios = {group.stated: _conflict(group, unit) for group in groups}
        conflicts = {stated: ratio for stated, ratio in ratios.items() if ratio}
        scaling = _unscaled(len(self.row_numbers))
        if len(ratios) > 1 or not conflicts:
            for group in groups:
                self._convert(group, unit, scaling)
        if len(conflicts) == len(ratios) and self._suspect(conflicts, unit):
            for group in groups:
                self._convert(group, unit, scaling)
        return scaling

    def to_unit_of_readings(self, unit: str, substances: RowSubstances, readings: Scaling) -> Array:
        """The factors into `unit` for limits or errors, which otherwise follow their `readings`."""
        scaling = Scaling(readings.factor.copy(), readings.offset.copy())
        for group in self._groups(unit, substances):
            self._convert(group, unit, scaling)
        return scaling.factor

    def _groups(self, unit: str, substances: RowSubstances) -> list[_Group]:
        """The rows by their substance and their stated unit, the largest group first."""
        in_heading = unit_in_heading(self.heading, unit)
        basis = basis_in_heading(self.heading) if substances is not None else ""
        if basis and not in_heading:
            in_heading = f"{split_basis(unit)[0]} as {basis}"
        stated_by_cell = self._stated_by_cell(unit, basis)
        count = len(self.row_numbers)
        if not isinstance(substances, Sequence):
            if not stated_by_cell:
                return [_Group(in_heading, substances or Substance(), range(count))]
            substances = [substances or Substance()] * count

        cells = self.unit_cells.cells if self.unit_cells else [""] * count
        rows = defaultdict(list)
        for index, (cell, substance) in enumerate(zip(cells, substances, strict=True)):
            rows[stated_by_cell.get(cell, in_heading), substance].append(index)
        groups = [_Group(stated, substance, rows[stated, substance]) for stated, substance in rows]
        return sorted(groups, key=lambda group: -len(group.rows))

    def _stated_by_cell(self, unit: str, basis: str) -> dict[str, str]:
        """The unit that each text in the column of units means. None do, if it is of another."""
        if not self.unit_cells:
            return {}
        texts = [cell for cell in Counter(self.unit_cells.cells) if not is_missing(cell)]
        stated = {cell: as_written(cell) for cell in texts}
        alike = {cell: text for cell, text in stated.items() if are_alike(text, unit)}
        if not alike:
            # A single letter is more likely the name of a treatment unit.
            units = {cell: text for cell, text in stated.items() if len(text) > 1 and is_unit(text)}
            if self.unit_cells.is_own:
                return units
            return {cell: text for cell, text in units.items() if are_other_signals(text, unit)}
        for cell in texts:
            if cell not in alike:
                self._reject(cell, unit)
        return {
            cell: f"{text} as {basis}" if basis and not split_basis(text)[1] else text
            for cell, text in alike.items()
        }

    def _reject(self, cell: str, unit: str) -> None:
        """Refuse rows in a unit of another kind, and doubt those in one that cannot be read."""
        assert self.unit_cells is not None
        pairs = zip(self.row_numbers, self.unit_cells.cells, strict=True)
        rows = brief_runs([row_number for row_number, text in pairs if text == cell])
        seen = f"column {self.unit_cells.name!r} says '{cell}' in {rows}"
        if is_unit(cell):
            raise InputError(
                f"{self.file}: {seen}, which does not convert to {unit}. Correct it, or exclude "
                "such rows with 'where'."
            )
        self.interpretation.doubt(
            Suspicion(
                Flag.UNIT_CONFLICT,
                f"{seen}, which is not a known unit. They are read as {unit}. Correct the file, "
                "or if that is right add this key.",
                subject=self.file,
                remedy="ignore_stated_units: true",
                column=str(self.column),
            )
        )

    def _convert(self, group: _Group, unit: str, scaling: Scaling) -> None:
        """Set the scaling of a group's rows from its stated unit, if it has one."""
        if not group.stated:
            return
        if disagreement(group.stated, unit, group.substance) is None:
            scaling.factor[group.rows] = 1.0
            return
        rows = brief_runs([self.row_numbers[index] for index in group.rows])
        seen = f"column {self.column!r} is in {group.stated} in {rows}"
        try:
            factor, offset = conversion(group.stated, unit, group.substance)
        except InputError as error:
            raise InputError(f"{self.file}: {seen}: {error}") from None
        scaling.factor[group.rows] = factor
        scaling.offset[group.rows] = offset
        basis = "" if split_basis(unit)[1] else group.substance.basis
        target = f"{unit} as {basis}" if basis else unit
        self.notes.append(Note(f"{seen}, and is converted to {target}.", self.file))

    def _suspect(self, conflicts: dict[str, float], unit: str) -> bool:
        """Whether to take the file's unit, where it agrees with the description in no row."""
        ratio = max(conflicts.values())
        commonest = next(iter(conflicts))
        if len(conflicts) > 1:
            text = (
                f"the rows of column {self.column!r} say {listed(list(conflicts))}, and none says "
                f"{unit}. Each was converted. Check that this is the right column."
            )
        else:
            is_in_cells = self.unit_cells and not unit_in_heading(self.heading, unit)
            source = "the unit beside" if is_in_cells else "the heading of"
            factor = f", which differs by a factor of {number(ratio)}" if isfinite(ratio) else ""
            text = (
                f"{source} column {self.column!r} says {commonest}, but it is read as "
                f"{unit}{factor}. If the file is wrong, add ignore_stated_units: true."
            )
        # Rows in several units are converted as it is, and another kind of unit cannot be.
        can_convert = len(conflicts) == 1 and isfinite(ratio)
        suspicion = Suspicion(
            Flag.UNIT_CONFLICT,
            text,
            {f"In {commonest}": True} if can_convert else {},
            subject=self.file,
            remedy=f"unit: {commonest}",
            column=str(self.column),
        )
        return self.interpretation.choose(False, suspicion)


def _conflict(group: _Group, unit: str) -> float | None:
    """The factor by which a group's stated unit contradicts `unit`, or None if it does not."""
    if not group.stated:
        return None
    ratio = disagreement(group.stated, unit, group.substance)
    only_adds_a_basis = not split_basis(unit)[1] and is_same_scale(group.stated, unit)
    if ratio and isfinite(ratio) and only_adds_a_basis:
        return None
    return ratio


def _unscaled(count: int) -> Scaling:
    return Scaling(factor=np.ones(count), offset=np.zeros(count))
