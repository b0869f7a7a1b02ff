"""Running one step of the workflow, with its log.

A step is a module here whose function has its own name.
"""

from pathlib import Path

from wetfate.kinds import load
from wetfate.pipeline.blas_threads import start_with_one_thread
from wetfate.pipeline.code_hash import freeze_sources
from wetfate.pipeline.command import collect_garbage_seldom, reporting_input_errors
from wetfate.pipeline.console import logged_to, tolerate_narrow_encodings

_STEPS_OF_TEXTS = ("batch", "download")


def run_step(log: str, name: str, *arguments: str) -> None:
    """Run one step. Its arguments are paths, except those of a batch and of a download."""
    tolerate_narrow_encodings()
    collect_garbage_seldom()
    start_with_one_thread()
    with logged_to(Path(log)), reporting_input_errors():
        if name == "batch":
            freeze_sources()
        step = load(f"pipeline.{name}:{name}")
        step(*(arguments if name in _STEPS_OF_TEXTS else map(Path, arguments)))
