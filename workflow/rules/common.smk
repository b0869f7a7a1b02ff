import re
import subprocess
import sys
from pathlib import Path

from snakemake.exceptions import WorkflowError

from wetfate.core.errors import InputError
from wetfate.kinds import KINDS
from wetfate.pipeline.catalogue import find_datasets, undescribed_folders
from wetfate.pipeline.code_hash import code_hash
from wetfate.pipeline.freshness import forget_stamps, last_failure
from wetfate.pipeline.paths import TESTS_TABLE, workflow_paths
from wetfate.pipeline.schedule import Schedule
from wetfate.pipeline.study.folder import find_studies

BATCH = "results/batches/{batch}.done"
STAGE_OF_RULE = {
    "ingest": "ingest",
    "moments": "moments",
    "fit": "fit",
    "simulate": "simulate",
    "dataset_report": "report",
}
STAGE_OF_STUDY_RULE = {"study": "simulate", "study_report": "report"}
RESULTS = "results/datasets/{dataset}"
SETTINGS = ("datasets", "studies", "examples", "batch_size")


def own_or_bundled(folder):
    """An installed workflow runs far from the folders that came with it."""
    return folder if Path(folder).is_dir() else str(Path(workflow.basedir, folder))


try:
    for key in config.keys() - SETTINGS:
        raise InputError(f"unknown setting '{key}'. The settings are: {', '.join(SETTINGS)}.")
    if not isinstance(config["batch_size"], int) or config["batch_size"] < 1:
        raise InputError("batch_size must be a whole number, 1 or more.")
    FOLDERS = [
        str(config["datasets"]),
        str(config["studies"]),
        config["examples"] or own_or_bundled("data/examples"),
    ]
    DATASETS = find_datasets(*map(Path, FOLDERS))
except InputError as error:
    raise WorkflowError(str(error)) from None

STUDIES = find_studies(Path(config["studies"]), DATASETS.values())
SCHEDULE = Schedule(DATASETS, STUDIES, config["batch_size"])
SHEETS = sorted({x.folder_name for x in DATASETS.values() if x.test and (x.ready or not x.example)})
SHEET_PAGES = [workflow_paths(name).page for name in SHEETS]
SHEET_TABLES = [workflow_paths(name).results / TESTS_TABLE for name in SHEETS]
IS_REPORT = any(argument.startswith("--report") for argument in sys.argv)

for folder in undescribed_folders(Path(config["datasets"])):
    logger.warning(f"{folder} has no dataset.yaml, so it is not analysed.")


def from_first_forced(stages, stage_of_rule):
    """The stages from the first whose rule the command line forces."""
    settings = workflow.dag_settings
    forced = {stage_of_rule.get(rule) for rule in settings.forcerun}
    for index, stage in enumerate(stages):
        if settings.forceall or "batch" in settings.forcerun or stage in forced:
            return stages[index:]
    return []


def forced_stages(dataset):
    return from_first_forced([*KINDS[dataset.kind].stages, "report"], STAGE_OF_RULE)


def forced_stages_of_study(study):
    if any("simulate" in forced_stages(dataset) for dataset in study.datasets):
        return list(study.outputs)
    return from_first_forced(list(study.outputs), STAGE_OF_STUDY_RULE)


wildcard_constraints:
    batch="[^/]+",
    dataset="|".join(map(re.escape, DATASETS)) or "(?!)",
    study="[^/]+",


def force(files):
    """Run the job that writes these files, whatever Snakemake's own dates and records say.

    They cannot tell that a batch and a single job write the same results. The stamps can. This is
    what --forcerun does, for which a Snakefile has no function. A parameter cannot stand in: it
    is compared only with what the same rule recorded, and changes back once the job has run.
    """
    workflow.dag.forcefiles.update(map(str, files))


def batch_if_stale(wildcards):
    """An input function that adds no file."""
    datasets, studies = SCHEDULE.batches[wildcards.batch], SCHEDULE.studies_in(wildcards.batch)
    due = [SCHEDULE.stale[x.name] or forced_stages(x) for x in datasets]
    due += [SCHEDULE.stale_of_study[x.name] or forced_stages_of_study(x) for x in studies]
    if any(due):
        force([BATCH.format(batch=wildcards.batch)])
    return []


def index_if_a_table_is_lost(wildcards):
    """An input function that adds no file."""
    if not all(Path(table).is_file() for table in rules.tables.output):
        force(rules.index.output)
    return []


def wanted_datasets():
    """An example counts once it is downloaded."""
    with_examples = "examples" in workflow.dag_settings.targets
    return [name for name, x in DATASETS.items() if with_examples or x.ready or not x.example]


