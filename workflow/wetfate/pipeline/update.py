"""Bringing the stored results of some datasets up to date, in one process."""

import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress

from wetfate.core.errors import InputError
from wetfate.core.progress import progress
from wetfate.pipeline.catalogue import Dataset
from wetfate.pipeline.files import remove_files, write_files
from wetfate.pipeline.freshness import (
    expected_stamps,
    forget_stamps,
    handed_over,
    record_failure,
    record_handover,
    record_stamp,
    stale_stages,
)
from wetfate.pipeline.outputs import Inputs, OutputFolder
from wetfate.pipeline.pages import files_to_hand_over, write_page, write_previews
from wetfate.pipeline.paths import ResultPaths
from wetfate.pipeline.runner import Runner
from wetfate.pipeline.summary import excel_copy
from wetfate.readers.sources.cache import FileCache

# A runner with the results of the dataset that another links to, if there are any.
FollowLink = Callable[[Dataset], Runner | None]


def update_all(
    datasets: Sequence[Dataset],
    paths_of: Callable[[str], ResultPaths],
    follow_link: FollowLink,
    inputs: Inputs,
    last_stage: str = "report",
) -> dict[str, str]:
    """Run the stale stages of each dataset. It returns, by name, why any failed.

    One that fails does not stop the others, and keeps none of its outdated results.
    """
    # What is linked to comes first. Tests that share a file come together, so few are in memory.
    in_order = sorted(datasets, key=lambda dataset: (dataset.link_depth, dataset.local_files))
    last_use = {file: index for index, x in enumerate(in_order) if x.test for file in x.local_files}
    own_cache = FileCache()
    failures = {}
    for index, dataset in enumerate(progress(in_order, "Datasets")):
        cache = dataset.test.description.cache if dataset.test else own_cache
        if dataset.test:
            cache.keep(file for file, last in last_use.items() if last >= index)
        paths = paths_of(dataset.name)
        try:
            _update(dataset, paths, cache, follow_link, inputs, last_stage)
        except Exception as error:  # even a fault of ours must not cost the other datasets
            failures[dataset.name] = _message(dataset, error)
            with suppress(InputError):  # the folder itself may be what cannot be written
                record_failure(paths, failures[dataset.name])
    return failures


def _update(
    dataset: Dataset,
    paths: ResultPaths,
    cache: FileCache,
    follow_link: FollowLink,
    inputs: Inputs,
    last_stage: str,
) -> None:
    expected = expected_stamps(dataset, cache)
    stale = stale_stages(paths.outputs(dataset), paths, expected)
    _discard(dataset, paths, inputs, stale)

    runner = Runner(dataset.kind, paths.results)
    wanted = [*runner.kind.stages_before(last_stage), last_stage]
    for stage in (stage for stage in stale if stage in wanted):
        if stage == "ingest":
            runner.ingest(dataset.to_ingest(), paths.downloads, follow_link(dataset))
        elif stage == "report":
            page = write_page(runner, paths.page, paths.headline)
            if dataset.test:
                write_previews(page, paths.previews)
            files = files_to_hand_over(page, OutputFolder(paths.handover, inputs))
            record_handover(paths, files)
            write_files(paths.handover, files)
        else:
            runner.run(stage)
        record_stamp(paths, stage, expected[stage])


def _discard(dataset: Dataset, paths: ResultPaths, inputs: Inputs, stages: list[str]) -> None:
    """Remove what these stages wrote. The stamps go first, or a kill could leave a false one."""
    forget_stamps(paths, stages)
    outputs = paths.outputs(dataset)
    files = [file for stage in stages for file in outputs[stage]]
    files += [excel_copy(file) for file in files if file.suffix == ".csv"]
    if "report" in stages:
        names = handed_over(paths)
        OutputFolder(paths.handover, inputs).claim_all(names)
        files += [paths.handover / name for name in names]
    remove_files(files)


def failure_message(error: Exception) -> str:
    """What to tell the user. A fault of ours also has its traceback printed."""
    if isinstance(error, InputError):
        return str(error)
    traceback.print_exception(error)
    return f"wetfate itself failed on it ({type(error).__name__}: {error})."


def _message(dataset: Dataset, error: Exception) -> str:
    message = failure_message(error)
    if dataset.test:  # whatever shows the message names the test itself
        message = message.removeprefix(f"{dataset.test.description.label}: ")
    if dataset.test and dataset.test.empty_columns and not dataset.test.fault:
        message += f" Its row is empty under {', '.join(dataset.test.empty_columns)}."
    return message
