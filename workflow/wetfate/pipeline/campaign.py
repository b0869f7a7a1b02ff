"""The table and the page of all the tests of a field sheet."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from wetfate.core.records import Described, Note
from wetfate.core.report_settings import ReportSettings
from wetfate.kinds import KINDS, load
from wetfate.pipeline.catalogue import Dataset, inputs_of
from wetfate.pipeline.files import write_files, write_text
from wetfate.pipeline.netcdf import read_record
from wetfate.pipeline.outputs import OutputFolder
from wetfate.pipeline.pages import files_to_hand_over, read_headline, read_previews
from wetfate.pipeline.paths import TESTS_TABLE, ResultPaths
from wetfate.pipeline.summary import write_csv
from wetfate.report.campaign.page import campaign_page, render_campaign
from wetfate.report.campaign.records import CampaignTest
from wetfate.report.campaign.table import campaign_table
from wetfate.report.render import Page


def campaign_results(
    datasets: Sequence[Dataset],
    paths_of: Callable[[str], ResultPaths],
    failures: Mapping[str, str],
    own_paths: ResultPaths,
) -> tuple[Page, list[Callable[[], None]]]:
    """The page of one sheet's tests, from their stored results, and what writes each file."""
    sheet = datasets[0].sheet
    assert sheet is not None
    tests = [
        _campaign_test(
            dataset, paths_of(dataset.name), failures.get(dataset.name, ""), own_paths.page
        )
        for dataset in datasets
    ]
    notes = tuple(Note(warning, warning=True) for warning in sheet.warnings)
    settings = _report_settings([x for x in datasets if x.name not in failures], paths_of)
    about = Described(sheet.title, credit=sheet.credit, notes=notes, report=settings)
    page = campaign_page(about, tests)
    folder = OutputFolder(own_paths.handover, inputs_of(datasets))
    return page, [
        partial(write_text, own_paths.page, render_campaign(page)),
        partial(write_csv, own_paths.results / TESTS_TABLE, *campaign_table(tests)),
        lambda: write_files(own_paths.handover, files_to_hand_over(page, folder)),
    ]


def _report_settings(
    analysed: Sequence[Dataset], paths_of: Callable[[str], ResultPaths]
) -> ReportSettings:
    """Those of the first test, without its own field notes."""
    if not analysed:
        return ReportSettings()
    record_class = load(KINDS[analysed[0].kind].stages["ingest"].record)
    first: Described = read_record(paths_of(analysed[0].name).results / "ingest.nc", record_class)
    return replace(first.report, inputs={})


def _campaign_test(
    dataset: Dataset, paths: ResultPaths, failure: str, page_file: Path
) -> CampaignTest:
    test = dataset.test
    assert test is not None
    headline = None if failure else read_headline(paths.headline)
    return CampaignTest(
        name=test.name,
        place=test.place,
        link=Path(os.path.relpath(paths.page, page_file.parent)).as_posix(),
        date=(headline and headline.date) or test.date,
        cells=test.cells,
        site=test.site,
        files=tuple(map(str, dataset.local_files)),
        headline=headline,
        previews=read_previews(paths.previews) if headline else (),
        failure=failure,
    )
