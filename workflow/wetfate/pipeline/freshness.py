"""The one record of which results are up to date. The Snakefile imports this.

Beside its results, a dataset or a study has a stamp for each stage: a digest of the inputs and the
code that they were made from. Whatever writes those results writes the stamp, and whatever would
use them compares it with the stamp that it expects.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from wetfate.core.errors import InputError
from wetfate.kinds import KINDS
from wetfate.pipeline.catalogue import Dataset, describe
from wetfate.pipeline.code_hash import stage_hash
from wetfate.pipeline.files import write_text
from wetfate.pipeline.paths import ResultPaths
from wetfate.readers.sources.cache import FileCache

Stamps = dict[str, str]  # by stage
_FAILURE = "failure"  # in place of a stage, with the message of the last attempt
_HANDOVER = "handover"  # likewise, with a line for each file that went with the report


def expected_stamps(dataset: Dataset, cache: FileCache) -> Stamps:
    """The stamp that each stage would have if it were run now. No date of a file plays a part."""
    digest = sha256()
    files = dataset.own_files
    if dataset.test:
        # Its own row stands for the sheet and the description, which all the tests share.
        row = dataset.test.description
        digest.update(ascii((row.text, row.notes, dataset.test.fault)).encode())
        files = dataset.local_files
    digest.update(ascii((checksums(files, cache), dataset.fault)).encode())
    if dataset.link:
        digest.update(expected_stamps(describe("", dataset.link), cache)["fit"].encode())

    stamps = {}
    # One digest runs through the stages, so a change to one of them outdates all that follow.
    for stage in (*KINDS[dataset.kind].stages, "report"):
        digest.update(stage_hash(dataset.kind, stage).encode())
        stamps[stage] = digest.hexdigest()
    return stamps


def checksums(files: Iterable[Path], cache: FileCache) -> list[str]:
    """Those of the files that can be read. The stage that reads any other says what is wrong."""
    found = []
    for file in files:
        with suppress(InputError):
            found.append(cache.checksum(file))
    return found


def stale_stages(outputs: dict[str, list[Path]], paths: ResultPaths, expected: Stamps) -> list[str]:
    """The stages, in order, that have another stamp than is expected, or have lost an output."""
    stored = _stored(paths)
    handover = [paths.handover / name for name in handed_over(paths)]
    outputs = outputs | {"report": outputs["report"] + handover}
    return [
        stage
        for stage, files in outputs.items()
        if stored.get(stage) != expected[stage] or not all(file.is_file() for file in files)
    ]


def record_stamp(paths: ResultPaths, stage: str, stamp: str) -> None:
    """Note what a stage's results were made from."""
    _store(paths, _stored(paths) | {stage: stamp})


def record_handover(paths: ResultPaths, names: Iterable[str]) -> None:
    """Note the files that go with the report, whose names only the report itself knows."""
    _store(paths, _stored(paths) | {_HANDOVER: "\n".join(names)})


def handed_over(paths: ResultPaths) -> list[str]:
    """What `record_handover` last noted."""
    return _stored(paths).get(_HANDOVER, "").splitlines()


def forget_stamps(paths: ResultPaths, stages: list[str]) -> None:
    """Make some stages stale, and clear any failure."""
    stored = _stored(paths)
    kept = {stage: stored[stage] for stage in stored.keys() - {*stages, _FAILURE}}
    if kept != stored:
        _store(paths, kept)


def record_failure(paths: ResultPaths, message: str) -> None:
    """Note why a dataset could not be brought up to date."""
    _store(paths, _stored(paths) | {_FAILURE: message})


def last_failure(paths: ResultPaths) -> str:
    """Why the last attempt at a dataset failed, or nothing if it did not."""
    return _stored(paths).get(_FAILURE, "")


def _stored(paths: ResultPaths) -> Stamps:
    try:
        return dict(json.loads(paths.stamps.read_bytes()))
    except (OSError, TypeError, ValueError):
        return {}


def _store(paths: ResultPaths, stamps: Stamps) -> None:
    write_text(paths.stamps, json.dumps(stamps, sort_keys=True))
