"""What a rule runs: python -m wetfate.steps STEP ARGUMENTS, where STEP is such as tracer.fit."""

import gc
import sys
from pathlib import Path

from wetfate.steps.command import reporting_input_errors
from wetfate.steps.stages import find_step


def main(name: str, *arguments: str) -> None:
    # Searching the libraries for garbage, as they load and at exit, is a quarter of a short job.
    gc.disable()
    step = find_step(name)
    gc.freeze()
    gc.enable()
    with reporting_input_errors():
        step(*(arguments if name == "download" else map(Path, arguments)))
    gc.freeze()


if __name__ == "__main__":
    main(*sys.argv[1:])
