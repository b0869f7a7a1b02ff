"""One public file, fetched and checked."""

import sys
from pathlib import Path

from wetfate.inputs.downloads import obtain
from wetfate.steps.command import reporting_input_errors

if __name__ == "__main__":
    url, checksum, mirror_path, target = sys.argv[1:]
    with reporting_input_errors():
        obtain(url, checksum, mirror_path, Path(target))
