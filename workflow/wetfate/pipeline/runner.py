"""Running the stages of a dataset of any kind, and storing the records that they return."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from wetfate.core.errors import InputError, did_you_mean
from wetfate.core.record_changes import with_changes
from wetfate.core.records import Estimate
from wetfate.kinds import KINDS, load
from wetfate.pipeline.blas_threads import one_thread
from wetfate.pipeline.netcdf import read_record, write_record
from wetfate.pipeline.reader_doubts import Alternative, with_reader_doubts
from wetfate.pipeline.summary import write_summary
from wetfate.readers.description.raw import DescriptionOrPath, RawDescription, raw_description


class Runner:
    """One dataset's stages, and the `records` that they have made or been given, by stage.

    With a folder of `results`, each new record is also stored there, and an earlier one that is
    not in memory is read from there. Without, nothing touches a file.
    """

    def __init__(self, kind: str, results: Path | None = None) -> None:
        self.kind = KINDS[kind]
        self._kind_name = kind
        self.records: dict[str, Any] = {}
        self._results = results
        self._alternatives: dict[Alternative, Runner] = {}

    def ingest(
        self, given: DescriptionOrPath, downloads: Path, linked: "Runner | None" = None
    ) -> None:
        """Read the raw files. `linked` has the results of any dataset that they link to."""
        description = raw_description(given)
        _check_kind(description)
        arguments: list[object] = [description, downloads]
        if self.kind.links:
            arguments.append(partial(_follow_link, description, linked))
        read = load(self.kind.stages["ingest"].function)
        self._alternatives.clear()
        self._keep("ingest", read(*arguments))

    def run(self, stage: str) -> None:
        """Compute a stage after `ingest`."""
        compute = load(self.kind.stages[stage].function)
        data, *results = self.records_before(stage)
        rows_of = partial(self._alternative_rows, stage)
        is_last = stage == "simulate"
        with one_thread():
            result = compute(data, *results)
            result = with_reader_doubts(result, data, results, rows_of, is_last=is_last)
        self._keep(stage, result)

    def run_through(self, last: str) -> None:
        """Compute each stage up to and including `last`, unless its record is in memory."""
        for stage in (*self.kind.stages_before(last), last):
            if stage not in self.records:
                self.run(stage)

    def records_before(self, stage: str) -> list[Any]:
        """The records of the earlier stages, in order."""
        return [self._record(earlier) for earlier in self.kind.stages_before(stage)]

    def store(self, stage: str, folder: Path) -> None:
        """Write a stage's NetCDF file, and with that of the last stage summary.csv."""
        write_record(folder / f"{stage}.nc", self._record(stage), about=self._record("ingest"))
        if stage == "simulate":
            _, *results = self.records_before("report")
            estimates = (estimate for result in results for estimate in result.estimates)
            write_summary(folder / "summary.csv", estimates)

    def _alternative_rows(self, stage: str, alternative: Alternative) -> tuple[Estimate, ...]:
        """The rows of a stage under a reader's alternative, which has its own earlier stages."""
        if alternative not in self._alternatives:
            runner = Runner(self._kind_name)
            data = self._record("ingest")
            changed = with_changes(data, alternative.changes(data))
            runner.records["ingest"] = replace(changed, suspicions=())
            self._alternatives[alternative] = runner
        runner = self._alternatives[alternative]
        runner.run_through(stage)
        return tuple(runner.records[stage].estimates)

    def _record(self, stage: str) -> Any:
        if stage not in self.records and self._results:
            record_class = load(self.kind.stages[stage].record)
            self.records[stage] = read_record(self._results / f"{stage}.nc", record_class)
        return self.records[stage]

    def _keep(self, stage: str, record: Any) -> None:
        self.records[stage] = record
        if self._results:
            self.store(stage, self._results)


def _check_kind(description: RawDescription) -> None:
    content = description.content
    kind = str(content.get("kind"))
    if kind not in KINDS:
        fault = f"found '{kind}'" if "kind" in content else "is missing"
        raise InputError(f"{description.label}: kind: {fault}. {did_you_mean(kind, KINDS)}")


def _follow_link(
    description: RawDescription, linked: Runner | None, link: str, kind: str = "tracer"
) -> tuple[Any, ...]:
    """The data, the moments and the fit of the dataset that a description links to."""
    if linked is None:
        raise InputError(
            f"{description.label}: dataset: '{link}' does not lead to a dataset of kind '{kind}' "
            "in this project. Give its folder relative to this one, as in ../cell-3."
        )
    return tuple(linked.records_before("simulate"))
