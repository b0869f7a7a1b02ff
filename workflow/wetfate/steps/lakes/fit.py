"""The transformation rates."""

from pathlib import Path

from wetfate.lakes.fits import fit_lakes
from wetfate.lakes.record import Lakes
from wetfate.steps.netcdf import read_record, write_record


def fit(results: Path) -> None:
    lakes = read_record(results / "ingest.nc", Lakes)
    write_record(results / "fit.nc", fit_lakes(lakes), lakes)
