"""Building blocks of dataset.yaml that do not depend on the kind of dataset."""

from collections.abc import Iterator, Sized
from dataclasses import dataclass
from pathlib import PurePosixPath, PureWindowsPath
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    StrictInt,
    StringConstraints,
    Tag,
    model_validator,
)

from wetfate.core.errors import InputError
from wetfate.readers.description.key_block import KeyBlock as KeyBlock
from wetfate.readers.description.key_block import as_list
from wetfate.readers.description.report_schema import ReportKeys
from wetfate.readers.description.type_hints import Takes, WrittenAs, unit_like
from wetfate.readers.sources.downloads import check_address
from wetfate.readers.time.times import time_of_day
from wetfate.readers.time.zone_names import check_zone_name
from wetfate.readers.units.conversion import kelvin, measure_of, signal_unit, size_of, to_si

Sign = Literal["any", "not negative", "positive"]
# What a laboratory's mark says of a reading: that it is only a limit, is sound, or is none.
Meaning = Literal["below", "above", "reading", "missing"]


@dataclass(frozen=True)
class Converter:
    """From text with its unit to a value in SI."""

    si_unit: str
    usual: str  # the unit that messages and the manual give as an example
    sign: Sign

    def __call__(self, text: object) -> float:
        value = to_si(text, self.si_unit, self.usual)
        if self.sign == "positive" and value <= 0:
            raise InputError(f"found '{text}', and it must be positive.")
        if self.sign == "not negative" and value < 0:
            raise InputError(f"found '{text}', and it must not be negative.")
        return value


def in_si(si_unit: str, usual: str, sign: Sign = "positive") -> BeforeValidator:
    """The validator of a float that the user writes with its unit, such as `usual`."""
    return BeforeValidator(Converter(si_unit, usual, sign))


def at_most(count: int) -> BeforeValidator:
    """The validator of a list or a mapping, which refuses a long one before any item is read."""

    def check(items: Any) -> Any:
        if isinstance(items, Sized) and not isinstance(items, str) and len(items) > count:
            raise InputError(f"has {len(items):,}, and the most is {count:,}. Split the dataset.")
        return items

    return BeforeValidator(check)


def unit_of_kind(si_unit: str) -> AfterValidator:
    """The validator of a unit that must convert to `si_unit`."""

    def check(unit: str) -> str:
        size_of(unit, si_unit)
        return unit

    return AfterValidator(check)


def _check_concentration_unit(unit: str) -> str:
    size_of(unit, f"{measure_of(unit)}/m^3")
    return unit


def _check_signal_unit(unit: str) -> str:
    signal_unit(unit)
    return unit


def _check_ascending(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise InputError("the first value must be less than the second.")
    return pair


def scalar_or_keys(content: Any) -> str:
    """The tag of the branch to validate, for a key that takes a value or a block of keys.

    Tags are in angle brackets, so that messages can leave them out of a key's path.
    """
    return "<keys>" if isinstance(content, dict) else "<value>"


Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]
Length = Annotated[float, in_si("m", "m")]
Distance = Annotated[float, in_si("m", "m", "not negative")]
Area = Annotated[float, in_si("m^2", "m^2")]
Volume = Annotated[float, in_si("m^3", "m^3")]
Mass = Annotated[float, in_si("kg", "kg")]
Concentration = Annotated[float, in_si("kg/m^3", "mg/L")]
Duration = Annotated[float, in_si("s", "min", "not negative")]
Elapsed = Annotated[float, in_si("s", "h", "any"), Takes("an elapsed time", "2 h")]
Span = Annotated[tuple[Elapsed, Elapsed], AfterValidator(_check_ascending)]
Share = Annotated[float, in_si("1", "1"), Field(le=1)]
Rate = Annotated[float, in_si("1/s", "1/d", "not negative")]
SteadyFlow = Annotated[float, in_si("m^3/s", "m^3/d", "not negative")]
Temperature = Annotated[float, BeforeValidator(kelvin), Takes("a temperature", "20 degC")]
TimeOfDay = Annotated[float, BeforeValidator(time_of_day), Takes("a time of day", "13:30")]
Time = Annotated[Name, Takes("a time", "2024-06-03 09:15")]
ConcentrationUnit = Annotated[str, AfterValidator(_check_concentration_unit), unit_like("mg/L")]
SignalUnit = Annotated[str, AfterValidator(_check_signal_unit), unit_like("mg/L")]
TimeZone = Annotated[str, AfterValidator(check_zone_name), Takes("a time zone", "America/Chicago")]
Column = Annotated[
    Annotated[StrictInt, Field(ge=1), Tag("<position>")] | Annotated[Name, Tag("<name>")],
    Discriminator(lambda column: "<position>" if isinstance(column, int) else "<name>"),
    WrittenAs(Annotated[str, Takes("a column's heading or position")]),
]

