"""Every stage for one dataset, in one process."""

from pathlib import Path
from tempfile import TemporaryDirectory

from wetfate.errors import InputError
from wetfate.inputs.yaml_file import named_files, read_yaml
from wetfate.report.findings import Findings
from wetfate.steps.files import replacing

_OUTPUTS = ("ingest.nc", "moments.nc", "fit.nc", "simulate.nc", "summary.csv", "report.html")


def analyze(folder: Path, out: Path) -> Findings:
    """Results reach `out` only once every stage has passed, so a failure leaves it as it was."""
    description = folder if folder.is_file() else folder / "dataset.yaml"
    if not description.is_file():
        raise InputError(f"{folder}: holds no dataset.yaml. Name the folder that does.")
    _protect_raw_files(description, out)

    with TemporaryDirectory() as scratch:
        ingested, found, fits, runs, summary, page = (Path(scratch, name) for name in _OUTPUTS)
        # Each stage is imported when its turn comes, so that bad input is reported at once.
        from wetfate.steps.ingest import ingest

        ingest(description, out / "downloads", ingested)
        from wetfate.steps.moments import moments

        moments(ingested, found)
        from wetfate.steps.fit import fit
        from wetfate.steps.report import report
        from wetfate.steps.simulate import simulate

        fit(ingested, found, fits, summary)
        simulate(ingested, found, fits, runs)
        findings = report(ingested, found, fits, runs, page)
        for name in _OUTPUTS:
            with replacing(out / name) as partial:
                partial.write_bytes(Path(scratch, name).read_bytes())
    return findings


def _protect_raw_files(description: Path, out: Path) -> None:
    outputs = {(out / name).resolve() for name in _OUTPUTS}
    for name in named_files(read_yaml(description)[0]):
        if (description.parent / name).resolve() in outputs:
            raise InputError(f"{name}: a result would overwrite this input. Choose another --out.")
