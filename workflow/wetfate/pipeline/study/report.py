"""A study's page."""

from pathlib import Path

from wetfate.pipeline.files import write_text
from wetfate.pipeline.netcdf import read_record, read_title
from wetfate.pipeline.paths import HEADLINE
from wetfate.pipeline.study.stored import StudyRun
from wetfate.studies.page import study_page
from wetfate.studies.records import Computed


def report(run: StudyRun, output: Path, *simulated: Path) -> None:
    """Write the page, and its card for the index. `simulated` has each dataset's simulate.nc."""
    study = run.study
    computed = read_record(run.results / "simulate.nc", Computed)
    drawn = list(run.module("figures").figures(computed, study.given, run.record_of))
    titles = {path.parent.name: read_title(path) for path in simulated}
    html, card = study_page(study, computed, drawn, titles)
    write_text(output, html)
    write_text(run.results / HEADLINE, card.to_json())
