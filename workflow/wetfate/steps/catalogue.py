"""Which datasets a project has, and which files each reads. The Snakefile imports this."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from wetfate.errors import InputError
from wetfate.inputs.yaml_file import named_files, read_yaml

DOWNLOADS = Path("downloads")


@dataclass(frozen=True)
class Dataset:
    name: str
    description: Path
    local_files: list[Path]
    downloads: dict[str, dict[str, Any]]
    example: bool

    @property
    def downloaded_files(self) -> list[Path]:
        return [DOWNLOADS / self.name / file for file in self.downloads]

    @property
    def ready(self) -> bool:
        """Whether it can run without a network."""
        return all(path.is_file() for path in self.downloaded_files)


def find_datasets(own: Path, studies: Path, examples: Path) -> dict[str, Dataset]:
    """Every folder that holds a dataset.yaml. A study's datasets are named study_dataset."""
    found = [
        *((path.parent.name, path, False) for path in sorted(own.glob("*/dataset.yaml"))),
        *(
            (f"{path.parents[1].name}_{path.parent.name}", path, False)
            for path in sorted(studies.glob("*/*/dataset.yaml"))
        ),
        *((path.parent.name, path, True) for path in sorted(examples.glob("*/dataset.yaml"))),
    ]
    datasets: dict[str, Dataset] = {}
    for name, path, example in found:
        if name in datasets:
            other = datasets[name].description.parent
            raise InputError(f"{other} and {path.parent} are both called '{name}'. Rename one.")
        if {"{", "}"} & set(name):
            raise InputError(f"{path.parent}: Snakemake cannot take braces in a name. Rename it.")
        datasets[name] = _dataset(name, path, example)
    return datasets


def undescribed_folders(own: Path) -> list[Path]:
    """Folders that look like datasets but would be passed over."""
    folders = sorted(path for path in own.glob("[!.]*") if path.is_dir())
    return [folder for folder in folders if not (folder / "dataset.yaml").is_file()]


def _dataset(name: str, path: Path, example: bool) -> Dataset:
    """Faults are left for the dataset's own ingest job to report, so that the others still run."""
    try:
        content = read_yaml(path)[0]
    except InputError:
        content = {}
    listed = content.get("downloads")
    downloads = {
        str(file): source
        for file, source in (listed.items() if isinstance(listed, dict) else ())
        if isinstance(source, dict) and source.keys() == {"url", "sha256"} and _is_plain(str(file))
    }
    local = sorted({path.parent / file for file in named_files(content) if file not in downloads})
    return Dataset(name, path, [file for file in local if file.is_file()], downloads, example)


def _is_plain(file: str) -> bool:
    return not Path(file).anchor and ".." not in Path(file).parts
