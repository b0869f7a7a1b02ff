"""A fingerprint of the code behind a step, so that editing that code reruns the step."""

import re
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^ *(?:from|import) (wetfate[\w.]*)(?: import (\([^)]*\)|.*))?", re.M)
_TEMPLATES = _PACKAGE / "report" / "templates"


def source_files(*modules: str) -> list[Path]:
    """The modules, all that they import from wetfate however indirectly, and templates."""
    found: set[Path] = set()
    waiting = [_PACKAGE / f"{module.replace('.', '/')}.py" for module in modules]
    while waiting:
        if (path := waiting.pop()) not in found and path.is_file():
            found.add(path)
            waiting += _imports(path)
    if _PACKAGE / "report" / "render.py" in found:
        found.update(path for path in _TEMPLATES.iterdir() if path.suffix in (".html", ".css"))
    return sorted(found)


@cache
def code_hash(*modules: str) -> str:
    """Depends on the files' contents alone, not on their dates or where they are installed."""
    digest = sha256()
    for path in source_files(*modules):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


@cache
def _imports(path: Path) -> list[Path]:
    files = (_PACKAGE.parent / f"{name.replace('.', '/')}.py" for name in _imported_names(path))
    return [file for file in files if file.is_relative_to(_PACKAGE) and file.is_file()]


def _imported_names(path: Path) -> Iterator[str]:
    """A pattern, since parsing every file would double the time of a run with nothing to do."""
    for module, names in _IMPORT.findall(path.read_text(encoding="utf-8")):
        yield module
        yield from (f"{module}.{name}" for name in re.findall(r"\w+", names))
