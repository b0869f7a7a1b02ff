"""A chemograph's description and raw files, with the curve of any tracer test that it names."""

from pathlib import Path

from wetfate.inputs.chemograph import read_chemograph
from wetfate.steps.links import linked_tracer_test
from wetfate.steps.netcdf import write_record


def ingest(results: Path, description: Path, downloads: Path, *linked: Path) -> None:
    record = read_chemograph(description, downloads, linked_tracer_test(description, linked))
    write_record(results / "ingest.nc", record, record)
