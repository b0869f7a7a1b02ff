"""Each scenario's steady state, and the table of every number found."""

from pathlib import Path

from wetfate.sediment.record import FittedInputs, Sediment
from wetfate.sediment.simulation import simulate_columns
from wetfate.steps.netcdf import read_stages, write_record
from wetfate.steps.summary import write_summary


def simulate(results: Path) -> None:
    sediment, fitted = read_stages(results, ingest=Sediment, fit=FittedInputs)
    columns = simulate_columns(sediment, fitted)
    write_record(results / "simulate.nc", columns, sediment)
    write_summary(results / "summary.csv", fitted.estimates + columns.estimates)
