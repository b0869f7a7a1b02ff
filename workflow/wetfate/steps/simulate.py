"""Stage 4: the fitted models run forward, for the test and for the user's scenarios."""

from pathlib import Path

from wetfate.steps.command import run_step
from wetfate.steps.netcdf import read_record, write_record
from wetfate.tracer.experiment import TracerTest
from wetfate.tracer.results import Fits, Residence
from wetfate.tracer.simulation import simulate_all


def simulate(ingested: Path, moments: Path, fits: Path, output: Path) -> None:
    test = read_record(ingested, TracerTest)
    runs = simulate_all(test, read_record(moments, Residence), read_record(fits, Fits))
    write_record(output, runs, "simulate", test.title, test.synthetic)


if __name__ == "__main__":
    run_step(simulate)
