"""The workflow's job for datasets and studies: one or many, which pay for their imports once."""

import sys
from collections.abc import Mapping
from pathlib import Path

from wetfate.core.errors import InputError
from wetfate.pipeline.catalogue import Dataset, datasets_of, inputs_of, linked_kind
from wetfate.pipeline.paths import workflow_paths
from wetfate.pipeline.runner import Runner
from wetfate.pipeline.schedule import NO_LINK
from wetfate.pipeline.study.folder import DESCRIPTION, StudyFolder
from wetfate.pipeline.update import failure_message, update_all
from wetfate.readers.sources.cache import FileCache


def batch(last_stage: str, *words: str) -> None:
    """Bring some datasets and studies up to date as far as a stage. `words` are `job_words`."""
    entries = list(zip(words[::3], map(Path, words[1::3]), words[2::3], strict=True))
    links = {name: link for name, path, link in entries if path.name != DESCRIPTION}
    descriptions = {
        name.partition("/")[0]: path for name, path, _ in entries if path.name != DESCRIPTION
    }
    datasets = [
        dataset
        for folder_name, path in descriptions.items()
        for dataset in datasets_of(folder_name, path)
        if dataset.name in links
    ]
    studies = [StudyFolder.of(path, datasets) for _, path, _ in entries if path.name == DESCRIPTION]
    # Before its datasets are run, or a study could get the stamp of an edit made meanwhile.
    expected = [study.expected_stamps(FileCache()) for study in studies]

    failures = _update_datasets(datasets, links, last_stage)
    for study, stamps in zip(studies, expected, strict=True):
        try:
            from wetfate.pipeline.study.update import update_study  # its charts are slow to import

            update_study(study, stamps, failures, last_stage)
        except Exception as error:  # even a fault of ours must not cost the other studies
            failures[study.name] = failure_message(error)

    for name, message in failures.items():
        print(f"wetfate: {name}: {message}", file=sys.stderr)
    # A bad row of a field sheet must not stop the jobs of the other rows.
    rows = {dataset.name for dataset in datasets if dataset.test}
    if failed := [name for name in failures if name not in rows]:
        raise InputError(f"no result for: {', '.join(failed)}.")


def _update_datasets(
    datasets: list[Dataset], links: Mapping[str, str], last_stage: str
) -> dict[str, str]:
    """By name, why any failed. `links` has the name of what each links to."""

    def follow_link(dataset: Dataset) -> Runner | None:
        if links[dataset.name] == NO_LINK:
            return None
        paths = workflow_paths(links[dataset.name])
        if not (paths.results / "fit.nc").is_file():
            raise InputError(f"{dataset.description}: '{links[dataset.name]}' has no result.")
        return Runner(linked_kind(dataset.description), paths.results)

    return update_all(datasets, workflow_paths, follow_link, inputs_of(datasets), last_stage)
