"""What both stages of a study start from: its description, its code and its datasets' results."""

from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, cast

from wetfate.core.errors import InputError
from wetfate.pipeline.decoding import Record
from wetfate.pipeline.netcdf import read_record
from wetfate.studies.read import read_study


class StudyRun:
    """A `study`, and its folder of `results`, which is in results/studies."""

    def __init__(self, description: Path, results: Path) -> None:
        self.study = read_study(description.parent)
        self.results = results
        self._records: dict[Path, Any] = {}

    def module(self, part: str) -> ModuleType:
        """Its `compute` or `figures` module."""
        name = f"wetfate.studies.{self.study.name}.{part}"
        try:
            return import_module(name)
        except ModuleNotFoundError as error:
            if not name.startswith(error.name or "?"):
                raise
            raise InputError(
                f"the study '{self.study.name}' has no module {name}. Add it."
            ) from None

    def record_of(self, dataset: str, stage: str, kind: type[Record]) -> Record:
        """The stored result of a stage of one of its datasets. Each is read once."""
        folder = self.results.parents[1] / "datasets" / f"{self.study.name}_{dataset}"
        file = folder / f"{stage}.nc"
        if file not in self._records:
            self._records[file] = read_record(file, kind)
        return cast(Record, self._records[file])
