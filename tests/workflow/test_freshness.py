"""Batches and single jobs share one record, so neither calls the other's stale result fresh."""

import signal
import subprocess
import sys
from functools import partial
from hashlib import sha256
from http.server import HTTPServer, SimpleHTTPRequestHandler
from threading import Thread

import pytest

from support.cases import G_DESCRIPTION, write_g
from support.field_sheets import SHEET, write_field_days
from support.project import copy_project, planned_jobs, snakemake
from wetfate.pipeline.summary import read_csv

NO_FITS = G_DESCRIPTION + "model: {fit: []}\n"


def recovery(project):
    rows = read_csv(project / "results/datasets/b/summary.csv")
    return next(float(row["value"]) for row in rows if row["quantity"] == "recovery")


@pytest.mark.thorough
def test_a_batch_sees_what_a_single_job_wrote_and_the_reverse(tmp_path):
    folder = write_g(copy_project(tmp_path) / "data/datasets/b", NO_FITS)
    single = ["results/datasets/b/summary.csv"]
    for mass, targets in [(1, []), (2, single), (1, []), (2, single)]:
        (folder / "dataset.yaml").write_text(NO_FITS.replace("1 kg", f"{mass} kg"))
        snakemake(tmp_path, *targets)
        assert recovery(tmp_path) == pytest.approx(1 / mass, rel=1e-3)
    assert "Nothing to be done" in snakemake(tmp_path, *single).stdout


@pytest.mark.thorough
def test_a_field_sheet_runs_past_a_bad_row_and_reruns_only_that(tmp_path):
    folder = copy_project(tmp_path) / "data/datasets/days"
    write_field_days(folder, SHEET.replace("1200", "lots"))
    assert snakemake(tmp_path, check=False).returncode
    results = tmp_path / "results/datasets/days"
    assert [row["flag"] for row in read_csv(results / "tests.csv")] == ["ok", "failed", "ok"]
    before = {x: x.stat().st_mtime_ns for x in results.glob("*/*.nc")}

    (folder / "sheet.csv").write_text(SHEET)
    snakemake(tmp_path)
    assert before == {x: x.stat().st_mtime_ns for x in before}
    row = read_csv(tmp_path / "results/datasets.csv")[1]
    assert (row["dataset"], row["Stage (m)"]) == ("days/b", "0.21")
    assert float(row["discharge_low"]) == pytest.approx(0.12, rel=0.01)
    assert 'href="days/b.html"' in (tmp_path / "reports/datasets/days.html").read_text("utf-8")

    (folder / "sheet.csv").write_text(SHEET.replace("0.35", "0.4"))
    assert planned_jobs(tmp_path) == {("index", ""), ("all", "")}


@pytest.mark.thorough
def test_a_checked_download_survives_a_rerun_with_no_server(tmp_path):
    served = write_g(tmp_path / "served")
    project = copy_project(tmp_path / "project")
    target = "downloads/a/g.csv"
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=served)
    ) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        checksum = sha256((served / "g.csv").read_bytes()).hexdigest()
        source = f"{{url: 'http://127.0.0.1:{server.server_port}/g.csv', sha256: {checksum}}}"
        write_g(project / "data/datasets/a", f"{NO_FITS}downloads: {{g.csv: {source}}}")
        snakemake(project, target, WETFATE_FIELD_DATA="")
        server.shutdown()
    snakemake(project, "--force", target, WETFATE_FIELD_DATA="")
    assert (project / target).read_bytes() == (served / "g.csv").read_bytes()


def test_a_snakemake_that_does_not_stop_is_killed_and_unlocked(tmp_path):
    (locks := tmp_path / ".snakemake/locks").mkdir(parents=True)
    (locks / "0.input.lock").touch()
    stuck = "import signal as s, time; s.signal(15, s.SIG_IGN); print(flush=True); time.sleep(60)"
    code = (
        "import os, sys; from wetfate.pipeline import workflow as w; w._SECONDS_TO_STOP = 0.2\n"
        f"print(w._run([sys.executable, '-c', {stuck!r}], dict(os.environ)))"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code], cwd=tmp_path, stdout=subprocess.PIPE
    ) as run:
        run.stdout.readline()
        run.send_signal(signal.SIGTERM)
        assert int(run.stdout.readline()) == -signal.SIGKILL
    assert not list(locks.iterdir())