def is_by_stage():
    """Whether each stage has its own job, as Snakemake needs to report it or to stop at it.

    So it has if a target names its file, which a batch must not write at the same time.
    """
    settings = workflow.dag_settings
    stops = {*settings.until, *settings.omit_from} - {"batch"}
    files = set(map(Path, settings.targets)) - {*SHEET_PAGES, *SHEET_TABLES}
    folders = {file.parts[1:2] for file in files}
    return bool(stops or folders & {("datasets",), ("studies",)} or IS_REPORT)


def results_of_datasets(names):
    """What to ask for, to have every result of these datasets."""
    if is_by_stage():
        return [workflow_paths(name).page for name in names]
    return expand(BATCH, batch=sorted({SCHEDULE.batch_of[name] for name in names}))


def results_of_studies(stage):
    """Likewise for a stage of every study, with the results of their datasets."""
    if is_by_stage():
        return [file for study in STUDIES.values() for file in study.outputs[stage]]
    return expand(BATCH, batch=sorted(set(SCHEDULE.batch_of_study.values())))


def step(name, arguments):
    """The command for a step. Snakemake quotes it for the system's shell, and it needs no more."""
    return f"{{params.python:q}} -m wetfate.pipeline {{log:q}} {name} {arguments}"


def stage_step(stage):
    return step("batch", f"{stage} {{params.words:q}}")


def words_of_dataset(wildcards):
    return SCHEDULE.job_words([DATASETS[wildcards.dataset]], [])


def words_of_study(wildcards):
    study = STUDIES[wildcards.study]
    return SCHEDULE.job_words(study.datasets, [study])


def words_of_batch(wildcards):
    batch = wildcards.batch
    return SCHEDULE.job_words(SCHEDULE.batches[batch], SCHEDULE.studies_in(batch))


def files_before(stage, name):
    """What a dataset's earlier stages have written."""
    kind = KINDS[DATASETS[name].kind]
    return [workflow_paths(name).results / f"{earlier}.nc" for earlier in kind.stages_before(stage)]


def stages_before(stage):
    """The input function of a stage, which is run if it is stale."""

    def files(wildcards):
        name = wildcards.dataset
        if stage in SCHEDULE.stale[name]:
            force(workflow_paths(name).outputs(DATASETS[name])[stage])
        return files_before(stage, name)

    return files


def downloads_of_batch(wildcards):
    return sorted({file for x in SCHEDULE.batches[wildcards.batch] for file in x.downloaded_files})


def linked_files_of(wildcards):
    """The fitted dataset that another links to, if any."""
    name = SCHEDULE.links.get(wildcards.dataset)
    return files_before("simulate", name) if name else []


def download_of(wildcards):
    """The address, the checksum, and the path under a local mirror."""
    dataset = next(x for x in DATASETS.values() if x.folder_name == wildcards.dataset)
    source = dataset.downloads[wildcards.file]
    return [source["url"], source["sha256"], f"{dataset.description.parent.name}/{wildcards.file}"]


def study_stages_before(stage):
    """The input function of a study's stage, which is run if it is stale."""

    def files(wildcards):
        study = STUDIES[wildcards.study]
        if stage in SCHEDULE.stale_of_study[study.name]:
            force(study.outputs[stage])
        if stage == "report":
            return study.outputs["simulate"]
        return [file for x in study.datasets for file in files_before("report", x.name)]

    return files


def forget_forced_stamps():
    """A job would otherwise find nothing to do."""
    for name, dataset in DATASETS.items():
        if stages := forced_stages(dataset):
            forget_stamps(workflow_paths(name), stages)
    for study in STUDIES.values():
        if stages := forced_stages_of_study(study):
            forget_stamps(study.paths, stages)


def fail_for_bad_rows():
    """They stop no job, but must not pass for a success."""
    ran = {job.wildcards.batch for job in workflow.dag.jobs if job.name == "batch"}
    tests = [name for name, x in DATASETS.items() if x.test and SCHEDULE.batch_of[name] in ran]
    if failed := [name for name in tests if last_failure(workflow_paths(name))]:
        raise WorkflowError(f"no result for: {', '.join(failed)}. reports/index.html says why.")


def index_after_failure():
    """No rule runs once an input has failed. Without its marker, the rule still runs next time."""
    Path(rules.index.output.marker).unlink(missing_ok=True)
    subprocess.run([sys.executable, "-m", "wetfate.pipeline", *rules.index.log, "index", *FOLDERS])
