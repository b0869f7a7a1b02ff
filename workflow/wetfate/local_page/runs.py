"""The jobs of the worker: a dataset's analysis, and the files to hand over."""

from functools import lru_cache
from pathlib import Path

from wetfate.core.errors import InputError
from wetfate.kinds import KINDS, load
from wetfate.local_page.project import DatasetFolder
from wetfate.pipeline.analyze import analyze
from wetfate.pipeline.code_hash import freeze_sources
from wetfate.pipeline.command import collect_garbage_seldom
from wetfate.pipeline.files import write_files
from wetfate.pipeline.paths import TESTS_TABLE
from wetfate.report.campaign.page import CampaignPage
from wetfate.report.handover import FILES, handover_files
from wetfate.report.handover.office import zipped
from wetfate.report.render import Page

_PAGES_KEPT = 3


def warm_up() -> None:
    """Load the code of a tracer test while the user is still choosing files."""
    collect_garbage_seldom()
    freeze_sources()
    kind = KINDS["tracer"]
    for name in (*(stage.function for stage in kind.stages.values()), kind.page):
        load(name)


def run(dataset: DatasetFolder) -> None:
    """Analyse a dataset, as `wetfate analyze` does."""
    _page.cache_clear()
    _page(dataset, dataset.stamp())


def hand_over(dataset: DatasetFolder, file_format: str) -> None:
    """Write the file of one format among the results. A folder of files is zipped."""
    files = handover_files(_page(dataset, dataset.stamp()), [file_format])
    name = download_name(file_format)
    write_files(dataset.results, {name: files[name] if name in files else zipped(files)})


def download_name(file_format: str) -> str:
    """The one file that holds a format."""
    name = FILES[file_format]
    return name if Path(name).suffix else f"{name}.zip"


def table_name(dataset: DatasetFolder) -> str:
    """The CSV file with all of a dataset's numbers."""
    return TESTS_TABLE if dataset.describe().has_tests else "summary.csv"


@lru_cache(maxsize=_PAGES_KEPT)
def _page(dataset: DatasetFolder, stamp: str) -> Page:
    """The page of the inputs that have this stamp. It is kept, so a download needs no new fit."""
    dataset.record_stamp("")
    page = analyze(dataset.folder, dataset.results)
    if isinstance(page, CampaignPage) and page.failures and not page.tests:
        raise InputError(page.failures[0])
    dataset.record_stamp(stamp)
    return page
