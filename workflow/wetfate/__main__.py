"""`python -m wetfate` is the `wetfate` command."""

from wetfate.cli import main

main(prog_name="wetfate")
