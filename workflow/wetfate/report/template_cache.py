"""Compiled templates, kept beside the bytecode. Compiling takes longer than filling them in."""

from contextlib import suppress
from importlib.util import cache_from_source
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, FileSystemBytecodeCache

from wetfate.core.version import VERSION


class TemplateCache(FileSystemBytecodeCache):
    """Jinja's cache, which sees any edit to a template. Without a folder, it keeps nothing."""

    def __init__(self) -> None:
        folder = Path(cache_from_source(__file__)).parent
        # Jinja does not see a change of its own version, or of our settings for it.
        super().__init__(str(folder), f"%s.{VERSION}.jinja-{jinja2.__version__}")

    def dump_bytecode(self, bucket: Bucket) -> None:
        """Keep a compiled template, unless the install is read-only."""
        with suppress(OSError):
            super().dump_bytecode(bucket)
