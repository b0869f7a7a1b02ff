"""Every stage for one dataset, in one process."""

from pathlib import Path
from tempfile import TemporaryDirectory

from wetfate.errors import InputError
from wetfate.kinds import KINDS
from wetfate.report.render import Page
from wetfate.steps.catalogue import Dataset, describe
from wetfate.steps.files import replacing
from wetfate.steps.stages import run_stage


def analyze(folder: Path, out: Path) -> Page:
    """Results reach `out` only once every stage has passed, so a failure leaves it as it was."""
    dataset = dataset_in(folder)
    outputs = [*(f"{stage}.nc" for stage in KINDS[dataset.kind]), "summary.csv", "report.html"]
    for file in dataset.local_files:
        if file.resolve() in {(out / name).resolve() for name in outputs}:
            raise InputError(f"{file}: a result would overwrite this input. Choose another --out.")

    with TemporaryDirectory() as scratch:
        results = Path(scratch)
        compute(dataset, results, out / "downloads")
        page: Page = run_stage(dataset.kind, "report", results, results / "report.html")
        for name in outputs:
            with replacing(out / name) as partial:
                partial.write_bytes((results / name).read_bytes())
    return page


def dataset_in(folder: Path) -> Dataset:
    description = folder if folder.is_file() else folder / "dataset.yaml"
    if not description.is_file():
        raise InputError(f"{folder}: holds no dataset.yaml. Name the folder that does.")
    return describe(folder.name, description)


def compute(dataset: Dataset, results: Path, downloads: Path, until: str = "simulate") -> None:
    linked, stages = [], KINDS[dataset.kind]
    if dataset.link:
        linked.append(results / "linked")
        compute(describe("linked", dataset.link), linked[0], downloads / "linked", until="fit")
    run_stage(dataset.kind, "ingest", results, dataset.description, downloads, *linked)
    for stage in stages[1 : stages.index(until) + 1]:
        run_stage(dataset.kind, stage, results)
