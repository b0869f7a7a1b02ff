"""Where a dataset's results are kept."""

from dataclasses import dataclass
from pathlib import Path

from wetfate.kinds import KINDS
from wetfate.pipeline.catalogue import DOWNLOADS, Dataset

HEADLINE = "headline.json"
TESTS_TABLE = "tests.csv"


@dataclass(frozen=True)
class ResultPaths:
    """The folder of a dataset's NetCDF files and summary, its page, and two more folders."""

    results: Path
    page: Path
    handover: Path  # for Word, Excel and figures
    downloads: Path

    @property
    def headline(self) -> Path:
        """The file with what the page says first."""
        return self.results / HEADLINE

    @property
    def previews(self) -> Path:
        """The file with the small figures of a test, for the page of its field sheet."""
        return self.results / "previews.json"

    @property
    def stamps(self) -> Path:
        """The file that says what each stage's results were made from."""
        return self.results / ".stamps.json"

    def outputs(self, dataset: Dataset) -> dict[str, list[Path]]:
        """The files that each stage writes, in the order of the stages."""
        outputs = {stage: [self.results / f"{stage}.nc"] for stage in KINDS[dataset.kind].stages}
        outputs["simulate"].append(self.results / "summary.csv")
        outputs["report"] = [self.page, self.headline]
        if dataset.test:
            outputs["report"].append(self.previews)
        return outputs


def workflow_paths(name: str) -> ResultPaths:
    """Those of the workflow, under the folder that it runs in. A sheet's tests share downloads."""
    return ResultPaths(
        results=Path("results", "datasets", name),
        page=Path("reports", "datasets", f"{name}.html"),
        handover=Path("reports", "datasets", name),
        downloads=DOWNLOADS / name.partition("/")[0],
    )
