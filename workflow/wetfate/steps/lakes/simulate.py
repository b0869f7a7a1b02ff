"""Histories, budgets and scenarios, and the table of every number found."""

from pathlib import Path

from wetfate.lakes.record import FittedLakes, Lakes
from wetfate.lakes.simulation import simulate_lakes
from wetfate.steps.netcdf import read_stages, write_record
from wetfate.steps.summary import write_summary


def simulate(results: Path) -> None:
    lakes, fitted = read_stages(results, ingest=Lakes, fit=FittedLakes)
    histories = simulate_lakes(lakes, fitted)
    write_record(results / "simulate.nc", histories, lakes)
    write_summary(results / "summary.csv", fitted.estimates + histories.estimates)
