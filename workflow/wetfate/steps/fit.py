"""Stage 3: the fitted models, and the table of every number found."""

from pathlib import Path

from wetfate.steps.command import run_step
from wetfate.steps.netcdf import read_record, write_record
from wetfate.steps.summary import write_summary
from wetfate.tracer.experiment import TracerTest
from wetfate.tracer.fits import fit_models
from wetfate.tracer.results import Residence


def fit(ingested: Path, moments: Path, output: Path, summary: Path) -> None:
    test, residence = read_record(ingested, TracerTest), read_record(moments, Residence)
    fits = fit_models(test, residence)
    write_record(output, fits, "fit", test.title, test.synthetic)
    write_summary(summary, residence.estimates + fits.estimates)


if __name__ == "__main__":
    run_step(fit)
