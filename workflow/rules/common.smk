import shlex
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError

from wetfate.errors import InputError
from wetfate.steps.catalogue import find_datasets, undescribed_folders
from wetfate.steps.code_hash import code_hash

FOLDERS = ("datasets", "studies", "examples")
ENVIRONMENT = str(Path(workflow.basedir, "environment.yml"))

try:
    for key in config.keys() - FOLDERS:
        raise InputError(f"unknown setting '{key}'. The settings are: {', '.join(FOLDERS)}.")
    DATASETS = find_datasets(*(Path(config[key]) for key in FOLDERS))
except InputError as error:
    raise WorkflowError(str(error)) from None

for folder in undescribed_folders(Path(config["datasets"])):
    logger.warning(f"{folder} has no dataset.yaml, so it is not analysed.")


wildcard_constraints:
    dataset="[^/]+",


def step(name, arguments):
    """The command for a step. Its messages go to the terminal as well as to the log."""
    python = shlex.quote(sys.executable)
    return f"{python} -m wetfate.steps.{name} {arguments} 2>&1 | tee {{log:q}} >&2"


def description_of(wildcards):
    return DATASETS[wildcards.dataset].description


def raw_files_of(wildcards):
    dataset = DATASETS[wildcards.dataset]
    return dataset.local_files + dataset.downloaded_files


def download_of(wildcards):
    """The address, the checksum, and the path under a local mirror."""
    dataset = DATASETS[wildcards.dataset]
    source = dataset.downloads[wildcards.file]
    return [source["url"], source["sha256"], f"{dataset.description.parent.name}/{wildcards.file}"]


def for_listed_datasets(*patterns):
    """Files of every dataset in the index. An example stays there once it is downloaded."""

    def files(wildcards):
        wanted = "examples" in workflow.dag_settings.targets
        names = [name for name, x in DATASETS.items() if wanted or x.ready or not x.example]
        return expand(patterns, dataset=names)

    return files
