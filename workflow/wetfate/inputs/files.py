"""Reading the series that a description names, with a record of every file and every remark."""

from collections.abc import Sequence
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from wetfate.errors import InputError, did_you_mean
from wetfate.inputs.columns import Columns, select_columns
from wetfate.inputs.downloads import obtain
from wetfate.inputs.fields import Description, Measured, TableFile, TimedFile
from wetfate.inputs.tables import Table, read_table
from wetfate.inputs.text import read_bytes
from wetfate.inputs.times import (
    iso_time,
    localise,
    parse_clock,
    seconds_since,
    with_clocks,
    zone_named,
)
from wetfate.inputs.units import size_of, to_si
from wetfate.inputs.validation import validate
from wetfate.inputs.yaml_file import read_yaml
from wetfate.kinds import KINDS
from wetfate.phrases import counted
from wetfate.quantities import QUANTITIES
from wetfate.records import Array, Line, Note, Series, Source

Schema = TypeVar("Schema", bound=Description)


class DatasetFiles:
    """The files of one dataset. Downloads are kept in a folder of their own."""

    def __init__(self, path: Path, text: str, description: Description, downloads: Path) -> None:
        self.path, self._text = path, text
        self._description, self._downloads = description, downloads
        self.zone = zone_named(description.timezone)
        self._tables: dict[tuple[object, ...], Table] = {}
        self._checksums = {path.name: sha256(read_bytes(path)).hexdigest()}
        self.notes: list[Note] = []
        self._origin_key = ""

    def provenance(self) -> dict[str, Any]:
        """The fields of `Described`. Call it last, when every file has been read."""
        description = self._description
        return {
            "title": description.title or self.path.resolve().parent.name,
            "credit": description.credit,
            "origins": {kind: lines for kind, lines in description.origins if lines},
            "description": self._text,
            "sources": tuple(Source(*item) for item in self._checksums.items()),
            "notes": tuple(dict.fromkeys(self.notes)),
        }

    def origin(self, text: str, key: str) -> datetime | float:
        """A clock time, or seconds on the files' own elapsed scale."""
        self._origin_key = self._origin_key or key
        try:
            if stamp := iso_time(text):
                return localise(stamp, self.zone)
            if ":" not in text and text.count("-") < 2 and "/" not in text:
                return to_si(text, "s", "h")
            raise InputError(f"write '{text}' as year-month-day, as in 2024-06-03 09:15.")
        except InputError as error:
            raise InputError(f"{self.path}: {key}: {error}") from None

    def since(self, origin: datetime | float, text: str, key: str) -> float:
        """The seconds from `origin` to another time of the description."""
        other = self.origin(text, key)
        if not isinstance(other, datetime):
            return other if isinstance(origin, datetime) else other - origin
        if not isinstance(origin, datetime):
            raise InputError(
                f"{self.path}: {key} is a clock time, so {self._origin_key} must be one too."
            )
        return float(seconds_since(origin, [other], self.zone)[0])

    def series(
        self,
        form: TimedFile,
        column: int | str,
        size: float,
        unit: str,
        origin: datetime | float,
        *,
        signed: bool = True,
    ) -> Series:
        """A column times `size`, in time order, against seconds since `origin`."""
        columns = self._timed_columns(form, column)
        time, order = self._times_in_order(columns, form, origin)
        return Series(time, columns.numbers(1, signed=signed)[order] * size, unit)

    def censored_series(
        self,
        form: TimedFile,
        column: int | str,
        size: float,
        unit: str,
        origin: datetime | float,
        remark: int | str | None,
        limit: float | None,
    ) -> tuple[Series, Series]:
        """The same with censored readings at their limits, and -1, 0 or 1 for each reading.

        `limit` is that of a bare ND, in the unit of the file.
        """
        columns = self._timed_columns(form, column, *([remark] if remark else []))
        time, order = self._times_in_order(columns, form, origin)
        value, side = columns.censored(1, columns.texts(2) if remark else None, limit)
        return Series(time, value[order] * size, unit), Series(time, side[order])

    def _timed_columns(self, form: TimedFile, column: int | str, *labels: int | str) -> Columns:
        """Any column of clock times comes last."""
        clock = [form.time.clock] if form.time.clock else []
        return select_columns(self.table(form), form, form.time.column, column, *labels, *clock)

    def _times_in_order(
        self, columns: Columns, form: TimedFile, origin: datetime | float
    ) -> tuple[Array, NDArray[np.intp]]:
        time = self._times(columns, form, origin)
        if np.ptp(time) == 0:
            raise columns.fault(0, 0, "a series needs readings at two or more times.")

        self.notes += columns.notes
        steps = np.diff(time)
        if (steps < 0).any() and (steps > 0).any():
            row = columns.rows[int(np.argmax(steps < 0)) + 1].number
            text = (
                f"time runs backwards at row {row}. The rows were sorted; check for a typing slip."
            )
            self.notes.append(Note(text, form.file, warning=True))
        if repeats := len(time) - len(np.unique(time)):
            text = f"{counted(repeats, 'row')} repeat a time. Readings at one time are averaged."
            self.notes.append(Note(text, form.file, warning=True))
        order = np.argsort(time, kind="stable")
        return time[order], order

    def line(
        self,
        form: TableFile,
        x: Measured,
        value: Measured,
        axis: str,
        unit: str,
        *,
        signed: bool = True,
    ) -> Line:
        """One column against another, which is the glossary's `axis`, in SI and ascending."""
        columns = select_columns(self.table(form), form, x.column, value.column)
        along = columns.numbers(0, signed=signed) * size_of(x.unit, QUANTITIES[axis].unit)
        values = columns.numbers(1, signed=signed) * size_of(value.unit, unit)
        self.notes += columns.notes
        order = np.argsort(along, kind="stable")
        return Line(axis, along[order], values[order], unit)

    def _times(self, columns: Columns, form: TimedFile, origin: datetime | float) -> Array:
        spec = form.time
        if spec.unit:
            if isinstance(origin, datetime):
                text = f"its elapsed times are taken to count from {self._origin_key}."
                self.notes.append(Note(text, form.file, warning=True))
                origin = 0.0
            return columns.numbers(0) * size_of(spec.unit, "s") - origin

        def parse(cells: Sequence[str]) -> Array:
            if spec.clock:
                cells = with_clocks(cells, columns.texts(-1))
            stamps = parse_clock(cells, spec.format, spec.am_pm)
            if not isinstance(origin, datetime):
                raise InputError(
                    f"{form.file}: has clock times, so they need one to count from. Give "
                    f"{self._origin_key} as in 2024-06-03 09:15."
                )
            return seconds_since(origin, stamps, self.zone)

        return columns.parse(0, parse)

    def table(self, form: TableFile) -> Table:
        key = (form.file, form.sheet, form.rows, form.delimiter, form.encoding)
        if key not in self._tables:
            raw = read_bytes(self._locate(form.file))
            self._checksums[form.file] = sha256(raw).hexdigest()
            self._tables[key] = read_table(raw, form.file, form)
        return self._tables[key]

    def _locate(self, name: str) -> Path:
        folder = self.path.parent
        if download := self._description.downloads.get(name):
            target = self._downloads / name
            obtain(download.url, download.sha256, f"{folder.resolve().name}/{name}", target)
            return target
        if not (folder / name).is_file():
            others = sorted(x.name for x in folder.iterdir() if x.is_file() and x != self.path)
            hint = did_you_mean(name, others) if others else "Copy it into that folder."
            raise InputError(f"{self.path}: there is no file '{name}' beside it. {hint}")
        return folder / name


def open_dataset(path: Path, schema: type[Schema], downloads: Path) -> tuple[Schema, DatasetFiles]:
    """`path` is the dataset.yaml; any files that it lists as downloads go in `downloads`."""
    content, text = read_yaml(path)
    if (kind := str(content.get("kind"))) not in KINDS:
        found = f"found '{kind}'" if "kind" in content else "is missing"
        raise InputError(f"{path}: kind: {found}. {did_you_mean(kind, KINDS)}")
    description = validate(schema, content, path)
    return description, DatasetFiles(path, text, description, downloads)
