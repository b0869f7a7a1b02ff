"""A tracer test's page."""

from pathlib import Path

from wetfate.report.render import Page, render_page
from wetfate.report.tracer.findings import Findings
from wetfate.report.tracer.page import tracer_page
from wetfate.steps.files import write_text
from wetfate.steps.netcdf import read_record
from wetfate.steps.tracer.stored import read_fitted
from wetfate.tracer.results import Runs


def report(results: Path, output: Path) -> Page:
    page = tracer_page(Findings(*read_fitted(results), read_record(results / "simulate.nc", Runs)))
    write_text(output, render_page(page))
    return page
