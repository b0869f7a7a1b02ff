"""Finding a step by its name, and running one stage of one dataset within this process."""

from importlib import import_module
from pathlib import Path
from typing import Any


def find_step(name: str) -> Any:
    """The function `fit` of steps/tracer/fit.py, for "tracer.fit"."""
    return getattr(import_module(f"wetfate.steps.{name}"), name.rpartition(".")[2])


def run_stage(kind: str, stage: str, results: Path, *more: Path) -> Any:
    """It is imported when its turn comes, so that bad input is reported at once."""
    return find_step(f"{kind}.{stage}")(results, *more)
