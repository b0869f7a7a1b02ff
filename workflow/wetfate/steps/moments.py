"""Stage 2: backgrounds, windows and moments."""

from pathlib import Path

from wetfate.steps.command import run_step
from wetfate.steps.netcdf import read_record, write_record
from wetfate.tracer.experiment import TracerTest
from wetfate.tracer.residence import analyse_residence


def moments(ingested: Path, output: Path) -> None:
    test = read_record(ingested, TracerTest)
    write_record(output, analyse_residence(test), "moments", test.title, test.synthetic)


if __name__ == "__main__":
    run_step(moments)
