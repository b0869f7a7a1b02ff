"""The page that leads to every report, and the tables and pages that compare the datasets."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from wetfate.pipeline.catalogue import Dataset, find_datasets
from wetfate.pipeline.comparison import comparison_entries, comparison_page, comparison_table
from wetfate.pipeline.files import try_each, write_text
from wetfate.pipeline.freshness import expected_stamps, last_failure, stale_stages
from wetfate.pipeline.index_page import index_page
from wetfate.pipeline.pages import read_headline
from wetfate.pipeline.paths import workflow_paths
from wetfate.pipeline.study.folder import find_studies
from wetfate.pipeline.summary import write_csv
from wetfate.readers.sources.cache import FileCache
from wetfate.studies.card import StudyCard


def index(own: Path, studies: Path, examples: Path) -> None:
    """Write the index, the comparison and each field sheet's page. They list what has no result."""
    datasets = find_datasets(own, studies, examples)
    datasets = {name: x for name, x in datasets.items() if x.ready or not x.example}
    cache = FileCache()
    failures = {name: why for name, x in datasets.items() if (why := _failure(x, cache))}
    headlines = {
        name: read_headline(workflow_paths(name).headline)
        for name in datasets
        if name not in failures
    }

    listed = {name: headline for name, headline in headlines.items() if not datasets[name].test}
    writers: list[Callable[[], None]] = []
    for name, tests in _tests_by_sheet(datasets.values()).items():
        from wetfate.pipeline.campaign import campaign_results  # its charts are slow to import

        page, of_sheet = campaign_results(tests, workflow_paths, failures, workflow_paths(name))
        listed[name] = page.headline
        writers += of_sheet

    entries = comparison_entries(
        headlines, {name: x.test for name, x in datasets.items() if x.test}
    )
    study_of = {name: dataset.study for name, dataset in datasets.items()}
    html = index_page(listed, _study_cards(studies), study_of, failures)
    writers += [
        partial(write_csv, Path("results", "datasets.csv"), *comparison_table(entries)),
        partial(write_text, Path("reports", "comparison.html"), comparison_page(entries)),
        partial(write_text, Path("reports", "index.html"), html),
    ]
    try_each(writers)  # a table that is open in Excel must not cost the others


def _failure(dataset: Dataset, cache: FileCache) -> str:
    """Why a dataset has no result that is up to date, or nothing if it has one."""
    paths = workflow_paths(dataset.name)
    stale = stale_stages(paths.outputs(dataset), paths, expected_stamps(dataset, cache))
    if not stale:
        return ""
    return last_failure(paths) or f"Its {stale[0]} stage is not up to date. Run the workflow again."


def _tests_by_sheet(datasets: Iterable[Dataset]) -> dict[str, list[Dataset]]:
    by_sheet: dict[str, list[Dataset]] = {}
    for dataset in datasets:
        if dataset.test:
            by_sheet.setdefault(dataset.folder_name, []).append(dataset)
    return by_sheet


def _study_cards(studies: Path) -> dict[str, StudyCard]:
    """The card of each study that has a page."""
    files = {name: study.paths.headline for name, study in find_studies(studies, []).items()}
    return {
        name: StudyCard.from_json(file.read_text(encoding="utf-8"))
        for name, file in files.items()
        if file.is_file()
    }
