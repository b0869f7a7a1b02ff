"""The package as pip installs it, used far from the checkout."""

import os
import shutil
import site
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from support.cases import G_DESCRIPTION, read_summary, write_g
from support.project import ROOT
from support.truth import HOUR


def run(*command, **options):
    environment = {key: x for key, x in os.environ.items() if key != "PYTHONPATH"}
    result = subprocess.run(command, capture_output=True, text=True, env=environment, **options)
    assert result.returncode == 0, result.stdout[-2000:] + result.stderr[-2000:]
    return result.stdout


def source(route, folder):
    """Of the files as they stand, committed or not."""
    if route == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
        return next(folder.glob("*.whl"))
    git = ["git", f"--git-dir={folder}", f"--work-tree={ROOT}"]
    run("git", "init", "--bare", folder)
    run(*git, "add", "--all")
    run(*git, "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "Test")
    return f"git+{folder.as_uri()}"


def installed(requirement, folder):
    """A new environment, which borrows the libraries of this one but not its wetfate."""
    venv.create(folder)
    (packages,) = folder.glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text(site.getsitepackages()[0])
    python = folder / "bin/python"
    options = "--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed"
    run(python, "-m", "pip", "install", *options, requirement)
    found = run(python, "-c", "import wetfate; print(wetfate.__file__)", cwd=folder)
    assert Path(found.strip()).is_relative_to(packages)
    return folder / "bin/wetfate"


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_every_command_works(route, tmp_path):
    program = installed(source(route, tmp_path / "source"), tmp_path / "environment")
    work = write_g(tmp_path / "my work")

    def wetfate(*arguments):
        return run(program, *arguments, cwd=work)

    wetfate("add", "g.csv", "--name", "first")
    draft = work / "data/datasets/first/dataset.yaml"
    assert "dye" in draft.read_text()
    draft.write_text(G_DESCRIPTION + "model: {fit: [tanks_in_series]}\n")
    wetfate("analyze", draft.parent, "--out", "alone")
    wetfate("run")
    for folder in ("alone", "results/datasets/first"):
        row = read_summary(work / folder / "summary.csv")["dye", "outlet", "moments", "mean_time"]
        assert row["value"] == pytest.approx(24 * HOUR, rel=1e-3)
    assert "Curve G" in (work / "reports/index.html").read_text(encoding="utf-8")
    assert "great_lakes" in wetfate("run", "--studies", "--dry-run", "verify")

    deck = shutil.copytree(ROOT / "tests/data/otis/07_steady_state", work / "deck")
    rows = len((result := deck / "solute1.out").read_text().splitlines())
    result.unlink()
    wetfate("otis", deck)
    assert len(result.read_text().splitlines()) == rows
