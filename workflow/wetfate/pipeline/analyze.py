"""Every stage for one dataset, or for the tests of one field sheet, in one process."""

from functools import cache
from pathlib import Path

from wetfate.core.errors import InputError
from wetfate.kinds import KINDS
from wetfate.pipeline.catalogue import Dataset, describe, inputs_of, sheet_tests
from wetfate.pipeline.code_hash import freeze_sources
from wetfate.pipeline.files import remove_files, replacing_together, try_each, write_files
from wetfate.pipeline.outputs import OutputFolder
from wetfate.pipeline.pages import files_to_hand_over, write_page
from wetfate.pipeline.paths import HEADLINE, TESTS_TABLE, ResultPaths
from wetfate.pipeline.runner import Runner
from wetfate.pipeline.summary import excel_copy
from wetfate.pipeline.update import update_all
from wetfate.report.render import Page

_DOWNLOADS = "downloads"
_LINKED = "linked"


def analyze(folder: Path, out: Path) -> Page:
    """The dataset's page, once its results are in the folder `out`.

    They reach it only when all are written, so a failure leaves the old results as they were.
    """
    dataset = dataset_in(folder)
    if dataset.has_tests:
        return _analyze_sheet(dataset, out)
    for_excel = excel_copy(Path("summary.csv"))
    outputs = [
        *(f"{stage}.nc" for stage in KINDS[dataset.kind].stages),
        "summary.csv",
        for_excel.name,
        "report.html",
        HEADLINE,
    ]
    output_folder = OutputFolder(out, inputs_of([dataset]))
    output_folder.claim_all([*outputs, *_download_names([dataset])])

    runner = compute(dataset, out / _DOWNLOADS)
    with replacing_together(out) as new:
        for stage in runner.kind.stages:
            runner.store(stage, new)
        page = write_page(runner, new / "report.html", new / HEADLINE)
        write_files(new, files_to_hand_over(page, output_folder))
        outdated = [] if (new / for_excel).exists() else [out / for_excel]
    remove_files(outdated)
    return page


def _analyze_sheet(sheet: Dataset, out: Path) -> Page:
    """The page of all the tests. Each has its own folder, and is run only if it is stale."""
    from wetfate.pipeline.campaign import campaign_results

    freeze_sources()
    tests = sheet_tests(sheet)
    inputs = inputs_of(tests)
    folder = OutputFolder(out, inputs)
    tables = TESTS_TABLE, excel_copy(Path(TESTS_TABLE)).name
    folder.claim_all([*tables, "report.html", *_download_names(tests)])

    def paths_of(name: str) -> ResultPaths:
        results = out / name.rpartition("/")[2]
        return ResultPaths(results, results / "report.html", results, out / _DOWNLOADS)

    @cache
    def linked(description: Path) -> Runner:
        return linked_runner(description, out / _DOWNLOADS)

    failures = {}
    for test in tests:
        paths = paths_of(test.name)
        files = [paths.stamps, *(x for files in paths.outputs(test).values() for x in files)]
        files.append(excel_copy(paths.results / "summary.csv"))
        try:
            folder.claim_all(file.relative_to(out).as_posix() for file in files)
        except InputError as error:
            failures[test.name] = str(error)
    claimed = [test for test in tests if test.name not in failures]
    failures |= update_all(claimed, paths_of, lambda x: linked(x.link) if x.link else None, inputs)
    own_paths = ResultPaths(out, out / "report.html", out, out / _DOWNLOADS)
    page, writers = campaign_results(tests, paths_of, failures, own_paths)
    try_each(writers)
    return page


def _download_names(datasets: list[Dataset]) -> list[str]:
    """Those of the datasets and of what they link to, within the folder of the results."""
    linked = [describe(_LINKED, link) for link in {x.link for x in datasets if x.link}]
    names = {f"{_DOWNLOADS}/{file}" for x in datasets for file in x.downloads}
    names |= {f"{_DOWNLOADS}/{_LINKED}/{file}" for x in linked for file in x.downloads}
    return sorted(names)


def dataset_in(folder: Path) -> Dataset:
    """The dataset in a folder, which may also be named by its description."""
    description = folder if folder.is_file() else folder / "dataset.yaml"
    if not description.is_file():
        raise InputError(f"{folder}: holds no dataset.yaml. Name the folder that does.")
    return describe(folder.name, description)


def compute(dataset: Dataset, downloads: Path, until: str = "simulate") -> Runner:
    """A runner with the records of the stages up to `until`, in memory."""
    linked = linked_runner(dataset.link, downloads) if dataset.link else None
    runner = Runner(dataset.kind)
    runner.ingest(dataset.to_ingest(), downloads, linked)
    runner.run_through(until)
    return runner


def linked_runner(description: Path, downloads: Path) -> Runner:
    """A runner with the records of a linked dataset, through its fit."""
    return compute(describe(_LINKED, description), downloads / _LINKED, until="fit")
