"""The models fitted to a tracer test."""

from pathlib import Path

from wetfate.steps.netcdf import read_record, write_record
from wetfate.tracer.experiment import TracerTest
from wetfate.tracer.fits import fit_models
from wetfate.tracer.results import Residence


def fit(results: Path) -> None:
    test = read_record(results / "ingest.nc", TracerTest)
    fits = fit_models(test, read_record(results / "moments.nc", Residence))
    write_record(results / "fit.nc", fits, test)
