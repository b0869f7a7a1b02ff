"""The page that leads to every dataset's report."""

from pathlib import Path

from wetfate.report.findings import Findings
from wetfate.report.index_page import index_page
from wetfate.steps.command import run_step
from wetfate.steps.files import write_text
from wetfate.steps.netcdf import read_record
from wetfate.tracer.experiment import TracerTest
from wetfate.tracer.results import Fits, Residence


def index(output: Path, *ingested: Path) -> None:
    """Each of `ingested` is the ingest.nc in a dataset's folder of results."""
    datasets = {
        path.parent.name: Findings(
            read_record(path, TracerTest),
            read_record(path.with_name("moments.nc"), Residence),
            read_record(path.with_name("fit.nc"), Fits),
        )
        for path in ingested
    }
    write_text(output, index_page(datasets))


if __name__ == "__main__":
    run_step(index)
