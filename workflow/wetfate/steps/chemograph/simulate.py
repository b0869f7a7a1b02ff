"""Each model's outflow, and the table of every number found."""

from pathlib import Path

from wetfate.chemograph.record import Balance, Calibration, Chemograph
from wetfate.chemograph.simulation import simulate_outlets
from wetfate.steps.netcdf import read_stages, write_record
from wetfate.steps.summary import write_summary


def simulate(results: Path) -> None:
    record, balance, calibration = read_stages(
        results, ingest=Chemograph, moments=Balance, fit=Calibration
    )
    outlets = simulate_outlets(record, balance, calibration)
    write_record(results / "simulate.nc", outlets, record)
    write_summary(
        results / "summary.csv", balance.estimates + calibration.estimates + outlets.estimates
    )
