"""Bringing the stored results of a study up to date."""

from collections.abc import Collection

from wetfate.core.errors import InputError
from wetfate.pipeline.files import remove_files
from wetfate.pipeline.freshness import Stamps, forget_stamps, record_stamp, stale_stages
from wetfate.pipeline.paths import workflow_paths
from wetfate.pipeline.study.folder import StudyFolder
from wetfate.pipeline.study.report import report
from wetfate.pipeline.study.simulate import simulate
from wetfate.pipeline.study.stored import StudyRun


def update_study(
    study: StudyFolder, expected: Stamps, failed: Collection[str], last_stage: str
) -> None:
    """Run its stale stages, once its datasets have run. `failed` names any that had no result."""
    paths = study.paths
    stale = stale_stages(study.outputs, paths, expected)
    forget_stamps(paths, stale)
    remove_files(file for stage in stale for file in study.outputs[stage])
    if lacking := [dataset.name for dataset in study.datasets if dataset.name in failed]:
        raise InputError(f"it needs the results of {', '.join(lacking)}.")
    if not stale:
        return

    run = StudyRun(study.description, paths.results)
    if "simulate" in stale:
        simulate(run)
        record_stamp(paths, "simulate", expected["simulate"])
    if "report" in stale and last_stage == "report":
        simulated = [workflow_paths(x.name).results / "simulate.nc" for x in study.datasets]
        report(run, paths.page, *simulated)
        record_stamp(paths, "report", expected["report"])
