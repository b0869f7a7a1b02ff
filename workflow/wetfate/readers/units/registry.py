"""pint's table of units. Parsing it takes as long as a fit, so it is kept beside the bytecode."""

from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pint

from wetfate.readers.units.spellings import DEFINITIONS


@cache
def registry() -> "pint.UnitRegistry[Any]":
    """pint's units, with those that it lacks."""
    units = parsed_once(Path(cache_from_source(__file__)).with_suffix(f".pint-{pint.__version__}"))
    for definition in DEFINITIONS:
        units.define(definition)
    return units


def parsed_once(folder: Path) -> "pint.UnitRegistry[Any]":
    """pint's own units, from its cache in a folder, or parsed afresh if that cannot be used."""
    with suppress(Exception):  # a read-only install, a lost race, or any fault of a damaged pickle
        if not folder.is_dir():
            _fill(folder)
        return pint.UnitRegistry(cache_folder=folder)
    return pint.UnitRegistry()


def _fill(folder: Path) -> None:
    """Make the cache whole or not at all, since pint would let another job read half of it."""
    with TemporaryDirectory(dir=folder.parent) as scratch:
        draft = Path(scratch, folder.name)
        pint.UnitRegistry(cache_folder=draft)
        draft.rename(folder)
