"""Imports run one way, and the science touches no file, plot or workflow."""

import ast

import pytest

from support.project import ROOT

PACKAGE = ROOT / "workflow" / "wetfate"
OUTER = {"cli", "steps", "report", "inputs", "studies"}
SCIENCE = sorted(
    path.name
    for path in PACKAGE.iterdir()
    if (path / "__init__.py").exists() and path.name not in OUTER
)


def imported(folder):
    names = set()
    for path in (PACKAGE / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                names.add(node.module)
    return {name.removeprefix("wetfate.").split(".")[0] for name in names}


@pytest.mark.parametrize("folder", SCIENCE)
def test_the_science_is_pure(folder):
    assert not imported(folder) & (OUTER | {"snakemake", "matplotlib", "pint", "pathlib", "os"})


@pytest.mark.parametrize("folder", ["inputs", "report", "studies"])
def test_nothing_imports_the_steps(folder):
    assert not imported(folder) & {"cli", "steps", "snakemake"}
