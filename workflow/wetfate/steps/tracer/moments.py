"""Backgrounds, windows and moments."""

from pathlib import Path

from wetfate.steps.netcdf import read_record, write_record
from wetfate.tracer.experiment import TracerTest
from wetfate.tracer.residence import analyse_residence


def moments(results: Path) -> None:
    test = read_record(results / "ingest.nc", TracerTest)
    write_record(results / "moments.nc", analyse_residence(test), test)
