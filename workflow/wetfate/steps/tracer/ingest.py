"""A tracer test's description and raw files, in SI units."""

from pathlib import Path

from wetfate.inputs.tracer import read_tracer_test
from wetfate.steps.netcdf import write_record


def ingest(results: Path, description: Path, downloads: Path, *_: Path) -> None:
    test = read_tracer_test(description, downloads)
    write_record(results / "ingest.nc", test, test)
