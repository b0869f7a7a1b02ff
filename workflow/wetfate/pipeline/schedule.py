"""Which datasets and studies share a job of the workflow, and which jobs there is need for."""

from collections.abc import Collection, Iterable, Mapping
from hashlib import sha256
from math import ceil
from zlib import crc32

from wetfate.pipeline.catalogue import Dataset
from wetfate.pipeline.freshness import expected_stamps, stale_stages
from wetfate.pipeline.paths import workflow_paths
from wetfate.pipeline.study.folder import StudyFolder
from wetfate.readers.sources.cache import FileCache

NO_LINK = "."
# A study takes several times as long as its imports, so more than this would only idle the cores.
_STUDIES_IN_A_BATCH = 3


class Schedule:
    """A project's datasets and studies by name: their batches and their stale stages."""

    def __init__(
        self, datasets: Mapping[str, Dataset], studies: Mapping[str, StudyFolder], batch_size: int
    ) -> None:
        self._datasets = datasets
        self._studies = studies
        self.links = linked_names(datasets.values())
        self.batch_of_study = deal_studies(studies, batch_size)
        self.batches: dict[str, list[Dataset]] = {x: [] for x in self.batch_of_study.values()}
        self.batches |= plan_batches(datasets.values(), batch_size, self.batch_of_study)
        self.batch_of = {x.name: name for name, batch in self.batches.items() for x in batch}

        cache = FileCache()
        self._stamps = {name: expected_stamps(x, cache) for name, x in datasets.items()}
        self._study_stamps = {name: x.expected_stamps(cache) for name, x in studies.items()}
        self.stale = {}
        for name, dataset in datasets.items():
            paths = workflow_paths(name)
            self.stale[name] = stale_stages(paths.outputs(dataset), paths, self._stamps[name])
        self.stale_of_study = {
            name: stale_stages(study.outputs, study.paths, self._study_stamps[name])
            for name, study in studies.items()
        }

    def studies_in(self, batch: str) -> list[StudyFolder]:
        """The studies that a batch runs, after their datasets."""
        return [x for name, x in self._studies.items() if self.batch_of_study[name] == batch]

    def job_words(self, datasets: Iterable[Dataset], studies: Iterable[StudyFolder]) -> list[str]:
        """For each of them: its name, its description, and the name of what it links to."""
        entries = [(x.name, x.description, self.links.get(x.name, NO_LINK)) for x in datasets]
        entries += [(x.name, x.description, NO_LINK) for x in studies]
        return [str(word) for entry in entries for word in entry]

    def batches_before(self, batch: str) -> list[str]:
        """The other batches, which hold datasets that those of this one link to."""
        linked = [self.links[x.name] for x in self.batches[batch] if x.name in self.links]
        return sorted({self.batch_of[name] for name in linked} - {batch})

    def digest(self, names: Iterable[str], stage: str) -> str:
        """What changes whenever some datasets' results of a stage should, or their rows do."""
        parts = [(name, self._stamps[name][stage], self._row_of(name)) for name in names]
        return _digest(parts)

    def digest_of_studies(self, stage: str) -> str:
        """What changes whenever any study's results of a stage should."""
        return _digest([(name, stamps[stage]) for name, stamps in self._study_stamps.items()])

    def _row_of(self, name: str) -> object:
        dataset = self._datasets[name]
        if not (dataset.test and dataset.sheet):
            return None
        return dataset.test.cells, dataset.test.site, dataset.test.place, dataset.sheet.warnings


def linked_names(datasets: Collection[Dataset]) -> dict[str, str]:
    """By the name of each dataset that links to another of them, that one's name."""
    names = {dataset.description.resolve(): dataset.name for dataset in datasets}
    return {x.name: names[x.link] for x in datasets if x.link and x.link in names}


def deal_studies(names: Collection[str], size: int) -> dict[str, str]:
    """By the name of each study, that of its batch. They are dealt out in turn."""
    count = ceil(len(names) / min(size, _STUDIES_IN_A_BATCH))
    return {name: f"studies-{index % count + 1}" for index, name in enumerate(names)}


def plan_batches(
    datasets: Collection[Dataset], size: int, batch_of_study: Mapping[str, str]
) -> dict[str, list[Dataset]]:
    """The datasets of each job, by its name.

    Those of a study go with it. A dataset with downloads has its own job. So has each of the user's
    others, until there are over `size` of them: they then go in batches of about that many. A
    dataset's name sets its batch, so adding one disturbs only that batch, and at times splits one.
    """
    by_name = {dataset.name: dataset for dataset in datasets}
    links = linked_names(datasets)

    def stands_apart(dataset: Dataset) -> bool:
        return bool(dataset.study or dataset.example or dataset.downloads)

    ordinary = sum(not stands_apart(dataset) for dataset in datasets)
    count = ceil(ordinary / size)

    def batch_of(dataset: Dataset) -> str:
        if stands_apart(dataset):
            return batch_of_study.get(dataset.study, dataset.folder_name)
        linked = by_name.get(links.get(dataset.name, ""))
        if linked and not stands_apart(linked):
            return batch_of(linked)
        group = dataset.folder_name
        if dataset.test:  # those of one file stay together, which is then read once
            file = dataset.local_files[0].name if dataset.local_files else dataset.test.name
            group += f"-{_number_of(file):08x}"
        return group if ordinary <= size else str(_bucket(group, count) + 1)

    batches: dict[str, list[Dataset]] = {}
    for dataset in datasets:
        batches.setdefault(batch_of(dataset), []).append(dataset)
    return batches


def _bucket(name: str, count: int) -> int:
    """One of `count` numbers, by linear hashing: one more splits one bucket and leaves the rest."""
    modulus = 1 << (count - 1).bit_length()
    bucket = _number_of(name) % modulus
    return bucket if bucket < count else bucket - modulus // 2


def _digest(parts: object) -> str:
    return sha256(ascii(parts).encode()).hexdigest()[:16]


def _number_of(name: str) -> int:
    return crc32(name.encode(errors="replace"))
