"""Every stage for one dataset, in one process."""

from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from wetfate.errors import InputError
from wetfate.kinds import KINDS
from wetfate.report.render import Page
from wetfate.steps.catalogue import Dataset, describe
from wetfate.steps.files import replacing


def analyze(folder: Path, out: Path) -> Page:
    """Results reach `out` only once every stage has passed, so a failure leaves it as it was."""
    description = folder if folder.is_file() else folder / "dataset.yaml"
    if not description.is_file():
        raise InputError(f"{folder}: holds no dataset.yaml. Name the folder that does.")
    dataset = describe(folder.name, description)
    outputs = [*(f"{stage}.nc" for stage in KINDS[dataset.kind]), "summary.csv", "report.html"]
    for file in dataset.local_files:
        if file.resolve() in {(out / name).resolve() for name in outputs}:
            raise InputError(f"{file}: a result would overwrite this input. Choose another --out.")

    with TemporaryDirectory() as scratch:
        results = Path(scratch)
        _compute(dataset, results, out / "downloads")
        page: Page = _stage(dataset, "report")(results, results / "report.html")
        for name in outputs:
            with replacing(out / name) as partial:
                partial.write_bytes((results / name).read_bytes())
    return page


def _compute(dataset: Dataset, results: Path, downloads: Path) -> None:
    linked = []
    if dataset.link:
        linked.append(results / "linked")
        _compute(describe("linked", dataset.link), linked[0], downloads / "linked")
    _stage(dataset, "ingest")(results, dataset.description, downloads, *linked)
    for stage in KINDS[dataset.kind][1:]:
        _stage(dataset, stage)(results)


def _stage(dataset: Dataset, name: str) -> Any:
    """Imported when its turn comes, so that bad input is reported at once."""
    return getattr(import_module(f"wetfate.steps.{dataset.kind}.{name}"), name)
