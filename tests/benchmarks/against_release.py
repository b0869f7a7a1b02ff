"""Processor times of this checkout over those of an earlier commit: make benchmark-release

The records are of the size that users have. Both sides run with one BLAS thread. The real dye
curves need WETFATE_FIELD_DATA.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from support.campaign import processor_time, write_campaign, write_long_record
from support.project import ROOT, copy_project

REALISTIC = ROOT / "tests/data/speed"
# Work that takes less than this, s, is timed again, and the shorter time counts.
WORTH_REPEATING = 8
DYE_CURVE = """
version: 1
kind: tracer
flow: {{inflow: {discharge_m3s} m^3/s}}
injection: {{time: 0 h}}
curves:
  - {{tracer: dye, file: curve.csv, distance: {distance_km} km,
     time: {{column: time_h, unit: h}}, concentration: {{column: observed, unit: ug/L}}}}
"""
FIT_EACH = "import sys, wetfate\nfor folder in sys.argv[1:]: wetfate.fit(wetfate.read(folder))"


def python_time(tree, *arguments):
    """Each side runs its own code on the same libraries, and may keep its bytecode."""
    settings = {
        "PYTHONPATH": str(tree / "workflow"),
        "PYTHONDONTWRITEBYTECODE": "",
        "OMP_NUM_THREADS": "1",
    }
    return processor_time(sys.executable, *arguments, cwd=tree, env=os.environ | settings)[0]


def analyze_time(tree, folder):
    command = ("-m", "wetfate", "analyze", folder, "--out", tree / "analysed")
    first = python_time(tree, *command)
    return min(first, python_time(tree, *command)) if first < WORTH_REPEATING else first


def time_per_fit(tree, folders):
    """In a batch, so less the start-up of a process that fits only the first."""
    alone = min(python_time(tree, "-c", FIT_EACH, folders[0]) for _ in range(2))
    return (python_time(tree, "-c", FIT_EACH, folders[0], *folders) - alone) / len(folders)


def default_run_time(tree):
    return python_time(tree, "-m", "snakemake", "--quiet", "all", "--cores", "8", "--forceall")


def write_walkthrough(folder):
    """The tracer test of the manual's walk-through."""
    folder.mkdir()
    shutil.copy(ROOT / "docs/cell-3-sonde.csv", folder)
    manual = (ROOT / "docs/walkthrough.md").read_text(encoding="utf-8")
    (folder / "dataset.yaml").write_text(re.search(r"```yaml\n(.*?)```", manual, re.S)[1])
    return folder


def write_dye_curves(field_data, scratch):
    """A dataset for each curve of Antietam Creek that has a distance."""
    samples = pd.read_csv(field_data / "antietam-creek-dye/curves.csv").sort_values("time_h")
    stations = pd.read_csv(field_data / "antietam-creek-dye/stations.csv")
    for station in stations.dropna(subset="distance_km").to_dict("records"):
        (folder := scratch / station["curve"]).mkdir()
        samples[samples["curve"] == station["curve"]].to_csv(folder / "curve.csv", index=False)
        (folder / "dataset.yaml").write_text(DYE_CURVE.format(**station))
        yield folder


def datasets(scratch):
    write_campaign(scratch / "campaign", 1)
    return {
        "a test of 61 readings": scratch / "campaign/test-0",
        "the walk-through": write_walkthrough(scratch / "walkthrough"),
        **{folder.name: folder for folder in sorted(REALISTIC.iterdir())},
        "a million rows": write_long_record(scratch / "million", 1_000_000),
    }


def report(work, earlier, now):
    print(f"{work:28} {earlier:9.3g} s {now:9.3g} s {now / earlier:7.2f}", flush=True)


def main(commit, scratch):
    (earlier := scratch / "earlier").mkdir()
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=earlier, check=True)
    trees = (earlier, copy_project(scratch / "now", "studies"))
    for tree in trees:
        default_run_time(tree)  # it compiles the solvers

    print(f"{'':28} {commit:>11} {'now':>11} {'ratio':>7}")
    report("the default run", *(default_run_time(tree) for tree in trees))
    for work, folder in datasets(scratch).items():
        report(work, *(analyze_time(tree, folder) for tree in trees))
    if field_data := os.environ.get("WETFATE_FIELD_DATA"):
        folders = list(write_dye_curves(Path(field_data).resolve(), scratch))
        report("a real dye curve in a batch", *(time_per_fit(tree, folders) for tree in trees))


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(sys.argv[1], Path(name))
