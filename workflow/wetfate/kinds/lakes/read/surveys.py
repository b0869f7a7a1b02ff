"""The surveys of a system of lakes: concentrations by basin, at decimal years."""

from calendar import monthrange
from dataclasses import replace
from datetime import date
from typing import NamedTuple

import numpy as np

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.formatting import counted
from wetfate.core.quantities import MASS_CONCENTRATION, YEAR
from wetfate.core.records import Array, Line, Note
from wetfate.kinds.lakes.read.forcing import whole_years
from wetfate.kinds.lakes.schema.description import LakesDescription, SurveyFile
from wetfate.readers.series.files import DatasetFiles
from wetfate.readers.series.mixed_series import one_series
from wetfate.readers.series.samples import read_sample_rows
from wetfate.readers.tables.columns import Columns
from wetfate.readers.tables.headers import find_name
from wetfate.readers.time.stamps import read_stamps
from wetfate.readers.units.substances import Substance

# The places of the selected columns. The concentration is the second.
_TIME = 0
_BASIN = 2  # if there is one; any error comes last
_COMMON_YEAR = 2001  # any year without a 29 February
_ROUNDING = 1e-11  # years


class BasinSurveys(NamedTuple):
    """A basin's measured concentrations and their standard errors, where it has them."""

    samples: Line | None = None
    errors: Line | None = None
    span: float = 0.0  # years, of which each is the mean


def read_surveys(description: LakesDescription, files: DatasetFiles) -> dict[str, BasinSurveys]:
    """The surveys within the years of the record, in order of time, for each basin with any."""
    form = description.surveys
    if form is None:
        return {}
    when = form.time or form.year
    assert when is not None  # the schema has seen to that
    if not when.column:
        raise InputError(f"{files.path}: surveys.time needs a 'column' of dates, not an interval.")
    headings = [
        when.column,
        form.concentration.column,
        *([form.basin.column] if form.basin else []),
    ]
    error_column = [form.error.column] if form.error else []
    columns = files.columns(form, *headings, *error_column, measured=error_column)
    unit = form.concentration.unit
    substance = files.substances[description.compound]
    unit_size = files.size_by_mass(unit, MASS_CONCENTRATION, description.compound)
    years, span = _middles(form, _survey_years(form, columns, files))
    every_sample = read_sample_rows(columns, years, form.concentration, substance)
    errors = unit_size * _errors(columns, len(headings), unit, substance) if form.error else None
    files.notes += columns.notes
    basin_of_row = _basin_names(columns, description) if form.basin else [*description.basins]

    first_year, last_year = description.years
    reach = span / 2 - _ROUNDING if span else 0.0
    in_record = (years - reach >= first_year) & (years + reach <= last_year + 1)
    if not in_record.all():
        outside = counted(int((~in_record).sum()), "row")
        text = f"the years of the record exclude {outside}."
        files.notes.append(Note(text, form.file))

    surveys = {}
    for name in description.basins:
        rows = np.flatnonzero(in_record & (np.array(basin_of_row) == name))
        if len(rows) == 0:
            continue
        of_basin = one_series(columns, every_sample.taken(rows))
        samples = of_basin.line("year", MASS_CONCENTRATION, unit_size)
        surveys[name] = BasinSurveys(samples, span=span)
        if errors is not None:
            of_samples = replace(samples, value=errors[of_basin.index], censoring=None)
            surveys[name] = BasinSurveys(samples, of_samples, span)
    return surveys


def _middles(form: SurveyFile, years: Array) -> tuple[Array, float]:
    """The middle of what each survey stands for, and the length of that span, in years."""
    if isinstance(form.mean_over, float):
        span = form.mean_over / YEAR
        return years + span / 2, span
    per_year = 1 if form.mean_over == "year" else 12
    return (np.floor(years * per_year + _ROUNDING) + 0.5) / per_year, 1 / per_year


def _errors(columns: Columns, place: int, unit: str, substance: Substance) -> Array:
    errors = columns.in_unit_of_readings(place, unit, substance)
    if errors.min() <= 0:
        raise columns.fault(int(errors.argmin()), place, "an error must be above zero.")
    return errors


def _basin_names(columns: Columns, description: LakesDescription) -> list[str]:
    names = []
    for row, cell in enumerate(columns.texts(_BASIN)):
        name = find_name(cell, description.basins)
        if not name:
            hint = did_you_mean(cell, description.basins)
            raise columns.fault(row, _BASIN, f"there is no basin '{cell}'. {hint}")
        names.append(name)
    return names


def _survey_years(form: SurveyFile, columns: Columns, files: DatasetFiles) -> Array:
    """The time of each row, as a decimal year."""
    if form.time:
        dates = read_stamps(columns, form.time.model_copy(update={"clock": None})).times
        return np.array([_decimal_year(day) for day in dates])
    if not form.sampled_on:
        years = columns.numbers(_TIME)
        if not (years % 1).any() and form.mean_over != "year":
            raise InputError(
                f"{files.path}: surveys: whole years need a day. Add one, as in sampled_on: 09-01, "
                "or else mean_over: year."
            )
        return years
    try:
        day = date.fromisoformat(f"{_COMMON_YEAR}-{form.sampled_on}")
    except ValueError:
        raise InputError(
            f"{files.path}: surveys.sampled_on: '{form.sampled_on}' is not a month and a day."
        ) from None
    return np.array(whole_years(columns, _TIME)) + _decimal_year(day) % 1


def _decimal_year(day: date) -> float:
    """The start of a day, where every month is a twelfth of a year."""
    _, days_in_month = monthrange(day.year, day.month)
    return day.year + (day.month - 1 + (day.day - 1) / days_in_month) / 12
