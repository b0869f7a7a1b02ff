"""A profile's page."""

from pathlib import Path

from wetfate.profile.survey import FittedRates, ModelledProfiles, Survey
from wetfate.report.profile import profile_page
from wetfate.report.render import Page, render_page
from wetfate.steps.files import write_text
from wetfate.steps.netcdf import read_stages


def report(results: Path, output: Path) -> Page:
    page = profile_page(
        *read_stages(results, ingest=Survey, fit=FittedRates, simulate=ModelledProfiles)
    )
    write_text(output, render_page(page))
    return page
