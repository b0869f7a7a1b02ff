"""What the workflow must know of a study before it runs a stage. The Snakefile imports this."""

from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from wetfate.pipeline.catalogue import Dataset
from wetfate.pipeline.code_hash import code_hash
from wetfate.pipeline.freshness import Stamps, checksums, expected_stamps
from wetfate.pipeline.paths import ResultPaths
from wetfate.readers.sources.cache import FileCache

DESCRIPTION = "study.yaml"
# By stage, the module of a study's own code that it runs.
_PARTS = {"simulate": "compute", "report": "figures"}


@dataclass(frozen=True)
class StudyFolder:
    """A folder with a study.yaml, and the datasets in it."""

    description: Path
    datasets: list[Dataset]

    @classmethod
    def of(cls, description: Path, datasets: Iterable[Dataset]) -> "StudyFolder":
        """The study with this description, and those of the datasets that are its own."""
        own = [x for x in datasets if x.description.parent.parent == description.parent]
        return cls(description, own)

    @property
    def name(self) -> str:
        """That of its folder."""
        return self.description.parent.name

    @property
    def paths(self) -> ResultPaths:
        """Where the workflow keeps its results."""
        return ResultPaths(
            results=Path("results", "studies", self.name),
            page=Path("reports", "studies", f"{self.name}.html"),
            handover=Path("reports", "studies", self.name),
            downloads=Path("downloads", self.name),
        )

    @property
    def outputs(self) -> dict[str, list[Path]]:
        """The files that each stage writes, in the order of the stages."""
        paths = self.paths
        return {
            "simulate": [paths.results / "simulate.nc", paths.results / "claims.csv"],
            "report": [paths.page, paths.headline],
        }

    def expected_stamps(self, cache: FileCache) -> Stamps:
        """The stamp that each stage would have if it were run now, after those of its datasets."""
        own = checksums([self.description, self.description.with_name("claims.csv")], cache)
        results = [(x.name, expected_stamps(x, cache)["simulate"]) for x in self.datasets]
        digest = sha256(ascii((own, results)).encode())
        stamps = {}
        for stage, part in _PARTS.items():
            code = code_hash(f"pipeline.study.{stage}", f"studies.{self.name}.{part}")
            digest.update(code.encode())
            stamps[stage] = digest.hexdigest()
        return stamps


def find_studies(folder: Path, datasets: Iterable[Dataset]) -> dict[str, StudyFolder]:
    """By name, every study in a folder."""
    of_studies = [dataset for dataset in datasets if dataset.study]
    descriptions = sorted(folder.glob(f"*/{DESCRIPTION}"))
    return {path.parent.name: StudyFolder.of(path, of_studies) for path in descriptions}
