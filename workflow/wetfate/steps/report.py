"""Stage 5: a dataset's page."""

from pathlib import Path

from wetfate.report.findings import Findings
from wetfate.report.tracer_page import tracer_page
from wetfate.steps.command import run_step
from wetfate.steps.files import write_text
from wetfate.steps.netcdf import read_record
from wetfate.tracer.experiment import TracerTest
from wetfate.tracer.results import Fits, Residence, Runs


def report(ingested: Path, moments: Path, fits: Path, runs: Path, output: Path) -> Findings:
    findings = Findings(
        read_record(ingested, TracerTest), read_record(moments, Residence), read_record(fits, Fits)
    )
    write_text(output, tracer_page(findings, read_record(runs, Runs)))
    return findings


if __name__ == "__main__":
    run_step(report)