Labels = Annotated[
    tuple[Name, ...],
    BeforeValidator(as_list),
    Field(min_length=1),
    WrittenAs(str | tuple[str, ...]),
]
_Codes = Annotated[tuple[str, ...], BeforeValidator(as_list), WrittenAs(str | tuple[str, ...])]


class TimeColumn(KeyBlock):
    """A column of elapsed times if it has a unit, or of clock times; or else a fixed interval."""

    column: Column | None = None
    """The column of times, or of dates. Give this or `interval`."""
    clock: Column | None = None
    """A separate column of times of day, such as 08:40, 8:40 PM or 840, where `column` has only
    dates."""
    counter: Column | None = None
    """A column that numbers the readings, for time stamps that have no seconds and are out of
    order, or for an `interval`."""
    unit: Annotated[str, unit_of_kind("s"), unit_like("min")] | None = None
    """Marks the column as elapsed times. If `injection.time` is a clock time, they count from
    it."""
    format: str | None = None
    """The form of the time stamps in `strptime` codes, or `unix`, `unix_ms` or `excel1904`. It is
    needed where the order of day and month is unclear. With `clock` it covers the date, a space and
    the time."""
    am_pm: tuple[str, str] | None = None
    """The file's words for AM and PM, as in `[fm, em]`."""
    timezone: TimeZone | None = None
    """The time zone of this file. It overrides whatever the file says, even an offset in its time
    stamps."""
    interval: Annotated[float, in_si("s", "s")] | None = None
    """The time between rows, for a file that has no times."""
    start: Time | None = None
    """With `interval` or `unit`, the time of the first row. By default such times count from the
    injection, or from the start of the period."""

    @model_validator(mode="after")
    def _one_scale(self) -> Self:
        if not self.column and not self.interval:
            raise InputError("give the 'column' of the times, or the 'interval' between rows.")
        if self.interval and self.model_fields_set - {"interval", "start", "counter"}:
            raise InputError("an 'interval' stands for a column, and takes 'start' and 'counter'.")
        if self.start and not (self.interval or self.unit):
            raise InputError("'start' is for rows without dates. Add 'interval' or 'unit'.")
        if self.unit and (self.format or self.am_pm or self.clock or self.counter):
            raise InputError("give 'unit' for elapsed times or 'format' for clock times, not both.")
        if self.unit and self.timezone:
            raise InputError("elapsed times have no 'timezone'. Remove that, or 'unit'.")
        return self


class Measured(KeyBlock):
    """A column of numbers. Each subclass says what its unit must convert to."""

    column: Column
    """The column's heading, in any case, or its position from 1. A heading may stop at its first
    comma or bracket. Letters such as `C` serve if all the columns are given so."""
    unit: str
    """The unit of the column's numbers."""


class SignalColumn(Measured):
    """A column of concentrations, or of a sensor's signal."""

    unit: SignalUnit


class ConcentrationColumn(Measured):
    """A column of concentrations, by mass, moles or equivalents."""

    unit: ConcentrationUnit


class LengthColumn(Measured):
    """A column of lengths."""

    unit: Annotated[str, unit_of_kind("m"), unit_like("m")]


class ShareColumn(Measured):
    """A column of ratios, such as mg/kg."""

    unit: Annotated[str, unit_of_kind("1"), unit_like("%")]


class LabelColumn(KeyBlock):
    """A column that needs no unit."""

    column: Column
    """The column's heading, in any case, or its position from 1."""


