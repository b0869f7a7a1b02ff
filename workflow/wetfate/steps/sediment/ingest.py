"""A sediment column's inputs, and its measured profiles."""

from pathlib import Path

from wetfate.inputs.sediment import read_sediment
from wetfate.steps.netcdf import write_record


def ingest(results: Path, description: Path, downloads: Path, *_: Path) -> None:
    sediment = read_sediment(description, downloads)
    write_record(results / "ingest.nc", sediment, sediment)
