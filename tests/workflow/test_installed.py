"""The package as pip installs it, used far from the checkout."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import suppress
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import psutil
import pytest

from support.cases import G_DESCRIPTION, read_summary, write_g
from support.project import ROOT
from support.truth import HOUR
from wetfate import __version__

ENVIRONMENT = {key: x for key, x in os.environ.items() if key != "PYTHONPATH"}


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT, **options)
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
    paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
    packages = Path(paths["purelib"])
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    python = shutil.which("python", path=paths["scripts"])
    options = "--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed"
    run(python, "-m", "pip", "install", *options, requirement)
    found = run(python, "-c", "import wetfate; print(wetfate.__file__)", cwd=folder)
    assert Path(found.strip()).is_relative_to(packages)
    assert (packages / f"wetfate-{__version__}.dist-info").is_dir()
    return shutil.which("wetfate", path=paths["scripts"])


def local_page(program, folder):
    """The first page of `wetfate open`, once each of its own scripts and styles has loaded."""
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
    command = [program, "open", "--no-browser"]
    with psutil.Popen(
        command, cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            address = server.stdout.readline().strip()
            page = browser.open(address, timeout=120).read().decode()
            files = re.findall(r'"(/static/[^"]+)"', page)
            assert files
            for file in files:
                assert browser.open(urljoin(address, file), timeout=120).read()
            return page
        finally:
            for process in (*server.children(recursive=True), server):
                with suppress(psutil.NoSuchProcess):
                    process.kill()


@pytest.mark.parametrize("route", ["wheel", pytest.param("git", marks=pytest.mark.thorough)])
def test_every_command_works(route, tmp_path):
    program = installed(source(route, tmp_path / "source"), tmp_path / "environment")
    work = write_g(tmp_path / "my work")

    def wetfate(*arguments):
        return run(program, *arguments, cwd=work)

    assert wetfate("--version").split()[-1] == __version__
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
    assert "first" in local_page(program, work)
    assert "great_lakes" in wetfate("run", "--studies", "--dry-run", "--printshellcmds", "verify")

    deck = shutil.copytree(ROOT / "tests/data/otis/07_steady_state", work / "deck")
    rows = len((result := deck / "solute1.out").read_text().splitlines())
    result.unlink()
    wetfate("otis", deck)
    assert len(result.read_text().splitlines()) == rows
