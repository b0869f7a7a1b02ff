"""The inputs that were left free."""

from pathlib import Path

from wetfate.sediment.fits import fit_inputs
from wetfate.sediment.record import Sediment
from wetfate.steps.netcdf import read_record, write_record


def fit(results: Path) -> None:
    sediment = read_record(results / "ingest.nc", Sediment)
    write_record(results / "fit.nc", fit_inputs(sediment), sediment)
