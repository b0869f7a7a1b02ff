"""Reading the series that a description names, with a record of every file and every remark."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.flags import Flag
from wetfate.core.quantities import QUANTITIES
from wetfate.core.records import Array, Line, Note, Source
from wetfate.core.suspicions import Suspicion
from wetfate.readers.description.fields import Description, Measured, TableFile, TimedFile
from wetfate.readers.description.raw import RawDescription
from wetfate.readers.description.report_settings import report_settings
from wetfate.readers.description.yaml_comments import cut_names
from wetfate.readers.interpretation import Ambiguity, Interpretation
from wetfate.readers.series.mixed_series import one_series
from wetfate.readers.series.samples import read_sample_rows
from wetfate.readers.sources.downloads import obtain
from wetfate.readers.tables.columns import FIRST_LABEL, KEY, VALUE, Columns
from wetfate.readers.tables.formats import read_table
from wetfate.readers.tables.headers import fold
from wetfate.readers.tables.selection import select_columns
from wetfate.readers.tables.table import FileTable
from wetfate.readers.time.dataset_clock import DatasetClock
from wetfate.readers.time.time_column import Origin, read_times
from wetfate.readers.time.time_zones import seconds_since, zone_named
from wetfate.readers.time.typed_times import is_offset_unsure, typed_time
from wetfate.readers.units.amounts import Substances
from wetfate.readers.units.substances import Substance


class SeriesRows(NamedTuple):
    """The rows of a series, in time order."""

    time: Array  # s since the origin
    value: Array  # in the file's own unit
    censoring: Array | None  # None if no reading is only a limit
    beside: Array | None  # another column of the same rows, such as the temperature
    heading: str  # what the file calls the values
    row: Array  # the number of each in the file


@dataclass
class ParsedFiles:
    """What all the readings of a dataset share, so that an alternative reads only its own file."""

    substances: Substances
    clock: DatasetClock | None = None
    checksums: dict[str, str] = field(default_factory=dict)
    tables: dict[tuple[object, ...], FileTable] = field(default_factory=dict)
    ambiguous: set[str] = field(default_factory=set)  # files whose tables will be needed again
    series: dict[str, tuple[SeriesRows, list[Ambiguity]]] = field(default_factory=dict)


class DatasetFiles:
    """The files of one dataset. Downloads are kept in a folder of their own."""

    def __init__(
        self,
        raw: RawDescription,
        description: Description,
        downloads: Path,
        parsed: ParsedFiles,
        interpretation: Interpretation,
    ) -> None:
        self.path = raw.label  # for messages
        self.substances = parsed.substances
        self.interpretation = interpretation
        self.zone = zone_named(description.timezone)
        self.notes: list[Note] = list(raw.notes)
        self._raw = raw
        self._description = description
        self._downloads = downloads
        self._parsed = parsed
        parsed.checksums.setdefault(raw.source.file, raw.source.sha256)
        self._clock = parsed.clock = parsed.clock or DatasetClock(self.zone)

    def provenance(self) -> dict[str, Any]:
        """The fields of `Described`. Call it last, when every file has been read."""
        description = self._description
        try:
            bases = self.substances.bases()
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None
        for name, basis in bases.items():
            self.notes.append(Note(f"its masses and concentrations are as {basis}.", name))
        return {
            "title": description.title or self._raw.title,
            "credit": description.credit,
            "origins": {kind: lines for kind, lines in description.origins if lines},
            "description": self._raw.text,
            "sources": tuple(Source(*source) for source in self._parsed.checksums.items()),
            "notes": tuple(dict.fromkeys(self.notes)),
            "bases": bases,
            "report": report_settings(description.report, self._raw.content),
        }

    @property
    def compound(self) -> Substance:
        """The substance of a kind of dataset that has one `compound`."""
        return self.substances[getattr(self._description, "compound", "")]

    def size_by_mass(self, unit: str, si_unit: str, compound: str) -> float:
        """The size of one `unit` of a compound in a unit of mass. Call it after reading it."""
        try:
            return self.substances[compound].to_mass(unit, si_unit)
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None

    def origin(self, text: str, key: str) -> Origin:
        """The time that `key` gives: a clock time, or seconds on the files' own elapsed scale."""
        self._clock.origin_key = self._clock.origin_key or key
        try:
            moment = typed_time(text, self.zone)
        except InputError as error:
            raise InputError(f"{self.path}: {key}: {error}") from None
        if isinstance(moment, datetime) and moment.tzinfo and is_offset_unsure(text, self.zone):
            suspicion = Suspicion(
                Flag.UNSURE_TIME_ZONE,
                f"'{text}' is read as a time in {moment.tzinfo}. If it is a span of time, give "
                "only its start, and the length of an injection as its 'duration'.",
                {"As the start of a span": moment.replace(tzinfo=None)},
                subject=key,
                remedy=f"{key.rpartition('.')[2]}: {moment.isoformat()}",
            )
            return self.interpretation.choose(moment, suspicion)
        return moment

    def since(self, origin: Origin, text: str, key: str) -> float:
        """The seconds from `origin` to another time of the description."""
        other = self.origin(text, key)
        if not isinstance(other, datetime):
            return other if isinstance(origin, datetime) else other - origin
        if not isinstance(origin, datetime):
            raise InputError(
                f"{self.path}: {key} is a clock time, so {self._clock.origin_key} must be one too."
            )
        return float(seconds_since(origin, [other], self.zone)[0])

    def readings(
        self,
        form: TimedFile,
        column: Measured,
        origin: Origin,
        *,
        is_flow: bool = False,
        may_reverse: bool = False,
        beside: Measured | None = None,
        substance: Substance | None = None,
    ) -> SeriesRows:
        """A column in its own unit, in time order, with the numbers of any column `beside` it.

        A flow is not negative unless it `may_reverse`. Its rows at one time may be parts to add up.
        """
        name = substance and substance.name
        request = repr((form, column, origin, is_flow, may_reverse, beside, name))
        trial = self.interpretation.trial
        if trial and request in self._parsed.series:
            rows, ambiguities = self._parsed.series[request]
            if all(ambiguity.note != trial[0] for ambiguity in ambiguities):
                return rows

        met_before = len(self.interpretation.met)
        key = form.time.column or column.column  # rows at a fixed interval have only readings
        measured = [beside.column] if beside else []
        labels = [label for label in (form.time.clock, form.time.counter, *measured) if label]
        columns = self.columns(form, key, column.column, *labels, measured=measured)
        start = self.since(origin, form.time.start, "time.start") if form.time.start else 0.0
        time = read_times(columns, form.time, origin, self._clock, start)
        signed = may_reverse or not is_flow
        samples = read_sample_rows(columns, time, column, substance, signed=signed)
        samples = one_series(columns, samples, is_timed=True, is_flow=is_flow)
        if not np.ptp(samples.x):
            raise columns.fault(0, KEY, "a series needs readings at two or more times.")
        last_label = FIRST_LABEL + len(labels) - 1
        rows = SeriesRows(
            time=samples.x,
            value=samples.value,
            censoring=samples.censoring,
            beside=columns.measured(last_label, beside.unit)[samples.index] if beside else None,
            heading=columns.headings[VALUE].name if columns.headings else "",
            row=np.array(columns.row_numbers, float)[samples.index],
        )
        self.notes += columns.notes
        if not trial:
            self._parsed.series[request] = rows, self.interpretation.met[met_before:]
        return rows

    def line(
        self,
        form: TableFile,
        key: Measured,
        value: Measured,
        axis: str,
        unit: str,
        *,
        signed: bool = True,
        substance: Substance | None = None,
    ) -> Line:
        """The `value` column against the `key`, in SI and ascending.

        `axis` is the key's quantity in the glossary, and `unit` the SI unit of the values.
        """
        columns = self.columns(form, key.column, value.column)
        coordinate = columns.measured(KEY, key.unit, signed=signed)
        converter = substance or Substance()
        coordinate *= converter.size_of(key.unit, QUANTITIES[axis].unit)
        samples = read_sample_rows(columns, coordinate, value, substance, signed=signed)
        samples = one_series(columns, samples)
        self.notes += columns.notes
        return samples.line(axis, unit, converter.size_of(value.unit, unit))

    def columns(
        self,
        form: TableFile,
        *names: int | str,
        keys: Collection[str] = (),
        measured: Collection[int | str] = (),
    ) -> Columns:
        """The data rows of a file's key, value and labels, as `select_columns` picks them."""
        return select_columns(
            self.table(form),
            form,
            *names,
            keys=keys,
            measured=measured,
            interpretation=self.interpretation,
        )

    def table(self, form: TableFile) -> FileTable:
        """The table in a file, which is downloaded if need be. Its checksum is recorded."""
        if form.file in self._raw.tables:
            table, self._parsed.checksums[form.file] = self._raw.tables[form.file]
            return table
        tables = self._parsed.tables
        key = (form.file, form.sheet, form.rows, form.delimiter, form.decimal, form.encoding)
        if key not in tables:
            # One file at a time is all that memory is sure to hold. Only those are kept that will
            # be read again under an alternative.
            self._parsed.ambiguous.update(x.note.subject for x in self.interpretation.met)
            for other in [x for x in tables if tables[x].name not in self._parsed.ambiguous]:
                del tables[other]
            tables[key], self._parsed.checksums[form.file] = self._raw.cache.parsed(
                self._locate(form.file), key, lambda raw: read_table(raw, form.file, form)
            )
            self._check_names_are_whole(tables[key])
        return tables[key]

    def _check_names_are_whole(self, table: FileTable) -> None:
        """Refuse a name that YAML cut short at its #, if the table has the whole of it."""
        for cut in cut_names(self._raw.text):
            marked_cells = (cell for row in table.top for cell in row.cells if "#" in cell)
            if fold(cut.whole) in map(fold, marked_cells):
                raise InputError(f"{self.path}, line {cut.line}: {cut}")

    def _locate(self, name: str) -> Path:
        """The path of a file that the description names."""
        folder = self._raw.folder
        if download := self._description.downloads.get(name):
            target = self._downloads / name
            obtain(download.url, download.sha256, f"{folder.resolve().name}/{name}", target)
            return target
        if not (folder / name).is_file():
            beside = {path.name for path in folder.iterdir() if path.is_file()}
            others = sorted({*beside, *self._raw.tables} - {self._raw.source.file})
            hint = did_you_mean(name, others) if others else "Copy it into that folder."
            raise InputError(f"{self.path}: there is no file '{name}' beside it. {hint}")
        return folder / name
