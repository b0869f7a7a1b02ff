"""A chemograph's page."""

from pathlib import Path

from wetfate.chemograph.record import Balance, Calibration, Chemograph, Outlets
from wetfate.report.chemograph import chemograph_page
from wetfate.report.render import Page, render_page
from wetfate.steps.files import write_text
from wetfate.steps.netcdf import read_stages


def report(results: Path, output: Path) -> Page:
    page = chemograph_page(
        *read_stages(results, ingest=Chemograph, moments=Balance, fit=Calibration, simulate=Outlets)
    )
    write_text(output, render_page(page))
    return page