class TableFile(KeyBlock):
    """A file, and whatever about its form cannot be seen from the file itself."""

    file: Name
    """The path of a text table, workbook, R data frame or logger file, from the dataset's
    folder."""
    sheet: Name | None = None
    """The sheet or data frame to read. It is needed if several hold numbers."""
    rows: tuple[Annotated[int, Field(ge=1)], Annotated[int, Field(ge=1)]] | None = None
    """The first and the last row to read, as an editor counts them. Default: all."""
    delimiter: Annotated[str, StringConstraints(min_length=1, max_length=1)] | None = None
    """The one character between the columns. Default: found from the file."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark. Default: found from the file."""
    encoding: str | None = None
    """The text encoding, as in `cp1252`. Default: found from the file."""
    missing: _Codes = ()
    """Further codes for a missing value, as in `[-99, dry]`. Numbers match by value. Do not list
    non-detects here: that biases the rest."""
    not_missing: _Codes = ()
    """Numbers that look like codes for a missing value, but are readings."""
    where: dict[Column, Labels] = {}
    """Keeps only the rows that match, for a long table, as in `{Site: weir}` or `{Status: [Final,
    Provisional]}`."""
    unit_column: Column | None = None
    """The column that states each row's unit. Default: one with a heading such as Unit."""
    ignore_stated_units: bool = False
    """Trusts the `unit` that you give, where the file states a wrong one."""


class SampledFile(TableFile):
    """A file whose readings may be only limits."""

    remark: LabelColumn | None = None
    """The column of the laboratory's qualifiers, such as `<` or `U`."""
    qualifiers: dict[Name, Meaning] = {}
    """What your laboratory's own qualifiers mean, as in `{K: below, L: above, R: missing}`. They
    override the built-in ones."""
    detection_limit: (
        Annotated[
            Annotated[Name, Takes("a concentration", "0.05 mg/L"), Tag("<value>")]
            | Annotated[LabelColumn, Tag("<keys>")],
            Discriminator(scalar_or_keys),
        ]
        | None
    ) = None
    """The limit for a qualifier that has no number, or for a non-detect written as 0. A reading
    over range needs a column."""

    @property
    def marks(self) -> dict[str, int | str]:
        """The columns of the 'remark' and the 'limit', in that order, where they are given."""
        given = {"remark": self.remark, "limit": self.detection_limit}
        return {name: mark.column for name, mark in given.items() if isinstance(mark, LabelColumn)}


class TimedFile(TableFile):
    """A file with a column of times."""

    time: TimeColumn
    """Where the file has its times."""


class ConcentrationSeries(TimedFile):
    """A file of concentration against time."""

    value: ConcentrationColumn
    """The column of concentrations."""


class Download(KeyBlock):
    """Where a file can be fetched, and the checksum that it must have."""

    url: Annotated[str, AfterValidator(check_address)]
    """The file's address, by http or https."""
    sha256: Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{64}$")]
    """The SHA-256 checksum that the file must have, as 64 hexadecimal digits in lower case."""


def _check_inside_folder(name: str) -> str:
    paths = PurePosixPath(name), PureWindowsPath(name)
    if any(path.anchor or ".." in path.parts for path in paths):
        raise InputError(f"'{name}' must be a path within the dataset's folder.")
    return name


class Origins(KeyBlock):
    """Where the inputs came from, in sentences that the report repeats."""

    printed: tuple[str, ...] = ()
    """Sentences on the inputs that are printed in the publication."""
    sourced: tuple[str, ...] = ()
    """Sentences on the inputs that come from another source."""
    assumed: tuple[str, ...] = ()
    """Sentences on the inputs that are assumed."""


class Description(KeyBlock):
    """The keys that every kind of dataset has."""

    version: Literal[1, "1"]
    """The version of this file's format."""
    kind: str
    """The kind of dataset, which decides its other keys: `tracer`, `profile`, `chemograph`, `lakes`
    or `sediment`."""
    title: str | None = None
    """The title of the report. Default: the folder's name."""
    credit: str = ""
    """The source of the data, which the report repeats."""
    origins: Origins = Origins()
    """Where the inputs came from, in sentences that the report repeats."""
    report: ReportKeys = ReportKeys()
    """The report's units, the names on its cover, and the files to write. Results are stored in SI
    regardless."""
    timezone: TimeZone | None = None
    """The zone of the times given here, and of every file that states none. Write `UTC-06:00` for a
    logger that ignores summer time. Without it, clock times are subtracted as they stand."""
    molar_masses: dict[Name, Annotated[float, in_si("kg/mol", "g/mol")]] = {}
    """By compound, to convert between moles and mass. Those of the major ions, nutrients, common
    metals and tracer salts are built in."""
    downloads: dict[Annotated[str, AfterValidator(_check_inside_folder)], Download] = {}
    """Files that are fetched and not kept in the folder, by file name. If `WETFATE_FIELD_DATA`
    names a folder, they are taken from its subfolder with the dataset's name instead."""

    def unused_inputs(self) -> Iterator[tuple[str, str]]:
        """Each key that is given and reaches no result, with what would put it to use."""
        yield from ()
