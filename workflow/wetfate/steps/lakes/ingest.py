"""The description of a system of lakes, with its forcing and surveys."""

from pathlib import Path

from wetfate.inputs.lakes import read_lakes
from wetfate.steps.netcdf import write_record


def ingest(results: Path, description: Path, downloads: Path, *_: Path) -> None:
    lakes = read_lakes(description, downloads)
    write_record(results / "ingest.nc", lakes, lakes)
