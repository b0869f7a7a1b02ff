"""All datasets side by side: a row for each tracer curve, and one for a dataset of another kind."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from wetfate.core.flags import Flag
from wetfate.core.quantities import QUANTITIES
from wetfate.readers.field_sheet.records import SheetTest
from wetfate.report.headline import ComparedRow, Headline, KeyNumber
from wetfate.report.render import render
from wetfate.report.result_columns import (
    Cells,
    by_column,
    leading_row,
    number_cells,
    row_of,
    with_sheet_cells,
)

# The first columns of results/datasets.csv, where they have a value. Others follow as they occur.
COLUMNS = (
    "dataset",
    "kind",
    "tracer",
    "station",
    "recovery",
    "mean_time",
    "tanks",
    "peclet",
    "volumetric_efficiency",
    "model",
    "area",
    "dispersion",
    "storage_area",
    "exchange_rate",
    "warnings",
    "flag",
    "discharge",
    "removal",
    "decay_rate",
    "half_life",
    "concentration",
    "inflow_mass",
    "outflow_mass",
    "conversion",
    "areal_rate",
    "transformation_rate",
    "inventory",
    "residence_time",
    "oxygen_depth",
    "oxygen_uptake",
    "carbon_burial",
    "arsenite_release",
    "arsenic_burial",
    "uptake_length",
    "uptake_velocity",
    "k600",
    "reaeration_rate",
)


@dataclass(frozen=True)
class ComparisonEntry:
    """One row of the comparison, with the dataset that it is from."""

    dataset: str
    headline: Headline
    row: ComparedRow
    test: SheetTest | None = None  # if the dataset is a row of a field sheet

    @property
    def warnings(self) -> int:
        """The number of the dataset's warnings, its doubts among them."""
        return len(self.headline.doubts) + len(self.headline.warnings)

    @property
    def flags(self) -> list[str]:
        """The row's own flags, and `doubtful` with its causes if any of its numbers is."""
        flags = list(self.row.flags)
        if self.row.synthetic:
            flags.append(Flag.SYNTHETIC.value)
        for number in (*self.row.numbers.values(), *self.key_numbers.values()):
            if number.doubtful:
                flags += [*self._causes(number), Flag.DOUBTFUL.value]
        return list(dict.fromkeys(flags))

    def _causes(self, number: KeyNumber) -> Sequence[str]:
        """The flags that a doubt names; and all of them if none does, so that no cause is lost."""
        named = [doubt.cause for doubt in self.headline.doubts if doubt.cause in number.flags]
        return named or number.flags

    @property
    def names(self) -> dict[str, str]:
        """What the row is of, by the heading on the page."""
        row = self.row
        return {"Solute": row.tracer, "Place": row.station, "Model": row.model_label}

    @property
    def key_numbers(self) -> dict[str, KeyNumber]:
        """By column, those of the report that are of this row, or of no row if this one leads."""
        leading = leading_row(self.headline)
        numbers = self.headline.key_numbers.numbers
        return by_column(x for x in numbers if (row_of(x, self.headline) or leading) is self.row)

    @property
    def cells(self) -> Cells:
        """The row of datasets.csv by column, in SI units."""
        cells: Cells = {
            "dataset": self.dataset,
            "kind": self.headline.kind,
            "tracer": self.row.tracer,
            "station": self.row.station,
            "model": self.row.model,
            "warnings": self.warnings,
            "flag": ";".join(self.flags),
            "date": self.headline.date or (self.test.date if self.test else ""),
        }
        numbers = dict(self.row.numbers)
        for column, number in self.key_numbers.items():
            # A compared column keeps its meaning, which has no extended tail.
            differs = column in numbers and numbers[column].value != number.value
            numbers[f"{column}_reported" if differs else column] = number
        for column, number in numbers.items():
            cells |= number_cells(column, number)
        return cells


@dataclass(frozen=True)
class KindTable:
    """The rows of one kind of dataset, with only the columns that they use."""

    kind: str
    entries: Sequence[ComparisonEntry]

    @cached_property
    def titles(self) -> dict[str, str]:
        """Each dataset's title by its name; or that name, where several share the title."""
        titles = {entry.dataset: entry.headline.title for entry in self.entries}
        uses = Counter(titles.values())
        return {name: title if uses[title] == 1 else name for name, title in titles.items()}

    @cached_property
    def name_headings(self) -> list[str]:
        """The headings of the columns that say what a row is of."""
        headings = self.entries[0].names
        return [name for name in headings if any(entry.names[name] for entry in self.entries)]

    @cached_property
    def number_headings(self) -> dict[str, str]:
        """The headings of the numbers, by their column."""
        labels = {
            column: QUANTITIES[column].label if column in QUANTITIES else number.label
            for entry in self.entries
            for column, number in entry.row.numbers.items()
        }
        return {column: labels[column] for column in COLUMNS if column in labels}


def comparison_entries(
    headlines: Mapping[str, Headline], tests: Mapping[str, SheetTest] | None = None
) -> list[ComparisonEntry]:
    """Every row of the comparison, from the headline of each dataset by its name."""
    return [
        ComparisonEntry(name, headline, row, (tests or {}).get(name))
        for name, headline in headlines.items()
        for row in headline.compared
    ]


def comparison_table(
    entries: Sequence[ComparisonEntry],
) -> tuple[list[str], list[list[str | float]]]:
    """The header and the rows of datasets.csv, with no empty column."""
    sheet_rows = [entry.test.cells if entry.test else {} for entry in entries]
    header, rows = with_sheet_cells([entry.cells for entry in entries], sheet_rows, COLUMNS)
    return header or ["dataset"], rows


def comparison_page(entries: Sequence[ComparisonEntry]) -> str:
    """The HTML of the comparison, with a table for each kind of dataset."""
    by_kind: dict[str, list[ComparisonEntry]] = {}
    for entry in entries:
        by_kind.setdefault(entry.headline.kind, []).append(entry)
    tables = [KindTable(kind, of_kind) for kind, of_kind in by_kind.items()]
    return render("comparison.html", tables=tables)
