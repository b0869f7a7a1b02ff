"""Estimates laid out as tables."""

from collections.abc import Collection, Iterable, Mapping

from wetfate.core.quantities import QUANTITIES
from wetfate.core.records import Estimate
from wetfate.report.display import Display, estimate_cell, heading_with_unit
from wetfate.report.render import Cell, Table

Entries = Mapping[str, Mapping[str, Estimate]]  # by label, and then by quantity


def by_column(
    caption: str,
    columns: Entries,
    display: Display,
    skip: Collection[str] = (),
    labels: Mapping[str, str] | None = None,
) -> Table:
    """A table with a column for each label and a row for each quantity.

    Any `labels` of quantities stand in for those of the glossary.
    """
    # The fullest column sets the order of the rows.
    fullest_first = sorted(columns.values(), key=len, reverse=True)
    quantities = dict.fromkeys(quantity for column in fullest_first for quantity in column)
    rows = [
        _cells(quantity, columns, display, (labels or {}).get(quantity, ""))
        for quantity in quantities
        if quantity not in skip
    ]
    return Table(caption, ["", *columns], rows)


def by_row(
    caption: str, rows: Entries, display: Display, quantities: Iterable[str], corner: str = ""
) -> Table:
    """A table with a row for each label, and a column for each of the quantities that any has."""
    present = [name for name in quantities if any(name in row for row in rows.values())]
    columns = [[Cell(corner), *map(Cell, rows)]]
    columns += [_cells(quantity, rows, display) for quantity in present]
    header, *body = (list(cells) for cells in zip(*columns, strict=True))
    return Table(caption, [cell.text for cell in header], body)


def _cells(quantity: str, entries: Entries, display: Display, label: str = "") -> list[Cell]:
    """The quantity's heading with its unit, and its value in each entry."""
    estimates = [entry.get(quantity) for entry in entries.values()]
    unit = display.unit(quantity)
    label = label or QUANTITIES[quantity].label
    heading = Cell(heading_with_unit(label, unit.name))
    values = [estimate_cell(estimate, unit.size) if estimate else Cell() for estimate in estimates]
    return [heading, *values]
