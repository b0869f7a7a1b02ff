"""Running a step as a process of its own, as the workflow's rules do."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from wetfate.errors import InputError


@contextmanager
def reporting_input_errors() -> Iterator[None]:
    """Bad input ends the process with its message and status 2, and no traceback."""
    try:
        yield
    except InputError as error:
        print(f"wetfate: {error}", file=sys.stderr)
        sys.exit(2)


def run_step(step: Callable[..., object]) -> None:
    """Call `step` with the paths on the command line."""
    with reporting_input_errors():
        step(*map(Path, sys.argv[1:]))
