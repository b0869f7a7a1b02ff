"""A basin's forcing, in any of its forms, as a value for each month."""

import re
from calendar import month_abbr, month_name
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from wetfate.core.errors import InputError
from wetfate.core.formatting import counted
from wetfate.core.records import Array, Line, Note
from wetfate.kinds.lakes.read.dated import DatedSeries, is_dated
from wetfate.kinds.lakes.schema.forcing import FORCINGS, ForcingFile, ForcingKeys
from wetfate.readers.description.fields import Converter
from wetfate.readers.description.validation import validate
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.series.running_totals import count_of_rises, is_headed_as_running_total
from wetfate.readers.tables.columns import Columns
from wetfate.readers.tables.headers import find_name
from wetfate.readers.units.conversion import size_of

_MONTHS = {
    spelling: month
    for month in range(1, 13)
    for spelling in (str(month), f"{month:02}", month_name[month], month_abbr[month])
}
_DAYS_IN_MONTHS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])  # in a mean year
# Of rates per second only flows count: a zero, or a load in moles, has been rewritten in kg/s.
_PER_DAY_OR_LESS = re.compile(
    r"(/|per) ?(d|day|h|hr|hour|min)\b|[3³l]/s|\b(cfs|mgd|mld|gpm)\b", re.IGNORECASE
)
# The places of the selected columns. The month follows the value if the year comes first.
_FIRST_TIME = 0
_VALUE = 1
_SECOND_TIME = 2


class _Period(NamedTuple):
    """When a value holds. None stands for every year, or every month."""

    year: int | None = None
    month: int | None = None

    def __str__(self) -> str:
        month = month_name[self.month] if self.month else ""
        return f"{month} {self.year or ''}".strip() or "any year"


_ALWAYS = _Period()


def read_forcing(
    name: str, keys: ForcingKeys, basin: str, years: range, files: DatasetFiles
) -> tuple[float | Line, bool]:
    """The forcing in SI units, and whether it says how it varies within a year.

    One that is not given is zero.
    """
    given = getattr(keys, name)
    if given is None:
        return 0.0, False
    si_unit, _ = FORCINGS[name]
    month_starts = years[0] + np.arange(12 * len(years), dtype=np.float64) / 12
    if is_dated(given):
        means = DatedSeries(basin, years, files).monthly_means(name, keys)
        _check_shares(name, means)
        if si_unit.endswith("s-1"):
            means = _with_true_yearly_totals(means)
        return Line("year", month_starts, means, si_unit), True

    values = _by_period(name, given, basin, files)
    _check_shares(name, values.values())
    if _ALWAYS in values:
        return values[_ALWAYS], False

    is_yearly = any(period.year is not None for period in values)
    is_monthly = any(period.month is not None for period in values)
    if is_yearly and not is_monthly:
        between = _between_years(values, years)
        if between:
            text = (
                f"{name} is interpolated linearly for {counted(len(between), 'year')} without a "
                "value."
            )
            files.notes.append(Note(text, basin))
        values |= between
    monthly_values = []
    for year in years:
        for month in range(1, 13):
            period = _Period(year if is_yearly else None, month if is_monthly else None)
            if period not in values:
                raise InputError(f"it has no value for {period}. Add one, or change 'years'.")
            monthly_values.append(values[period])
    forcing = np.array(monthly_values)
    if is_monthly and _is_daily_rate(given):
        forcing = _with_true_yearly_totals(forcing)
    return Line("year", month_starts, forcing, si_unit), is_monthly


def _check_shares(name: str, values: Iterable[float]) -> None:
    if name == "runoff_share" and max(values, default=0) > 1:
        raise InputError("a fraction is over 100 %. Check its unit.")


def _is_daily_rate(given: Any) -> bool:
    """Whether monthly values are per day or less, so that a longer month brings more."""
    texts = given if isinstance(given, list) else [given["value"]["unit"]]
    return any(_PER_DAY_OR_LESS.search(str(text)) for text in texts)


