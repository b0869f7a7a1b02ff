"""The water budget, the loads and the conversion."""

from pathlib import Path

from wetfate.chemograph.loads import find_balance
from wetfate.chemograph.record import Chemograph
from wetfate.steps.netcdf import read_record, write_record


def moments(results: Path) -> None:
    record = read_record(results / "ingest.nc", Chemograph)
    write_record(results / "moments.nc", find_balance(record), record)
