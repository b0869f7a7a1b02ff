"""The rates of loss along a profile."""

from pathlib import Path

from wetfate.profile.fits import fit_rates
from wetfate.profile.survey import Survey
from wetfate.steps.netcdf import read_record, write_record


def fit(results: Path) -> None:
    survey = read_record(results / "ingest.nc", Survey)
    write_record(results / "fit.nc", fit_rates(survey), survey)