def _with_true_yearly_totals(rates: Array) -> Array:
    """Monthly rates, scaled so that a year's equal months bring what its real ones do."""
    by_year = rates.reshape(-1, 12)
    true_means = by_year @ _DAYS_IN_MONTHS / _DAYS_IN_MONTHS.sum()
    model_means = by_year.mean(axis=1)
    scale = np.divide(true_means, model_means, out=np.ones(len(by_year)), where=model_means > 0)
    return np.asarray((by_year * scale[:, np.newaxis]).ravel())


def whole_years(columns: Columns, place: int) -> list[int]:
    """The years in the column at `place`, none of which may have a fraction."""
    years = columns.numbers(place)
    fractional_rows = np.flatnonzero(years % 1)
    if len(fractional_rows):
        row = int(fractional_rows[0])
        raise columns.fault(row, place, f"{years[row]:g} is not a whole year.")
    return [int(year) for year in years]


def _between_years(values: dict[_Period, float], years: range) -> dict[_Period, float]:
    """A value for each of the years that lacks one but lies between two that have one."""
    by_year = {period.year: value for period, value in values.items() if period.year is not None}
    listed_years = sorted(by_year)
    listed_values = [by_year[year] for year in listed_years]
    return {
        _Period(year=year): float(np.interp(year, listed_years, listed_values))
        for year in years
        if listed_years[0] < year < listed_years[-1] and year not in by_year
    }


def _by_period(name: str, given: Any, basin: str, files: DatasetFiles) -> dict[_Period, float]:
    """The values of a list of months, of {year: value}, of a file, or one for all time."""
    si_unit, usual_unit = FORCINGS[name]
    in_si = Converter(si_unit, usual_unit, "not negative")
    if isinstance(given, list):
        if len(given) != 12:
            raise InputError(f"found {len(given)} values. Give one for each month, from January.")
        return {_Period(month=month): in_si(text) for month, text in enumerate(given, 1)}
    if not isinstance(given, dict):
        return {_ALWAYS: in_si(given)}
    if all(isinstance(key, int) for key in given):
        return {_Period(year=year): in_si(text) for year, text in given.items()}
    return _from_file(validate(ForcingFile, given, None), si_unit, basin, files)


def _from_file(
    form: ForcingFile, si_unit: str, basin: str, files: DatasetFiles
) -> dict[_Period, float]:
    first_time, *second_time = [time.column for time in (form.year, form.month) if time]
    columns = files.columns(
        form,
        first_time,
        form.value.column or basin,
        *second_time,
        keys=() if form.year else _MONTHS,
    )
    # Of the forcings, only those of mass are amounts of the compound.
    if si_unit.startswith("kg"):
        readings = columns.measured(_VALUE, form.value.unit, files.compound, signed=False)
        values = readings * files.compound.to_mass(form.value.unit, si_unit)
    else:
        readings = columns.measured(_VALUE, form.value.unit, signed=False)
        values = readings * size_of(form.value.unit, si_unit)
    files.notes += columns.notes
    every = [None] * len(values)
    month_place = _SECOND_TIME if form.year else _FIRST_TIME
    years = whole_years(columns, _FIRST_TIME) if form.year else every
    months = _months(columns, month_place) if form.month else every

    heading = columns.headings[_VALUE].name if columns.headings else ""
    if is_headed_as_running_total(heading) and count_of_rises(values) > 1:
        problem = "is a running total, by its heading and its rise. Give each period's own amount."
        raise columns.fault(0, _VALUE, problem)

    by_period: dict[_Period, float] = {}
    for row, value in enumerate(values.tolist()):
        period = _Period(years[row], months[row])
        if period in by_period:
            problem = "repeats the time of an earlier row. Remove one, or add 'month' or 'where'."
            raise columns.fault(row, _FIRST_TIME, problem)
        by_period[period] = value
    return by_period


def _months(columns: Columns, place: int) -> list[int]:
    months = []
    for row, cell in enumerate(columns.texts(place)):
        spelling = find_name(cell, _MONTHS)
        if not spelling:
            problem = f"'{cell}' is not a month. Write 1 to 12, or its English name."
            raise columns.fault(row, place, problem)
        months.append(_MONTHS[spelling])
    return months
