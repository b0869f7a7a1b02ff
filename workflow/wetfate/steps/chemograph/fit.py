"""The network and the rates."""

from pathlib import Path

from wetfate.chemograph.fits import calibrate
from wetfate.chemograph.record import Balance, Chemograph
from wetfate.steps.netcdf import read_record, write_record


def fit(results: Path) -> None:
    record = read_record(results / "ingest.nc", Chemograph)
    write_record(
        results / "fit.nc", calibrate(record, read_record(results / "moments.nc", Balance)), record
    )
