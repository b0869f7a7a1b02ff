"""How a command starts, and how it ends on bad input."""

import atexit
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from wetfate.core.errors import InputError

# Twice as many new objects as importing the libraries makes.
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


def collect_garbage_seldom() -> None:
    """Spare a short command the search of its libraries for garbage, as they load and at exit."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


@contextmanager
def reporting_input_errors() -> Iterator[None]:
    """Bad input ends the process with its message and status 2, and no traceback."""
    try:
        yield
    except InputError as error:
        print(f"wetfate: {error}", file=sys.stderr)
        sys.exit(2)
