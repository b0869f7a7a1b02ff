"""The page of a system of lakes."""

from pathlib import Path

from wetfate.lakes.record import FittedLakes, Histories, Lakes
from wetfate.report.lakes import lakes_page
from wetfate.report.render import Page, render_page
from wetfate.steps.files import write_text
from wetfate.steps.netcdf import read_stages


def report(results: Path, output: Path) -> Page:
    page = lakes_page(*read_stages(results, ingest=Lakes, fit=FittedLakes, simulate=Histories))
    write_text(output, render_page(page))
    return page
