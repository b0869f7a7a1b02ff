"""Running one stage of one dataset within this process."""

from importlib import import_module
from pathlib import Path
from typing import Any


def run_stage(kind: str, stage: str, results: Path, *more: Path) -> Any:
    """It is imported when its turn comes, so that bad input is reported at once."""
    return getattr(import_module(f"wetfate.steps.{kind}.{stage}"), stage)(results, *more)
