"""A change reruns what it can affect, and nothing else. However it runs, the bytes are the same."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

from support.cases import G_DESCRIPTION, G_HOURS, analyze, write_g
from support.project import ROOT, contents, copy_project, edited, planned_jobs, snakemake

pytestmark = pytest.mark.xdist_group("reruns")

NAME = "Bob's café #2"
STAGES = ["ingest", "moments", "fit", "simulate", "dataset_report"]
PAGE = f"reports/datasets/{NAME}.html"
WHOLE_RUN = {("batch", ""), ("index", ""), ("all", "")}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = copy_project(tmp_path_factory.mktemp("a project"))
    write_g(project / "data" / "datasets" / NAME, hours=G_HOURS[::4])
    snakemake(project)
    return project


def from_stage(stage):
    return {(rule, NAME) for rule in STAGES[STAGES.index(stage) :]}


def test_a_dropped_folder_is_analysed_and_listed(project):
    assert (
        "datasets/Bob%27s%20caf%C3%A9%20%232.html" in (project / "reports/index.html").read_text()
    )
    assert (project / "reports" / "datasets" / f"{NAME}.html").is_file()


def test_the_command_and_the_workflow_give_the_same_numbers(project, tmp_path):
    analyze(project / "data" / "datasets" / NAME, tmp_path)
    expected = (project / "results" / "datasets" / NAME / "summary.csv").read_text()
    assert (tmp_path / "summary.csv").read_text() == expected


@pytest.mark.thorough
def test_one_core_killed_and_resumed(project, tmp_path):
    shutil.copytree(project / "data", copy_project(tmp_path) / "data")
    command = [sys.executable, "-m", "snakemake", "--cores", "1"]
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True) as run:
        while not (tmp_path / "results/datasets" / NAME / "moments.nc").exists():
            assert run.poll() is None
            time.sleep(0.05)
        os.killpg(run.pid, signal.SIGKILL)
    whole = contents(project / "results")
    made = {x: y for x, y in contents(tmp_path / "results").items() if not x.name.startswith(".")}
    assert made.items() < whole.items()
    ingested = (ingest := tmp_path / "results/datasets" / NAME / "ingest.nc").stat().st_mtime_ns

    snakemake(tmp_path, "--unlock")
    snakemake(tmp_path, "--rerun-incomplete", "--cores", "1")
    assert ingest.stat().st_mtime_ns == ingested
    assert contents(tmp_path / "results") == whole


def test_a_kill_in_the_midst_of_writing_leaves_the_old_file(tmp_path):
    (path := tmp_path / "fit.nc").write_text("old")
    code = (
        "import os, pathlib; from wetfate.pipeline.files import replacing\n"
        "with replacing(pathlib.Path('fit.nc')) as x: x.write_text('half'); os.kill(os.getpid(), 9)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path).returncode == -9
    assert path.read_text() == "old"


@pytest.mark.thorough
def test_through_the_cluster_executor(project, tmp_path):
    shutil.copytree(project / "data", copy_project(tmp_path) / "data")
    submit = "--cluster-generic-submit-cmd", str(ROOT / "tests/workflow/submit")
    options = "--executor", "cluster-generic", "--jobs", "2", "--seconds-between-status-checks", "1"
    assert snakemake(tmp_path, *options, *submit).stdout.count("Submitted job") == 1
    assert contents(tmp_path / "results") == contents(project / "results")


def test_snakemakes_own_report_holds_the_pages(project):
    snakemake(project, "--report", "all.html")
    report = (project / "all.html").read_text(encoding="utf-8")
    assert "datasets.csv" in report
    assert "dataset_report" in report


def test_touching_code_reruns_nothing(project):
    (project / "workflow/wetfate/science/transport/laplace.py").touch()
    assert planned_jobs(project) == set()


@pytest.mark.parametrize(
    ("file", "stage"),
    [
        ("science/transport/transfer.py", "fit"),
        ("kinds/tracer/report/figures.py", "dataset_report"),
        ("report/templates/style.css", "dataset_report"),
        ("readers/tables/numbers.py", "ingest"),
    ],
)
def test_editing_code(project, file, stage):
    with edited(project / "workflow" / "wetfate" / file):
        assert planned_jobs(project, PAGE) == from_stage(stage)


def test_a_run_can_stop_at_a_stage(project):
    jobs = planned_jobs(project, "--forceall", "--until", "fit")
    assert jobs == from_stage("ingest") - from_stage("simulate")


def test_snakemake_leaves_the_table_alone_unless_it_is_lost_or_named(project):
    """It removes a job's outputs first, and ends in a traceback if one is open in Excel."""
    assert "datasets.csv" not in snakemake(project, "-n", "--forceall").stdout
    (table := project / "results/datasets.csv").rename(kept := project / "kept.csv")
    try:
        assert planned_jobs(project) == {("index", ""), ("all", "")}
        assert ("tables", "") in planned_jobs(project, "results/datasets.csv")
    finally:
        kept.rename(table)


def test_editing_a_raw_file(project):
    with edited(project / "data" / "datasets" / NAME / "g.csv", "241,0\n"):
        assert planned_jobs(project) == WHOLE_RUN


@pytest.mark.parametrize("file", ["g.csv", "dataset.yaml"])
def test_replacing_an_input_by_an_older_file(project, file):
    path = project / "data" / "datasets" / NAME / file
    with edited(path, "\n"):
        os.utime(path, (0, 0))
        assert planned_jobs(project) == WHOLE_RUN


def test_deleted_results_are_made_again(project):
    whole = contents(project / "results")
    for name in ("moments.nc", "summary.csv"):
        (project / "results" / "datasets" / NAME / name).unlink()
    snakemake(project)
    assert contents(project / "results") == whole

    shutil.move(project / "results", project / "kept")
    try:
        assert planned_jobs(project) == WHOLE_RUN | {("ledger", "")}
    finally:
        shutil.move(project / "kept", project / "results")


@pytest.mark.thorough
def test_adding_a_dataset_and_one_that_is_faulty(project):
    added = write_g(project / "data/datasets/second", G_DESCRIPTION.replace("100 m", "100"))
    try:
        assert planned_jobs(project) == WHOLE_RUN
        result = snakemake(project, check=False)
    finally:
        shutil.rmtree(added)
    assert result.returncode != 0
    assert "second/dataset.yaml: site.length: '100' needs its unit" in result.stdout
    assert "Traceback" not in result.stdout
