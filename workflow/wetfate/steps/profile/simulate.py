"""The profiles that those rates give, and the table of every number found."""

from pathlib import Path

from wetfate.profile.simulation import simulate_profiles
from wetfate.profile.survey import FittedRates, Survey
from wetfate.steps.netcdf import read_record, write_record
from wetfate.steps.summary import write_summary


def simulate(results: Path) -> None:
    survey = read_record(results / "ingest.nc", Survey)
    fitted = read_record(results / "fit.nc", FittedRates)
    modelled = simulate_profiles(survey, fitted)
    write_record(results / "simulate.nc", modelled, survey)
    write_summary(results / "summary.csv", fitted.estimates + modelled.estimates)
