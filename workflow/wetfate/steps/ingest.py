"""Stage 1: a dataset's description and raw files, in SI units."""

from pathlib import Path

from wetfate.inputs.tracer import read_tracer_test
from wetfate.steps.command import run_step
from wetfate.steps.netcdf import write_record


def ingest(description: Path, downloads: Path, output: Path) -> None:
    test = read_tracer_test(description, downloads)
    write_record(output, test, "ingest", test.title, test.synthetic)


if __name__ == "__main__":
    run_step(ingest)
