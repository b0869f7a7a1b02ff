"""A fingerprint of the code behind a step, so that editing that code reruns the step."""

import os
import re
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from pathlib import Path

from wetfate.kinds import KINDS

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(rb"\n( *)(?:from|import) wetfate([\w.]*)(?: import (\([^)]*\)|.*))?")
# A package that imports its own modules from a list of names may run any of them.
_IMPORTS_ITS_MODULES = b'import_module(f"{__name__}.'
_TEMPLATES = "report/templates/"


def freeze_sources() -> None:
    """Read the code now, before it is imported, or old code could get the hash of an edit."""
    _sources()


@cache
def code_hash(*modules: str) -> str:
    """A digest of the source files' contents, whatever their dates or where they are installed."""
    return sha256(b"".join(map(_digest, source_files(*modules)))).hexdigest()[:16]


def stage_hash(kind: str, stage: str) -> str:
    """The hash of all the code behind one stage of a kind of dataset, or behind its `report`."""
    runner = "pipeline.pages" if stage == "report" else "pipeline.runner"
    return code_hash(runner, *KINDS[kind].modules(stage))


@cache
def _sources() -> dict[str, bytes]:
    """Every module and template, by its path within the package."""
    sources = {}
    for folder, subfolders, names in os.walk(_PACKAGE):
        subfolders[:] = [name for name in subfolders if name != "__pycache__"]
        within = "".join(f"{part}/" for part in Path(folder).relative_to(_PACKAGE).parts)
        suffixes = (".html", ".css", ".js") if within == _TEMPLATES else (".py",)
        for name in names:
            # An editor's lock is a hidden link that leads nowhere.
            if name.endswith(suffixes) and not name.startswith("."):
                sources[within + name] = Path(folder, name).read_bytes()
    return sources


@cache
def _digest(file: str) -> bytes:
    return sha256(_sources()[file]).digest()


def source_files(*modules: str) -> list[str]:
    """The modules, their packages, all that they import from wetfate, and any templates."""
    found: set[str] = set()
    waiting = {file for module in modules for file in _files_run_by(f".{module}")}
    while waiting:
        found |= waiting
        waiting = set().union(*map(_imports, waiting)) - found
    if "report/render.py" in found:
        found.update(file for file in _sources() if file.startswith(_TEMPLATES))
    return sorted(found)


@cache
def _files_run_by(name: str) -> list[str]:
    """The files that importing a name such as .core.flags runs: each __init__.py, then its own."""
    files = ["__init__.py"]
    folder = ""
    for part in name.split(".")[1:]:
        files += [f"{folder}{part}/__init__.py", f"{folder}{part}.py"]
        folder += f"{part}/"
    return [file for file in files if file in _sources()]


@cache
def _imports(file: str) -> set[str]:
    files = {imported for name in _imported_names(file) for imported in _files_run_by(name)}
    folder, _, name = file.rpartition("/")
    if name == "__init__.py" and _IMPORTS_ITS_MODULES in _sources()[file]:
        files.update(other for other in _sources() if other.rpartition("/")[0] == folder)
    return files


def _imported_names(file: str) -> Iterator[str]:
    """What a file imports, by a pattern: parsing would double a run with nothing to do."""
    for indent, module, names in _IMPORT.findall(b"\n" + _sources()[file]):
        # The public functions are imported on first use, which no step makes.
        if indent and file == "__init__.py":
            continue
        yield module.decode()
        yield from (f"{module.decode()}.{name}" for name in re.findall(r"\w+", names.decode()))
