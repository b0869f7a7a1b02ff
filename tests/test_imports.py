"""Imports run one way, and the science touches no file, plot or workflow."""

import ast
import re
import subprocess
import sys
import tomllib
from functools import cache
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest

import wetfate
from support.project import ROOT
from wetfate.kinds import KINDS
from wetfate.pipeline.code_hash import source_files

PACKAGE = ROOT / "workflow" / "wetfate"
# Each may import only those after it.
LAYERS = [
    "__main__",
    "cli",
    "local_page",
    "__init__",
    "api",
    "pipeline",
    "studies",
    "kinds",
    "otis",
    "readers",
    "report",
    "science",
    "core",
]
# The folders of kinds/tracer. Those of one tier may import only from the tiers after it.
TRACER_TIERS = [
    ["read", "report", "simulate"],
    ["schema", "fit", "forecast"],
    ["moments", "setup"],
    ["screening"],
    ["site"],
    ["uncertainty"],
    ["records"],
    ["models"],
]
TRACER_FOLDERS = [folder for tier in TRACER_TIERS for folder in tier]
PARTS = {x.stem for x in PACKAGE.iterdir() if x.suffix == ".py" or (x / "__init__.py").exists()}
IMPURE = {"snakemake", "matplotlib", "pint", "h5py", "h5netcdf", "pathlib", "os", "shutil"}


def files_of(part):
    return [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]


def pure_files():
    """The science, and all of a kind or of OTIS that neither reads nor writes."""
    yield from (*files_of("science"), *files_of("core"))
    for folder in (PACKAGE / "otis", *(PACKAGE / "kinds" / kind for kind in KINDS)):
        for path in folder.rglob("*.py"):
            job = path.relative_to(folder).parts[0]
            if not job.startswith(("schema", "read", "report", "write")):
                yield path


@cache
def nodes(path):
    return list(ast.walk(ast.parse(path.read_bytes())))


def modules(path):
    for node in nodes(path):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path}: a relative import would escape the code hash"
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def imported(*paths):
    """The parts of wetfate, and the libraries, that these files import."""
    return {name.removeprefix("wetfate.").split(".")[0] for x in paths for name in modules(x)}


def test_every_part_has_a_layer_of_its_own():
    assert sorted(PARTS) == sorted(LAYERS)


@pytest.mark.parametrize("part", LAYERS)
def test_no_layer_imports_one_above_it(part):
    above = LAYERS[: LAYERS.index(part)]
    assert not imported(*files_of(part)) & {"snakemake", *above}


def test_every_folder_of_the_tracer_kind_has_a_tier():
    folders = {path.parent.name for path in PACKAGE.glob("kinds/tracer/*/__init__.py")}
    assert sorted(folders) == sorted(TRACER_FOLDERS)


@pytest.mark.parametrize("folder", TRACER_FOLDERS)
def test_a_folder_of_the_tracer_kind_imports_only_from_lower_tiers(folder):
    tier = next(index for index, folders in enumerate(TRACER_TIERS) if folder in folders)
    allowed = {folder}.union(*TRACER_TIERS[tier + 1 :])
    for path in files_of(f"kinds/tracer/{folder}"):
        names = [x for x in modules(path) if x.startswith("wetfate.kinds.tracer.")]
        assert {name.split(".")[3] for name in names} <= allowed, path


def test_the_science_is_pure():
    for path in pure_files():
        assert not imported(path) & (IMPURE | {"readers", "report"}), path
        assert not [
            x for x in modules(path) if re.search(r"kinds\.\w+\.(schema|read|report)", x)
        ], path
        names = {x.id for x in nodes(path) if isinstance(x, ast.Name)}
        assert not names & {"open", "print"}, path


def test_fitting_knows_no_model():
    own = {x for path in files_of("science/fitting") for x in modules(path) if "wetfate" in x}
    assert all(
        x.startswith(
            (
                "wetfate.core",
                "wetfate.science.compiled",
                "wetfate.core.failures",
                "wetfate.science.fitting",
            )
        )
        for x in own
    )


def test_no_module_hides_a_public_function():
    assert not PARTS & set(wetfate.__all__)


@pytest.mark.parametrize(
    "module", ["kinds.tracer.fit.stage", "studies.great_lakes.compute", "studies.arsenic.figures"]
)
def test_the_code_hash_sees_every_file_that_python_loads(module):
    code = (
        f"import sys, wetfate.{module}\n"
        "for name, module in sys.modules.items():\n"
        "    if name.partition('.')[0] == 'wetfate': print(module.__file__)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).splitlines()
    assert set(map(Path, loaded)) <= {PACKAGE / x for x in source_files(module)}


def test_the_code_hash_sees_every_import():
    """Those inside functions too, which Python loads only later."""
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        stems = [PACKAGE.parent / name.replace(".", "/") for name in modules(path)]
        files = [x for stem in stems for x in (stem.with_suffix(".py"), stem / "__init__.py")]
        module = ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
        assert {x for x in files if x.is_file()} <= {PACKAGE / x for x in source_files(module)}, (
            module
        )


def test_every_library_is_a_declared_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [x for key, y in project["optional-dependencies"].items() if key != "dev" for x in y]
    declared = {re.match(r"[\w.-]+", x)[0] for x in project["dependencies"] + extras}
    owners = packages_distributions()
    for name in imported(*PACKAGE.rglob("*.py")) - PARTS - sys.stdlib_module_names - {"wetfate"}:
        assert declared & {x.lower().replace("_", "-") for x in owners[name]}, name
