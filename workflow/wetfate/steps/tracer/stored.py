"""Reading back what a tracer test's stages have written."""

from pathlib import Path

from wetfate.steps.netcdf import read_record
from wetfate.tracer.experiment import TracerTest
from wetfate.tracer.results import Fits, Fitted, Residence


def read_fitted(results: Path) -> Fitted:
    return (
        read_record(results / "ingest.nc", TracerTest),
        read_record(results / "moments.nc", Residence),
        read_record(results / "fit.nc", Fits),
    )
