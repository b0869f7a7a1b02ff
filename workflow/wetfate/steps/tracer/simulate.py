"""The fitted models run forward, and the table of every number found."""

from pathlib import Path

from wetfate.steps.netcdf import write_record
from wetfate.steps.summary import write_summary
from wetfate.steps.tracer.stored import read_fitted
from wetfate.tracer.simulation import simulate_all


def simulate(results: Path) -> None:
    test, residence, fits = read_fitted(results)
    runs = simulate_all(test, residence, fits)
    write_record(results / "simulate.nc", runs, test)
    write_summary(results / "summary.csv", residence.estimates + fits.estimates + runs.estimates)
