"""A sediment column's page."""

from pathlib import Path

from wetfate.report.render import Page, render_page
from wetfate.report.sediment import sediment_page
from wetfate.sediment.record import Columns, FittedInputs, Sediment
from wetfate.steps.files import write_text
from wetfate.steps.netcdf import read_stages


def report(results: Path, output: Path) -> Page:
    page = sediment_page(*read_stages(results, ingest=Sediment, fit=FittedInputs, simulate=Columns))
    write_text(output, render_page(page))
    return page
